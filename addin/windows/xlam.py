"""The file childmort.xlam: written and read on any system, without Excel."""

import io
import re
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

import xlwings
from pyopenvba import ExcelFile
from python_calamine import CalamineWorkbook

from ...analysis.version import product_version
from ...inputs.files.packages import add_link, add_part, unzipped, zipped
from ...words.in_use import LANGUAGES
from ...words.language import Language
from ...words.text import Text
from ...workbooks.xlsx.patching import patched
from ..menu.commands import COMMANDS
from . import vba
from .server import dll_names
from .settings import ADDIN_NAME, INTERPRETER, WORKBOOK_ON_PATH

VERSION = "CHILDMORT VERSION"
ZIP_PYTHON = "%LOCALAPPDATA%\\childmort\\python"
"""Where the installer of the zip for Windows puts Python."""

_RIBBON_PART = "customUI/customUI.xml"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_ATTRIBUTES = re.compile(r"^Attribute VB_.*\n", re.M)


@dataclass(frozen=True)
class Addin:
    settings: Mapping[str, str]
    """There are none in the add-in that Excel makes for the route through xlwings."""
    modules: Mapping[str, str]


def xlam(for_zip: bool = False) -> bytes:
    """Return the add-in's file. It names the running Python, or that of the zip for Windows."""
    if for_zip:
        interpreter, dll_folder = f"{ZIP_PYTHON}\\python.exe", ZIP_PYTHON
    else:
        interpreter, dll_folder = sys.executable, str(_dll_folder())
    settings = {
        INTERPRETER: interpreter,
        vba.DLL_FOLDER: dll_folder,
        WORKBOOK_ON_PATH: "false",
        VERSION: product_version(),
        **_phrases(),
    }
    parts = unzipped(_with_vba(vba.vba_modules()))
    name = f'<sheet name="{vba.SETTINGS_SHEET}"'.encode()
    parts["xl/workbook.xml"] = re.sub(rb'<sheet name="[^"]*"', name, parts["xl/workbook.xml"])
    parts["docProps/core.xml"] = re.sub(
        rb"(<dc:creator>|<cp:lastModifiedBy>)[^<]*", rb"\1childmort", parts["docProps/core.xml"]
    )
    add_part(parts, _RIBBON_PART, _ribbon())
    add_link(parts, "", _RIBBON_PART, _RIBBON_LINK)
    cells = {
        (row, column): text
        for row, pair in enumerate(settings.items(), 1)
        for column, text in enumerate(pair, 1)
    }
    return patched(zipped(parts), {vba.SETTINGS_SHEET: cells})[0]


def read_addin(path: Path) -> Addin | None:
    """Return None if the file is not an add-in with VBA."""
    try:
        with ExcelFile(path) as book:
            sources = {name: book.get_module(name) for name in book.module_names()}
        sheets = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
        rows = []
        if vba.SETTINGS_SHEET in sheets.sheet_names:
            rows = sheets.get_sheet_by_name(vba.SETTINGS_SHEET).to_python()
    except Exception:  # Both libraries have many kinds of error for a damaged file.
        return None
    modules = {name: _ATTRIBUTES.sub("", s.replace("\r\n", "\n")) for name, s in sources.items()}
    return Addin({str(row[0]): str(row[1]) for row in rows if len(row) > 1}, modules)


def _dll_folder() -> Path:
    """pip --user, and the Python of the Microsoft Store, do not put the DLLs beside Python."""
    names = dll_names(xlwings.__version__)
    python = Path(sys.executable).parent
    folders = [python, python.parent]
    folders += [
        Path(file.locate()).resolve().parent
        for file in metadata.files("xlwings") or ()
        if file.name in names
    ]
    return next((folder for folder in folders if (folder / names[-1]).is_file()), python)


def _with_vba(modules: Mapping[str, str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, ADDIN_NAME)
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            for name, source in modules.items():
                text = source.replace("\n", "\r\n")
                if name == vba.WORKBOOK_MODULE:
                    book.set_module(name, book.get_module(name) + text)
                else:
                    project.add_module(name, text)
            project.delete_module("Module1")
            book.save()
        return path.read_bytes()


def _phrases() -> dict[str, str]:
    """What the VBA shows, in every language. It picks the one of Excel's own menus."""
    texts = {
        vba.FAILURE: Text(
            "childmort's Python does not answer. Close Excel, and install childmort again."
        ),
        "childmort_group label": Text("Infant and child mortality"),
    }
    for name, command in COMMANDS.items():
        texts[f"childmort_{name} label"] = command.label
        texts[f"childmort_{name} tip"] = command.meaning
    return {
        f"{key} {code}": Language(code).say(text)
        for code in LANGUAGES
        for key, text in texts.items()
    }


def _ribbon() -> str:
    label = f'getLabel="{vba.RIBBON_MODULE}.GiveLabel"'
    buttons = "".join(
        f'<button id="childmort_{name}" size="large" imageMso="{command.picture}" '
        f'{label} getSupertip="{vba.RIBBON_MODULE}.GiveTip" '
        f'onAction="{vba.RIBBON_MODULE}.{vba.ribbon_action(name)}"/>'
        for name, command in COMMANDS.items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
        '<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui"><ribbon><tabs>'
        f'<tab id="childmort_tab" label="childmort"><group id="childmort_group" {label}>'
        f"{buttons}</group></tab></tabs></ribbon></customUI>"
    )
