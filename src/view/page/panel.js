// The side panel: all about one node, or two nodes side by side with their differences marked.
/* global differences, element, engine, hasMark, html, loaded, pretty, state */
/* exported showPanel */
"use strict";

/** @param {string} id @param {string} text */
function button(id, text) {
  return Object.assign(html("button", text), { id, type: "button" });
}

/** @param {string[]} texts */
function codeLines(texts) {
  return texts.map((text) => html("code", text));
}

/** @param {string[][]} steps */
function normalization(steps) {
  if (steps.length === 0) return ["none needed"];
  return steps.map(([term, reason]) => (
    reason === "" ? html("code", term) : html("span", html("code", `= ${term}`), html("small", `by ${reason}`))
  ));
}

/** With those that a finished tree keeps quiet. @param {TreeNode} node */
function allMarks(node) {
  const isClosed = hasMark(node, "leaf") && !loaded.data.picture.rules;
  return [...node.marks.map(([, text]) => text), ...(isClosed ? ["closed"] : [])].join(", ");
}

/** @param {TreeNode} node */
function foldedSteps(node) {
  if (!engine.isLive() || hasMark(node, "leaf")) return [];
  const buttons = html("span", button("folded", "Sum up"), " ", button("all-folded", "List each"));
  return state.foldedSteps?.node === node ? [buttons, html("pre", state.foldedSteps.text)] : [buttons];
}

/** @param {TreeNode} node */
function describe(node) {
  const { step, details } = node;
  const place = step?.position.length ? `position ${step.position.join(".")}` : "the top";
  /** @type {[string, (Node | string)[]][]} */
  const fields = [
    ["Term", codeLines([details.term])],
    ["Sort", codeLines([details.sort])],
    ["Substitution", codeLines(details.substitution.map(pretty))],
    ["Marks", [allMarks(node)]],
    ["To grow it in glints", codeLines(hasMark(node, "open") && !engine.isLive() ? [`expand V${node.id} .`] : [])],
    ["Folded steps", foldedSteps(node)],
    ["Step", codeLines(step ? [`[${step.label}] ${step.equation}`] : [])],
    [`Redex, at ${place} of V${node.parent}`, codeLines(step ? [step.redex] : [])],
    ["Unifier", codeLines(step?.unifier.map(pretty) ?? [])],
    ["Normalization", normalization(details.normalization)],
    ["Query hits", codeLines(node.hits)],
    ["Children", node.children.length > 0 ? [node.children.map((child) => `V${child.id}`).join(" ")] : []],
    ["Meta-representation", codeLines(details.meta)],
  ];
  const present = fields.filter(([, lines]) => lines.length > 0);
  return html("dl", ...present.flatMap(([title, lines]) => [html("dt", title), ...lines.map((line) => html("dd", line))]));
}

/** @param {string} title @param {Token[][]} sides */
function comparedRow(title, sides) {
  const cell = (/** @type {Token[]} */ tokens) => html("td", html("code", ...tokens.map(({ text, differs }) => (differs ? html("mark", text) : text))));
  return html("tr", html("th", title), ...sides.map(cell));
}

/** @param {TreeNode[]} pair */
function comparison(pair) {
  /** @param {string} title @param {(node: TreeNode) => string} textOf */
  const wholeRow = (title, textOf) => {
    const texts = pair.map(textOf);
    return comparedRow(title, texts.map((text) => [{ text, differs: texts[0] !== texts[1] }]));
  };
  const [terms, ...bindings] = differences(pair[0].compared, pair[1].compared);
  return html("table",
    html("tr", html("th"), ...pair.map((node) => html("th", `V${node.id}`))),
    comparedRow("Term", terms),
    wholeRow("Sort", (node) => node.details.sort),
    ...bindings.map((sides, place) => comparedRow(`${loaded.data.picture.inputs[place]} ↦`, sides)),
    wholeRow("Step", (node) => node.step?.label ?? ""),
    html("tr", html("th", "Marks"), ...pair.map((node) => html("td", allMarks(node)))));
}

function showPanel() {
  const panel = element("panel");
  const [first, second] = state.selected;
  element("scope").textContent = first && !second ? `below V${first.id}` : "the tree";
  panel.hidden = !first;
  panel.classList.toggle("wide", Boolean(second) || state.foldedSteps?.node === first);
  if (!first) return;
  const title = html("h2", second ? `V${first.id} and V${second.id}` : `V${first.id}, depth ${first.depth}`);
  const compare = second ? [] : [button("compare", state.comparing ? "Choose the other node" : "Compare with…")];
  const heading = Object.assign(html("div", title, ...compare, button("close", "Close")), { className: "heading" });
  panel.replaceChildren(heading, second ? comparison(state.selected) : describe(first));
}
