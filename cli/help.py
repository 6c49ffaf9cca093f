"""The layout of --help: options in groups, whole summaries, and examples that can be copied."""

from collections.abc import Callable, Sequence
from typing import Any

from typer import Typer
from typer.core import TyperCommand, TyperGroup

from .language import usage_in_language, with_lang

DATA = "The data"
METHODS = "The methods"
READING = "How the file is read"
OUTPUT = "The output"
_ARGUMENTS, _OTHER = "Arguments", "Options"


class Commands(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:  # noqa: ANN401
        with usage_in_language(ctx.command_path):
            return super().resolve_command(ctx, args)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:  # noqa: ANN401
        with usage_in_language(ctx.command_path):
            return super().parse_args(ctx, args)


class GroupedCommand(TyperCommand):
    """In plain text, which starts quickly and reads well in any console."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:  # noqa: ANN401
        with usage_in_language(ctx.command_path):
            return super().parse_args(ctx, args)

    def format_options(self, ctx: Any, formatter: Any) -> None:  # noqa: ANN401
        groups: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                heading = getattr(parameter, "rich_help_panel", None) or _OTHER
                if parameter.param_type_name == "argument":
                    heading = _ARGUMENTS
                groups.setdefault(heading, []).append(record)
        for heading in sorted(groups, key=_place):
            with formatter.section(heading):
                formatter.write_dl(groups[heading])

    def format_epilog(self, ctx: Any, formatter: Any) -> None:  # noqa: ANN401
        """The examples are not wrapped, so that each stays one command."""
        with formatter.section("Examples"):
            for example in (self.epilog or "").splitlines():
                formatter.write(f"  {example}\n")


def _place(heading: str) -> int:
    """A command's own groups stand after the methods, in the order of their options."""
    return {_ARGUMENTS: 0, DATA: 1, METHODS: 2, READING: 4, OUTPUT: 5, _OTHER: 6}.get(heading, 3)


def add_command(app: Typer, function: Callable[..., None], examples: Sequence[str]) -> None:
    """The function's docstring is its summary, which the list of commands shows whole."""
    summary = " ".join((function.__doc__ or "").split())
    register = app.command(cls=GroupedCommand, short_help=summary, epilog="\n".join(examples))
    register(with_lang(function))
