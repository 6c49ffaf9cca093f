"""Makes a PDF with WeasyPrint where that can be loaded, and otherwise with a browser.

WeasyPrint has a process of its own, which works while the charts are being drawn.
"""

import contextlib
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Protocol

from ..inputs import InputError
from ..inputs.errors import message_of, printable
from ..inputs.surfaces import setting
from ..words.text import Text, joined
from . import weasyprint_process
from .browser import PrintingError, browsers, printed

ENGINES = ("auto", "weasyprint", "browser")

_GET_PANGO = {
    "win32": Text(
        "Install MSYS2, run 'pacman -S mingw-w64-ucrt-x86_64-pango' in its shell, and set "
        "WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder"
    ),
    "darwin": Text("Run 'brew install pango'"),
    "linux": Text(
        "Install it (on Debian or Ubuntu: 'sudo apt install libpango-1.0-0 libpangoft2-1.0-0 "
        "libharfbuzz-subset0')"
    ),
}


def _html_instead(path: Path) -> Text:
    """The end of every message that says why there is no PDF."""
    return Text(
        "Or write the same report as {path}, and print it from a browser",
        path=path.with_suffix(".html"),
    )


Figures = Mapping[str, bytes]


class Page(Protocol):
    def __call__(self, *, in_bands: bool) -> str: ...


@dataclass(frozen=True)
class Pdf:
    content: bytes
    engine: str


class Printer:
    """Turns a page into a PDF. It writes no file, and needs ``path`` only for its messages."""

    def __init__(
        self, path: Path, engine: str, weasyprint: subprocess.Popen[bytes] | None, log: IO[bytes]
    ) -> None:
        self._path = path
        self._engine = engine
        self._weasyprint = weasyprint
        self._log = log
        self._page: Page | None = None
        self._figures: Figures = {}
        self._send(sys.path)

    def begin(self, page: Page, draw_figures: Callable[[], Figures]) -> None:
        self._page = page
        if self._weasyprint:
            self._send(page(in_bands=True))
        self._figures = draw_figures()
        self._send(self._figures)

    def finish(self) -> Pdf:
        if self._weasyprint:
            content = self._weasyprint.communicate()[0]
            if self._weasyprint.returncode == 0:
                return Pdf(content, "WeasyPrint")
            if self._weasyprint.returncode != weasyprint_process.CANNOT_LOAD:
                raise self._layout_error()
        if self._engine == "weasyprint":
            cause = Text("WeasyPrint, or the Pango library that it needs, could not be loaded")
            get_pango = _GET_PANGO.get(sys.platform, _GET_PANGO["linux"])
            raise self._error(
                cause,
                Text(
                    "{get_pango}. Or give {setting}",
                    get_pango=get_pango,
                    setting=setting("pdf_engine", "browser"),
                ),
            )
        return self._by_browser()

    def _send(self, value: object) -> None:
        if self._weasyprint and self._weasyprint.stdin:
            with contextlib.suppress(OSError):  # If it has ended, its status will say why.
                pickle.dump(value, self._weasyprint.stdin)
                self._weasyprint.stdin.flush()

    def _by_browser(self) -> Pdf:
        assert self._page
        # A browser lays out long tables quickly, and tags each of their cells for screen readers.
        html = self._page(in_bands=False)
        failures = []
        for browser in browsers():
            try:
                return Pdf(printed(browser, html, self._figures), browser.name)
            except PrintingError as error:
                failures.append(
                    Text(
                        "{browser} did not print the report ({reason})",
                        browser=browser.name,
                        reason=message_of(error),
                    )
                )
        if failures:
            raise self._error(joined(failures, "; "), Text("Try again"))
        cause = Text("PDF needs Edge, Chrome or Chromium, and none was found")
        if self._engine == "auto":
            cause = Text(
                "PDF needs the Pango library, or Edge, Chrome or Chromium, and none was found"
            )
        raise self._error(cause, Text("Install one of those browsers"))

    def _layout_error(self) -> InputError:
        self._log.seek(0)
        last = printable(self._log.read().decode(errors="replace").strip().rpartition("\n")[2])
        reason = last[:120] or Text("the process was ended")
        cause = Text("the pages could not be laid out ({reason})", reason=reason)
        return self._error(cause, Text("Check any logo, CSS and templates of your own"))

    def _error(self, cause: str, remedy: str) -> InputError:
        return InputError(str(self._path), cause, joined([remedy, _html_instead(self._path)], ". "))


@contextlib.contextmanager
def started(path: Path, engine: str) -> Iterator[Printer]:
    with tempfile.TemporaryFile() as log:
        process = None if engine == "browser" else _start_weasyprint(log)
        try:
            yield Printer(path, engine, process, log)
        finally:
            if process:
                process.kill()
                with contextlib.suppress(OSError), process:
                    pass


def _start_weasyprint(log: IO[bytes]) -> subprocess.Popen[bytes] | None:
    try:
        return subprocess.Popen(
            [sys.executable, "-P", weasyprint_process.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:  # Python in a browser can start no process.
        return None
