"""Setting up Excel: xlwings' add-in, its settings, and an add-in that holds our functions."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ...inputs.saving import make_folder, save
from ..findings import Finding
from . import settings as conf
from .udfs import ADDIN_NAME, MODULE

_AS_ADDIN = 55
"""Excel's number for the .xlam format."""
_BY_HAND = (
    "In Excel, tick File > Options > Trust Center > Trust Center Settings > Macro Settings > "
    "'Trust access to the VBA project object model', close Excel, and run this again. Or follow "
    "README.txt from 'childmort addin build -o DIR'"
)


def install() -> Iterator[Finding]:
    folder, path, before = conf.startup_folder(), conf.settings_path(), conf.read_settings()
    make_folder(folder)
    make_folder(path.parent)
    save(folder / "xlwings.xlam", conf.xlwings_addin().read_bytes())
    yield Finding(f"xlwings' add-in is in {folder}")

    after = before | {conf.INTERPRETER: sys.executable}
    copy = path.with_suffix(".before-childmort")
    if before and before != after:
        if not copy.exists():
            save(copy, path.read_bytes())
        yield Finding(f"Your earlier xlwings settings are kept as {copy}")
    save(path, conf.settings_file(after))
    yield Finding(f"xlwings now uses {after[conf.INTERPRETER]}")

    try:
        content = _made_by_excel(folder / "xlwings.xlam")
    except Exception as error:  # COM raises its own kinds, and xlwings others if Excel is absent.
        yield Finding(f"Excel did not make {ADDIN_NAME} ({error})", _BY_HAND)
        return
    save(folder / ADDIN_NAME, content)
    yield Finding(f"{ADDIN_NAME} is in {folder}. Restart Excel")


def _made_by_excel(reference: Path) -> bytes:
    """Only Excel can put VBA into a file. xlwings writes an add-in's wrappers by its name."""
    import xlwings

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, ADDIN_NAME)
        with xlwings.App(visible=False) as app:
            app.display_alerts = False
            app.books.active.api.SaveAs(str(path), _AS_ADDIN)
            book = app.api.Workbooks.Open(str(path))
            book.VBProject.Name = "childmort"
            book.VBProject.References.AddFromFile(str(reference))
            book.IsAddin = False  # Excel takes a function's help only from a visible workbook.
            xlwings.import_udfs(MODULE, book)  # pyright: ignore[reportCallIssue]
            book.IsAddin = True
            book.Save()
        return path.read_bytes()
