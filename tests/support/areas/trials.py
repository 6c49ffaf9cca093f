"""One trial of each kind: the smoothed areas, and the true ratios that they should find."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from childmort.calc import Births, Scenario, Survivorship, simulate
from childmort.calc.areas.deaths import Mothers, deaths_in_histories, deaths_in_tables
from childmort.calc.areas.smoothing import SmoothedAreas, smooth_areas
from support.areas.censuses import thinned

SIDE = 8
AREAS = SIDE * SIDE
OUTLIER = 27


@dataclass(frozen=True)
class Trial:
    found: SmoothedAreas
    truth: np.ndarray


def smoothed(counts, **structure):
    return smooth_areas(
        counts.deaths,
        counts.expected,
        children=counts.children,
        design_effect=counts.design_effect,
        **structure,
    )


def thinned_census(census, one_in, seed, *, regions=False, on_map=False, counted=None):
    whole = deaths_in_tables(census().tables, counted=counted)
    sample = thinned(census().tables, one_in, np.random.default_rng(seed))
    found = smoothed(
        deaths_in_tables(sample, counted=counted),
        parents=[census().regions] if regions else [],
        neighbours=census().neighbours if on_map else None,
    )
    return Trial(found, whole.deaths / whole.expected)


def lattice(side):
    """The pairs of squares that share a side."""
    squares = np.arange(side * side).reshape(side, side)
    across, down = [squares[:, 1:], squares[:, :-1]], [squares[1:], squares[:-1]]
    return np.hstack([np.reshape(across, (2, -1)), np.reshape(down, (2, -1))]).T


def pattern_of(name, random):
    """The areas' risks. None of these is drawn from the model's own spatial prior."""
    if name == "spatial":
        places = np.array(np.divmod(np.arange(AREAS), SIDE)).T
        distance = np.linalg.norm(places[:, None] - places, axis=-1)
        field = np.linalg.cholesky(np.exp(-distance / 4)) @ random.normal(size=AREAS)
        return np.exp(0.3 * field)
    risks = np.exp(random.normal(0, 0.25, AREAS)) if name == "independent" else np.ones(AREAS)
    if name.startswith("times "):
        risks[OUTLIER] = float(name.removeprefix("times "))
    return risks


def counted_areas(risks, random, **structure):
    """About 400 children in an area, of whom 5% die. The outlier has exactly 400."""
    children = np.round(400 * np.exp(random.normal(-0.25, 0.7, len(risks)))).astype(int)
    children[OUTLIER] = 400
    deaths = random.binomial(children, 0.05 * risks)
    found = smooth_areas(deaths, children, children=children, **structure)
    return Trial(found, risks / (found.share @ risks))


def simulated(pattern, seed, *, on_map=False):
    random = np.random.default_rng(seed)
    neighbours = lattice(SIDE) if on_map else None
    return counted_areas(pattern_of(pattern, random), random, neighbours=neighbours)


@cache
def _families():
    return simulate(Scenario(), women=16_000, clusters=640)


def cluster_sample(source, seed, *, with_clusters=True):
    """A weighted survey of 64 areas, each with ten clusters whose risks differ by half."""
    random, survey = np.random.default_rng(seed), _families()
    risks = pattern_of("independent", random)
    area, cluster = survey.cluster % AREAS, survey.cluster
    by_woman = risks[area] * random.gamma(4, 1 / 4, cluster.max() + 1)[cluster]
    mother = survey.mother
    if source == "histories":
        months_ago = (12 * survey.years_ago).astype(int)
        # A child dies by five with a chance of 0.1, times its risk, and mostly in its first year.
        age = np.floor(60 * random.random(len(mother)) ** 4)
        dead = (random.random(len(mother)) < 0.1 * by_woman[mother]) & (age <= months_ago)
        births = Births(
            1440 - months_ago,
            1440,
            np.where(dead, age, np.nan),
            weight=survey.weight[mother],
            cluster=cluster[mother] if with_clusters else None,
        )
        counts = deaths_in_histories(births, area[mother])
    else:
        dies = random.random(len(mother)) < survey.chance_dead * by_woman[mother]
        born, dead = (np.bincount(mother, values, len(area)) for values in (None, dies))
        group = (survey.age // 5 - 3).astype(int)
        sums = [
            np.bincount(7 * area + group, survey.weight * values, 7 * AREAS).reshape(-1, 7)
            for values in (1, born, dead)
        ]
        mothers = Mothers(
            area, group, born, dead, survey.weight, cluster=cluster if with_clusters else None
        )
        counts = deaths_in_tables(Survivorship(*sums), mothers=mothers)
    return counts, risks


def clustered(source, seed, *, with_clusters=True):
    counts, risks = cluster_sample(source, seed, with_clusters=with_clusters)
    found = smoothed(counts)
    return Trial(found, risks / (found.share @ risks))


def scores(trials, areas=slice(None)):
    """Root mean square errors of the ratios, and the shares of limits that hold the truth."""

    def every(name):
        return np.array([getattr(trial.found, name)[areas] for trial in trials])

    truth = np.array([trial.truth[areas] for trial in trials])
    # Equal areas may stand in any order, so they have no true rank.
    ranked = all(len(set(trial.truth)) == len(trial.truth) for trial in trials)
    rank = np.array([(-trial.truth).argsort().argsort()[areas] + 1 for trial in trials])
    has_raw = ~np.isnan(every("ratio_raw"))
    raw, smooth = (
        np.sqrt(np.mean((every(name) - truth)[has_raw] ** 2)) for name in ("ratio_raw", "ratio")
    )
    holds = (every("lower") <= truth) & (truth <= every("upper"))
    rank_holds = (every("rank_lower") <= rank) & (rank <= every("rank_upper"))
    return {
        "raw": raw,
        "smoothed": smooth,
        "gain": 1 - smooth / raw,
        "covered": holds.mean(),
        "ranks": rank_holds.mean() if ranked else np.nan,
        "by_area": holds.mean(axis=0),
        "mean": every("ratio").mean(),
    }
