"""The command model."""

from math import isnan
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import calc
from ..analysis import Correction
from ..analysis.display import fixed
from ..analysis.indirect.model import TABLES, Modelled, fitted_models, model_listing
from ..calc.castilla.fertility import A_PLUS_B
from ..calc.castilla.model import MIDDLE_PACE
from ..calc.castilla.nuptiality import PATTERNS, with_mean_age
from ..inputs import InputError
from ..inputs.errors import blaming, choose, listed
from ..inputs.side_files import read_births_by_interval, read_marriages
from . import options as opt
from .loading import Given, protect
from .model_text import model_text
from .output import table_output

_USUAL_TFR = 5.0
"""With marriage at about 20, the thesis's average case (section 2.5)."""


def _number(meaning: str) -> object:
    return Option(metavar="NUMBER", help=meaning)


def model(
    file: Annotated[
        Path | None, Argument(metavar="FILE", help="A table or women's file, to fit the parities.")
    ] = None,
    example: opt.Example = None,
    output_format: opt.Format = None,
    output: opt.Output = None,
    table: Annotated[
        str, Option(metavar="NAME", help="factors, sizes (by family size), births or marriages.")
    ] = "factors",
    a: Annotated[float | None, _number("Of the beta distribution of fertility.")] = None,
    b: Annotated[float | None, _number("Likewise. Default: a + b = 7.")] = None,
    g: Annotated[float | None, _number("Of the negative binomial of marriage.")] = None,
    h: Annotated[float | None, _number("Likewise.")] = None,
    onset: Annotated[int | None, Option(metavar="AGE", help="At which marriages start.")] = None,
    tfr: opt.Tfr = None,
    pace: opt.Pace = None,
    marriage_age: opt.MarriageAge = None,
    marriage_variance: Annotated[float | None, _number("Of the age at first marriage.")] = None,
    stopping_rule: Annotated[
        str | None, Option(metavar="SHARES", help="In place of --tfr: 0.9,0.86,0.79,...")
    ] = None,
    marriages: Annotated[
        Path | None, Option(metavar="FILE", help="Fit g and h to its columns age, marriages.")
    ] = None,
    births: Annotated[
        Path | None, Option(metavar="FILE", help="Fit the pace to its interval, order, births.")
    ] = None,
    date: opt.Date = None,
    sex: opt.Sex = None,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """Fernandez Castilla's model of marriage, births and risks, and its correction factors."""
    protect(output, file, marriages, births)
    out, table = table_output("model", output, output_format), choose("--table", table, TABLES)
    known = Correction(marriage_age=marriage_age, tfr=tfr, pace=pace)
    direct = {"--a": a, "--b": b, "--g": g, "--h": h, "--onset": onset, "--births": births}
    direct |= {"--marriage-variance": marriage_variance, "--stopping-rule": stopping_rule}
    for name, value in (direct | {"--marriages": marriages}).items():
        opt.exclusive({"FILE": file or example, name: value})
    opt.exclusive({"--a or --b": b if a is None else a, "--pace": pace, "--births": births})
    opt.exclusive({"--g": g, "--marriage-age": marriage_age, "--marriages": marriages})
    opt.exclusive({"--tfr": tfr, "--stopping-rule": stopping_rule})
    opt.needing("--g", g, {"--h": h})
    opt.needing("--h", h, {"--g": g})
    opt.needing("--marriage-age", marriage_age, {"--marriage-variance": marriage_variance})

    given = Given(
        file, example, by, date, sex, decimal, calendar, column, sheet, encoding, not_stated
    )
    if dataset := given.dataset_if_any():
        title, notes = dataset.title or dataset.source, [*dataset.warnings]
        models = fitted_models(dataset, known)
    else:
        title, notes = "Fernandez Castilla's model", []
        fertility = _fertility(a, b, pace, births, notes)
        nuptiality = _nuptiality(g, h, onset, marriage_age, marriage_variance, marriages, notes)
        rule = _rule(tfr, stopping_rule, notes)
        with blaming("--a, --b or --stopping-rule"):
            models = [Modelled(calc.Reproduction(*fertility, nuptiality, rule), {})]
    found = model_listing(models, table, title, notes)
    out.write(found.records, lambda: model_text(found, table), found.warnings)


def _fertility(
    a: float | None, b: float | None, pace: float | None, births: Path | None, notes: list[str]
) -> tuple[float, float]:
    if a is not None:
        return a, A_PLUS_B - a if b is None else b
    if b is not None:
        return A_PLUS_B - b, b
    if births:
        with blaming(str(births)):
            fit = calc.fit_pace(read_births_by_interval(births))
        if isnan(pace := fit.pace):
            cause = "the second births of the third and fourth intervals give no pace"
            raise InputError(str(births), cause, "Check them, or give --pace")
        ratios, slopes = (
            [fixed(p, 3) for p in own] for own in (fit.by_ratio, fit.by_regression[:3])
        )
        notes.append(
            f"The pace comes from Brass's ratio R4. R1 to R4 give {listed(ratios)}; Farahani's "
            f"regressions for the orders 2 to 4 give {listed(slopes)}."
        )
    elif pace is None:
        pace = MIDDLE_PACE
        notes.append(f"The pace was taken to be {pace:.3f}. Give --pace, or --a and --b.")
    return A_PLUS_B * pace, A_PLUS_B * (1 - pace)


def _nuptiality(
    g: float | None,
    h: float | None,
    onset: int | None,
    mean: float | None,
    variance: float | None,
    marriages: Path | None,
    notes: list[str],
) -> calc.Nuptiality:
    with blaming(str(marriages or "--g, --h, --onset or --marriage-variance")):
        if marriages:
            return calc.fit_nuptiality(*read_marriages(marriages), onset)
        if g is not None and h is not None:
            if onset is None:
                onset = PATTERNS[1].onset
                notes.append(f"Marriages were taken to start at age {onset}. Give --onset.")
            return calc.Nuptiality(g, h, onset)
        if mean is None:
            mean = PATTERNS[1].mean_age
            notes.append(
                f"The mean age at marriage was taken to be {mean:.1f}. Give --marriage-age."
            )
        return with_mean_age(mean, variance, onset)


def _rule(tfr: float | None, shares: str | None, notes: list[str]) -> tuple[float, ...]:
    if shares is not None:
        try:
            return tuple(map(float, shares.replace(",", " ").split()))
        except ValueError:
            raise InputError(
                "--stopping-rule", "it is not numbers", "Write 0.9,0.86,0.79"
            ) from None
    if tfr is None:
        tfr = _USUAL_TFR
        notes.append(f"Total fertility was taken to be {tfr:g}. Give --tfr.")
    return tuple(calc.stopping_rule(tfr))
