"""Run the toxfmt on the PATH as its users would, so that `maturin build --pgo` learns which code is hot.

The inputs are the fixtures of the tests. The benchmark's inputs must stay out, or it would measure its own training.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

FIXTURES = Path(__file__).resolve().parent.parent / "tests" / "fixtures"
# Done, findings, invalid and unsupported: some fixtures are there to be refused.
EXPECTED_EXIT_CODES = {0, 1, 4, 5}


def toxfmt(folder: Path, *arguments: str) -> None:
    run = subprocess.run(["toxfmt", *arguments], cwd=folder, capture_output=True, check=False)
    if run.returncode not in EXPECTED_EXIT_CODES:
        cause = run.stderr.decode(errors="replace")
        sys.exit(f"error: `toxfmt {' '.join(arguments)}` ended with {run.returncode} in {folder.name}\n{cause}")


def migrate_and_maintain(project: Path, *flags: str) -> None:
    toxfmt(project, "check")
    toxfmt(project, "migrate", "--dry-run", *flags)
    toxfmt(project, "migrate", *flags)
    toxfmt(project, "format", "--check")
    toxfmt(project, "check")
    toxfmt(project, "upgrade", "--check", "--target-tox", "latest")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for group, flags in [("convert", []), ("targets", ["--target-tox", "4.30.3"])]:
            for source in sorted((FIXTURES / group).glob("*.ini")):
                project = scratch / group / source.stem
                project.mkdir(parents=True)
                shutil.copy(source, project / "tox.ini")
                migrate_and_maintain(project, *flags)
        for repository in sorted(shutil.copytree(FIXTURES / "repository", scratch / "repository").glob("*/")):
            migrate_and_maintain(repository)
        for project in sorted(shutil.copytree(FIXTURES / "format", scratch / "format").glob("*/")):
            toxfmt(project, "check")
            toxfmt(project, "format")
        toxfmt(scratch, "format", "--check")


if __name__ == "__main__":
    main()
