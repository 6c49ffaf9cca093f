"""xlwings' server, which answers Excel's calls; and a trial of it without Excel.

xlwings' DLL starts the server with a command and an environment in the system's code page. So the
command names no folder, and is given while the interpreter's folder is the current one.

As a program, this takes an interpreter and a folder of DLLs, and prints one function's result.
"""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

SERVER_ARGUMENTS = (
    "-E -P -X utf8 -c \"from childmort.addin.windows.server import serve; serve('$(CLSID)')\""
)
"""The DLL fills in the identifier."""
FUNCTIONS_MODULE = "childmort.addin.excel"
REPORT_MACRO, WORKBOOK_MACRO = "CM_MAKE_REPORT", "CM_MAKE_WORKBOOK"
TRIAL_FUNCTION, TRIAL_ARGUMENT = "CM_LOGIT", 0.15

# Our VBA adds one of these after a function's arguments. The VBA of the fallback adds none.
DATES_1900 = "childmort: dates from 1900"
DATES_1904 = "childmort: dates from 1904"
DATES_UNKNOWN = "childmort: dates unknown"

_USERS_FOLDERS = ("USERPROFILE", "APPDATA", "LOCALAPPDATA", "TEMP", "TMP")


def serve(identifier: str) -> None:
    _restore_folders()  # Importing xlwings already writes in them.
    import xlwings

    xlwings.serve(identifier)  # pyright: ignore[reportCallIssue]


def _restore_folders() -> None:
    """Letters of the user's name that the code page lacks have arrived as question marks."""
    damaged = [name for name in _USERS_FOLDERS if not Path(os.environ.get(name, "?")).is_dir()]
    if sys.platform == "win32" and damaged:
        import win32api
        import win32profile
        import win32security

        rights = win32security.TOKEN_QUERY | win32security.TOKEN_DUPLICATE
        token = win32security.OpenProcessToken(win32api.GetCurrentProcess(), rights)
        for name, value in win32profile.CreateEnvironmentBlock(token, False).items():
            if name.upper() in damaged:
                os.environ[name] = value


def dll_names(version: str) -> list[str]:
    """Excel of either width can work with Python of either."""
    return [f"xlwings{bits}-{version}.dll" for bits in (32, 64)]


def connect(interpreter: Path, dll_folder: Path) -> Callable[..., Any]:
    """Starts the server as connection.bas does. The result calls a function by its name."""
    if sys.platform != "win32":
        raise OSError("the server runs on Windows alone")
    import ctypes

    import pythoncom
    import win32com.client
    import xlwings

    class Variant(ctypes.Structure):
        _fields_ = (
            ("kind", ctypes.c_uint16),
            ("reserved", ctypes.c_uint16 * 3),
            ("value", ctypes.c_void_p),
            ("rest", ctypes.c_void_p),
        )

    narrow, wide = dll_names(xlwings.__version__)
    dll = ctypes.WinDLL(str(dll_folder / (wide if sys.maxsize > 2**32 else narrow)))
    result, before = Variant(), Path.cwd()
    command = f".\\{interpreter.name} {SERVER_ARGUMENTS}".encode("mbcs")
    os.chdir(interpreter.parent)
    try:
        failed = dll.XLPyDLLActivateAuto(ctypes.byref(result), command, 1)
    finally:
        os.chdir(before)
    if failed:
        raise OSError(ctypes.wstring_at(result.value).splitlines()[0])
    found = pythoncom.ObjectFromAddress(result.value, pythoncom.IID_IDispatch)
    server = win32com.client.dynamic.DumbDispatch(found)
    server._FlagAsMethod("CallUDF")
    return lambda name, *arguments: server.CallUDF(FUNCTIONS_MODULE, name, arguments)


if __name__ == "__main__":
    print(connect(*map(Path, sys.argv[1:]))(TRIAL_FUNCTION, TRIAL_ARGUMENT))
