"""The mortality index of Preston and Haines (1991, appendix C): deaths over deaths expected."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, floats, only, ratio
from ..indirect.multipliers import MultiplierEstimates
from ..lifetables.conversion import AGE_5, convert_qx
from ..lifetables.models import AGES, COALE_DEMENY_FAMILIES, model_tables, require_choice
from .ratios import ratio_limits

LEVELS = (1, 25)


@dataclass(frozen=True, eq=False)
class IndexStandard:
    """The life table against which deaths are judged. Arrays run over the groups of women."""

    family: str
    sex: str
    level: float
    expected: Floats
    """EPD(j) = q(x) / K(j): the proportion dead that the standard would give."""
    years_before: Floats


@dataclass(frozen=True, eq=False)
class IndexLifeTable:
    """NaN lies beyond the model tables."""

    q5: Floats
    q1: Floats
    e0: Floats
    level: Floats


@dataclass(frozen=True, eq=False)
class MortalityIndex:
    children_born: float
    children_dead: float
    expected_dead: float
    index: float
    lower: float
    upper: float
    years_before: float
    """The groups' own, weighted by their expected deaths."""
    life_table: IndexLifeTable
    """Each has three elements: at the index, and at its lower and upper limit."""


def index_standard(
    pooled: MultiplierEstimates,
    *,
    sex: str = "both",
    level: float | None = None,
    children_born: ArrayLike | None = None,
) -> IndexStandard:
    """From the multipliers of all the women together, by age, marriage or first birth.

    Give the ``level``, which in the book is 13. Or give each group's ``children_born``, to have the
    level at which the index of all is 1; a group with none is left out of that.
    """
    require_choice("family", pooled.family, COALE_DEMENY_FAMILIES)
    tables = model_tables(pooled.family, sex)
    k = only(pooled.multiplier > 0, pooled.multiplier)
    by_level = tables.qx[:, [AGES.index(x) for x in pooled.x]] / k
    if (level is None) == (children_born is None):
        raise ValueError("give either the level, or children_born to fit it")
    if children_born is not None:
        born = floats(children_born)[: len(k)]
        dead, totals = (
            d[..., born > 0] @ born[born > 0] for d in (pooled.proportion_dead, by_level)
        )
        level = float(np.interp(-dead, -totals, tables.level, left=np.nan, right=np.nan))
    else:
        assert level is not None
        _require_level(level)
    expected = floats([np.interp(level, tables.level, column) for column in by_level.T])
    return IndexStandard(pooled.family, sex, level, expected, pooled.years_before)


def mortality_index(
    standard: IndexStandard,
    group: ArrayLike,
    children_born: ArrayLike,
    children_dead: ArrayLike,
    *,
    weight: ArrayLike = 1.0,
    cluster: ArrayLike | None = None,
    design_effect: float = 1.0,
    frequency: ArrayLike | None = None,
) -> MortalityIndex:
    """The index of some women, or of some rows of a table, each in a ``group`` counted from 0.

    With a ``cluster`` for each, the limits are the jackknife's. With a ``frequency``, each stands
    for so many women alike, and without clusters the jackknife deletes one woman at a time.

    >>> from childmort.calc import trussell
    >>> from childmort.inputs import read_example
    >>> table = read_example("panama").tables[0].counts
    >>> fitted = index_standard(trussell(table), children_born=table.children_born)
    >>> round(mortality_index(fitted, range(7), table.children_born, table.children_dead).index, 9)
    1.0
    """
    group, born, dead = np.asarray(group, np.int64), floats(children_born), floats(children_dead)
    alike = np.broadcast_to(floats(1.0 if frequency is None else frequency), born.shape)
    sampled, weight = float((alike * born).sum()), alike * floats(weight)
    born, dead = weight * born, weight * dead
    expected = np.where(born > 0, born * standard.expected[group], 0)
    clusters = None if cluster is None else np.asarray(cluster)
    index = float(ratio(dead.sum(), expected.sum()))
    copies = None
    if clusters is None and frequency is not None:
        clusters, copies = np.arange(len(born)), alike
    limits = ratio_limits(dead, expected, born, sampled, clusters, design_effect, copies)
    lower, upper = limits.tolist()
    years = np.where(born > 0, expected * standard.years_before[group], 0)
    return MortalityIndex(
        children_born=float(born.sum()),
        children_dead=float(dead.sum()),
        expected_dead=float(expected.sum()),
        index=index,
        lower=lower,
        upper=upper,
        years_before=float(ratio(years.sum(), expected.sum())),
        life_table=index_life_table(
            [index, lower, upper], standard.level, family=standard.family, sex=standard.sex
        ),
    )


def index_life_table(
    index: ArrayLike, level: float, *, family: str = "west", sex: str = "both", base: float = 1.0
) -> IndexLifeTable:
    """q(5) is the standard's, times the index over ``base``. The rest is the family's at that q(5).

    The book's table C.1 has the base 1.0088, the index of its whole sample.

    >>> table = index_life_table(0.8, 13, base=1.0088)
    >>> f"{table.q5:.3f} {table.q1:.3f} {table.level:.1f}"
    '0.152 0.105 14.8'
    """
    require_choice("family", family, COALE_DEMENY_FAMILIES)
    _require_level(level)
    tables = model_tables(family, sex)
    q5 = np.interp(level, tables.level, tables.qx[:, AGE_5]) * floats(index) / base
    q5 = only((q5 >= 0) & (q5 < 1), q5)
    found = convert_qx(q5[..., None], [5], tables, "interpolate")
    return IndexLifeTable(q5, found.q1[..., 0], found.e0[..., 0], found.level[..., 0])


def _require_level(level: float) -> None:
    if not LEVELS[0] <= level <= LEVELS[1]:
        raise ValueError("the level must lie between {} and {}".format(*LEVELS))
