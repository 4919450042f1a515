// The command that does in a project what the page shows.

import { spelt } from "./answers";
import type { Mode, Options } from "./protocol";

function quoted(word: string): string {
  return /^[\w.:=/-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

export function commandLine(mode: Mode, options: Options): string {
  if (mode === "format") {
    return `toxfmt format${options.style === "default" ? "" : ` --style ${quoted(options.style)}`} && toxfmt check`;
  }
  const words = ["toxfmt", "migrate"];
  if (options.toPyproject) words.push("--to", "pyproject");
  if (options.targetTox !== "latest") words.push("--target-tox", options.targetTox);
  if (options.force) words.push("--force");
  for (const answer of options.answers) words.push("--answer", spelt(answer));
  return words.map(quoted).join(" ");
}
