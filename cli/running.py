"""Calling the function of a command's name, and showing its result."""

from collections.abc import Mapping
from typing import Any

from ..api.audience import heard_by
from ..api.calling import call_from, command_surface, files_read
from ..api.catalogue import command_name, function_named
from ..api.outputs import protect, table_format
from ..api.results import Result, formatted
from .terminal import Terminal


def call(name: str, options: Mapping[str, Any], terminal: Terminal) -> Any:  # noqa: ANN401
    """The options have the names of the function's arguments."""
    with heard_by(terminal):
        return call_from(command_surface(name), function_named(name), **options)


def run_table_command(name: str, options: Mapping[str, Any]) -> None:
    """The format is settled before any work is done."""
    settings = dict(options)
    output, wanted = settings.pop("output"), settings.pop("format")
    protect(output, files_read(settings))
    chosen_format = table_format(command_name(name), output, wanted)
    terminal = Terminal()
    result: Result = call(name, settings, terminal)
    if output:
        result.save(output, chosen_format)
    else:
        for piece in formatted(result, chosen_format):
            print(piece, end="", flush=True)
    terminal.finish(result.warnings, output)
