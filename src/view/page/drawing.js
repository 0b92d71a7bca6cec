// Draws the boxes that are in view as SVG, and keeps the view's pan and zoom. Names only ever become text nodes.
/* global CARD, SMALL_CHARACTER, clip, element, engine, extent, hasMark, layOut, loaded, shownMarks, state */
/* exported FIRST_SCALE, view */
"use strict";

/** Up to this many boxes are all drawn; of more, only those in view. */
const ALWAYS_DRAWN = 400;
/** Below this scale text cannot be read, so a large tree is drawn as one outline. */
const READABLE = 0.25;
/** A new tree is fitted into the view down to this scale. */
const FIRST_SCALE = 0.4;
/** The same for one in which the reader is at a node. */
const COMFORTABLE = 0.6;
const MARGIN = 28;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** @param {Box} box */
function edgePath({ from, x, y, width, hanging }) {
  if (!from) return "";
  const start = `M${from.x} ${from.y + from.height}V${from.foot + 18}`;
  return hanging ? `${start}H${x - width / 2 - CARD.spine}V${y + CARD.height / 2}h${CARD.spine}` : `${start}H${x}V${y}`;
}

/** The caption, with the last query's hits marked. @param {TreeNode} node */
function captionParts(node) {
  const parts = [];
  let rest = clip(node.caption);
  for (const hit of node.hits) {
    const at = rest.indexOf(hit);
    if (at < 0) continue;
    parts.push(rest.slice(0, at), svg("tspan", { class: "found-term" }, hit));
    rest = rest.slice(at + hit.length);
  }
  return [...parts, rest];
}

/** The button below a card, if it has one: to fold, to unfold, or to have glints expand it. @param {Box} box */
function cardButton({ node, height }) {
  const canGrow = engine.isLive() && hasMark(node, "open") && node.children.length === 0;
  if (!canGrow && node.children.length === 0) return [];
  const foldText = node.folded ? `+${node.descendants}` : "−";
  const text = canGrow ? "▼" : foldText;
  const width = text.length * SMALL_CHARACTER + 10;
  return [svg("g", { class: canGrow ? "grow" : "fold" },
    svg("rect", { x: -width / 2, y: height - 4, width, height: 15, rx: 7 }),
    svg("text", { class: "small", y: height + 7.5, "text-anchor": "middle" }, text))];
}

/** Its marks, and what the reader has done with it. @param {TreeNode} node */
function classesOf(node) {
  const flags = { found: state.found.has(node), lit: state.lit === node, selected: state.selected.includes(node), cursor: state.cursor === node };
  const marks = shownMarks(node.marks).map(([word]) => (word === "embeds" ? "embedding" : word.replaceAll(" ", "-")));
  return ["node", ...marks, ...Object.entries(flags).filter(([, isSet]) => isSet).map(([name]) => name)].join(" ");
}

/** @param {Box} box */
function drawBox(box) {
  const { node, x, y, width, height, hanging, lines } = box;
  const left = -width / 2;
  const marks = shownMarks(node.marks);
  const heading = marks.flatMap(([word, text]) => ["  ", svg("tspan", { class: word === "embeds" ? "embeds" : "mark" }, text)]);
  const labels = lines.map((line, index) => svg("text", {
    class: index === 0 ? "small label" : "small", x: hanging ? left + 2 : 6, y: -8 - (lines.length - 1 - index) * CARD.line,
  }, line));
  const bindings = box.bindings.map((binding, index) => (
    svg("text", { class: "small binding", x: left + CARD.padding, y: CARD.height + 6 + index * CARD.line }, binding)
  ));
  return svg("g", {
    id: `V${node.id}`, "data-id": node.id, transform: `translate(${x} ${y})`, role: "treeitem", class: classesOf(node),
    "aria-level": node.depth + 1, "aria-selected": String(state.selected.includes(node)),
    "aria-label": [`V${node.id}`, node.caption, ...box.bindings, ...marks.map(([, text]) => text)].join(", "),
    ...(node.children.length > 0 ? { "aria-expanded": String(!node.folded) } : {}),
  },
  svg("rect", { class: "halo", x: left - 3.5, y: -3.5, width: width + 7, height: height + 7, rx: 9 }),
  svg("rect", { class: "card", x: left, width, height, rx: 6 }),
  svg("text", { class: "small", x: left + CARD.padding, y: 15 }, svg("tspan", { class: "name" }, `V${node.id}`), ...heading),
  svg("text", { class: "term", x: left + CARD.padding, y: 32 }, ...captionParts(node)),
  ...bindings, ...labels, ...cardButton(box));
}

const view = {
  canvas: element("canvas"),
  scene: element("scene"),
  /** @type {Box[]} */
  boxes: [],
  x: 0,
  y: 0,
  scale: 1,
  scheduled: false,
  outlined: false,
  /** The whole tree was fitted into the view, and the reader has not moved it since. */
  fitted: false,

  /** @param {TreeNode} node */
  boxOf(node) {
    return this.boxes.find((box) => box.node === node);
  },

  /** Lays the tree out again, and keeps `anchor` where it is on the screen. @param {TreeNode} anchor */
  arrange(anchor) {
    const before = this.boxOf(anchor);
    this.boxes = layOut(loaded.nodes[0]);
    const after = this.boxOf(anchor);
    if (before && after) {
      this.x += (before.x - after.x) * this.scale;
      this.y += (before.y - after.y) * this.scale;
    }
    this.draw();
  },

  draw() {
    const { width, height } = this.canvas.getBoundingClientRect();
    const [left, top] = [-this.x / this.scale - 400, -this.y / this.scale - 200];
    const [right, bottom] = [left + width / this.scale + 800, top + height / this.scale + 400];
    const large = this.boxes.length > ALWAYS_DRAWN;
    this.outlined = large && this.scale < READABLE;
    const all = !large || this.outlined;
    /** The box, or the edge to it, is in view. @param {Box} box @param {Box} other */
    const spans = (box, other) => all || (Math.max(box.x, other.x) > left && Math.min(box.x, other.x) < right
      && box.y > top && other.y < bottom);
    const edges = this.boxes.filter((box) => spans(box, box.from ?? box)).map(edgePath);
    const shown = this.boxes.filter((box) => spans(box, box));
    const cards = this.outlined
      ? [svg("path", { class: "card", d: shown.map((box) => `M${box.x - box.width / 2} ${box.y}h${box.width}v${box.height}h${-box.width}z`).join("") })]
      : shown.map(drawBox);
    this.scene.replaceChildren(svg("path", { class: "edge", d: edges.join("") }), ...cards);
    this.canvas.setAttribute("aria-activedescendant", `V${state.cursor.id}`);
    this.scene.setAttribute("transform", `translate(${this.x} ${this.y}) scale(${this.scale})`);
  },

  /** Pans at once. A large tree is redrawn with the next frame. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.fitted = false;
    this.x += dx;
    this.y += dy;
    this.scene.setAttribute("transform", `translate(${this.x} ${this.y}) scale(${this.scale})`);
    if (this.boxes.length <= ALWAYS_DRAWN || this.scheduled || (this.outlined && this.scale < READABLE)) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      this.scheduled = false;
      this.draw();
    });
  },

  /**
   * Zooms about a point of the canvas, by default its middle.
   * @param {number} factor @param {number} [x] @param {number} [y]
   */
  zoom(factor, x, y) {
    x ??= this.canvas.clientWidth / 2;
    y ??= this.canvas.clientHeight / 2;
    const ratio = Math.min(4, Math.max(0.001, this.scale * factor)) / this.scale;
    this.scale *= ratio;
    this.pan((x - this.x) * (1 - ratio), (y - this.y) * (1 - ratio));
  },

  /** The scale at which the whole tree is in view. */
  wholeScale() {
    const { left, right, bottom } = extent(this.boxes);
    const { width, height } = this.canvas.getBoundingClientRect();
    return Math.min(1.5, (width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / bottom);
  },

  /** Shows the whole tree if it can then be read, or else the part below `node`. @param {TreeNode} node */
  showGrowth(node) {
    if (this.wholeScale() >= (node.up ? COMFORTABLE : FIRST_SCALE)) {
      this.fit();
      return;
    }
    const box = this.boxOf(node) ?? this.boxes[0];
    this.fitted = false;
    this.scale = Math.min(this.scale, 1);
    this.x = this.canvas.clientWidth / 2 - box.x * this.scale;
    this.y = MARGIN - box.y * this.scale;
    this.draw();
  },

  /** Shows the whole tree, or as much around the root as fits at the `least` scale. */
  fit(least = 0) {
    const { left, right, bottom } = extent(this.boxes);
    const { width, height } = this.canvas.getBoundingClientRect();
    const whole = this.wholeScale();
    this.fitted = whole >= least;
    this.scale = Math.max(whole, least, 0.001);
    this.x = width / 2 - (whole < least ? 0 : (left + right) / 2) * this.scale;
    this.y = Math.max(MARGIN, (height - bottom * this.scale) / 2);
    this.draw();
  },

  /** Centres a node that is not in view. @param {TreeNode} node */
  bringIntoView(node) {
    const box = this.boxOf(node);
    if (!box) return;
    // The panel may have taken a part of the canvas.
    if (this.fitted && this.wholeScale() >= COMFORTABLE) this.fit();
    if (this.scale < READABLE) this.scale = 1;
    const { width, height } = this.canvas.getBoundingClientRect();
    const [x, y, half] = [this.x + box.x * this.scale, this.y + box.y * this.scale, box.width * this.scale / 2];
    if (x - half < 0 || x + half > width) this.x += width / 2 - x;
    if (y < MARGIN || y + box.height * this.scale > height) this.y += height / 2 - y;
    this.draw();
  },
};
