"""Each kind of source's bias and errors, from how its estimates lie about IGME's."""

from dataclasses import replace
from itertools import product

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import logsumexp

from childmort.analysis.study.trend import sourced
from childmort.calc.trends.pooled import POINT_SCALES, SOURCE_SCALES
from childmort.calc.trends.source_errors import SourceError, observations
from support.real_countries import cases
from support.real_countries.cases import ALL, ALONE, CENSUSES
from support.real_countries.scores import coverage, predictions, trials

REGISTER = SourceError(method="registered", level=0.12, per_year=0.004, scatter=0.04)
"""A judgement. The database cannot tell how complete the registers are that users bring."""
METHODS = dict.fromkeys(ALONE, "direct") | {"census": "indirect", "survey-indirect": "indirect"}
WANTED_COVERAGE = 0.94
"""A little under 95%, since IGME's estimate has an error of its own."""
_STEPS = np.arange(0, 0.2, 0.005)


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
        errors = [source.error(by_kind) for source in self.points]
        return observations(self.estimates, errors, self.collected)


def _log_likelihood(every, by_kind):
    """As the trend has it: a mixture over the sizes of the errors."""
    sizes, chances = np.transpose(list(product(SOURCE_SCALES.items(), POINT_SCALES.items())))
    by_source, by_point = sizes[:, :, None, None] ** 2
    total = 0.0
    for misses in every:
        seen = misses.seen(by_kind)
        covariance = by_source * (seen.own @ seen.own.T) + by_point * np.diag(seen.scatter**2)
        root = np.linalg.cholesky(covariance + np.diag(seen.sampling**2))
        white = np.linalg.solve(root, (np.log(seen.q) - misses.log_truth)[None, :, None])[..., 0]
        each = -np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1) - (white**2).sum(axis=1) / 2
        total += logsumexp(each, b=chances.prod(axis=0))
    return total


def _having_points(every):
    return [misses for misses in every if len(misses.log_truth)]


def _of_kind(countries, kind):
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
    """For the kinds of one method, or of all."""
    return {
        kind: replace(error, **figures) if method in (None, error.method) else error
        for kind, error in by_kind.items()
    }


def _with_correlation(countries, by_kind, method):
    every = _having_points(
        Misses(country, sources)
        for country in countries
        if (sources := [s for s in country.sources if METHODS[s.error_kind] == method])
    )
    best = minimize_scalar(
        lambda value: -_log_likelihood(every, _with(by_kind, method, correlation=value)),
        bounds=(0, 0.95),
        options={"xatol": 1e-3},
    )
    return _with(by_kind, method, correlation=best.x)


def _widened(countries, by_kind, method, name, inputs):
    """With the least shared error that gives the wanted coverage from these inputs.

    The likelihood cannot find it: an error that all of a country's sources share is in IGME's
    estimate too, and few countries have errors far out in the tails.
    """
    low, high = 0, len(_STEPS) - 1
    while low < high:
        middle = (low + high) // 2
        tried = trials(countries, _with(by_kind, method, **{name: _STEPS[middle]}), inputs)
        if coverage(tried) >= WANTED_COVERAGE:
            high = middle
        else:
            low = middle + 1
    return _with(by_kind, method, **{name: _STEPS[low]})


def _accepted_register(countries):
    """Its error of level is the root mean square of the series' mean misses."""
    every = _having_points(
        Misses(country, [source])
        for country in countries
        for source in country.as_opened
        if source.kind == "registration"
    )
    means = [np.mean(np.log(misses.estimates.q) - misses.log_truth) for misses in every]
    return replace(REGISTER, level=np.sqrt(np.mean(np.square(means))))


def fitted(countries):
    """The table of errors, by the kind of source."""
    by_kind = {kind: _of_kind(countries, kind) for kind in ALONE}
    for method in ("direct", "indirect"):
        by_kind = _with_correlation(countries, by_kind, method)
    by_kind |= {"accepted-register": _accepted_register(countries), "register": REGISTER}
    # Each shared error widens the other's bands a little, so the first is found again.
    for method, name, inputs in (
        (None, "common_level", [ALL]),
        ("indirect", "method_level", [ALONE["census"], CENSUSES]),
        (None, "common_level", [ALL]),
    ):
        by_kind = _widened(countries, by_kind, method, name, inputs)
    return by_kind


def whole_fit():
    return fitted(cases.countries())


def cross_validated(fold, folds):
    """Every so many countries in turn, judged with errors that were fitted to the others."""
    every = cases.countries()
    unseen = every[fold::folds]
    by_kind = fitted([country for country in every if country not in unseen])
    return trials(unseen, by_kind), trials(unseen, by_kind, rate="imr"), predictions(unseen, by_kind)
