"""The 95% limits: Wilson's limits of each proportion dead, which each method then carries on."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...analysis.indirect.batches import Batch
from ...analysis.indirect.series import Series
from ...analysis.indirect.settings import Settings
from ...calc import Estimates
from ...calc.indirect.intervals import WilsonSteps, Z, estimates_at_limits
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Ref, given
from .layout import Steps

Sides = Sequence[Sequence[Ref]]
"""The cells of the lower limits, by group, and then those of the upper limits."""

_FIVE_PLACES = styles.VALUE.showing("0.00000")


@dataclass(frozen=True)
class DeadLimits:
    """The limits of one table's proportions dead. They are empty unless the counts are OK."""

    cells: Sides
    settings: Settings

    def estimates(self, series: Series) -> list[Estimates]:
        """What the series' method gives at the lower limits, and at the upper ones."""
        batch = Batch([series.table], self.settings, {})
        estimator = batch.estimator(series.method, series.estimates.family)
        both = estimates_at_limits(estimator, batch.counts, self.settings.design_effect)
        return [estimates.select(0) for estimates in both]


@dataclass(frozen=True)
class RateLimits:
    """The cells of a method's limits, and calc's values for them."""

    q1: Sides
    q5: Sides
    estimates: Sequence[Estimates]
    """At the lower limits of the proportions dead, and at the upper ones."""


def write_wilson(
    steps: Steps, found: WilsonSteps, born: Sequence[Ref], dead: Sequence[Ref], design_effect: Ref
) -> Sides:
    """Return the cells of the limits of the proportions ``dead``."""
    steps.section(Text("Wilson’s limits"))
    rule = Text("For 95%, from the normal distribution")
    z = steps.one("z", rule, "NORMSINV(0.975)", Z, _FIVE_PLACES)
    n = steps.each(
        Text("Effective number of children, n"),
        Text("Children born, over the design effect"),
        lambda i: given([dead[i]], f"{born[i]}/{design_effect}"),
        found.size,
        styles.VALUE.showing("#,##0.0"),
    )
    centre = steps.each(
        Text("Centre"),
        "(D + z² / 2n) / (1 + z² / n)",
        lambda i: given([n[i]], f"({dead[i]}+{z}^2/(2*{n[i]}))/(1+{z}^2/{n[i]})"),
        found.centre,
        _FIVE_PLACES,
    )

    def half_width(i: int) -> str:
        variance = f"{dead[i]}*(1-{dead[i]})/{n[i]}+{z}^2/(4*{n[i]}^2)"
        return given([n[i]], f"{z}*SQRT({variance})/(1+{z}^2/{n[i]})")

    rule = "z √(D (1 − D) / n + z² / 4n²) / (1 + z² / n)"
    half = steps.each(Text("Half the width"), rule, half_width, found.half_width, _FIVE_PLACES)
    look = styles.RESULT.showing("0.0000")
    lower = steps.each(
        Text("Lower limit of D"),
        Text("The centre, less half the width"),
        lambda i: given([n[i]], f"IF({dead[i]}=0,0,{centre[i]}-{half[i]})"),
        found.limits[0],
        look,
    )
    upper = steps.each(
        Text("Upper limit of D"),
        Text("The centre, plus half the width"),
        lambda i: given([n[i]], f"IF({dead[i]}=1,1,{centre[i]}+{half[i]})"),
        found.limits[1],
        look,
    )
    return lower, upper


def side_titles() -> tuple[Text, Text]:
    return Text("Lower 95% limit"), Text("Upper 95% limit")
