"""Prints what the installed tox and its plugins register, one fact a line, with tabs between its parts."""

import os
import re
import tempfile
from importlib.metadata import entry_points, version
from pathlib import Path

from tox.config.of_type import ConfigDynamicDefinition
from tox.config.sets import ConfigSet
from tox.plugin.manager import MANAGER
from tox.provision import provision
from tox.run import setup_state
from tox.tox_env.register import REGISTER

# Each way to build the project registers keys of its own.
PACKAGING = """
[env.wheel]
runner = "virtualenv"
package = "wheel"
[env.external]
runner = "virtualenv"
package = "external"
package_env = ".other"
"""
# Two runners cannot share a packaging environment.
RUNNER = """
[env.runner{at}]
runner = "{name}"
package_env = ".pkg{at}"
"""


def print_keys(reader: str, settings: ConfigSet) -> None:
    for definition in settings.get_configs():
        kind = "constant"
        if isinstance(definition, ConfigDynamicDefinition):
            # `<class 'pathlib.Path'>` becomes `Path`, and `list[tox.config.types.Command]` becomes `list[Command]`.
            kind = re.sub(r"<class '|'>|\w+\.", "", str(definition.of_type))
        print("key", reader, kind, *definition.keys, sep="\t")


def main() -> None:
    print("tox", version("tox"), sep="\t")
    for plugin in entry_points(group="tox"):
        print("plugin", plugin.dist.name if plugin.dist else plugin.name, sep="\t")
    MANAGER.load_plugins(None)
    runners = list(REGISTER.env_runners)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.chdir(folder)
        Path("pyproject.toml").touch()
        tables = [RUNNER.format(at=at, name=name) for at, name in enumerate(runners)]
        Path("tox.toml").write_text(PACKAGING + "".join(tables), encoding="utf-8")
        state = setup_state(["run", "-qq", "-e", "ALL"])
        provision(state)  # It registers `requires`, and with nothing required does no more.
        for name in state.envs.iter(package=True, only_active=False):
            environment = state.envs[name]
            print_keys(environment.id(), environment.conf)
        print_keys("core", state.conf.core)


main()
