// Saves a file under a name that is safe to drop into a project.

import { strToU8, zipSync } from "fflate";

import type { OutputFile } from "./protocol";
import { element } from "./view/dom";

/** Browsers take the dot off the start of a name, and no tool reads `flake8`. An archive keeps the name whole. */
export function needsArchive({ name, isPart }: OutputFile): boolean {
  return !isPart && (name.startsWith(".") || name.includes("/"));
}

export function download(file: OutputFile): void {
  const { name, text, isPart } = file;
  if (needsArchive(file))
    save(`${name.replace(/^\./, "").replaceAll("/", "-")}.zip`, zipSync({ [name]: strToU8(text) }).slice());
  else save(isPart ? `add-to-${name}.txt` : name, text);
}

function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  URL.revokeObjectURL(href);
}
