"""From the numbers in a row, whatever they are, to its women and their children born and dead."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ..errors import InputError, listed, quoted
from ..grid import cell_text
from ..layouts.layout import BORN_IN_SECOND, Layout
from ..parsing.numbers import is_dash, read_counts, read_ratio
from ..parsing.phrases import NOT_KNOWN, unit_of
from ..parsing.roles import (
    CHILD_COUNT_ROLES,
    LABEL_ROLES,
    RATIO_ROLES,
    class_role,
    is_class,
    split_class,
)
from ..surfaces import column

MOST_CHILDREN_PER_WOMAN = 20
NOMINAL_WOMEN = 1e9
"""The women in each age group of a table of means alone. No flag can rest on so many."""
_LARGEST_RATIO = {"mean": MOST_CHILDREN_PER_WOMAN, "proportion": 1, "percent": 100}

_Numbers = dict[str, float]
"""One row's number for each role."""


class Amounts(NamedTuple):
    women: float
    """They include those who did not state their children."""
    born: float
    dead: float
    childless: float
    not_stated: float


NOBODY = Amounts(women=0, born=0, dead=0, childless=0, not_stated=0)


def amount_roles(layout: Layout) -> list[str]:
    return [role for role in layout.columns if role not in LABEL_ROLES]


def has_classes(layout: Layout) -> bool:
    """Whether it gives the women by their number of children born."""
    return any(is_class(role, of="children_born") for role in layout.columns)


def is_sized(layout: Layout) -> bool:
    return "women" in layout.columns or has_classes(layout)


def read_amounts(
    layout: Layout, rows: Sequence[int], roles: Sequence[str], decimal: str | None
) -> tuple[list[Amounts], list[str]]:
    """The amounts of each row, and notes on what was assumed."""

    def ratio_at(row: int, role: str) -> float:
        return read_ratio(layout.place(row, role), layout.value(row, role))

    units = {role: _unit(layout, role) for role in roles}
    # A rate per 1,000 is written as a count is, but may have decimals where the counts have none.
    counted = [role for role in roles if role not in RATIO_ROLES]
    rates = [role for role in roles if role in RATIO_ROLES and units[role] != 1]
    table: dict[int, _Numbers] = {row: {} for row in rows}
    notes, dashes = [], []
    for together in filter(None, (counted, rates)):
        spots = list(product(rows, together))
        cells = [(layout.place(row, role), _cell(layout, row, role)) for row, role in spots]
        counts, assumed = read_counts(cells, decimal)
        notes += assumed
        for (row, role), (place, cell), count in zip(spots, cells, counts, strict=True):
            table[row][role] = count * units[role]
            if role.endswith("surviving") and is_dash(cell):
                dashes.append(place)
    for role, row in product(roles, rows):
        if role not in table[row]:
            table[row][role] = ratio_at(row, role)

    every_row = list(table.values())
    _refuse_unclear_losses(layout, every_row)
    if _are_means(layout, every_row):
        for row, role in product(rows, ("children_born", "children_surviving")):
            table[row][role] = table[row]["women"] * ratio_at(row, role)
        source = layout.grid.source
        notes = [f"{source}: the children born and surviving were read as means per woman."]
    _refuse_unclear_percentages(layout, every_row)
    notes += _class_notes(layout, every_row)
    if dashes:
        notes.append(f"{dashes[0]}: the dash was read as no survivors.")
    return [_amounts(layout, row, numbers) for row, numbers in table.items()], notes


def _unit(layout: Layout, role: str) -> float:
    """Counts may be in thousands, and means and proportions per 100 or per 1,000."""
    unit = unit_of(layout.headers[layout.columns[role]]) if layout.headers else 1
    applies = unit < 1 if role.startswith(("mean", "proportion")) else unit > 1
    return unit if applies and not role.startswith("percent") else 1


def _cell(layout: Layout, row: int, role: str) -> object:
    """Young women have no large families, and a table may leave those cells empty."""
    value = layout.value(row, role)
    is_large = split_class(role)[1] not in ("", "0", "1")
    return 0 if is_large and not cell_text(value) and "women" in layout.columns else value


def _are_means(layout: Layout, table: Sequence[_Numbers]) -> bool:
    """Whether a column headed as a count of children holds their means."""
    if not {"women", "children_born"} <= layout.columns.keys():
        return False
    first_rows = range(layout.first_row, len(layout.grid.rows))[:100]
    texts = [cell_text(layout.value(row, "children_born")) for row in first_rows]
    born, women = (sum(numbers[role] for numbers in table) for role in ("children_born", "women"))
    are_small = all(numbers["children_born"] <= MOST_CHILDREN_PER_WOMAN for numbers in table)
    have_decimals = born % 1 != 0 and any(text and not text.isdecimal() for text in texts)
    if not (are_small and born < women / 20 and have_decimals):
        return False
    if "children_dead" in layout.columns or "children_surviving" not in layout.columns:
        name = layout.headers[layout.columns["children_born"]]
        remedy = f"Give {column('mean_born', name)}, and mean_dead or proportion_dead likewise"
        raise InputError(layout.grid.source, f"{quoted(name)} seems to hold means", remedy)
    return True


def _refuse_unclear_losses(layout: Layout, table: Sequence[_Numbers]) -> None:
    """Beside mean parities, small fractions under 'Children dead' are no counts."""
    for fate in ("surviving", "dead"):
        role = f"children_{fate}"
        if role not in table[0] or role in layout.named or "mean_born" not in layout.columns:
            continue
        lost = [numbers[role] for numbers in table]
        if max(lost) < 100 and any(count % 1 for count in lost):
            name = layout.headers[layout.columns[role]]
            cause = f"{quoted(name)} could hold means, proportions or percentages"
            remedy = f"Give {column(f'mean_{fate}', name)}, or proportion_{fate} or percent_{fate}"
            raise InputError(layout.grid.source, cause, remedy)


def _refuse_unclear_percentages(layout: Layout, table: Sequence[_Numbers]) -> None:
    """A spreadsheet shows 0.114 as 11.4%."""
    for fate in ("surviving", "dead"):
        role = f"percent_{fate}"
        if role not in layout.columns or role in layout.named:
            continue
        has_sign = cell_text(layout.value(len(layout.grid.rows) // 2, role)).endswith("%")
        if all(numbers[role] <= 1 for numbers in table) and not has_sign:
            name = layout.headers[layout.columns[role]]
            cause = f"{quoted(name)} never exceeds 1, so it may hold proportions"
            ways = [column(f"proportion_{fate}", name), column(role, name)]
            raise InputError(layout.grid.source, cause, f"Give {listed(ways, 'or')}")


def _classes(numbers: _Numbers, counted: str) -> dict[str, float]:
    """The women with each number of children born, surviving or dead."""
    return {split_class(role)[1]: n for role, n in numbers.items() if is_class(role, of=counted)}


def _sizes(name: str) -> range:
    """The numbers of children in a class such as 3 or 4-5. An open one has only its first."""
    first, _, last = name.rstrip("+").partition("-")
    return range(int(first), int(last or first) + 1)


def _class_notes(layout: Layout, table: Sequence[_Numbers]) -> list[str]:
    notes, source = [], layout.grid.source
    unknown_born = class_role("children_born", NOT_KNOWN)
    for role in CHILD_COUNT_ROLES:
        rows = [_classes(numbers, role) for numbers in table]
        names = [name for name in rows[0] if name != NOT_KNOWN]
        if sizes := sorted(size for name in names for size in _sizes(name)):
            # The women with no child dead, or none surviving, add nothing to those counts.
            smallest = 1 if role != "children_born" and sizes[0] == 1 else 0
            if sizes != list(range(smallest, sizes[-1] + 1)):
                cause = f"the women by {role} lack a column, or have one twice"
                raise InputError(source, cause, "Give one for each number of children, from 0")
        for name in names:
            share = max(women[name] / (sum(women.values()) or 1) for women in rows)
            if name.endswith("+") and role not in layout.columns and share:
                notes.append(
                    f"{source}: {name} counted as {name[:-1]} in {role}, for up to {share:.1%} of "
                    "an age group. That misstates the deaths of older women's children: add a "
                    f"column {role}."
                )
        unknown = class_role(role, NOT_KNOWN)
        if any(numbers.get(unknown, 0) > numbers.get(unknown_born, 0) for numbers in table):
            notes.append(
                f"{source}: some women state their children born but not {role}. Their children "
                f"count as {'dead' if 'surviving' in role else 'surviving'}, which biases the "
                "estimates."
            )
    return notes


def _amounts(layout: Layout, row: int, numbers: _Numbers) -> Amounts:
    counts = dict(numbers)
    for role in CHILD_COUNT_ROLES:
        if classes := _classes(numbers, role):
            classes.pop(NOT_KNOWN, None)
            counts.setdefault(role, sum(_sizes(size)[0] * n for size, n in classes.items()))
    if by_born := _classes(numbers, "children_born"):
        counts["women"] = _women_in(layout, row, by_born, counts.get("women"))
        counts |= {"childless": by_born["0"], "not_stated": by_born.get(NOT_KNOWN, 0)}
    women = counts.setdefault("women", NOMINAL_WOMEN)
    childless, not_stated = counts.get("childless", math.nan), counts.get("not_stated", 0.0)
    if not_stated + counts.get("childless", 0) > women + 1:
        cause = "the childless and those not stated outnumber the women"
        raise InputError(layout.place(row, "age_group"), cause, "Count them all among the women")

    # A second table may count the surviving or the dead among fewer children than were born.
    all_born = counts.get("children_born", 0)
    if BORN_IN_SECOND in counts:
        counts["children_born"] = counts[BORN_IN_SECOND]
    shown = {"children_born": BORN_IN_SECOND} if BORN_IN_SECOND in counts else {}
    for role in RATIO_ROLES:
        if role not in counts:
            continue
        measure, _, fate = role.partition("_")
        if counts[role] > _LARGEST_RATIO[measure]:
            cause = f"{cell_text(counts[role])} is too large for a {measure}"
            likelier = f"percent_{fate}" if measure == "proportion" else f"children_{fate}"
            remedy = f"Correct it, or give {column(likelier)}"
            raise InputError(layout.place(row, role), cause, remedy)
        if measure == "mean":
            base = women - not_stated
        else:
            base = counts["children_born"] / _LARGEST_RATIO[measure]
        counts[f"children_{fate}"], shown[f"children_{fate}"] = counts[role] * base, role
    born, dead = _consistent(layout, row, counts, shown)
    if BORN_IN_SECOND in counts and born:
        born, dead = all_born, dead * all_born / born
    return Amounts(women=women, born=born, dead=dead, childless=childless, not_stated=not_stated)


def _women_in(layout: Layout, row: int, classes: Mapping[str, float], total: float | None) -> float:
    women = sum(classes.values())
    slack = min(len(classes) / 2, women / 200)
    stated = women - classes.get(NOT_KNOWN, 0)
    if total is not None and min(abs(total - women), abs(total - stated)) > slack:
        cause = f"the women by number of children add up to {women:.10g}, not to {total:.10g}"
        remedy = "Give numbers of women, not percentages, with a column for those not stated"
        raise InputError(layout.place(row, "women"), cause, remedy)
    return women


def _consistent(
    layout: Layout, row: int, counts: _Numbers, shown: Mapping[str, str]
) -> tuple[float, float]:
    """Children born and dead, if the row is possible. ``shown`` are the roles they came from."""

    def place(role: str) -> str:
        return layout.place(
            row, next(r for r in (shown.get(role, role), "age_group") if r in layout.columns)
        )

    def text(role: str) -> str:
        return cell_text(round(counts[shown.get(role, role)], 6))

    women, born = counts["women"], counts["children_born"]
    for role, state in (("children_surviving", "surviving"), ("children_dead", "dead")):
        if counts.get(role, 0) > born * (1 + 1e-12):
            cause = (
                f"more children are {state} ({text(role)}) than were born ({text('children_born')})"
            )
            raise InputError(place(role), cause, "Check both against the source")
    if born > MOST_CHILDREN_PER_WOMAN * women:
        cause = f"{cell_text(women)} women cannot have borne {cell_text(born)} children"
        remedy = "Check both against the source, and their thousands separators"
        raise InputError(place("women"), cause, remedy)
    if "children_dead" not in counts:
        return born, max(born - counts["children_surviving"], 0)
    dead = min(counts["children_dead"], born)
    total = dead + counts.get("children_surviving", born - dead)
    # Weighted counts, each rounded by itself, can miss their sum by one.
    if not math.isclose(total, born, abs_tol=min(1.0, born / 200)):
        cause = f"surviving and dead add up to {cell_text(total)}, but {cell_text(born)} were born"
        remedy = "Correct them, and leave children of unknown survival out of those born"
        raise InputError(place("children_dead"), cause, remedy)
    return born, dead
