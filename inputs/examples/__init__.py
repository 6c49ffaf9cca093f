"""Published tables and a simulated survey, with which every command can be tried and checked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from itertools import groupby
from typing import Literal, TypeVar

from ...words.text import Text, listed
from ..births.data import AgeCounts, BirthData
from ..dataset import Dataset, Women
from ..errors import InputError, choose
from ..files.text import text_grid
from ..layouts.finding import find_layout
from ..readers import read_birth_data, read_dataset_from, read_in_detail
from ..reading import Reading
from ..source import Source, source_of_text
from ..summary.tables import read_dataset
from ..surfaces import setting
from .simulated import example_place, simulated_source

_Data = TypeVar("_Data", bound=Dataset | BirthData | Women)


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    source: str
    file: str = ""
    """The CSV file's stem, where it is not the example's name."""
    date: str | None = None
    """Picks one census from the file."""
    births_source: str = ""
    """Where its counts of children by age come from, if it has them."""


SIMULATED, _SIMULATOR = "simulated", Text("childmort's simulator")
_GILBERT = "Gilbert and Ellice Islands"
_PANAMA = "United Nations, Manual X (1983), table 49"
EXAMPLES = {
    "colombia": Example(
        "Colombia",
        "1976 individual survey",
        "Somoza (1980), table 5.1",
        births_source="Somoza (1980), appendix IV",
    ),
    "colombia-household": Example("Colombia", "1976 household survey", "Somoza (1980), table 5.1"),
    "costa-rica": Example("Costa Rica", "1973 census, ages 15-74", "Feeney (1980), table 5"),
    "gilbert-ellice": Example(_GILBERT, "1968 and 1973 censuses", "Feeney (1976), tables 1 and 3"),
    "gilbert-ellice-1968": Example(
        _GILBERT, "1968 census", "Feeney (1976), table 3", file="gilbert-ellice", date="1968-12-05"
    ),
    "gilbert-ellice-1973": Example(
        _GILBERT, "1973 census", "Feeney (1976), table 1", file="gilbert-ellice", date="1973-12-08"
    ),
    "malawi": Example(
        "Malawi", "2008 census", "IUSSP, Tools for Demographic Estimation (2013), chapter 16"
    ),
    "malaysia": Example("Peninsular Malaysia", "1970 census, ages 15-64", "Feeney (1980), table 7"),
    "panama": Example("Panama", "1976 survey", _PANAMA),
    "panama-by-sex": Example("Panama", "1976 survey, boys and girls", _PANAMA),
    SIMULATED: Example(
        "Simulated survey",
        "8,000 women of no real country",
        _SIMULATOR,
        births_source=_SIMULATOR,
    ),
}
_RATES = {
    "colombia-cohorts": "Somoza (1980), table 4.4",
    "colombia-periods": "Somoza (1980), table 4.9",
    "costa-rica-registered": "Feeney (1980), table 6",
    "malaysia-registered": "Feeney (1980), table 8",
}
_BIRTHS = [f"{name}-births" for name, example in EXAMPLES.items() if example.births_source]
_STUDY_PARTS = [*EXAMPLES, *_BIRTHS, *_RATES]


def read_example(name: str) -> Dataset:
    """Read one of the published tables that come with childmort, or its simulated survey.

    Parameters
    ----------
    name : str
        Such as "panama" or "malawi". `childmort.examples()` lists them all.

    Returns
    -------
    Dataset
        The example's tables. Its `source` names the publication.

    Examples
    --------
    >>> from childmort.inputs import read_example
    >>> [table.date_text for table in read_example("gilbert-ellice").tables]
    ['5 December 1968', '8 December 1973']
    """
    return example_dataset(name, Reading())


def example_dataset(name: str, reading: Reading) -> Dataset:
    name = choose(setting("example"), name, list(EXAMPLES))
    example = EXAMPLES[name]
    if name == SIMULATED:
        source = simulated_source(births=reading.grouped_by == ("cohort",))
        return _titled(example, read_dataset_from(source, reading))
    content = files(__name__).joinpath(f"{example.file or name}.csv").read_bytes()
    layout = find_layout([text_grid(example_place(name), content)], {})
    if example.date:
        rows = layout.grid.rows
        of_census = [rows[0], *(row for row in rows if row[layout.columns["date"]] == example.date)]
        layout = replace(layout, grid=replace(layout.grid, rows=of_census))
    return _titled(example, read_dataset(replace(layout, account=""), reading))


def example_in_detail(name: str, reading: Reading, columns: Sequence[str]) -> Women | Dataset:
    if choose(setting("example"), name, list(EXAMPLES)) != SIMULATED:
        return example_dataset(name, reading)
    women = read_in_detail(simulated_source(births=False), reading, columns, parting="")
    return _titled(EXAMPLES[SIMULATED], women)


def _titled(example: Example, data: _Data) -> _Data:
    return replace(data, title=Text(example.title), source=example.source)


def read_births_example(name: str, *, by: Sequence[str] = ()) -> BirthData:
    """Read the children of an example that comes with childmort, for the direct methods.

    Parameters
    ----------
    name : str
        "colombia" has counts of children by age, and "simulated" has birth histories.
    by : list of str, optional
        What parts the children into groups, such as "residence" or "sex".

    Returns
    -------
    BirthData
        The children and their ages at death.

    Examples
    --------
    >>> from childmort.inputs import read_births_example
    >>> read_births_example("colombia", by=["residence"]).labels
    [('urban',), ('rural',)]
    """
    return example_births(name, Reading(by=by))


def example_births(name: str, reading: Reading) -> BirthData:
    from ..births.counts import grouped, read_panel

    name = choose(setting("example"), name, list(EXAMPLES))
    example = EXAMPLES[name]
    if not example.births_source:
        names = listed([other for other in EXAMPLES if EXAMPLES[other].births_source], "or")
        raise InputError(
            setting("example"),
            Text("{name} has no ages at death", name=name),
            Text("Use {choices}", choices=names),
        )
    if name == SIMULATED:
        return _titled(example, read_birth_data(simulated_source(births=True), reading))
    content = files(__name__).joinpath(f"{name}-children.csv").read_bytes()
    grid = text_grid(example_place(name), content)
    header, *rows = grid.rows
    panels = []
    for _, panel_rows in groupby(rows, key=lambda row: row[0]):
        # Each of the publication's panels fills its own few of the label columns.
        columns = [c for c in zip(header, *panel_rows, strict=True) if c[1]][1:]
        panel = replace(grid, rows=list(zip(*columns, strict=True)))
        places = [grid.source for _ in panel.rows[1:]]
        panels.append(read_panel(panel, places, unit="age_months", decimal=None)[0])
    counts = grouped(panels, reading, grid.source)
    return replace(counts, title=Text(example.title), source=example.births_source)


def example_study(name: str) -> str | None:
    """The study file of an example that has more than its table."""
    name = choose(setting("example"), name, list(EXAMPLES))
    study = files(__name__).joinpath(f"{name}.toml")
    return study.read_text(encoding="utf-8") if study.is_file() else None


def kind_of_example(name: str) -> Literal["census", "survey"] | None:
    """None for births and rates, whose content shows their kind."""
    example = EXAMPLES.get(choose(setting("example"), name, _STUDY_PARTS))
    if example is None:
        return None
    return "census" if "census" in example.description else "survey"


def example_for_study(name: str, reading: Reading) -> tuple[Source | Dataset | AgeCounts, str, str]:
    """The example, its title and its publication. A study can also name births, and rates."""
    name = choose(setting("example"), name, _STUDY_PARTS)
    if name in _RATES:
        content = files(__name__).joinpath(f"{name}.csv").read_bytes()
        return source_of_text(example_place(name), content), "", _RATES[name]
    stem = name.removesuffix("-births")
    example = EXAMPLES[stem]
    if stem == SIMULATED:
        return simulated_source(births=name in _BIRTHS), example.title, example.source
    if name not in _BIRTHS:
        return example_dataset(name, reading), example.title, example.source
    counts = example_births(stem, replace(reading, date=None))
    assert isinstance(counts, AgeCounts)
    return counts, example.title, example.births_source
