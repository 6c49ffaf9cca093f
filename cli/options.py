"""The options that commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .help import DATA, METHODS, OUTPUT, READING

MODEL = "Fernandez Castilla's model, which corrects for young mothers"
_EARLIER = "An earlier census"

File = Annotated[
    Path | None,
    Argument(
        metavar="FILE",
        help="A table of women and their children born and surviving, by age; or a file or "
        "folder with a row for each person, such as a census or a DHS IR file. - is standard "
        "input.",
    ),
]
Example = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="A bundled table in place of FILE: see 'examples'.",
        rich_help_panel=DATA,
    ),
]
Date = Annotated[
    str | None,
    Option(
        "--date",
        metavar="DATE",
        help="Census date: 1973-12-08, '8 December 1973' or 1973.93. Default: the date column.",
        rich_help_panel=DATA,
    ),
]
Methods = Annotated[
    list[str] | None,
    Option(
        metavar="NAME",
        help="By default, four run: feeney-worksheet, feeney, trussell and palloni-heligman. The "
        "others are brass, brass-decline, maternal-age-cohort, trussell-changing, first-birth and "
        "marriage. Repeatable, or 'all'.",
        rich_help_panel=METHODS,
    ),
]
FAMILIES = (
    "Coale-Demeny: west (default), north, south, east. For Palloni-Heligman: general (default), "
    "latin-american, chilean, south-asian, far-eastern."
)
Families = Annotated[
    list[str] | None,
    Option(
        metavar="NAME",
        help=f"{FAMILIES} Repeatable, or 'all'.",
        rich_help_panel=METHODS,
    ),
]
Sex = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The children that the table counts: both (default), male, female.",
        rich_help_panel=DATA,
    ),
]
Convert = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="How q(x) becomes q(1) and q(5): interpolate (default) or logit.",
        rich_help_panel=METHODS,
    ),
]
LogQuadratic = Annotated[
    str | None,
    Option(
        metavar="PATTERN",
        help="Add neonatal and infant rates, modelled from q(5). The patterns are a, b, "
        "sub-saharan-africa, eastern-africa, middle-africa, western-africa and south-asia.",
        rich_help_panel=METHODS,
    ),
]
By = Annotated[
    list[str] | None,
    Option(metavar="COLUMN", help="One result for each value. Repeatable.", rich_help_panel=DATA),
]
Columns = Annotated[
    list[str] | None,
    Option(
        metavar="ROLE=NAME",
        help="Which column has a role, as in women=Mujeres. Repeatable.",
        rich_help_panel=READING,
    ),
]
Sheet = Annotated[
    str | None,
    Option(metavar="NAME", help="The sheet of a workbook to read.", rich_help_panel=READING),
]
With = Annotated[
    Path | None,
    Option(
        "--with",
        metavar="FILE",
        help="A second table, with the counts that FILE lacks.",
        rich_help_panel=READING,
    ),
]
WithSheet = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The second table's sheet. Without --with, it is a sheet of FILE.",
        rich_help_panel=READING,
    ),
]
Ignore = Annotated[
    list[str] | None,
    Option(metavar="COLUMN", help="A column not to read. Repeatable.", rich_help_panel=READING),
]
Decimal = Annotated[
    str | None,
    Option(
        metavar="MARK", help="The counts' decimal mark: point or comma.", rich_help_panel=READING
    ),
]
NotStated = Annotated[
    str | None,
    Option(
        metavar="RULE",
        help="Women who did not state their children: omit (default), childless or el-badry.",
        rich_help_panel=READING,
    ),
]
Encoding = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The encoding of a text file that is not UTF-8, such as cp1251.",
        rich_help_panel=READING,
    ),
]
MeanAge = Annotated[
    float | None,
    Option(
        metavar="YEARS",
        help="Mean age at childbearing, for Palloni-Heligman. Default: from the parities.",
        rich_help_panel=METHODS,
    ),
]
FormRounding = Annotated[
    bool,
    Option(
        "--form-rounding",
        help="Round each cell of Feeney's work form, as the printed form does.",
        rich_help_panel=METHODS,
    ),
]
StandardFile = Annotated[
    Path | None,
    Option(
        metavar="FILE",
        help="Your own life table (age, lx) for Feeney 1980 and Brass.",
        rich_help_panel=METHODS,
    ),
]
DesignEffect = Annotated[
    float | None,
    Option(
        metavar="NUMBER",
        help="Widens the intervals of a sample whose clusters are not known. Default: 1.",
        rich_help_panel=METHODS,
    ),
]
Calendar = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The calendar of a survey's dates: gregorian, nepali, ethiopian or afghan.",
        rich_help_panel=READING,
    ),
]
Format = Annotated[
    str | None,
    Option(
        "--format",
        metavar="NAME",
        help="table, csv, csv-semicolon (with decimal commas), json or xlsx. Default: by -o, else "
        "table.",
        rich_help_panel=OUTPUT,
    ),
]
Output = Annotated[
    Path | None,
    Option(
        "-o",
        "--output",
        help="Write to a file: .xlsx, .csv, .json or .txt.",
        rich_help_panel=OUTPUT,
    ),
]
Earlier = Annotated[
    Path | None,
    Option(
        metavar="FILE",
        help="An earlier census, in the same layout as FILE.",
        rich_help_panel=_EARLIER,
    ),
]
EarlierDate = Annotated[
    str | None,
    Option(
        metavar="DATE",
        help="The earlier census's date, if its file has none.",
        rich_help_panel=_EARLIER,
    ),
]
EarlierSheet = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The earlier census's sheet. Without --earlier, it is a sheet of FILE.",
        rich_help_panel=_EARLIER,
    ),
]
CoefficientsFile = Annotated[
    Path | None,
    Option(
        metavar="FILE",
        help="Your own coefficients, in place of derived ones.",
        rich_help_panel=METHODS,
    ),
]
MarriageAge = Annotated[
    float | None,
    Option(
        metavar="YEARS",
        help="The mean age at first marriage, for the model.",
        rich_help_panel=MODEL,
    ),
]
Tfr = Annotated[
    float | None,
    Option(metavar="NUMBER", help="Total fertility, for the model.", rich_help_panel=MODEL),
]
Pace = Annotated[
    float | None,
    Option(
        metavar="NUMBER",
        help="A wife's chance of a birth in two years, for the model.",
        rich_help_panel=MODEL,
    ),
]


Country = Annotated[
    str | None,
    Option(
        "--country",
        metavar="NAME",
        help="The country's code or name in the UN's (IGME's) files.",
        rich_help_panel=DATA,
    ),
]
Outline = Annotated[
    list[str] | None,
    Option(
        metavar="AREA=OUTLINE",
        help="The outline of an area that has another name on the map. Repeatable.",
        rich_help_panel=DATA,
    ),
]
