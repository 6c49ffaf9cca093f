"""One call of each function, for the demonstration workbook and the manual."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from ..analysis import analyse_family_size
from ..calc import Survivorship, simulate
from ..inputs import read_births_example, read_example
from ..inputs.births.data import AgeCounts
from ..inputs.examples import example_dataset, example_in_detail, simulated
from ..inputs.ranges import Cells
from ..inputs.reading import Reading
from .functions import FUNCTIONS
from .results import Result


class Data(str):
    """The name of a range."""


@dataclass(frozen=True)
class Example:
    name: str
    arguments: Sequence[Data | str | float]
    row: int = 0
    """The row of a table function's result that is checked. The headers are row 0."""
    column: str = ""

    def formula(self, name: str = "") -> str:
        return f"{name or self.name}({','.join(map(_as_typed, self.arguments))})"

    def values(self) -> list[object]:
        return [_as_passed(argument) for argument in self.arguments]

    def result(self) -> Result:
        return FUNCTIONS[self.name](*self.values())


def _as_typed(argument: Data | str | float) -> str:
    """A text stands in quotes, but the name of a range does not."""
    if isinstance(argument, str) and not isinstance(argument, Data):
        return f'"{argument}"'
    return str(argument)


def _as_passed(argument: Data | str | float) -> object:
    """A function gets the cells of a range, and not its name."""
    if isinstance(argument, Data):
        _source, cells = DATA[argument]
        return cells()
    return argument


def _rows(counts: Survivorship, first: str = "age_group") -> Cells:
    columns = counts.women, counts.children_born, counts.children_born - counts.children_dead
    rows = zip(counts.age_groups, *(column.round().tolist() for column in columns), strict=True)
    return [(first, "women", "children_born", "children_surviving"), *rows]


def _census(name: str) -> Cells:
    return _rows(read_example(name).tables[0].counts)


def _parities() -> Cells:
    found = read_example("gilbert-ellice-1973").tables[0].counts.mean_parity.round(3)
    return [["mean_parity"], *([parity] for parity in found.tolist())]


def _children() -> Cells:
    data = read_births_example("colombia")
    assert isinstance(data, AgeCounts)
    counts = data.counts.dead[0].tolist(), data.counts.alive[0].tolist()
    return [("age_months", "dead", "alive"), *zip(data.counts.ages, *counts, strict=True)]


@cache
def _by_duration(way: str, header: str) -> Cells:
    return _rows(example_dataset("simulated", Reading(grouped_by=way)).tables[0].counts, header)


@cache
def _by_family_size() -> Cells:
    women = example_in_detail("simulated", Reading(grouped_by="age"), ())
    rows: list[Sequence[object]] = [
        ("family_size", "age_group", "women", "children_born", "children_dead")
    ]
    for row in analyse_family_size(women).records():
        size = str(row["family_size"])
        born, dead = (round(float(row[name] or 0)) for name in ("children_born", "children_dead"))
        rows.append((size, row["age_group"], round(born / int(size.rstrip("+"))), born, dead))
    return rows


@cache
def _records(births: bool) -> Cells:
    survey = simulate(simulated.EXAMPLE, women=600, clusters=30)
    if births:
        columns = simulated.birth_columns(survey)
        kept = ("birth_date", "interview_date", "alive", "age_at_death")
    else:
        columns = simulated.women_columns(survey)
        kept = ("age", "children_born", "children_dead", "education")
    rows = simulated.as_rows({name: columns[name] for name in ("cluster", "weight", *kept)})
    return [list(rows[0]), *(list(row.values()) for row in rows)]


_SIMULATED = "Simulated"
DATA: dict[str, tuple[str, Callable[[], Cells]]] = {
    "census_1973": ("Feeney (1976), table 1", lambda: _census("gilbert-ellice-1973")),
    "census_1968": ("Feeney (1976), table 3", lambda: _census("gilbert-ellice-1968")),
    "parities": ("Of 1973", _parities),
    "children_by_age": ("Somoza (1980), appendix IV", _children),
    "by_first_birth": (_SIMULATED, lambda: _by_duration("first-birth", "years_since_first_birth")),
    "by_marriage": (_SIMULATED, lambda: _by_duration("marriage", "years_married")),
    "by_family_size": (_SIMULATED, _by_family_size),
    "women": (_SIMULATED, lambda: _records(births=False)),
    "births": (_SIMULATED, lambda: _records(births=True)),
}
"""Each range's source, and its cells."""

_WOMEN = Data("women")
_CENSUS, _CENSUS_DATE = Data("census_1973"), 1973.94
_LATER = (_CENSUS, _CENSUS_DATE)
_BOTH = (*_LATER, Data("census_1968"), 1968.93)
EXAMPLES = (
    Example("CM_FEENEY_MAC", ("20-24", 1.067, 2.445)),
    Example("CM_MEAN_AGE", (Data("parities"),)),
    Example("CM_FEENEY_RATE", ("20-24", 29.3, 0.107)),
    Example("CM_FEENEY_YEARS", ("20-24", 29.3, 0.107)),
    Example("CM_TRUSSELL_K", ("30-34", 0.146, 0.436, "west")),
    Example("CM_TRUSSELL_T", ("30-34", 0.146, 0.436, "west")),
    Example("CM_LOGIT", (0.15,)),
    Example("CM_INVERSE_LOGIT", (-0.867,)),
    Example("CM_MODEL_QX", (5, 13, "west")),
    Example("CM_CONVERT_QX", (0.152, 5, 1, "west")),
    Example("CM_DECIMAL_DATE", ("1973-12-08",)),
    Example("CM_INDEX_Q5", (0.8, 13)),
    Example("CM_YOUNG_MOTHER_FACTOR", ("15-19", 19.6, 6)),
    Example("CM_LOG_QUADRATIC", (0.10924, "neonatal", "middle-africa")),
    Example("CM_FEENEY", _LATER, 3, "q1"),
    Example("CM_TRUSSELL", (*_LATER, "west"), 3, "q5"),
    Example("CM_PALLONI_HELIGMAN", _LATER, 3, "q5"),
    Example("CM_MATERNAL_AGE_COHORT", _LATER, 3, "q5"),
    Example("CM_BRASS", _LATER, 3, "q5"),
    Example("CM_BRASS_DECLINE", (_CENSUS, 0.02, _CENSUS_DATE), 3, "q5"),
    Example("CM_CHANGING_FERTILITY", _BOTH, 3, "q5"),
    Example("CM_FIRST_BIRTH", (Data("by_first_birth"), 2020.5), 2, "q5"),
    Example("CM_MARRIAGE", (Data("by_marriage"), 2020.5), 2, "q5"),
    Example("CM_CORRECTED", (*_LATER, 20, 6), 2, "q5_corrected"),
    Example("CM_TREND", _BOTH, 7, "q1"),
    Example("CM_FAMILIES", (0.06, 0.085), 1, "model_q1"),
    Example("CM_INDEX", (_WOMEN, "education", 2020.5), 1, "index"),
    Example("CM_INDEX_REGRESSION", (_WOMEN, "education"), 3, "coefficient"),
    Example("CM_AREAS", (_WOMEN, "education", 2020.5), 1, "ratio"),
    Example("CM_FAMILY_SIZE", (Data("by_family_size"),), 12, "relative_risk"),
    Example("CM_MODEL", (19.6, 6), 1, "factor"),
    Example("CM_DIRECT", (Data("births"),), 5, "q"),
    Example("CM_LIFE_TABLE", (Data("children_by_age"),), 4, "q"),
    Example("CM_CHECK", (_CENSUS,), 12, "verdict"),
)
