"""A report's file: HTML as it is, PDF through WeasyPrint."""

import contextlib
import gc
import io
import sys
from collections.abc import Iterator
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..analysis import Analysis, StudyAnalysis
from ..analysis.study.run import of_analysis
from ..inputs import InputError
from ..inputs.errors import choose, printable
from ..inputs.saving import make_folder, save
from ..inputs.study.keys import LANGUAGES, PAPERS
from .chapters import chapters
from .export import exported
from .language import Language
from .page import report_html

_GET_PANGO = {
    "win32": "Install MSYS2, run 'pacman -S mingw-w64-ucrt-x86_64-pango' in its shell, and set "
    "WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder",
    "darwin": "Run 'brew install pango'",
    "linux": "Install it (on Debian or Ubuntu: 'sudo apt install libpango-1.0-0 "
    "libpangoft2-1.0-0 libharfbuzz-subset0')",
}


@contextlib.contextmanager
def collecting_later() -> Iterator[None]:
    """A layout makes millions of objects and frees few. Looking for garbage adds a quarter."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@collecting_later()
def write_report(
    analysis: Analysis | StudyAnalysis,
    path: str | PathLike[str],
    *,
    title: str | None = None,
    language: str | None = None,
    paper: str | None = None,
    export: str | PathLike[str] | None = None,
) -> None:
    """Write a report; the name's ending, .pdf or .html, sets the format.

    ``title`` names the country or population. It, ``language`` and ``paper`` come before a study's
    own. ``export`` is a folder, for the tables as a workbook and the figures as SVG and PNG.
    """
    path = Path(path)
    is_pdf = report_format(path) == "pdf"
    analysis = of_analysis(analysis) if isinstance(analysis, Analysis) else analysis
    keys = analysis.study.keys
    keys = replace(keys, paper=choose("--paper", paper or keys.paper, PAPERS))
    analysis = replace(
        analysis,
        study=replace(analysis.study, keys=keys),
        title=printable(title or "") or analysis.title,
    )
    words, content = (
        Language(choose("--lang", language or keys.language, LANGUAGES)),
        chapters(analysis),
    )
    html = report_html(analysis, content, words, for_screen=not is_pdf)
    files = {path: _pdf(html, path) if is_pdf else html.encode()}
    if export is not None:
        files |= {Path(export, name): own for name, own in exported(content, words)}
        make_folder(Path(export))
    for name, own in files.items():
        save(name, own)


def report_format(path: Path) -> str:
    if path.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(str(path), "a report is PDF or HTML", "End its name with .pdf or .html")
    return path.suffix.lower()[1:]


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
