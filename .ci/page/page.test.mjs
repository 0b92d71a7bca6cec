// Drives exported and served pages in headless Chromium. CHROMIUM names the browser if it is not on the PATH.
import assert from "node:assert/strict";
import { execFileSync, execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const root = join(import.meta.dirname, "../..");
const program = process.env.GLINTS ?? join(root, "target/release/glints");
const folder = mkdtempSync(join(tmpdir(), "glints-page-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Runs `use` on the page at `address`. No message may occur, and no request but those for its own actions. */
async function visit(address, use, options) {
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 }, ...options });
  const noise = [];
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.message));
  page.on("request", (request) => [address, `${address}/action`].includes(request.url()) || noise.push(request.url()));
  await page.goto(address);
  await use(page);
  assert.deepEqual(noise, []);
  await page.close();
}

/** Exports the tree that the script leaves, and runs `use` on its page. */
function withPage(script, use, options = {}) {
  const file = join(folder, "tree.html");
  execFileSync(program, [], { cwd: root, input: `${script}\nexport html to ${file} .\n` });
  return visit(`file://${file}`, use, options);
}

/** Runs `use` on the page of `browse`, and gives what `show trees` prints after it. */
async function withServedPage(script, use) {
  const child = spawn(program, [], { cwd: root, env: { ...process.env, BROWSER: "true" }, stdio: ["pipe", "pipe", "inherit"] });
  let output = "";
  child.stdout.on("data", (text) => (output += text));
  child.stdin.write(`${script}\nbrowse .\n`);
  try {
    while (!output.includes("Press Enter")) await once(child.stdout, "data");
    await visit(output.match(/http:\S+/)[0], use, {});
  } finally {
    child.stdin.end("\nshow trees .\n");
  }
  assert.deepEqual(await once(child, "close"), [0, null]);
  return output;
}

/** Clicks, and waits for glints to answer. */
async function act(page, selector) {
  await page.click(selector);
  await page.waitForSelector("body[aria-busy=false]");
}

/** The file that the page saves. */
async function savedFigure(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.match(download.suggestedFilename(), /\.svg$/);
  return readFileSync(await download.path(), "utf8");
}

const ROOT_ONLY = "load benches/theories/xor-nofvp.maude\nexplore X:[NatSet] * Y:[NatSet] .";
const XOR = `${ROOT_ONLY}\nexpand depth 2 .\nquery _ * ? .`;
const count = (page, selector) => page.locator(selector).count();
const panel = (page) => page.locator("#panel").innerText();

test("clicks alone grow V0 into the paper's figure of eleven nodes", async () => {
  const output = await withServedPage(ROOT_ONLY, async (page) => {
    assert.equal(await count(page, ".node"), 1);
    await act(page, "#V0 .term");
    assert.equal(await count(page, ".node"), 7);
    await act(page, "#V4 .grow");
    const ids = (selector) => page.$$eval(selector, (all) => all.map((node) => node.id).sort());
    assert.equal(await count(page, ".node"), 11);
    assert.deepEqual(await ids("[aria-level='3']"), ["V10", "V7", "V8", "V9"]);
    assert.deepEqual(await ids(".node.embedding"), ["V10", "V4"]);
    assert.deepEqual(await ids(".node.open"), ["V10"]);
    assert.equal(await count(page, ".node.leaf"), 8);
    assert.match(await savedFigure(page), /id="V10"/);
  });
  assert.match(output, /T1 \(current\) +\S+ +11 /);
});

test("the served page expands by embedding, depth and count, queries, explains and changes trees", () => withServedPage(
  `${ROOT_ONLY}\nexplore 0 * X:[NatSet] .\nselect tree T1 .`,
  async (page) => {
    for (const [button, nodes] of [["#by-embedding button", 7], ["#by-depth button", 11]]) {
      await act(page, button);
      assert.equal(await count(page, ".node"), nodes);
    }
    await page.fill("#count", "13");
    await act(page, "#by-count button");
    assert.equal(await count(page, ".node"), 13);

    await page.fill("#pattern", "_ * ?");
    await act(page, "#query button");
    assert.equal(await count(page, ".node.hit"), 3);
    await page.fill("#pattern", "nope");
    await act(page, "#query button");
    assert.match(await page.innerText("#messages"), /unknown name `nope`/);

    await page.click("#V4 .name");
    await act(page, "#folded");
    assert.match(await panel(page), /reducible substitution: 6 steps/);

    await page.selectOption("#trees", "2");
    await page.waitForSelector("body[aria-busy=false]");
    assert.equal(await page.innerText("#input"), "0 * X:[NatSet]");
    assert.equal(await count(page, ".node"), 1);
  },
));

test("the saved picture stands alone, and is light even on a dark page", () => withPage(XOR, async (page) => {
  assert.ok(await page.isHidden("#trees"));
  await page.click("#V4 .name");
  const figure = await savedFigure(page);
  assert.doesNotMatch(figure, /class=|var\(|<style|<script|halo/);
  const read = await page.evaluate((text) => {
    const picture = new DOMParser().parseFromString(text, "image/svg+xml");
    const texts = [...picture.querySelectorAll("#V1 text")].map((line) => line.textContent);
    return { cards: picture.querySelectorAll("rect").length, fill: picture.querySelector("#V0 rect").getAttribute("fill"), texts };
  }, figure);
  assert.deepEqual(read, { cards: 11, fill: "rgb(255, 255, 255)", texts: ["V1  leaf", "mt", "X ↦ X1:Nat", "Y ↦ X1:Nat", "idem"] });
}, { colorScheme: "dark" }));

test("a finished tree keeps its embeddings quiet until they are asked for", () => withPage(
  "load benches/theories/diffie-hellman.maude\nget variants exp(X, Y) .",
  async (page) => {
    assert.equal(await count(page, ".embeds"), 0);
    assert.ok(await count(page, ".node.folded") > 0);
    await page.click("#marks");
    assert.ok(await count(page, ".embeds") > 0);
  },
));

test("subtrees fold and unfold", () => withPage(XOR, async (page) => {
  assert.equal(await count(page, ".node"), 11);
  await page.click("#V4 .fold");
  assert.equal(await count(page, ".node"), 7);
  await page.click("#V4 .fold");
  assert.equal(await count(page, ".node"), 11);
  assert.equal(await count(page, ".node.hit .found-term"), 3);
}));

test("a chosen node shows its details, and its embedding mark lights the ancestor", () => withPage(XOR, async (page) => {
  await page.click("#V10 .embeds");
  assert.equal(await count(page, "#V4.lit"), 1);
  for (const text of ["expand V10 .", "[idem-Coh] X * X * Z = Z", "'_*_[", "Unifier"]) assert.ok((await panel(page)).includes(text), text);
}));

test("two nodes are compared", () => withPage(XOR, async (page) => {
  await page.click("#V4 .name");
  await page.click("#V10 .name", { modifiers: ["Shift"] });
  assert.match(await panel(page), /V4 and V10/);
  assert.equal(await count(page, "#panel tr:nth-child(2) mark"), 0);
  // The bindings have one more summand, and otherwise differ only in names.
  const marked = await page.locator("#panel tr:nth-child(4) mark").allTextContents();
  assert.deepEqual(marked.map((token) => token.trim()).sort(), ["*", "X4"]);
}));

test("nodes are found by number and by text, also when folded away", () => withPage(`${XOR}\ncollapse V4 .`, async (page) => {
  await page.fill("#find", "v8");
  assert.equal(await count(page, "#V8.found"), 1);
  await page.fill("#find", "idem-Coh");
  assert.equal(await page.innerText("#found"), "1 of 6");
  await page.press("#find", "Enter");
  assert.match(await panel(page), /^V2/);
}));

test("the keyboard does it all, in the dark too", () => withPage(XOR, async (page) => {
  for (const key of ["ArrowDown", "Enter", "ArrowRight", "ArrowRight", "ArrowRight", "c", " "]) await page.keyboard.press(key);
  assert.match(await panel(page), /V1 and V4/);
  assert.equal(await count(page, ".node"), 7);
  const view = () => page.getAttribute("#scene", "transform");
  const before = await view();
  await page.keyboard.press("+");
  assert.notEqual(await view(), before);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await background(), "rgb(21, 24, 29)");
  await page.click("#theme");
  assert.equal(await background(), "rgb(255, 255, 255)");
}, { colorScheme: "dark" }));

test("cards do not overlap, with or without unifiers", () => withPage("load benches/theories/diffie-hellman.maude\nget variants exp(X, Y) .", async (page) => {
  for (let round = 0; round < 2; round++) {
    const cards = await page.$$eval(".card", (all) => all.map((card) => card.getBoundingClientRect().toJSON()));
    assert.equal(cards.length, 47);
    const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    assert.ok(!cards.some((a) => cards.some((b) => meet(a, b))));
    await page.click("#unifiers");
  }
}));

test("a large tree starts folded, and only what is in view is drawn", () => withPage(
  "load benches/theories/parser.maude\nexplore init | L | (init -> eps) ; (init -> 0 . init) ; (init -> 1 . S) ; (S -> eps) ; (S -> 1 . S) .\nexpand variants 5000 .",
  async (page) => {
    assert.ok(await count(page, ".node") <= 120);
    await page.click("#unfold");
    await page.fill("#find", "4999");
    assert.equal(await count(page, "#V4999"), 1);
    assert.ok(await count(page, ".node") < 600);
  },
));

test("names stay text", () => withPage(
  "fmod </title><i> is sort S . op </script><img/src=x> : -> S . endfm\nexplore </script><img/src=x> .",
  async (page) => {
    await page.click("#V0 .name");
    assert.ok((await panel(page)).includes("</script><img/src=x>"));
    assert.equal(await count(page, "img, i"), 0);
  },
));
