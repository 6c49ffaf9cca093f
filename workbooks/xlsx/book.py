"""A workbook under construction."""

from os import PathLike
from pathlib import Path

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from ...analysis.version import product_version
from ...inputs import InputError
from ...inputs.files.packages import workbook_parts, zipped
from ...inputs.files.saving import save
from ...inputs.stored.names import CLUSTERED, FORMAT, FORMAT_VERSION, KIND, OWN_STANDARD, PREFIX
from ...words.in_use import language_in_use, wording_of
from ...words.text import Text
from . import styles
from .cells import with_cells
from .sheet import Sheet

_TAB_COLOURS = {
    "Input": "F2C500",
    "Results": styles.NAVY,
    "Summary": styles.NAVY,
    "Ratios": styles.NAVY,
}


class Book:
    def __init__(self, kind: str | None = None) -> None:
        """A book that has a kind also carries the format's version, and can be read again.

        It is written in the language in use.
        """
        self.wording = wording_of(language_in_use())
        self.workbook = Workbook()
        self._sheets: list[Sheet] = []
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.creator = f"childmort {product_version()}"
        if kind:
            self._define_constant(FORMAT, str(FORMAT_VERSION))
            self._define_constant(KIND, f'"{kind}"')

    def sheet(self, name: str, number: int | None = None) -> Sheet:
        """``number`` tells apart the sheets that have the same name."""
        title = self.wording.say(name) + ("" if number is None else f" ({number})")
        sheet = Sheet(self.workbook, title, self.wording)
        sheet.ws.sheet_properties.tabColor = _TAB_COLOURS.get(name)
        self._sheets.append(sheet)
        return sheet

    def mark_clustered(self) -> None:
        """Note that the data had clusters, so that a command that reads the book can warn of it."""
        self._define_constant(CLUSTERED, "1")

    def mark_own_standard(self) -> None:
        """Note that the user gave a life table, which a command that reads the book will lack."""
        self._define_constant(OWN_STANDARD, "1")

    def _define_constant(self, name: str, formula: str) -> None:
        self.workbook.defined_names.add(DefinedName(PREFIX + name, attr_text=formula))

    def content(self) -> bytes:
        for sheet in self._sheets:
            sheet.fit()
        parts = workbook_parts(self.workbook)
        for sheet in self._sheets:
            if sheet.cells:
                name = sheet.ws.path.lstrip("/")
                parts[name] = with_cells(parts[name], sheet.cells)
        return zipped(parts)

    def save(self, path: str | PathLike[str]) -> None:
        require_xlsx(path)
        save(path, self.content())


def require_xlsx(path: str | PathLike[str]) -> None:
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(
            str(path), Text("a workbook is an .xlsx file"), Text("End its name with .xlsx")
        )
