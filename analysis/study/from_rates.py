"""Registered rates, or those that a survey's report gives, as dated points."""

import math
from collections.abc import Mapping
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
from ...words.text import Text
from ..choices import chosen, require_design_effect
from .from_births import LONGEST_RECALL
from .points import Estimated, Point, Rate, Size, rate_from, size_of, unless_deathless


def one_family(keys: SourceKeys) -> str:
    """The family that gives infant mortality from under-five mortality, or the reverse."""
    family, *others = chosen("family", keys.families, FAMILIES) or ["west"]
    if others:
        raise InputError(
            setting("family"), Text("rates are converted by one family"), Text("Give one")
        )
    return family


def from_rates(data: Rates, keys: SourceKeys) -> Estimated:
    surveyed = keys.kind not in (None, "registration")
    sex = read_sex(setting("sex"), keys.sex or "both")
    family = one_family(keys)
    design_effect = 1 if keys.design_effect is None else keys.design_effect
    require_design_effect(design_effect)

    data = _in_blocks(data)
    births = data.births / design_effect
    given = {name: _with_limits(data, name, births, keys.completeness or 1) for name in RATES}
    if surveyed and any((np.isnan(lower) & ~np.isnan(q)).any() for q, lower, _ in given.values()):
        remedy = Text("Add the column births, or each rate's standard error, as imr_se or u5mr_se")
        raise InputError(data.source, Text("a survey's rates need their sampling errors"), remedy)
    tables = model_tables(family, sex)
    infant, _ = infant_and_under_five(given["u5mr"], 5, tables)
    _, under_five = infant_and_under_five(given["imr"], 1, tables)
    modelled = {
        "imr": joined_up(infant, given["imr"][0], data.start),
        "u5mr": joined_up(under_five, given["u5mr"][0], data.start),
    }

    date = float(data.end[-1]) if keys.date is None else read_date(setting("date"), keys.date).year
    points = []
    for row, label in enumerate(data.labels):
        has_births = births[row] >= 0
        size = size_of(births[row]) if has_births else "ample"
        rates = _rates_of_row(given, modelled, row, size)
        start, end = float(data.start[row]), float(data.end[row])
        middle = (start + end) / 2
        left_out = None
        if size == "withheld":
            left_out = Text("Too few children")
        elif not any(rate.shown for rate in rates.values()):
            left_out = Text("No estimate")
        elif surveyed and date - middle > LONGEST_RECALL:
            left_out = Text("Young mothers only")
        points.append(
            Point(label=label, date=middle, years=end - start, rates=rates, left_out=left_out)
        )

    first, last = data.start[0], data.end[-1] - 1
    if surveyed:
        basis = Text("Published rates, {first:0} to {last:0}", first=first, last=last)
    else:
        basis = Text("Registered rates, {first:0} to {last:0}", first=first, last=last)
    return Estimated(
        kind="direct" if surveyed else "registered",
        basis=basis,
        heading=Text("Years"),
        run=("published", family),
        date=date if surveyed else points[-1].date,
        points=unless_deathless(points[::-1]),
        warnings=data.warnings,
        sex=sex,
    )


def _rates_of_row(
    given: Mapping[str, Floats], modelled: Mapping[str, Floats], row: int, size: Size
) -> dict[str, Rate]:
    """The rates that the row gives, and from a model those that it lacks."""
    rates = {name: rate_from(values[:, row], size=size) for name, values in given.items()}
    for name, values in modelled.items():
        if math.isnan(rates[name].value):
            rates[name] = rate_from(values[:, row], size=size, modelled=True)
    if not rates["imr"].modelled:
        rates["pnnmr"] = Rate(rates["imr"].value - rates["nnmr"].value, size=size)
    return rates


def _in_blocks(data: Rates) -> Rates:
    """A small register's years are taken together, so that none is likely to be without deaths."""
    starts = blocks(floats(list(data.q.values())), data.births)
    if len(starts) == len(data.labels) or not np.isnan(list(data.se.values())).all():
        return data
    births = np.add.reduceat(data.births, starts)
    start, end = data.start[starts], np.maximum.reduceat(data.end, starts)
    note = Text(
        "{place}: the years were taken in groups, as each has few deaths.", place=data.source
    )
    return replace(
        data,
        labels=[
            f"{math.floor(first)}-{math.ceil(last) - 1}"
            for first, last in zip(start, end, strict=True)
        ],
        start=start,
        end=end,
        births=births,
        q={name: np.add.reduceat(q * data.births, starts) / births for name, q in data.q.items()},
        se={name: se[starts] for name, se in data.se.items()},
        warnings=(*data.warnings, note),
    )


def _with_limits(data: Rates, name: str, births: Floats, completeness: float) -> Floats:
    """A rate, its lower limits and its upper limits, from its standard errors or the births."""
    q, reach = data.q[name], Z * data.se[name]
    limits = np.where(np.isnan(reach), wilson(q, births), [only(q > reach, q - reach), q + reach])
    return np.minimum(over_completeness([q, *limits], completeness), 1)
