"""Numbers as people write them: with either decimal mark, and with thousands set apart."""

import math
import re
from collections.abc import Sequence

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
    """The counts in one table's (place, value) cells, and notes on what was assumed.

    One decimal mark must serve all the cells. Where both would, as when the only marks are in
    2.980 and 2.643, the counts are taken to be whole, and a note says so.
    """
    values = [_printed(value) for _, value in cells]
    readings = [[as_number(value, mark) for value in values] for mark in decimal_marks(decimal)]
    readings.sort(key=_unread_and_fractional)
    counts = [_checked(*cell, number) for cell, number in zip(cells, readings[0], strict=True)]
    other = readings[-1]
    if None in other or other == counts:
        return counts, []
    index = next(i for i, count in enumerate(counts) if count != other[i])
    place, value = cells[index]
    mark = "point" if as_number(values[index], "point") == other[index] else "comma"
    remedy = "store the counts as numbers"
    if offered("decimal"):
        remedy = f"give {setting('decimal', mark)}"
    return counts, [
        f"{place}: {quoted(value)} was read as {cell_text(counts[index])}, and the other counts "
        f"likewise. If the {mark} marks decimals, {remedy}."
    ]


def _unread_and_fractional(numbers: Sequence[float | None]) -> tuple[int, int]:
    return numbers.count(None), sum(number % 1 != 0 for number in numbers if number is not None)


def _printed(value: object) -> object:
    if not isinstance(value, str) or value.isdecimal():
        return value
    return 0 if is_dash(value) else _FOOTNOTE.sub("", value.strip())


def read_ratio(place: str, value: object) -> float:
    """A mean, a proportion or a percentage. In it, either mark is the decimal one."""
    bare = in_western_digits(value).strip().removesuffix("%") if isinstance(value, str) else value
    return _checked(place, value, small_number(_printed(bare)))


def as_number(value: object, mark: str) -> float | None:
    if isinstance(value, bool) or is_error_code(value):
        return None
    if isinstance(value, int | float):
        return float(value) if abs(value) < _LARGEST else None
    if isinstance(value, str) and len(value) < 15 and value.isascii() and value.isdecimal():
        return float(value)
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


def _checked(place: str, value: object, number: float | None) -> float:
    if number is not None and number >= 0:
        return number
    text = cell_text(value)
    if number is not None:
        raise InputError(place, f"the count is negative ({text})", "Correct it to zero or more")
    if not text or (isinstance(value, float) and math.isnan(value)):
        remedy = "Fill it in, with 0 for none; if it is a formula, open and save the file first"
        raise InputError(place, "the count is missing", remedy)
    if text.startswith("#") or is_error_code(value):
        raise InputError(place, "the cell holds a spreadsheet error", "Mend its formula")
    if possible_numbers(value):
        cause = f"{quoted(text)} does not use the same decimal mark as the rest of the table"
        raise InputError(place, cause, "Write all the counts one way")
    raise InputError(place, f"{quoted(text)} is not a count", "Write a number, with 0 for none")


def is_number(value: object) -> bool:
    return bool(possible_numbers(cell_text(value).rstrip("% "))) or is_dash(value)
