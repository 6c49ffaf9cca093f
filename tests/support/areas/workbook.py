"""How far the districts workbook's smoothing lies from that of the command areas.

`python -m support.areas.workbook` prints the table of docs/methods/areas.md.
"""

import numpy as np

from childmort.calc import smooth_areas
from childmort.calc.areas.deaths import deaths_in_tables
from childmort.calc.areas.rounds import smooth_in_rounds
from childmort.calc.areas.smoothing import dispersion_of
from support.areas.censuses import malawi, thinned


def gaps(deaths, expected, children=None):
    """Rows for the ratio and its two limits, in hundredths of the command's interval."""
    command = smooth_areas(deaths, expected, children=children)
    dispersion = dispersion_of(deaths, children, 1.0)
    scaled = expected * deaths.sum() / expected.sum()
    cells = smooth_in_rounds(deaths / dispersion, scaled / dispersion)
    apart = np.vstack([cells.ratio, cells.limits]) - command.with_limits
    return 100 * np.abs(apart) / (command.upper - command.lower)


def in_malawi(one_in, samples):
    random = np.random.default_rng(one_in)
    every = (deaths_in_tables(thinned(malawi().tables, one_in, random)) for _ in range(samples))
    return np.hstack([gaps(found.deaths, found.expected, found.children) for found in every])


def simulated(areas, typical_deaths, spread, samples, first_ratio=1):
    random, found = np.random.default_rng(areas), []
    for _ in range(samples):
        expected = typical_deaths * random.lognormal(0, 0.8, areas)
        truth = random.lognormal(0, spread, areas)
        truth[0] *= first_ratio
        found.append(gaps(1.0 * random.poisson(expected * truth), expected))
    return np.hstack(found)


if __name__ == "__main__":
    trials = {
        "Malawi's 32 districts": in_malawi(1, 1),
        "The same, 1 child in 100": in_malawi(100, 30),
        "The same, 1 child in 1,000": in_malawi(1000, 30),
        "4 areas of about 5 deaths, with a spread of 0.3": simulated(4, 5, 0.3, 30),
        "10 areas of about 10 deaths, with a spread of 0.7": simulated(10, 10, 0.7, 30),
        "60 areas of about 1 death, with a spread of 0.4": simulated(60, 1, 0.4, 30),
        "15 like areas of about 60 deaths, but one is 3 times as high": simulated(
            15, 60, 0.05, 30, first_ratio=3
        ),
    }
    for name, found in trials.items():
        figures = found[0].mean(), found[0].max(), found[1:].mean(), found[1:].max()
        print(f"| {name} |", " | ".join(f"{figure:.1f}" for figure in figures), "|")
