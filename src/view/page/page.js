// Connects the pointer, the keyboard and the toolbar to the tree.
/* global FIRST_SCALE, askFolded, element, engine, expandNode, hasMark, listenToActions, load, loaded, reveal, saveFigure,
   search, showPanel, showTree, state, view */
"use strict";

/** A press that moves further than this is a drag. */
const SLOP = 4;
const ZOOM_STEP = 1.25;

/** @param {TreeNode} node */
function goTo(node) {
  state.cursor = node;
  if (!view.boxOf(node)) {
    reveal(node);
    view.arrange(loaded.nodes[0]);
  }
  view.bringIntoView(node);
}

/** @param {TreeNode} node @param {boolean} asSecond */
function choose(node, asSecond) {
  const [first] = state.selected;
  state.selected = first && first !== node && (asSecond || state.comparing) ? [first, node] : [node];
  state.comparing = false;
  state.lit = null;
  showPanel();
  goTo(node);
}

function closePanel() {
  Object.assign(state, { selected: [], comparing: false, lit: null });
  showPanel();
  if (view.fitted) view.fit();
  else view.draw();
}

/** @param {TreeNode} node */
function canExpand(node) {
  return engine.isLive() && hasMark(node, "open");
}

/** @param {TreeNode} node */
function toggle(node) {
  node.folded = !node.folded && node.children.length > 0;
  state.cursor = node;
  view.arrange(node);
}

/** @param {TreeNode} node */
function lightAncestor(node) {
  state.lit = loaded.byId.get(node.embeds ?? -1) ?? null;
  view.bringIntoView(state.lit ?? node);
}

/** The next box to the left or right at the same depth. @param {number} direction */
function neighbour(direction) {
  const level = view.boxes.filter((box) => box.node.depth === state.cursor.depth).sort((a, b) => a.x - b.x || a.y - b.y);
  return level[level.findIndex((box) => box.node === state.cursor) + direction]?.node;
}

function listenToPointer() {
  /** @type {?{x: number, y: number, dragged: boolean}} */
  let press = null;
  let dragged = false;
  view.canvas.addEventListener("pointerdown", (event) => {
    press = { x: event.clientX, y: event.clientY, dragged: false };
  });
  window.addEventListener("pointermove", (event) => {
    if (!press || (!press.dragged && Math.hypot(event.clientX - press.x, event.clientY - press.y) < SLOP)) return;
    view.pan(event.clientX - press.x, event.clientY - press.y);
    press = { x: event.clientX, y: event.clientY, dragged: true };
  });
  window.addEventListener("pointerup", () => {
    dragged = press?.dragged ?? false;
    press = null;
  });
  view.canvas.addEventListener("click", (event) => {
    const target = /** @type {Element} */ (event.target);
    const node = loaded.byId.get(Number(target.closest(".node")?.getAttribute("data-id") ?? -1));
    if (dragged || !node) return;
    const asSecond = event.shiftKey || event.ctrlKey || event.metaKey;
    const isChoice = asSecond || state.comparing || target.closest(".embeds");
    if (target.closest(".fold")) toggle(node);
    else if (canExpand(node) && !isChoice) expandNode(node);
    else choose(node, asSecond);
    if (target.closest(".embeds")) lightAncestor(node);
  });
  view.canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const { left, top } = view.canvas.getBoundingClientRect();
    view.zoom(Math.exp(-Math.max(-100, Math.min(100, event.deltaY)) / 400), event.clientX - left, event.clientY - top);
  }, { passive: false });
}

function listenToKeys() {
  /** @type {Record<string, (event: KeyboardEvent) => void>} */
  const keys = {
    ArrowUp: () => goTo(state.cursor.up ?? state.cursor),
    ArrowDown: () => goTo(state.cursor.children[0] ?? state.cursor),
    ArrowLeft: () => goTo(neighbour(-1) ?? state.cursor),
    ArrowRight: () => goTo(neighbour(1) ?? state.cursor),
    Home: () => goTo(loaded.nodes[0]),
    Enter: (event) => choose(state.cursor, event.shiftKey),
    c: () => choose(state.cursor, true),
    e: () => lightAncestor(state.cursor),
    " ": () => (canExpand(state.cursor) ? expandNode : toggle)(state.cursor),
    "/": () => element("find").focus(),
    "+": () => view.zoom(ZOOM_STEP),
    "=": () => view.zoom(ZOOM_STEP),
    "-": () => view.zoom(1 / ZOOM_STEP),
    0: () => view.fit(),
    Escape: closePanel,
  };
  view.canvas.addEventListener("keydown", (event) => {
    const action = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    view.canvas.classList.add("keyboard");
    action(event);
  });
}

function listenToFinder() {
  const box = /** @type {HTMLInputElement} */ (element("find"));
  let at = 0;
  /** @param {number} index */
  const visit = (index) => {
    const found = [...state.found];
    at = (index + found.length) % found.length;
    element("found").textContent = found.length > 0 ? `${at + 1} of ${found.length}` : box.value && "none";
    goTo(found[at] ?? state.cursor);
  };
  box.addEventListener("input", () => {
    state.found = new Set(search(box.value));
    visit(0);
  });
  box.addEventListener("keydown", (event) => {
    if (event.key === "Escape") view.canvas.focus();
    if (event.key !== "Enter" || state.found.size === 0) return;
    // The first Enter chooses the node that was found, and each further one the next.
    if (state.selected.includes(state.cursor)) visit(at + (event.shiftKey ? -1 : 1));
    choose(state.cursor, false);
  });
}

function listenToButtons() {
  const root = document.documentElement;
  /** @type {Record<string, () => void>} */
  const actions = {
    "zoom-in": () => view.zoom(ZOOM_STEP),
    "zoom-out": () => view.zoom(1 / ZOOM_STEP),
    fit: () => view.fit(),
    unfold() {
      for (const node of loaded.nodes) node.folded = false;
      view.arrange(state.cursor);
    },
    unifiers() {
      state.unifiers = !state.unifiers;
      view.arrange(state.cursor);
    },
    bindings() {
      state.bindings = !state.bindings;
      view.arrange(state.cursor);
    },
    marks() {
      state.allMarks = !state.allMarks;
      showTree();
      view.arrange(state.cursor);
    },
    save: saveFigure,
    folded: () => askFolded("folded"),
    "all-folded": () => askFolded("all_folded"),
    theme() {
      const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
      root.dataset.theme = dark ? "light" : "dark";
    },
    compare() {
      state.comparing = true;
      showPanel();
      view.canvas.focus();
    },
    close() {
      closePanel();
      view.canvas.focus();
    },
  };
  document.addEventListener("click", (event) => actions[/** @type {Element} */ (event.target).id]?.());
}

function start() {
  load(loaded.data);
  showTree();
  listenToPointer();
  listenToKeys();
  listenToFinder();
  listenToButtons();
  listenToActions();
  window.addEventListener("resize", () => view.draw());
  view.arrange(loaded.nodes[0]);
  view.fit(FIRST_SCALE);
  view.canvas.focus();
}

start();
