"""LibreOffice, as the commands see it through the menu's component.

As a program, this runs one command. An extension stays installed when the product is upgraded, so
what is asked of it must not change.
"""

import json
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

from openpyxl import load_workbook

from ..findings import Finding
from ..menu.commands import COMMANDS, run
from ..menu.host import Area, Block, Host, OpenBook, is_our_name, known_language
from .extension import stored_name


class LibreOffice(Host):
    def __init__(self, requests: IO[bytes], replies: IO[bytes]) -> None:
        self._requests, self._replies = requests, replies
        super().__init__(known_language(self._request("language")))

    def _request(self, *words: object) -> Any:  # noqa: ANN401
        self._requests.write(json.dumps(words).encode() + b"\n")
        self._requests.flush()
        reply = json.loads(self._replies.readline())
        if "error" in reply:
            raise RuntimeError(reply["error"])
        return reply["value"]

    def open_book(self) -> OpenBook | None:
        """Read a copy in .xlsx, which tells dates from numbers and keeps the names."""
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "copy.xlsx")
            facts = self._request("copy_book", str(copy))
            if facts is None:
                return None
            book = load_workbook(copy, data_only=True)
        names = {name: cells.attr_text for name, cells in book.defined_names.items()}
        for sheet in book.worksheets:
            for name, cells in sheet.defined_names.items():
                names[f"{sheet.title}!{name}"] = cells.attr_text
        names = {name: cells for name, cells in names.items() if is_our_name(name)}
        open_sheet = book.worksheets[facts["sheet"]]
        wanted = book.worksheets if names else [open_sheet]
        sheets = {sheet.title: Block(1, 1, list(sheet.values)) for sheet in wanted}
        selection = [
            Area(range(top + 1, bottom + 2), range(left + 1, right + 2))
            for top, bottom, left, right in facts["areas"]
        ]
        return OpenBook(Path(facts["path"]), sheets, open_sheet.title, names, selection)

    def ask(self, question: str, default: str = "") -> str | None:
        return self._request("ask", question, default)

    def tell(self, message: str, failed: bool = False) -> None:
        self._request("tell", message, failed)

    def show(self, path: Path) -> None:
        if path.suffix == ".xlsx":
            self._request("open_workbook", str(path), False)
        else:
            self._request("open_file", str(path))

    def show_untitled(self, path: Path) -> None:
        self._request("open_workbook", str(path), True)

    def add_sheet(self, path: Path, selected: str) -> None:
        self._request("add_sheet", str(path), selected)

    def stored_name(self, function: str) -> str:
        return stored_name(function)

    def findings(self) -> Iterable[Finding]:
        """There is nothing to add: this command runs, and the workbook of checks tests the rest."""
        return ()


def main() -> None:
    requests, sys.stdout = sys.stdout.buffer, sys.stderr
    run(LibreOffice(requests, sys.stdin.buffer), COMMANDS[sys.argv[1]].work)


if __name__ == "__main__":
    main()
