"""Takes the place of all that tox would run, install or create, and of the machine that it runs on."""

from __future__ import annotations

import os
import re
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import tox.provision
import tox.tox_env.package
from packaging.markers import Marker
from tox.tox_env.python.api import Python, PythonInfo, VersionInfo
from tox.tox_env.python.runner import PythonRun
from tox.tox_env.register import REGISTER
from virtualenv.discovery.py_spec import PythonSpec

# What `platform.system()`, `os.name`, `platform.machine()` and `sysconfig.get_platform()` give there.
PLATFORMS = {
    "linux": ("Linux", "posix", "x86_64", "linux-x86_64"),
    "darwin": ("Darwin", "posix", "arm64", "macosx-14.0-arm64"),
    "win32": ("Windows", "nt", "AMD64", "win-amd64"),
}
# The modules that give a configuration's text its meaning. All others must go on seeing the real machine.
READERS = ("tox.config.loader", "tox.session.state")


class Lacking:
    """What a configuration asked for and this tox does not have."""

    def __init__(self) -> None:
        self.requirements: list[str] = []
        self.runners: set[str] = set()


def install() -> Lacking:
    lacking = Lacking()
    _create_nothing()
    _run_no_interpreter()
    _do_without_plugins(lacking)
    return lacking


@contextmanager
def machine(platform: str | None, terminal: bool, variables: dict[str, str | None]) -> Iterator[None]:
    """Make a call look as if it came from elsewhere. A variable of `None` is unset."""
    modules = {"sys": _Like(sys, platform=platform or sys.platform, stdout=_Like(sys.stdout, isatty=lambda: terminal))}
    with ExitStack() as undo:
        if platform:
            system, os_name, processor, tag = PLATFORMS[platform]
            modules["sysconfig"] = _Like(sysconfig, get_platform=lambda: tag)
            facts = {
                "sys_platform": platform,
                "platform_system": system,
                "os_name": os_name,
                "platform_machine": processor,
            }
            evaluate = Marker.evaluate
            undo.callback(_replace, Marker, "evaluate", evaluate)
            _replace(Marker, "evaluate", lambda marker, given=None: evaluate(marker, {**facts, **(given or {})}))
        for reader in [module for name, module in sys.modules.items() if name.startswith(READERS)]:
            for name in modules.keys() & vars(reader):
                undo.callback(_replace, reader, name, getattr(reader, name))
                _replace(reader, name, modules[name])
        for name, value in variables.items():
            undo.callback(_set_variable, name, os.environ.get(name))
            _set_variable(name, value)
        yield


class _Like:
    """An object with a few of its attributes changed."""

    def __init__(self, original: object, **changed: object) -> None:
        self._original = original
        vars(self).update(changed)

    def __getattr__(self, name: str) -> object:
        return getattr(self._original, name)


def _replace(owner: object, name: str, value: object) -> None:
    setattr(owner, name, value)


def _set_variable(name: str, value: str | None) -> None:
    if value is None:
        os.environ.pop(name, None)
    else:
        os.environ[name] = value


def _nothing(*_args: object, **_kwargs: object) -> None:
    return None


def _create_nothing() -> None:
    """Merely to define a packaging environment, tox makes its folder and a lock, wherever `env_dir` says."""
    for name in list(vars(tox.tox_env.package)):
        if name == "FileLock" or name.startswith("ensure_"):
            _replace(tox.tox_env.package, name, _nothing)
    _replace(tox.provision, "repair_staging_path", _nothing)
    register, mkdir = tox.tox_env.package.PackageToxEnv.register_config, Path.mkdir

    def without_a_folder(env: tox.tox_env.package.PackageToxEnv) -> None:
        _replace(Path, "mkdir", _nothing)
        try:
            register(env)
        finally:
            _replace(Path, "mkdir", mkdir)

    _replace(tox.tox_env.package.PackageToxEnv, "register_config", without_a_folder)


def _run_no_interpreter() -> None:
    """To learn about an interpreter tox runs it. Here each one exists, and is what `base_python` asks for."""
    initialise = Python.__init__
    methods = {
        "base_python": property(_interpreter),
        "python_spec_for_path": classmethod(lambda _cls, path: _spec(path.name)),
        "env_bin_dir": lambda env: env.env_dir / "bin",
        "env_python": lambda env: env.env_dir / "bin" / "python",
        "env_site_package_dir": lambda env: env.env_dir / "site-packages",
        "env_site_package_dir_plat": lambda env: env.env_dir / "platform-site-packages",
        "prepend_env_var_path": lambda env: [env.env_dir / "bin"],
    }

    # On the class of each environment as it is made, because plugins bring their own.
    def with_stand_ins(env: Python, *args: Any, **kwargs: Any) -> None:
        if vars(type(env)).get("base_python") is not methods["base_python"]:
            for name, method in methods.items():
                _replace(type(env), name, method)
        initialise(env, *args, **kwargs)

    _replace(Python, "__init__", with_stand_ins)


def _spec(text: str) -> Any:
    return PythonSpec.from_string_spec(re.sub(r"\.exe$", "", text))


def _interpreter(env: Python) -> PythonInfo:
    try:
        spec = _spec(Path(env.conf["base_python"][0]).name)
    except Exception:  # noqa: BLE001 - it shows as the value of `base_python`, and need not hide the other settings
        spec = _spec("python")
    major = spec.major or sys.version_info.major
    minor = sys.version_info.minor if spec.minor is None else spec.minor
    name = spec.implementation or "cpython"
    version = VersionInfo(major, minor, spec.micro or 0, "final", 0)
    info = PythonInfo(name, version, f"{major}.{minor}", True, sys.platform, {"executable": Path(name)})
    for flag in ("free_threaded", "debug"):
        if hasattr(info, flag):
            object.__setattr__(info, flag, bool(getattr(spec, flag, False)))
    return info


def _do_without_plugins(lacking: Lacking) -> None:
    """Provision nothing, and read an environment whose plugin is absent as tox's own runner would."""
    get_missing, get_runner = tox.provision._get_missing, REGISTER.runner

    def note_missing(requires: Any) -> list[Any]:
        lacking.requirements = [str(requirement) for requirement, _version in get_missing(requires)]
        return []

    def runner(name: str) -> object:
        try:
            return get_runner(name)
        except KeyError:
            lacking.runners.add(name)
            return get_runner("virtualenv")

    _replace(tox.provision, "_get_missing", note_missing)
    _replace(REGISTER, "runner", runner)
    _replace(PythonRun, "pkg_type", property(lambda env: env.conf["package"]))
