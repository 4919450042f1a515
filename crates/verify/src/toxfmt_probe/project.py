"""One configuration, and the questions that toxfmt asks about it: each public method is one."""

from __future__ import annotations

import copy
import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tox.config.cli.parse import get_options
from tox.config.loader.api import Override
from tox.config.loader.ini.factor import find_envs
from tox.config.source.discover import discover_source
from tox.provision import provision
from tox.report import HandledError
from tox.session.env_select import CliEnv
from tox.session.state import State

from . import stand_ins
from .folder import Folder
from .values import Values, describe

# No call is made on these, but `platform` can still let an environment run there.
RARE_PLATFORMS = ("aix", "cygwin", "freebsd14", "openbsd7", "sunos5")
# tox defines every environment in each call. Past this many, only those that are asked about are defined.
MOST_DEFINED = 300


@dataclass
class Call:
    """A way of calling tox. The default is a plain call in the project's folder."""

    arguments: list[str] = field(default_factory=list)
    variables: dict[str, str | None] = field(default_factory=dict)
    platform: str | None = None
    terminal: bool = False
    overrides: list[str] = field(default_factory=list)
    folder: str | None = None
    root: str | None = None


class Project:
    def __init__(self) -> None:
        self._folder = Folder()
        self._lacking = stand_ins.install()
        self._absent_files: list[str] = []
        self._listed: list[str] = []
        self._call = Call()

    def open(self, root: str, file: str, substitutes: dict[str, str], scratch: str) -> list[str]:
        """Load the plugins and the configuration. Give the entries of `requires` that this tox does not meet."""
        self._root, self._scratch = Path(root).resolve(), Path(scratch).resolve()
        self._file, work_dir = self._root / file, self._scratch / "work"
        self._values = Values({work_dir: "{work_dir}", self._root: "{tox_root}"})
        for name, substitute in substitutes.items():
            self._folder.substitute(self._root / name, substitute)
        os.chdir(self._root)
        places = ["-c", str(self._file), "--root", str(self._root), "--workdir", str(work_dir)]
        self._args = ["config", *places, "--hashseed", "1", "--no-provision"]
        self._options = get_options(*self._args)
        logging.disable()
        self._state()
        return self._lacking.requirements

    def listing(self) -> dict[str, Any]:
        state = self._state()
        labelled = [name for names in state.conf.core["labels"].values() for name in names]
        self._listed = list(dict.fromkeys([*state.conf, *labelled]))
        from_conditions = _names_in_conditions(state)
        declared = {*state.conf.core["env_list"], *_names_of_sections(state)}
        return {
            "listed": self._listed,
            "only_in_conditions": [name for name in from_conditions if name not in declared and name not in labelled],
            "only_in_labels": [name for name in labelled if name not in declared],
            "found": self._search(),
        }

    def rejects(self, names: list[str]) -> list[str]:
        """Those of `names` that `tox -e` does not take."""
        try:
            self._state(names).envs._ensure_envs_valid()
        except HandledError as error:
            return [line.partition(" - ")[0] for line in str(error).splitlines()[1:]]
        except ValueError:  # such as two Python versions in one name, which ends the check of all names
            return names if len(names) == 1 else [name for name in names if self.rejects([name])]
        return []

    def select(self, selector: dict[str, Any], call: dict[str, Any]) -> list[str]:
        """The environments that a call would run, in their order."""
        with self._calling(Call(**call)):
            # As one text, so that tox expands the braces in it.
            names = ",".join(selector["environments"])
            options = {"labels": selector["labels"], "factors": selector["factors"], "skip_env": selector["skip"] or ""}
            envs = self._state(names, **options).envs
            if selector["labels"] or selector["factors"] or "ALL" in selector["environments"]:
                return list(envs.iter())
            # Names need no definitions, and those would cost milliseconds for each environment of the file.
            active = [name for name, is_active in envs._env_name_to_active().items() if is_active]
            return [name for name in active if not (envs._filter_re and envs._filter_re.match(name))]

    def call(self, names: list[str], others: list[str] | None, call: dict[str, Any]) -> dict[str, Any]:
        """Every core setting, and every setting of `names` and their packaging environments."""
        # A reference to another environment's key resolves differently once that environment is defined.
        if others is None:
            others = self._listed if len(self._listed) <= MOST_DEFINED else []
        others = [name for name in others if name in self._listed and name not in names]
        with self._calling(Call(**call)):
            while True:
                answer = self._resolve(names, others, self._call.platform or sys.platform)
                if not self._make_up_env_files(answer["environments"]):
                    break
        return {**answer, "absent_runners": sorted(self._lacking.runners), "absent_files": self._absent_files}

    @contextmanager
    def _calling(self, call: Call) -> Iterator[None]:
        os.chdir(call.folder or self._root)
        self._call = call
        try:
            with stand_ins.machine(call.platform, call.terminal, call.variables):
                yield
        finally:
            self._call = Call()
            os.chdir(self._root)

    def _state(self, names: list[str] | str | None = None, *, real: bool = False, **selection: Any) -> State:
        """What tox has before it defines environments. With `real`, `work_dir` is the configured one."""
        parsed, arguments = copy.copy(self._options.parsed), self._call.arguments
        vars(parsed).update({"env": CliEnv(names or None), "labels": [], "factors": [], "skip_env": "", **selection})
        vars(parsed).update(override=[Override(text) for text in self._call.overrides])
        if self._call.root:
            vars(parsed).update(root_dir=Path(self._call.root))
        if real:
            vars(parsed).update(work_dir=None)
        # A source keeps what it has resolved, so each call needs its own.
        source = discover_source(self._file, self._root)
        state = State(self._options._replace(parsed=parsed, pos_args=arguments or None, source=source), self._args)
        if not real:
            provision(state)
        return state

    def _search(self) -> str:
        """The file that a plain `tox` takes in this folder."""
        try:
            return self._values.text(discover_source(None, None).path).replace("{tox_root}" + os.sep, "")
        except Exception as error:  # noqa: BLE001
            return f"(tox stops: {self._values.text(describe(error))})"

    def _resolve(self, names: list[str], others: list[str], platform: str) -> dict[str, Any]:
        state = self._state(names)
        try:
            environments = self._environments(state, names, others, platform)
        except Exception:  # noqa: BLE001 - one environment that cannot be defined fails the whole call
            environments = {}
            for name in names:
                try:
                    environments.update(self._environments(self._state([name]), [name], [], platform))
                except Exception as error:  # noqa: BLE001
                    environments[name] = {"error": self._values.text(describe(error))}
        core = self._values.settings(state.conf.core)
        with suppress(Exception):
            core["work_dir"] = self._values.of(self._state(real=True).conf.core["work_dir"])
        return {"core": {"settings": core, "unread": state.conf.core.unused()}, "environments": environments}

    def _environments(self, state: State, names: list[str], others: list[str], platform: str) -> dict[str, Any]:
        vars(state.envs)["_collect_names"] = lambda: iter([(names, True), (others, False)])
        runs = set(state.envs.iter(only_active=False))
        packaging = set(state.envs.iter(only_active=False, package=True)) - runs
        environments = {}
        for name in [*(name for name in names if name in runs), *sorted(packaging)]:
            conf = state.envs[name].conf
            settings = self._values.settings(conf)
            found = {key for loader in conf.loaders for key in loader.found_keys()}
            environments[name] = {
                "settings": settings,
                "written": sorted(conf.primary_key(key) for key in found if key in conf),
                "unread": sorted(key for key in found if key not in conf),
                "is_packaging": name in packaging,
                "runs": _matches(settings.get("platform"), platform),
                "also_runs_on": [rare for rare in RARE_PLATFORMS if _matches(settings.get("platform"), rare)],
            }
        return environments

    def _make_up_env_files(self, environments: dict[str, Any]) -> bool:
        """An env file is often not checked in, and without it most settings fail. Tell whether one was made up."""
        errors = {str(env.get("settings", {}).get("set_env", env).get("error")) for env in environments.values()}
        found = (re.search(r"(\{tox_root\}.*) does not exist for set_env", error) for error in errors)
        absent = sorted({match[1] for match in found if match} - set(self._absent_files))
        for name in absent:
            substitute = self._scratch / f"{len(self._absent_files)}.env"
            variable = re.sub(r"\W", "_", Path(name).name)
            substitute.write_text(f"FROM_FILE_{variable}=1\n", encoding="utf-8")
            self._folder.substitute(Path(name.replace("{tox_root}", str(self._root))), str(substitute))
            self._absent_files.append(name)
        return bool(absent)


def _matches(pattern: object, platform: str) -> bool:
    try:
        return not isinstance(pattern, str) or not pattern or re.fullmatch(pattern, platform) is not None
    except re.error:
        return False


def _names_of_sections(state: State) -> list[str]:
    sections = [section for section in state.conf.sections() if getattr(section, "is_test_env", True)]
    return [name for section in sections for name in getattr(section, "names", [section.name])]


def _names_in_conditions(state: State) -> list[str]:
    """The names that INI's conditions spell out, such as `py312-pg`, whether tox lists them or not."""
    parser = getattr(state.conf._src, "_parser", {})
    values = [value for name in parser if name.startswith(("tox", "testenv")) for value in parser[name].values()]
    return list(dict.fromkeys(name for value in values for name in find_envs(value)))
