"""One table from two: offices publish the children born in one, and the survivors in another."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..parsing.ages import Span
from ..parsing.numbers import possible_numbers
from ..parsing.phrases import unit_of
from ..parsing.roles import LABEL_ROLES, is_class, split_class
from ..progress import from_column
from .layout import BORN_IN_SECOND, Layout
from .matching import Areas, Half, areas_of
from .panels import BORN, LOST, OF_WOMEN

_MOST_GAP = 0.1
"""The share by which the children born may differ, as when those of unknown fate are left out."""
_RowPairs = list[tuple[int, int | None]]
"""Rows of the table of women, each with the other table's row, if that has one."""


@dataclass(frozen=True)
class Joined:
    layout: Layout
    matched: float
    """The share of the areas, in both tables together, that have their counterpart."""


def joined(one: Half, other: Half) -> Joined:
    """Join by area and age. The women come from the table that has more of them."""
    if one.layout.grouped_by != other.layout.grouped_by:
        cause = Text("its women are not grouped as those of {source} are", source=one.source)
        raise InputError(other.source, cause, Text("Give two tables by age, or two by duration"))
    areas, other_areas = areas_of(one, other)
    shared = [
        (row, other_areas[area][span])
        for area, ages in areas.items()
        for span, row in ages.items()
        if span in other_areas.get(area, ())
    ]
    if not shared:
        cause = Text(
            "none of its rows has the area, the age and the sex of a row of {source}",
            source=one.source,
        )
        raise InputError(
            other.source, cause, Text("Give both tables the same labels and age groups")
        )
    rows, other_rows = zip(*shared, strict=True)
    if _claim_to_women(other.layout, other_rows) > _claim_to_women(one.layout, rows):
        one, other, areas, other_areas = other, one, other_areas, areas
        rows, other_rows = other_rows, rows

    kept, taken = _roles_of_each(one.layout, other.layout)
    _refuse_means_of_other_women(one, rows, other, other_rows, taken)
    notes = []
    if "children_born" in kept and "children_born" in other.layout.columns and _lost(taken):
        notes = _differences_in_births(one, rows, other, other_rows)
        if notes:
            taken[BORN_IN_SECOND] = other.layout.columns["children_born"]
    elif total_of(other.layout, other_rows, "not_stated") and _lost(taken):
        notes = [
            Text(
                "{other}: some of its women did not state how many children survive. If their "
                "children are among those born in {source}, that biases the estimates.",
                other=other.source,
                source=one.source,
            )
        ]
    pairs, unmatched, other_unmatched = _row_pairs(one, areas, other, other_areas)
    for half, names, lacks in ((one, unmatched, other), (other, other_unmatched, one)):
        if names:
            notes.append(
                Text(
                    "{source}: left out {names}, for which {other} lacks rows. Check that both "
                    "spell the names alike.",
                    source=half.source,
                    names=listed([*map(quoted, dict.fromkeys(names))]),
                    other=lacks.source,
                )
            )
    layout = _side_by_side(one.layout, kept, other.layout, taken, pairs, notes)
    lacking = len(unmatched) + len(other_unmatched)
    return Joined(layout, 1 - lacking / (len(areas) + len(other_areas)))


def total_of(layout: Layout, rows: Sequence[int], role: str) -> float:
    """Only for comparing tables. The counts are checked when the joined table is read."""
    if role == "women" and role not in layout.columns:
        classes = [r for r in layout.columns if is_class(r, of="children_born")]
        return sum(total_of(layout, rows, of_class) for of_class in classes)
    if role not in layout.columns:
        return 0
    unit = unit_of(layout.headers[layout.columns[role]])
    return unit * sum(max(possible_numbers(layout.value(row, role)), default=0) for row in rows)


def _claim_to_women(layout: Layout, rows: Sequence[int]) -> tuple[float, bool]:
    return total_of(layout, rows, "women"), not _lost(layout.columns)


def _lost(roles: Collection[str]) -> list[str]:
    return [role for role in roles if split_class(role)[0] in LOST]


def _roles_of_each(first: Layout, second: Layout) -> tuple[dict[str, int], dict[str, int]]:
    """The first table gives all that it has. The second gives the children that it lacks."""
    kept = dict(first.columns)
    wanted = [] if _lost(kept) else _lost(second.columns)
    if "children_born" not in kept and "children_born" in second.columns:
        wanted.append("children_born")
        kept.pop("mean_born", None)
    elif not any(split_class(role)[0] in BORN for role in kept):
        wanted += [role for role in second.columns if split_class(role)[0] in BORN]
    return kept, {role: second.columns[role] for role in wanted}


def _refuse_means_of_other_women(
    one: Half, rows: Sequence[int], other: Half, other_rows: Sequence[int], taken: Collection[str]
) -> None:
    women = total_of(one.layout, rows, "women")
    others = total_of(other.layout, other_rows, "women")
    for role in taken:
        if role.startswith("mean") and others and abs(women - others) > women / 1000:
            name = quoted(other.layout.headers[other.layout.columns[role]])
            cause = Text(
                "{name} is a mean over other women than those of {source}",
                name=name,
                source=one.source,
            )
            raise InputError(
                other.source, cause, Text("Give it a column with the number of children")
            )


def _differences_in_births(
    one: Half, rows: Sequence[int], other: Half, other_rows: Sequence[int]
) -> list[str]:
    """Where both tables count the children born, they show whether they are of one population."""
    born = [total_of(one.layout, [row], "children_born") for row in rows]
    others = [total_of(other.layout, [row], "children_born") for row in other_rows]
    gap = sum(abs(a - b) for a, b in zip(born, others, strict=True)) / (sum(born) or 1)
    if not gap:
        return []
    size = Text("{gap:%1}", gap=gap) if gap >= 0.001 else Text("less than 0.1%")
    cause = Text(
        "its children born differ by {size} from those of {source}", size=size, source=one.source
    )
    if gap > _MOST_GAP:
        raise InputError(other.source, cause, Text("Give two tables of the same census and women"))
    return [
        Text(
            "{other}: {cause}. They were used for the proportions dead, not the parities.",
            other=other.source,
            cause=cause,
        )
    ]


def _row_pairs(
    one: Half, areas: Areas, other: Half, other_areas: Areas
) -> tuple[_RowPairs, list[str], list[str]]:
    """The rows that go together, and the names of each table's areas that were left out."""
    pairs: _RowPairs = []
    unmatched, other_unmatched, first_gap = [], [], None
    for area, ages in areas.items():
        other_ages = other_areas.get(area)
        if other_ages is None:
            # A table of mothers has no block for an area where nobody has a child.
            if not any(_has_children(one.layout, row) for row in ages.values()):
                pairs += [(row, None) for row in ages.values()]
            else:
                unmatched.append(one.name_of(min(ages.values())))
            continue
        gaps = _gaps(one, ages, other_ages)
        other_gaps = _gaps(other, other_ages, ages)
        if gaps or other_gaps:
            unmatched += [one.name_of(row) for row in gaps[:1]]
            other_unmatched += [other.name_of(row) for row in other_gaps[:1]]
            first_gap = first_gap or (
                (one, gaps[0], other) if gaps else (other, other_gaps[0], one)
            )
            continue
        pairs += [
            (row, other_ages.get(span))
            for span, row in ages.items()
            if span in other_ages or _is_needed(one.layout, span, ages.keys() & other_ages.keys())
        ]
    if first_gap and not any(row is not None for _, row in pairs):
        half, row, lacks = first_gap
        cause = Text("{other} has no row for this age", other=lacks.source)
        raise InputError(
            half.layout.place(row, "age_group"), cause, Text("Give both tables the same age groups")
        )
    other_unmatched += [
        other.name_of(min(ages.values())) for area, ages in other_areas.items() if area not in areas
    ]
    return sorted(pairs, key=lambda pair: pair[0]), unmatched, other_unmatched


def _gaps(half: Half, ages: Mapping[Span, int], other_ages: Collection[Span]) -> list[int]:
    """The rows that the other table should have too. It may leave out those without children."""
    shared = [span for span in ages if span in other_ages]
    return [
        row
        for span, row in ages.items()
        if span not in other_ages
        and _is_needed(half.layout, span, shared)
        and _has_children(half.layout, row)
    ]


def _is_needed(layout: Layout, span: Span, shared: Collection[Span]) -> bool:
    """Whether it is within a usual group, and has a year that the shared rows do not cover."""
    start, end = (15, 50) if layout.grouped_by == "age" else (0, 15)
    first, last = span
    if not (start <= first <= last < end and first // 5 == last // 5):
        return False
    narrow = [(a, b) for a, b in shared if b - a < 5]
    return not all(any(a <= year <= b for a, b in narrow) for year in range(first, last + 1))


def _has_children(layout: Layout, row: int) -> bool:
    """A table of women alone cannot show that they have none."""
    roles = [r for r in layout.columns if r not in (*LABEL_ROLES, *OF_WOMEN)]
    roles = [role for role in roles if split_class(role)[1] not in ("0", "?")]
    return not roles or any(total_of(layout, [row], role) for role in roles)


def _side_by_side(
    first: Layout,
    kept: Mapping[str, int],
    second: Layout,
    taken: Mapping[str, int],
    pairs: _RowPairs,
    notes: Sequence[str],
) -> Layout:
    width, added = len(first.headers), list(taken.values())
    headers = [*first.headers, *(second.headers[column] for column in added)]
    rows: list[Sequence[object]] = [headers]
    for row, other in pairs:
        more = [0 if other is None else second.grid.value(other, column) for column in added]
        rows.append([*first.grid.rows[row], *more])

    def address(row: int, column: int) -> str:
        mine, other = pairs[max(row - 1, 0)]
        if column < width or other is None:
            return first.grid.address(mine, min(column, width - 1))
        return Text("joined with {place}", place=second.grid.place(other, added[column - width]))

    grid = replace(
        first.grid,
        rows=rows,
        notes=tuple(dict.fromkeys((*first.grid.notes, *second.grid.notes, *notes))),
        addresses=address,
        lines=lambda row: first.grid.row_name(pairs[row - 1][0]),
    )
    names = {split_class(role)[0]: second.headers[column] for role, column in taken.items()}
    said = [from_column(role, name) for role, name in names.items() if role != BORN_IN_SECOND]
    return replace(
        first,
        grid=grid,
        headers=headers,
        columns={**kept, **{role: width + place for place, role in enumerate(taken)}},
        named=first.named | second.named,
        exact=False,
        account=Text(
            "{account}; and in {source}, {said}",
            account=first.account,
            source=second.grid.source,
            said=listed(said),
        ),
    )
