"""Each area's mortality over the whole population's, smoothed, with its limits and its rank."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arrays import Floats, Ints, floats, numbered, ratio, refuse
from ..indirect.intervals import Z
from .effects import Effects
from .posterior import Posterior, posterior

_MOST_DRAWS, _FEWEST_DRAWS, _DRAWS_BY_AREAS = 10_000, 800, 2_000_000
_BLOCK = 250_000
"""So many numbers are drawn at a time, to bound the memory."""


@dataclass(frozen=True, eq=False)
class SmoothedAreas:
    """The result of `smooth_areas`. The limits are 95% limits.

    Attributes
    ----------
    ratio_raw : ndarray
        Each area's deaths over its expected deaths. It is NaN where none are expected.
    ratio : ndarray
        The smoothed ratio, which is the posterior mean.
    lower : ndarray
        Its lower limit.
    upper : ndarray
        Its upper limit.
    rank : ndarray of int
        The place of the smoothed ratio, where 1 is the highest.
    rank_lower : ndarray of int
        The lower limit of the area's true place.
    rank_upper : ndarray of int
        The upper limit of that place.
    chance_above : ndarray
        The chance that the area's mortality is above the whole population's.
    chance_exception : ndarray
        The chance that the area does not follow the pattern of the others.
    share : ndarray
        Each area's share of the expected deaths. With these weights, the ratios average to 1.
    spreads : dict
        The standard deviations of the effects on the log ratio, each with its lower and upper
        limit. The keys are "areas", then "parents 1" and so on, and "map". A level of parents or a
        map that cannot tell areas apart is left out.
    """

    ratio_raw: Floats
    ratio: Floats
    lower: Floats
    upper: Floats
    rank: Ints
    rank_lower: Ints
    rank_upper: Ints
    chance_above: Floats
    chance_exception: Floats
    share: Floats
    spreads: dict[str, Floats]

    @property
    def with_limits(self) -> Floats:
        """Three rows: the ratios, their lower limits and their upper limits."""
        return np.stack([self.ratio, self.lower, self.upper])


def smooth_areas(
    deaths: ArrayLike,
    expected: ArrayLike,
    *,
    children: ArrayLike | None = None,
    design_effect: ArrayLike = 1.0,
    parents: Sequence[ArrayLike] = (),
    neighbours: ArrayLike | None = None,
    outlines: ArrayLike | None = None,
) -> SmoothedAreas:
    """Smooth the ratios of many areas' mortality to that of all of them together.

    Parameters
    ----------
    deaths : array_like
        Each area's deaths. They may be weighted.
    expected : array_like
        The deaths expected at the whole population's mortality. They are scaled to add up to the
        deaths.
    children : array_like, optional
        The children at risk. With them, the deaths have a binomial variance, and not a Poisson one.
    design_effect : float or array_like
        It multiplies the variance of the deaths: one for all the areas, or one for each.
    parents : sequence of array_like
        For each level of larger regions, any labels for the region of each area. Two regions of
        one level must not share a label.
    neighbours : array_like of int, optional
        The pairs of outlines that touch, numbered from zero, in any order.
    outlines : array_like of int, optional
        Each area's outline. Areas may share one, and a negative number means that the area is not
        on the map. By default, the first area has outline 0, and so on.

    Returns
    -------
    SmoothedAreas
        The raw and smoothed ratios, the ranks, and the fitted spreads.

    Examples
    --------
    The small area with no deaths gets an estimate, and the large ones hardly move:

    >>> from childmort.calc import smooth_areas
    >>> found = smooth_areas([0, 800, 1203], [3, 1000, 1000])
    >>> found.ratio_raw.round(1).tolist(), found.ratio[1:].round(1).tolist()
    ([0.0, 0.8, 1.2], [0.8, 1.2])
    >>> bool(0.5 < found.ratio[0] < 1)
    True
    """
    deaths, expected = floats(deaths), floats(expected)
    if deaths.ndim != 1 or len(deaths) < 2 or expected.shape != deaths.shape:
        raise ValueError("give the deaths and the expected deaths of two areas or more")
    for name, values in {"deaths": deaths, "expected": expected}.items():
        refuse(~np.isfinite(values) | (values < 0), f"{name} is negative or unknown")
    refuse((deaths > 0) & (expected == 0), "there are deaths but none are expected")
    share = expected / expected.sum() if expected.any() else np.full(len(deaths), 1 / len(deaths))
    expected = floats(share * deaths.sum())
    dispersion = dispersion_of(deaths, children, design_effect)
    names, effects = _effects(len(deaths), parents, neighbours, outlines)
    found = posterior(effects, deaths / dispersion, expected / dispersion)

    means = found.areas.mean_ratio
    smoothed = means / (share @ means) @ found.weights
    # Areas that differ only by rounding share a rank.
    ordered = -smoothed.round(9)
    rank = np.searchsorted(np.sort(ordered), ordered) + 1
    draws = _draws(found, share)
    rank_lower, rank_upper = _limits(_ranks(draws))
    lower, upper = floats(_limits(draws))
    return SmoothedAreas(
        ratio_raw=ratio(deaths, expected),
        ratio=smoothed,
        lower=np.minimum(lower, smoothed),
        upper=np.maximum(upper, smoothed),
        rank=rank,
        rank_lower=np.minimum(rank_lower, rank),
        rank_upper=np.maximum(rank_upper, rank),
        chance_above=(draws > 1).mean(axis=0) + (draws == 1).mean(axis=0) / 2,
        chance_exception=found.areas.chance @ found.weights,
        share=share,
        spreads=dict(zip(names, _spreads(found), strict=True)),
    )


def dispersion_of(deaths: Floats, children: ArrayLike | None, design_effect: ArrayLike) -> Floats:
    """The variance of each area's deaths, over their mean."""
    effect = np.broadcast_to(floats(design_effect), deaths.shape)
    refuse(~np.isfinite(effect) | (effect <= 0), "design_effect is not a positive number")
    if children is None:
        return effect
    total = np.broadcast_to(floats(children), deaths.shape).sum()
    if not total >= deaths.sum() * (1 - 1e-9):
        raise ValueError("there are more deaths than children")
    return effect * max(1 - deaths.sum() / total, 0.5) if total else effect


def _effects(
    areas: int,
    parents: Sequence[ArrayLike],
    neighbours: ArrayLike | None,
    outlines: ArrayLike | None,
) -> tuple[list[str], Effects]:
    """The names of the spreads, and the effects that have them."""
    levels = {}
    for level, labels in enumerate(parents, 1):
        if np.shape(labels) != (areas,):
            raise ValueError("each level of parents needs a label for each area")
        regions = numbered(labels)
        if 1 < regions.max() + 1 < areas:
            levels[f"parents {level}"] = regions
    pairs = np.asarray([] if neighbours is None else neighbours, dtype=np.intp).reshape(-1, 2)
    outline = np.arange(areas) if outlines is None else np.array(outlines, dtype=np.intp)
    if outline.shape != (areas,):
        raise ValueError("outlines needs a number for each area")
    refuse(pairs < 0, "a neighbour is negative")
    if outlines is None:
        refuse(pairs >= areas, "a neighbour is not one of the areas")
    pairs = np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)
    # An area that is not on the map is an island.
    unmapped = outline < 0
    outline[unmapped] = max(outline.max(), pairs.max(initial=0)) + 1 + np.arange(unmapped.sum())
    numbers = numbered(np.append(outline, pairs))
    outline, pairs = numbers[:areas], numbers[areas:].reshape(-1, 2)
    distinct = len(np.unique(outline))
    if distinct == 1 or (distinct == areas and not len(pairs)):
        return ["areas", *levels], Effects(areas, list(levels.values()), None, pairs[:0])
    return ["areas", *levels, "map"], Effects(areas, list(levels.values()), outline, pairs)


def _draws(found: Posterior, share: Floats) -> NDArray[np.float32]:
    """Joint draws of all the ratios, one to a row. Each row averages to 1.

    The normal fit gives the dependence between areas. Each area's score is then bent to the shape
    of its posterior, by the Cornish-Fisher expansion.
    """
    size, areas = len(share), found.areas
    pairs = int(np.clip(_DRAWS_BY_AREAS // size, _FEWEST_DRAWS, _MOST_DRAWS)) // 2
    columns = np.searchsorted(np.cumsum(found.weights), (np.arange(pairs) + 0.5) / pairs)
    # An area's covariance with the shared effects is in proportion to its own variance.
    variance = areas.normal_moments(found.normal.stand_ins)[1]
    loading = np.sqrt(np.minimum(areas.ordinary.variance, variance)) / variance
    unshared = np.sqrt(np.maximum(1 - loading**2 * found.normal.shared_variance, 0))
    ordinary, exception = (
        np.array([shape.mean.T, np.sqrt(shape.variance.T), shape.skewness.T], dtype=np.float32)
        for shape in (areas.ordinary, areas.exception)
    )
    chance = areas.chance.T.copy()
    random, step = np.random.default_rng(0), max(_BLOCK // size, 1)
    draws = np.empty((2, pairs, size), dtype=np.float32)
    for first in range(0, pairs, step):
        block = columns[first : first + step]
        scores = found.normal.shared_deviations(block, random) * loading.take(block, 1)
        scores += random.standard_normal(scores.shape) * unshared.take(block, 1)
        scores = np.array([scores.T, -scores.T], dtype=np.float32)
        logs = _bent(scores, ordinary.take(block, 1))
        chosen = np.nonzero(random.random(scores.shape, np.float32) < chance[block])
        logs[chosen] = _bent(scores[chosen], exception[:, block[chosen[1]], chosen[2]])
        rates = np.exp(logs)
        draws[:, first : first + step] = rates / (rates @ share)[..., None]
    return draws.reshape(-1, size)


def _bent(scores: NDArray, shape: NDArray) -> NDArray:
    mean, deviation, skewness = shape
    return mean + deviation * (scores + skewness / 6 * (scores * scores - 1))


def _ranks(draws: NDArray[np.float32]) -> NDArray[np.int32]:
    ranks = np.empty(draws.shape, dtype=np.int32)
    places = np.arange(draws.shape[1], 0, -1)
    step = max(_BLOCK // len(places), 1)
    for first in range(0, len(draws), step):
        block = slice(first, first + step)
        np.put_along_axis(ranks[block], draws[block].argsort(), places, axis=1)
    return ranks


def _limits(draws: NDArray) -> NDArray:
    """The values that leave 2.5% of each column's draws on either side."""
    beyond, step = round(0.025 * (len(draws) + 1)) - 1, max(_BLOCK // len(draws), 1)
    blocks = (draws[:, first : first + step].T.copy() for first in range(0, draws.shape[1], step))
    return np.concatenate([np.sort(block)[:, [beyond, -1 - beyond]] for block in blocks]).T


def _spreads(found: Posterior) -> Floats:
    """A row for each spread: its estimate and limits, from the moments of its square root."""
    roots = np.sqrt(found.spreads)
    centre = roots @ found.weights
    reach = Z * np.sqrt((roots - centre[:, None]) ** 2 @ found.weights)
    return np.stack([centre, np.maximum(centre - reach, 0), centre + reach], axis=1) ** 2
