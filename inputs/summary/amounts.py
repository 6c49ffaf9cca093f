"""From the numbers in a row, whatever they are, to its women and their children born and dead."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ..errors import InputError, quoted
from ..grid import cell_text
from ..layouts.layout import Layout
from ..parsing.numbers import is_dash, read_counts, read_ratio
from ..parsing.phrases import NOT_KNOWN, unit_of
from ..parsing.roles import RATIO_ROLES

MOST_CHILDREN_PER_WOMAN = 20
NOMINAL_WOMEN = 1e9
"""In each age group of a table of means alone. So many that no flag rests on their number."""

_OF_ROWS = ("age_group", "date", "sex")
_Numbers = dict[str, float]


class Amounts(NamedTuple):
    women: float
    """With those who did not state their children."""
    born: float
    dead: float
    childless: float
    not_stated: float


def amount_roles(layout: Layout) -> list[str]:
    return [role for role in layout.columns if role not in _OF_ROWS]


def has_classes(layout: Layout) -> bool:
    """Whether it gives the women by their number of children born."""
    return any(role.startswith("children_born=") for role in layout.columns)


def is_sized(layout: Layout) -> bool:
    return "women" in layout.columns or has_classes(layout)


def read_amounts(
    layout: Layout, rows: Sequence[int], roles: Sequence[str], decimal: str | None
) -> tuple[list[Amounts], list[str]]:
    """For each row, and notes on what was assumed."""
    units = {role: _unit(layout, role) for role in roles}
    # A rate per 1,000 is written as a count is, but may have decimals where the counts have none.
    counted = [role for role in roles if role not in RATIO_ROLES]
    rates = [role for role in roles if role in RATIO_ROLES and units[role] != 1]
    numbers: list[_Numbers] = [{} for _ in rows]
    notes, dashes = [], []
    for together in filter(None, (counted, rates)):
        cells = [(layout.place(row, r), _cell(layout, row, r)) for row in rows for r in together]
        found, assumed = read_counts(cells, decimal)
        for (own, role), number in zip(product(numbers, together), found, strict=True):
            own[role] = number * units[role]
        notes += assumed
        dashes += [place for place, cell in cells if is_dash(cell) and place.endswith("surviving)")]
    for role in (role for role in roles if role not in (*counted, *rates)):
        for row, own in zip(rows, numbers, strict=True):
            own[role] = read_ratio(layout.place(row, role), layout.value(row, role))
    _refuse_unclear_losses(layout, numbers)
    if _are_means(layout, numbers):
        fate = "children_surviving"
        for row, own in zip(rows, numbers, strict=True):
            for role in ("children_born", fate):
                own[role] = own["women"] * read_ratio(
                    layout.place(row, role), layout.value(row, role)
                )
        notes = [
            f"{layout.grid.source}: the children born and surviving were read as means per woman."
        ]
    _refuse_unclear_percentages(layout, numbers)
    notes += _class_notes(layout, numbers)
    notes += [f"{place}: the dash was read as no survivors." for place in dashes[:1]]
    return [_amounts(layout, *pair) for pair in zip(rows, numbers, strict=True)], notes


def _unit(layout: Layout, role: str) -> float:
    """Counts may be in thousands, and means and proportions per 100 or per 1,000."""
    unit = unit_of(layout.headers[layout.columns[role]]) if layout.headers else 1
    applies = unit < 1 if role.startswith(("mean", "proportion")) else unit > 1
    return unit if applies and not role.startswith("percent") else 1


def _cell(layout: Layout, row: int, role: str) -> object:
    """Young women have no large families, and a table may leave those cells empty."""
    value = layout.value(row, role)
    is_large = "=" in role and not role.endswith(("=0", "=1"))
    return 0 if is_large and not cell_text(value) and "women" in layout.columns else value


def _are_means(layout: Layout, numbers: Sequence[_Numbers]) -> bool:
    """Whether a column headed as a count of children holds their means."""
    if not {"women", "children_born"} <= layout.columns.keys():
        return False
    cells = [
        layout.value(row, "children_born") for row in range(layout.first_row, len(layout.grid.rows))
    ]
    texts = [text for cell in cells[:100] if (text := cell_text(cell))]
    born, women = (sum(own[role] for own in numbers) for role in ("children_born", "women"))
    small = all(own["children_born"] <= MOST_CHILDREN_PER_WOMAN for own in numbers)
    if not (
        small and born < women / 20 and any(not text.isdecimal() for text in texts) and born % 1
    ):
        return False
    if "children_dead" in layout.columns or "children_surviving" not in layout.columns:
        name = layout.headers[layout.columns["children_born"]]
        remedy = f'Give --column "mean_born={name}", and mean_dead or proportion_dead likewise'
        raise InputError(layout.grid.source, f"{quoted(name)} seems to hold means", remedy)
    return True


def _refuse_unclear_losses(layout: Layout, numbers: Sequence[_Numbers]) -> None:
    """Beside mean parities, small fractions under 'Children dead' are no counts."""
    for role in {"children_dead", "children_surviving"} & numbers[0].keys() - layout.named:
        lost = [own[role] for own in numbers]
        if "mean_born" in layout.columns and max(lost) < 100 and any(n % 1 for n in lost):
            name, fate = layout.headers[layout.columns[role]], role.partition("_")[2]
            cause = f"{quoted(name)} could hold means, proportions or percentages"
            remedy = f'Give --column "mean_{fate}={name}", or proportion_{fate} or percent_{fate}'
            raise InputError(layout.grid.source, cause, remedy)


def _refuse_unclear_percentages(layout: Layout, numbers: Sequence[_Numbers]) -> None:
    """A spreadsheet shows 0.114 as 11.4%."""
    for role in {"percent_dead", "percent_surviving"} & layout.columns.keys() - layout.named:
        written = cell_text(layout.value(len(layout.grid.rows) // 2, role)).endswith("%")
        if all(own[role] <= 1 for own in numbers) and not written:
            name, other = (
                layout.headers[layout.columns[role]],
                role.replace("percent", "proportion"),
            )
            cause = f"{quoted(name)} never exceeds 1, so it may hold proportions"
            remedy = f'Give --column "{other}={name}" or --column "{role}={name}"'
            raise InputError(layout.grid.source, cause, remedy)


def _classes(numbers: Mapping[str, float], role: str) -> dict[str, float]:
    return {own.partition("=")[2]: n for own, n in numbers.items() if own.startswith(f"{role}=")}


def _class_notes(layout: Layout, numbers: Sequence[_Numbers]) -> list[str]:
    notes, source = [], layout.grid.source
    for role in ("children_born", "children_surviving", "children_dead"):
        names = [name for name in _classes(numbers[0], role) if name != NOT_KNOWN]
        sizes = sorted(int(name.rstrip("+")) for name in names)
        if names and sizes != list(range(role != "children_born" and sizes[0] == 1, sizes[-1] + 1)):
            cause = f"the women by {role} lack a column, or have one twice"
            raise InputError(source, cause, "Give one for each number of children, from 0")
        for name in (name for name in names if name.endswith("+") and role not in layout.columns):
            share = max(
                _classes(own, role)[name] / (sum(_classes(own, role).values()) or 1)
                for own in numbers
            )
            note = (
                f"{source}: {name} counted as {name[:-1]} in {role}, for up to {share:.1%} of an "
                "age group. That misstates the deaths of older women's children: add a column "
                f"{role}."
            )
            notes += [note] * bool(share)
        unknown = f"{role}={NOT_KNOWN}"
        if any(own.get(unknown, 0) > own.get(f"children_born={NOT_KNOWN}", 0) for own in numbers):
            notes.append(
                f"{source}: some women state their children born but not {role}. Their children "
                f"count as {'dead' if 'surviving' in role else 'surviving'}, which biases the "
                "estimates."
            )
    return notes


def _amounts(layout: Layout, row: int, numbers: _Numbers) -> Amounts:
    own, born_classes = dict(numbers), _classes(numbers, "children_born")
    for role in ("children_born", "children_surviving", "children_dead"):
        if classes := _classes(numbers, role):
            classes.pop(NOT_KNOWN, None)
            own.setdefault(role, sum(int(size.rstrip("+")) * n for size, n in classes.items()))
    if born_classes:
        own["women"] = _women_in(layout, row, born_classes, own.get("women"))
        own |= {"childless": born_classes["0"], "not_stated": born_classes.get(NOT_KNOWN, 0)}
    women = own.setdefault("women", NOMINAL_WOMEN)
    childless, not_stated = own.get("childless", math.nan), own.get("not_stated", 0.0)
    if not_stated + (childless if childless > 0 else 0) > women + 1:
        cause = "the childless and those not stated outnumber the women"
        raise InputError(layout.place(row, "age_group"), cause, "Count them all among the women")
    shown = {}
    for role in (role for role in RATIO_ROLES if role in own):
        measure, _, fate = role.partition("_")
        most, base = {"mean": (MOST_CHILDREN_PER_WOMAN, women - not_stated)}.get(measure) or (
            (1, own["children_born"])
            if measure == "proportion"
            else (100, own["children_born"] / 100)
        )
        if own[role] > most:
            cause = f"{cell_text(own[role])} is too large for a {measure}"
            other = "percent" if measure == "proportion" else "children"
            raise InputError(
                layout.place(row, role), cause, f"Correct it, or give --column {other}_{fate}=NAME"
            )
        own[f"children_{fate}"], shown[f"children_{fate}"] = own[role] * base, role
    born, dead = _consistent(layout, row, own, shown)
    return Amounts(women, born, dead, childless, not_stated)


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
