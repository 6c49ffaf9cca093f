"""From the headings of blocks to their labels, and to a name for the column of those."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ..parsing.dates import is_date
from ..parsing.phrases import header_of
from ..parsing.sexes import sexes_named
from ..parsing.vocabulary import NOT_STATED, RESIDENCE
from ..parsing.words import is_place, is_total, plain
from .frame import Spot

TOTAL = "Total"
_YEARS_APART = 4
"""Bare numbers that lie closer, such as 2001 and 2002, may be the codes of districts."""


def labels_of(headings: Sequence[Sequence[Spot]]) -> list[tuple[Spot, ...]]:
    """Each block's labels. Dates, and names that keep coming back, are a second level."""
    dated = [[_dated(cell) for cell in block] for block in headings]
    # Titles that share a year differ in something else, such as the area.
    if len(_uses(dated)) == len(_uses(headings)):
        headings = dated
    if labels := _in_two_levels(headings):
        return labels
    names = [
        next((cell for cell in reversed(block) if not is_total(cell.text)), block[-1])
        for block in headings
    ]
    uses = _uses([names])
    return [(_distinct(cell, uses),) for cell in names]


def _uses(headings: Sequence[Sequence[Spot]]) -> Counter[str]:
    return Counter(cell.text for block in headings for cell in block)


def _in_two_levels(headings: Sequence[Sequence[Spot]]) -> list[tuple[Spot, ...]] | None:
    """Each block's area and its part, such as Urban, if the headings are of those two kinds."""
    uses, last = _uses(headings), [block[-1].text for block in headings]
    parts = {text for text in last if uses[text] > 1 or _is_census(text)}
    if 2 * sum(text in parts for text in last) < len(last) or parts == uses.keys():
        return None
    labels: list[tuple[Spot, ...]] = []
    area, parts_of_area = headings[0][0].holding(TOTAL), {}
    for block in headings:
        if areas := [cell for cell in block if cell.text not in parts]:
            area = _distinct(areas[-1], uses)
        seen = parts_of_area.setdefault(area.text, [])
        if block[-1].text in parts:
            labels.append((area, block[-1]))
            seen.append(block[-1].text)
        else:
            labels.append((area, area.holding(TOTAL)))
    regular = all(sorted(seen) == sorted(parts) for seen in parts_of_area.values())
    return labels if regular or are_usual_parts(parts) or all(map(_is_census, parts)) else None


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
    names += [word for word in re.findall(r"[^\W\d_]+", corner)[::-1] if is_place(word)]
    free = (name for name in (*names, "group", "subgroup") if name not in taken)
    return next(free, f"group {len(taken)}")
