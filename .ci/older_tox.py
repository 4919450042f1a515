#!/usr/bin/env python3
"""Migrate the real-world corpus for tox 4.30.3, the last that Python 3.9 installs, and ask it what has changed.

Usage: .ci/older_tox.py TOXFMT

Fails if a result is wrong or asks for a later tox, and unless the refused files are exactly those of `REFUSED`.
"""

from __future__ import annotations

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
RELEASE = "4.30.3"
UNSUPPORTED = 5

# Each file that toxfmt refuses for this release, and why.
REFUSED = {
    "celery__kombu": "tox-docker cannot read TOML",
    "pycontribs__jira": "tox-docker cannot read TOML",
    "openstack__python-novaclient": "hacking reads its section only from tox.ini",
    "hynek__structlog": "it asks for tox 4.51",
    "metatensor__metatrain": "it asks for tox 4.31",
    "python-attrs__attrs": "it asks for tox 4.51",
    "python-humanize__humanize": "it asks for tox 4.32",
    "dateutil__dateutil": "its pin of virtualenv rules out every tox that reads TOML",
    "python-coincidence__tox-envlist": "it pins a tox that reads no TOML",
    "twisted__twisted": "it pins a tox that reads no TOML",
    "canonical__operator": "names with a dot have commands of their own",
    "celery__celery": "names with a dot have commands of their own",
    "certbot__certbot": "names with a dot have commands of their own",
    "globus__globus-sdk-python": "names with a dot have commands of their own",
    "gnocchixyz__gnocchi": "names with a dot have commands of their own",
    "Holt59__minilp": "the release stops at the setup.cfg that stays",
    "OCHA-DAP__ocha-anticipy": "the release stops at the setup.cfg that stays",
    "PyCQA__modernize": "the release stops at the setup.cfg that stays",
    "andreoliwa__nitpick": "the release stops at the setup.cfg that stays",
    "dnv-opensource__dictIO": "the release stops at the setup.cfg that stays",
    "dnv-opensource__farn": "the release stops at the setup.cfg that stays",
    "jazzband__django-redis": "the release stops at the setup.cfg that stays",
    "maxmind__MaxMind-DB-Reader-python": "the release stops at the setup.cfg that stays",
}


def judge(toxfmt: str) -> str:
    """Return the judge's report. Its exit code is of no use here, since any refusal makes it 1."""
    migration = shlex.join([str(Path(toxfmt).resolve()), "migrate", "--target-tox", RELEASE]) + " {}"
    cases = sorted((SHARED / "corpus" / "ini").iterdir())
    command: list[str | Path] = [SHARED / "judge" / "judge", "migrate", "--run", migration, *cases]
    environ = {**os.environ, "JUDGE_TOX": RELEASE}
    return subprocess.run(command, env=environ, stdout=subprocess.PIPE, text=True, check=False).stdout


def faults(report: str) -> list[str]:
    """Say what keeps the report from passing."""
    summary = re.search(r"(?m)^\d+ cases: .* (\d+) WRONG, .* (\d+) newer", report)
    if summary is None:
        return ["the judge did not finish"]
    found = [f"{name} is wrong" for name in re.findall(r"(?m)^WRONG (\S+)$", report)]
    if int(summary[2]):
        found.append(f"{summary[2]} results ask for a tox after {RELEASE}")
    refusals = dict(re.findall(r"(?m)^REFUSED (\S+)\n    (.*)", report))
    for name, failure in refusals.items():
        if name not in REFUSED or not failure.startswith(f"exit {UNSUPPORTED}:"):
            found.append(f"{name} failed: {failure}")
    return found + [f"{name} is no longer refused: take it off the list" for name in REFUSED if name not in refusals]


def main(toxfmt: str) -> int:
    report = judge(toxfmt)
    found = faults(report)
    print(report, *found, sep="\n")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
