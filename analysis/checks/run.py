"""Makes every check that the data allow, for each of their groups."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...calc import Survivorship
from ...inputs import BirthData, Dataset, InputError
from ...words.text import Text
from ..rows import Record, labelled
from .catalogue import CHECKS
from .cohorts import Children
from .columns import check_row
from .histories import history_checks
from .tables import table_checks
from .verdicts import Outcome

_Labels = tuple[tuple[str, str], ...]
_Checked = tuple[_Labels, Mapping[str, Outcome | None]]
"""A group's labels, and its outcome for each check."""


def check(*sources: Dataset | BirthData) -> list[Record]:
    """Check the quality of data.

    Parameters
    ----------
    *sources
        The data of one file, or several views of one survey, such as its births and its women.
        If two sources allow the same check, the first is used.

    Returns
    -------
    list of dict
        One row for each group and check, as the command ``check`` gives them. The verdict is
        ``"plausible"``, ``"inconclusive"``, ``"doubtful"`` or ``"not-checked"``.

    Examples
    --------
    >>> from childmort.analysis import check
    >>> from childmort.inputs import read_example
    >>> verdicts = {row["check"]: row["verdict"] for row in check(read_example("panama"))}
    >>> verdicts["parities"]
    'plausible'
    """
    return [
        labelled(dict(labels), check_row(name, outcomes.get(name)))
        for labels, outcomes in checks_made(*sources).items()
        for name in CHECKS
    ]


def checks_made(*sources: Dataset | BirthData) -> dict[_Labels, dict[str, Outcome]]:
    """The outcomes for each group. If two sources allow the same check, the first is used."""
    by_group: dict[_Labels, dict[str, Outcome]] = defaultdict(dict)
    for source in sources:
        checked = _of_births(source) if isinstance(source, BirthData) else _of_tables(source)
        for labels, outcomes in checked:
            made = {name: outcome for name, outcome in outcomes.items() if outcome}
            by_group[labels] = made | by_group[labels]
    return by_group


def _of_births(data: BirthData) -> Iterator[_Checked]:
    for group, values in enumerate(data.labels):
        labels = tuple(zip(data.by, values, strict=True))
        yield labels, history_checks(Children(data, group))


def _of_tables(dataset: Dataset) -> Iterator[_Checked]:
    dataset.require_sizes()
    dates_vary = len({table.date for table in dataset.tables}) > 1
    populations: dict[_Labels, dict[str, Survivorship]] = defaultdict(dict)
    for table in dataset.tables:
        if table.counts.grouped_by != "age":
            cause = Text("the checks need women by age")
            raise InputError(dataset.source, cause, Text("Give a table with the column age_group"))
        labels = tuple(table.labels.items())
        if dates_vary:
            labels = (*labels, ("census_date", table.date_text))
        populations[labels][table.sex] = table.counts
    for labels, by_sex in populations.items():
        yield labels, table_checks(by_sex)
