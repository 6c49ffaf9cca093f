"""The cells to which a workbook's defined names point."""

import datetime
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from ...words.text import Text, joined, listed
from ..errors import InputError, quoted
from ..grid import Grid
from ..parsing.dates import DAY_NUMBERS
from ..surfaces import setting
from .choices import choice_named
from .names import (
    CLUSTERED,
    CONSTANTS,
    FIXED_SHEET,
    FIXED_TOP,
    FORMAT,
    FORMAT_VERSION,
    KIND,
    KINDS,
    LISTS,
    NAMES,
    OWN_STANDARD,
    PREFIX,
    RESULTS,
    UNNAMED_CELLS,
)

if TYPE_CHECKING:
    from openpyxl import Workbook

_BLOCK = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)")
_MOST_CELLS = 100_000


@dataclass(frozen=True)
class Cell:
    sheet: str
    row: int
    column: int
    """Both count from 1."""
    value: object = None

    @property
    def address(self) -> str:
        within = Grid("", [], "sheet").address(self.row - 1, self.column - 1)
        return joined([Text("sheet {name}", name=quoted(self.sheet)), within], ", ")


Names = Mapping[str, Sequence[Cell]]
"""The cells of each name, without its prefix. A block's cells come row by row."""


@dataclass(frozen=True)
class StoredBook:
    source: str
    kind: str
    sets: Sequence[Names]
    """One for each sheet that has names of its own; or else the workbook's."""
    sheets: Mapping[str, Sequence[Sequence[object]]]
    ours: bool
    """Whether childmort wrote it, so that it is not an office's own layout."""
    clustered: bool
    own_standard: bool

    def below(self, cell: Cell) -> Cell:
        under = Cell(cell.sheet, cell.row + 1, cell.column)
        return replace(under, value=_value(self.sheets[cell.sheet], under))

    def place(self, cell: Cell) -> str:
        return joined([self.source, cell.address], ", ")


def our_names(book: "Workbook") -> Iterator[tuple[str | None, str, str]]:
    """The sheet that each belongs to if any, its name without the prefix, and its formula."""
    scopes: list[Any] = [book, *book.worksheets]
    for scope in scopes:
        for name, defined in scope.defined_names.items():
            if name.lower().startswith(PREFIX):
                bare = name.lower().removeprefix(PREFIX)
                yield None if scope is book else scope.title, bare, defined.attr_text or ""


def sheets_to_read(book: "Workbook") -> set[str] | None:
    """The sheets that our names point to. None unless the workbook is to be read by its names."""
    names = list(our_names(book))
    if not any(name in (FORMAT, "children_born") for _, name, _ in names):
        return None
    named = {_sheet(match) for *_, formula in names if (match := _BLOCK.fullmatch(formula.strip()))}
    return named | {title for title in book.sheetnames if title.startswith(("Input", FIXED_SHEET))}


def _sheet(match: re.Match[str]) -> str:
    return match[2] or match[1].replace("''", "'")


def kind_of_book(source: str, book: "Workbook") -> str:
    """Some programs drop the names of constants, so the other names can tell it too."""
    found = {name: text.strip('"') for _, name, text in our_names(book)}
    names = found.keys() - set(CONSTANTS)
    likeliest = min(KINDS, key=lambda kind: len(names - NAMES[kind]))
    version, kind = found.get(FORMAT, str(FORMAT_VERSION)), found.get(KIND, likeliest)
    if version != str(FORMAT_VERSION) or kind not in KINDS:
        cause = Text(
            "this release does not know the format {version} of {kind}",
            version=quoted(version),
            kind=quoted(kind),
        )
        raise InputError(source, cause, Text("Upgrade childmort"))
    for name in sorted(names - NAMES[kind]):
        near = [PREFIX + close for close in get_close_matches(name, sorted(NAMES[kind]), 2)]
        remedy = (
            Text("Perhaps it should be {names:or}", names=near)
            if near
            else Text("Rename or remove it")
        )
        raise InputError(source, Text("the name {name} is not known", name=PREFIX + name), remedy)
    return kind


def pointed_at(source: str, book: "Workbook", name: str, formula: str) -> list[Cell]:
    """The cells of a name, without their values."""
    from openpyxl.utils.cell import range_boundaries

    match = _BLOCK.fullmatch(formula.strip())
    if match and (sheet := _sheet(match)) in [tab.title for tab in book.worksheets]:
        left, top, right, bottom = (edge or 0 for edge in range_boundaries(match[3]))
        if 0 < (right - left + 1) * (bottom - top + 1) <= _MOST_CELLS:
            rows, columns = range(top, bottom + 1), range(left, right + 1)
            return [Cell(sheet, row, column) for row in rows for column in columns]
    cause = Text(
        "the name {name} is {formula}, and not a block of its cells",
        name=PREFIX + name,
        formula=quoted(formula),
    )
    raise InputError(source, cause, Text("Point it at its cells again, in the Name Manager"))


def stored_book(
    source: str,
    book: "Workbook",
    sheets: Mapping[str, Sequence[Sequence[object]]],
    wanted: str | None,
) -> StoredBook:
    kind, formulas = kind_of_book(source, book), {}
    for scope, name, formula in our_names(book):
        if name not in (*CONSTANTS, *RESULTS):
            formulas.setdefault(scope, {})[name] = formula
    common = formulas.pop(None, {})
    if "children_born" in common:  # Settings that belong to a sheet are no table by themselves.
        for scope in [scope for scope, names in formulas.items() if "children_born" not in names]:
            common |= formulas.pop(scope)
    if not formulas and not common and kind == KINDS[0]:
        formulas = {
            title: {
                name: f"'{title}'!{cells}" for name, cells in _unnamed_cells(sheets[title]).items()
            }
            for title in sheets
            if re.fullmatch(r"Input( \(\d+\))?", title)
        }
        for title in formulas:
            _require_in_place(source, title, sheets[title])
    # Copying a sheet gives it its own copy of the workbook's names, which stay with the original.
    scopes = [common | of_sheet for of_sheet in formulas.values()]
    if "children_born" in common or not formulas:
        scopes.insert(0, common)
    sets = [
        {name: _filled(source, book, sheets, name, formula) for name, formula in scope.items()}
        for scope in scopes
    ]
    if not all(sets):
        raise InputError(
            source, Text("its input sheet is gone"), Text("Start again from a blank workbook")
        )
    marks = {name for _, name, _ in our_names(book)}
    chosen = _chosen(source, sets, wanted)
    return StoredBook(
        source=source,
        kind=kind,
        sets=chosen,
        sheets=sheets,
        ours=FORMAT in marks,
        clustered=CLUSTERED in marks,
        own_standard=OWN_STANDARD in marks or _fixed_with_own_standard(sheets),
    )


def _unnamed_cells(rows: Sequence[Sequence[object]]) -> Mapping[str, str]:
    """The counts end in row 22, unless the sheet goes on to ages 70-74."""
    if _value(rows, Cell("", 23, 1)) != "50-54":
        return UNNAMED_CELLS
    return {name: cells.replace("22", "27") for name, cells in UNNAMED_CELLS.items()}


def _fixed_with_own_standard(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bool:
    """A sheet of fixed values names its life table in its heading."""
    headings = [rows[:FIXED_TOP] for title, rows in sheets.items() if title.startswith(FIXED_SHEET)]
    return any("own-standard" in str(cell) for rows in headings for row in rows for cell in row)


def _chosen(source: str, sets: list[dict[str, list[Cell]]], wanted: str | None) -> Sequence[Names]:
    homes = [(names.get("children_born") or next(iter(names.values())))[0].sheet for names in sets]
    chosen = [
        names
        for names, home in zip(sets, homes, strict=True)
        if wanted is None or home.casefold() == wanted.casefold()
    ]
    if not chosen:
        remedy = Text(
            "Leave out {setting}, or give {sheets}",
            setting=setting("sheet"),
            sheets=listed([*map(quoted, homes)], "or"),
        )
        raise InputError(
            source, Text("{sheet} is not an input sheet", sheet=quoted(wanted)), remedy
        )
    return chosen


def _require_in_place(source: str, title: str, rows: Sequence[Sequence[object]]) -> None:
    if _value(rows, Cell(title, 16, 1)) != "15-19":
        cause = Text(
            "rows or columns were added to the sheet {sheet}, or removed from it",
            sheet=quoted(title),
        )
        raise InputError(
            source, cause, Text("Move them so that 15-19 is in A16, and the date in B5")
        )


def _value(rows: Sequence[Sequence[object]], cell: Cell) -> object:
    row = rows[cell.row - 1] if cell.row <= len(rows) else ()
    return row[cell.column - 1] if cell.column <= len(row) else None


def _filled(
    source: str,
    book: "Workbook",
    sheets: Mapping[str, Sequence[Sequence[object]]],
    name: str,
    formula: str,
) -> list[Cell]:
    cells = []
    for cell in pointed_at(source, book, name, formula):
        value = _value(sheets[cell.sheet], cell)
        value = _day_or_year(value, book.epoch) if name.endswith("_date") else value
        if name in LISTS and isinstance(value, str):
            value = choice_named(value)
        cells.append(Cell(cell.sheet, cell.row, cell.column, value))
    return cells


def _day_or_year(value: object, epoch: datetime.datetime) -> object:
    """Tell a day from a year by its number, as the sheet's formula does, whatever its format."""
    from openpyxl.utils.datetime import from_excel, to_excel

    number = to_excel(value, epoch) if isinstance(value, datetime.datetime) else value
    if not isinstance(number, int | float):
        return value
    if DAY_NUMBERS[0] <= number <= DAY_NUMBERS[1]:
        return from_excel(number, epoch)
    return round(number, 8) if number > 0 else value
