"""PDF printed by Edge, Chrome or Chromium, for computers on which WeasyPrint cannot load."""

import base64
import contextlib
import io
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import unescape
from pathlib import Path

from ..inputs import InputError
from ..inputs.errors import printable
from ..words.text import Text

BROWSER_VARIABLE = "CHILDMORT_BROWSER"
TIME_LIMIT = 180
"""Each printing may take so many seconds."""

_HANDOVER = 15
"""Seconds to wait for the file once the program has ended: Edge may pass the work to another."""
_POLICY = (
    '<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'\">"
)
_OPTIONS = (
    "--headless",
    "--no-first-run",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--disable-extensions",
    "--disable-component-update",
    "--disable-background-networking",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
)
# Each browser's commands, and its place under a folder of programs on Windows and on macOS.
_KNOWN = {
    "Microsoft Edge": (
        ("msedge", "microsoft-edge"),
        "Microsoft/Edge/Application/msedge.exe",
        "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    ),
    "Google Chrome": (
        ("chrome", "google-chrome"),
        "Google/Chrome/Application/chrome.exe",
        "Google Chrome.app/Contents/MacOS/Google Chrome",
    ),
    "Chromium": (
        ("chromium", "chromium-browser"),
        "Chromium/Application/chrome.exe",
        "Chromium.app/Contents/MacOS/Chromium",
    ),
}


class PrintingError(Exception):
    """The browser gave no PDF. The text says why."""


@dataclass(frozen=True)
class Browser:
    name: str
    program: str


def browsers() -> list[Browser]:
    """Return the browser that the user names, or else all those that are installed."""
    if chosen := os.environ.get(BROWSER_VARIABLE, "").strip('"'):
        if not (program := shutil.which(chosen)):
            remedy = Text("Set it to the program of Edge, Chrome or Chromium, or remove it")
            raise InputError(
                BROWSER_VARIABLE, Text("{value} is not a program", value=printable(chosen)), remedy
            )
        return [Browser(Path(program).name, program)]
    variables = ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")
    folders = [os.environ[name] for name in variables if name in os.environ]
    found = []
    for name, (commands, on_windows, on_macos) in _KNOWN.items():
        installed = [Path(folder, on_windows) for folder in folders]
        installed.append(Path("/Applications", on_macos))
        programs = [str(path) for path in installed if path.is_file()]
        if sys.platform != "win32":  # Windows would also look in the current folder.
            programs += filter(None, map(shutil.which, commands))
        if programs:
            found.append(Browser(name, programs[0]))
    return found


def printed(browser: Browser, html: str, figures: Mapping[str, bytes]) -> bytes:
    """A browser cannot number the contents, so it prints twice: the first tells the pages."""
    from pypdf import PdfReader
    from pypdf.errors import PyPdfError

    for address, svg in figures.items():
        data = base64.b64encode(svg).decode()
        html = html.replace(f'src="{address}"', f'src="data:image/svg+xml;base64,{data}"')
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            draft = PdfReader(io.BytesIO(_print(browser, _page(html, []), Path(folder, "draft"))))
            rules = []
            for name, place in draft.named_destinations.items():
                number = (draft.get_destination_page_number(place) or 0) + 1
                link = _css_text("#" + name.removeprefix("/"))
                rules.append(f'.contents a[href={link}]::after {{ content: "{number}" }}')
        except PyPdfError as error:
            reason = str(error)
            raise PrintingError(Text("its PDF cannot be read: {reason}", reason=reason)) from None
        return _print(browser, _page(html, rules), Path(folder, "final"))


def _page(html: str, rules: Sequence[str]) -> str:
    """The policy comes first, so that an office's own template can fetch and run nothing."""

    def body_text(name: str) -> str:
        match = re.search(rf'<body[^>]* data-{name}="([^"]*)"', html)
        return _css_text(unescape(match[1]) if match else "")

    # A browser has no string(), which fills these in report.css. It passes over those rules.
    margins = (
        f"@page {{ @top-left {{ content: {body_text('running')} }} "
        f"@bottom-left {{ content: {body_text('office')} }} }}"
    )
    style = "\n".join([margins, *rules])
    return f'<!DOCTYPE html><meta charset="utf-8">{_POLICY}<style>{style}</style>\n{html}'


def _css_text(text: str) -> str:
    return '"' + "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in text) + '"'


def _print(browser: Browser, page: str, folder: Path) -> bytes:
    folder.mkdir()
    source = folder / "report.html"
    target = folder / "report.pdf"
    log = folder / "log.txt"
    source.write_text(page, encoding="utf-8")
    command = [browser.program, *_OPTIONS, f"--user-data-dir={folder / 'profile'}"]
    if sys.platform != "win32" and os.geteuid() == 0:
        command.append("--no-sandbox")  # It does not start as root otherwise.
    command += [f"--print-to-pdf={target}", source.as_uri()]
    status = _run(command, log)
    deadline = time.monotonic() + (0 if status or sys.platform != "win32" else _HANDOVER)
    while True:
        with contextlib.suppress(OSError):
            content = target.read_bytes()
            if content.rstrip().endswith(b"%%EOF"):
                return content
        if time.monotonic() >= deadline:
            said = log.read_text("utf-8", errors="replace").strip().rpartition("\n")[2]
            raise PrintingError(printable(said)[-120:] or Text("it wrote no file"))
        time.sleep(0.2)


def _run(command: list[str], log: Path) -> int:
    with log.open("wb") as stream:
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=stream,
                stderr=stream,
                start_new_session=True,
            )
        except OSError as error:
            raise PrintingError(
                Text("it cannot be started: {reason}", reason=error.strerror)
            ) from None
    try:
        return process.wait(TIME_LIMIT)
    except subprocess.TimeoutExpired:
        raise PrintingError(
            Text("it did not finish in {count} seconds", count=TIME_LIMIT)
        ) from None
    finally:
        if sys.platform == "win32":
            process.kill()  # Its helper processes end with it.
        else:
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.wait()
