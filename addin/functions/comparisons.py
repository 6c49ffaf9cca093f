"""Table functions that compare dates, life tables and groups."""

from collections.abc import Sequence
from dataclasses import replace

from ... import analysis, calc
from ...analysis import Correction, IndexSettings, Settings
from ...analysis.differentials.family_size import SIZE_COLUMN
from ...analysis.indirect.model import TABLES, Modelled, fitted_models, model_listing
from ...analysis.indirect.trend import TREND_METHODS
from ...analysis.rows import Listing
from ...calc.differentials.index import LEVELS
from ...calc.indirect.survivorship import GROUPINGS
from ...inputs import InputError, Women
from ...inputs.parsing.dates import read_date
from ...inputs.ranges import Cells, headed_grid, range_source, table_grid
from ...inputs.readers import read_in_detail
from ...inputs.reading import Reading
from ..arguments import Choice, Date, Names, Number, Range, Single
from ..declare import worksheet_function
from ..results import Listed
from . import shared as arg
from .shared import dataset, with_earlier

_LEVEL = Number("The level of the standard; the book's is 13. Default: fitted.", *LEVELS)
_EXPOSURE = Choice(
    'What the women are grouped by: "age" (the default), "marriage" or "first-birth".',
    tuple(GROUPINGS),
)
_AGES = Single('The ages, or the durations, to count, such as "20-49". Default: all.')
_GROUP = "group"


def _listed(found: Listing, first: str, read: Sequence[str] = ()) -> Listed:
    return Listed(found.records(), first, found.warnings, read)


@worksheet_function(
    "approach census_date measure age_group start end q1 q5 flags",
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    earlier_table=arg.EARLIER_TABLE,
    earlier_date=arg.EARLIER_DATE,
    method=Choice(
        'The estimates to compare: "feeney" (the default), "feeney-worksheet", "trussell", '
        '"palloni-heligman" or "brass".',
        TREND_METHODS,
    ),
    family=replace(arg.ANY_FAMILY, help="One of that method's families."),
    sex=arg.TABLE_SEX,
    level_date=Date("Adds the level at this date."),
    **arg.LAST,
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
) -> Listed:
    """The level and yearly decline of mortality, from successive censuses or from one."""
    reading = Reading(date=census_date, sex=sex, by=group_by)
    data = with_earlier(dataset(table, reading), earlier_table, replace(reading, date=earlier_date))
    settings = Settings(methods=[method], families=family or (), design_effect=design_effect)
    at = [] if level_date is None else [read_date("level_date", level_date).year]
    return _listed(analysis.analyse_trend(data, settings, at=at), "sex", data.warnings)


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
        raise InputError("under_five", "it must be above infant mortality", "Check their order")
    return _listed(analysis.compare_families(q1=infant, q5=under_five, sex=sex), "sex")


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
) -> Listed:
    """The Preston-Haines mortality index of each group: its deaths over those expected."""
    grid = table_grid("table", table, exposure or "age", _GROUP)
    by = group_by or [_GROUP] * (grid.added_rows and _GROUP in grid.rows[0])
    reading = Reading(date=census_date, sex=sex, by=by, grouped_by=exposure or "age")
    data = read_in_detail(range_source(grid), reading, (), "")
    own = exposure if isinstance(data, Women) else data.tables[0].counts.grouped_by
    if exposure and own and own != exposure:
        raise InputError("exposure", f"this table has women by {GROUPINGS[own]}", "Leave it out")
    settings = IndexSettings(family=family, level=level, ages=ages, design_effect=design_effect)
    return _listed(analysis.analyse_index(data, settings), "sex", data.warnings)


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
        raise InputError("categories", "there is nothing to regress on", "Name a column")
    source = range_source(headed_grid("women", women))
    data = read_in_detail(source, Reading(grouped_by=exposure), [*categories, *slopes], "")
    if not isinstance(data, Women):
        raise InputError("women", "this is a table of counts", "Give a row for each woman")
    settings = IndexSettings(family=family, level=level, ages=ages)
    found = analysis.regress_index(data, settings, categories=categories, slopes=slopes)
    return _listed(found, "term", data.warnings)


@worksheet_function(
    "age_group family_size children_born proportion_dead relative_risk lower upper flags",
    table=Range(
        "Five columns: family size, age group, women, children born, children surviving. With "
        "headers, such a table or women's records."
    ),
    **arg.LAST,
)
def cm_family_size(
    table: Cells, group_by: Sequence[str] = (), design_effect: float = 1.0
) -> Listed:
    """Relative risks of dying by family size, within each age group of mothers."""
    source = range_source(table_grid("table", table, label=SIZE_COLUMN))
    data = read_in_detail(source, Reading(by=group_by, grouped_by="age"), (), SIZE_COLUMN)
    found = analysis.analyse_family_size(data, design_effect=design_effect)
    return _listed(found, "age_group", data.warnings)


@worksheet_function(
    "age_group factor standard_surviving simulated_surviving model_parity marriage_age tfr pace "
    "flags",
    marriage_age=arg.MARRIAGE_AGE,
    tfr=arg.TFR,
    pace=arg.PACE,
    table=Range("As for CM_TRUSSELL. What is left out of the first three is fitted to it."),
    columns=arg.COLUMNS,
)
def cm_model(
    marriage_age: float | None = None,
    tfr: float | None = None,
    pace: float | None = None,
    table: Cells | None = None,
) -> Listed:
    """Fernandez Castilla's model of marriage, births and risks, with its correction factors."""
    notes = ()
    if table:
        data = dataset(table, Reading())
        known = Correction(marriage_age=marriage_age, tfr=tfr, pace=pace)
        models, notes = fitted_models(data, known), data.warnings
    elif marriage_age is None or tfr is None:
        raise InputError("table", "without it, marriage_age and tfr are needed", "Give them")
    else:
        models = [
            Modelled(calc.fit_reproduction(marriage_age=marriage_age, tfr=tfr, pace=pace), {})
        ]
    return _listed(model_listing(models, TABLES[0], "", notes), "age_group", notes)
