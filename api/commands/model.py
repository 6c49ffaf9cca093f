"""The function model."""

from collections.abc import Sequence
from functools import partial
from math import isnan
from os import PathLike

from ... import calc
from ...analysis.indirect.model import TABLES, Modelled, fitted_models, model_listing
from ...analysis.indirect.settings import Correction
from ...calc.castilla.fertility import A_PLUS_B
from ...calc.castilla.model import MIDDLE_PACE
from ...calc.castilla.nuptiality import PATTERNS, with_mean_age
from ...inputs.errors import InputError, blaming, choose
from ...inputs.side_files import read_births_by_interval, read_marriages
from ...inputs.source import Data
from ...inputs.surfaces import setting
from ...words.text import Text, listed
from ..arguments import Date, Names, Pairs, exclusive, only_with, several
from ..calling import public
from ..given import GivenData
from ..results import Result, listing_result
from ..text.model import model_text

_USUAL_TFR = 5.0
"""With marriage at about 20, the thesis's average case (section 2.5)."""
_IN_PLACE_OF_DATA = "a b g h onset births marriage_variance stopping_rule marriages"


@public
def model(
    data: Data | None = None,
    *,
    example: str | None = None,
    table: str = "factors",
    a: float | None = None,
    b: float | None = None,
    g: float | None = None,
    h: float | None = None,
    onset: int | None = None,
    tfr: float | None = None,
    pace: float | None = None,
    marriage_age: float | None = None,
    marriage_variance: float | None = None,
    stopping_rule: str | Sequence[float] | None = None,
    marriages: Data | None = None,
    births: Data | None = None,
    date: Date | None = None,
    sex: str | None = None,
    by: Names | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Names | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    not_stated: str | None = None,
    calendar: str | None = None,
) -> Result:
    """Fernandez Castilla's model of marriage, births and risks, and its correction factors.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns, optional
        As for `estimate`. The model is fitted to its parities.
    table : {"factors", "sizes", "births", "marriages"}, optional
        The table of the model to give.
    a, b : float, optional
        Of the beta distribution of fertility. If one is left out, a + b is 7.
    g, h : float, optional
        Of the negative binomial distribution of marriage.
    onset : int, optional
        The age at which marriages start.
    tfr : float, optional
        Total fertility.
    pace : float, optional
        A wife's chance of a birth in two years, in place of `a` and `b`.
    marriage_age, marriage_variance : float, optional
        The mean and the variance of the age at first marriage, in place of `g` and `h`.
    stopping_rule : list of float, optional
        In place of `tfr`, the shares of women who go on to each birth.
    marriages : path, DataFrame or mapping of columns, optional
        Fit `g` and `h` to its columns age and marriages.
    births : path, DataFrame or mapping of columns, optional
        Fit the pace to its columns interval, order and births.
    example, date, sex, by, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Result
        The rows of that table, each with the model's parameters.

    Examples
    --------
    >>> import childmort
    >>> factors = childmort.model(marriage_age=20, tfr=5, pace=0.6).to_frame()
    >>> factors.age_group[0], bool(factors.factor[0] < 1)
    ('15-19', True)
    """
    arguments = dict(locals())
    table = choose(setting("table"), table, TABLES)
    known = Correction(marriage_age=marriage_age, tfr=tfr, pace=pace)
    for name in _IN_PLACE_OF_DATA.split():
        exclusive(file=data is not None or example is not None, **{name: arguments[name]})
    exclusive(a=a, pace=pace, births=births)
    exclusive(b=b, pace=pace, births=births)
    exclusive(g=g, marriage_age=marriage_age, marriages=marriages)
    exclusive(tfr=tfr, stopping_rule=stopping_rule)
    only_with("g", g, h=h)
    only_with("h", h, g=g)
    only_with("marriage_age", marriage_age, marriage_variance=marriage_variance)

    given = GivenData.among(arguments)
    if given.is_empty():
        title, notes = "Fernandez Castilla's model", []
        fertility = _fertility(a, b, pace, births, notes)
        if marriages is not None:
            with blaming(_place_of(marriages, "marriages")):
                nuptiality = calc.fit_nuptiality(*read_marriages(marriages), onset)
        else:
            with blaming(_any_of("g", "h", "onset", "marriage_variance")):
                if g is not None and h is not None:
                    nuptiality = calc.Nuptiality(g, h, _onset(onset, notes))
                else:
                    mean_age = _marriage_age(marriage_age, notes)
                    nuptiality = with_mean_age(mean_age, marriage_variance, onset)
        rule = _rule(tfr, stopping_rule, notes)
        with blaming(_any_of("a", "b", "stopping_rule")):
            models = [Modelled(calc.Reproduction(*fertility, nuptiality, rule), {})]
    else:
        dataset = given.dataset()
        title, notes = dataset.title or dataset.source, list(dataset.warnings)
        models = fitted_models(dataset, known)
    listing = model_listing(models, table, title, notes)
    text = partial(model_text, table=table)
    return listing_result("model", listing, text=text, chart="plot_model", from_reading=notes)


def _any_of(*names: str) -> str:
    return listed([setting(name) for name in names], "or")


def _place_of(data: Data, name: str) -> str:
    return str(data) if isinstance(data, str | PathLike) else setting(name)


def _fertility(
    a: float | None, b: float | None, pace: float | None, births: Data | None, notes: list[str]
) -> tuple[float, float]:
    if a is not None:
        return a, A_PLUS_B - a if b is None else b
    if b is not None:
        return A_PLUS_B - b, b
    if births is not None:
        pace = _fitted_pace(births, notes)
    elif pace is None:
        pace = MIDDLE_PACE
        notes.append(
            Text(
                "The pace was taken to be {pace:3}. Give {setting}, or {other} and {third}.",
                pace=pace,
                setting=setting("pace"),
                other=setting("a"),
                third=setting("b"),
            )
        )
    return A_PLUS_B * pace, A_PLUS_B * (1 - pace)


def _fitted_pace(births: Data, notes: list[str]) -> float:
    place = _place_of(births, "births")
    with blaming(place):
        fit = calc.fit_pace(read_births_by_interval(births))
    if isnan(fit.pace):
        cause = Text("the second births of the third and fourth intervals give no pace")
        raise InputError(
            place, cause, Text("Check them, or give {setting}", setting=setting("pace"))
        )
    by_ratio = [Text("{pace:3}", pace=pace) for pace in fit.by_ratio]
    by_regression = [Text("{pace:3}", pace=pace) for pace in fit.by_regression[:3]]
    notes.append(
        Text(
            "The pace comes from Brass's ratio R4. R1 to R4 give {names}; Farahani's "
            "regressions for the orders 2 to 4 give {other}.",
            names=listed(by_ratio),
            other=listed(by_regression),
        )
    )
    return fit.pace


def _onset(given: int | None, notes: list[str]) -> int:
    if given is not None:
        return given
    onset = PATTERNS[1].onset
    notes.append(
        Text(
            "Marriages were taken to start at age {onset}. Give {setting}.",
            onset=onset,
            setting=setting("onset"),
        )
    )
    return onset


def _marriage_age(given: float | None, notes: list[str]) -> float:
    if given is not None:
        return given
    age = PATTERNS[1].mean_age
    notes.append(
        Text(
            "The mean age at marriage was taken to be {age:1}. Give {setting}.",
            age=age,
            setting=setting("marriage_age"),
        )
    )
    return age


def _rule(
    tfr: float | None, shares: str | Sequence[float] | None, notes: list[str]
) -> tuple[float, ...]:
    if shares is not None:
        numbers = shares.replace(",", " ").split() if isinstance(shares, str) else several(shares)
        try:
            return tuple(map(float, numbers))
        except (TypeError, ValueError):
            place = setting("stopping_rule")
            raise InputError(
                place, Text("it is not numbers"), Text("Write 0.9,0.86,0.79")
            ) from None
    if tfr is None:
        tfr = _USUAL_TFR
        notes.append(
            Text(
                "Total fertility was taken to be {tfr:g}. Give {setting}.",
                tfr=tfr,
                setting=setting("tfr"),
            )
        )
    return tuple(calc.stopping_rule(tfr))
