// Copy, download and the link, which browsers each do in their own way.

import assert from "node:assert/strict";
import { after, afterEach, before, suite, test } from "node:test";

import { strFromU8, unzipSync } from "fflate";

import { Site } from "./site";

for (const browser of ["Chromium", "Firefox"] as const) {
  suite(browser, () => {
    let site: Site;
    before(async () => (site = await Site.start(browser)));
    afterEach(() => site.closeTabs());
    after(() => site.stop());

    test("each file is copied, and downloaded under a name that is safe in a project", async () => {
      const visit = await site.open();
      await visit.type("[testenv]\ncommands = pytest 漢\n[flake8]\nselect = E\n");
      const toml = await visit.result();
      assert.match(toml, /commands = \[\["pytest", "漢"\]\]/);
      assert.deepEqual(await visit.download(), ["tox.toml", Buffer.from(toml)]);

      await visit.press(".flake8");
      const [name, archive] = await visit.download();
      const files = Object.entries(unzipSync(archive)).map(([file, bytes]) => [file, strFromU8(bytes)]);
      assert.deepEqual([name, files], ["flake8.zip", [[".flake8", "[flake8]\nselect = E\n"]]]);

      await visit.select("Write to", "pyproject");
      await visit.press("add to pyproject.toml");
      assert.match(await visit.text("#part"), /not the whole file/);
      assert.equal((await visit.download())[0], "add-to-pyproject.toml.txt");
      assert.deepEqual(visit.errors, []);
    });

    test("a link brings back the input, the options and the answers", async () => {
      const visit = await site.open();
      await visit.type("# 漢 🐍\n[tox]\nenvlist = b, a\n");
      await visit.select("Target tox", "4.30.3");
      await visit.choose("sort them");
      const link = await visit.link();
      assert.ok(link.startsWith(`${site.url}#`));
      const [result, command] = [await visit.result(), await visit.text("#command")];
      assert.equal(command, "toxfmt migrate --target-tox 4.30.3 --answer env-order=sort");

      const second = await site.open({}, link);
      await second.page.getByText(command).waitFor();
      await second.settled();
      assert.equal(await second.result(), result);

      const damaged = await site.open({}, link.slice(0, -20));
      await damaged.page.getByText("This link is cut short").waitFor();
      assert.match(await damaged.text("#output"), /env_list/);
    });

    test("after a link is copied, a reload brings back the latest text", async () => {
      const visit = await site.open();
      await visit.type("[tox]\nenvlist = first");
      const link = await visit.link();
      await visit.append(", second");
      await visit.page.waitForFunction((old) => location.hash !== "" && location.href !== old, link);
      await visit.page.reload();
      await visit.page.locator("#output", { hasText: '"first", "second"' }).waitFor();
    });
  });
}
