// The tree, and what the reader has folded, chosen and found in it. `html/picture.rs` has the same shapes.
/* exported loaded, state, load, shownMarks, hasMark, reveal, search, element, html, pretty */
"use strict";

/** @typedef {{label: string, equation: string, position: number[], redex: string, unifier: string[]}} Step */
/** @typedef {{term: string, sort: string, substitution: string[], normalization: string[][], meta: string[]}} Details */
/** @typedef {{row: string[], commutative: string[], variables: string[][]}} Compared */
/** A mark is its word in the legend, and its text.
 * @typedef {{id: number, parent: ?number, depth: number, caption: string, bindings: string[], marks: string[][],
 *   embeds: ?number, hits: string[], collapsed: boolean, step: ?Step, details: Details, compared: Compared}} Described */
/** @typedef {Described & {up: ?TreeNode, children: TreeNode[], descendants: number, folded: boolean}} TreeNode */
/** @typedef {{number: number, module: string, input: string, inputs: string[], summary: string, quiet: boolean,
 *   rules: boolean, legend: string[][], nodes: Described[]}} Picture */
/** @typedef {{picture: Picture, session: ?{number: number, title: string}[]}} Data */

/** A larger tree starts with its deeper levels folded. */
const MOST_UNFOLDED = 120;
/** They warn of nothing once a tree is finished. */
const QUIET_MARKS = ["embeds", "closed", "not closed"];

/** @param {string} id */
function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @param {string} tag @param {(Node | string)[]} children */
function html(tag, ...children) {
  const made = document.createElement(tag);
  for (const child of children) made.append(child);
  return made;
}

/** A binding with the arrow of a paper. @param {string} binding */
function pretty(binding) {
  return binding.replace(" --> ", " ↦ ");
}

const loaded = {
  /** @type {Data} */
  data: JSON.parse(element("data").textContent ?? ""),
  /** In number order, so each comes after its parent. @type {TreeNode[]} */
  nodes: [],
  /** @type {Map<number, TreeNode>} */
  byId: new Map(),
};

const state = {
  /** `load` sets it. */
  cursor: /** @type {TreeNode} */ ({}),
  /** One node, or the two that are compared. @type {TreeNode[]} */
  selected: [],
  /** The next choice is the second of two. */
  comparing: false,
  /** @type {?TreeNode} */
  lit: null,
  /** @type {Set<TreeNode>} */
  found: new Set(),
  /** What glints said of the chosen node's folded steps. @type {?{node: TreeNode, text: string}} */
  foldedSteps: null,
  unifiers: false,
  bindings: true,
  allMarks: false,
};

/** Takes a tree. If it is the present one again, its nodes stay the same objects. @param {Data} data */
function load(data) {
  const isSameTree = loaded.nodes.length > 0 && loaded.data.picture.number === data.picture.number;
  const known = isSameTree ? loaded.byId : new Map();
  const wereChildless = new Set([...known.values()].filter((node) => node.children.length === 0));
  loaded.data = data;
  loaded.nodes = data.picture.nodes.map((described) => Object.assign(
    known.get(described.id) ?? { folded: false }, described, { up: null, children: [], descendants: 0 },
  ));
  loaded.byId = new Map(loaded.nodes.map((node) => [node.id, node]));
  linkNodes();
  foldDeepLevels(loaded.nodes.filter((node) => !known.has(node.id)), wereChildless);

  const isStillThere = (/** @type {TreeNode} */ node) => loaded.byId.get(node.id) === node;
  if (!isStillThere(state.cursor)) state.cursor = loaded.nodes[0];
  state.selected = state.selected.filter(isStillThere);
  state.found = new Set([...state.found].filter(isStillThere));
  state.lit = null;
  state.foldedSteps = null;
}

function linkNodes() {
  for (const node of loaded.nodes) {
    node.up = loaded.byId.get(node.parent ?? -1) ?? null;
    node.up?.children.push(node);
  }
  for (const node of [...loaded.nodes].reverse()) {
    if (node.up) node.up.descendants += node.descendants + 1;
  }
}

/**
 * Of many new nodes, those of the deeper levels start hidden. The first new level is always shown.
 * @param {TreeNode[]} added @param {Set<TreeNode>} wereChildless
 */
function foldDeepLevels(added, wereChildless) {
  const depths = added.map((node) => node.depth).sort((a, b) => a - b);
  const firstHidden = Math.max(2, depths[0] + 1, depths[MOST_UNFOLDED] ?? Infinity);
  for (const node of [...added, ...wereChildless]) {
    node.folded = node.children.length > 0 && (node.collapsed || node.depth + 1 >= firstHidden);
  }
}

/** @param {string} word */
function isQuiet(word) {
  return loaded.data.picture.quiet && !state.allMarks && QUIET_MARKS.includes(word);
}

/** @param {string[][]} marks Each starts with its word. */
function shownMarks(marks) {
  return marks.filter(([word]) => !isQuiet(word));
}

/** @param {TreeNode} node @param {string} wanted */
function hasMark(node, wanted) {
  return shownMarks(node.marks).some(([word]) => word === wanted);
}

/** Unfolds the way to a node. @param {TreeNode} node */
function reveal(node) {
  for (let above = node.up; above; above = above.up) above.folded = false;
}

/** A node by its number, or else the nodes with this text in their term, bindings or label. @param {string} text */
function search(text) {
  const wanted = text.trim();
  const numbered = /^v?\d+$/i.test(wanted) ? loaded.byId.get(Number(wanted.replace(/v/i, ""))) : undefined;
  if (numbered) return [numbered];
  /** @param {TreeNode} node */
  const texts = (node) => [...node.compared.row, node.details.term, node.step?.label ?? "", ...node.details.substitution];
  return wanted === "" ? [] : loaded.nodes.filter((node) => texts(node).some((own) => own.includes(wanted)));
}
