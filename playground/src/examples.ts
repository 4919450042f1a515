import library from "../examples/library.ini";
import matrix from "../examples/matrix.ini";
import minimal from "../examples/minimal.ini";
import mistakes from "../examples/mistakes.toml";
import pyproject from "../examples/tool-tox.toml";
import setupCfg from "../examples/in-setup.cfg";
import untidy from "../examples/untidy.toml";
import type { Mode } from "./protocol";

type Example = [title: string, text: string];

/** The first of each mode is what the page opens with. */
export const EXAMPLES: Record<Mode, [Example, ...Example[]]> = {
  migrate: [
    ["A matrix, and flake8's settings", matrix],
    ["A small file", minimal],
    ["A library with docs and coverage", library],
    ["A setup.cfg", setupCfg],
  ],
  format: [
    ["Mistakes from a migration by hand", mistakes],
    ["An untidy file", untidy],
    ["A pyproject.toml", pyproject],
  ],
};
