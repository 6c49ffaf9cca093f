"""The checks: what each expects, what it needs, and what its verdicts mean for the estimates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...calc.quality.figures import Figure, Verdict
from ...inputs.surfaces import column, offered
from ..text import Text

FEWEST_EXPOSED = 100
"""Children: fewer support no verdict."""


@dataclass(frozen=True)
class Check:
    expects: str
    needs: str
    plausible: str
    doubtful: str
    role: str = ""
    """The role of a column that it needs, and that the user may have to name."""

    def meaning(self, verdict: str) -> str:
        """What this verdict means for the estimates."""
        if verdict == "plausible":
            return self.plausible
        if verdict == "inconclusive":
            return f"Chance could explain this. If it does not: {self.doubtful}"
        if verdict == "doubtful":
            return self.doubtful
        how = f" ({column(self.role)})" if self.role and offered("column") else ""
        return f"It needs more than these data have: {self.needs}{how}."


_HISTORIES = "birth histories"
_AGES = f"{_HISTORIES}, or counts by age"
_TABLE = "a summary table or a women's file"
CHECKS = {
    "age-pattern": Check(
        "The age pattern of mortality is a known one",
        _AGES,
        "The split of deaths between the first month, the first year and later is a usual one.",
        "Early deaths may be omitted, or ages at death misstated; but some populations do lie "
        "outside the model life tables. Under-five mortality is safer than its parts, and "
        "indirect estimates of infant mortality are unsure.",
    ),
    "older-mothers": Check(
        "Older women's children had higher mortality",
        "children by their mother's age at the survey",
        "Older women do not omit enough dead children to hide a decline.",
        "Older women may omit dead children, which makes the earlier estimates too low. "
        "Otherwise, mortality has risen.",
    ),
    "education": Check(
        "Mortality is higher where mothers have least schooling",
        f"{_AGES}, with the mother's education",
        "There is no sign that the least schooled omit more dead children.",
        "The least schooled may omit dead children. Levels are then too low, and differentials "
        "too small.",
        role="education",
    ),
    "age-at-birth": Check(
        "The children of teenage mothers die more often",
        f"{_AGES}, with the mother's age at each birth",
        "There is no sign that the deaths of first children are omitted.",
        "Early births that ended in death may be omitted, or dates misstated. Rates by mother's "
        "age and birth order are unsure.",
    ),
    "trend": Check(
        "Mortality has fallen over time",
        f"{_HISTORIES} over 15 years, or counts by birth cohort",
        "Earlier deaths are not omitted enough to hide a decline.",
        "Earlier deaths may be omitted, unless war, famine or an epidemic explains a rise. "
        "Confirm the trend from another source.",
    ),
    "sex-ratio": Check(
        "102 to 107 boys are born for 100 girls",
        "the children's sex",
        "Neither sex seems to be omitted more than the other.",
        "One sex may be omitted, above all its dead, unless births are selected by sex. "
        "Estimates by sex are unsure, and the level may be too low.",
    ),
    "sex-differential": Check(
        "Boys die more often than girls",
        "the children's sex",
        "There is no sign that dead boys are omitted.",
        "Dead boys may be omitted or the sexes swapped, unless girls get worse care. Confirm "
        "estimates by sex from another source.",
    ),
    "womens-ages": Check(
        "The women's ages follow a smooth curve",
        f"{_TABLE}, which has the childless too",
        "No age group of women is far too large or too small.",
        "Women may be missed or put in the wrong age group, unless migration or past fertility "
        "explains it. Parities, and the estimates from that group, are unsure.",
    ),
    "heaping": Check(
        "Deaths do not heap at 12 months",
        f"{_HISTORIES} with 20 deaths at 10 to 14 months",
        "Rounding to one year moves few deaths out of infancy.",
        "Ages at death are rounded to one year. Infant mortality is probably too low and child "
        "mortality too high; under-five mortality is hardly affected.",
    ),
    "displacement": Check(
        "Births are not moved out of the last five years",
        f"{_HISTORIES} that reach back eight years",
        "There is no sign that births were backdated to avoid the questions on young children.",
        "Births seem backdated or omitted, which spares the questions on young children. If the "
        "dead are moved more, the latest rates are too low and the decline too steep: quote "
        "ten-year rates.",
    ),
    "records": Check(
        "Records are complete and possible",
        _HISTORIES,
        "Too few records are left out to matter.",
        "If more of the dead are left out than of the living, as is usual, the rates are too low.",
    ),
    "parities": Check(
        "Children born per woman rise with age",
        _TABLE,
        "There is no sign that older women omit births.",
        "Older women may omit births, most likely of dead children, unless fertility has risen. "
        "The estimates from the older groups may be too low.",
    ),
    "proportions-dead": Check(
        "The proportion dead rises with age, from 20-24",
        _TABLE,
        "Each age group's estimate is in line with its neighbours.",
        "Dead children may be omitted, or a count is wrong, or mortality has risen. At 20-24, the "
        "high mortality of young mothers' children can cause it. Don't quote the two groups' "
        "estimates without another source.",
    ),
    "parity-ratios": Check(
        "The parity ratios are usual",
        _TABLE,
        "The methods' multipliers were made for such ratios.",
        "Childless women may be lacking, or ages misstated. The multipliers, and so every "
        "indirect estimate and its date, are unsure.",
    ),
}
"""The first eight are Somoza's (1980), chapter 3, in his order."""

_SEVERITY = ("plausible", "inconclusive", "doubtful")


@dataclass(frozen=True)
class Part:
    """One comparison within a check."""

    figure: Figure
    lowest: float = 0
    highest: float = math.inf

    @property
    def rank(self) -> tuple[int, float]:
        """The worst part has the gravest verdict, and then lies furthest out."""
        value = self.figure.value
        beyond = max(self.lowest - value, value - self.highest) / (self.lowest or self.highest)
        return _SEVERITY.index(self.figure.verdict(self.lowest, self.highest)), beyond


@dataclass(frozen=True)
class Outcome:
    value: float
    figure: Text
    verdict: Verdict


def judged(parts: Sequence[Part], figure: Text) -> Outcome | None:
    """By the worst of the parts. None if none of them exists."""
    worst = max((part for part in parts if part.figure.exists), key=lambda p: p.rank, default=None)
    if worst is None:
        return None
    return Outcome(worst.figure.value, figure, worst.figure.verdict(worst.lowest, worst.highest))


def sex_ratio(boys: Figure, girls: Figure) -> Part:
    """Boys for 100 girls. It does not exist for too few births."""
    quotient = boys / girls
    enough = quotient.relative_se <= 2 / math.sqrt(FEWEST_EXPOSED)
    return Part(
        Figure(100 * quotient.value, quotient.relative_se if enough else math.nan), 102, 107
    )
