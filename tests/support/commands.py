"""The command line, for fixtures that outlive one test."""

import contextlib
import csv
import io

from childmort.cli.app import app


def command(*arguments):
    """Standard output. Bad input raises ``InputError``."""
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        assert not app([*map(str, arguments)], standalone_mode=False)
    return out.getvalue()


def parsed(text):
    """CSV, with numbers as numbers and None for what is empty."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    return [{k: cell(v) for k, v in row.items()} for row in csv.DictReader(io.StringIO(text))]


def command_rows(*arguments):
    return parsed(command(*arguments, "--format", "csv"))
