"""Infant and child mortality from censuses and surveys.

Each command has a function of its name, which takes a path, a DataFrame or a mapping of columns.

>>> import childmort
>>> result = childmort.estimate(example="costa-rica", method="trussell")
>>> len(result.to_frame())
7
"""

# This folder installs as the package childmort itself. It imports nothing until a name is used.

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import (  # pyright: ignore[reportMissingImports]
        ChildmortWarning,
        Document,
        InputError,
        Result,
        areas,
        check,
        direct,
        estimate,
        examples,
        families,
        family_size,
        index,
        inspect,
        model,
        report,
        simulate,
        study,
        trend,
        workbook,
    )

    __version__: str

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
_PACKAGES = ("analysis", "api", "calc", "inputs", "reports", "workbooks")


def __getattr__(name: str) -> object:
    if name in __all__:
        return getattr(import_module(".api", __name__), name)
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    if name == "__version__":
        return import_module(".analysis.version", __name__).product_version()
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_PACKAGES, "__version__"])
