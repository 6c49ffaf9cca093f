"""The options that commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

File = Annotated[
    Path | None,
    Argument(
        metavar="FILE",
        help="A table with age_group, women, children_born, and children_surviving or "
        "children_dead; or a file with a row for each woman, such as a DHS IR or MICS wm file.",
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
Calendar = Annotated[
    str | None,
    Option(metavar="NAME", help="Of a survey's dates: gregorian, nepali, ethiopian or afghan."),
]
Format = Annotated[
    str | None,
    Option("--format", metavar="NAME", help="table, csv or json. Default: by -o, else table."),
]
Output = Annotated[Path | None, Option("-o", "--output", help="Write to a file.")]
