"""The add-in's VBA, from the declarations of the functions and of the commands.

Of xlwings' module it keeps the notice, the declarations of the DLL and the call of it. The rest
would let any opened workbook choose the interpreter, by a sheet or by a file beside it.
"""

import re
from importlib.resources import files
from string import Template

import xlwings

from ...inputs import InputError
from ...words.text import Text
from ..declare import WorksheetFunction
from ..functions import FUNCTIONS
from ..menu.commands import COMMANDS
from ..menu.host import LANGUAGE_BITS, WINDOWS_LANGUAGES
from ..messages import ERROR_PREFIX
from . import server
from .settings import INTERPRETER

SETTINGS_SHEET = "childmort.conf"
DLL_FOLDER, FAILURE = "DLL FOLDER", "FAILURE MESSAGE"
WORKBOOK_MODULE, FUNCTIONS_MODULE = "ThisWorkbook", "childmortFunctions"
RIBBON_MODULE = "childmortRibbon"

_RIBBON_SCRIPT = "childmort.addin.windows.ribbon"


def vba_modules() -> dict[str, str]:
    """Return the modules by name, without the attributes that start a module in a file."""
    return {
        WORKBOOK_MODULE: _source("workbook.bas"),
        "xlwings": _of_xlwings(),
        "childmortConnection": _connection(),
        FUNCTIONS_MODULE: _functions(),
        RIBBON_MODULE: _ribbon(),
    }


def ribbon_action(command: str) -> str:
    return f"Click{command.capitalize()}"


def _source(name: str) -> str:
    return files("childmort.addin.windows").joinpath(name).read_text(encoding="ascii")


def _text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _of_xlwings() -> str:
    source = files("xlwings").joinpath("xlwings_custom_addin.bas").read_text(encoding="utf-8")
    head = re.search(r"^'Version: .*?^Public Const XLWINGS_VERSION.*?\n", source, re.M | re.S)
    call = re.search(r"^Function XLPy\(\).*?^End Function\n", source, re.M | re.S)
    if not head or not call:
        cause = Text(
            "the VBA of its version {version} is not as childmort expects",
            version=xlwings.__version__,
        )
        raise InputError("xlwings", cause, Text("Run: pip install 'xlwings<0.38'"))
    note = "' This is a part of xlwings' VBA. The module childmortConnection replaces the rest."
    return f"Option Private Module\n{note}\n{head[0]}\n{call[0]}"


def _connection() -> str:
    dll_32, dll_64 = server.dll_names(xlwings.__version__)
    return Template(_source("connection.bas")).substitute(
        functions_module=server.FUNCTIONS_MODULE,
        server_arguments=_text(server.SERVER_ARGUMENTS),
        error_prefix=ERROR_PREFIX,
        dates_unknown=server.DATES_UNKNOWN,
        dates_1900=server.DATES_1900,
        dates_1904=server.DATES_1904,
        settings_sheet=SETTINGS_SHEET,
        interpreter=INTERPRETER,
        dll_folder=DLL_FOLDER,
        failure=FAILURE,
        language_bits=LANGUAGE_BITS,
        language_cases="\n".join(
            f'        Case {number}: code = "{code}"' for number, code in WINDOWS_LANGUAGES.items()
        ),
        dll_32=dll_32,
        dll_64=dll_64,
    )


def _functions() -> str:
    macros = [
        f"Public Sub {name}()\n"
        f'    Perform "{server.FUNCTIONS_MODULE}", "{name}", Array()\n'
        "End Sub\n"
        for name in (server.REPORT_MACRO, server.WORKBOOK_MACRO)
    ]
    descriptions = "".join(map(_description, FUNCTIONS.values()))
    describe = f"Public Sub DescribeFunctions()\n{descriptions}End Sub\n"
    return "\n".join(["Option Explicit\n", *map(_function, FUNCTIONS.values()), *macros, describe])


def _function(declared: WorksheetFunction) -> str:
    name, names = declared.name, list(declared.arguments)
    parameters = [each if each in declared.required else f"Optional {each}" for each in names]
    return (
        f"Public Function {name}({', '.join(parameters)})\n"
        f"Attribute {name}.VB_Description = {_text(declared.help)}\n"
        f'    {name} = CellResult("{name}", Array({", ".join(names)}, DateSystem()))\n'
        "End Function\n"
    )


def _description(declared: WorksheetFunction) -> str:
    """A file can hold a function's description, but those of its arguments only as code."""
    texts = ", _\n        ".join(_text(declared.help_for(name)) for name in declared.arguments)
    return (
        f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{declared.name}", _\n'
        f"        Description:={_text(declared.help)}, _\n"
        f'        Category:="childmort", ArgumentDescriptions:=Array( _\n        {texts})\n'
    )


def _ribbon() -> str:
    procedures = [
        f"Public Sub {ribbon_action(name)}(ByVal control As IRibbonControl)\n"
        f'    Perform "{_RIBBON_SCRIPT}", "run_command", Array("{name}")\n'
        "End Sub\n"
        for name in COMMANDS
    ]
    procedures += [
        f"Public Sub Give{what.capitalize()}(control As IRibbonControl, ByRef answer)\n"
        f'    answer = Phrase(control.ID & " {what}")\n'
        "End Sub\n"
        for what in ("label", "tip")
    ]
    return "\n".join(["Option Explicit\n", *procedures])
