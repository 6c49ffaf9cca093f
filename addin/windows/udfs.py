"""The declarations as xlwings wants them, and the VBA that it makes of those."""

import importlib
import inspect
import io
import sys
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any

from ..declare import WorksheetFunction
from ..functions import FUNCTIONS
from ..results import Result
from .macros import MACROS

MODULE = "childmort.addin.excel"
ADDIN_NAME = "childmort.xlam"

Decorator = Callable[..., Any]


def udfs(func: Decorator, arg: Decorator, script: Decorator) -> dict[str, Callable[..., Any]]:
    """By name, under xlwings' decorators, which are real only on Windows."""
    found = {name: _udf(declared, func, arg) for name, declared in FUNCTIONS.items()}
    return found | {name: script(_named(name, "", own, [])) for name, own in MACROS.items()}


def _named(
    name: str, meaning: str, work: Callable[..., Any], parameters: list[inspect.Parameter]
) -> Callable[..., Any]:
    def named(*arguments: object) -> Result | None:
        return work(*arguments)

    # xlwings takes a function's name, help and arguments from these, and type hints as converters.
    named.__name__, named.__doc__, named.__annotations__ = name, meaning or work.__doc__, {}
    vars(named)["__signature__"] = inspect.Signature(parameters)
    return named


def _udf(declared: WorksheetFunction, func: Decorator, arg: Decorator) -> Callable[..., Any]:
    kind, needed = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(name, kind, default=needed if name in declared.required else None)
        for name in declared.arguments
    ]
    udf = _named(declared.name, declared.help, declared, parameters)
    for name in declared.arguments:
        # Without err_to_str, #N/A would arrive looking like a blank cell.
        arg(name, doc=declared.help_for(name), ndim=2, err_to_str=True)(udf)
    return func(category="childmort")(udf)


def vba_module() -> str:
    """What xlwings' Import Functions would write, for an add-in or for a workbook."""
    real, stream = _xlwings_udfs(), io.StringIO()
    module = SimpleNamespace(**udfs(real.xlfunc, real.xlarg, real.xlsub))
    stream.write('Attribute VB_Name = "xlwings_udfs"\n#Const App = "Microsoft Excel"\n\n')
    real.generate_vba_wrapper(MODULE, module, stream, SimpleNamespace(Name=ADDIN_NAME))
    return stream.getvalue().replace("\n", "\r\n")


def _xlwings_udfs() -> ModuleType:
    """It imports pywin32, which exists only on Windows, and which its VBA generator never calls."""
    try:
        return importlib.import_module("xlwings.udfs")
    except ImportError:
        from unittest.mock import Mock

        absent = ("pythoncom", "pywintypes", "win32com", "win32com.client")
        sys.modules.update({name: Mock() for name in absent})
        try:
            return importlib.import_module("xlwings.udfs")
        finally:
            for name in (*absent, "xlwings.udfs"):
                sys.modules.pop(name, None)
