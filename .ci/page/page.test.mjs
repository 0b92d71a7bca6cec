// Drives exported pages in headless Chromium. CHROMIUM names the browser if it is not on the PATH.
import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

const root = join(import.meta.dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "glints-page-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Exports the tree that the script leaves, and runs `use` on its page. No message and no request may occur. */
async function withPage(script, use, options = {}) {
  const file = join(folder, "tree.html");
  execFileSync(process.env.GLINTS ?? join(root, "target/release/glints"), [], { cwd: root, input: `${script}\nexport html to ${file} .\n` });
  const page = await browser.newPage({ viewport: { width: 1300, height: 800 }, ...options });
  const noise = [];
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || noise.push(request.url()));
  await page.goto(`file://${file}`);
  await use(page);
  assert.deepEqual(noise, []);
  await page.close();
}

const XOR = "load benches/theories/xor-nofvp.maude\nexplore X:[NatSet] * Y:[NatSet] .\nexpand depth 2 .\nquery _ * ? .";
const count = (page, selector) => page.locator(selector).count();
const panel = (page) => page.locator("#panel").innerText();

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
  assert.ok(await count(page, "#panel tr:nth-child(4) mark") > 0);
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
