"""The tables that have only some of the counts, and the pairs of them that make a whole."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, product

from ...words.text import Text
from ..errors import InputError
from ..grid import Grid
from ..parsing.headers import header_key
from ..parsing.roles import DURATION_ROLES
from .contents import counts_in, frame_of
from .frame import Frame
from .joining import joined, total_of
from .labels import aged_rows
from .layout import Layout
from .matching import Half
from .one_table import layout_of
from .panels import LOST, columns_named, lacking, panels_of

_NO_LOST = "children_surviving or children_dead"
_MOST_PAIRS = 100
_WELL_MATCHED = 0.75


@dataclass(frozen=True)
class Pair:
    first: Half
    second: Half
    layout: Layout


def half_of(
    grid: Grid, named: Mapping[str, str], ignored: Collection[str], *, is_second: bool | None = None
) -> Half | None:
    """The counts by age that a grid has. ``is_second`` is None if the user did not say."""
    frame = frame_of(grid, named, ignored)
    if frame is None:
        return None
    named = _named_here(frame, named, is_second)
    meanings = counts_in(frame, named)
    by_duration = not named.keys().isdisjoint(DURATION_ROLES)
    absent = lacking({m.role for m in meanings.values() if by_duration or not m.doubt})
    if len(absent) == len(lacking(())):
        return None
    panels = panels_of(frame, meanings, wives=by_duration, absent=absent)
    return Half(layout_of(frame, panels, named), _years(frame)) if panels else None


def _named_here(frame: Frame, named: Mapping[str, str], is_second: bool | None) -> dict[str, str]:
    """A letter, or a header that is given two roles, could be in either table.

    It is then the second table's if it stands for the surviving or the dead.
    """
    keys, found = [header_key(name) for name in named.values()], {}
    for role, name in named.items():
        is_clear = keys.count(header_key(name)) == 1 and columns_named(frame, name, letters=False)
        is_ours = role in ("age_group", *DURATION_ROLES) or (role in LOST) == is_second
        if is_clear or (is_ours and columns_named(frame, name)):
            found[role] = name
    return found


def _years(frame: Frame) -> frozenset[str]:
    grid = frame.grid
    texts = [grid.text(r, c) for r in range(frame.band.stop) for c in range(len(grid.rows[r]))]
    return frozenset(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", " ".join([grid.sheet, *texts])))


def lacked_by_both(one: Half, other: Half) -> list[str]:
    return lacking({*one.layout.columns, *other.layout.columns})


def counts_only_mothers(layout: Layout) -> bool:
    """Whether even the youngest women have a child each, and the table may lack the childless."""
    rows = aged_rows(layout)
    if layout.grouped_by != "age":
        return False
    for row in rows:
        if total_of(layout, [row], "children_born") < total_of(layout, [row], "women"):
            return False
    return any(total_of(layout, [row], "women") for row in rows)


def with_women_joined(halves: Sequence[Half]) -> list[Half]:
    """Where the women, the born and their fate have a table each, the first two become one."""
    women = [half for half in halves if lacking(half.layout.columns) == ["children_born", _NO_LOST]]
    born = [half for half in halves if lacking(half.layout.columns) == ["women", _NO_LOST]]
    if len(women) == len(born) == 1 and not _are_of_other_years(women[0], born[0]):
        with suppress(InputError):
            join = joined(women[0], born[0])
            if join.matched >= _WELL_MATCHED:
                layout = said_to_be_joined(Pair(women[0], born[0], join.layout))
                return [*halves, Half(layout, women[0].years | born[0].years)]
    return list(halves)


def said_to_be_joined(pair: Pair) -> Layout:
    note = Text(
        "{source}: joined it with {other}, by area and age.",
        source=pair.first.source,
        other=pair.second.source,
    )
    return pair.layout.with_note(note)


def pairs_that_fit(firsts: Sequence[Half], seconds: Sequence[Half]) -> list[Pair]:
    """Pairs to join unasked: women with their children born, and those children's fate."""
    found: dict[frozenset[Half], Pair] = {}
    tried = (
        pair for pair in product(firsts, seconds) if _could_fit(*pair) or _could_fit(*pair[::-1])
    )
    for one, other in islice(tried, 2 * _MOST_PAIRS):
        first, second = (one, other) if _could_fit(one, other) else (other, one)
        if frozenset((first, second)) not in found:
            with suppress(InputError):
                join = joined(first, second)
                if join.matched >= _WELL_MATCHED and _are_plausible(join.layout):
                    found[frozenset((first, second))] = Pair(one, other, join.layout)
    return list(found.values())


def _could_fit(first: Half, second: Half) -> bool:
    return (
        lacking(first.layout.columns) == [_NO_LOST]
        and _NO_LOST not in lacking(second.layout.columns)
        and not _are_of_other_years(first, second)
    )


def _are_of_other_years(one: Half, other: Half) -> bool:
    return bool(one.years and other.years and one.years.isdisjoint(other.years))


def _are_plausible(layout: Layout) -> bool:
    """A table of another population has more survivors than births, or far fewer."""
    rows = aged_rows(layout)
    born, surviving = (total_of(layout, rows, f"children_{fate}") for fate in ("born", "surviving"))
    return not (born and surviving) or born / 2 < surviving <= born
