// What the page of `browse` can do beyond an exported one: grow the tree, query it, and change to another.
/* global FIRST_SCALE, element, engine, html, load, loaded, reveal, search, shownMarks, showPanel, state, view */
/* exported showTree, expandNode, askFolded, listenToActions */
"use strict";

/** Fills in all that stands around the picture. */
function showTree() {
  const { picture, session } = loaded.data;
  document.title = `${picture.module}: ${picture.input.slice(0, 200)}`;
  element("module").textContent = picture.module;
  element("input").textContent = picture.input;
  element("summary").textContent = picture.summary;
  element("marks-switch").hidden = !picture.quiet;
  element("legend").replaceChildren(...shownMarks(picture.legend).map(([word, meaning]) => {
    const key = Object.assign(html("dt", word), { className: `key ${word.replaceAll(" ", "-")}` });
    return html("div", key, html("dd", meaning.split(";")[0]));
  }));
  for (const part of document.querySelectorAll(".live")) part.toggleAttribute("hidden", !session);
  element("trees").replaceChildren(...(session ?? []).map(({ number, title }) => (
    new Option(title, String(number), false, number === picture.number)
  )));
  showPanel();
}

/** Shows what an action printed, and the tree after it. @param {Answer} answer @param {TreeNode} [anchor] */
function receive({ output, messages, data }, anchor) {
  engine.say(output, messages);
  if (!data) return;
  const [root] = loaded.nodes;
  const before = loaded.nodes.length;
  load(data);
  const isOtherTree = loaded.nodes[0] !== root;
  if (anchor) anchor.folded = false;
  state.found = new Set(search(/** @type {HTMLInputElement} */ (element("find")).value));
  showTree();
  view.arrange(anchor ?? loaded.nodes[0]);
  if (isOtherTree) view.fit(FIRST_SCALE);
  else if (loaded.nodes.length > before) view.showGrowth(anchor ?? loaded.nodes[0]);
}

/** @param {unknown} reach @param {TreeNode} [from] */
function expand(reach, from) {
  engine.ask(loaded.data.picture.number, { expand: { reach, from: from?.id ?? null } }, (answer) => receive(answer, from));
}

/** @param {TreeNode} node */
function expandNode(node) {
  state.cursor = node;
  expand("node", node);
}

/** @param {"folded" | "all_folded"} action */
function askFolded(action) {
  const [node] = state.selected;
  engine.ask(loaded.data.picture.number, { [action]: { node: node.id } }, ({ output, messages }) => {
    engine.say("", messages);
    // The buttons above the text stand for the commands that it names.
    state.foldedSteps = { node, text: output.replace(/^`show folded.*\n/m, "") };
    showPanel();
    view.bringIntoView(node);
  });
}

/** @param {string} pattern */
function query(pattern) {
  engine.ask(loaded.data.picture.number, { query: { pattern } }, (answer) => {
    receive(answer);
    for (const node of loaded.nodes.filter((own) => own.hits.length > 0)) reveal(node);
    view.arrange(state.cursor);
  });
}

function listenToActions() {
  const field = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (element(id));
  const scope = () => (state.selected.length === 1 ? state.selected[0] : undefined);
  /** @type {Record<string, () => void>} */
  const forms = {
    "by-level": () => expand(scope() ? "node" : "level", scope()),
    "by-depth": () => expand({ depth: field("depth").valueAsNumber }, scope()),
    "by-count": () => expand({ variants: field("count").valueAsNumber }, scope()),
    "by-embedding": () => expand("embedding", scope()),
    "by-all": () => expand("all", scope()),
    query: () => query(field("pattern").value),
  };
  for (const [id, submit] of Object.entries(forms)) {
    element(id).addEventListener("submit", (event) => {
      event.preventDefault();
      submit();
    });
  }
  element("trees").addEventListener("change", () => engine.ask(Number(field("trees").value), "select", receive));
}
