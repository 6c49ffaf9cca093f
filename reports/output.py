"""A report's files: HTML or PDF, and any exports."""

from contextlib import nullcontext
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..analysis import Analysis, StudyAnalysis
from ..analysis.study.run import of_analysis
from ..inputs import InputError
from ..inputs.errors import choose, printable
from ..inputs.files.saving import make_folder, save
from ..inputs.study.file import read_kind
from ..inputs.study.keys import LANGUAGES, PAPERS
from ..inputs.surfaces import setting
from .language import Language
from .pdf import ENGINES, started


def write_report(
    analysis: Analysis | StudyAnalysis,
    path: str | PathLike[str],
    *,
    title: str | None = None,
    language: str | None = None,
    paper: str | None = None,
    export: str | PathLike[str] | None = None,
    kind: str | None = None,
    pdf_engine: str | None = None,
) -> str | None:
    """Write a report; the name's ending, .pdf or .html, sets the format.

    ``title`` names the country or population. It, ``language`` and ``paper`` come before a study's
    own. ``export`` is a folder, for the tables as a workbook and the figures as SVG and PNG.
    ``kind`` says whether the tables of an :class:`Analysis` are a "census" or a "survey".
    ``pdf_engine`` is "weasyprint", "browser", or "auto" for the first of them that works here.
    Returns the name of the program that laid out a PDF.
    """
    path = Path(path)
    is_pdf = report_format(path) == "pdf"
    engine = read_engine(pdf_engine)
    if isinstance(analysis, Analysis):
        analysis = of_analysis(analysis, read_kind(kind))
    elif kind is not None:
        raise InputError("kind", "a study sets this for each source", "Give it in the study file")
    keys = analysis.study.keys
    keys = replace(keys, paper=choose(setting("paper"), paper or keys.paper, PAPERS))
    title = printable(title or "")
    analysis = replace(
        analysis, study=replace(analysis.study, keys=keys), title=title or analysis.title
    )
    words = Language(choose(setting("lang"), language or keys.language, LANGUAGES))
    with started(path, engine) if is_pdf else nullcontext() as printer:
        # These bring matplotlib, and are imported only now so that the printer starts meanwhile.
        from .chapters.contents import chapters
        from .export import exported
        from .page import figures_for_press, report_html

        content = chapters(analysis)
        html = report_html(analysis, content, words, for_screen=not is_pdf)
        if printer:
            printer.begin(html, lambda: figures_for_press(content, words))
        exports = {} if export is None else dict(exported(content, words))
        pdf = printer.finish() if printer else None
    if export is not None:
        make_folder(Path(export))
    save(path, pdf.content if pdf else html.encode())
    for name, file in exports.items():
        save(Path(export or "", name), file)
    return pdf.engine if pdf else None


def read_engine(wanted: str | None) -> str:
    return choose(setting("pdf_engine"), wanted or "auto", ENGINES)


def report_format(path: Path) -> str:
    if path.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(str(path), "a report is PDF or HTML", "End its name with .pdf or .html")
    return path.suffix.lower()[1:]
