"""The cover, the chapters and the contents, as the items of a Word document."""

import io
from collections.abc import Iterator, Mapping, Sequence
from string import ascii_uppercase

from PIL import Image, ImageOps

from ...inputs import InputError, Study
from ...inputs.errors import printable
from ...inputs.files.opening import content_of
from ...words.language import Language
from ...words.text import Text, joined
from ..charts.canvas import drawn
from ..document import Block, Cards, Chapter, Figure, Heading, Paragraph, Table, numbered
from ..page import PAGE_WORDS
from .items import MM, NAVY, TEAL, Band, Box, Grid, Paper, Passage, Picture, Piece, Span
from .tables import cards_grid, table_grid

_UNNUMBERED, _ANNEXES = ("findings",), ("annex", "inputs")
_PARAGRAPH_STYLES = {"note": "Note", "reference": "Bibliography"}
_LOGO_WIDTH, _LOGO_HEIGHT, _LOGO_PIXELS = 70 * MM, 26 * MM, 1600
_LONG_TITLE = 60


def cover(study: Study, words: Mapping[str, str], language: Language, paper: Paper) -> Grid:
    office = Passage("Cover Office", [Span(printable(study.keys.office))])
    logo = _logo(study, language)
    title = words["title"] or words["subject"]
    panel = [
        Passage("Long Title" if len(title) > _LONG_TITLE else "Title", [Span(title)]),
        Passage("Subtitle", [Span(words["scope"])]),
    ]
    if words["title"]:
        panel.insert(0, Passage("Cover Subject", [Span(words["subject"])]))
    edition = Passage("Cover Edition", [Span(printable(study.keys.edition))])
    bands = [
        Band([Box([logo, office] if logo else [office])], height=50 * MM),
        Band([Box(panel, shade=NAVY, vertical="center")], height=140 * MM),
        Band([Box([Passage("Gap")], shade=TEAL)], height=4 * MM),
        Band([Box([edition])]),
    ]
    return Grid([paper.text_width], bands)


def has_svg_logo(study: Study) -> bool:
    """Word needs a copy in pixels beside an SVG, and nothing here can draw that copy."""
    if study.keys.logo is None:
        return False
    start = content_of(study.path(study.keys.logo))[:4096]
    return b"<svg" in start and not start.startswith((b"\x89PNG", b"\xff\xd8\xff"))


def _logo(study: Study, language: Language) -> Picture | None:
    """It is saved again as PNG, since python-docx does not know every kind of JPEG."""
    if study.keys.logo is None or has_svg_logo(study):
        return None
    content, png = content_of(study.path(study.keys.logo)), io.BytesIO()
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as opened:
            image = (ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        cause = Text("this is not a picture that can be read")
        raise InputError(
            joined([study.place, "logo"], ", "), cause, Text("Give a PNG or JPEG")
        ) from None
    image.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
    image.save(png, "PNG", icc_profile=None)
    logo = Picture(png.getvalue(), *image.size, language.say(PAGE_WORDS["logo"]), align="left")
    logo.scale(min(_LOGO_WIDTH / logo.width, _LOGO_HEIGHT / logo.height))
    return logo


def chapter_pieces(
    chapters: Sequence[Chapter], language: Language, paper: Paper
) -> Iterator[list[Piece]]:
    """Yield the pieces of each chapter, of which the first is its heading."""
    numbers = dict(numbered(chapters))
    main = [chapter for chapter in chapters if chapter.key not in (*_UNNUMBERED, *_ANNEXES)]
    annexes = [chapter for chapter in chapters if chapter.key in _ANNEXES]
    marks = {chapter: str(number) for number, chapter in enumerate(main, 1)}
    marks.update(zip(annexes, ascii_uppercase, strict=False))
    for chapter in chapters:
        title = [Span(language.say(chapter.title))]
        heading = Passage("heading 1", title, mark=marks.get(chapter, ""))
        yield [[heading], *(_piece(block, numbers, language, paper) for block in chapter.blocks)]


def _piece(
    block: Block, numbers: Mapping[Table | Figure, int], language: Language, paper: Paper
) -> Piece:
    say = language.say
    if isinstance(block, Heading):
        return [Passage("heading 2", [Span(say(block.title))])]
    if isinstance(block, Paragraph):
        spans = [Span(" ".join(map(say, block.sentences)))]
        if block.lead:
            spans = [Span(f"{say(block.lead)}.", "Lead"), Span(" "), *spans]
        style = _PARAGRAPH_STYLES.get(block.style, "Body Text")
        return [Passage(style, spans, language=block.language)]
    if isinstance(block, Cards):
        return [Passage("Gap", with_next=True), cards_grid(block, language, paper.text_width)]
    label = say(PAGE_WORDS[block.kind])
    caption = [
        Span(f"{label} ", "Lead"),
        Span(str(numbers[block]), "Lead", field=_counter(label)),
        Span(".", "Lead"),
        Span(f" {say(block.title)}"),
    ]
    piece: Piece = [Passage("caption", caption)]
    if isinstance(block, Table):
        piece.append(table_grid(block, language, paper.text_width))
    else:
        piece.append(_picture(block, language, paper))
    if block.notes:
        piece.append(Passage("Note", [Span(" ".join(map(say, block.notes)))]))
    return piece


def _counter(label: str) -> str:
    return f"SEQ {label} \\* ARABIC"


def _picture(figure: Figure, language: Language, paper: Paper) -> Picture:
    png = drawn(figure.draw, language, kind="png")
    with Image.open(io.BytesIO(png)) as image:
        width, height = (72 * pixels / image.info["dpi"][0] for pixels in image.size)
    alternative = f"{language.say(figure.title)}. {language.say(figure.alternative)}"
    picture = Picture(
        png, width, height, alternative, with_next=bool(figure.notes), large=figure.large
    )
    picture.scale(min(1, paper.text_width / width))
    return picture


def contents(pieces: Sequence[Piece], language: Language) -> Piece:
    """List the headings, the figures and the tables, and give each of them a bookmark."""
    passages = [item for piece in pieces for item in piece if isinstance(item, Passage)]
    for number, passage in enumerate(passages, 1):
        if passage.style in ("heading 1", "heading 2", "caption"):
            passage.bookmark = f"_Toc{number:09}"
    lines = [
        Passage(
            passage.style.replace("heading", "toc"),
            [Span(f"{passage.mark}. {passage.text}" if passage.mark else passage.text)],
            target=passage,
        )
        for passage in passages
        if passage.style in ("heading 1", "heading 2")
    ]
    piece: Piece = [Passage("TOC Heading", [Span(language.say(PAGE_WORDS["contents"]))])]
    piece += _as_field(lines, 'TOC \\o "1-2" \\h \\z')
    for kind in ("figure", "table"):
        label = language.say(PAGE_WORDS[kind])
        lines = [
            Passage("table of figures", [Span(passage.text)], target=passage)
            for passage in passages
            if any(span.field == _counter(label) for span in passage.spans)
        ]
        if lines:
            piece.append(Passage("List Name", [Span(language.say(PAGE_WORDS[f"{kind}s"]))]))
            piece += _as_field(lines, f'TOC \\h \\z \\c "{label}"')
    return piece


def _as_field(lines: list[Passage], instruction: str) -> list[Passage]:
    lines[0].opens = instruction
    lines[-1].closes = True
    return lines
