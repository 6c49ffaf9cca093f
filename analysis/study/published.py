"""Registered rates, or those that a survey's report gives, as dated points."""

import math
from dataclasses import replace

import numpy as np

from ...calc.arrays import Floats, floats, only
from ...calc.indirect.intervals import Z, wilson
from ...calc.lifetables.conversion import infant_and_under_five
from ...calc.lifetables.models import FAMILIES, model_tables
from ...calc.trends.registers import blocks, joined_up, over_completeness
from ...inputs import InputError
from ...inputs.parsing.dates import read_date
from ...inputs.parsing.roles import RATES
from ...inputs.parsing.sexes import read_sex
from ...inputs.rates.table import Rates
from ...inputs.study.keys import SourceKeys
from ...inputs.surfaces import setting
from ..choices import chosen, require_design_effect
from ..text import Text
from .direct import LONGEST_RECALL
from .points import Estimated, Point, Rate, size_of, unless_deathless


def one_family(keys: SourceKeys) -> str:
    """That which gives infant mortality from under-five mortality, or the reverse."""
    family, *others = chosen("family", keys.families, FAMILIES) or ["west"]
    if others:
        raise InputError(setting("family"), "rates are converted by one family", "Give one")
    return family


def from_rates(data: Rates, keys: SourceKeys) -> Estimated:
    surveyed = keys.kind not in (None, "registration")
    sex, family = read_sex(setting("sex"), keys.sex or "both"), one_family(keys)
    effect = 1 if keys.design_effect is None else keys.design_effect
    require_design_effect(effect)
    data = _in_blocks(data)
    sampled = data.births / effect
    given = {name: _with_limits(data, name, sampled, keys.completeness or 1) for name in RATES}
    if surveyed and any((np.isnan(q[1]) > np.isnan(q[0])).any() for q in given.values()):
        remedy = "Add the column births, or each rate's standard error, as imr_se or u5mr_se"
        raise InputError(data.source, "a survey's rates need their sampling errors", remedy)
    tables = model_tables(family, sex)
    modelled = {
        "imr": infant_and_under_five(given["u5mr"], 5, tables)[0],
        "u5mr": infant_and_under_five(given["imr"], 1, tables)[1],
    }
    modelled = {name: joined_up(q, given[name][0], data.start) for name, q in modelled.items()}
    date = float(data.end[-1]) if keys.date is None else read_date(setting("date"), keys.date).year
    points = []
    for i, label in enumerate(data.labels):
        size = size_of(sampled[i]) if sampled[i] >= 0 else "ample"
        rates = {name: Rate(*q[:, i].tolist(), size=size) for name, q in given.items()}  # pyright: ignore
        for name, q in modelled.items():
            if math.isnan(rates[name].value):
                rates[name] = Rate(*q[:, i].tolist(), size=size, modelled=True)  # pyright: ignore
        if not rates["imr"].modelled:
            rates["pnnmr"] = Rate(rates["imr"].value - rates["nnmr"].value, size=size)
        middle, years = float(data.start[i] + data.end[i]) / 2, float(data.end[i] - data.start[i])
        reasons = [
            (size == "withheld", Text("Too few children")),
            (not any(rate.shown for rate in rates.values()), Text("No estimate")),
            (surveyed and date - middle > LONGEST_RECALL, Text("Young mothers only")),
        ]
        left_out = next((reason for holds, reason in reasons if holds), None)
        points.append(Point(label=label, date=middle, years=years, rates=rates, left_out=left_out))
    span = {"first": data.start[0], "last": data.end[-1] - 1}
    return Estimated(
        kind="direct" if surveyed else "registered",
        basis=Text("Published rates, {first:0} to {last:0}", **span)
        if surveyed
        else Text("Registered rates, {first:0} to {last:0}", **span),
        heading=Text("Years"),
        run=("published", family),
        date=date if surveyed else points[-1].date,
        points=unless_deathless(points[::-1]),
        warnings=data.warnings,
        sex=sex,
    )


def _in_blocks(data: Rates) -> Rates:
    """A small register's years are taken together, so that none is likely to be without deaths."""
    starts = blocks(floats(list(data.q.values())), data.births)
    if len(starts) == len(data.labels) or not np.isnan(list(data.se.values())).all():
        return data
    births = np.add.reduceat(data.births, starts)
    start, end = data.start[starts], np.maximum.reduceat(data.end, starts)
    note = f"{data.source}: the years were taken in groups, as each has few deaths."
    return replace(
        data,
        labels=[f"{a // 1:.0f}-{-(-b // 1) - 1:.0f}" for a, b in zip(start, end, strict=True)],
        start=start,
        end=end,
        births=births,
        q={name: np.add.reduceat(q * data.births, starts) / births for name, q in data.q.items()},
        se={name: se[starts] for name, se in data.se.items()},
        warnings=(*data.warnings, note),
    )


def _with_limits(data: Rates, name: str, births: Floats, completeness: float) -> Floats:
    q, reach = data.q[name], Z * data.se[name]
    limits = np.where(np.isnan(reach), wilson(q, births), [only(q > reach, q - reach), q + reach])
    return np.minimum(over_completeness([q, *limits], completeness), 1)
