"""The sheet of the limits of one table's proportions dead, and what to say of any limits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...analysis.indirect.settings import Settings
from ...calc import Survivorship
from ...calc.indirect.intervals import wilson_steps
from ...words.text import Text
from ..steps.layout import StepRows, Steps
from ..steps.limits import DeadLimits, write_wilson
from ..steps.multipliers import FOUR_PLACES
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given


@dataclass(frozen=True)
class Sampling:
    """The cell of the design effect, its value, and whether the counts came from clusters."""

    design_effect: Ref
    design_effect_now: float
    clustered: bool

    def write_design_effect(self, steps: Steps) -> Ref:
        """Repeat it as a step. A mistake there stops the results, and is no divisor."""
        cell = self.design_effect
        return steps.one(
            Text("Design effect"),
            Text("From the input sheet"),
            f"IF(N({cell})>0,{cell},1)",
            self.design_effect_now,
            styles.VALUE.showing("0.00"),
        )

    def write_note(self, sheet: Sheet, row: int) -> None:
        """Say what the limits allow for. The note is red while they are too narrow."""
        if not self.clustered:
            note = Text(
                "The 95% limits allow for sampling error only, with the design effect of the "
                "input sheet. A cluster sample needs one above 1. A limit that lies beyond a "
                "method’s reach is empty."
            )
            sheet.note(row, note)
            return
        too_narrow = Text(
            "THE LIMITS MAY BE TOO NARROW: the counts come from a cluster sample. Type its design "
            "effect on the input sheet. Given the records, childmort measures the effect of the "
            "clusters by the jackknife."
        )
        widened = Text(
            "The counts come from a cluster sample, and the 95% limits allow for that by the "
            "design effect. Given the records, childmort uses the jackknife, so its limits differ."
        )
        sheet.note(row, too_narrow)  # This gives the row its height.
        raised = f"N({self.design_effect})>1"
        formula = f"IF({raised},{sheet.literal(widened)},{sheet.literal(too_narrow)})"
        now = widened if self.design_effect_now > 1 else too_narrow
        cell = sheet.formula(row, 1, formula, now, styles.NOTE)
        # A rule of Excel 2010's plain kind cannot look at another sheet.
        sheet.red_if(cell, f"{cell}<>{sheet.literal(widened)}")


def write_dead_limits(
    sheet: Sheet,
    counts: Survivorship,
    born: Ref,
    dead: Sequence[Ref],
    design_effect: Ref,
    settings: Settings,
) -> DeadLimits:
    """``born`` is the column of children born. ``dead`` has a cell for each group of ``counts``."""
    sheet.begin(
        Text("Sampling error of the proportions dead"),
        Text(
            "Read downwards, one column for each group of mothers. Each method’s sheet takes these "
            "limits in place of D, with the parities as they are, to find the limits of its rates."
        ),
        [32, 42, *[10.5] * len(dead)],
        landscape=True,
    )
    steps = StepRows(sheet, counts.age_groups)
    rule = Text("From the input sheet")
    steps.section(Text("Data"))
    children = steps.each(
        Text("Children born"),
        rule,
        lambda i: given([born.cell(i)], str(born.cell(i))),
        counts.children_born,
        styles.VALUE.showing("#,##0"),
    )
    proportions = steps.each(
        Text("Proportion dead, D"),
        rule,
        lambda i: str(dead[i]),
        counts.proportion_dead,
        FOUR_PLACES,
    )
    look = replace(styles.VALUE, number_format="0.00")
    effect = steps.one(
        Text("Design effect"), rule, f"N({design_effect})", settings.design_effect, look
    )
    found = wilson_steps(counts.proportion_dead, counts.children_born / settings.design_effect)
    return DeadLimits(write_wilson(steps, found, children, proportions, effect), settings)
