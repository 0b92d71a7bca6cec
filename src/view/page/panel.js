// The side panel: all about one node, or two nodes side by side with their differences marked.
/* global element, marksOf, state, tree */
/* exported showPanel */
"use strict";

/** Lining up longer texts would take too long; only their common start and end are then left unmarked. */
const MOST_TOKEN_PAIRS = 4e6;

/** @param {string} tag @param {(Node | string)[]} children */
function html(tag, ...children) {
  const made = document.createElement(tag);
  for (const child of children) made.append(child);
  return made;
}

/** @param {string} id @param {string} text */
function button(id, text) {
  return Object.assign(html("button", text), { id, type: "button" });
}

/** @param {Record<string, string>} substitution */
function bindings(substitution) {
  return Object.entries(substitution).map(([name, value]) => html("code", `${name} --> ${value}`));
}

/** @param {Rewrite[]} steps */
function normalization(steps) {
  if (steps.length === 0) return ["none needed"];
  const reason = (/** @type {Rewrite} */ step) => (step.by === "equation" ? `[${step.name}]` : `${step.by} ${step.name}`);
  return [html("code", steps[0].before), ...steps.map((step) => html("span", html("code", `= ${step.after}`), html("small", `by ${reason(step)}`)))];
}

/** @param {TreeNode} node */
function details(node) {
  const { step } = node;
  const place = step?.position.length ? `position ${step.position.join(".")}` : "the top";
  /** @type {[string, (Node | string)[]][]} */
  const fields = [
    ["Term", [html("code", node.term)]],
    ["Sort", [html("code", node.sort)]],
    ["Substitution", bindings(node.substitution)],
    ["Marks", [[...marksOf(node), ...(node.state === "leaf" ? ["closed"] : [])].join(", ")]],
    ["To grow it in glints", node.state === "open" && node.live ? [html("code", `expand V${node.id} .`)] : []],
    ["Equation", step ? [html("code", `[${node.equation}] ${step.equation}`)] : []],
    [`Redex, at ${place} of V${node.parent}`, step ? [html("code", step.redex)] : []],
    ["Unifier", bindings(step?.unifier ?? {})],
    ["Normalization", normalization(step?.normalization ?? tree.normalization)],
    ["Query hits", node.hits.map((hit) => html("code", hit))],
    ["Children", node.children.length > 0 ? [node.children.map((child) => `V${child.id}`).join(" ")] : []],
    ["Meta-representation", node.meta.map((text) => html("code", text))],
  ];
  const present = fields.filter(([, lines]) => lines.length > 0);
  return html("dl", ...present.flatMap(([title, lines]) => [html("dt", title), ...lines.map((line) => html("dd", line))]));
}

/** For each side, the indices of the tokens in a longest common subsequence. @param {string[]} a @param {string[]} b */
function common(a, b) {
  const kept = [new Set(), new Set()];
  const keep = (/** @type {number} */ i, /** @type {number} */ j) => kept[0].add(i) && kept[1].add(j);
  if (a.length * b.length > MOST_TOKEN_PAIRS) {
    for (let i = 0; i < a.length && a[i] === b[i]; i++) keep(i, i);
    for (let i = 1; i <= a.length && a.at(-i) === b.at(-i); i++) keep(a.length - i, b.length - i);
    return kept;
  }
  const lengths = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      lengths[i][j] = a[i] === b[j] ? lengths[i + 1][j + 1] + 1 : Math.max(lengths[i + 1][j], lengths[i][j + 1]);
    }
  }
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) keep(i++, j++);
    else if (lengths[i + 1][j] >= lengths[i][j + 1]) i++;
    else j++;
  }
  return kept;
}

/** The two families of variables count as one. @param {string[]} texts */
function differences(texts) {
  const tokens = texts.map((text) => text.match(/[^\s(),]+ ?|[(),] ?|\s/g) ?? []);
  const [a, b] = tokens.map((own) => own.map((token) => token.trim().replace(/^[#%]/, "")));
  const kept = common(a, b);
  return tokens.map((own, side) => html("td", html("code", ...own.slice(0, 50000).map((token, index) => (kept[side].has(index) ? token : html("mark", token))))));
}

/** @param {TreeNode[]} pair */
function comparison(pair) {
  /** @param {string} title @param {(node: TreeNode) => string} text */
  const row = (title, text) => html("tr", html("th", title), ...differences(pair.map(text)));
  return html("table",
    html("tr", html("th"), ...pair.map((node) => html("th", `V${node.id}`))),
    row("Term", (node) => node.term),
    row("Sort", (node) => node.sort),
    ...Object.keys(pair[0].substitution).map((name) => row(name, (node) => node.substitution[name])),
    row("Equation", (node) => node.equation ?? ""),
    row("Marks", (node) => marksOf(node).join(", ")));
}

function showPanel() {
  const [panel, [first, second]] = [element("panel"), state.selected];
  panel.hidden = !first;
  panel.classList.toggle("wide", Boolean(second));
  if (!first) return;
  const title = html("h2", second ? `V${first.id} and V${second.id}` : `V${first.id}, depth ${first.depth}`);
  const compare = second ? [] : [button("compare", state.comparing ? "Choose the other node" : "Compare with…")];
  const heading = Object.assign(html("div", title, ...compare, button("close", "Close")), { className: "heading" });
  panel.replaceChildren(heading, second ? comparison(state.selected) : details(first));
}
