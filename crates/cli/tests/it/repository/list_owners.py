"""Asks the program that owns a list of patterns what it does with some files.

Takes the owner's name, then reads JSON with `folders` and `files`. Prints, for each folder and each of the files that
it has, the facts that hold for it: `carried` if it is shipped, tracked or checked, and its attributes.
"""

import contextlib
import importlib
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

Facts = dict[str, list[str]]


def carried(files: list[str], taken: set[str]) -> Facts:
    return {file: ["carried"] if file in taken else [] for file in files}


def git(*arguments: str) -> list[str]:
    result = subprocess.run(["git", *arguments], capture_output=True, text=True, check=False)
    if result.stderr:
        sys.exit(result.stderr)
    return result.stdout.splitlines()


def attributes(files: list[str]) -> Facts:
    facts = carried(files, set(files))
    for line in git("check-attr", "--all", "--", *files):
        file, fact = line.split(": ", 1)
        facts[file].append(fact)
        if fact == "export-ignore: set":
            facts[file].remove("carried")
    return {file: sorted(own) for file, own in facts.items()}


def ignores(files: list[str]) -> Facts:
    return carried(files, set(files) - set(git("check-ignore", "--no-index", "--", *files)))


def image(files: list[str]) -> Facts:
    patterns = Path(".dockerignore").read_text().splitlines()
    return carried(files, importlib.import_module("docker.utils.build").exclude_paths(".", patterns))


def manifest(files: list[str]) -> Facts:
    shipped = importlib.import_module("setuptools.command.egg_info").FileList()
    for line in Path("MANIFEST.in").read_text().splitlines():
        shipped.process_template_line(line)
    return carried(files, {os.path.normpath(file).replace(os.sep, "/") for file in shipped.files})


def hook(files: list[str]) -> Facts:
    config = importlib.import_module("pre_commit.clientlib").load_config(".pre-commit-config.yaml")
    only = config["repos"][0]["hooks"][0]
    select = importlib.import_module("pre_commit.commands.run").filter_by_include_exclude
    return carried(files, set(select(files, only["files"], only["exclude"])))


def sdist(back_end: str, files: list[str]) -> Facts:
    with tempfile.TemporaryDirectory() as out:
        name = importlib.import_module(back_end).build_sdist(out)
        with tarfile.open(Path(out, name)) as archive:
            return carried(files, {member.partition("/")[2] for member in archive.getnames()})


def main() -> None:
    owner, request = sys.argv[1], json.load(sys.stdin)
    ask = {".gitattributes": attributes, ".gitignore": ignores, "docker": image, "setuptools": manifest, "hook": hook}
    root, answers = Path.cwd(), []
    with contextlib.redirect_stdout(sys.stderr):
        for folder in request["folders"]:
            os.chdir(root / folder)
            files = [file for file in request["files"] if Path(file).exists()]
            answers.append(ask[owner](files) if owner in ask else sdist(owner, files))
    json.dump(answers, sys.stdout)


main()
