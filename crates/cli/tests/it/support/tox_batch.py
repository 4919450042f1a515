"""Runs tox once for each call on standard input, and imports it only once. Needs `fork`."""

import json
import os
import sys
import tempfile
import traceback

import tox.plugin.manager
import tox.run


def run(folder, home, arguments):
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        # tox keeps global state, so each call gets a copy of this process.
        if os.fork() == 0:
            os.dup2(stdout.fileno(), 1)
            os.dup2(stderr.fileno(), 2)
            os.chdir(folder)
            os.environ["HOME"] = home
            os._exit(exit_code(arguments))
        code = os.waitstatus_to_exitcode(os.wait()[1])
        stdout.seek(0)
        stderr.seek(0)
        return [code, stdout.read().decode(errors="replace"), stderr.read().decode(errors="replace")]


def exit_code(arguments):
    try:
        tox.run.run(arguments)
    except SystemExit as end:
        return (end.code or 0) % 256
    except Exception:  # noqa: BLE001
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        sys.stderr.flush()
    return 1


tox.plugin.manager.MANAGER.load_plugins(None)
json.dump([run(*call) for call in json.load(sys.stdin)], sys.stdout)
