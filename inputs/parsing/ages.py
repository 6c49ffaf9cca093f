"""The labels of a table's rows."""

import math
import re
from collections.abc import Sequence
from datetime import timedelta
from functools import lru_cache

from ...calc.indirect.survivorship import AGE_GROUPS, DURATIONS
from .dates import day_zero
from .vocabulary import (
    ALL_AGES,
    AND_OR,
    AROUND_AN_AGE,
    FROM_TO,
    LESS,
    MORE,
    NO_DURATION,
    NOT_STATED,
)
from .words import is_total, month_number, plain

Span = tuple[int, int]
"""The first and the last completed year."""
OPEN = 999

_FOOTNOTE = re.compile(r"[. …]*(\. ?\.|…)$|[*†¹²³⁴]+$| ?\([a-z1-9]\)$| [a-z1-9]/$")
_NOTE_AFTER_UNIT = re.compile(r"(?<=[^\W\d_]{3})(?<!nder)\d$")
_UNITS = re.compile(rf"\b({AROUND_AN_AGE})\b|(?<=\d)(years|yrs|ans|anos)\b|^[y'](?=\d)|\.$")
_GROUP = re.compile(
    rf"(\d{{1,3}})(?:\.0)?(?: ?(?:[-\u2010-\u2015−_]+|{FROM_TO}|\.\.) ?(\d{{1,3}}))?"
)
_EDGE = r"-?\d{1,3}(?:\.\d+)?|-?inf"
_INTERVAL = re.compile(rf"([\[(\]]) ?({_EDGE}) ?[,;-] ?({_EDGE}) ?([\])\[])")
_ABOVE = re.compile(
    rf"(\d{{1,3}}) ?(?:(?:{AND_OR}|&) ?)?(?:\+|{MORE}|older)"
    r"|(?:>=?|≥|over|plus|mas|mais) ?(\d{1,3})"
)
_BELOW = re.compile(rf"(?:<|{LESS}) ?(\d{{1,2}})")
_DAY_NUMBERS = range(36_526, 55_153)
"""A spreadsheet's numbers for the days of 2000 to 2050."""


@lru_cache(maxsize=4096)
def span_of(label: str) -> Span | None:
    """The years that a label covers, in any of the four languages.

    >>> [span_of(label) for label in ("De 15 a 19 años", "[20,25)", "17", "65 ans et +", "Oct-14")]
    [(15, 19), (20, 24), (17, 17), (65, 999), (10, 14)]
    """
    text = _bare(label)
    if match := _GROUP.fullmatch(text):
        return int(match[1]), int(match[2] or match[1])
    if span := interval_span(text):
        return span
    if match := _ABOVE.fullmatch(text):
        return int(match[1] or match[2]), OPEN
    if match := _BELOW.fullmatch(text):
        return 0, int(match[1]) - 1
    return _made_a_date(text)


def interval_span(label: str) -> Span | None:
    """The whole years within an interval, as R and pandas write it.

    >>> [interval_span(label) for label in ("[15.0, 20.0)", "(14.999, 19.0]", "[50, inf)")]
    [(15, 19), (15, 19), (50, 999)]
    """
    if not (match := _INTERVAL.fullmatch(label)):
        return None
    start, end = (min(max(float(edge), -1), OPEN + 1) for edge in (match[2], match[3]))
    first = math.ceil(start) if match[1] == "[" else math.floor(start) + 1
    last = math.floor(end) if match[4] == "]" else math.ceil(end) - 1
    return max(first, 0), min(last, OPEN)


def _bare(label: str) -> str:
    return " ".join(
        _UNITS.sub(" ", plain(_NOTE_AFTER_UNIT.sub("", _FOOTNOTE.sub("", label)))).split()
    )


def _made_a_date(text: str) -> Span | None:
    """A spreadsheet turns 10-14 into 14 October or October 2014, and 5-9 into a day likewise."""
    if re.fullmatch(r"[0-9]{5}", text) and int(text) in _DAY_NUMBERS:
        text = str(day_zero() + timedelta(int(text)))
    parts = re.split(r"[-/. ]+", re.sub(r"[t ]00:00(:00)?$", "", text))
    if not 2 <= len(parts) <= 3:
        return None
    numbers = [int(p) % 100 if re.fullmatch(r"\d{1,4}", p) else month_number(p) for p in parts]
    if None in numbers:
        return None
    spans = ((10, 14), (12, 14), (5, 9), (1, 4))
    return next((span for span in spans if set(span) <= set(numbers)), None)


def age_group_index(label: str) -> int | None:
    """0 for 15-19 (or 15), up to 11 for 70-74; None for any other label."""
    return _index(label, AGE_GROUPS)


def duration_index(label: str) -> int | None:
    """0 for 0-4 (or 0), up to 4 for 20-24; None for any other label."""
    return _index(label, DURATIONS)


def _index(label: str, groups: Sequence[str]) -> int | None:
    first, last = span_of(label) or (OPEN, OPEN)
    group = f"{first}-{first + 4 if last == first else last}"
    return groups.index(group) if group in groups else None


def is_no_age(label: str) -> bool:
    """Whether the row is that of all ages, or of those not stated."""
    text = _bare(label)
    return bool(text and (re.fullmatch(ALL_AGES, text) or is_total(text) or text in NOT_STATED))


def is_name(label: str) -> bool:
    """Whether the label is words, such as a district's name, and not an age that was mistyped.

    >>> [is_name(label) for label in ("Total Región", "Zone 12", "15-l9", "De 15 ha 19 años")]
    [True, True, False, False]
    """
    text = _bare(label)
    has_two_ages = re.search(r"\b\d\d ?\D{1,4} ?\d\d\b", text) and not text.startswith("total")
    starts_with_age = re.match(r"\d\d\b", text) and re.search(MORE, text)
    return bool(re.search(r"[^\W\d_]{3}", text)) and not (
        span_of(label) or has_two_ages or starts_with_age
    )


def is_left_out(label: str) -> bool:
    """Whether the row is one that published tables have and the methods do not use."""
    if not (span := span_of(label)):
        return is_no_age(label)
    first, last = span
    if last == OPEN:
        return not 15 < first < 35
    wide_and_old = first >= 50 and last - first > 4
    return last < 15 or first >= 75 or (first <= 15 and last >= 44) or wide_and_old


def is_other_duration(label: str) -> bool:
    """Whether the row is one that tables by duration have and the methods do not use."""
    if not (span := span_of(label)):
        return is_no_age(label) or bool(re.fullmatch(NO_DURATION, label.casefold()))
    first, last = span
    return first >= 15 if last == OPEN else first >= 25 or first + 20 <= last
