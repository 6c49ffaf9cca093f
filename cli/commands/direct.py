"""The command direct."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options as opt
from ..help import DATA, METHODS, OUTPUT, READING
from ..running import run_table_command

EXAMPLES = (
    "childmort direct --example colombia --by sex",
    "childmort direct births.dta --periods 2 -o rates.xlsx",
)
_BY = (
    "One result for each value of a column, or of sex, mother_age, mother_current_age, "
    "birth_order, birth_interval or birth_cohort. NAME=20,25,30 starts bands at those numbers. "
    "Repeatable."
)
_ROLES = (
    "Your header for birth_date (or birth_year and birth_month), interview_date, alive, "
    "age_at_death (months) or death_date, weight, cluster, stratum, sex, mother, "
    "mother_birth_date and others. Repeatable."
)


def direct(
    data: Annotated[
        Path | None,
        Argument(
            metavar="FILE",
            help="A DHS births or individual recode, a MICS bh file, any file with a row for each "
            "birth, or counts by age: Stata, SPSS, CSV, Parquet or .xlsx.",
        ),
    ] = None,
    example: opt.Example = None,
    format: opt.Format = None,
    output: opt.Output = None,
    method: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="dhs (default), person-time, or Somoza's: cohort (life tables to age 10) or "
            "lexis (period rates). Repeatable.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    period_months: Annotated[
        int | None,
        Option(
            metavar="N",
            help="The length of each period. Default: 60.",
            rich_help_panel="The periods",
        ),
    ] = None,
    periods: Annotated[
        int | None,
        Option(
            metavar="N", help="The number of periods. Default: 3.", rich_help_panel="The periods"
        ),
    ] = None,
    period_end: Annotated[
        str | None,
        Option(
            metavar="YYYY-MM",
            help="The periods end as this month begins: 2010-01 gives 2005-2009. Default: the "
            "month of each interview.",
            rich_help_panel="The periods",
        ),
    ] = None,
    calendar_years: Annotated[
        bool,
        Option(
            "--calendar-years",
            help="The ten single calendar years before the survey.",
            rich_help_panel="The periods",
        ),
    ] = False,
    mothers_under: Annotated[
        float | None,
        Option(
            metavar="YEARS",
            help="Only births to younger mothers; 35 makes periods comparable.",
            rich_help_panel="The periods",
        ),
    ] = None,
    life_table: Annotated[
        bool,
        Option(
            "--life-table",
            help="A row for each age segment, in place of the five rates.",
            rich_help_panel=OUTPUT,
        ),
    ] = False,
    early_neonatal: Annotated[
        bool,
        Option(
            "--early-neonatal",
            help="Adds the rate for 0 to 6 days, if the file tells the days.",
            rich_help_panel=OUTPUT,
        ),
    ] = False,
    twins_share_order: Annotated[
        bool,
        Option(
            "--twins-share-order",
            help="Twins both get the first one's birth order, as in DHS-8.",
            rich_help_panel=DATA,
        ),
    ] = False,
    by: Annotated[
        list[str] | None, Option(metavar="COLUMN", help=_BY, rich_help_panel=DATA)
    ] = None,
    reference: Annotated[
        list[str] | None,
        Option(
            metavar="[COLUMN=]VALUE",
            help="Adds ratios and differences against this group of --by. Repeatable.",
            rich_help_panel=METHODS,
        ),
    ] = None,
    stratified: Annotated[
        bool, Option("--stratified", help="Jackknife within strata.", rich_help_panel=METHODS)
    ] = False,
    design_effect: Annotated[
        float,
        Option(
            metavar="NUMBER",
            help="Widens the intervals of a sample whose clusters are not known.",
            rich_help_panel=METHODS,
        ),
    ] = 1.0,
    sex: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="Count only the children of one sex: male or female.",
            rich_help_panel=DATA,
        ),
    ] = None,
    calendar: opt.Calendar = None,
    date: Annotated[
        str | None,
        Option(
            "--date",
            metavar="DATE",
            help="The date of the survey, if the file has none.",
            rich_help_panel=DATA,
        ),
    ] = None,
    column: Annotated[
        list[str] | None, Option(metavar="ROLE=NAME", help=_ROLES, rich_help_panel=READING)
    ] = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
) -> None:
    """Direct estimates from birth histories, with sampling errors."""
    run_table_command("direct", locals())
