"""The list of commands."""

from typing import Annotated

import typer
from typer import Option

from ..analysis.version import product_version
from .commands import (
    addin,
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
from .help import Commands, add_command

app = typer.Typer(
    cls=Commands,
    help="Estimate infant and child mortality from censuses and surveys.",
    epilog="For a command's options and examples, run: childmort COMMAND --help",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"childmort {product_version()}")
        raise typer.Exit


@app.callback()
def _before(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


add_command(app, estimate.estimate, estimate.EXAMPLES)
add_command(app, direct.direct, direct.EXAMPLES)
add_command(app, check.check, check.EXAMPLES)
add_command(app, trend.trend, trend.EXAMPLES)
add_command(app, families.families, families.EXAMPLES)
add_command(app, index.index, index.EXAMPLES)
add_command(app, areas.areas, areas.EXAMPLES)
add_command(app, family_size.family_size, family_size.EXAMPLES)
add_command(app, model.model, model.EXAMPLES)
add_command(app, simulate.simulate, simulate.EXAMPLES)
add_command(app, workbook.workbook, workbook.EXAMPLES)
add_command(app, study.study, study.EXAMPLES)
add_command(app, report.report, report.EXAMPLES)
add_command(app, inspect.inspect, inspect.EXAMPLES)
add_command(app, examples.examples, examples.EXAMPLES)
app.add_typer(addin.addin, name="addin")
