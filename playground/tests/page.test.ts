// What the page promises a visitor.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import { gzipSync } from "node:zlib";

import { Site } from "./site";

const site = await Site.start();
afterEach(() => site.closeTabs());
after(() => site.stop());

const SMALL = "[testenv]\ncommands = pytest\n";
/** Valid, and seconds of work when it is repeated. */
const SECTION = "[testenv:e<n>]\ndeps =\n  a: b\n  c\ncommands = pytest -q {posargs:tests}\n";

test("the page is at most 1 MB compressed", (context) => {
  const loaded = readdirSync("dist").filter((name) => name !== "docs");
  const size = loaded.reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length, 0);
  context.diagnostic(`${String(size)} bytes with gzip`);
  assert.ok(size <= 1_000_000, `${String(size)} bytes`);
});

test("the result follows typing", async () => {
  const visit = await site.open();
  await visit.paste(SMALL);
  await visit.page.keyboard.type("deps = rich");
  await visit.settled();
  assert.match(await visit.text("#output"), /deps = \["rich"\]/);
  assert.match(
    await visit.text("#summary"),
    /^Needs tox 4\.21\S* or later\. tox\.ini becomes tox\.ini\.bak\. Below: 1 question\.$/,
  );
  assert.deepEqual(visit.errors, []);
});

test("an error points at its line, also after characters of several bytes", async () => {
  const visit = await site.open();
  await visit.paste("# 🐍🐍🐍🐍 漢字漢字\n[testenv]\ndeps = a\ndeps = b\n");
  assert.ok(await visit.page.locator("#copy").isDisabled());
  assert.equal(await visit.page.locator(".cm-lint-marker-error").count(), 1);
  await visit.page.getByRole("button", { name: "line 4" }).click();
  assert.match(await visit.page.evaluate(() => String(getSelection())), /^deps( = b)?$/);
});

test("a fix edits the input", async () => {
  const visit = await site.open();
  await visit.choose("Format and check");
  await visit.paste('# 🐍 漢字\n[env_run_base]\ncommands = [["pytest -q"]]\n');
  await visit.page.click("button.fix");
  await visit.settled();
  assert.equal(await visit.input(), '# 🐍 漢字\n[env_run_base]\ncommands = [["pytest", "-q"]]\n');
  assert.equal(await visit.page.locator("#messages li").count(), 0);
});

test("a double click on a fix applies one", async () => {
  const visit = await site.open();
  await visit.choose("Format and check");
  await visit.paste('[env.a]\ncommands = [["pytest -q"]]\n[env.b]\ncommands = [["pytest -x"]]\n');
  await visit.page.locator("button.fix").first().click();
  await visit.settled();
  await visit.page.mouse.down({ clickCount: 2 });
  await visit.page.mouse.up({ clickCount: 2 });
  assert.match(await visit.input(), /"-q"[^]*"pytest -x"/);
});

test("it says that it is loading, can be cleared, and links to the docs", async () => {
  const visit = await site.open();
  await visit.press("Clear");
  assert.deepEqual(
    [await visit.text("#summary"), await visit.text("#files"), await visit.text("#questions")],
    ["", "", ""],
  );
  assert.ok(await visit.page.getByText("Paste your tox.ini").isVisible());

  await visit.page.route("**/*.wasm", () => undefined);
  await visit.page.reload();
  assert.match(await visit.text("#summary"), /^Loading/);

  const docs = new URL((await visit.page.getByText("Documentation").getAttribute("href")) ?? "", site.url);
  await visit.page.goto(docs.href);
  await visit.page.locator('a[href="verifying.html"]').first().click();
  await visit.page.locator("h1#verifying-a-change").waitFor();
});

test("a byte order mark is taken, and places stay right after it", async () => {
  const visit = await site.open();
  await visit.paste(`\uFEFF${SMALL}`);
  assert.match(await visit.result(), /commands = /);
  await visit.choose("Format and check");
  await visit.paste('\uFEFF[env.a]\ncommands = [["pytest -q"]]\n');
  await visit.page.click("button.fix");
  assert.match(await visit.input(), /commands = \[\["pytest", "-q"\]\]/);
});

test("a file for the other mode is recognised, and one click takes it there", async () => {
  const visit = await site.open();
  await visit.paste('env_list = [ "a" ]\n');
  await visit.press("Format and check it");
  assert.equal(await visit.result(), 'env_list = ["a"]\n');
  await visit.paste(SMALL);
  assert.match(await visit.text("#messages"), /this is INI, not TOML/);
  await visit.press("Migrate it");
  assert.match(await visit.result(), /commands = \[\["pytest"\]\]/);
});

test("a mistake in the INI is shown at its line, in both modes", async () => {
  const visit = await site.open();
  for (const mode of ["Migrate tox.ini", "Format and check"]) {
    await visit.choose(mode);
    await visit.paste('[testenv]\ncommands = pytest\npassenv = ["CI", "HOME"]\n');
    assert.match(await visit.text("#messages"), /line 3/, mode);
  }
});

test("a laptop shows all questions of the example without scrolling", async () => {
  const visit = await site.open({ viewport: { width: 1366, height: 768 } });
  const questions = await visit.page.locator("#questions fieldset").all();
  assert.ok(questions.length >= 4);
  for (const question of questions) {
    const box = await question.boundingBox();
    assert.ok(box && box.y + box.height <= 768, JSON.stringify(box));
  }
});

test("pasted text is never HTML", async () => {
  const visit = await site.open();
  const html = "<img src=x onerror=alert(1)>";
  await visit.paste(`[testenv]\n${html.replaceAll("=", "")} = 1\ncommands = ${html}\n[<img>]\na = 1\n`);
  assert.match(await visit.text("#questions"), /<img/);
  await visit.choose("Format and check");
  await visit.paste(`[env_run_base]\nbase = ["${html}"]\n`);
  assert.ok((await visit.text("#messages")).includes(html));
  await visit.page.hover(".cm-lint-marker");
  await visit.page.locator(".cm-tooltip", { hasText: html }).waitFor();
  assert.equal(await visit.page.locator("img[src]").count(), 0);
  await visit.choose("Migrate tox.ini");
  assert.equal(await visit.page.locator("img[src]").count(), 0);
  assert.deepEqual(visit.errors, []);
});

test("a text past the limit gets the usual refusal", async () => {
  const visit = await site.open();
  await visit.startPasting(`# ${"x".repeat(1021)}\n`, 17 << 10);
  await visit.settled();
  assert.match(await visit.text("#messages"), /past the limit of 16 MiB/);
  await visit.paste(`[tox]\nenvlist = ${"{a,b,c,d}-".repeat(12)}x\n`);
  assert.match(await visit.text("#messages"), /100,?000/);
});

test("long work is dropped for newer input, and nothing is requested after loading", async () => {
  const visit = await site.open();
  const requests: string[] = [];
  visit.page.context().on("request", (request) => requests.push(request.url()));
  const [worker] = visit.page.workers();
  assert.ok(worker);
  const ended = worker.waitForEvent("close");
  await visit.startPasting(SECTION, 90_000);
  await visit.paste(SMALL);
  await ended;
  assert.match(await visit.result(), /\[env_run_base\]\ncommands = \[\["pytest"\]\]\n$/);
  await visit.choose("Format and check");
  await visit.select("Example", { index: 2 });
  assert.deepEqual(
    requests.filter((url) => !/^(blob|data):/.test(url)),
    [],
  );
});

test("the keyboard reaches every control, and an answer keeps the focus", async () => {
  const visit = await site.open();
  const { keyboard } = visit.page;
  const reached = new Set<string | undefined>();
  for (let step = 0; step < 40; step += 1) {
    await keyboard.press("Tab");
    reached.add(await visit.page.evaluate(() => document.activeElement?.closest("[id]")?.id));
  }
  const controls =
    "migrate example target-tox destination build-file force clear share input files copy download output questions";
  assert.deepEqual(
    controls.split(" ").filter((id) => !reached.has(id)),
    [],
  );

  await visit.paste("[tox]\nenvlist = b, a\n");
  await visit.page.getByLabel("keep the order").focus();
  await keyboard.press("ArrowDown");
  await visit.settled();
  assert.match(await visit.text("#command"), /env-order=sort/);
  assert.equal(await visit.page.locator("input:focus").inputValue(), "sort");
});

test("it fits a phone, and follows dark mode", async () => {
  const visit = await site.open({ viewport: { width: 360, height: 740 }, isMobile: true, colorScheme: "dark" });
  for (const mode of ["Format and check", "Migrate tox.ini"]) {
    await visit.choose(mode);
    assert.equal(await visit.page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
  await visit.choose("Format and check");
  assert.match(await visit.text("#summary"), /^Formatted, but it has \d+ mistakes/);
  const [summary, first] = await Promise.all(
    ["#summary", "#messages li"].map((it) => visit.page.locator(it).first().boundingBox()),
  );
  assert.ok(summary && first && first.y > summary.y && first.y - summary.y < 120);

  const background = () =>
    visit.page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)));
  assert.ok((await background()) < 64);
  await visit.page.emulateMedia({ colorScheme: "light" });
  assert.ok((await background()) > 192);
});
