"""The labels of a table's rows."""

import re

from ..calc.indirect.survivorship import AGE_GROUPS

_GROUP = re.compile(r"(\d{1,3})(?: ?(?:[-\u2010-\u2015−_]|to) ?(\d{1,3}))?(?: years)?")
_OPEN_GROUP = re.compile(r"(\d{1,3}) ?(?:\+|(?:and|or) (?:over|older|more|above))")
_NO_AGE = re.compile(r"(?:grand |sub-?)?totals?|all(?: ages)?|(?:age )?(?:not stated|unknown)")


def age_group_index(label: str) -> int | None:
    """0 for 15-19 (or 15), up to 11 for 70-74; None for any other label."""
    match = _GROUP.fullmatch(label.casefold())
    if not match:
        return None
    first = int(match[1])
    group = f"{first}-{int(match[2]) if match[2] else first + 4}"
    return AGE_GROUPS.index(group) if group in AGE_GROUPS else None


def is_left_out(label: str) -> bool:
    """Whether the row is one that published tables have and the methods do not use."""
    label = label.casefold()
    if match := _OPEN_GROUP.fullmatch(label):
        return not 15 < int(match[1]) < 35
    if match := _GROUP.fullmatch(label):
        first, last = int(match[1]), int(match[2] or match[1])
        return last < 15 or first >= 75 or (first <= 15 and last >= 44)
    return bool(_NO_AGE.fullmatch(label))
