"""The steps from the districts' deaths and expected deaths to their smoothed ratios."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calc.areas.counts import EXCEPTION_CHANCE, EXCEPTION_SPREAD
from ...calc.areas.effects import LEVEL_SPREAD
from ...calc.areas.posterior import AREAS_SHAPE, SPREAD_SCALE
from ...calc.areas.rounds import (
    ALONE,
    FIRST_DEATHS,
    LEAST_ODDS,
    SCORE_STEP,
    SCORES,
    SPREADS,
    TAIL,
    TINY,
    Grid,
    Round,
    SmoothedInRounds,
)
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Ref
from .layout import StepColumns, Steps, Values, whole_column
from .limits import Sides, side_titles
from .multipliers import FOUR_PLACES, Formula

_FURTHER = f"{EXCEPTION_SPREAD}^2"
"""The further variance of an exception."""
_RESULT = styles.RESULT.showing("0.000")

Cells = Sequence[Ref]


@dataclass(frozen=True)
class _Estimate:
    """The cells of each district's log ratio."""

    mean: Cells
    variance: Cells


@dataclass(frozen=True)
class _Round:
    precision: Cells
    measured: Cells
    level: Ref
    level_variance: Ref
    is_ordinary: Cells
    drawn_variance: Cells
    drawn: Cells
    ordinary: _Estimate
    exceptional: _Estimate
    estimate: _Estimate


class Smoothing:
    """It writes on three sheets: of the districts, of all of them together, and of the spreads."""

    def __init__(self, districts: Steps, whole: Steps, grid: StepColumns) -> None:
        self._districts, self._whole, self._grid = districts, whole, grid
        rule = Text("The standard deviation of the log ratios")
        self._spread = grid.constants(Text("Spread, s"), rule, SPREADS, FOUR_PLACES)
        self._spreads = whole_column(self._spread)

    def write(self, dead: Cells, expected: Cells, found: SmoothedInRounds) -> tuple[Cells, Sides]:
        """Return the cells of the ratios, and of their limits. The counts are Poisson ones."""
        added = f"{FIRST_DEATHS:g}"
        variance = self._each(
            Text("Variance, V"),
            f"1 / (d + {added})",
            lambda i: f"1/({dead[i]}+{added})",
            found.first_variance,
        )
        mean = self._each(
            Text("Log ratio, m"),
            f"ln((d + {added}) / (e + {added})) − V / 2",
            lambda i: f"LN(({dead[i]}+{added})/({expected[i]}+{added}))-{variance[i]}/2",
            found.first_mean,
        )
        estimate, is_ordinary, rounds = _Estimate(mean, variance), None, []
        for number, values in enumerate(found.rounds, 1):
            for steps in (self._districts, self._whole, self._grid):
                steps.section(Text("Round {number}", number=number))
            rounds.append(self._round(dead, expected, estimate, is_ordinary, values))
            estimate, is_ordinary = rounds[-1].estimate, rounds[-1].is_ordinary
        return self._ratios(expected, rounds[-1], found)

    def _each(self, label: str, rule: str, formula: Formula, values: Values) -> Cells:
        return self._districts.each(label, rule, formula, values, FOUR_PLACES)

    def _one(self, label: str, rule: str, formula: str, value: float) -> Ref:
        return self._whole.one(label, rule, formula, value, styles.VALUE.showing("0.00000"))

    def _round(
        self,
        dead: Cells,
        expected: Cells,
        last: _Estimate,
        was_ordinary: Cells | None,
        found: Round,
    ) -> _Round:
        each, spreads = self._each, self._spreads
        p = each(
            Text("Precision, p"),
            "e exp(m + V / 2)",
            lambda i: f"{expected[i]}*EXP({last.mean[i]}+{last.variance[i]}/2)",
            found.precision,
        )
        y = each(
            Text("Measured log ratio, y"),
            "m + d / p − 1",
            lambda i: f"IF({p[i]}>0,{last.mean[i]}+{dead[i]}/{p[i]}-1,0)",
            found.measured,
        )
        chances, levels, level_variances = self._on_the_grid(p, y, was_ordinary, found.grid)
        spread, level, level_variance = (
            self._one(
                label, Text("The mean over the spreads"), f"SUMPRODUCT({chances},{of})", value
            )
            for label, of, value in (
                (Text("Spread, s"), spreads, found.spread),
                (Text("Level, L"), levels, found.level),
                (Text("Variance of the level"), level_variances, found.level_variance),
            )
        )

        def apart(i: int) -> str:
            return f"({y[i]}-{level})"

        def joint(i: int) -> str:
            """For each spread, the chance that it holds and that the district is ordinary."""
            ordinary = _likelihood(p[i], apart(i), f"{spreads}^2")
            exceptional = _likelihood(p[i], apart(i), f"({spreads}^2+{_FURTHER})")
            odds = f"(1-{EXCEPTION_CHANCE})/{EXCEPTION_CHANCE}*{ordinary}/({exceptional}+{TINY:G})"
            return f"{chances}/(1+1/({odds}+{LEAST_ODDS:G}))"

        joints = [joint(i) for i in range(len(p))]
        by_spread = [f"1/(1+{precision}*{spreads}^2)" for precision in p]

        def mean_if_ordinary(term: str, i: int) -> str:
            return f"SUMPRODUCT({joints[i]}*{term})/{o[i]}"

        rule = Text("The mean over the spreads")
        o = each(
            Text("Chance that it is ordinary, o"),
            rule,
            lambda i: f"SUMPRODUCT({joints[i]})",
            found.is_ordinary,
        )
        drawn = each(
            Text("Share drawn, B"),
            Text("The mean of 1 / (1 + p s²)"),
            lambda i: mean_if_ordinary(by_spread[i], i),
            found.ordinary.drawn,
        )
        drawn_variance = each(
            Text("Variance of B"),
            rule,
            lambda i: mean_if_ordinary(f"({by_spread[i]}-{drawn[i]})^2", i),
            found.drawn_variance,
        )

        def variance_if_ordinary(i: int) -> str:
            at_known_spread = mean_if_ordinary(f"{spreads}^2*{by_spread[i]}", i)
            return f"{at_known_spread}+{apart(i)}^2*{drawn_variance[i]}"

        m1 = each(
            Text("If ordinary: m1"),
            "y − B (y − L)",
            lambda i: f"{y[i]}-{drawn[i]}*{apart(i)}",
            found.ordinary.mean,
        )
        v1 = each(
            Text("Its variance, V1"),
            Text("The mean of s² / (1 + p s²), plus (y − L)² var(B)"),
            variance_if_ordinary,
            found.ordinary.variance,
        )
        v2 = each(
            Text("Variance if an exception, V2"),
            f"1 / (p + 1 / (s² + {EXCEPTION_SPREAD}²))",
            lambda i: f"1/({p[i]}+1/({spread}^2+{_FURTHER}))",
            found.exceptional.variance,
        )
        m2 = each(
            Text("If an exception: m2"),
            "L + p V2 (y − L)",
            lambda i: f"{level}+{p[i]}*{v2[i]}*{apart(i)}",
            found.exceptional.mean,
        )
        mean = each(
            Text("Log ratio, m"),
            "o m1 + (1 − o) m2",
            lambda i: f"{o[i]}*{m1[i]}+(1-{o[i]})*{m2[i]}",
            found.mean,
        )
        variance = each(
            Text("Variance, V"),
            "o V1 + (1 − o) (V2 + o (m2 − m1)²)",
            lambda i: f"{o[i]}*{v1[i]}+(1-{o[i]})*({v2[i]}+{o[i]}*({m2[i]}-{m1[i]})^2)",
            found.variance,
        )
        return _Round(
            precision=p,
            measured=y,
            level=level,
            level_variance=level_variance,
            is_ordinary=o,
            drawn_variance=drawn_variance,
            drawn=drawn,
            ordinary=_Estimate(m1, v1),
            exceptional=_Estimate(m2, v2),
            estimate=_Estimate(mean, variance),
        )

    def _on_the_grid(
        self, precision: Cells, measured: Cells, was_ordinary: Cells | None, found: Grid
    ) -> tuple[Ref, Ref, Ref]:
        """Return the columns of each spread's chance, of its level, and of the level's variance."""
        grid, s = self._grid, self._spread
        p, y = whole_column(precision), whole_column(measured)
        further = f"+(1-{whole_column(was_ordinary)})*{_FURTHER}" if was_ordinary else ""

        def weights(k: int) -> str:
            return f"{p}/(1+{p}*({s[k]}^2{further}))"

        variance = grid.each(
            Text("Variance of the level"),
            Text("From the precision of all the districts"),
            lambda k: f"1/(SUMPRODUCT({weights(k)})+1/{LEVEL_SPREAD:g}^2)",
            found.level_variance,
            styles.VALUE.showing("0.00000"),
        )
        level = grid.each(
            Text("Level, L"),
            Text("The weighted mean of y"),
            lambda k: f"{variance[k]}*SUMPRODUCT({y}*{weights(k)})",
            found.level,
            FOUR_PLACES,
        )

        def log_chance(k: int) -> str:
            apart = f"({y}-{level[k]})"
            ordinary = f"(1-{EXCEPTION_CHANCE})*{_likelihood(p, apart, f'{s[k]}^2')}"
            exceptional = f"{EXCEPTION_CHANCE}*{_likelihood(p, apart, f'({s[k]}^2+{_FURTHER})')}"
            prior = f"{AREAS_SHAPE}*LN({s[k]})-{s[k]}/{SPREAD_SCALE}"
            return f"SUMPRODUCT(LN({ordinary}+{exceptional}+{TINY:G}))+LN({variance[k]})/2+{prior}"

        logs = grid.each(
            Text("Log of the support"),
            Text("The likelihood of every y, times the prior"),
            log_chance,
            found.log_chance,
            styles.VALUE.showing("0.00"),
        )
        every = whole_column(logs)
        chance = grid.each(
            Text("Chance"),
            Text("Its share of all the support"),
            lambda k: f"EXP({logs[k]}-MAX({every}))/SUMPRODUCT(EXP({every}-MAX({every})))",
            found.chance,
            styles.RESULT.showing("0.0000"),
        )
        return whole_column(chance), whole_column(level), whole_column(variance)

    def _ratios(
        self, expected: Cells, last: _Round, found: SmoothedInRounds
    ) -> tuple[Cells, Sides]:
        each, m, v = self._each, last.estimate.mean, last.estimate.variance
        for steps in (self._districts, self._whole):
            steps.section(Text("Smoothed ratio"))
        unscaled = each(
            Text("Before scaling"),
            "exp(m + V / 2)",
            lambda i: f"EXP({m[i]}+{v[i]}/2)",
            found.unscaled,
        )
        all_expected = f"SUM({whole_column(expected)})"
        weighted = f"SUMPRODUCT({whole_column(expected)},{whole_column(unscaled)})"
        whole = self._one(
            Text("Mean ratio before scaling"),
            Text("Weighted by the expected deaths"),
            f"IF({all_expected}>0,{weighted}/{all_expected},1)",
            found.whole,
        )
        ratio = self._districts.each(
            Text("Smoothed ratio"),
            Text("That, over its mean"),
            lambda i: f"{unscaled[i]}/{whole}",
            found.ratio,
            _RESULT,
        )
        share = each(
            Text("Share of the whole, w"),
            Text("The ratio × e, over the sum of e"),
            lambda i: f"IF({expected[i]}>0,{ratio[i]}*{expected[i]}/{all_expected},0)",
            found.share,
        )
        sides = []
        all_factors = self._factors(share, last, found)
        for title, factors, values in zip(side_titles(), all_factors, found.limits, strict=True):
            sides.append(
                self._districts.each(
                    title,
                    Text("The ratio × f / (1 − w + w f)"),
                    lambda i, f=factors: f"{ratio[i]}*{f[i]}/(1-{share[i]}+{share[i]}*{f[i]})",
                    values,
                    _RESULT,
                )
            )
        return ratio, sides

    def _factors(self, w: Cells, last: _Round, found: SmoothedInRounds) -> Sides:
        """Write the limits of each district's mortality, over its estimate."""
        each, m, v = self._each, last.estimate.mean, last.estimate.variance
        p, o, drawn, shares = last.precision, last.is_ordinary, last.drawn, whole_column(w)
        formula = f"SUMPRODUCT({shares},{whole_column(drawn)})"
        whole_drawn = self._one(Text("Share drawn, B"), "Σ w B", formula, found.whole_drawn)
        formula = f"SUMPRODUCT({shares}^2*{whole_column(v)})"
        whole_variance = self._one(Text("Variance, V"), "Σ w² V", formula, found.whole_variance)

        def of_others(i: int) -> str:
            of_level = f"({drawn[i]}-{whole_drawn})^2*{last.level_variance}"
            unsure = f"MAX({whole_variance}-{w[i]}^2*{v[i]}+{of_level},0)"
            return f"IF({w[i]}<{ALONE},{unsure}/(1-{w[i]})^2,0)"

        def skewed(i: int) -> str:
            unsure = last.drawn_variance[i]
            of_spread = f"IF({p[i]}>0,3*({last.measured[i]}-{last.level})*{unsure}/{p[i]},0)"
            third_moment = f"({o[i]}*{of_spread}-{p[i]}*{v[i]}^3)"
            return f"{third_moment}/{v[i]}*(NORMSINV({TAIL})^2-1)/6-{v[i]}/2"

        rule = Text("From the other districts and the level")
        others = each(Text("Further variance"), rule, of_others, found.of_others)
        rule = Text("For the skewness, less V / 2")
        shift = each(Text("Shift of the limits"), rule, skewed, found.shift)
        self._grid.section(Text("Limits"))
        rule = Text("In standard deviations. A limit is sought among these.")
        scores = self._grid.list_of(Text("Distance"), rule, SCORES, styles.VALUE.showing("0.00"))

        def factor(sign: int, i: int) -> str:
            error = f"SQRT({v[i]}+{others[i]})"
            ordinary, exceptional = (
                f"NORMSDIST(({sign}*({kind.mean[i]}-{m[i]})-{error}*{scores})"
                f"/SQRT({kind.variance[i]}+{others[i]}))"
                for kind in (last.ordinary, last.exceptional)
            )
            within = f"SUMPRODUCT(--({o[i]}*{ordinary}+(1-{o[i]})*{exceptional}>{TAIL}))"
            return f"EXP({sign}*{error}*{SCORE_STEP}*{within}+{shift[i]})"

        rule = Text("It leaves 2.5% of the chance beyond it")
        return (
            each(Text("Lower factor, f"), rule, lambda i: factor(-1, i), found.factors[0]),
            each(Text("Upper factor, f"), rule, lambda i: factor(1, i), found.factors[1]),
        )


def _likelihood(precision: Ref, apart: str, between: str) -> str:
    widening = f"(1+{precision}*{between})"
    return f"EXP(-{precision}*{apart}^2/(2*{widening}))/SQRT{widening}"
