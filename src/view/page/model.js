// The exported tree, and what the reader has folded, chosen and found in it.
/* exported byId, state, nodes, tree, marksOf, reveal, search, element */
"use strict";

/** @typedef {{by: string, name: string, before: string, after: string}} Rewrite */
/** @typedef {{label: ?string, equation: string, position: number[], redex: string,
 *   unifier: Record<string, string>, normalization: Rewrite[]}} Step */
/** @typedef {{id: number, parent: ?number, depth: number, term: string, sort: string,
 *   substitution: Record<string, string>, state: string, subsumed_by: ?number, set_aside_with?: number,
 *   embeds: ?number, closed: boolean, step: ?Step}} Exported */
/** @typedef {{caption: string, equation: ?string, unifier: string[], meta: string[], hits: string[],
 *   collapsed: boolean, live: boolean}} Extra */
/** @typedef {Exported & Extra & {up: ?TreeNode, children: TreeNode[], descendants: number, folded: boolean}} TreeNode */
/** @typedef {{module: string, input: string, complete: boolean, normalization: Rewrite[], nodes: Exported[]}} Tree */

/** A larger tree starts with its deeper levels folded. */
const MOST_UNFOLDED = 120;

/** @param {string} id */
function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {{tree: Tree, extras: Extra[]}} */
const data = JSON.parse(element("data").textContent ?? "");
const tree = data.tree;

/** In number order, so each comes after its parent. @type {TreeNode[]} */
const nodes = tree.nodes.map((node, index) => (
  { ...node, ...data.extras[index], up: null, children: [], descendants: 0, folded: false }
));
const byId = new Map(nodes.map((node) => [node.id, node]));

for (const node of nodes) {
  node.up = byId.get(node.parent ?? -1) ?? null;
  node.up?.children.push(node);
}
for (const node of [...nodes].reverse()) {
  if (node.up) node.up.descendants += node.descendants + 1;
}
{
  const depths = nodes.map((node) => node.depth).sort((a, b) => a - b);
  const firstHidden = Math.max(2, depths[MOST_UNFOLDED] ?? Infinity);
  for (const node of nodes) node.folded = node.children.length > 0 && (node.collapsed || node.depth + 1 >= firstHidden);
}

const state = {
  cursor: nodes[0],
  /** One node, or the two that are compared. @type {TreeNode[]} */
  selected: [],
  /** The next choice is the second of two. */
  comparing: false,
  /** @type {?TreeNode} */
  lit: null,
  /** @type {Set<TreeNode>} */
  found: new Set(),
  unifiers: false,
};

/** The same words as in the terminal. @param {TreeNode} node */
function marksOf(node) {
  const marks = [];
  if (node.set_aside_with !== undefined) marks.push(`set aside with V${node.set_aside_with}`);
  else if (!node.live) marks.push(node.subsumed_by === null ? "subsumed" : `subsumed by V${node.subsumed_by}`);
  else if (node.state !== "expanded") marks.push(node.state);
  if (node.embeds !== null) marks.push(`embeds V${node.embeds}`);
  if (node.state !== "leaf") marks.push(node.closed ? "closed" : "not closed");
  if (node.hits.length > 0) marks.push("hit");
  return marks;
}

/** Unfolds the way to a node. @param {TreeNode} node */
function reveal(node) {
  for (let above = node.up; above; above = above.up) above.folded = false;
}

/** A node by its number, or else the nodes with this text in their term, bindings or equation. @param {string} text */
function search(text) {
  const wanted = text.trim();
  const numbered = /^v?\d+$/i.test(wanted) ? byId.get(Number(wanted.replace(/v/i, ""))) : undefined;
  if (numbered) return [numbered];
  /** @param {TreeNode} node */
  const texts = (node) => [node.caption, node.term, node.equation ?? "", ...Object.values(node.substitution)];
  return wanted === "" ? [] : nodes.filter((node) => texts(node).some((own) => own.includes(wanted)));
}
