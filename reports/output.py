"""A report's file: HTML as it is, PDF through WeasyPrint."""

import contextlib
import io
import sys
from os import PathLike
from pathlib import Path

from ..analysis import Analysis
from ..inputs import InputError
from ..inputs.saving import save
from .page import report_html

_GET_PANGO = {
    "win32": "Install MSYS2, run 'pacman -S mingw-w64-ucrt-x86_64-pango' in its shell, and set "
    "WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder",
    "darwin": "Run 'brew install pango'",
    "linux": "Install it (on Debian or Ubuntu: 'sudo apt install libpango-1.0-0 "
    "libpangoft2-1.0-0 libharfbuzz-subset0')",
}


def write_report(
    analysis: Analysis, path: str | PathLike[str], *, title: str | None = None
) -> None:
    """Write a report; the name's ending, .pdf or .html, sets the format.

    ``title`` names the country or population.
    """
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in (".pdf", ".html", ".htm"):
        raise InputError(str(path), "a report is PDF or HTML", "End its name with .pdf or .html")
    html = report_html(analysis, title)
    save(path, _pdf(html, path) if suffix == ".pdf" else html.encode())


def _pdf(html: str, path: Path) -> bytes:
    try:
        # Without Pango, WeasyPrint prints advice of its own before it raises.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            from weasyprint import HTML
            from weasyprint.urls import URLFetcher
    except OSError:
        remedy = (
            f"{_GET_PANGO.get(sys.platform, _GET_PANGO['linux'])}. Or write the same report with "
            f"-o {path.with_suffix('.html')}, and print it from a browser"
        )
        cause = "PDF needs the Pango library, which could not be loaded"
        raise InputError(str(path), cause, remedy) from None
    stream = io.BytesIO()
    HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"])).write_pdf(stream)
    return stream.getvalue()
