"""The options that commands share, and what they turn into."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..inputs import Dataset, InputError, read_table
from ..inputs.errors import quoted
from ..inputs.examples import example_dataset
from ..inputs.tables import Reading

File = Annotated[
    Path | None,
    Argument(
        metavar="FILE",
        help="CSV or .xlsx with age_group, women, children_born, and children_surviving or "
        "children_dead.",
    ),
]
Example = Annotated[
    str | None, Option(metavar="NAME", help="A bundled table in place of FILE: see 'examples'.")
]
Date = Annotated[
    str | None,
    Option(
        "--date",
        metavar="DATE",
        help="Census date: 1973-12-08, '8 December 1973' or 1973.93. Default: the date column.",
    ),
]
Methods = Annotated[
    list[str] | None,
    Option(
        metavar="NAME",
        help="feeney-worksheet, feeney, trussell or palloni-heligman. Repeatable. Default: all.",
    ),
]
Families = Annotated[
    list[str] | None,
    Option(
        metavar="NAME",
        help="Trussell: west (default), north, south, east. Palloni-Heligman: general (default), "
        "latin-american, chilean, south-asian, far-eastern. Repeatable; 'all' gives all.",
    ),
]
Sex = Annotated[
    str | None,
    Option(
        metavar="NAME", help="The children that the table counts: both (default), male, female."
    ),
]
Convert = Annotated[
    str, Option(metavar="NAME", help="How q(x) becomes q(1) and q(5): interpolate or logit.")
]
By = Annotated[
    list[str] | None, Option(metavar="COLUMN", help="One result for each value. Repeatable.")
]
Columns = Annotated[
    list[str] | None,
    Option(metavar="ROLE=NAME", help="Your header for a plain column: women=Mujeres. Repeatable."),
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="The sheet of an .xlsx file to read.")]
Decimal = Annotated[
    str | None, Option(metavar="MARK", help="The counts' decimal mark: point or comma.")
]
MeanAge = Annotated[
    float | None,
    Option(
        metavar="YEARS",
        help="Mean age at childbearing, for Palloni-Heligman. Default: from the parities.",
    ),
]
FormRounding = Annotated[
    bool, Option("--form-rounding", help="Round each cell of Feeney's work form as he does.")
]
StandardFile = Annotated[
    Path | None,
    Option(metavar="FILE", help="Your own life table (age, lx) for Feeney's 1980 method."),
]
DesignEffect = Annotated[
    float, Option(metavar="NUMBER", help="Widens the intervals of a cluster sample.")
]


def load(
    file: Path | None,
    example: str | None,
    *,
    by: list[str] | None,
    date: str | None,
    sex: str | None,
    decimal: str | None,
    column: list[str] | None,
    sheet: str | None,
) -> Dataset:
    if file is not None and example is not None:
        raise InputError("--example", "it stands in place of FILE", "Give one or the other")
    if example is not None:
        if column or sheet:
            raise InputError("--example", "it has no sheets or other headers", "Give it by itself")
        return example_dataset(example, Reading(by=by or (), date=date, sex=sex, decimal=decimal))
    if file is None:
        raise InputError("FILE", "no table was given", "Name a file, or try --example costa-rica")
    columns = {}
    for pair in column or ():
        role, _, name = pair.partition("=")
        if not name.strip():
            raise InputError("--column", f"{quoted(pair)} names no header", "Write ROLE=NAME")
        columns[role.strip().lower()] = name
    return read_table(
        file, by=by or (), date=date, sex=sex, columns=columns, sheet=sheet, decimal=decimal
    )


def protect(output: Path | None, *inputs: Path | None) -> None:
    """Refuse to write over a file that the command reads."""
    for path in inputs:
        if output and path and output.exists() and path.exists() and output.samefile(path):
            raise InputError(str(output), "this is also the input", "Give -o another name")
