"""A stored workbook's tables, with its title and its settings."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...calc import Survivorship
from ...calc.differentials.index import LEVELS
from ...calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ...calc.lifetables.conversion import CONVERSIONS
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES, UN_FAMILIES
from ...words.text import Text, listed
from ..dataset import Dataset, Table
from ..errors import InputError, choose, quoted
from ..grid import cell_text
from ..layouts.layout import Layout
from ..parsing.dates import YEARS
from ..parsing.headers import header_key
from ..parsing.numbers import small_number
from ..parsing.sexes import read_sex
from ..progress import tell
from ..reading import Reading
from ..stored.cells import Cell, Names, StoredBook
from ..stored.grids import GROUP, POPULATION, populations, single, vector
from ..surfaces import command, setting
from .doubts import count_doubts
from .tables import read_tables

DESIGN_EFFECTS = (0.1, 100.0)
_CHOICES = {
    "family": COALE_DEMENY_FAMILIES,
    "un_family": UN_FAMILIES,
    "convert": CONVERSIONS,
    "rounding": ("no", "yes"),
}
_NUMBERS = {
    "level_year": YEARS,
    "mean_age": POSSIBLE_MEAN_AGES,
    "level": LEVELS,
    "design_effect": DESIGN_EFFECTS,
}
_METHODS = {
    "censuses": {"compared_by": "feeney-worksheet"},
    "changing-fertility": {"method": "trussell-changing"},
}


def stored_dataset(book: StoredBook, layout: Layout, reading: Reading) -> Dataset:
    if book.kind == "family-size" and not reading.sparse:
        cause = Text("this workbook counts children by family size, and has no women")
        raise InputError(
            book.source, cause, Text("Give it to {command}", command=command("family-size"))
        )
    cohorts = book.kind == "changing-fertility"
    if cohorts and not (reading.own_method or {"cohort", "all"} & set(reading.grouped_by)):
        cause = Text("this workbook has no women, and serves only the method of changing fertility")
        raise InputError(
            book.source, cause, Text("Give it to {command}", command=command("estimate"))
        )
    notes = []
    if reading.sex is not None and "sex" in layout.columns:
        sexes = {
            read_sex(layout.place(r, "sex"), layout.value(r, "sex"))
            for r in range(1, len(layout.grid.rows))
        }
        if len(sexes) == 1 and sexes != {read_sex(setting("sex"), reading.sex)}:
            notes.append(
                Text(
                    "{new} replaces {old} in {source}.",
                    new=setting("sex", reading.sex),
                    old=min(sexes),
                    source=book.source,
                )
            )
            layout = replace(
                layout, columns={k: v for k, v in layout.columns.items() if k != "sex"}
            )
    stored = [name for name in (POPULATION, GROUP) if name in layout.headers]
    by = [*stored, *(name for name in reading.by if header_key(name) not in stored)]
    dataset = read_tables(layout, replace(reading, by=by, has_every_row=True))
    if cohorts:
        pairs = zip(dataset.tables, book.sets, strict=False)
        dataset = replace(dataset, tables=tuple(_with_earlier(book, *pair) for pair in pairs))
    notes += count_doubts(book.source, dataset, with_women=not (cohorts or reading.sparse))
    tell(book.source, Text("the input cells of a workbook of {kind}", kind=book.kind))
    warnings, title = (*dataset.warnings, *notes), populations(book)[0]
    choices = dict(_common_choices(book))
    if book.clustered:
        choices["clustered"] = "yes"
    return replace(dataset, title=title, warnings=warnings, choices=choices)


def _with_earlier(book: StoredBook, table: Table, names: Names) -> Table:
    if len(book.sets) > 1:
        raise InputError(
            book.source,
            Text("it has several input sheets"),
            Text("Choose one with {setting}", setting=setting("sheet")),
        )
    born, cohorts = table.counts.children_born, len(table.counts.age_groups) - 1
    earlier, now = (
        np.array([_number(book, cell, 0, np.inf) for cell in vector(book, names, name, cohorts)])
        for name in ("earlier_parity", "parity")
    )
    for cell, rises in zip(names["parity"], earlier < now, strict=True):
        if not rises:
            cause = Text("the parity must be above that of five years earlier")
            raise InputError(book.place(cell), cause, Text("Check both, and their order"))
    before = born * np.append(0, earlier / now)
    return replace(table, counts=Survivorship(np.nan, born, table.counts.children_dead, before))


def _number(book: StoredBook, cell: Cell, lowest: float, highest: float) -> float:
    text, number = cell_text(cell.value), small_number(cell.value)
    if number is None or not lowest <= number <= highest:
        remedy = Text("Give a number from {lowest:g}", lowest=lowest)
        if highest < np.inf:
            remedy = Text(
                "Give a number from {lowest:g} to {highest:g}", lowest=lowest, highest=highest
            )
        cause = (
            Text("{text} cannot be used", text=quoted(text)) if text else Text("the cell is empty")
        )
        raise InputError(book.place(cell), cause, remedy)
    return number


def _choices(book: StoredBook, names: Names) -> dict[str, str | float]:
    found: dict[str, str | float] = {**_METHODS.get(book.kind, {})}
    for name in (*_CHOICES, *_NUMBERS, "ages"):
        cell = single(names, name)
        if not (text := cell_text(cell.value)):
            continue
        if name in _NUMBERS:
            found[name] = _number(book, cell, *_NUMBERS[name])
        else:
            found[name] = (
                choose(book.place(cell), text, _CHOICES[name]) if name in _CHOICES else text
            )
    return found


def _common_choices(book: StoredBook) -> Mapping[str, str | float]:
    first, *others = (_choices(book, names) for names in book.sets)
    for names, choices in zip(book.sets[1:], others, strict=True):
        if differing := [name for name in first | choices if first.get(name) != choices.get(name)]:
            place = book.place(single(names, differing[0]))
            cause = Text(
                "this sheet's {differing} is not that of the first input sheet",
                differing=listed(differing),
            )
            remedy = Text(
                "Make them alike, or read one at a time with {setting}", setting=setting("sheet")
            )
            raise InputError(place, cause, remedy)
    return first
