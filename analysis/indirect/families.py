"""The nine families ranked against known rates, and the estimates that each would give."""

from dataclasses import replace

from ... import calc
from ...calc.lifetables.models import FAMILIES, SEXES
from ...inputs import Dataset, InputError
from ...inputs.errors import choose
from ...inputs.surfaces import setting
from ..rows import Listing, Record, Section, number
from .columns import series_rows
from .run import analyse
from .settings import Settings
from .stored import stored_settings

BY_FAMILY = ("trussell", "palloni-heligman")
_FROM_ESTIMATES = (
    "method",
    "age_group",
    "census_date",
    "years_before",
    "date",
    "q1",
    "q5",
    "flags",
)
_POOR_GAP = 0.05
"""In logits: about a tenth of q(1)."""


def compare_families(
    dataset: Dataset | None = None,
    settings: Settings | None = None,
    *,
    q1: float | None = None,
    q5: float | None = None,
    sex: str = "both",
) -> Listing:
    """The rows of ``childmort families``. ``q1`` and ``q5`` are probabilities for that ``sex``."""
    sex = choose(setting("sex"), sex, SEXES)
    ranks, warnings = _ranks(q1, q5, sex, needed=dataset is None)
    if dataset is None:
        return Listing("", [Section({}, [{"sex": sex} | row for row in ranks.values()])], warnings)
    settings = settings or stored_settings(dataset, methods=BY_FAMILY)
    every = {"methods": BY_FAMILY, "families": ["all"]}
    tables = tuple(replace(table, by_cluster=None) for table in dataset.tables)
    analysis = analyse(replace(dataset, tables=tables), replace(settings, **every))
    sections = []
    for table, own in zip(tables, analysis.series, strict=True):
        by_family = {series.estimates.family: series_rows(series) for series in own}
        rows = [
            {"sex": table.sex} | rank | {name: row.get(name) for name in _FROM_ESTIMATES}
            for family, rank in ranks.items()
            for row in by_family.get(family, [])
        ]
        sections.append(Section(table.labels, rows))
    return Listing(dataset.title or dataset.source, sections, [*analysis.warnings, *warnings])


def _ranks(
    q1: float | None, q5: float | None, sex: str, needed: bool
) -> tuple[dict[str, Record], list[str]]:
    if q1 is None and q5 is None and not needed:
        empty: Record = {"ranked_for": None, "rank": None, "model_q1": None, "gap": None}
        return {family: {"family": family} | empty for family in FAMILIES}, []
    if q1 is None or q5 is None or not 0 < q1 < q5 < 1:
        cause = "ranking the families needs infant mortality, and under-five mortality above it"
        remedy = "Give both as probabilities (0.06 and 0.085); the command also takes 60 and 85"
        raise InputError(f"{setting('q1')} and {setting('q5')}", cause, remedy)
    fits, ranks = calc.rank_families(q1, q5, sex), {}
    for rank, fit in enumerate(fits, 1):
        found = {"model_q1": number(fit.q1), "gap": number(fit.gap)}
        place = None if found["gap"] is None else rank
        ranks[fit.family] = {"family": fit.family, "ranked_for": sex, "rank": place} | found
    if abs(fits[0].gap) <= _POOR_GAP:
        return ranks, []
    warning = (
        "No family comes within a tenth of this q(1). Check the rates, or estimate with a life "
        f"table of your own, given as {setting('standard')}."
    )
    return ranks, [warning]
