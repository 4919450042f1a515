"""tox's settings as JSON."""

from __future__ import annotations

import re
import shlex
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tox.config.set_env import SetEnv
from tox.config.sets import ConfigSet
from tox.config.types import Command, EnvList
from tox.report import HandledError
from tox.tox_env.python.pip.req.file import RequirementsFile


def describe(error: BaseException) -> str:
    text, _, rest = str(error).strip().partition("\n")
    if isinstance(error, HandledError) and text.endswith(":"):  # a list follows, such as the names that tox lacks
        text = f"{text} {', '.join(rest.splitlines())}"
    return text if isinstance(error, HandledError) else f"{type(error).__name__}: {text}"


class Values:
    """Writes paths that differ between the two sides, or exist only for this run, by their names in tox."""

    def __init__(self, places: dict[Path, str]) -> None:
        self._places = [(str(path), name) for path, name in places.items() if path != path.parent]

    def settings(self, conf: ConfigSet) -> dict[str, Any]:
        settings = {}
        for key in list(conf):
            try:
                settings[key] = self.of(conf[key])
            except Exception as error:  # noqa: BLE001
                settings[key] = {"error": self.text(describe(error))}
        return settings

    def of(self, value: object) -> Any:
        if value is None or isinstance(value, (bool, int)):
            return value
        if isinstance(value, float) and abs(value) < float("inf"):
            return value
        if isinstance(value, SetEnv):
            return {name: self.text(value.load(name)) for name in list(value)}
        if isinstance(value, Command):
            prefix = ["-"] * value.ignore_exit_code + ["!"] * value.invert_exit_code
            return " ".join([*prefix, *(_quote(self.text(word)) for word in value.args)])
        if isinstance(value, EnvList):
            return list(dict.fromkeys(value.envs))
        if isinstance(value, RequirementsFile):
            return [self.text(line) for line in _requirement_lines(value)]
        if isinstance(value, Mapping):
            return {str(name): self.of(item) for name, item in value.items()}
        if isinstance(value, (set, frozenset)):
            return sorted(map(self.text, value))
        if isinstance(value, (list, tuple)):
            return [self.of(item) for item in value]
        return self.text(value)

    def text(self, value: object) -> str:
        text = str(value)
        for path, name in self._places:
            text = text.replace(path, name)
        return text


def _quote(word: str) -> str:
    if re.fullmatch(r"[\w@%+=:,./{}-]+", word):
        return word
    return f'"{word}"' if "'" in word and not re.search(r'["$`\\]', word) else shlex.quote(word)


def _requirement_lines(requirements: Any) -> list[str]:
    """From the text, because tox's parser would open the files and addresses that the lines name."""
    lines = (re.sub(r"(^|\s)#.*", "", line).strip() for line in requirements._raw.splitlines())
    return [" ".join(line.split()) if line.startswith("-") else line for line in lines if line]
