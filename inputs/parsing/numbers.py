"""Numbers as people write them: with either decimal mark, and with thousands set apart."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from ...calc.arrays import Floats
from ...words.text import Text
from ..errors import InputError, choose, quoted
from ..grid import cell_text, in_western_digits
from ..surfaces import offered, setting

DECIMAL_MARKS = ("point", "comma")

_LARGEST = 1e15
_ARABIC_DECIMAL_MARK = "\u066b"
"""It never sets thousands apart."""
_DASH = re.compile(r"\s*[-\u2010-\u2015−]{1,2}\s*")
_FOOTNOTE = re.compile(r"(?<=\d) ?([*†¹²³⁴]+|\([a-z]\))$")
# A spreadsheet's error that its bridge has no name for, such as #SPILL!, arrives as one of these.
_ERROR_CODES = range(-2146826300, -2146826200)


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{thousands} '’][0-9]{{3}})+"
    if thousands == ",":
        grouped += r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"  # Lakhs and crores.
    fraction = rf"[{decimal}][0-9]+"
    return re.compile(rf"[+-]?(?:(?:{grouped}|[0-9]+)(?:{fraction})?|{fraction})(?:[eE][+-]?\d+)?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def decimal_marks(given: str | None) -> tuple[str, ...]:
    """The decimal marks to try: the one that the user gave, or else both."""
    return DECIMAL_MARKS if given is None else (choose(setting("decimal"), given, DECIMAL_MARKS),)


def is_error_code(value: object) -> bool:
    return isinstance(value, int | float) and _ERROR_CODES.start <= value < _ERROR_CODES.stop


def is_error_text(value: object) -> bool:
    return isinstance(value, str) and bool(re.fullmatch(r"#N/A|#[A-Z/0_]+[!?]", value))


def is_dash(value: object) -> bool:
    """Published tables print a dash for zero."""
    return isinstance(value, str) and bool(_DASH.fullmatch(value))


def possible_numbers(value: object) -> list[float]:
    """What a cell could mean, by either decimal mark. Empty if it is no number."""
    return [number for mark in DECIMAL_MARKS if (number := as_number(value, mark)) is not None]


def read_counts(
    cells: Sequence[tuple[str, object]], decimal: str | None = None
) -> tuple[list[float], list[str]]:
    """As :func:`counts_among`, for cells that are each given as (place, value)."""
    values = [value for _, value in cells]
    counts, notes = counts_among(values, lambda index: cells[index][0], decimal)
    return counts.tolist(), notes


def counts_among(
    values: Sequence[object], place_of: Callable[[int], str], decimal: str | None
) -> tuple[Floats, list[str]]:
    """The counts in one table's cells, and notes on what was assumed.

    One decimal mark must serve all the cells. Where both would, as when the only marks are in
    2.980 and 2.643, the counts are taken to be whole, and a note says so.
    """
    readings = [
        _numbers(values, lambda value, mark=mark: as_number(_printed(value), mark))
        for mark in decimal_marks(decimal)
    ]
    readings.sort(key=_unread_and_fractional)
    counts, other = _checked(readings[0], values, place_of), readings[-1]
    if np.isnan(other).any() or np.array_equal(other, counts):
        return counts, []
    index = int(np.argmax(counts != other))
    value = values[index]
    mark = "point" if as_number(_printed(value), "point") == other[index] else "comma"
    remedy = Text("store the counts as numbers")
    if offered("decimal"):
        remedy = Text("give {setting}", setting=setting("decimal", mark))
    decimals = (
        Text("the point marks decimals") if mark == "point" else Text("the comma marks decimals")
    )
    place, count = place_of(index), cell_text(counts.item(index))
    return counts, [
        Text(
            "{place}: {value} was read as {count}, and the other counts likewise. If "
            "{decimals}, {remedy}.",
            place=place,
            value=quoted(value),
            count=count,
            decimals=decimals,
            remedy=remedy,
        )
    ]


def _numbers(values: Sequence[object], read: Callable[[object], float | None]) -> Floats:
    """NaN where a cell is no number. Each distinct text is read once."""
    known = {text: read(text) for text in {value for value in values if isinstance(value, str)}}
    numbers = [known[value] if isinstance(value, str) else read(value) for value in values]
    return np.array(numbers, dtype=np.float64)


def _unread_and_fractional(numbers: Floats) -> tuple[int, int]:
    return int(np.isnan(numbers).sum()), int((numbers % 1 > 0).sum())


def _printed(value: object) -> object:
    if not isinstance(value, str) or value.isdecimal():
        return value
    return 0 if is_dash(value) else _FOOTNOTE.sub("", value.strip())


def ratios_among(values: Sequence[object], place_of: Callable[[int], str]) -> Floats:
    """Means, proportions or percentages. In them, either mark is the decimal one."""
    return _checked(_numbers(values, _ratio), values, place_of)


def _ratio(value: object) -> float | None:
    bare = in_western_digits(value).strip().removesuffix("%") if isinstance(value, str) else value
    return small_number(_printed(bare))


def as_number(value: object, mark: str) -> float | None:
    if isinstance(value, str) and len(value) < 15 and value.isascii() and value.isdecimal():
        return float(value)
    if isinstance(value, bool) or is_error_code(value):
        return None
    if isinstance(value, int | float):
        return float(value) if abs(value) < _LARGEST else None
    if isinstance(value, str) and _ARABIC_DECIMAL_MARK in value:
        mark = "point"
    text = cell_text(value).replace("−", "-")
    if not _PATTERNS[mark].fullmatch(text):
        return None
    plain = re.sub(r"[, '’]" if mark == "point" else r"[. '’]", "", text).replace(",", ".")
    return as_number(float(plain), mark)


def small_number(value: object) -> float | None:
    """A number too small to have its thousands set apart, so that a comma marks decimals."""
    if isinstance(value, str):
        value = in_western_digits(value).replace(",", ".")
    return as_number(value, "point")


def _checked(numbers: Floats, values: Sequence[object], place_of: Callable[[int], str]) -> Floats:
    """The numbers that were read from these cells, if each is zero or more."""
    usable = numbers >= 0
    if not usable.all():
        index = int(usable.argmin())
        raise _no_count(place_of(index), values[index], is_negative=numbers[index] < 0)
    return numbers


def _no_count(place: str, value: object, *, is_negative: bool) -> InputError:
    text = cell_text(value)
    if is_negative:
        return InputError(
            place,
            Text("the count is negative ({text})", text=text),
            Text("Correct it to zero or more"),
        )
    if not text or (isinstance(value, float) and math.isnan(value)):
        remedy = Text(
            "Fill it in, with 0 for none; if it is a formula, open and save the file first"
        )
        return InputError(place, Text("the count is missing"), remedy)
    if text.startswith("#") or is_error_code(value):
        return InputError(
            place, Text("the cell holds a spreadsheet error"), Text("Mend its formula")
        )
    if possible_numbers(value):
        cause = Text(
            "{text} does not use the same decimal mark as the rest of the table", text=quoted(text)
        )
        return InputError(place, cause, Text("Write all the counts one way"))
    return InputError(
        place,
        Text("{text} is not a count", text=quoted(text)),
        Text("Write a number, with 0 for none"),
    )


def is_number(value: object) -> bool:
    return bool(possible_numbers(cell_text(value).rstrip("% "))) or is_dash(value)
