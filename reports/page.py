"""Hands a report's chapters to the templates: ours, or an office's own."""

import base64
from collections.abc import Sequence
from functools import cache, partial
from itertools import groupby
from typing import Any

from jinja2 import (
    ChoiceLoader,
    FileSystemLoader,
    PackageLoader,
    PrefixLoader,
    StrictUndefined,
)
from jinja2.sandbox import SandboxedEnvironment

from ..analysis.study.result import StudyAnalysis
from ..analysis.version import product_version
from ..inputs import InputError, Study
from ..inputs.errors import printable
from ..inputs.files.opening import content_of
from ..inputs.files.text import decoded
from ..words.language import Language
from ..words.text import Text, Words, joined
from .bands import LONG, Band, banded_sections, has_our_font
from .breaks import break_rules
from .charts.canvas import NARROW, WIDE, drawn
from .document import Chapter, Column, Figure, Row, Table, numbered
from .weasyprint_process import FIGURE
from .widths import widths_of

_PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg"}
PAGE_WORDS = {
    "contents": Text("Contents"),
    "tables": Text("Tables"),
    "figures": Text("Figures"),
    "table": Text("Table"),
    "figure": Text("Figure"),
    "logo": Text("Logo"),
}


def report_html(
    analysis: StudyAnalysis,
    chapters: Sequence[Chapter],
    language: Language,
    for_screen: bool,
    in_bands: bool = False,
) -> str:
    """For a screen, the page holds each chart, in a wide and a narrow form.

    With ``in_bands``, the rows of long tables are joined as ``bands.py`` describes.
    """
    study, keys = analysis.study, analysis.study.keys
    numbers = dict(numbered(chapters))

    def picture(figure: Figure, narrow: bool = False) -> str:
        if not for_screen:
            return f"{FIGURE}{numbers[figure]}"
        return _address("svg+xml", drawn(figure.draw, language, NARROW if narrow else WIDE))

    widths = cache(partial(widths_of, language=language))

    def sections(table: Table) -> Sequence[Sequence[Row | Band]]:
        if in_bands and len(table.rows) > LONG:
            in_our_font = keys.css is None and keys.templates is None and has_our_font()
            return banded_sections(
                table, widths(table), language, paper=keys.paper, in_our_font=in_our_font
            )
        return table.sections

    ours = PackageLoader("childmort.templates", ".")
    theirs = [FileSystemLoader(study.path(keys.templates))] if keys.templates is not None else []
    environment = SandboxedEnvironment(
        loader=ChoiceLoader([PrefixLoader({"childmort": ours}), *theirs, ours]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        say=language.say,
        picture=picture,
        spans=column_spans,
        widths=widths,
        shares=lambda table: widths(table).shares,
        sections=sections,
        break_rules=partial(break_rules, language=language, paper=keys.paper),
    )
    values: dict[str, Any] = {
        name: language.say(text) for name, text in cover_words(analysis).items()
    }
    environment.globals.update(
        values,
        office=printable(keys.office),
        edition=printable(keys.edition),
        logo=_logo(study),
        paper=keys.paper,
        language=language.code,
        css=_css(study),
        words={name: language.say(text) for name, text in PAGE_WORDS.items()},
        chapters=chapters,
        numbers=numbers,
        for_screen=for_screen,
        version=product_version(),
    )
    try:
        return environment.get_template("report.html").render()
    except Exception as error:  # An office's template can raise anything that its expressions do.
        if not theirs:
            raise
        name, line = getattr(error, "name", None), getattr(error, "lineno", None)
        reason = printable(str(error))
        cause = Text("a template cannot be used: {reason}", reason=reason)
        if name and line:
            cause = Text(
                "a template cannot be used ({name}, line {line}): {reason}",
                name=name,
                line=line,
                reason=reason,
            )
        raise InputError(
            joined([study.place, "templates"], ", "), cause, Text("Mend it, or remove it")
        ) from None


def figures_for_print(chapters: Sequence[Chapter], language: Language) -> dict[str, bytes]:
    """Draw the figures. Each is returned under the address that it has in the page for print."""
    return {
        f"{FIGURE}{number}": drawn(block.draw, language)
        for block, number in numbered(chapters)
        if isinstance(block, Figure)
    }


def cover_words(analysis: StudyAnalysis) -> dict[str, Words]:
    subject = {
        "both": Text("Infant and child mortality"),
        "male": Text("Infant and child mortality of boys"),
        "female": Text("Infant and child mortality of girls"),
    }[analysis.sex]
    if analysis.title and analysis.part:
        title = Text("{name}: {span}", name=analysis.title, span=analysis.part)
    else:
        title = analysis.title or analysis.part or ""
    parts = [Text("Levels")]
    if analysis.trends:
        parts.append(Text("Trends"))
    if analysis.breakdowns or analysis.areas:
        parts.append(Text("Differentials"))
    return {
        "subject": subject,
        "title": title,
        "running": joined([subject, title], " · ") if title else subject,
        "scope": Text("{parts:Land}", parts=parts),
    }


def column_spans(columns: Sequence[Column]) -> list[tuple[Words, int]]:
    """Return the headings that stand above several columns, each with the number that it spans."""
    if not any(column.above for column in columns):
        return []
    runs = [list(run) for _, run in groupby(columns, key=lambda column: str(column.above))]
    return [(run[0].above, len(run)) for run in runs]


def _address(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _logo(study: Study) -> str:
    if study.keys.logo is None:
        return ""
    content = content_of(study.path(study.keys.logo))
    for mark, kind in _PICTURES.items():
        if content.startswith(mark):
            return _address(kind, content)
    if b"<svg" in content[:4096]:
        return _address("svg+xml", content)
    raise InputError(
        joined([study.place, "logo"], ", "),
        Text("this is not a picture"),
        Text("Give a PNG, JPEG or SVG"),
    )


def _css(study: Study) -> str:
    """Return the office's CSS. It goes inside a style element, which it must not be able to end."""
    if study.keys.css is None:
        return ""
    path = study.path(study.keys.css)
    return decoded(str(path), content_of(path))[0].replace("</", "<\\/")
