// The page gives the same bytes as the binary in TOXFMT, when that runs the command that the page shows.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, afterEach, test } from "node:test";

import { Site, type Visit } from "./site";

assert.ok(process.env.TOXFMT, "set TOXFMT to the path of the binary");
const binary = resolve(process.env.TOXFMT);
const site = await Site.start();
afterEach(() => site.closeTabs());
after(() => site.stop());

/** Runs a command among `files`, and returns its output and the folder afterwards, without backups. */
function run(command: string, files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "toxfmt-"));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const env = { TOXFMT: binary, HOME: folder };
    const script = `toxfmt() { "$TOXFMT" "$@"; }; ${command}`;
    const { stdout, stderr } = spawnSync("/bin/sh", ["-c", script], { cwd: folder, env, encoding: "utf8" });
    const names = readdirSync(folder).filter((name) => !name.endsWith(".bak"));
    return { stdout, stderr, files: new Map(names.map((name) => [name, readFileSync(join(folder, name), "utf8")])) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Returns whether there was a result to compare. If the page refuses, the binary must, with the same words. */
async function compare(visit: Visit, files: Record<string, string>, what: string): Promise<boolean> {
  // The page takes the project to have a build file.
  const ran = run(await visit.text("#command"), { ...files, "setup.py": "" });
  ran.files.delete("setup.py");
  if ((await visit.page.locator("main.refused").count()) > 0) {
    const reason = await visit.text("#messages p:nth-child(2)");
    assert.ok(ran.stderr.replaceAll("`", "").includes(reason.replaceAll("`", "")), `${what}: ${reason}\n${ran.stderr}`);
    return false;
  }
  assert.deepEqual(await visit.files(), ran.files, `${what}\n${ran.stderr}`);
  return true;
}

/** The project's own test inputs that need no other file and no settings. An editor turns CRLF into LF. */
function fixtures(kind: string, name: string): [string, string][] {
  const root = join("../tests/fixtures", kind);
  const paths = readdirSync(root).map((entry) => join(root, entry, entry.endsWith(".ini") ? "" : name));
  const plain = paths.filter((path) => existsSync(path) && !existsSync(join(path, "../toxfmt.toml")));
  const texts = plain.map((path): [string, string] => [path, readFileSync(path, "utf8")]);
  return texts.filter(([, text]) => !/\r|^\[(toxfmt|tox-toml-fmt)/m.test(text));
}

function sourceName(text: string): string {
  return text.includes("[tox:tox]") ? "setup.cfg" : "tox.ini";
}

test("each example of a migration, for each target and both destinations", async () => {
  const visit = await site.open();
  const count = await visit.page.locator("#example option").count();
  for (let index = 1; index < count; index += 1) {
    await visit.select("Example", { index });
    const text = await visit.input();
    const files = { [sourceName(text)]: text };
    for (const target of ["4.21.1", "4.30.3", "latest"]) {
      await visit.select("Target tox", target);
      const hasResult = await compare(visit, files, `example ${String(index)} for ${target}`);
      assert.ok(hasResult || target !== "latest");
    }
    await visit.select("Write to", "pyproject");
    assert.ok(await compare(visit, { ...files, "pyproject.toml": "" }, `example ${String(index)} in pyproject.toml`));
    await visit.select("Write to", "tox.toml");
  }
  assert.deepEqual(visit.errors, []);
});

test("answers change the result as --answer does", async () => {
  const visit = await site.open();
  const text = "[tox]\nenvlist = b, a\n[testenv]\ncommands = pytest {env:FLAGS}\n";
  await visit.paste(text);
  const before = await visit.result();
  await visit.choose("sort them");
  await visit.page.getByLabel("or use these words").pressSequentially(`-k "it's"`);
  await visit.settled();
  assert.notEqual(await visit.result(), before);
  assert.match(await visit.result(), /"-k",\s+"it's"/);
  assert.ok(await compare(visit, { "tox.ini": text }, "with answers"));
});

test("Force migrates what would be refused", async () => {
  const visit = await site.open();
  const files = { "tox.ini": "[testenv]\ndocker = db\n" };
  await visit.paste(files["tox.ini"]);
  assert.equal(await compare(visit, files, "refused"), false);
  await visit.choose("Force");
  assert.ok(await compare(visit, files, "forced"));
});

test("the fixtures of migrate", async () => {
  const visit = await site.open();
  let compared = 0;
  for (const [path, text] of fixtures("convert", "tox.ini")) {
    await visit.paste(text);
    if (await compare(visit, { [sourceName(text)]: text }, path)) compared += 1;
  }
  assert.ok(compared >= 30, `only ${String(compared)} were compared`);
});

test("the examples and fixtures of format, with the mistakes that check finds", async () => {
  const visit = await site.open();
  await visit.choose("Format and check");
  const inputs = fixtures("format", "tox.toml");
  assert.ok(inputs.length >= 20);
  for (const name of readdirSync("examples").filter((name) => name.endsWith(".toml"))) {
    inputs.push([name, readFileSync(join("examples", name), "utf8")]);
  }
  for (const [index, [path, text]] of inputs.entries()) {
    await visit.select("Style", index % 3 === 0 ? "tox-toml-fmt" : "default");
    await visit.paste(text);
    const files = { [text.includes("[tool.tox]") ? "pyproject.toml" : "tox.toml"]: text };
    assert.ok(await compare(visit, files, path));

    const checked = run("toxfmt check --color never", files);
    const expected = [...(checked.stdout + checked.stderr).matchAll(/^(?:error|warning)\[([\w-]+)\]/gm)];
    const shown = await visit.page.locator("#messages .error + .code").allInnerTexts();
    assert.deepEqual(shown.sort(), expected.map((match) => match[1]).sort(), path);
  }
});
