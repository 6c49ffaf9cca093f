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
    """Find the proportions dead that a standard life table would give, for `mortality_index`.

    Give either `level` or `children_born`.

    Parameters
    ----------
    pooled : MultiplierEstimates
        The estimates of all the women together, by age, by marriage or by first birth. Their family
        must be one of Coale and Demeny's.
    sex : str
        Whose births and deaths are counted: "both", "male" or "female".
    level : float, optional
        The Coale-Demeny level of the standard, from 1 to 25. Preston and Haines (1991) use 13.
    children_born : array_like, optional
        The children born in each group. The level is then the one at which the index of all the
        women is 1. A group with no children is left out of that fit.

    Returns
    -------
    IndexStandard
        The standard's `family`, `sex` and `level`. For each group of women, it has the proportion
        dead that is `expected`, q(x) / K, and the `years_before` of its estimate.

    Examples
    --------
    West level 13 has a q(5) of 0.191. That is the proportion dead expected at ages 30-34, times
    the multiplier of those ages:

    >>> from childmort.calc import index_standard, trussell
    >>> from childmort.inputs import read_example
    >>> pooled = trussell(read_example("panama").tables[0].counts)
    >>> standard = index_standard(pooled, level=13)
    >>> f"{standard.expected[3] * pooled.multiplier[3]:.3f}"
    '0.191'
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
    """Divide the deaths of some women's children by the deaths that a standard would give.

    This is the index of Preston and Haines (1991), appendix C. Each array has an element for each
    woman, or for each row of a table.

    Parameters
    ----------
    standard : IndexStandard
        The result of `index_standard`.
    group : array_like of int
        Each one's age group or duration, counted from 0.
    children_born : array_like
        Her children ever born.
    children_dead : array_like
        Those of them who have died.
    weight : array_like
        The sampling weights.
    cluster : array_like, optional
        Each one's cluster. With clusters, the limits come from the jackknife.
    design_effect : float
        It multiplies the variance.
    frequency : array_like, optional
        The number of identical women for whom each element stands. With this and no clusters, the
        jackknife deletes one woman at a time. With neither, the limits are Wilson's.

    Returns
    -------
    MortalityIndex
        The `index` and its 95% limits, `lower` and `upper`; the weighted `children_born`,
        `children_dead` and `expected_dead`; the mean of the groups' `years_before`, weighted by
        expected deaths; and the `life_table` at the index and at its two limits.

    Examples
    --------
    Against a standard that was fitted to them, all the women together have an index of 1:

    >>> from childmort.calc import index_standard, mortality_index, trussell
    >>> from childmort.inputs import read_example
    >>> table = read_example("panama").tables[0].counts
    >>> fitted = index_standard(trussell(table), children_born=table.children_born)
    >>> round(mortality_index(fitted, range(7), table.children_born, table.children_dead).index, 9)
    1.0
    """
    group, born, dead = np.asarray(group, np.intp), floats(children_born), floats(children_dead)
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
    """Turn a mortality index into q(5), q(1), life expectancy and a level.

    q(5) is that of the standard, times the index, divided by `base`. The rest come from the
    family's life table with that q(5).

    Parameters
    ----------
    index : float or array_like
        The mortality index.
    level : float
        The Coale-Demeny level of the standard, from 1 to 25.
    family : str
        The Coale-Demeny family: "west", "north", "south" or "east".
    sex : str
        "both", "male" or "female".
    base : float
        The index that stands for the standard's mortality. Table C.1 of Preston and Haines (1991)
        has 1.0088, the index of their whole sample.

    Returns
    -------
    IndexLifeTable
        The arrays `q5`, `q1`, `e0` and `level`. What lies beyond the model tables is NaN.

    Examples
    --------
    One row of that table:

    >>> from childmort.calc import index_life_table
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
