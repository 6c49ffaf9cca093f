"""The functions' part inside LibreOffice, in its own Python, which may be as old as 3.8.

It imports nothing of ours. It talks to the worker through that child's standard input and output.
"""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import threading
import time
from pathlib import Path
from typing import Any, Callable  # noqa: UP035

import unohelper  # pyright: ignore[reportMissingImports]
from org.childmort import XFunctions  # pyright: ignore[reportMissingImports]

_HERE = Path(unohelper.fileUrlToSystemPath(__file__) if "://" in __file__ else __file__).parent
_SETTINGS = json.loads((_HERE / "settings.json").read_text(encoding="utf-8"))
_PAUSE = 5
"""The seconds between tries, so that each cell does not wait for a worker that cannot start."""
_FAILED = "#childmort: its Python ({}) does not answer. Run: childmort addin doctor"


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._next_try = 0.0

    def ask(self, request: object) -> list[list[object]]:
        line = json.dumps(request).encode() + b"\n"
        with self._lock:
            if time.monotonic() >= self._next_try:
                # The second attempt starts a new worker, in place of one that has died.
                for _ in range(2):
                    try:
                        return self._exchange(line)
                    except (OSError, ValueError):
                        self._stop()
                self._next_try = time.monotonic() + _PAUSE
        return [[_FAILED.format(_SETTINGS["command"][0])]]

    def _exchange(self, line: bytes) -> list[list[object]]:
        if self._process is None:
            self._process = subprocess.Popen(
                _SETTINGS["command"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={k: v for k, v in os.environ.items() if not k.upper().startswith("PYTHON")},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        process = self._process
        assert process.stdin and process.stdout
        process.stdin.write(line)
        process.stdin.flush()
        return json.loads(process.stdout.readline())

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()


_WORKER = Worker()


class Functions(unohelper.Base, XFunctions):
    def __init__(self, context: object) -> None:
        pass


def _method(name: str, is_table: bool) -> Callable[..., object]:
    def method(self: Functions, book: Any, *arguments: object) -> object:  # noqa: ANN401
        zero = book.getPropertyValue("NullDate")
        call = [name, *map(_trimmed, arguments)]
        rows = _WORKER.ask({"call": call, "day_zero": [zero.Year, zero.Month, zero.Day]})
        return tuple(map(tuple, rows)) if is_table else rows[0][0]

    return method


def _trimmed(argument: object) -> object:
    """A whole column has a million rows, nearly all blank."""
    if not isinstance(argument, tuple):
        return argument
    end = len(argument)
    blank = ("",) * len(argument[0])
    while end > 1 and argument[end - 1] == blank:
        end -= 1
    return argument[:end]


for _name, _declared in _SETTINGS["functions"].items():
    setattr(Functions, _name, _method(*_declared))

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(
    Functions, _SETTINGS["service"], ("com.sun.star.sheet.AddIn",)
)
