"""xlwings' real Windows call path, with only pywin32 and Excel itself replaced."""

import contextlib
import ctypes
import datetime
import importlib
import sys
from types import SimpleNamespace
from unittest import mock

MODULE, RIBBON = "childmort.addin.excel", "childmort.addin.windows.ribbon"
MISSING, NOT_AVAILABLE, SPILL = -2147352572, -2146826246, -2146826243
"""How COM passes an argument that is left out, #N/A, and #SPILL!."""

_WINDOWS_ONLY = (
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32gui", "win32process"),
    *("win32timezone", "win32com", "win32com.client", "xlwings._win32patch", "xlwings.com_server"),
)


@contextlib.contextmanager
def udfs():
    """The module xlwings.udfs, with ours imported under its real decorators."""
    import xlwings

    stubs = {name: mock.MagicMock() for name in _WINDOWS_ONLY}
    stubs["pythoncom"].__file__ = "pythoncom.dll"
    stubs["pywintypes"].TimeType = datetime.datetime
    with contextlib.ExitStack() as stack:
        sys.modules.update(stubs)
        for name in (*stubs, "xlwings._xlwindows", "xlwings.udfs", MODULE, RIBBON):
            stack.callback(sys.modules.pop, name, None)
        stack.enter_context(
            mock.patch.multiple(
                ctypes, oledll=mock.DEFAULT, PyDLL=mock.DEFAULT, windll=mock.DEFAULT, create=True
            )
        )
        windows = importlib.import_module("xlwings._xlwindows")
        real = importlib.import_module("xlwings.udfs")
        engine = xlwings.Engine(impl=windows.engine)
        stack.enter_context(
            mock.patch.multiple(xlwings.engines, active=engine, engines_by_name={"excel": engine})
        )
        decorators = {"func": real.xlfunc, "arg": real.xlarg, "script": real.xlsub}
        stack.enter_context(mock.patch.multiple(xlwings, **decorators))
        sys.modules.pop(MODULE, None)
        real.udf_modules.clear()
        yield SimpleNamespace(real=real, ours=importlib.import_module(MODULE))


def as_excel_sends(rows):
    """Tuples of rows, in which every number is a float and only an error is an integer."""
    errors = (NOT_AVAILABLE, SPILL)
    return tuple(
        tuple(float(v) if type(v) is int and v not in errors else v for v in row) for row in rows
    )


def caller(modules):
    """Calls a function as its VBA wrapper does."""

    def call(name, *arguments):
        count = len(getattr(modules.ours, name).__xlfunc__["args"])
        sent = [as_excel_sends(value) if isinstance(value, list) else value for value in arguments]
        sent = [float(value) if type(value) is int and value > 0 else value for value in sent]
        sent += [MISSING] * (count - len(sent))
        return modules.real.call_udf(MODULE, name, tuple(sent[:count]))

    return call


def columns(result):
    return {header: list(cells) for header, *cells in zip(*result, strict=True)}
