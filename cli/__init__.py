"""The command line: arguments in, one call, text out."""

import atexit
import gc
import io
import sys

from ..inputs.errors import InputError, message_of
from ..words.in_use import language_in_use, speaking, warnings_about_variable
from .app import app
from .language import language_asked
from .terminal import say_error, say_warning

__all__ = ["main"]


def main() -> None:
    """Run ``childmort``. Bad input ends with one message and exit status 2."""
    # The libraries make many objects as they load. Few become garbage before the end.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    with speaking(language_asked(sys.argv[1:])):
        if language_in_use() != "en" and isinstance(sys.stderr, io.TextIOWrapper):
            sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
        for warning in warnings_about_variable():
            say_warning(warning)
        try:
            app(prog_name="childmort")
        except InputError as error:
            say_error(message_of(error))
            sys.exit(2)
