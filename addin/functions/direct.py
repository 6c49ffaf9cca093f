"""Table functions for birth histories, and the checks."""

from collections.abc import Sequence

from ...analysis.direct.settings import DIRECT_METHODS
from ...api.commands.check import check
from ...api.commands.direct import direct
from ...calc.direct.windows import SHORTEST_WINDOW
from ...inputs.ranges import Cells, headed_grid, range_source
from ..arguments import Choice, Date, Month, Number, Range, Truth
from ..declare import worksheet_function
from ..results import Listed
from . import shared as arg
from .shared import listed_by, tables

_COUNTS = ("age_months", "dead", "alive")
_ARGUMENTS = {
    "births": Range(
        "A row for each birth, with headers. Or three columns of counts: the first month of "
        "each age group, the dead by age at death, and the living by present age."
    ),
    "census_date": Date("The date of the survey, if the births have no interview_date."),
    "method": Choice(
        '"dhs" (the default for births), "person-time", "lexis" or "cohort".',
        tuple(DIRECT_METHODS),
    ),
    "periods": Number("How many. Default: 3.", 1, 100, whole=True),
    "period_months": Number("The length of each. Default: 60.", SHORTEST_WINDOW, 1200, whole=True),
    "period_end": Month('The periods end as this month begins: "2010-01". Default: at interview.'),
    "mothers_under": Number("Only births to mothers below this age.", 15, 100, open=True),
    **arg.LAST,
    "twins_share_order": Truth("TRUE gives twins the first one's birth_order, as in DHS-8."),
}


def _listed(
    births: Cells, census_date: object, group_by: Sequence[str], **settings: object
) -> Listed:
    data = range_source(headed_grid("births", births, _COUNTS))
    return listed_by(direct, "period", data=data, date=census_date, by=group_by, **settings)


@worksheet_function(
    "period date indicator q se lower upper exposed flags",
    **_ARGUMENTS,
    early_neonatal=Truth("TRUE adds the rate for 0 to 6 days, if the births tell the days."),
)
def cm_direct(
    births: Cells,
    census_date: object = None,
    method: str | None = None,
    periods: int | None = None,
    period_months: int | None = None,
    period_end: str | None = None,
    mothers_under: float | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    twins_share_order: bool = False,
    early_neonatal: bool = False,
) -> Listed:
    """Neonatal, infant, child and under-five mortality from birth histories, with sampling
    errors."""
    return _listed(**locals())


@worksheet_function(
    "period age_from age_to deaths exposure years_lived rate survival lx q flags", **_ARGUMENTS
)
def cm_life_table(
    births: Cells,
    census_date: object = None,
    method: str | None = None,
    periods: int | None = None,
    period_months: int | None = None,
    period_end: str | None = None,
    mothers_under: float | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    twins_share_order: bool = False,
) -> Listed:
    """The cohort or period life table behind the direct rates, with a row for each age segment."""
    return _listed(**locals(), life_table=True)


@worksheet_function(
    "check verdict figure expected meaning",
    table=Range("Any range that CM_TRUSSELL reads; or, with headers, that CM_DIRECT does."),
    census_date=arg.CENSUS_DATE,
    sex=arg.TABLE_SEX,
    columns=arg.COLUMNS,
    group_by=arg.GROUP_BY,
    with_table=arg.WITH_TABLE,
)
def cm_check(
    table: Cells,
    census_date: object = None,
    sex: str | None = None,
    group_by: Sequence[str] = (),
    with_table: Cells | None = None,
) -> Listed:
    """Checks of the data's quality, and what each means for the estimates."""
    return listed_by(
        check, "check", **tables(table, with_table), date=census_date, sex=sex, by=group_by
    )
