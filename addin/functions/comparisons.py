"""Table functions that compare dates, life tables and groups."""

from collections.abc import Sequence
from dataclasses import replace

from ... import calc
from ...analysis.differentials.family_size import SIZE_COLUMN
from ...analysis.indirect.model import TABLES, Modelled, model_listing
from ...analysis.indirect.trend import TREND_METHODS
from ...api.commands.areas import areas
from ...api.commands.families import families
from ...api.commands.family_size import family_size
from ...api.commands.index import index
from ...api.commands.model import model
from ...api.commands.trend import trend
from ...calc.differentials.index import LEVELS
from ...calc.indirect.survivorship import GROUPINGS
from ...inputs import InputError
from ...inputs.ranges import Cells, headed_grid, range_source
from ...inputs.source import Source
from ...words.text import Text
from ..arguments import Choice, Date, Names, Number, Range, Single
from ..declare import worksheet_function
from ..results import Listed
from . import shared as arg
from .shared import earlier_source, listed_by, tables

_LEVEL = Number("The level of the standard; the book's is 13. Default: fitted.", *LEVELS)
_EXPOSURE = Choice(
    'What the women are grouped by: "age" (the default), "marriage" or "first-birth".',
    tuple(GROUPINGS),
)
_AGES = Single('The ages, or the durations, to count, such as "20-49". Default: all.')
_GROUP = "group"


@worksheet_function(
    "approach census_date measure age_group start end q1 q5 flags",
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    earlier_table=arg.EARLIER_TABLE,
    earlier_date=arg.EARLIER_DATE,
    method=Choice(
        'The estimates to compare: "feeney" (the default), "feeney-worksheet", "trussell", '
        '"palloni-heligman", "brass" or "maternal-age-cohort".',
        TREND_METHODS,
    ),
    family=replace(arg.ANY_FAMILY, help="One of that method's families."),
    sex=arg.TABLE_SEX,
    level_date=Date("Adds the level at this date."),
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_trend(
    table: Cells,
    census_date: object = None,
    earlier_table: Cells | None = None,
    earlier_date: object = None,
    method: str = "feeney",
    family: str | None = None,
    sex: str | None = None,
    level_date: object = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """The level and yearly decline of mortality, from successive censuses or from one."""
    return listed_by(
        trend,
        "sex",
        **tables(table, with_table),
        date=census_date,
        earlier=earlier_source(earlier_table),
        earlier_date=earlier_date,
        method=method,
        family=family,
        sex=sex,
        at=level_date,
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    "rank family model_q1 gap",
    infant=Number("A direct or registered q(1), as a probability.", 0, 1, open=True),
    under_five=Number("The same population's q(5).", 0, 1, open=True),
    sex=arg.SEX,
    columns=arg.COLUMNS,
)
def cm_families(infant: float, under_five: float, sex: str = "both") -> Listed:
    """The nine families of model life tables, the closest to a known age pattern first."""
    if under_five <= infant:
        raise InputError(
            "under_five", Text("it must be above infant mortality"), Text("Check their order")
        )
    return listed_by(families, "sex", q1=infant, q5=under_five, sex=sex)


@worksheet_function(
    "children_dead expected_dead index lower upper q5 q1 e0 date flags",
    table=Range(
        "Five columns: group, age group, women, children born, children surviving. With headers, "
        "any table or women's records, parted by group_by."
    ),
    group_by=arg.GROUP_BY,
    census_date=arg.CENSUS_DATE,
    level=_LEVEL,
    family=arg.FAMILY,
    sex=arg.TABLE_SEX,
    exposure=_EXPOSURE,
    ages=_AGES,
    columns=arg.COLUMNS,
    design_effect=arg.DESIGN_EFFECT,
    with_table=arg.WITH_TABLE,
)
def cm_index(
    table: Cells,
    group_by: Sequence[str] = (),
    census_date: object = None,
    level: float | None = None,
    family: str = "west",
    sex: str | None = None,
    exposure: str | None = None,
    ages: str | None = None,
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """The Preston-Haines mortality index of each group: its deaths over those expected."""
    given = tables(table, with_table, exposure or "age", _GROUP)
    return listed_by(
        index,
        "sex",
        **given,
        by=group_by or _unheaded_group(given["data"]),
        date=census_date,
        level=level,
        family=family,
        sex=sex,
        grouped_by=exposure,
        ages=ages,
        design_effect=design_effect,
    )


@worksheet_function(
    "term category women coefficient se lower upper p_value flags",
    women=Range("A row for each woman, with headers."),
    categories=Names("The headers of the columns of categories. The first value is the reference."),
    slopes=Names("The headers of the columns of numbers."),
    level=_LEVEL,
    family=arg.FAMILY,
    exposure=_EXPOSURE,
    ages=_AGES,
    columns=arg.COLUMNS,
)
def cm_index_regression(
    women: Cells,
    categories: Sequence[str] = (),
    slopes: Sequence[str] = (),
    level: float | None = None,
    family: str = "west",
    exposure: str = "age",
    ages: str | None = None,
) -> Listed:
    """The women's mortality index, regressed on several of their characteristics at once."""
    if not (categories or slopes):
        raise InputError(
            "categories", Text("there is nothing to regress on"), Text("Name a column")
        )
    return listed_by(
        index,
        "term",
        data=range_source(headed_grid("women", women)),
        regress=categories,
        slope=slopes,
        level=level,
        family=family,
        grouped_by=exposure,
        ages=ages,
    )


@worksheet_function(
    "ratio_raw ratio ratio_lower ratio_upper q5 q5_lower q5_upper rank rank_lower rank_upper "
    "chance_above date flags",
    table=Range(
        "Five columns: area, age group, women, children born, children surviving. With headers, "
        "any table, women's records or births, parted by group_by."
    ),
    group_by=Names("The headers of the columns that name the areas, the widest first."),
    census_date=arg.CENSUS_DATE,
    family=arg.FAMILY,
    sex=arg.TABLE_SEX,
    ages=Single('The ages of the mothers who count, such as "20-49". Default: "25-39".'),
    columns=arg.COLUMNS,
    design_effect=arg.DESIGN_EFFECT,
    with_table=arg.WITH_TABLE,
)
def cm_areas(
    table: Cells,
    group_by: Sequence[str] = (),
    census_date: object = None,
    family: str | None = None,
    sex: str | None = None,
    ages: str | None = None,
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """The under-five mortality of each small area, smoothed, with its limits and its rank."""
    given = tables(table, with_table, "age", _GROUP)
    return listed_by(
        areas,
        "ratio_raw",
        **given,
        by=group_by or _unheaded_group(given["data"]),
        date=census_date,
        family=family,
        sex=sex,
        ages=ages,
        design_effect=design_effect,
    )


def _unheaded_group(source: Source) -> list[str]:
    """The first of five columns that have no headers parts the groups."""
    (grid,) = source.file.sheets
    return [_GROUP] if grid.added_rows and _GROUP in grid.rows[0] else []


@worksheet_function(
    "age_group family_size children_born proportion_dead relative_risk lower upper flags",
    table=Range(
        "Five columns: family size, age group, women, children born, children surviving. With "
        "headers, such a table or women's records."
    ),
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_family_size(
    table: Cells,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Relative risks of dying by family size, within each age group of mothers."""
    given = tables(table, with_table, label=SIZE_COLUMN)
    return listed_by(family_size, "age_group", **given, by=group_by, design_effect=design_effect)


@worksheet_function(
    "age_group factor standard_surviving simulated_surviving model_parity marriage_age tfr pace "
    "flags",
    marriage_age=arg.MARRIAGE_AGE,
    tfr=arg.TFR,
    pace=arg.PACE,
    table=Range("As for CM_TRUSSELL. What is left out of the first three is fitted to it."),
    columns=arg.COLUMNS,
    with_table=arg.WITH_TABLE,
)
def cm_model(
    marriage_age: float | None = None,
    tfr: float | None = None,
    pace: float | None = None,
    table: Cells | None = None,
    with_table: Cells | None = None,
) -> Listed:
    """Fernandez Castilla's model of marriage, births and risks, with its correction factors."""
    known = {"marriage_age": marriage_age, "tfr": tfr, "pace": pace}
    if table:
        return listed_by(model, "age_group", **tables(table, with_table), **known)
    if marriage_age is None or tfr is None:
        raise InputError(
            "table", Text("without it, marriage_age and tfr are needed"), Text("Give them")
        )
    reproduction = calc.fit_reproduction(marriage_age=marriage_age, tfr=tfr, pace=pace)
    listing = model_listing([Modelled(reproduction, {})], TABLES[0], "", ())
    return Listed(listing.records(), "age_group", listing.warnings)
