"""Shows tox the project's folder as it was, or as it will be, without a change on disk."""

from __future__ import annotations

import builtins
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any


class Folder:
    """Sends those who open or look for a file to its substitute. To hide a file, name a substitute that is absent."""

    def __init__(self) -> None:
        self._substitutes: dict[str, str] = {}
        # Which of these call each other differs between Python's releases and platforms.
        for name in ("exists", "is_file", "open", "read_bytes", "read_text", "stat"):
            setattr(Path, name, self._redirect(getattr(Path, name), Path))
        for owner, name in ((builtins, "open"), (os.path, "exists"), (os.path, "isfile")):
            setattr(owner, name, self._redirect(getattr(owner, name), str))

    def substitute(self, path: Path, substitute: str) -> None:
        self._substitutes[os.path.abspath(path)] = substitute

    def _redirect(self, function: Callable[..., Any], as_path: Callable[[str], object]) -> Callable[..., Any]:
        def redirected(*args: Any, **kwargs: Any) -> Any:
            is_path = args and isinstance(args[0], (str, Path))
            if is_path and (substitute := self._substitutes.get(os.path.abspath(args[0]))):
                return function(as_path(substitute), *args[1:], **kwargs)
            return function(*args, **kwargs)

        return redirected
