// Bundles the page into dist/. `../build` has made generated/ by now.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

import { type BuildOptions, build } from "esbuild";

import { publishDocs } from "./docs";

async function bundle(entry: string, options: BuildOptions = {}): Promise<string> {
  const shared = { bundle: true, minify: true, target: "es2022", write: false } as const;
  const { outputFiles } = await build({ ...options, ...shared, entryPoints: [entry] });
  return outputFiles.map((file) => file.text).join("");
}

/** Writes a file under a name that changes with its content, and returns that name. */
function publish(extension: string, content: string | Buffer): string {
  const name = `toxfmt-${createHash("sha256").update(content).digest("hex").slice(0, 10)}.${extension}`;
  writeFileSync(`dist/${name}`, content);
  return name;
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");

// The worker is handed its module, so the generated code never looks for it beside import.meta.url.
const worker = await bundle("src/worker.ts", { format: "iife", define: { "import.meta.url": '""' } });
const wasmFile = publish("wasm", readFileSync("generated/toxfmt_bg.wasm"));
const script = await bundle("src/main.ts", {
  format: "esm",
  loader: { ".ini": "text", ".cfg": "text", ".toml": "text" },
  define: { WORKER_SOURCE: JSON.stringify(worker), WASM_FILE: JSON.stringify(wasmFile) },
});
const page = readFileSync("static/index.html", "utf8")
  .replace("{{script}}", publish("js", script))
  .replace("{{style}}", publish("css", await bundle("static/style.css")));
writeFileSync("dist/index.html", page);
publishDocs(publish("css", await bundle("static/docs.css")));
