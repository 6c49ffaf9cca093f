"""A report's files: PDF, Word or HTML, and any exports."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from os import PathLike
from pathlib import Path

from ..analysis import Analysis, StudyAnalysis
from ..analysis.study.run import of_analysis
from ..inputs import InputError, Study
from ..inputs.errors import choose, printable
from ..inputs.files.saving import make_folder, save
from ..inputs.study.file import read_kind
from ..inputs.study.keys import PAPERS
from ..inputs.surfaces import setting
from ..words.in_use import LANGUAGES, language_in_use
from ..words.language import Language
from ..words.text import Text, listed
from .document import Chapter
from .pdf import ENGINES, started

_ENDINGS = ("pdf", "docx", "html", "htm")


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
    """Write a report of levels, trends and differentials, as PDF, for Word, or as one HTML file.

    Parameters
    ----------
    analysis
        The result of :func:`childmort.analysis.analyse_study`, or of
        :func:`childmort.analysis.analyse` for one census or survey.
    path
        The file to write. Its name must end with ``.pdf``, ``.docx`` or ``.html``, which sets the
        format. An existing file is replaced. A ``.docx`` leaves out the study's CSS and templates,
        and a logo that is an SVG.
    title
        The name of the country or population. The default is the study's title.
    language
        "en", "fr", "es" or "pt". The default is the study's language, else that of the variable
        CHILDMORT_LANG, else English.
    paper
        "a4" or "letter". The default is the study's paper, or else A4.
    export
        A folder, which gets the tables as a workbook and the figures as SVG and PNG.
    kind
        Whether the tables of an ``Analysis`` are of a "census" or of a "survey". A study says
        this of each source, and does not take it here.
    pdf_engine
        "weasyprint", "browser", or "auto" (the default) for the first of them that works here.

    Returns
    -------
    str or None
        The name of the program that laid out the PDF, or None for another format.

    Raises
    ------
    InputError
        If a setting is not known, if no program can make the PDF, or if a file cannot be written.

    Examples
    --------
    >>> from pathlib import Path
    >>> from childmort.analysis import analyse
    >>> from childmort.inputs import read_example
    >>> from childmort.reports import write_report
    >>> write_report(analyse(read_example("panama")), "panama.html", language="es")
    >>> '<html lang="es"' in Path("panama.html").read_text(encoding="utf-8")
    True
    """
    path = Path(path)
    ending = report_format(path)
    engine = read_engine(pdf_engine)
    if isinstance(analysis, Analysis):
        analysis = of_analysis(analysis, read_kind(kind))
    elif kind is not None:
        raise InputError(
            "kind", Text("a study sets this for each source"), Text("Give it in the study file")
        )
    keys = analysis.study.keys
    keys = replace(keys, paper=choose(setting("paper"), paper or keys.paper, PAPERS))
    title = printable(title or "")
    analysis = replace(
        analysis, study=replace(analysis.study, keys=keys), title=title or analysis.title
    )
    words = Language(
        choose(setting("lang"), language or keys.language or language_in_use(), LANGUAGES)
    )
    with started(path, engine) if ending == "pdf" else nullcontext() as printer:
        # These bring matplotlib, and are imported only now so that the printer starts meanwhile.
        from .chapters.contents import chapters
        from .export import exported
        from .page import figures_for_print, report_html

        content = chapters(analysis)
        written = b""
        if printer:
            page = partial(report_html, analysis, content, words, for_screen=False)
            printer.begin(page, lambda: figures_for_print(content, words))
        elif ending == "docx":
            written = _for_word(path, analysis, content, words)
        else:
            written = report_html(analysis, content, words, for_screen=True).encode()
        exports = {} if export is None else dict(exported(content, words))
        pdf = printer.finish() if printer else None
    if export is not None:
        make_folder(Path(export))
    save(path, pdf.content if pdf else written)
    for name, file in exports.items():
        save(Path(export or "", name), file)
    return pdf.engine if pdf else None


def _for_word(
    path: Path, analysis: StudyAnalysis, chapters: Sequence[Chapter], language: Language
) -> bytes:
    if find_spec("docx") is None:
        cause = Text("Word's format needs the library python-docx, which is not installed")
        raise InputError(
            str(path), cause, Text("Run 'pip install python-docx', or write a .html file")
        )
    from .word.file import report_docx

    return report_docx(analysis, chapters, language)


def format_warnings(study: Study, path: Path) -> list[str]:
    """Say what the study asks for that a report in this format leaves out."""
    if report_format(path) != "docx":
        return []
    from .word.content import has_svg_logo

    warnings = []
    unused = [key for key in ("css", "templates") if getattr(study.keys, key) is not None]
    if unused:
        warnings.append(
            Text(
                "{place}: a report for Word does not use the study's {names}. To change its "
                "look, change its styles in Word.",
                place=study.place,
                names=listed(unused),
            )
        )
    if has_svg_logo(study):
        warnings.append(
            Text(
                "{place}, logo: the report for Word has no logo, because this one is an SVG. "
                "Give a PNG or JPEG.",
                place=study.place,
            )
        )
    return warnings


def read_engine(wanted: str | None) -> str:
    return choose(setting("pdf_engine"), wanted or "auto", ENGINES)


def report_format(path: Path) -> str:
    ending = path.suffix.lower()[1:]
    if ending not in _ENDINGS:
        remedy = Text("End its name with .pdf, .docx or .html")
        raise InputError(str(path), Text("a report is a PDF, a Word document or HTML"), remedy)
    return ending
