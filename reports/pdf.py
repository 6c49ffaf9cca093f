"""PDF, by WeasyPrint in a process of its own, which works while the charts are being drawn."""

import contextlib
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..inputs import InputError
from ..inputs.errors import printable
from . import press

_GET_PANGO = {
    "win32": "Install MSYS2, run 'pacman -S mingw-w64-ucrt-x86_64-pango' in its shell, and set "
    "WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder",
    "darwin": "Run 'brew install pango'",
    "linux": "Install it (on Debian or Ubuntu: 'sudo apt install libpango-1.0-0 "
    "libpangoft2-1.0-0 libharfbuzz-subset0')",
}


class Press:
    """Send it the page, then the figures by their addresses; then take the PDF."""

    def __init__(self, process: subprocess.Popen[bytes], log: IO[bytes], path: Path) -> None:
        self._process, self._log, self._path = process, log, path

    def send(self, value: object) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # If it has ended, its status will say why.
            pickle.dump(value, self._process.stdin)
            self._process.stdin.flush()

    def pdf(self) -> bytes:
        content, path = self._process.communicate()[0], self._path
        if not self._process.returncode:
            return content
        html = path.with_suffix(".html")
        instead = f"write the same report with -o {html}, and print it from a browser"
        if self._process.returncode == press.NO_PANGO:
            remedy = f"{_GET_PANGO.get(sys.platform, _GET_PANGO['linux'])}. Or {instead}"
            raise InputError(
                str(path), "PDF needs the Pango library, which could not be loaded", remedy
            )
        self._log.seek(0)
        last = printable(self._log.read().decode(errors="replace").strip().rpartition("\n")[2])
        cause = f"the pages could not be laid out ({last[:120] or 'the process was ended'})"
        raise InputError(
            str(path), cause, f"Check any logo, CSS and templates of your own, or {instead}"
        )


@contextlib.contextmanager
def started(path: Path) -> Iterator[Press]:
    """``path`` is only for messages."""
    command = [sys.executable, "-P", press.__file__]
    pipes = subprocess.PIPE
    hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            command, stdin=pipes, stdout=pipes, stderr=log, creationflags=hidden
        )
        try:
            own = Press(process, log, path)
            own.send(sys.path)
            yield own
        finally:
            process.kill()
            with contextlib.suppress(OSError), process:
                pass
