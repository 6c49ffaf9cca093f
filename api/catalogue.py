"""The functions that there are. Each is imported on first use, so that a command starts quickly."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

FUNCTION_NAMES = (
    "estimate",
    "direct",
    "check",
    "trend",
    "families",
    "index",
    "areas",
    "family_size",
    "model",
    "simulate",
    "workbook",
    "study",
    "report",
    "inspect",
    "examples",
)
"""In the order of the command line's help. The function ``x`` is in ``commands/x.py``."""


def function_named(name: str) -> Callable[..., Any]:
    return getattr(import_module(f".commands.{name}", __package__), name)


def command_name(function_name: str) -> str:
    return function_name.replace("_", "-")
