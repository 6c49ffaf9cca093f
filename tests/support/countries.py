"""Simulated countries with faulty sources, and how near the trend comes to the truth."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from childmort import calc
from childmort.analysis import Settings
from childmort.analysis.study.from_births import from_births
from childmort.analysis.study.from_rates import from_rates
from childmort.analysis.study.from_tables import from_tables
from childmort.analysis.study.points import SourceResult
from childmort.analysis.study.trend import trends_of
from childmort.calc.dates import month_of
from childmort.calc.simulation.scenario import PATTERNS
from childmort.inputs import Dataset, Table
from childmort.inputs.births.data import Histories
from childmort.inputs.rates.table import Rates
from childmort.inputs.study.evidence import Evidence
from childmort.inputs.study.keys import SourceKeys
from support.comparison import markdown_table

NOW, COUNTRIES = 2020.54, 300
MIXES = {
    "One census": ["census"],
    "One survey": ["survey"],
    "Two censuses": ["census", "old census"],
    "A census and a survey": ["census", "survey"],
    "A census that only omits, and a survey": ["omitting census", "survey"],
    "Two of each": ["census", "old census", "survey", "old survey"],
    "Two of each, and registration": ["census", "old census", "survey", "old survey", "registered"],
}
AGES = {"u5mr": 5, "imr": 1}


@dataclass(frozen=True, kw_only=True)
class Country(calc.Scenario):
    """Its mortality changes pace once, and may have a bad spell. Any survey of it sees the same."""

    earlier_decline: float
    turn: float
    spell: tuple[float, float]

    def hazard_to_five(self, years_ago):
        ago = np.minimum(years_ago + NOW - self.date, 45)
        recent = np.minimum(ago, self.turn)
        logs = self.decline * recent + self.earlier_decline * (ago - recent)
        logs += self.spell[1] * np.exp(-(((ago - self.spell[0]) / 2.5) ** 2) / 2)
        return np.minimum(-np.log1p(-self.q5) * np.exp(logs), 0.6)


def _spell(rng):
    """How many years ago it was, and how bad. One country in four has one."""
    years_ago, size = rng.uniform(3, 25), rng.uniform(0.1, 0.3)
    return years_ago, size if rng.random() < 0.25 else 0.0


def country(rng):
    return Country(
        q5=np.exp(rng.uniform(np.log(0.025), np.log(0.15))),
        decline=rng.uniform(-0.01, 0.06),
        earlier_decline=rng.uniform(0, 0.04),
        turn=rng.uniform(5, 20),
        spell=_spell(rng),
        pattern=PATTERNS[rng.integers(len(PATTERNS))],
        marriage_age=rng.uniform(18, 23),
        family_size=rng.uniform(4, 9),
        fertility_decline=rng.uniform(0, 0.05),
        maternal_risks=True,
        mother_spread=0.4,
        cluster_spread=0.2,
        date=NOW,
    )


def _reported(land, rng, years_ago, women, shares):
    """Mothers leave out a share of their dead children, and up to 0.6% more for each year back."""
    scenario = replace(land, date=NOW - years_ago)
    survey = calc.simulate(
        scenario, women=women, clusters=women // 30, seed=int(rng.integers(2**31))
    )
    omitted = rng.uniform(*shares) + rng.uniform(0, 0.006) * survey.years_ago
    return survey, omitted


def census(land, rng, years_ago, least=-0.08):
    """Children count by their chance of having died, and stand for those of a million women.

    A share below zero adds dead children, as when stillbirths are counted.
    """
    survey, omitted = _reported(land, rng, years_ago, 12_000, (least, 0.16))
    group = (survey.age // 5 - 3).astype(int)
    lost = survey.chance_dead * omitted
    sums = [np.bincount(group[survey.mother], w, 7) for w in (1 - lost, survey.chance_dead - lost)]
    counts = calc.Survivorship(*np.array([np.bincount(group), *sums]) * 1e6 / len(group))
    dataset = Dataset(tables=(Table(counts=counts, date=survey.scenario.date),))
    return from_tables(dataset, [], Settings(methods=["trussell"]), SourceKeys())


def survey(land, rng, years_ago):
    simulated, omitted = _reported(land, rng, years_ago, 7_500, (0, 0.08))
    kept = np.isnan(simulated.age_at_death) | (rng.random(len(omitted)) > omitted)
    month, mother = month_of(simulated.scenario.date), simulated.mother[kept]
    births = calc.Births(
        np.floor(month + 0.5 - 12 * simulated.years_ago[kept]),
        month,
        np.floor(12 * simulated.age_at_death[kept]),
        weight=simulated.weight[mother],
        cluster=simulated.cluster[mother],
    )
    plain = dict(source="", by=[], labels=[()], traits={}, shift=0, description="", unusable=0)  # noqa: C408
    data = Histories(
        births=births, groups=0 * mother, kept=kept, sampled="clusters", has_strata=False,
        read=len(mother), **plain,
    )  # fmt: skip
    return from_births(Evidence(data), SourceKeys())


def registered(truth, rng):
    """Infant deaths of twenty years, of which 80 to 100% are registered, with 3% of noise."""
    start, none = np.arange(2000.0, 2020), np.full(20, np.nan)
    q = truth["imr"](start + 0.5) * rng.uniform(0.8, 1) * np.exp(rng.normal(0, 0.03, 20))
    blank = dict.fromkeys(("nnmr", "imr", "u5mr"), none)
    rates = Rates(
        source="", warnings=(), labels=[f"{year:.0f}" for year in start], start=start,
        end=start + 1, q=blank | {"imr": q}, se=blank, births=none,
    )  # fmt: skip
    return from_rates(rates, SourceKeys())


def _source(found):
    kind = {"indirect": "census", "direct": "dhs", "registered": "registration"}[found.kind]
    return SourceResult(name="", opened=None, evidence=None, found=found, kind=kind)


def _by_method(sources):
    """Each single method's points, by source."""
    methods = defaultdict(dict)
    for source in sources:
        usual = {
            r: p
            for r, p in source.found.rivals.items()
            if r[1] in ("west", "general", "brass-general")
        }
        for run, points in (usual or {source.found.run: source.found.points}).items():
            methods[run[0]][source] = points
    return methods


def trial(seed):
    """For each mix and rate: the trend's hits, and each method's errors beside the trend's."""
    rng = np.random.default_rng([6, seed])
    land, years = country(rng), np.arange(0, 41.0)
    whole = calc.Truth(land)
    levels = {name: whole.period(age, years) for name, age in AGES.items()}
    truth = {
        n: lambda date, q=q: np.interp(NOW - np.array(date), years, q) for n, q in levels.items()
    }
    ago = rng.uniform(0, 6)
    found = {
        "census": census(land, rng, ago),
        "old census": census(land, rng, ago + 10),
        "omitting census": census(land, rng, ago, least=0),
        "survey": survey(land, rng, 0),
        "old survey": survey(land, rng, int(rng.integers(5, 11))),
        "registered": registered(truth, rng),
    }
    results = {}
    for mix, names in MIXES.items():
        sources = [_source(found[name]) for name in names]
        for name, trend in trends_of({s: s.found.points for s in sources}, list(AGES)).items():
            dates = np.arange(trend.first, trend.last + 1)
            band, true = trend.band(dates), truth[name](dates)
            change, fall = trend.overall, np.log(true[0] / true[-1]) / max(len(dates) - 1, 1)
            scores = {
                "covered": np.mean((band.lower < true) & (true < band.upper)),
                "latest": band.lower[-1] < true[-1] < band.upper[-1],
                "reduction": change.reduction.lower < fall < change.reduction.upper
                if change
                else np.nan,
                "reach": np.mean(np.log(band.upper / band.lower)) / 2,
            }
            for method, by_source in _by_method(sources).items():
                points = [p for series in by_source.values() for p in series if p.has(name)]
                if points:
                    when = [point.date for point in points]
                    both = (
                        [point.rate(name).value for point in points],
                        trend.band(np.array(when)).value,
                    )
                    scores[method] = np.mean(np.log(both / truth[name](when)) ** 2, axis=1)
            results[mix, name] = scores
    return results


def summary(trials):
    """For each mix and rate. Errors are root mean squares, at the best method's own dates."""
    found = {}
    for key in trials[0]:
        rows = [results[key] for results in trials if key in results]
        means = {
            n: np.nanmean([r[n] for r in rows if n in r], axis=0)
            for n in {n for r in rows for n in r}
        }
        best = min((n for n in means if np.ndim(means[n])), key=lambda n: means[n][0])
        alone, pooled = np.sqrt(means[best])
        found[key] = means | {"best": best, "alone": alone, "pooled": pooled}
    return found


def markdown():
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor() as pool:
        found = summary(list(pool.map(trial, range(COUNTRIES))))
    names = {"published": "registered", "dhs": "direct"}
    tables = []
    for rate, title in (("u5mr", "q(5)"), ("imr", "q(1)")):
        header = [title, "Best single method", "Its error", "Trend's error", "Band covers"]
        rows = [
            [
                mix,
                names.get(scores["best"], scores["best"]),
                *(f"{100 * scores[n]:.1f}" for n in ("alone", "pooled")),
            ]
            + [f"{100 * scores[n]:.0f}" for n in ("covered", "latest", "reduction", "reach")]
            for (mix, name), scores in found.items()
            if name == rate
        ]
        tables.append(
            markdown_table([*header, "In its last year", "Rate of reduction", "Half-width"], rows)
        )
    return "\n\n".join(tables)
