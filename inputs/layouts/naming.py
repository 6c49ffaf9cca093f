"""From the headings of blocks to their labels, and to a name for the column of those."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from ..parsing.dates import is_date
from ..parsing.phrases import header_of
from ..parsing.sexes import sexes_named
from ..parsing.vocabulary import NOT_A_PLACE, NOT_STATED, RESIDENCE
from ..parsing.words import is_place, is_total, plain, without_marks
from .frame import Spot
from .levels import Headings, Sizes, levels_of

TOTAL = "Total"
UNNAMED_PARTS = ("group", "subgroup")
_NO_PLACE = re.compile(NOT_A_PLACE, re.IGNORECASE)
_YEARS_APART = 4
"""Bare numbers that lie closer, such as 2001 and 2002, may be the codes of districts."""


def labels_of(headings: Headings, sizes: Sizes) -> list[tuple[Spot, ...]]:
    """Each block's labels. Dates, and names that keep coming back, are further levels."""
    headings = [[cell.holding(without_marks(cell.text)) for cell in block] for block in headings]
    dated = [[_dated(cell) for cell in block] for block in headings]
    # Titles that share a year differ in something else, such as the area.
    if len(_uses(dated)) == len(_uses(headings)):
        headings = dated
    if levels := levels_of(headings, sizes, _is_usual_part, _is_census):
        return _with_parents(headings, levels)
    names = [
        next((cell for cell in reversed(block) if not is_total(cell.text)), block[-1])
        for block in headings
    ]
    uses = _uses([names])
    return [(_distinct(cell, uses),) for cell in names]


def _uses(headings: Headings) -> Counter[str]:
    return Counter(cell.text for block in headings for cell in block)


def _with_parents(headings: Headings, levels: Mapping[Spot, int]) -> list[tuple[Spot, ...]]:
    """A heading holds until the next of its level or above. Below it, the block is a total."""
    uses, depth = _uses(headings), max(levels.values()) + 1
    current, labels = [headings[0][0].holding(TOTAL)] * depth, []
    for block in headings:
        for cell in filter(levels.__contains__, block):
            level = levels[cell]
            label = cell if level else _distinct(cell, uses)
            current[level:] = [label, *[cell.holding(TOTAL)] * (depth - level - 1)]
        labels.append(current.copy())
    used = [0, *(n for n in range(1, depth) if any(cells[n].text != TOTAL for cells in labels))]
    return [tuple(cells[level] for level in used) for cells in labels]


def _is_usual_part(label: str) -> bool:
    return _is_census(label) or are_usual_parts([label]) or plain(label) == "h"


def are_usual_parts(labels: Iterable[str]) -> bool:
    """Whether they are those of residence or of sex, with any total."""
    return all(
        sex or plain(label) in RESIDENCE | NOT_STATED
        for label, sex in sexes_named([*labels]).items()
    )


def _is_census(text: str) -> bool:
    return bool(header_of(text).year) and is_date(text)


def _dated(cell: Spot) -> Spot:
    """A title that names its census stands for that year."""
    header = header_of(cell.text)
    names_census = header.year and {"census", "born"} <= header.tags
    return cell.holding(f"{header.year} census") if names_census else cell


def _distinct(cell: Spot, uses: Counter[str]) -> Spot:
    """Two districts of one name are still two districts."""
    return cell.holding(f"{cell.text} (row {cell.row + 1})") if uses[cell.text] > 1 else cell


def label_name(corner: str, labels: Sequence[str], taken: Sequence[str]) -> str:
    """A name for a new column of labels, such as District under 'Age and District'."""
    parts = [label for label in labels if not is_total(label)]
    codes = sorted({int(label) for label in labels if label.isdecimal()})
    if all(map(_is_census, labels)) and all(b - a >= _YEARS_APART for a, b in pairwise(codes)):
        return "census year"
    if all(sexes_named(parts).values()):
        return "sex of children"
    names = ["residence"] if all(plain(label) in RESIDENCE for label in parts) else []
    corner = _NO_PLACE.sub("", corner)
    names += [word for word in re.findall(r"[^\W\d_]+", corner)[::-1] if is_place(word)]
    free = (name for name in (*names, *UNNAMED_PARTS) if name not in taken)
    return next(free, f"group {len(taken)}")
