"""The command line: arguments in, one call, text out."""

import atexit
import gc
import io
import sys

from ..inputs import InputError
from .app import app

__all__ = ["main"]


def main() -> None:
    """Run ``childmort``. Bad input ends with one message and exit status 2."""
    # The libraries make many objects as they load. Few become garbage before the end.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        app(prog_name="childmort")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
