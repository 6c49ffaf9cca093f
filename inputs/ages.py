"""The labels of a table's rows."""

import re
from collections.abc import Sequence

from ..calc.indirect.survivorship import AGE_GROUPS, DURATIONS

_GROUP = re.compile(r"(\d{1,3})(?: ?(?:[-\u2010-\u2015−_]|to) ?(\d{1,3}))?(?: years)?")
_OPEN_GROUP = re.compile(r"(\d{1,3}) ?(?:\+|(?:and|or) (?:over|older|more|above))")
_NO_AGE = re.compile(r"(?:grand |sub-?)?totals?|all(?: ages)?|(?:age )?(?:not stated|unknown)")
_NO_DURATION = re.compile(r"never[ -]married|single|childless|no births?")


def age_group_index(label: str) -> int | None:
    """0 for 15-19 (or 15), up to 11 for 70-74; None for any other label."""
    return _index(label, AGE_GROUPS)


def _index(label: str, groups: Sequence[str]) -> int | None:
    match = _GROUP.fullmatch(label.casefold())
    if not match:
        return None
    first = int(match[1])
    group = f"{first}-{int(match[2]) if match[2] else first + 4}"
    return groups.index(group) if group in groups else None


def is_left_out(label: str) -> bool:
    """Whether the row is one that published tables have and the methods do not use."""
    label = label.casefold()
    if match := _OPEN_GROUP.fullmatch(label):
        return not 15 < int(match[1]) < 35
    if match := _GROUP.fullmatch(label):
        first, last = int(match[1]), int(match[2] or match[1])
        return last < 15 or first >= 75 or (first <= 15 and last >= 44)
    return bool(_NO_AGE.fullmatch(label))


def duration_index(label: str) -> int | None:
    """0 for 0-4 (or 0), up to 4 for 20-24; None for any other label."""
    return _index(label, DURATIONS)


def is_other_duration(label: str) -> bool:
    """Whether the row is one that tables by duration have and the methods do not use."""
    label = label.casefold()
    if match := _OPEN_GROUP.fullmatch(label):
        return int(match[1]) >= 15
    if match := _GROUP.fullmatch(label):
        return int(match[1]) >= 25 or int(match[1]) + 20 <= int(match[2] or 0)
    return bool(_NO_AGE.fullmatch(label) or _NO_DURATION.fullmatch(label))
