"""Checks of the quality of data: a figure, a verdict, and what it means for the estimates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...calc import Survivorship
from ...inputs import BirthData, Dataset, InputError
from ..rows import Record, labelled, number
from .catalogue import CHECKS, Outcome
from .cohorts import Children
from .histories import history_checks
from .tables import table_checks

NOT_CHECKED = "not-checked"
_Labels = tuple[tuple[str, str], ...]


def check(*sources: Dataset | BirthData) -> list[Record]:
    """One row for each group and check. Give a file's data, or several views of one survey.

    >>> from childmort.inputs import read_example
    >>> {row["check"]: row["verdict"] for row in check(read_example("panama"))}["parities"]
    'plausible'
    """
    return [
        labelled(dict(labels), _row(name, outcomes.get(name)))
        for labels, outcomes in checks_made(*sources).items()
        for name in CHECKS
    ]


def checks_made(*sources: Dataset | BirthData) -> dict[_Labels, dict[str, Outcome]]:
    """For each group. Where two sources allow a check, the first gives it."""
    found: dict[_Labels, dict[str, Outcome]] = defaultdict(dict)
    for source in sources:
        for labels, outcomes in _outcomes(source):
            made = {name: outcome for name, outcome in outcomes.items() if outcome}
            found[labels] = made | found[labels]
    return found


def _outcomes(
    source: Dataset | BirthData,
) -> Iterator[tuple[_Labels, Mapping[str, Outcome | None]]]:
    if isinstance(source, BirthData):
        for group, values in enumerate(source.labels):
            yield (
                tuple(zip(source.by, values, strict=True)),
                history_checks(Children(source, group)),
            )
        return
    source.require_sizes()
    dates_vary = len({table.date for table in source.tables}) > 1
    populations: dict[_Labels, dict[str, Survivorship]] = defaultdict(dict)
    for table in source.tables:
        if table.counts.grouped_by != "age":
            cause = "the checks need women by age"
            raise InputError(source.source, cause, "Give a table with the column age_group")
        labels = (*table.labels.items(), *[("census_date", table.date_text)] * dates_vary)
        populations[labels][table.sex] = table.counts
    for labels, by_sex in populations.items():
        yield labels, table_checks(by_sex)


def _row(name: str, outcome: Outcome | None) -> Record:
    own = CHECKS[name]
    verdict = outcome.verdict if outcome else NOT_CHECKED
    return {
        "check": name,
        "expected": own.expects,
        "value": number(outcome.value) if outcome else None,
        "figure": str(outcome.figure) if outcome else None,
        "verdict": verdict,
        "meaning": own.meaning(verdict),
    }
