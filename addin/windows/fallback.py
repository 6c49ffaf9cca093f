"""The route through xlwings' own add-in, in which Excel itself makes childmort.xlam."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ...inputs import InputError
from ...inputs.errors import printable
from ...inputs.files.saving import make_folder, save
from ...words.text import Text, joined
from ..findings import Finding
from . import settings as conf
from .server import FUNCTIONS_MODULE
from .xlam import read_addin

_AS_ADDIN = 55
"""Excel's number for the .xlam format."""
_BY_HAND = Text("Or follow README.txt from 'childmort addin build -o DIR'")
_TRUST = Text(
    "In Excel, tick File > Options > Trust Center > Trust Center Settings > Macro Settings > "
    "'Trust access to the VBA project object model', close Excel, and run this again"
)


def install_through_xlwings() -> Iterator[Finding]:
    folder = conf.startup_folder()
    path = conf.settings_path()
    before = conf.read_settings()
    interpreter = conf.interpreter_in_code_page()
    if interpreter is None:
        cause = Text("xlwings' settings cannot hold the letters of this path")
        raise InputError(sys.executable, cause, Text("Leave out --through-xlwings"))
    make_folder(folder)
    make_folder(path.parent)
    had_xlwings = bool(before) or (folder / conf.XLWINGS_ADDIN).exists()
    copy = conf.earlier_settings_path()
    was_ours = was_set_up() and _has_only_our_settings()
    if had_xlwings and not was_ours and not copy.exists():
        save(copy, path.read_bytes() if path.is_file() else b"")
        yield Finding(Text("Your earlier xlwings settings are kept as {path}", path=copy))
    save(_mark(), b"childmort set up xlwings, and looks for this file when it is uninstalled.\n")
    save(folder / conf.XLWINGS_ADDIN, conf.xlwings_addin().read_bytes())
    yield Finding(Text("xlwings' add-in is in {folder}", folder=folder))
    ours = {conf.INTERPRETER: interpreter, conf.WORKBOOK_ON_PATH: "false"}
    save(path, conf.settings_file(before | ours))
    yield Finding(Text("xlwings now uses {python}", python=interpreter))

    made = _made_by_excel(folder / conf.XLWINGS_ADDIN)
    if isinstance(made, Finding):
        yield made
        return
    save(folder / conf.ADDIN_NAME, made)
    yield Finding(Text("{file} is in {folder}. Restart Excel", file=conf.ADDIN_NAME, folder=folder))


def retire_xlwings() -> Iterator[Finding]:
    """Undo this route when it is given up. An xlwings that the user had before stays as it is."""
    addin, path = conf.startup_folder() / conf.XLWINGS_ADDIN, conf.settings_path()
    if _mark().exists():
        remove(_mark())
    if conf.earlier_settings_path().exists():
        yield Finding(
            Text(
                "childmort no longer needs your xlwings. The settings that it had before childmort "
                "changed them are in {path}",
                path=conf.earlier_settings_path(),
            )
        )
    elif _has_only_our_settings():
        aside = path.parent / "set-aside-by-childmort"
        make_folder(aside)
        for file in filter(Path.is_file, (addin, path)):
            save(aside / file.name, file.read_bytes())
            remove(file)
        yield Finding(
            Text(
                "The xlwings add-in and settings that childmort had set up are now in {folder}. If "
                "you use xlwings yourself, 'xlwings addin install' brings them back",
                folder=aside,
            )
        )


def remove(path: Path) -> None:
    try:
        path.unlink()
    except OSError as error:
        cause = Text("the file cannot be removed ({reason})", reason=error.strerror)
        raise InputError(str(path), cause, Text("Close Excel, and try again")) from None


def was_set_up() -> bool:
    """Return whether this route was set up, even in part.

    Release b431583 left no mark, and is known by its add-in.
    """
    addin = read_addin(conf.startup_folder() / conf.ADDIN_NAME)
    return _mark().exists() or (addin is not None and not addin.settings)


def _mark() -> Path:
    return conf.settings_path().with_name("set-up-by-childmort.txt")


def _has_only_our_settings() -> bool:
    keys = set(conf.read_settings())
    return bool(keys) and keys <= {conf.INTERPRETER, conf.WORKBOOK_ON_PATH}


def _made_by_excel(reference: Path) -> bytes | Finding:
    """xlwings writes an add-in's wrappers by its name. The step that fails tells the remedy."""
    import xlwings

    trouble, remedy = (
        Text("Excel did not start"),
        Text("Open Excel once, close it, and run this again"),
    )
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder, conf.ADDIN_NAME)
            with xlwings.App(visible=False) as app:
                trouble, remedy = (
                    Text("Excel did not save an add-in"),
                    Text("Close Excel, and try again"),
                )
                app.display_alerts = False
                app.books.active.api.SaveAs(str(path), _AS_ADDIN)
                book = app.api.Workbooks.Open(str(path))
                trouble, remedy = Text("Excel keeps the add-in's VBA closed"), _TRUST
                book.VBProject.Name = "childmort"
                trouble, remedy = (
                    Text("Excel did not take the functions"),
                    Text("Close Excel, and try again"),
                )
                book.VBProject.References.AddFromFile(str(reference))
                book.IsAddin = False  # Excel takes a function's help only from a visible workbook.
                xlwings.import_udfs(FUNCTIONS_MODULE, book)  # pyright: ignore[reportCallIssue]
                book.IsAddin = True
                book.Save()
            return path.read_bytes()
    except Exception as error:  # COM raises its own kinds, and xlwings others if Excel is absent.
        return Finding(
            joined([trouble, f"({printable(str(error))})"]), joined([remedy, _BY_HAND], ". ")
        )
