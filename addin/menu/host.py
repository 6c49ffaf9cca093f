"""What the commands need of the spreadsheet program in which they run."""

import os
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...inputs.ranges import Cells
from ...inputs.stored.names import PREFIX
from ...words.in_use import LANGUAGES, language_of_environment
from ...words.language import Language
from ..findings import Finding

TITLE = "childmort"
WINDOWS_LANGUAGES = {0x0C: "fr", 0x0A: "es", 0x16: "pt"}
"""Windows and Office number their locales. The lowest ten bits are the language."""
LANGUAGE_BITS = 0x3FF


@dataclass(frozen=True)
class Block:
    """Cells, and where the first of them lies on its sheet. Rows and columns count from 1."""

    row: int
    column: int
    cells: Cells


@dataclass(frozen=True)
class Area:
    rows: range
    columns: range


@dataclass(frozen=True)
class OpenBook:
    """The values on the screen, saved or not."""

    path: Path
    """A bare name if the workbook is unsaved, or has a web address."""
    sheets: Mapping[str, Block]
    """The open sheet; or all of them, if there are names."""
    open_sheet: str
    names: Mapping[str, str]
    """The cells of those defined names that are ours."""
    selection: Sequence[Area]


def is_our_name(name: str) -> bool:
    return name.rpartition("!")[2].startswith(PREFIX)


class Host(ABC):
    def __init__(self, language: str) -> None:
        """``language`` is the program's. The environment variable comes before it."""
        self.language = Language(language_of_environment() or language)

    @abstractmethod
    def open_book(self) -> OpenBook | None: ...

    @abstractmethod
    def ask(self, question: str, default: str = "") -> str | None:
        """None if the user cancels."""

    @abstractmethod
    def tell(self, message: str, failed: bool = False) -> None: ...

    @abstractmethod
    def show(self, path: Path) -> None:
        """A workbook opens in this program, and any other file in its usual one."""

    @abstractmethod
    def show_untitled(self, path: Path) -> None:
        """Opens a copy of the workbook that is not yet saved."""

    @abstractmethod
    def add_sheet(self, path: Path, selected: str) -> None:
        """Adds a copy of that workbook's one sheet to the open one, and selects some cells."""

    @abstractmethod
    def stored_name(self, function: str) -> str:
        """As this program writes it in a file."""

    @abstractmethod
    def findings(self) -> Iterable[Finding]: ...


def known_language(tag: str) -> str:
    """From a tag such as pt-BR or fr_SN.UTF-8."""
    code = tag[:2].lower()
    return code if code in LANGUAGES else "en"


def windows_language(locale: int) -> str:
    return WINDOWS_LANGUAGES.get(locale & LANGUAGE_BITS, "en")


def user_language() -> str:
    """For the installer, which runs outside any spreadsheet program."""
    if chosen := language_of_environment():
        return chosen
    if sys.platform == "win32" and not os.environ.get("LANG"):
        import ctypes

        return windows_language(ctypes.windll.kernel32.GetUserDefaultUILanguage())
    return known_language(os.environ.get("LANG", ""))
