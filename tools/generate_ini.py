"""Write seeded random tox.ini files that mix conditions, references, substitutions and continuations.

Each goes into a folder of its own, ready for a comparison of what tox makes of it before and after `toxfmt migrate`.
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable
from pathlib import Path

CONDITIONS = [
    "a", "b", "!a", "!b", "a,b", "a-py312", "py311", "py3{11,12}", "py3{11-12}-!b", "{a,b}-cov", "cov", "!cov",
    "lint", "docs,lint", "linux", "!win32", "darwin", "extra", "x1", "x2",
]  # fmt: skip
ENV_LISTS = [
    "py3{11,12}-{a,b}, lint",
    "py3{11-12}{,-cov}\n    docs",
    "{a,b}-x{1,2}, py312, docs",
    "lint, py311-a, py312-{a,b}-cov",
    "py3.12-a, 3.11-b",
]
SECTIONS = ["lint", "docs", "py312-a", "x{1,2}", "{a,b}-cov", "tool-{a,b,cov}", "py3{11,12}-x1", "v1.2", "docs{,-a}"]
WORDS = [
    "run", "-q", "--flag=1", "'two words'", '"it\'s"', "a\\ b", "''", "\\{x\\}", "{toxinidir}/src", "{envname}",
    "{envtmpdir}{/}out", "{env_python}", "{nothing}", "x{:}y", "a\\#b", "http://h/p#f", '"{toxinidir}/a b"', "'{a:1}'",
    "{posargs}", "[]", "{posargs:tests}", "{posargs:-x 'a b' {envdir}}", "{posargs:{env:ONE} z}", "{posargs:{env:MANY}}",
    "{env:ONE}", "{env:MANY}", "{env:EMPTY}", "{env:SWITCH:}", "{env:OUT}", "{env:OUT:-d}", "{env:OUT:p q}",
    "{env:OUT:{env:ONE:n}}", "--o={env:ONE}", "--m={env:MANY}", '"{env:MANY}"', "--d={env:OUT:u v}", "{env:SELF}",
    "{tty:--color:--plain}", "{tty:--color}", "{tty::-p -q}", "{[vars]one}", "{[vars]many}", "{[vars]one}/sub",
    "--all={[vars]many}", '"{[vars]many}"', "{[vars]picked}", "{[vars]missing:d e}", "{[tox]note}", "'a\\\\[b'",
    "out/{posargs:html}", "{glob:*.none:nil}", "{env:OUT_DIR:{posargs:t u}}", "{env:OUT_DIR:{env:SWITCH}}", "{env:ARGS}",
    "{env:V}", "{env:OUT_DIR:{[vars]picked}}", "{posargs:{[vars]picked} {tty:y:n}}", '"{[vars]picked}"', "{changedir}",
]  # fmt: skip
REQUIREMENTS = [
    "pytest", "Flask >= 3", "a_b.c<2,>1", "-r req.txt", "-e .[x]", "attrs=={env:ONE:1}", "{toxinidir}/pkg",
    'tomli; python_version < "3.11"', "{[vars]pins}", "tool=={[vars]one}",
]  # fmt: skip
ASSIGNMENTS = [
    "ONE = 1", "ONE = {envname}", "MANY = -a 'b c'", "MANY = {[vars]many} {env:ONE}", "EMPTY =", "SWITCH = --on now",
    "SELF = {env:SELF:-s}", "SELF = {env:SELF:} --more", "P = {toxinidir}{:}{env:P}", "S = a\\;b", "Q = \"x; y\"",
    "W = 1; sys_platform == 'win32'", "L = 1; sys_platform == 'linux'", "file|{toxinidir}/.env", "file = name",
    "V = {[vars]picked}", "{[vars]assignments}", "ARGS = {posargs}",
]  # fmt: skip
NAMES = ["A", "B, C", "D_*", "{[vars]one}", "{env:EMPTY}"]
SCALARS = {
    "description": [
        "run",
        "with {envname}",
        "under {basepython}",
        "use {[vars]many}",
        "of {env:OUT}",
        "{[vars]picked}",
    ],
    "changedir": ["src", "{toxinidir}/docs", "{[vars]one}", "{env:OUT:tests}"],
    "skip_install": ["true", "False", "yes", "0"],
    "usedevelop": ["true", "false"],
    "recreate": ["true"],
    "ignore_outcome": ["true", "{env:OUT:false}"],
    "package": ["wheel", "sdist", "skip"],
    "platform": ["linux", "darwin|win32"],
    "commands_retry": ["2", "{env:OUT:1}"],
    "install_command": ["pip install {opts} {packages}", "{[vars]one} -U {opts} {[vars]many} {packages}"],
    "envdir": ["{toxworkdir}/shared"],
    "basepython": ["python3", "python3, pypy3", "{env:OUT:python3}"],
}
VARS = """
[vars]
one = solo
many = first 'second word' {toxinidir}
picked =
    a: left
    !a: right side
pins =
    six
    b: idna<4
assignments =
    ONE = included
    a: OTHER = {envname}
"""


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        # What a reference may point at: only keys written so far, so that no loop arises.
        self.written: dict[str, list[str]] = {}
        self.comment_count = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def comment(self) -> str:
        self.comment_count += 1
        return f"# remark {self.comment_count}."

    def condition(self, probability: float = 0.35) -> str:
        return f"{self.random.choice(CONDITIONS)}: " if self.chance(probability) else ""

    def reference(self, key: str) -> str | None:
        sections = self.written.get(key)
        return f"{{[{self.random.choice(sections)}]{key}}}" if sections and self.chance(0.3) else None

    def words(self) -> str:
        return " ".join(self.random.choices(WORDS, k=self.random.randint(1, 3)))

    def command(self) -> str:
        first = self.random.choice(["tool", "tool", "-tool", "- tool", "! tool", "{envpython} -m tool"])
        more = [f"{self.condition(0.5)}{self.words()}" for _ in range(self.random.choice([0, 0, 0, 1, 2, 3]))]
        return " \\\n        ".join([f"{first} {self.words()}", *more])

    def lines(self, key: str, item: Callable[[], str]) -> str:
        lines = []
        for _ in range(self.random.randint(1, 4)):
            if self.chance(0.1):
                lines.append(self.comment())
            reference = self.reference(key)
            if reference and key == "commands" and self.chance(0.2):
                reference += " --extra"
            lines.append(self.condition() + (reference or item()) + (f"  {self.comment()}" if self.chance(0.1) else ""))
        return "".join(f"\n    {line}" for line in lines)

    def scalar(self, key: str) -> str:
        def value() -> str:
            return self.reference(key) or self.random.choice(SCALARS[key])

        if self.chance(0.55):
            return f" {value()}"
        if key == "description":
            return self.lines(key, value)
        pair = self.random.choice([("a", "!a"), ("a", "b"), ("py311", "py312"), ("cov",), ("lint", "docs"), ("linux",)])
        return "".join(f"\n    {condition}: {value()}" for condition in pair)

    def value(self, key: str) -> str:
        pools = {"deps": REQUIREMENTS, "setenv": ASSIGNMENTS, "passenv": NAMES, "extras": NAMES[:2]}
        if key in pools:
            return self.lines(key, lambda: self.random.choice(pools[key]).replace(", ", ","))
        if key == "depends":
            return self.lines(key, lambda: self.random.choice(["lint", "py3{11,12}-{a,b}", "docs, x1"]))
        return self.lines(key, self.command) if key.startswith("commands") and key not in SCALARS else self.scalar(key)

    def section(self, name: str, bases: list[str]) -> str:
        likely = [key for key in ("deps", "setenv", "commands") if self.chance(0.65)]
        keys = likely + self.random.sample([*SCALARS, "passenv", "extras", "depends", "commands_pre"], k=3)
        body = [f"{key} ={self.value(key)}" for key in keys]
        if bases and self.chance(0.15):
            body.append(f"base = {self.random.choice(bases)}{self.random.choice(['', ', testenv'])}")
        # A reference to a key that an environment's section lacks gives what that environment inherits.
        inherits = name.startswith("testenv:") and "{" not in name and self.chance(0.3)
        for key in [*keys, *(["setenv", "passenv"] if inherits else [])]:
            self.written.setdefault(key, []).append(name)
        return "\n".join([f"\n{self.comment()}" if self.chance(0.3) else "", f"[{name}]", *body, ""])

    def file(self) -> str:
        text = f"[tox]\nenvlist = {self.random.choice(ENV_LISTS)}\nnote = n1 n2\n"
        if self.chance(0.5):
            text += "ignore_basepython_conflict = true\n"
        if self.chance(0.1):
            text += "\n[DEFAULT]\nallowlist_externals = make\npip_pre = a: true\n"
        bases = ["common"] if self.chance(0.3) else []
        text += VARS + "".join(self.section(name, []) for name in [*bases, "testenv"])
        for name in self.random.sample(SECTIONS, k=self.random.randint(1, 3)):
            text += self.section(f"testenv:{name}", bases)
            bases += [] if "{" in name else [f"testenv:{name}"]
        return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=500)
    args = parser.parse_args()
    for seed in range(args.first, args.first + args.count):
        case = args.folder / f"seed-{seed:05}"
        case.mkdir(parents=True, exist_ok=True)
        (case / "tox.ini").write_text(Generator(seed).file(), encoding="utf-8")


if __name__ == "__main__":
    main()
