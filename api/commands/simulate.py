"""The function simulate."""

from dataclasses import fields
from functools import partial
from typing import Any

import numpy as np

from ... import calc
from ...analysis.rows import Record
from ...calc.simulation.scenario import PATTERNS
from ...inputs.errors import InputError, blaming, choose, quoted
from ...inputs.examples.simulated import EXAMPLE, as_rows, birth_columns, women_columns
from ...inputs.surfaces import setting
from ...words.text import Text, joined, listed
from ..arguments import Pairs, pairs
from ..calling import public
from ..results import Result
from ..text.formats import as_csv

_MOST_WOMEN = 1_000_000
_SCENARIO_FIELDS = [field.name for field in fields(calc.Scenario)]


@public
def simulate(
    *,
    table: str = "women",
    women: int = 8000,
    clusters: int = 200,
    seed: int = 1,
    set: Pairs | None = None,
    like_example: bool = False,
) -> Result:
    """A simulated survey of women and their births, with a known mortality.

    Parameters
    ----------
    table : {"women", "births", "truth"}, optional
        The file of women, the file of births, or the true rates by year.
    women : int, optional
        How many women, aged 15 to 49.
    clusters : int, optional
        How many clusters they live in.
    seed : int, optional
        One seed gives one survey.
    set : mapping, optional
        Fields of `childmort.calc.Scenario` to change, such as ``{"pattern": "north"}``.
    like_example : bool, optional
        Start from the scenario of the example "simulated".

    Returns
    -------
    Result
        A row for each woman, for each birth, or for each year.

    Examples
    --------
    >>> import childmort
    >>> women = childmort.simulate(women=500, clusters=25).to_frame()
    >>> len(women)
    500
    >>> len(childmort.estimate(women, method="trussell").to_frame())
    7
    """
    table = choose(setting("table"), table, ("women", "births", "truth"))
    if not 1 <= clusters <= women <= _MOST_WOMEN or seed < 0:
        place = listed([setting("women"), setting("clusters"), setting("seed")], "or")
        cause = Text(
            "{women:n} women in {clusters:n} clusters cannot be drawn with the seed {seed}",
            women=women,
            clusters=clusters,
            seed=seed,
        )
        remedy = Text(
            "Give up to {most_women:n} women, no more clusters than women, and a seed from 0",
            most_women=_MOST_WOMEN,
        )
        raise InputError(place, cause, remedy)
    chosen: dict[str, Any] = dict(vars(EXAMPLE)) if like_example else {}
    chosen.update(map(_scenario_field, pairs(set)))
    with blaming(setting("set")):
        scenario = calc.Scenario(**chosen)
    if table == "truth":
        truth, years = calc.Truth(scenario), np.arange(26.0)
        columns = {"years_before": years, "date": scenario.date - years}
        columns |= {f"q{age}": truth.period(age, years) for age in (1, 5)}
    else:
        survey = calc.simulate(scenario, women=women, clusters=clusters, seed=seed)
        columns = women_columns(survey) if table == "women" else birth_columns(survey)
    rows: list[Record] = as_rows(columns)
    if not rows:
        raise InputError(setting("women"), Text("so few had no births"), Text("Give more"))
    return Result(
        "simulate",
        title=table,
        rows=rows.copy,
        text=partial(as_csv, rows),
        warnings=[],
        chart="plot_simulation",
    )


def _scenario_field(pair: str) -> tuple[str, str | float | bool]:
    given, _, value = pair.partition("=")
    name = given.strip().lower().replace("-", "_")
    if name not in _SCENARIO_FIELDS:
        known = listed(_SCENARIO_FIELDS, "or", len(_SCENARIO_FIELDS))
        remedy = Text("Write NAME=VALUE, where NAME is {known}", known=known)
        raise InputError(setting("set"), Text("{value} is not known", value=quoted(given)), remedy)
    place = joined([setting("set"), name])
    if name == "pattern":
        return name, choose(place, value, PATTERNS)
    if name == "maternal_risks":
        answer = {"True": "yes", "False": "no"}.get(value, value)
        return name, choose(place, answer, ("yes", "no")) == "yes"
    try:
        return name, float(value)
    except ValueError:
        raise InputError(
            place, Text("{value} is not a number", value=quoted(value)), Text("Correct it")
        ) from None
