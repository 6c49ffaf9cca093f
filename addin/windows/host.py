"""Excel, as the commands see it through xlwings.

Arguments go by position, since pywin32 can drop a named one that follows an omitted one.
"""

import subprocess
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..findings import Finding
from ..menu.commands import run
from ..menu.host import (
    TITLE,
    Area,
    Block,
    Host,
    OpenBook,
    is_our_name,
    windows_language,
)

_WORKSHEET = -4167
"""Excel's number for that type of sheet."""
_OF_MENUS = 2
"""msoLanguageIDUI."""
_FORMULAS, _PART_OF_CELL = -4123, 2


def run_in_excel(work: Callable[[Host], None]) -> None:
    import xlwings

    run(Excel(xlwings.Book.caller().app), work)


class Excel(Host):
    def __init__(self, app: Any) -> None:  # noqa: ANN401
        super().__init__(_language_of(app))
        self._app = app

    def open_book(self) -> OpenBook | None:
        """In Protected View, Excel says that there is none."""
        excel = self._app.api
        if excel.ActiveWorkbook is None or excel.ActiveSheet.Type != _WORKSHEET:
            return None
        book = self._app.books.active
        names = {name.name: name.refers_to for name in book.names if is_our_name(name.name)}
        sheets = {}
        for sheet in book.sheets if names else [book.sheets.active]:
            used = sheet.used_range
            cells = used.options(ndim=2, err_to_str=True).value
            sheets[sheet.name] = Block(used.row, used.column, cells)
        selection = [
            Area(
                range(area.Row, area.Row + area.Rows.Count),
                range(area.Column, area.Column + area.Columns.Count),
            )
            for area in excel.ActiveWindow.RangeSelection.Areas
        ]
        return OpenBook(Path(book.api.FullName), sheets, book.sheets.active.name, names, selection)

    def ask(self, question: str, default: str = "") -> str | None:
        answer = self._app.api.InputBox(question, TITLE, default)
        return None if answer is False else answer

    def tell(self, message: str, failed: bool = False) -> None:
        self._app.alert(message, TITLE, mode="critical" if failed else "info")

    def show(self, path: Path) -> None:
        if path.suffix == ".xlsx":
            self._app.api.Workbooks.Open(str(path))
        else:
            # A browser that this process started itself would be ended when Excel closes.
            subprocess.Popen(f'explorer.exe "{path}"')

    def show_untitled(self, path: Path) -> None:
        for sheet in self._app.api.Workbooks.Add(str(path)).Worksheets:
            _enter_functions_again(sheet)

    def add_sheet(self, path: Path, selected: str) -> None:
        import pythoncom  # pyright: ignore[reportMissingModuleSource]

        excel = self._app.api
        if excel.ActiveWorkbook is None:
            self.show_untitled(path)
        else:
            excel.ActiveWorkbook.Sheets.Add(pythoncom.Empty, excel.ActiveSheet, 1, str(path))
            _enter_functions_again(excel.ActiveSheet)
        excel.ActiveSheet.Range(selected).Select()

    def stored_name(self, function: str) -> str:
        return function

    def findings(self) -> Iterable[Finding]:
        from .doctor import diagnose

        return diagnose(through_server=False)  # This command came through it.


def _language_of(app: Any) -> str:  # noqa: ANN401
    """That of Excel's own menus, which may differ from Windows'."""
    with suppress(Exception):  # A command can still run in English.
        return windows_language(int(app.api.LanguageSettings.LanguageID(_OF_MENUS)))
    return "en"


def _enter_functions_again(sheet: Any) -> None:  # noqa: ANN401
    """Our files do not say which add-in a function is of, and Excel may not look until then."""
    with suppress(Exception):  # Excel raises an error if the sheet has no formulas, or is locked.
        sheet.UsedRange.SpecialCells(_FORMULAS).Replace("CM_", "CM_", _PART_OF_CELL)
