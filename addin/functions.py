"""The worksheet functions: a range in, a headed table out."""

from collections.abc import Sequence

from ..analysis import Settings, analyse, records
from ..calc.lifetables.models import COALE_DEMENY_FAMILIES
from ..inputs.errors import InputError, choose
from ..inputs.readers import read_range
from ..inputs.tables import Reading
from .declare import Cells, worksheet_function

_TABLE = (
    "Four columns: age group, women, children born, children surviving. "
    "With headers, the columns can be in any order, and children_dead can replace the last."
)
_DATE = "Optional. The census date: a date, or a decimal year such as 1973.93."
_FIRST_COLUMNS = ("age_group", "mean_parity", "proportion_dead")


@worksheet_function(
    table=_TABLE,
    census_date=_DATE,
    method='Optional. "feeney" (1980, solved; the default) or "feeney-worksheet" (the 1976 form).',
    form_rounding='Optional. TRUE rounds as the printed form does; for "feeney-worksheet".',
)
def cm_feeney(
    table: Cells,
    census_date: object = None,
    method: object = "feeney",
    form_rounding: object = False,
) -> Cells:
    """Dated infant and under-five mortality by Feeney's method, from births and survivors."""
    settings = Settings(
        methods=[choose("method", method, ("feeney", "feeney-worksheet"))],
        form_rounding=_truth("form_rounding", form_rounding),
    )
    columns = (*_FIRST_COLUMNS, "years_before", "date", "q1", "q5", "flags")
    return _estimates(table, Reading(date=census_date), settings, columns)


@worksheet_function(
    table=_TABLE,
    census_date=_DATE,
    family='Optional. "west" (the default), "north", "south" or "east".',
    sex='Optional. The children that the table counts: "both" (the default), "male" or "female".',
    convert='Optional. How q(x) becomes q(1) and q(5): "interpolate" (the default) or "logit".',
)
def cm_trussell(
    table: Cells,
    census_date: object = None,
    family: object = "west",
    sex: object = None,
    convert: object = "interpolate",
) -> Cells:
    """Dated child mortality by Trussell's method, from children born and surviving."""
    settings = Settings(
        methods=["trussell"],
        families=[choose("family", family, COALE_DEMENY_FAMILIES)],
        convert=str(convert),
    )
    reading = Reading(date=census_date, sex=None if sex is None else str(sex))
    columns = (*_FIRST_COLUMNS, "x", "qx", "years_before", "date", "q1", "q5", "q1to5")
    return _estimates(table, reading, settings, (*columns, "level", "e0", "flags"))


def _estimates(table: Cells, reading: Reading, settings: Settings, columns: Sequence[str]) -> Cells:
    dataset = read_range(table, reading)
    if len(dataset.tables) > 1:
        raise InputError("table", "it holds several dates or sexes", "Select the rows of one")
    rows = records(analyse(dataset, settings))
    return [list(columns), *([row[column] for column in columns] for row in rows)]


def _truth(name: str, value: object) -> bool:
    if value in (0, 1):
        return bool(value)
    return choose(name, value, ("true", "false", "yes", "no")) in ("true", "yes")


FUNCTIONS = (cm_feeney, cm_trussell)
