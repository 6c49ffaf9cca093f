"""One function for each command, and what they return. ``childmort`` itself has the same names."""

from typing import TYPE_CHECKING

from ..inputs.errors import InputError
from .catalogue import FUNCTION_NAMES, function_named
from .results import ChildmortWarning, Document, Result

if TYPE_CHECKING:
    from .commands.areas import areas
    from .commands.check import check
    from .commands.direct import direct
    from .commands.estimate import estimate
    from .commands.examples import examples
    from .commands.families import families
    from .commands.family_size import family_size
    from .commands.index import index
    from .commands.inspect import inspect
    from .commands.model import model
    from .commands.report import report
    from .commands.simulate import simulate
    from .commands.study import study
    from .commands.trend import trend
    from .commands.workbook import workbook

__all__ = [
    "ChildmortWarning",
    "Document",
    "InputError",
    "Result",
    "areas",
    "check",
    "direct",
    "estimate",
    "examples",
    "families",
    "family_size",
    "index",
    "inspect",
    "model",
    "report",
    "simulate",
    "study",
    "trend",
    "workbook",
]


def __getattr__(name: str) -> object:
    if name in FUNCTION_NAMES:
        return function_named(name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
