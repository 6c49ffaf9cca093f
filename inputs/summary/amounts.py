"""From a table's columns of numbers, whatever they are, to women and children born and dead."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...calc.arrays import Floats, ratio
from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import cell_text
from ..layouts.layout import BORN_IN_SECOND, Layout
from ..parsing.numbers import counts_among, is_dash, ratios_among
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
from .faults import Faults

MOST_CHILDREN_PER_WOMAN = 20
NOMINAL_WOMEN = 1e9
"""The women in each age group of a table of means alone. No flag can rest on so many."""
_LARGEST_RATIO = {"mean": MOST_CHILDREN_PER_WOMAN, "proportion": 1, "percent": 100}

_Numbers = dict[str, Floats]
"""For each role, its number in every row."""


class Amounts(NamedTuple):
    """Arrays of one shape."""

    women: Floats
    """They include those who did not state their children."""
    born: Floats
    dead: Floats
    childless: Floats
    not_stated: Floats


def amount_roles(layout: Layout) -> list[str]:
    return [role for role in layout.columns if role not in LABEL_ROLES]


def has_classes(layout: Layout) -> bool:
    """Whether it gives the women by their number of children born."""
    return any(is_class(role, of="children_born") for role in layout.columns)


def is_sized(layout: Layout) -> bool:
    return "women" in layout.columns or has_classes(layout)


def read_amounts(
    layout: Layout, rows: Sequence[int], roles: Sequence[str], decimal: str | None
) -> tuple[Amounts, list[str]]:
    """The amounts of the rows, and notes on what was assumed."""

    def ratios(together: Sequence[str]) -> _Numbers:
        cells = _Cells(layout, rows, together)
        return cells.by_role(ratios_among(cells.values, cells.place))

    units = {role: _unit(layout, role) for role in roles}
    # A rate per 1,000 is written as a count is, but may have decimals where the counts have none.
    counted = [role for role in roles if role not in RATIO_ROLES]
    rates = [role for role in roles if role in RATIO_ROLES and units[role] != 1]
    table: _Numbers = {}
    notes, dashes = [], []
    for together in filter(None, (counted, rates)):
        cells = _Cells(layout, rows, together)
        counts, assumed = counts_among(cells.values, cells.place, decimal)
        notes += assumed
        table |= {role: values * units[role] for role, values in cells.by_role(counts).items()}
        for index in np.flatnonzero(counts == 0).tolist():
            if cells.role(index).endswith("surviving") and is_dash(cells.values[index]):
                dashes.append(cells.place(index))
                break
    for role in roles:
        if role not in table:
            table |= ratios([role])

    _refuse_unclear_losses(layout, table)
    if _are_means(layout, table):
        for role, means in ratios(["children_born", "children_surviving"]).items():
            table[role] = table["women"] * means
        source = layout.grid.source
        notes = [
            Text(
                "{source}: the children born and surviving were read as means per woman.",
                source=source,
            )
        ]
    _refuse_unclear_percentages(layout, table)
    notes += _class_notes(layout, table)
    if dashes:
        notes.append(Text("{place}: the dash was read as no survivors.", place=dashes[0]))
    return _amounts(layout, rows, table), notes


class _Cells:
    """The cells of some roles, row by row."""

    def __init__(self, layout: Layout, rows: Sequence[int], roles: Sequence[str]) -> None:
        self._layout, self._rows, self._roles = layout, rows, roles
        columns = [_column_cells(layout, rows, role) for role in roles]
        self.values = list(chain.from_iterable(zip(*columns, strict=True)))

    def role(self, index: int) -> str:
        return self._roles[index % len(self._roles)]

    def place(self, index: int) -> str:
        return self._layout.place(self._rows[index // len(self._roles)], self.role(index))

    def by_role(self, numbers: Floats) -> _Numbers:
        return dict(zip(self._roles, numbers.reshape(len(self._rows), -1).T, strict=True))


def _unit(layout: Layout, role: str) -> float:
    """Counts may be in thousands, and means and proportions per 100 or per 1,000."""
    unit = unit_of(layout.headers[layout.columns[role]]) if layout.headers else 1
    applies = unit < 1 if role.startswith(("mean", "proportion")) else unit > 1
    return unit if applies and not role.startswith("percent") else 1


def _column_cells(layout: Layout, rows: Sequence[int], role: str) -> list[object]:
    """Young women have no large families, and a table may leave those cells empty."""
    values = layout.grid.values(rows, layout.columns[role])
    if split_class(role)[1] not in ("", "0", "1") and "women" in layout.columns:
        return [value if cell_text(value) else 0 for value in values]
    return values


def _are_means(layout: Layout, table: _Numbers) -> bool:
    """Whether a column headed as a count of children holds their means."""
    if not {"women", "children_born"} <= layout.columns.keys():
        return False
    first_rows = range(layout.first_row, len(layout.grid.rows))[:100]
    texts = [cell_text(layout.value(row, "children_born")) for row in first_rows]
    born, women = (sum(table[role].tolist()) for role in ("children_born", "women"))
    are_small = (table["children_born"] <= MOST_CHILDREN_PER_WOMAN).all()
    have_decimals = born % 1 != 0 and any(text and not text.isdecimal() for text in texts)
    if not (are_small and born < women / 20 and have_decimals):
        return False
    if "children_dead" in layout.columns or "children_surviving" not in layout.columns:
        name = layout.headers[layout.columns["children_born"]]
        remedy = Text(
            "Give {column}, and mean_dead or proportion_dead likewise",
            column=column("mean_born", name),
        )
        raise InputError(
            layout.grid.source, Text("{name} seems to hold means", name=quoted(name)), remedy
        )
    return True


def _refuse_unclear_losses(layout: Layout, table: _Numbers) -> None:
    """Beside mean parities, small fractions under 'Children dead' are no counts."""
    for fate in ("surviving", "dead"):
        role = f"children_{fate}"
        if role not in table or role in layout.named or "mean_born" not in layout.columns:
            continue
        if table[role].max() < 100 and (table[role] % 1).any():
            name = layout.headers[layout.columns[role]]
            cause = Text("{name} could hold means, proportions or percentages", name=quoted(name))
            others = listed([f"proportion_{fate}", f"percent_{fate}"], "or")
            remedy = Text(
                "Give {column}, or {others}", column=column(f"mean_{fate}", name), others=others
            )
            raise InputError(layout.grid.source, cause, remedy)


def _refuse_unclear_percentages(layout: Layout, table: _Numbers) -> None:
    """A spreadsheet shows 0.114 as 11.4%."""
    for fate in ("surviving", "dead"):
        role = f"percent_{fate}"
        if role not in layout.columns or role in layout.named:
            continue
        has_sign = cell_text(layout.value(len(layout.grid.rows) // 2, role)).endswith("%")
        if (table[role] <= 1).all() and not has_sign:
            name = layout.headers[layout.columns[role]]
            cause = Text("{name} never exceeds 1, so it may hold proportions", name=quoted(name))
            ways = [column(f"proportion_{fate}", name), column(role, name)]
            raise InputError(
                layout.grid.source, cause, Text("Give {what}", what=listed(ways, "or"))
            )


def _classes(numbers: _Numbers, counted: str) -> dict[str, Floats]:
    """The women with each number of children born, surviving or dead."""
    return {split_class(role)[1]: n for role, n in numbers.items() if is_class(role, of=counted)}


def _sizes(name: str) -> range:
    """The numbers of children in a class such as 3 or 4-5. An open one has only its first."""
    first, _, last = name.rstrip("+").partition("-")
    return range(int(first), int(last or first) + 1)


def _class_notes(layout: Layout, table: _Numbers) -> list[str]:
    notes, source = [], layout.grid.source
    unknown_born = class_role("children_born", NOT_KNOWN)
    for role in CHILD_COUNT_ROLES:
        women = _classes(table, role)
        names = [name for name in women if name != NOT_KNOWN]
        if sizes := sorted(size for name in names for size in _sizes(name)):
            # The women with no child dead, or none surviving, add nothing to those counts.
            smallest = 1 if role != "children_born" and sizes[0] == 1 else 0
            if sizes != list(range(smallest, sizes[-1] + 1)):
                cause = Text("the women by {role} lack a column, or have one twice", role=role)
                raise InputError(
                    source, cause, Text("Give one for each number of children, from 0")
                )
        for name in names:
            share = np.nan_to_num(ratio(women[name], sum(women.values()))).max()
            if name.endswith("+") and role not in layout.columns and share:
                notes.append(
                    Text(
                        "{source}: {name} counted as {number} in {role}, for up to {share:%1} of "
                        "an age group. That misstates the deaths of older women's children: add a "
                        "column {role}.",
                        source=source,
                        name=name,
                        number=name[:-1],
                        role=role,
                        share=share,
                    )
                )
        unknown = class_role(role, NOT_KNOWN)
        if np.any(table.get(unknown, 0) > table.get(unknown_born, 0)):
            effect = Text("Their children count as surviving")
            if "surviving" in role:
                effect = Text("Their children count as dead")
            notes.append(
                Text(
                    "{source}: some women state their children born but not {role}. {effect}, "
                    "which biases the estimates.",
                    source=source,
                    role=role,
                    effect=effect,
                )
            )
    return notes


def _amounts(layout: Layout, rows: Sequence[int], numbers: _Numbers) -> Amounts:
    counts, faults, nobody = dict(numbers), Faults(layout, rows), np.zeros(len(rows))
    for role in CHILD_COUNT_ROLES:
        if classes := _classes(numbers, role):
            classes.pop(NOT_KNOWN, None)
            children = (_sizes(size)[0] * women for size, women in classes.items())
            counts.setdefault(role, sum(children, nobody))
    if by_born := _classes(numbers, "children_born"):
        counts["women"] = _women_in(by_born, counts.get("women"), faults)
        counts |= {"childless": by_born["0"], "not_stated": by_born.get(NOT_KNOWN, nobody)}
    women = counts.setdefault("women", nobody + NOMINAL_WOMEN)
    childless = counts.get("childless", nobody + np.nan)
    not_stated = counts.get("not_stated", nobody)
    faults.check(
        not_stated + counts.get("childless", 0) > women + 1,
        "age_group",
        lambda _: Text("the childless and those not stated outnumber the women"),
        Text("Count them all among the women"),
    )

    # A second table may count the surviving or the dead among fewer children than were born.
    all_born = counts.get("children_born", nobody)
    if BORN_IN_SECOND in counts:
        counts["children_born"] = counts[BORN_IN_SECOND]
    shown: dict[str, str] = {"children_born": BORN_IN_SECOND} if BORN_IN_SECOND in counts else {}
    for role in RATIO_ROLES:
        if role not in counts:
            continue
        _check_ratios(role, counts[role], faults)
        measure, _, fate = role.partition("_")
        if measure == "mean":
            base = women - not_stated
        else:
            base = counts["children_born"] / _LARGEST_RATIO[measure]
        counts[f"children_{fate}"], shown[f"children_{fate}"] = counts[role] * base, role
    born, dead = _consistent(counts, shown, faults)
    faults.refuse_any()
    if BORN_IN_SECOND in counts:
        dead = np.where(born != 0, ratio(dead * all_born, born), dead)
        born = np.where(born != 0, all_born, born)
    return Amounts(women=women, born=born, dead=dead, childless=childless, not_stated=not_stated)


def _check_ratios(role: str, ratios: Floats, faults: Faults) -> None:
    measure, _, fate = role.partition("_")
    likelier = f"percent_{fate}" if measure == "proportion" else f"children_{fate}"
    faults.check(
        ratios > _LARGEST_RATIO[measure],
        role,
        lambda row: _too_large(cell_text(ratios.item(row)), measure),
        Text("Correct it, or give {column}", column=column(likelier)),
    )


def _too_large(number: str, measure: str) -> str:
    if measure == "mean":
        return Text("{number} is too large for a mean", number=number)
    if measure == "proportion":
        return Text("{number} is too large for a proportion", number=number)
    return Text("{number} is too large for a percent", number=number)


def _women_in(classes: Mapping[str, Floats], total: Floats | None, faults: Faults) -> Floats:
    women = sum(classes.values(), np.zeros(1))
    if total is not None:
        slack = np.minimum(len(classes) / 2, women / 200)
        stated = women - classes.get(NOT_KNOWN, 0)
        faults.check(
            np.minimum(np.abs(total - women), np.abs(total - stated)) > slack,
            "women",
            lambda row: Text(
                "the women by number of children add up to {women}, not to {total}",
                women=f"{women[row]:.10g}",
                total=f"{total[row]:.10g}",
            ),
            Text("Give numbers of women, not percentages, with a column for those not stated"),
        )
    return women


def _consistent(
    counts: _Numbers, shown: Mapping[str, str], faults: Faults
) -> tuple[Floats, Floats]:
    """Children born and dead, checked. ``shown`` are the roles that they came from."""

    def text(role: str, row: int) -> str:
        return cell_text(round(counts[shown.get(role, role)].item(row), 6))

    def more_than_born(role: str, row: int) -> str:
        count, born = text(role, row), text("children_born", row)
        if role == "children_dead":
            return Text(
                "more children are dead ({count}) than were born ({born})", count=count, born=born
            )
        return Text(
            "more children are surviving ({count}) than were born ({born})", count=count, born=born
        )

    women, born = counts["women"], counts["children_born"]
    for role in ("children_surviving", "children_dead"):
        faults.check(
            counts.get(role, 0) > born * (1 + 1e-12),
            shown.get(role, role),
            lambda row, role=role: more_than_born(role, row),
            Text("Check both against the source"),
        )
    faults.check(
        born > MOST_CHILDREN_PER_WOMAN * women,
        "women",
        lambda row: Text(
            "{women} women cannot have borne {born} children",
            women=cell_text(women.item(row)),
            born=cell_text(born.item(row)),
        ),
        Text("Check both against the source, and their thousands separators"),
    )
    if "children_dead" not in counts:
        return born, np.maximum(born - counts["children_surviving"], 0)
    dead = np.minimum(counts["children_dead"], born)
    total = dead + counts.get("children_surviving", born - dead)
    # Weighted counts, each rounded by itself, can miss their sum by one.
    slack = np.maximum(np.minimum(1.0, born / 200), 1e-9 * np.maximum(abs(total), abs(born)))
    faults.check(
        np.abs(total - born) > slack,
        shown.get("children_dead", "children_dead"),
        lambda row: Text(
            "surviving and dead add up to {total}, but {born} were born",
            total=cell_text(total.item(row)),
            born=cell_text(born.item(row)),
        ),
        Text("Correct them, and leave children of unknown survival out of those born"),
    )
    return born, dead
