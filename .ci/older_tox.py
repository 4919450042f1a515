#!/usr/bin/env python3
"""Migrate the real-world corpus for an older tox, and ask that release whether anything changed.

Usage: .ci/older_tox.py TOXFMT [RELEASE [CASE...]]

Fails on a result that is wrong or asks for a later tox, and if too many files are refused. The judge forgives what
only the older release misread in the INI, but misses some such cases; `excuse` and `declare` say which.
"""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

SHARED = Path(__file__).resolve().parents[2] / "shared"
JUDGE = SHARED / "judge" / "judge"
NEWEST = "4.70.0"
LEAST_SHARE = 0.8
REJECTED = "provided environments not found"
# What tox works out from `use_develop`, `package`, `skip_install`, `pip_pre` and `base_python`.
DERIVED = r"package|package_env|package_tox_env_type|wheel_build_env|install_command|py_dot_ver|py_impl"


@dataclass
class Fault:
    call: str
    env: str
    key: str
    before: str = ""
    after: str = ""


@dataclass
class Case:
    verdict: str
    lines: list[str] = field(default_factory=list)

    def faults(self) -> list[Fault]:
        faults: list[Fault] = []
        for line in map(str.strip, self.lines):
            if line.startswith(("before: ", "after: ")):
                setattr(faults[-1], *(part.strip() for part in line.split(":", 1)))
            elif head := re.fullmatch(r"\[(.+?)] (\S+) (.+)", line):
                faults.append(Fault(*head.groups()))
            else:
                faults.append(Fault("", "", line))
        return faults


def judge(release: str, command: str, cases: list[Path], keep: Path) -> tuple[dict[str, Case], Counter[str]]:
    """Return each case that is not `same`, and the judge's count of each verdict."""
    arguments = list(map(str, [JUDGE, "migrate", "--details", "100000", "--keep", keep, "--run", command, *cases]))
    done = subprocess.run(arguments, env={**os.environ, "JUDGE_TOX": release}, stdout=subprocess.PIPE, check=False)
    *lines, summary = done.stdout.decode().splitlines()
    found: dict[str, Case] = {}
    for line in lines:
        if head := re.fullmatch(r"(marked|WRONG|REFUSED|unreadable) (\S+)", line):
            case = found[head[2]] = Case(head[1])
        else:
            case.lines.append(line)
    print(summary)
    counts = re.findall(r"(\d+) (same|marked|WRONG|REFUSED|unreadable|newer)", summary)
    return found, Counter({verdict: int(count) for count, verdict in counts})


def ask(release: str, root: Path, envs: list[str] | None = None, platform: str = "linux") -> dict[str, Any]:
    arguments = [str(JUDGE), "resolve", str(root), json.dumps([envs, [platform, [], [], platform]])]
    return dict(json.loads(subprocess.check_output(arguments, env={**os.environ, "JUDGE_TOX": release})))


def declare(release: str, migration: list[str]) -> None:
    """Migrate, then declare the names that an older tox took from other tools' sections (`pragma: no cover`).

    The judge asks for such a name, and compares no other undeclared one when the TOML rejects it.
    """
    old, new = (ask(version, Path.cwd())["known"] for version in (release, NEWEST))
    subprocess.run(migration, check=True)
    declared = ask(release, Path.cwd())["known"]
    with Path("tox.toml").open("a") as toml:
        toml.writelines(f"\n[env.{json.dumps(name)}]\n" for name in old if name not in new + declared)


def agrees_with_newest(fault: Fault, release: str, before: Path, after: Path) -> bool:
    """Whether the release reads from the TOML what the newest tox read from the INI, the path to Python aside."""
    if fault.key == "(environments)" and fault.after.startswith("["):
        return set(json.loads(fault.after)) <= set(ask(NEWEST, before)["known"])
    if fault.call != "win32":
        return False
    old, new = (
        json.dumps(ask(version, root, [fault.env], fault.call)["envs"][fault.env][fault.key])
        for version, root in ((NEWEST, before), (release, after))
    )
    return old == new.replace("/bin/python", "/<exe>")


def excuse(fault: Fault, release: str, before: Path, after: Path) -> str | None:
    """Say why a difference is not the migration's fault."""
    if "failed to find interpreter" in fault.after or (fault.key == "base_python" and fault.before == "[]"):
        return "the release ignored the name's Python where no line of `base_python` applied"
    if agrees_with_newest(fault, release, before, after):
        return "the release misread the INI, and reads the TOML as the newest tox read the INI"
    toml = "".join(path.read_text() for path in after.glob("tox.toml"))
    is_derived = re.fullmatch(DERIVED, fault.key) or fault.env.startswith(".pkg")
    has_mark = re.search(r"# toxfmt: review.*\n(#.*\n)*(use_develop|package|skip_install|pip_pre|base_python) =", toml)
    if fault.call in {"undeclared name", "variables set"} and is_derived and has_mark:
        return "it follows from a key that carries a review mark"
    return None


def main(toxfmt: str, release: str = "4.30.3", *names: str) -> int:
    cases = [Path(name).resolve() for name in names] or sorted((SHARED / "corpus" / "ini").iterdir())
    keep = Path(__file__).resolve().parents[1] / "target" / "ci" / f"tox-{release}"
    command = shlex.join([str(Path(toxfmt).resolve()), "migrate", "--force", "--target-tox", release]) + " {}"
    found, counts = judge(release, command, cases, keep)
    wrong = {name: case for name, case in found.items() if case.verdict == "WRONG"}
    if again := [case for case in cases if case.name in wrong and REJECTED in "".join(wrong[case.name].lines)]:
        print("Again, with the names that the release took from other tools' sections:")
        wrapper = shlex.join([sys.executable, str(Path(__file__).resolve()), "--declare", release])
        second, _ = judge(release, f"{wrapper} {command}", again, keep)
        wrong = {name: case for name, case in wrong.items() if name not in {case.name for case in again}}
        wrong |= {name: case for name, case in second.items() if case.verdict != "marked"}

    failed = [name for name, case in found.items() if case.verdict == "REFUSED" and "exit 5" not in case.lines[0]]
    for name, case in wrong.items():
        before = next(path for path in cases if path.name == name)
        reasons = [(fault, excuse(fault, release, before, keep / name)) for fault in case.faults()]
        if faults := [fault for fault, reason in reasons if reason is None]:
            failed.append(name)
            print(f"WRONG {name}", *faults[:3], sep="\n    ")
        else:
            print(f"excused {name}:", "; ".join(sorted({str(reason) for _, reason in reasons})))
    right = counts["same"] + counts["marked"] + counts["WRONG"] - len(set(failed) & set(wrong))
    print(f"tox {release}: {right} of {len(cases)} right, {counts['newer']} newer; failed:", *failed or ["none"])
    return int(bool(failed or counts["newer"]) or right < LEAST_SHARE * len(cases))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--declare"]:
        declare(sys.argv[2], sys.argv[3:])
    else:
        sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
