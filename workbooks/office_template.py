"""Filling an office's own workbook, through the names that it defines."""

import datetime
import io
import warnings
from collections import defaultdict
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook, load_workbook
from openpyxl.cell import MergedCell
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import to_excel

from ..analysis import Analysis, analyse
from ..analysis.indirect.columns import series_rows
from ..analysis.indirect.methods import USUAL_METHODS
from ..calc import decimal_year
from ..inputs import InputError
from ..inputs.errors import printable
from ..inputs.files.opening import ZIP_MARK, content_of
from ..inputs.files.saving import save
from ..inputs.files.sheets import members_of
from ..inputs.stored.cells import Cell, kind_of_book, our_names, pointed_at
from ..inputs.stored.choices import language_of, word_for
from ..inputs.stored.names import (
    CONSTANTS,
    FORMAT,
    KINDS,
    LENGTHS,
    LISTS,
    PREFIX,
    RESULT_COLUMNS,
    RESULTS,
)
from ..inputs.surfaces import setting
from ..words.text import Text, joined, listed
from .forms.blank import blank_dataset
from .forms.census_date import day_or_year
from .kinds.estimates import require_usual
from .kinds.shared import one_table, table_names
from .xlsx.patching import patched

_Value = str | float | datetime.date | None
_STALE_PARTS = {
    "xl/pivotCache/": Text("its pivot tables still show the old figures. Refresh them"),
    "_xmlsignatures/": Text("its digital signature no longer holds"),
}


def fill_template(analysis: Analysis, template: Path, output: Path) -> list[str]:
    """Write a filled copy of the template, and return warnings of what the copy lacks."""
    source = str(template)
    if template.suffix.lower() not in (".xlsx", ".xlsm"):
        raise InputError(
            source, Text("a template is an .xlsx or .xlsm file"), Text("Save it as one")
        )
    if output.suffix.lower() != template.suffix.lower():
        cause = Text("the copy is of the same type as its template")
        raise InputError(
            str(output), cause, Text("End its name with {ending}", ending=template.suffix.lower())
        )
    content = content_of(template)
    book = _loaded(source, content)
    values = _values(analysis)
    if (kind := kind_of_book(source, book)) != KINDS[0]:
        cause = Text("this is the workbook of {kind}, which has other inputs", kind=kind)
        remedy = Text(
            "Give {kind} in place of {template}",
            kind=setting("kind", kind),
            template=setting("template"),
        )
        raise InputError(source, cause, remedy)

    changes: dict[str, dict[tuple[int, int], str | float | None]] = defaultdict(dict)
    named = _named(source, book, values)
    language = _language_of_lists(book, named)
    notes, replaced = [], []
    for name, cells in named:
        of_name = values[name]
        if name in LISTS:
            of_name = [word_for(str(of_name[0]), language)]
        if len(cells) < len(of_name):
            notes.append(
                Text(
                    "{name} has room for {room} of {count} age groups",
                    name=PREFIX + name,
                    room=len(cells),
                    count=len(of_name),
                )
            )
        for cell, value in zip_longest(cells, of_name[: len(cells)]):
            old = book[cell.sheet].cell(cell.row, cell.column)
            _require_free(source, name, cell, old, value)
            if isinstance(old, MergedCell):
                continue
            stored = _stored(name, value, old.number_format, book)
            if old.value not in (None, "", value, stored):
                replaced.append(f"{cell.sheet}!{old.coordinate}")
            changes[cell.sheet][cell.row, cell.column] = stored
    filled, stale = patched(content, changes)
    save(output, filled)
    names = {name for name, _ in named}
    notes += [*_unstored(values, names), *_losses(content, replaced, stale, names)]
    return [Text("{place}: {cause}.", place=output.name, cause=note) for note in notes]


def _loaded(source: str, content: bytes) -> Workbook:
    if content.startswith(ZIP_MARK):
        members_of(source, content)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They tell what a save would lose, and we do not save.
            return load_workbook(io.BytesIO(content))
    except Exception:  # A damaged file raises whatever its zip or XML reader does.
        raise InputError(
            source, Text("this is not a readable workbook"), Text("Save it again")
        ) from None


def _values(analysis: Analysis) -> dict[str, Sequence[_Value]]:
    require_usual(analysis)
    table = one_table(analysis.dataset, Text("a template"))
    settings, counts = analysis.settings, table.counts
    series = {of_method.method: of_method for of_method in analysis.series[0]}
    single = {
        "population": table_names(analysis.dataset)[0],
        "census_date": day_or_year(table),
        "sex": table.sex,
        "family": series["trussell"].estimates.family,
        "un_family": series["palloni-heligman"].estimates.family,
        "convert": settings.convert,
        "mean_age": settings.mean_age,
        "rounding": "yes" if settings.form_rounding else "no",
        "design_effect": settings.design_effect,
    }
    values: dict[str, Sequence[_Value]] = {name: [value] for name, value in single.items()}
    values |= {
        "age_group": counts.age_groups,
        "women": counts.women.tolist(),
        "children_born": counts.children_born.tolist(),
        "children_surviving": (counts.children_born - counts.children_dead).tolist(),
        "children_dead": counts.children_dead.tolist(),
    }
    for method in USUAL_METHODS:
        rows = series_rows(series[method])
        for column in RESULT_COLUMNS:
            values[f"{method.replace('-', '_')}_{column}"] = [row[column] for row in rows]
    return values


def _named(source: str, book: Workbook, known: dict[str, Any]) -> list[tuple[str, list[Cell]]]:
    found = []
    for _, name, formula in our_names(book):
        if name in CONSTANTS:
            continue
        cells = pointed_at(source, book, name, formula)
        block = min(len({c.row for c in cells}), len({c.column for c in cells})) > 1
        if len(known[name]) > 1 and (block or len(cells) not in LENGTHS):
            cause = Text(
                "the name {name} is not a row or a column of {count} cells",
                name=PREFIX + name,
                count=LENGTHS[0],
            )
            remedy = Text(
                "Give it one for each age from 15-19 to 45-49 (or to 70-74), and no header"
            )
            raise InputError(source, cause, remedy)
        for other, other_cells in found:
            if other != name and (shared := set(other_cells) & set(cells)):
                cause = Text(
                    "it has two names, {one} and {other}", one=PREFIX + other, other=PREFIX + name
                )
                raise InputError(
                    joined([source, shared.pop().address], ", "), cause, Text("Move one of them")
                )
        found.append((name, cells))
    if not found:
        remedy = Text(
            "Name its cells {one}, {other} and so on (see the manual)",
            one=f"{PREFIX}women",
            other=f"{PREFIX}children_born",
        )
        raise InputError(
            source, Text("it has no defined name that starts with {prefix}", prefix=PREFIX), remedy
        )
    names = [name for name, _ in found]
    if names.count("children_born") > 1 and any(name == FORMAT for _, name, _ in our_names(book)):
        raise InputError(
            source, Text("it has input sheets for several tables"), Text("Give one that has one")
        )
    return found


def _language_of_lists(book: Workbook, named: Sequence[tuple[str, list[Cell]]]) -> str:
    """The template's formulas know only the words of its own lists, which its cells hold now."""
    cells = [cells[0] for name, cells in named if name in LISTS]
    return language_of([str(book[cell.sheet].cell(cell.row, cell.column).value) for cell in cells])


def _require_free(source: str, name: str, cell: Cell, old: Any, value: _Value) -> None:  # noqa: ANN401
    place = joined([source, cell.address], ", ")
    if old.data_type == "f":
        cause = Text("the name {name} covers a formula, which would be lost", name=PREFIX + name)
        raise InputError(place, cause, Text("Remove the formula, or the name"))
    if isinstance(old, MergedCell) and value is not None:
        cause = Text(
            "the name {name} covers merged cells, which would hide a value", name=PREFIX + name
        )
        raise InputError(place, cause, Text("Unmerge them"))


def _stored(name: str, value: _Value, number_format: str, book: Workbook) -> str | float | None:
    """A date takes the form that its cell shows. Shown as a day, 1973.9 would lie in 1905."""
    days = [is_date_format(section) for section in number_format.split(";")]
    if isinstance(value, float) and name.endswith("_date") and days[0]:
        common = datetime.date(2001, 1, 1) + datetime.timedelta(days=int(value % 1 * 365))
        value = common.replace(year=int(value))
    if isinstance(value, datetime.date):
        return to_excel(value, book.epoch) if any(days) else decimal_year(value)
    return (printable(value) or None) if isinstance(value, str) else value


def _unstored(values: dict[str, Sequence[_Value]], names: set[str]) -> list[str]:
    """Return a note on the settings that a command would miss if it read the copy."""
    usual = _values(analyse(blank_dataset()))
    settings = ("sex", "family", "un_family", "convert", "mean_age", "rounding")
    lacking = [
        PREFIX + name for name in settings if name not in names and values[name] != usual[name]
    ]
    if not lacking:
        return []
    cells = listed(lacking, "or")
    return [
        Text("it has no cell named {names}, and so does not show or keep that setting", names=cells)
    ]


def _losses(content: bytes, replaced: Sequence[str], stale: int, names: set[str]) -> list[str]:
    parts = ZipFile(io.BytesIO(content)).namelist()
    notes = []
    if replaced:
        notes.append(
            Text("what the template had in {cells} was replaced", cells=listed(replaced, most=6))
        )
    if stale:
        notes.append(
            Text(
                "its formulas ({count:n}) and charts show their new results only once it has been "
                "opened, with editing enabled, and saved",
                count=stale,
            )
        )
    notes += [
        note for start, note in _STALE_PARTS.items() if any(p.startswith(start) for p in parts)
    ]
    if names & RESULTS and not any(name.endswith("_flags") for name in names):
        notes.append(
            Text(
                "it shows estimates without their flags. Name a column {name}",
                name=f"{PREFIX}METHOD_flags",
            )
        )
    return notes
