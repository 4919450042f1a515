"""Answers toxfmt's questions from inside the user's tox, which loads this package through a `toxfile.py`.

It runs on every Python that tox 4.21 runs on, so on 3.8. It reports what tox says; the comparing is done in Rust.
"""

from __future__ import annotations

import json
import os
import sys
from typing import Any, NoReturn, TextIO

from tox.version import version

# Tells our lines from whatever a wrapper around tox prints.
PREFIX = "toxfmt-answer "


def serve() -> NoReturn:
    """Read one question a line, and answer each. The tox run that loaded us never goes on."""
    questions, answers = os.fdopen(os.dup(0), encoding="utf-8"), os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    _send(answers, {"Ok": {"version": version, "platform": sys.platform}})
    # Only now, so that a tox which is too old for these imports has said its version.
    from .project import Project
    from .values import describe

    # A project's own toxfile.py would leave a __pycache__.
    sys.dont_write_bytecode = True
    project = Project()
    for line in questions:
        method, arguments = json.loads(line)
        try:
            _send(answers, {"Ok": getattr(project, method)(**arguments)})
        except (Exception, SystemExit) as error:  # noqa: BLE001
            _send(answers, {"Err": describe(error)})
    os._exit(0)


def _send(answers: TextIO, answer: dict[str, Any]) -> None:
    # A variable may hold bytes that are no text, and JSON has no place for those.
    text = json.dumps(answer, ensure_ascii=False).encode("utf-8", "replace").decode("utf-8")
    answers.write(f"\n{PREFIX}{text}\n")
    answers.flush()
