"""The functions for Excel on Windows. In xlwings, set UDF Modules to childmort.addin.excel."""

import inspect
from collections.abc import Callable
from typing import Any

import xlwings

from .declare import Cells, WorksheetFunction
from .functions import FUNCTIONS


def _udf(declared: WorksheetFunction) -> Callable[..., Any]:
    def udf(*arguments: Cells) -> Cells:
        return declared(*arguments)

    # xlwings takes a function's name, help and arguments from these, and type hints as converters.
    kind, required = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    parameters = [
        inspect.Parameter(name, kind, default=None if position else required)
        for position, name in enumerate(declared.arguments)
    ]
    udf.__name__, udf.__doc__, udf.__annotations__ = declared.name, declared.help, {}
    vars(udf)["__signature__"] = inspect.Signature(parameters)
    for name, text in declared.arguments.items():
        # Without err_to_str, #N/A would arrive looking like a blank cell.
        xlwings.arg(name, doc=text, ndim=2, err_to_str=True)(udf)
    return xlwings.func(category="childmort")(udf)


globals().update({declared.name: _udf(declared) for declared in FUNCTIONS})
