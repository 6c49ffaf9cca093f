"""A report's files: HTML or PDF, and any exports."""

from contextlib import nullcontext
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..analysis import Analysis, StudyAnalysis
from ..analysis.study.run import of_analysis
from ..inputs import InputError
from ..inputs.errors import choose, printable
from ..inputs.saving import make_folder, save
from ..inputs.study.file import read_kind
from ..inputs.study.keys import LANGUAGES, PAPERS
from .language import Language
from .pdf import Press, started


def write_report(
    analysis: Analysis | StudyAnalysis,
    path: str | PathLike[str],
    *,
    title: str | None = None,
    language: str | None = None,
    paper: str | None = None,
    export: str | PathLike[str] | None = None,
    kind: str | None = None,
) -> None:
    """Write a report; the name's ending, .pdf or .html, sets the format.

    ``title`` names the country or population. It, ``language`` and ``paper`` come before a study's
    own. ``export`` is a folder, for the tables as a workbook and the figures as SVG and PNG.
    ``kind`` says whether the tables of an :class:`Analysis` are a "census" or a "survey".
    """
    path = Path(path)
    is_pdf = report_format(path) == "pdf"
    if isinstance(analysis, Analysis):
        analysis = of_analysis(analysis, read_kind(kind))
    elif kind is not None:
        raise InputError("kind", "a study sets this for each source", "Give it in the study file")
    keys = analysis.study.keys
    keys = replace(keys, paper=choose("--paper", paper or keys.paper, PAPERS))
    title = printable(title or "")
    analysis = replace(
        analysis, study=replace(analysis.study, keys=keys), title=title or analysis.title
    )
    words = Language(choose("--lang", language or keys.language, LANGUAGES))
    with started(path) if is_pdf else nullcontext() as press:
        report, exports = _contents(analysis, words, press, export is not None)
    if export is not None:
        make_folder(Path(export))
    save(path, report)
    for name, content in exports.items():
        save(Path(export or "", name), content)


def report_format(path: Path) -> str:
    if path.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(str(path), "a report is PDF or HTML", "End its name with .pdf or .html")
    return path.suffix.lower()[1:]


def _contents(
    analysis: StudyAnalysis, language: Language, press: Press | None, export: bool
) -> tuple[bytes, dict[str, bytes]]:
    # These bring matplotlib, and are imported only now so that the press starts up meanwhile.
    from .chapters import chapters
    from .export import exported
    from .page import figures_for_press, report_html

    content = chapters(analysis)
    html = report_html(analysis, content, language, for_screen=press is None)
    if press:
        press.send(html)
        press.send(figures_for_press(content, language))
    exports = dict(exported(content, language)) if export else {}
    return press.pdf() if press else html.encode(), exports
