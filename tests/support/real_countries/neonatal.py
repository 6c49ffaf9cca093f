"""The band of a study's modelled neonatal rate, in countries that its errors have not seen."""

import numpy as np

from childmort.analysis.study.neonatal import ModelledNeonatal
from childmort.analysis.study.trend import counted_points, trends_of
from support.comparison import markdown_table
from support.real_countries import age_patterns
from support.real_countries.cases import ALL, ALONE, CENSUSES
from support.real_countries.scores import Trial, summary

INPUTS = (ALL, ALONE["census"], CENSUSES, ALONE["survey-indirect"])
BY_PART = "A part of Africa"


def trials(unseen, by_kind, inputs=INPUTS):
    """Pairs of a pattern's name and a trial. The model's error is that of the other countries."""
    regions = {country.code: country for country in age_patterns.countries("neonatal")}
    codes, found = [country.code for country in unseen], []
    for country in unseen:
        if not (known := regions.get(country.code)):
            continue
        patterns = {f"`{known.advised}`": known.advised}
        if known.part in age_patterns.AFRICAN_PARTS:
            patterns[BY_PART] = known.part
        errors = {name: age_patterns.error(name, "neonatal", codes) for name in patterns.values()}
        for name, sources in country.inputs():
            if name not in inputs:
                continue
            trends = trends_of(counted_points(sources), ["u5mr", "imr"], by_kind)
            for title, pattern in patterns.items():
                neonatal = ModelledNeonatal(
                    pattern=pattern,
                    sex="both",
                    error=errors[pattern],
                    under_five=trends["u5mr"],
                    within=trends.get("imr", trends["u5mr"]),
                )
                if trial := _trial(name, neonatal, country.igme["nmr"]):
                    found.append((title, trial))
    return found


def _trial(name, neonatal, curve):
    """The years before those in which the error was measured are not judged."""
    dates = np.arange(max(neonatal.first, age_patterns.FIRST_YEAR + 0.5), neonatal.last + 1)
    dates = dates[curve.covers(dates)]
    if not len(dates):
        return None
    band, truth = neonatal.band(dates), curve.at(dates)
    value, lower, upper = np.log([band.value, band.lower, band.upper])
    return Trial(name, value - truth, (lower < truth) & (truth < upper), (upper - lower) / 2)


def scores_table(tried):
    """By input, with the pattern that the manual advises; and then by pattern, with every input."""
    advised = [trial for title, trial in tried if title != BY_PART]
    groups = {name: [trial for trial in advised if trial.input == name] for name in INPUTS}
    for name in ("`a`", "`sub-saharan-africa`", BY_PART, "`south-asia`"):
        groups[name] = [trial for title, trial in tried if title == name]
    rows = []
    for name, trials_of_group in groups.items():
        found = summary(trials_of_group)
        errors = [f"{100 * found[key]:.1f}" for key in ("error", "headline error")]
        shares = [f"{100 * found[key]:.0f}" for key in ("held", "headline held", "half-width")]
        rows.append([name, found["cases"], *errors, *shares])
    header = ["Neonatal", "Cases", "Error", "Of the headline", "Band holds", "The headline"]
    return markdown_table([*header, "Half-width"], rows)
