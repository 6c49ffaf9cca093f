"""The menu's part inside LibreOffice, in its own Python, which may be as old as 3.8.

It imports nothing of ours. A command runs in childmort's Python, and asks for what it needs by a
line of JSON: the name of a method of ``Calc``, and its arguments.
"""

from __future__ import annotations

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import uno  # pyright: ignore[reportMissingImports]
import unohelper  # pyright: ignore[reportMissingImports]
from com.sun.star.task import XJobExecutor  # pyright: ignore[reportMissingImports]

_HERE = Path(unohelper.fileUrlToSystemPath(__file__) if "://" in __file__ else __file__).parent
_SETTINGS = json.loads((_HERE / "settings.json").read_text(encoding="utf-8"))
_TITLE = "childmort"
_OK_BUTTON, _CANCEL_BUTTON = 1, 2


def _properties(**values: object) -> tuple[object, ...]:
    found = []
    for name, value in values.items():
        entry = uno.createUnoStruct("com.sun.star.beans.PropertyValue")
        entry.Name, entry.Value = name, value
        found.append(entry)
    return tuple(found)


class Calc:
    def __init__(self, context: Any) -> None:  # noqa: ANN401
        self._create = context.ServiceManager.createInstance
        self._desktop = self._create("com.sun.star.frame.Desktop")
        self._frame = self._desktop.CurrentFrame
        self._book = self._desktop.CurrentComponent
        if not hasattr(self._book, "Sheets"):
            self._book = None

    def language(self) -> str:
        settings = self._create("com.sun.star.configuration.ConfigurationProvider")
        return settings.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess",
            _properties(nodepath="/org.openoffice.Setup/L10N"),
        ).ooLocale

    def copy_book(self, target: str) -> dict[str, object] | None:
        if self._book is None:
            return None
        url = unohelper.systemPathToFileUrl(target)
        self._book.storeToURL(url, _properties(FilterName="Calc MS Excel 2007 XML"))
        selection = self._book.CurrentSelection
        if hasattr(selection, "RangeAddresses"):
            areas = selection.RangeAddresses
        else:
            areas = [selection.RangeAddress] if hasattr(selection, "RangeAddress") else []
        saved = self._book.URL.startswith("file:")
        sheet = self._book.CurrentController.ActiveSheet
        return {
            "path": unohelper.fileUrlToSystemPath(self._book.URL) if saved else self._book.Title,
            "sheet": sheet.RangeAddress.Sheet,
            "areas": [[a.StartRow, a.EndRow, a.StartColumn, a.EndColumn] for a in areas],
        }

    def ask(self, question: str, default: str) -> str | None:
        model = self._create("com.sun.star.awt.UnoControlDialogModel")
        model.Title, model.Width, model.Height = _TITLE, 230, 78
        model.PositionX, model.PositionY = 120, 90
        controls = {
            "question": ("FixedText", (8, 7, 214, 26), {"Label": question, "MultiLine": True}),
            "answer": ("Edit", (8, 36, 214, 14), {"Text": default}),
            "ok": ("Button", (116, 57, 50, 15), {"PushButtonType": _OK_BUTTON}),
            "cancel": ("Button", (172, 57, 50, 15), {"PushButtonType": _CANCEL_BUTTON}),
        }
        for name, (kind, place, values) in controls.items():
            control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
            control.PositionX, control.PositionY, control.Width, control.Height = place
            for key, value in values.items():
                setattr(control, key, value)
            model.insertByName(name, control)
        model.getByName("ok").DefaultButton = True
        dialog = self._create("com.sun.star.awt.UnoControlDialog")
        dialog.setModel(model)
        dialog.createPeer(self._create("com.sun.star.awt.Toolkit"), self._window())
        dialog.getControl("answer").setFocus()
        answer = model.getByName("answer").Text if dialog.execute() else None
        dialog.dispose()
        return answer

    def tell(self, message: str, failed: bool) -> None:
        kind = uno.Enum("com.sun.star.awt.MessageBoxType", "WARNINGBOX" if failed else "INFOBOX")
        toolkit = self._create("com.sun.star.awt.Toolkit")
        toolkit.createMessageBox(self._window(), kind, _OK_BUTTON, _TITLE, message).execute()

    def open_workbook(self, path: str, untitled: bool) -> None:
        self._load(unohelper.systemPathToFileUrl(path), AsTemplate=untitled)

    def open_file(self, path: str) -> None:
        shell = self._create("com.sun.star.system.SystemShellExecute")
        shell.execute(unohelper.systemPathToFileUrl(path), "", 0)

    def add_sheet(self, path: str, selected: str) -> None:
        book = self._book or self._load("private:factory/scalc")
        source = self._load(unohelper.systemPathToFileUrl(path), Hidden=True)
        try:
            place = book.Sheets.importSheet(source, source.Sheets[0].Name, book.Sheets.Count)
        finally:
            source.close(True)
        book.CurrentController.setActiveSheet(book.Sheets[place])
        book.CurrentController.select(book.Sheets[place].getCellRangeByName(selected))

    def _load(self, url: str, **options: bool) -> Any:  # noqa: ANN401
        return self._desktop.loadComponentFromURL(url, "_blank", 0, _properties(**options))

    def _window(self) -> object:
        return self._frame.ContainerWindow if self._frame else None


class Menu(unohelper.Base, XJobExecutor):
    def __init__(self, context: object) -> None:
        self._context = context

    def trigger(self, command: str) -> None:
        calc = Calc(self._context)
        try:
            failed = _converse(calc, command)
        except (OSError, ValueError):
            failed = True
        if failed:
            messages = _SETTINGS["menu_failed"]
            calc.tell(messages.get(calc.language()[:2], messages["en"]), failed=True)


def _converse(calc: Calc, command: str) -> bool:
    """Run the command and answer its requests. Return whether childmort's Python failed."""
    with subprocess.Popen(
        [*_SETTINGS["menu"], command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={k: v for k, v in os.environ.items() if not k.upper().startswith("PYTHON")},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        assert process.stdin and process.stdout
        for line in process.stdout:
            method, *arguments = json.loads(line)
            try:
                reply = {"value": getattr(calc, method)(*arguments)}
            except Exception as error:  # The command shows it.
                reply = {"error": str(error) or repr(error)}
            process.stdin.write(json.dumps(reply).encode() + b"\n")
            process.stdin.flush()
    return process.returncode != 0


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(
    Menu, _SETTINGS["menu_service"], ("com.sun.star.task.Job",)
)
