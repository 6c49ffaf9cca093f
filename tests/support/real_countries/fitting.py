"""Each kind of source's bias and errors, from how its estimates lie about IGME's."""

from dataclasses import replace
from itertools import product

import numpy as np
from scipy.optimize import minimize
from scipy.special import logsumexp

from childmort.analysis.study.trend import sourced
from childmort.calc.trends.pooled import POINT_SCALES, SOURCE_SCALES
from childmort.calc.trends.source_errors import SourceError, observations
from support.real_countries import cases, neonatal
from support.real_countries.cases import ALONE
from support.real_countries.scores import predictions, trials

REGISTERS = {
    "accepted-register": SourceError(method="registered", level=0.06, per_year=0.004, scatter=0.04),
    "register": SourceError(method="registered", level=0.12, per_year=0.004, scatter=0.04),
}
"""Judgements. IGME's estimates follow a register that it accepts, and so cannot show its error."""
METHODS = dict.fromkeys(ALONE, "direct") | {"census": "indirect", "survey-indirect": "indirect"}


class Misses:
    """How some sources of one country lie about IGME's estimates."""

    def __init__(self, country, sources):
        curve = country.igme["u5mr"]
        self.points = {
            source: [point for point in source.counted() if curve.covers(point.date)]
            for source in sources
        }
        self.estimates = sourced(self.points, "u5mr")
        self.collected = np.array([source.found.date for source in sources])
        self.log_truth = curve.over(self.estimates.date, self.estimates.years)

    def seen(self, by_kind):
        errors = [source.error(by_kind=by_kind) for source in self.points]
        return observations(self.estimates, errors, self.collected)


def _log_likelihood(every, by_kind):
    """As the trend has it: a mixture over the sizes of the errors."""
    sizes, chances = np.transpose(list(product(SOURCE_SCALES.items(), POINT_SCALES.items())))
    by_source, by_point = sizes[:, :, None, None] ** 2
    total = 0.0
    for misses in every:
        seen = misses.seen(by_kind)
        of_sources = seen.of_sources @ seen.of_sources.T
        covariance = by_source * of_sources + by_point * np.diag(seen.scatter**2)
        root = np.linalg.cholesky(covariance + np.diag(seen.sampling**2))
        white = np.linalg.solve(root, (np.log(seen.q) - misses.log_truth)[None, :, None])[..., 0]
        each = -np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1) - (white**2).sum(axis=1) / 2
        total += logsumexp(each, b=chances.prod(axis=0))
    return total


def _having_points(every):
    return [misses for misses in every if len(misses.log_truth)]


def of_kind(countries, kind):
    """By maximum likelihood, with weak priors that keep the figures of a rare kind finite."""
    every = _having_points(
        Misses(country, [source])
        for country in countries
        for source in country.sources
        if source.error_kind == kind
    )

    def error(figures):
        bias, per_decade, by_level, level, spread_per_decade, scatter, power = figures
        return SourceError(
            method=METHODS[kind],
            bias=bias,
            bias_per_year=per_decade / 10,
            bias_by_level=by_level,
            level=np.exp(level),
            per_year=np.exp(spread_per_decade) / 10,
            scatter=np.exp(scatter),
            power=power,
        )

    usual = np.array([0, 0, 0, np.log(0.1), np.log(0.08), np.log(0.03), -0.5])
    spread = np.array([1, 1, 1, 1, 1, 1, 0.25])

    def cost(figures):
        prior = (((figures - usual) / spread) ** 2).sum() / 2
        return prior - _log_likelihood(every, {kind: error(figures)})

    return error(minimize(cost, usual, method="L-BFGS-B", options={"ftol": 1e-7}).x)


def _with(by_kind, method, **figures):
    """For the kinds of one method."""
    return {
        kind: replace(error, **figures) if error.method == method else error
        for kind, error in by_kind.items()
    }


def _with_correlation(countries, by_kind, method):
    every = _having_points(
        Misses(country, sources)
        for country in countries
        if (sources := [s for s in country.sources if METHODS[s.error_kind] == method])
    )

    def table(figures):
        return _with(by_kind, method, correlation=figures[0], fading=figures[1] / 10)

    def cost(figures):
        return -_log_likelihood(every, table(figures))

    limits = [(0, 0.95), (0, 2)]
    return table(minimize(cost, [0.5, 0.1], bounds=limits, options={"ftol": 1e-8}).x)


def fitted(countries):
    """The table of errors, by the kind of source."""
    by_kind = {kind: of_kind(countries, kind) for kind in ALONE}
    for method in ("direct", "indirect"):
        by_kind = _with_correlation(countries, by_kind, method)
    return by_kind | REGISTERS


def whole_fit():
    return fitted(cases.countries())


def cross_validated(fold, folds):
    """Every so many countries in turn, judged with errors that were fitted to the others."""
    every = cases.countries()
    unseen = every[fold::folds]
    by_kind = fitted([country for country in every if country not in unseen])
    return (
        trials(unseen, by_kind),
        trials(unseen, by_kind, rate="imr"),
        predictions(unseen, by_kind),
        neonatal.trials(unseen, by_kind),
    )
