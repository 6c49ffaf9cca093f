"""From the headings of blocks to their labels, and to a name for the column of those."""

import re
from collections import Counter, defaultdict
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
    """Each block's. Dates, and names that keep coming back such as Urban, are a second level."""
    dated = [[_dated(cell) for cell in own] for own in headings]
    # Titles that share a year differ in something else, such as the area.
    if len({c.text for own in dated for c in own}) == len({c.text for o in headings for c in o}):
        headings = dated
    uses = Counter(cell.text for own in headings for cell in own)
    last = [own[-1].text for own in headings]
    kinds = {text for text in last if uses[text] > 1 or _is_census(text)}
    if 2 * sum(text in kinds for text in last) >= len(last) and kinds < uses.keys():
        labels, outer = [], headings[0][0]._replace(value=TOTAL)
        inners = defaultdict(list)
        for own in headings:
            outer = next((_distinct(c, uses) for c in own[::-1] if c.text not in kinds), outer)
            labels.append(
                (outer, own[-1] if own[-1].text in kinds else outer._replace(value=TOTAL))
            )
            inners[outer.text] += [own[-1].text] * (own[-1].text in kinds)
        regular = all(sorted(own) == sorted(kinds) for own in inners.values())
        if regular or are_usual_parts(kinds) or all(map(_is_census, kinds)):
            return labels
    names = [next((c for c in own[::-1] if not is_total(c.text)), own[-1]) for own in headings]
    uses = Counter(cell.text for cell in names)
    return [(_distinct(cell, uses),) for cell in names]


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
    return cell._replace(value=f"{header.year} census") if names_census else cell


def _distinct(cell: Spot, uses: Counter[str]) -> Spot:
    """Two districts of one name are still two districts."""
    return cell._replace(value=f"{cell.text} (row {cell.row + 1})") if uses[cell.text] > 1 else cell


def label_name(corner: str, labels: Sequence[str], taken: Sequence[str]) -> str:
    """For a column that the table does not have: District, under 'Age and District'."""
    own = [label for label in labels if not is_total(label)]
    codes = sorted({int(label) for label in labels if label.isdecimal()})
    if all(map(_is_census, labels)) and all(b - a >= _YEARS_APART for a, b in pairwise(codes)):
        return "census year"
    if all(sexes_named(own).values()):
        return "sex of children"
    names = ["residence"] * all(plain(label) in RESIDENCE for label in own)
    names += [word for word in re.findall(r"[^\W\d_]+", corner)[::-1] if is_place(word)]
    free = (name for name in (*names, "group", "subgroup") if name not in taken)
    return next(free, f"group {len(taken)}")
