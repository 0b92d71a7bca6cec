// A tidy top-down layout (Reingold and Tilford): subtrees are pushed together until their outlines touch.
// In a large tree, childless siblings hang in columns, so that the picture does not become a ribbon.
/* global loaded, pretty, shownMarks, state */
/* exported layOut, extent, CARD, SMALL_CHARACTER, clip */
"use strict";

const CARD = { height: 42, padding: 8, gap: 16, between: 46, line: 13, spine: 12 };
const CHARACTER = 7.83;
const SMALL_CHARACTER = 6.63;
const LONGEST_LINE = 46;
const MOST_BINDINGS = 4;
const MOST_SIDE_BY_SIDE = 16;
const TALLEST_SINGLE_COLUMN = 8;

/** `x` is the centre, and `y` the top. `foot` is where the row's tallest card ends. `lines` label the edge to it.
 * @typedef {{node: TreeNode, x: number, y: number, width: number, height: number, foot: number, row: number,
 *   hanging: boolean, lines: string[], bindings: string[], from: ?Box, above: ?Box, below: Box[]}} Box */
/** The edges of a subtree by row, deepest first, less `shift`.
 * @typedef {{left: number[], right: number[], shift: number}} Outline */

/** @param {string} text */
function clip(text) {
  const characters = [...text];
  return characters.length > LONGEST_LINE ? `${characters.slice(0, LONGEST_LINE - 1).join("")}…` : text;
}

/** @param {TreeNode} node @param {?Box} from @returns {Box} */
function makeBox(node, from) {
  const lines = node.step ? [node.step.label, ...(state.unifiers ? node.step.unifier.map(pretty) : [])].map(clip) : [];
  const bindings = state.bindings ? node.bindings.map(pretty).map(clip) : [];
  if (bindings.length > MOST_BINDINGS) bindings.splice(MOST_BINDINGS - 1, Infinity, `and ${bindings.length - MOST_BINDINGS + 1} more`);
  const heading = [`V${node.id}`, ...shownMarks(node.marks).map(([, text]) => text)].join("  ");
  const small = Math.max(...[heading, ...bindings].map((text) => text.length));
  const width = Math.max(clip(node.caption).length * CHARACTER, small * SMALL_CHARACTER) + 2 * CARD.padding;
  const height = CARD.height + (bindings.length > 0 ? bindings.length * CARD.line + 4 : 0);
  return { node, x: 0, y: 0, width, height, foot: 0, row: 0, hanging: false, lines, bindings, from, above: from, below: [] };
}

/** The boxes of a box's children, in columns. @param {Box} box */
function columnsBelow(box) {
  const children = box.node.folded ? [] : box.node.children.map((child) => makeBox(child, box));
  const childless = children.filter((child) => child.node.children.length === 0);
  const hanging = loaded.nodes.length > MOST_SIDE_BY_SIDE && childless.length > 1 ? childless : [];
  const height = Math.max(TALLEST_SINGLE_COLUMN, Math.ceil(Math.sqrt(hanging.length * 3)));
  const columns = children.filter((child) => hanging.length === 0 || child.node.children.length > 0).map((child) => [child]);
  for (let start = 0; start < hanging.length; start += height) {
    const column = hanging.slice(start, start + height);
    const widths = column.flatMap((own) => [own.width, ...own.lines.map((line) => line.length * SMALL_CHARACTER)]);
    for (const own of column) Object.assign(own, { hanging: true, width: Math.max(...widths) });
    columns.push(column);
  }
  return columns.sort((a, b) => a[0].node.id - b[0].node.id);
}

/** Puts `next` as close as it fits to the right of `placed`. @param {Outline} placed @param {Outline} next */
function join(placed, next) {
  const shared = Math.min(placed.left.length, next.left.length);
  const at = (/** @type {Outline} */ outline, /** @type {number} */ row) => outline.left.length - 1 - row;
  let offset = -Infinity;
  for (let row = 0; row < shared; row++) {
    offset = Math.max(offset, placed.right[at(placed, row)] + placed.shift - next.left[at(next, row)] - next.shift + CARD.gap);
  }
  next.shift += offset;
  // The deeper outline is reused, so the work is that of the shallower one.
  const joined = placed.left.length >= next.left.length ? placed : next;
  for (let row = 0; row < shared; row++) {
    joined.left[at(joined, row)] = placed.left[at(placed, row)] + placed.shift - joined.shift;
    joined.right[at(joined, row)] = next.right[at(next, row)] + next.shift - joined.shift;
  }
  return { joined, offset };
}

/** Sets the `x` of the boxes below, relative to this one. @param {Box} box @param {Outline[]} outlines */
function outlineOf(box, outlines) {
  let outline = outlines[0] ?? { left: [], right: [], shift: 0 };
  for (let index = 1; index < outlines.length; index++) {
    ({ joined: outline, offset: box.below[index].x } = join(outline, outlines[index]));
  }
  const middle = (box.below.at(-1)?.x ?? 0) / 2;
  for (const own of box.below) own.x -= middle;
  outline.shift -= middle;
  const label = box.hanging ? 0 : 6 + Math.max(0, ...box.lines.map((line) => line.length * SMALL_CHARACTER));
  outline.left.push(-box.width / 2 - (box.hanging ? CARD.spine : 0) - outline.shift);
  outline.right.push(Math.max(box.width / 2, label - CARD.gap / 2) - outline.shift);
  return outline;
}

/** The boxes of the nodes that are not folded away, each after its parent's. @param {TreeNode} root */
function layOut(root) {
  const boxes = [makeBox(root, null)];
  for (const box of boxes) {
    for (const column of box.hanging ? [] : columnsBelow(box)) {
      column.reduce((above, own) => {
        Object.assign(own, { above, row: above.row + 1 });
        above.below.push(own);
        boxes.push(own);
        return own;
      }, box);
    }
  }
  /** @type {Map<Box, Outline>} */
  const outlines = new Map();
  for (const box of [...boxes].reverse()) {
    outlines.set(box, outlineOf(box, box.below.flatMap((own) => outlines.get(own) ?? [])));
  }
  placeRows(boxes);
  return boxes;
}

/** A row has room for its tallest card and its longest label, and less if nothing branches into it. @param {Box[]} boxes */
function placeRows(boxes) {
  const tallest = [0];
  const gaps = [0];
  for (const box of boxes) {
    const gap = box.from ? CARD.between - (box.above === box.from ? 0 : 20) + (box.lines.length - 1) * CARD.line : 0;
    gaps[box.row] = Math.max(gaps[box.row] ?? 0, gap);
    tallest[box.row] = Math.max(tallest[box.row] ?? 0, box.height);
  }
  for (const box of boxes) {
    box.x += box.above?.x ?? 0;
    box.y = (box.above?.foot ?? 0) + gaps[box.row];
    box.foot = box.y + tallest[box.row];
  }
}

/** The edges of the picture, whose top is at 0. @param {Box[]} boxes */
function extent(boxes) {
  const edges = { left: 0, right: 0, bottom: 0 };
  for (const box of boxes) {
    const label = box.hanging ? 0 : Math.max(0, ...box.lines.map((line) => 6 + line.length * SMALL_CHARACTER));
    edges.left = Math.min(edges.left, box.x - box.width / 2 - (box.hanging ? CARD.spine : 0));
    edges.right = Math.max(edges.right, box.x + Math.max(box.width / 2, label));
    edges.bottom = Math.max(edges.bottom, box.y + box.height + 12);
  }
  return edges;
}
