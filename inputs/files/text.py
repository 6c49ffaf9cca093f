"""Text files: their encoding, their separator and their rows."""

import codecs
import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from ...words.text import Text
from ..errors import InputError, quoted
from ..grid import Grid, require_room
from ..surfaces import setting
from .encodings import code_page, guessed_encoding
from .opening import SAVE_AS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 1 << 20


class DelimitedText:
    """A CSV file's rows, parsed as they are asked for. ``content`` may be only its start."""

    def __init__(self, source: str, content: bytes, encoding: str | None = None) -> None:
        self.source = source
        self.text, self.encoding, self.notes = decoded(source, content, encoding)
        # The comma comes last, and loses a tie, because it also stands inside numbers.
        self.delimiter = max("\t;|,", key=self._full_rows)

    def __iter__(self) -> Iterator[list[str]]:
        return self.parsed(self._lines())

    def parsed(self, lines: Iterable[str], delimiter: str = "") -> Iterator[list[str]]:
        try:
            yield from csv.reader(
                lines, delimiter=delimiter or self.delimiter, skipinitialspace=True
            )
        except csv.Error as error:
            raise InputError(
                self.source, Text("this is not a CSV table ({reason})", reason=error), SAVE_AS
            ) from None

    def grid(self) -> Grid:
        return Grid(self.source, require_room(self.source, self), "text", self.notes)

    def _lines(self) -> Iterator[str]:
        return io.StringIO(self.text, newline="")

    def _full_rows(self, delimiter: str) -> tuple[int, int]:
        """Score a delimiter by the rows of its usual width. Up to four cells, wider is better."""
        start = io.StringIO(self.text[:_SAMPLE], newline="")
        widths = Counter(min(len(row), 4) for row in islice(self.parsed(start, delimiter), 100))
        return max(((width - 1) * count, widths[4]) for width, count in [(1, 0), *widths.items()])


def text_grid(source: str, content: bytes) -> Grid:
    return DelimitedText(source, content).grid()


def decoded(
    source: str, content: bytes, given: str | None = None
) -> tuple[str, str, tuple[str, ...]]:
    """The text, its encoding, and a note if that was guessed. A byte-order mark comes first."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), given)
    if encoding is None and content[:8].count(0) == 4:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    notes: tuple[str, ...] = ()
    try:
        encoding = codecs.lookup(encoding or "utf-8").name
        text = content.decode(encoding)
    except LookupError:
        remedy = Text("Give one such as utf-8, cp1252, cp1250, cp1251, cp1256 or cp850")
        raise InputError(
            setting("encoding"), Text("{value} is not known", value=quoted(given)), remedy
        ) from None
    except UnicodeError as error:
        if given:
            raise not_in_encoding(source, str(encoding)) from None
        _require_text(source, content.decode("latin-1"))
        encoding = code_page(source, sample_around(content, getattr(error, "start", 0)))
        text, notes = content.decode(encoding, "replace"), (guessed_encoding(source, encoding),)
    _require_text(source, text)
    return text.rstrip("\x1a"), encoding, notes


def sample_around(content: bytes, place: int) -> bytes:
    """Enough to tell the encoding, from the start of the line of this place."""
    start = max(content.rfind(b"\n", 0, place) + 1, place - _SAMPLE // 2)
    return content[start : start + _SAMPLE]


def _require_text(source: str, text: str) -> None:
    if "\x00" in text:
        cause = Text("this is not a CSV, workbook, Stata, SPSS, R or Parquet file")
        raise InputError(source, cause, SAVE_AS)


def not_in_encoding(source: str, encoding: str) -> InputError:
    return InputError(
        source,
        Text("it is not in {encoding}", encoding=encoding),
        Text("Give another {setting}", setting=setting("encoding")),
    )
