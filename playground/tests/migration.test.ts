// What the page assumes about a project, and what becomes of answers as the text changes.

import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";

import { Site } from "./site";

const site = await Site.start();
afterEach(() => site.closeTabs());
after(() => site.stop());

const UNSORTED = "[tox]\nenvlist = b, a\n[testenv]\n";

test("the project has a build file, unless the visitor says otherwise", async () => {
  const visit = await site.open();
  await visit.paste("[testenv]\ncommands = pytest\n[pycodestyle]\nselect = E\n");
  assert.doesNotMatch(await visit.result(), /package/);
  assert.deepEqual(await visit.page.locator("#files button").allInnerTexts(), ["tox.toml", "add to setup.cfg"]);
  await visit.page.getByLabel("My project has").uncheck();
  await visit.settled();
  assert.match(await visit.result(), /package = "skip"/);
  assert.deepEqual(await visit.page.locator("#files button").allInnerTexts(), ["tox.toml", "setup.cfg"]);
});

test("an edit drops only the answer that no longer fits, and says so", async () => {
  const visit = await site.open();
  await visit.paste(`${UNSORTED}speed = true`);
  await visit.choose("sort them");
  await visit.page.locator("input[value=boolean]").check();
  await visit.append("ly fast");
  assert.match(await visit.text("#dropped"), /no longer fits.*unknown-key:\S*speed=boolean/);
  assert.equal(await visit.text("#command"), "toxfmt migrate --answer env-order=sort");
  await visit.page.locator("input[value=drop]").check();
  await visit.settled();
  assert.doesNotMatch(await visit.result(), /speed/);
});

test("nothing carries over to the next file", async () => {
  const visit = await site.open();
  const text = `${UNSORTED}[flake8]\nselect = E\n`;
  await visit.paste(text);
  await visit.choose("sort them");
  await visit.press(".flake8");
  await visit.paste(text.replace("b, a", "d, c"));
  assert.match(await visit.result(), /"d", "c"/);
  assert.equal(await visit.text("#command"), "toxfmt migrate");
  assert.match(await visit.text("#dropped"), /another file/);
});

test("a refusal shows no old result, and its link shows the answers", async () => {
  const visit = await site.open();
  await visit.paste(UNSORTED);
  await visit.choose("sort them");
  await visit.append("docker = db\n");
  assert.equal(await visit.text("#files"), "");
  assert.doesNotMatch(await visit.text("#output"), /env_list/);

  const second = await site.open({}, await visit.link());
  await second.page.getByText("Your answer: env-order=sort").waitFor();
  assert.equal(await second.text("#command"), "toxfmt migrate --answer env-order=sort");
  await second.press("Take it back");
  assert.equal(await second.text("#command"), "toxfmt migrate");
});

test("a remedy names a control of the page, and its button sets that", async () => {
  const visit = await site.open();
  await visit.paste("[testenv]\ndocker = db\n");
  assert.match(await visit.text("#messages"), /tick Force/);
  await visit.press("Migrate with Force");
  assert.match(await visit.result(), /docker/);

  await visit.select("Target tox", "4.30.3");
  await visit.paste("[tox]\nrequires = tox>=4.47\n");
  await visit.press("Write for tox 4.47");
  assert.equal(await visit.text("#command"), "toxfmt migrate --target-tox 4.47.0 --force");
  assert.match(await visit.result(), /tox>=4.47/);
});
