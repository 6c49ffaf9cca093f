"""The arguments that several functions take, the opening of their ranges, and their call of api."""

from collections.abc import Callable
from typing import Any

from ...api.calling import call_from
from ...api.results import Result, reading_warnings
from ...calc.castilla.fitting import POSSIBLE
from ...calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ...calc.lifetables.conversion import CONVERSIONS
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES, FAMILIES, SEXES
from ...inputs.ranges import Cells, headed_grid, range_source, table_grid
from ...inputs.source import Source
from ...inputs.summary.stored import DESIGN_EFFECTS
from ...inputs.surfaces import surface_in_use
from ..arguments import Choice, Date, Names, Number, Range, Single
from ..results import Listed

TABLE = Range(
    "Four columns: age group, women, children born, children surviving. With headers, any table "
    "or women's records that childmort reads."
)
CENSUS_DATE = Date("The census date: a date, or a decimal year such as 1973.93.")
EARLIER_TABLE = Range("The earlier census, if the first table has no date column that holds both.")
EARLIER_DATE = Date("The date of the earlier census.")
FAMILY = Choice('"west" (the default), "north", "south" or "east".', COALE_DEMENY_FAMILIES)
ANY_FAMILY = Choice(
    '"west" (the default), "north", "south", "east"; or the United Nations\' "general", '
    '"latin-american", "chilean", "south-asian" or "far-eastern".',
    FAMILIES,
)
TABLE_SEX = Single('The children that the table counts: "both" (the default), "male" or "female".')
SEX = Choice('"both" (the default), "male" or "female".', SEXES)
CONVERT = Choice('How q(x) is converted: "interpolate" (the default) or "logit".', CONVERSIONS)
MEAN_AGE = Number("M, the mean age at childbearing.", *POSSIBLE_MEAN_AGES)
MARRIAGE_AGE = Number("The mean age at first marriage.", *POSSIBLE["marriage_age"])
TFR = Number("Total fertility.", *POSSIBLE["tfr"])
PACE = Number("A wife's chance of a birth in two years.", *POSSIBLE["pace"])
STANDARD = Range("Your own life table, in place of Brass's general one: two columns, age and lx.")
COEFFICIENTS = Range("Your own coefficients, with headers, in place of derived ones.")

COLUMNS = Names('The columns to show, such as "date, q5, q5_lower"; or "all"; or "warnings".')
GROUP_BY = Names("The headers of the columns that part the groups, such as the district.")
DESIGN_EFFECT = Number("Widens the intervals of a cluster sample. Default: 1.", *DESIGN_EFFECTS)
LAST = {"columns": COLUMNS, "group_by": GROUP_BY, "design_effect": DESIGN_EFFECT}
"""Of nearly every table function."""
WITH_TABLE = Range(
    "A second table, if the children born are in one and the surviving or the dead in another. "
    "Select both with their headers."
)


def earlier_source(cells: Cells | None) -> Source | None:
    """The range of an earlier census. None where the argument is left out."""
    return None if cells is None else range_source(table_grid("earlier_table", cells))


def tables(
    table: Cells, with_table: Cells | None, grouped_by: str = "age", label: str = ""
) -> dict[str, Source]:
    """The settings that give a table to a function. Two tables need their headers."""
    if with_table is None:
        return {"data": range_source(table_grid("table", table, grouped_by, label))}
    return {
        "data": range_source(headed_grid("table", table)),
        "with_": range_source(headed_grid("with_table", with_table)),
    }


def listed_by(function: Callable[..., Result], first: str, **settings: Any) -> Listed:  # noqa: ANN401
    """The rows of a public function. ``first`` is its first column after the groups' labels."""
    result = call_from(surface_in_use(), function, **settings)
    return Listed(result.to_records(), first, result.warnings, reading_warnings(result))
