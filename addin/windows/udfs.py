"""The declarations as xlwings wants them, and the VBA that it makes of those."""

import importlib
import inspect
import io
import sys
from collections.abc import Callable
from functools import partial
from types import ModuleType, SimpleNamespace
from typing import Any

from ...inputs.parsing.dates import DAY_ZERO, DAY_ZERO_1904
from ..declare import WorksheetFunction
from ..functions import FUNCTIONS
from ..results import Result
from .server import (
    DATES_1900,
    DATES_1904,
    DATES_UNKNOWN,
    FUNCTIONS_MODULE,
    REPORT_MACRO,
    WORKBOOK_MACRO,
)
from .settings import ADDIN_NAME

_DAY_ZERO = {DATES_1900: DAY_ZERO, DATES_1904: DAY_ZERO_1904, DATES_UNKNOWN: None}

Decorator = Callable[..., Any]


def _make_report() -> None:
    """Make the report from the open sheet."""
    from ..menu.making import make_report
    from .host import run_in_excel

    run_in_excel(partial(make_report, selection=False))


def _make_workbook() -> None:
    """Fill a workbook of live formulas from the open sheet."""
    from ..menu.making import make_workbook
    from .host import run_in_excel

    run_in_excel(partial(make_workbook, selection=False))


MACROS = {REPORT_MACRO: _make_report, WORKBOOK_MACRO: _make_workbook}


def udfs(func: Decorator, arg: Decorator, script: Decorator) -> dict[str, Callable[..., Any]]:
    """Return the functions by name, under xlwings' decorators, which are real only on Windows."""
    found = {name: _udf(declared, func, arg) for name, declared in FUNCTIONS.items()}
    return found | {name: script(_named(name, "", work, [])) for name, work in MACROS.items()}


def _answer(declared: WorksheetFunction, *given: object) -> Result:
    for mark, day_zero in _DAY_ZERO.items():
        if given and given[-1] == [[mark]]:
            return declared.answer(*given[:-1], day_zero=day_zero)
    return declared.answer(*given)


def _named(
    name: str, meaning: str, work: Callable[..., Any], parameters: list[inspect.Parameter]
) -> Callable[..., Any]:
    def named(*arguments: object) -> Result | None:
        return work(*arguments)

    # xlwings takes a function's name, help and arguments from these, and type hints as converters.
    named.__name__ = name
    named.__doc__ = meaning or work.__doc__
    named.__annotations__ = {}
    vars(named)["__signature__"] = inspect.Signature(parameters)
    return named


def _udf(declared: WorksheetFunction, func: Decorator, arg: Decorator) -> Callable[..., Any]:
    kind, needed = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(name, kind, default=needed if name in declared.required else None)
        for name in declared.arguments
    ]
    udf = _named(declared.name, declared.help, partial(_answer, declared), parameters)
    for name in declared.arguments:
        # Without err_to_str, #N/A would arrive looking like a blank cell.
        arg(name, doc=declared.help_for(name), ndim=2, err_to_str=True)(udf)
    return func(category="childmort")(udf)


def vba_module() -> str:
    """Return what xlwings' Import Functions would write, for setting up the fallback by hand."""
    real = _xlwings_udfs()
    stream = io.StringIO()
    module = SimpleNamespace(**udfs(real.xlfunc, real.xlarg, real.xlsub))
    stream.write('Attribute VB_Name = "xlwings_udfs"\n#Const App = "Microsoft Excel"\n\n')
    real.generate_vba_wrapper(FUNCTIONS_MODULE, module, stream, SimpleNamespace(Name=ADDIN_NAME))
    return stream.getvalue().replace("\n", "\r\n")


def _xlwings_udfs() -> ModuleType:
    """That module imports pywin32, which only Windows has, but its VBA generator never calls it."""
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
