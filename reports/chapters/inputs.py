"""What it takes to make the report again: the inputs' checksums, the settings and the version."""

import json
from collections.abc import Iterator

from ...analysis.study.result import StudyAnalysis
from ...analysis.version import product_version
from ...inputs.errors import printable
from ...inputs.study.keys import SourceKeys
from ...words.text import Text
from ..document import Block, Cell, Column, Heading, Paragraph, Row, Table
from .database import DATABASE

_SHOWN_ELSEWHERE = ("name", "file", "example", "exclude", "standard", "ratios")


def inputs(analysis: StudyAnalysis) -> Iterator[Block]:
    made = Text(
        "This report was made with childmort {version}. A file with the same SHA-256 checksum is "
        "the very same file.",
        version=product_version(),
    )
    yield Paragraph([made])
    bundled = Text("Bundled with childmort")
    rows = [
        Row(
            [
                Cell(stamp.name or Text("Data")),
                Cell(stamp.checksum or (bundled if stamp.bundled else "–")),
            ]
        )
        for stamp in analysis.stamps
    ]
    yield Table(Text("Inputs"), [Column(Text("File"), "label"), Column("SHA-256", "code")], rows)
    each = {source.opened: source for source in analysis.sources}.values()
    rows = [
        Row([Cell(DATABASE if source.found.series else source.name), Cell(settings)])
        for source in each
        if (settings := _settings(source.opened.keys))
    ]
    if rows:
        columns = [Column(Text("Source"), "label"), Column(Text("Settings"), "code")]
        yield Table(Text("Settings other than the defaults"), columns, rows)
    if analysis.notes:
        yield Heading(Text("Notes from reading the files"))
        yield from (Paragraph([note], style="note") for note in analysis.notes)


def _settings(keys: SourceKeys) -> str:
    return "; ".join(
        printable(f"{name} = {json.dumps(value, ensure_ascii=False)}")
        for name, value in keys.given().items()
        if name not in _SHOWN_ELSEWHERE
    )
