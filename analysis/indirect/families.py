"""The nine families ranked against known rates, and the estimates that each would give."""

from collections.abc import Sequence
from dataclasses import replace

from ... import calc
from ...calc.lifetables.models import FAMILIES, SEXES
from ...calc.lifetables.ranking import FamilyFit
from ...inputs import Dataset, InputError
from ...inputs.errors import choose
from ...inputs.surfaces import setting
from ...words.text import Text, listed
from ..rows import Listing, Section
from .columns import family_rank_columns, family_rows
from .run import analyse
from .settings import Settings
from .stored import stored_settings

BY_FAMILY = ("trussell", "palloni-heligman")
_POOR_GAP = 0.05
"""A gap between logits. It is about a tenth of q(1)."""


def compare_families(
    dataset: Dataset | None = None,
    settings: Settings | None = None,
    *,
    q1: float | None = None,
    q5: float | None = None,
    sex: str = "both",
) -> Listing:
    """Rank the nine families of life tables, and give the estimates of each.

    Parameters
    ----------
    dataset
        The tables to estimate from. Without it, the families are only ranked.
    settings
        The settings of the estimates. Their methods and families are ignored.
    q1, q5
        Known infant and under-five mortality, as probabilities. The families are ranked by how
        near they come to ``q1`` at this ``q5``. With a dataset, both may be left out.
    sex
        The sex that ``q1`` and ``q5`` are for: ``"both"``, ``"male"`` or ``"female"``.

    Returns
    -------
    Listing
        A result with ``warnings``. :func:`records` gives its rows, which are those of the command
        ``families``.

    Examples
    --------
    >>> from childmort.analysis import compare_families, records
    >>> rows = records(compare_families(q1=0.06, q5=0.085))
    >>> [row["rank"] for row in rows]
    [1, 2, 3, 4, 5, 6, 7, 8, 9]
    """
    sex = choose(setting("sex"), sex, SEXES)
    fits = []
    if dataset is None or q1 is not None or q5 is not None:
        fits = _ranked(q1, q5, sex)
    families = [fit.family for fit in fits] or FAMILIES
    ranks = {family: family_rank_columns(family, fits, sex) for family in families}
    if dataset is None:
        rows = [{"sex": sex} | columns for columns in ranks.values()]
        return Listing("", [Section({}, rows)], _poor_fit_warnings(fits))

    settings = settings or stored_settings(dataset, methods=BY_FAMILY)
    settings = replace(settings, methods=BY_FAMILY, families=["all"])
    # The rows have no limits, so the jackknife would be wasted.
    tables = tuple(replace(table, by_cluster=None) for table in dataset.tables)
    analysis = analyse(replace(dataset, tables=tables), settings)
    sections = []
    for table, of_table in zip(tables, analysis.series, strict=True):
        by_family = {series.estimates.family: series for series in of_table}
        rows = []
        for family, columns in ranks.items():
            if family in by_family:
                rows += family_rows(columns, by_family[family])
        sections.append(Section(table.labels, rows))
    warnings = [*analysis.warnings, *_poor_fit_warnings(fits)]
    return Listing(dataset.title or dataset.source, sections, warnings)


def _ranked(q1: float | None, q5: float | None, sex: str) -> Sequence[FamilyFit]:
    if q1 is None or q5 is None or not 0 < q1 < q5 < 1:
        cause = Text(
            "ranking the families needs infant mortality, and under-five mortality above it"
        )
        remedy = Text("Give both as probabilities, such as 0.06 and 0.085")
        raise InputError(listed([setting("q1"), setting("q5")]), cause, remedy)
    return calc.rank_families(q1, q5, sex)


def _poor_fit_warnings(fits: Sequence[FamilyFit]) -> list[str]:
    if not fits or abs(fits[0].gap) <= _POOR_GAP:
        return []
    warning = Text(
        "No family comes within a tenth of this q(1). Check the rates, or estimate with a life "
        "table of your own, given as {standard}.",
        standard=setting("standard"),
    )
    return [warning]
