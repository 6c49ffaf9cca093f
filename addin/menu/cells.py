"""Which of the open workbook's cells a command reads, and a copy of their values."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from openpyxl.workbook.defined_name import DefinedName

from ...inputs import InputError
from ...inputs.ranges import table_grid
from ...words.text import Text
from ...workbooks.xlsx import styles
from ...workbooks.xlsx.book import Book
from ..declare import with_named_errors
from .host import Area, Block, Host, OpenBook
from .questions import ask


def chosen_cells(host: Host, selection: bool) -> OpenBook | None:
    """Without ``selection``, the whole sheet or one of our workbooks."""
    book = host.open_book()
    if book is None:
        message = Text("Open the workbook that holds your table, and enable editing.")
        host.tell(host.language.say(message), failed=True)
        return None
    if not selection:
        return book
    is_range = sum(len(area.rows) * len(area.columns) for area in book.selection) > 1
    if book.names and _wants_named_cells(host, book, is_range):
        return book
    block = book.sheets[book.open_sheet]
    if is_range:
        block = _with_headers(_within(block, book.selection))
    return replace(book, sheets={book.open_sheet: block}, names={})


def _wants_named_cells(host: Host, book: OpenBook, is_range: bool) -> bool:
    """Another sheet may be one of our results, or a table that the user has added."""
    if book.open_sheet in {_sheet_of(cells.removeprefix("=")) for cells in book.names.values()}:
        return True
    question = Text(
        "Type 1 to use the input cells of this childmort workbook, or 2 to use the open sheet."
    )
    while (answer := ask(host, question, "2" if is_range else "1")[0]) not in ("1", "2"):
        continue
    return answer == "1"


def _sheet_of(reference: str) -> str:
    return reference.rpartition("!")[0].strip("'").replace("''", "'")


def _within(block: Block, areas: Sequence[Area]) -> Block:
    def is_selected(row: int, column: int) -> bool:
        return any(row in area.rows and column in area.columns for area in areas)

    cells = [
        [
            value if is_selected(row, column) else None
            for column, value in enumerate(values, block.column)
        ]
        for row, values in enumerate(block.cells, block.row)
    ]
    return replace(block, cells=cells)


def _with_headers(block: Block) -> Block:
    """Four bare columns get the headers that the worksheet functions assume for them."""
    filled = [i for i, row in enumerate(block.cells) if any(cell is not None for cell in row)]
    if not filled:
        return block
    try:
        grid = table_grid("selection", block.cells[filled[0] : filled[-1] + 1])
    except InputError:
        return block
    if not grid.added_rows:
        return block
    return Block(max(block.row + filled[0] - 1, 1), block.column, grid.rows)


def save_values(book: OpenBook, path: Path) -> None:
    """Each cell keeps its address, so that a message names the right one."""
    copy = Book()
    for name, block in book.sheets.items():
        sheet = copy.sheet(name)
        for row, cells in enumerate(with_named_errors(block.cells), block.row):
            for column, value in enumerate(cells, block.column):
                if isinstance(value, int | float | date):
                    sheet.put(row, column, value, styles.LABEL)
                elif value is not None:
                    sheet.put(row, column, str(value), styles.LABEL)
    for name, cells in book.names.items():
        scope = copy.workbook[_sheet_of(name)] if "!" in name else copy.workbook
        bare = name.rpartition("!")[2]
        scope.defined_names.add(DefinedName(bare, attr_text=cells.removeprefix("=")))
    copy.save(path)
