"""Apply the function named on the command line to each string of a JSON list. `None` means that Python rejects it."""

import configparser
import io
import json
import shlex
import sys


def read_ini(text):
    parser = configparser.ConfigParser(interpolation=None)
    try:
        parser.read_file(io.StringIO(text, newline=None))
    # Before 3.13, a line that continues a line without a key is an AttributeError.
    except (configparser.Error, AttributeError):
        return None
    return [[name, dict(parser[name])] for name in parser.sections()]


def split_words(line):
    try:
        return shlex.split(line)
    except ValueError:
        return None


json.dump([globals()[sys.argv[1]](text) for text in json.load(sys.stdin)], sys.stdout)
