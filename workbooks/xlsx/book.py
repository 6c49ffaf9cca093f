"""A workbook under construction."""

from os import PathLike
from pathlib import Path

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from ...analysis.version import product_version
from ...inputs import InputError
from ...inputs.files.saving import save
from ...inputs.stored.names import CLUSTERED, FORMAT, FORMAT_VERSION, KIND, PREFIX
from . import styles
from .cached_values import with_cached_values
from .sheet import Sheet

_TABS = {"Input": "F2C500", "Results": styles.NAVY, "Summary": styles.NAVY}


class Book:
    def __init__(self, kind: str | None = None) -> None:
        """With a kind, it carries the format's version, and can be read again."""
        self.workbook, self._sheets = Workbook(), []
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.creator = f"childmort {product_version()}"
        for name, value in {FORMAT: FORMAT_VERSION, KIND: f'"{kind}"'}.items() if kind else ():
            self.workbook.defined_names.add(DefinedName(PREFIX + name, attr_text=str(value)))

    def sheet(self, name: str) -> Sheet:
        sheet = Sheet(self.workbook, name)
        sheet.ws.sheet_properties.tabColor = _TABS.get(name.partition(" (")[0])
        self._sheets.append(sheet)
        return sheet

    def mark_clustered(self) -> None:
        """So that a command that reads it again can warn of its intervals."""
        self.workbook.defined_names.add(DefinedName(PREFIX + CLUSTERED, attr_text="1"))

    def content(self) -> bytes:
        return with_cached_values(self.workbook, {own.name: own.cached for own in self._sheets})

    def save(self, path: str | PathLike[str]) -> None:
        require_xlsx(path)
        save(path, self.content())


def require_xlsx(path: str | PathLike[str]) -> None:
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(str(path), "a workbook is an .xlsx file", "End its name with .xlsx")
