// Draws the boxes that are in view as SVG, and keeps the view's pan and zoom. Names only ever become text nodes.
/* global CARD, SMALL_CHARACTER, clip, element, layOut, marksOf, nodes, state */
/* exported view */
"use strict";

/** Up to this many boxes are all drawn; of more, only those in view. */
const ALWAYS_DRAWN = 400;
/** Below this scale text cannot be read, so a large tree is drawn as one outline. */
const READABLE = 0.25;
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
  const start = `M${from.x} ${from.y + CARD.height}v18`;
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

/** @param {TreeNode} node */
function foldButton(node) {
  const text = node.folded ? `+${node.descendants}` : "−";
  const width = text.length * SMALL_CHARACTER + 10;
  return svg("g", { class: "fold" },
    svg("rect", { x: -width / 2, y: CARD.height - 4, width, height: 15, rx: 7 }),
    svg("text", { class: "small", y: CARD.height + 7.5, "text-anchor": "middle" }, text));
}

/** @param {Box} box */
function drawBox({ node, x, y, width, hanging, lines }) {
  const left = -width / 2;
  const classes = {
    node: true, [node.live ? node.state : "subsumed"]: true, embedding: node.embeds !== null, hit: node.hits.length > 0,
    found: state.found.has(node), lit: state.lit === node, selected: state.selected.includes(node), cursor: state.cursor === node,
  };
  const marks = marksOf(node).flatMap((mark) => ["  ", svg("tspan", { class: mark.startsWith("embeds") ? "embeds" : "mark" }, mark)]);
  const labels = lines.map((line, index) => svg("text", {
    class: index === 0 ? "small label" : "small", x: hanging ? left + 2 : 6, y: -8 - (lines.length - 1 - index) * CARD.line,
  }, line));
  return svg("g", {
    id: `V${node.id}`, "data-id": node.id, transform: `translate(${x} ${y})`, role: "treeitem",
    class: Object.keys(classes).filter((name) => classes[name]).join(" "),
    "aria-level": node.depth + 1, "aria-selected": String(classes.selected),
    "aria-label": [`V${node.id}`, node.caption, ...marksOf(node)].join(", "),
    ...(node.children.length > 0 ? { "aria-expanded": String(!node.folded) } : {}),
  },
  svg("rect", { class: "halo", x: left - 3.5, y: -3.5, width: width + 7, height: CARD.height + 7, rx: 9 }),
  svg("rect", { class: "card", x: left, width, height: CARD.height, rx: 6 }),
  svg("text", { class: "small", x: left + CARD.padding, y: 15 }, svg("tspan", { class: "name" }, `V${node.id}`), ...marks),
  svg("text", { y: 32, "text-anchor": "middle" }, ...captionParts(node)),
  ...labels, ...(node.children.length > 0 ? [foldButton(node)] : []));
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

  /** @param {TreeNode} node */
  boxOf(node) {
    return this.boxes.find((box) => box.node === node);
  },

  /** Lays the tree out again, and keeps `anchor` where it is on the screen. @param {TreeNode} anchor */
  arrange(anchor) {
    const before = this.boxOf(anchor);
    this.boxes = layOut(nodes[0]);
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
      ? [svg("path", { class: "card", d: shown.map((box) => `M${box.x - box.width / 2} ${box.y}h${box.width}v${CARD.height}h${-box.width}z`).join("") })]
      : shown.map(drawBox);
    this.scene.replaceChildren(svg("path", { class: "edge", d: edges.join("") }), ...cards);
    this.canvas.setAttribute("aria-activedescendant", `V${state.cursor.id}`);
    this.scene.setAttribute("transform", `translate(${this.x} ${this.y}) scale(${this.scale})`);
  },

  /** Pans at once. A large tree is redrawn with the next frame. @param {number} dx @param {number} dy */
  pan(dx, dy) {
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

  /** Shows the whole tree, or as much around the root as fits at the `least` scale. */
  fit(least = 0) {
    let [left, right, bottom] = [0, 0, 0];
    for (const box of this.boxes) {
      const label = box.hanging ? 0 : Math.max(0, ...box.lines.map((line) => 6 + line.length * SMALL_CHARACTER));
      left = Math.min(left, box.x - box.width / 2 - CARD.spine);
      right = Math.max(right, box.x + Math.max(box.width / 2, label));
      bottom = Math.max(bottom, box.y + CARD.height + 12);
    }
    const { width, height } = this.canvas.getBoundingClientRect();
    const whole = Math.min(1.5, (width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / bottom);
    this.scale = Math.max(whole, least, 0.001);
    this.x = width / 2 - (whole < least ? 0 : (left + right) / 2) * this.scale;
    this.y = Math.max(MARGIN, (height - bottom * this.scale) / 2);
    this.draw();
  },

  /** Centres a node that is not in view. @param {TreeNode} node */
  bringIntoView(node) {
    const box = this.boxOf(node);
    if (!box) return;
    if (this.scale < READABLE) this.scale = 1;
    const { width, height } = this.canvas.getBoundingClientRect();
    const [x, y, half] = [this.x + box.x * this.scale, this.y + box.y * this.scale, box.width * this.scale / 2];
    if (x - half < 0 || x + half > width) this.x += width / 2 - x;
    if (y < MARGIN || y + CARD.height * this.scale > height) this.y += height / 2 - y;
    this.draw();
  },
};
