"""Ranges as people select them: in rows or in columns, with or without headers."""

from collections.abc import Callable, Sequence
from itertools import islice, zip_longest

from ..words.text import Text, listed
from .errors import InputError
from .grid import Grid, cell_text
from .kinds import kind_of
from .parsing.ages import age_group_index, duration_index
from .parsing.headers import ROWS_SEARCHED, find_header
from .parsing.numbers import is_error_text
from .parsing.programmes import KNOWN_NAMES
from .parsing.roles import DURATION_ROLES, ROLES, TABLE_NAMES
from .source import Source, source_of_grid

Cells = Sequence[Sequence[object]]

_HEADERS = {*KNOWN_NAMES, *ROLES, *TABLE_NAMES, "lx", "family"}
_COUNTS = ("women", "children_born", "children_surviving")


def range_source(grid: Grid) -> Source:
    source = source_of_grid(grid)
    if kind_of(source) != "table":
        _refuse_errors(grid)
    return source


def _refuse_errors(grid: Grid) -> None:
    """Among records, an error could pass for a blank: a dead child for a living one."""
    for row, cells in enumerate(grid.rows):
        for column, cell in enumerate(cells):
            if is_error_text(cell):
                cause = Text("the cell holds a spreadsheet error")
                raise InputError(grid.place(row, column), cause, Text("Mend its formula"))


def table_grid(name: str, cells: Cells, grouped_by: str = "age", label: str = "") -> Grid:
    """Bare columns are the group of women and their three counts, after any ``label``."""
    role = next((role for role, way in DURATION_ROLES.items() if way == grouped_by), "age_group")
    index = age_group_index if role == "age_group" else duration_index

    def groups(rows: Cells) -> int:
        """The number of groups, in whichever of the first two filled columns has more."""
        columns = [[row[c] for row in _top(rows)] for c in _filled_columns(rows)[:2]]
        found = [{index(cell_text(cell)) for cell in column} - {None} for column in columns]
        return max(map(len, found), default=0)

    forms: list[Sequence[str]] = [(role, *_COUNTS)]
    if label:
        forms.append((label, role, *_COUNTS))
    return _grid(name, cells, forms, groups)


def headed_grid(name: str, cells: Cells, bare: Sequence[str] = ()) -> Grid:
    """``bare`` gives the headers of a range that has none, if it may lack them."""
    square = len(_filled_columns(cells)) == len(_filled_columns(_turned(cells))) == len(bare)
    if square and not _headers(cells):
        raise InputError(
            name, Text("its rows cannot be told from its columns"), Text("Select headers too")
        )
    forms = [bare] if bare else []
    return _grid(name, cells, forms, lambda rows: len(_filled_columns(rows)) == len(bare))


def _grid(
    name: str, cells: Cells, forms: Sequence[Sequence[str]], fit: Callable[[Cells], int]
) -> Grid:
    """``fit`` scores the cells as bare rows, to tell them from bare columns."""
    sideways = _turned(cells)
    upright = _turned(sideways)
    turned = (_headers(sideways), fit(sideways)) > (_headers(upright), fit(upright))
    rows = sideways if turned else upright
    # Words above the counts are headers, known or not: they could say that the dead come last.
    worded = any(sum(cell_text(c)[:1].isalpha() for c in row) >= 3 for row in _top(rows))
    header = [] if worded or _headers(rows) or not forms else [_bare_header(name, rows, forms)]

    def address(row: int, column: int) -> str:
        """A range does not know where on its sheet it lies."""
        place = row + 1 - len(header), column + 1
        down, across = place[::-1] if turned else place
        return Text("row {row}, column {column}", row=down, column=across)

    return Grid(name, [*header, *rows], "range", addresses=address, added_rows=len(header))


def _bare_header(name: str, rows: Cells, forms: Sequence[Sequence[str]]) -> list[str]:
    filled, width = _filled_columns(rows), len(rows[0]) if rows else 0
    for form in forms:
        for columns in (filled, range(width)):
            if len(columns) == len(form):
                names = dict(zip(columns, form, strict=True))
                return [names.get(column, "") for column in range(width)]
    cause = Text("a range without headers must have {count} columns", count=len(forms[0]))
    raise InputError(
        name, cause, Text("Select {columns}, or select the headers too", columns=listed(forms[0]))
    )


def _top(rows: Cells) -> Cells:
    return list(islice((row for row in rows if any(map(cell_text, row))), ROWS_SEARCHED))


def _turned(cells: Cells) -> Cells:
    return list(zip_longest(*cells))


def _filled_columns(rows: Cells) -> list[int]:
    return [i for i, column in enumerate(_turned(rows)) if any(map(cell_text, column))]


def _headers(rows: Cells) -> int:
    """How many known headers the likeliest header row has."""
    return find_header(_top(rows), lambda keys: len(_HEADERS.intersection(keys))).score
