"""How a check comes from its figures to its verdict."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...calc.quality.figures import Figure, Verdict
from ...words.text import Text

FEWEST_EXPOSED = 100
"""Fewer children than this support no verdict."""
_SEVERITY = ("plausible", "inconclusive", "doubtful")


@dataclass(frozen=True)
class Part:
    """One comparison within a check: a figure, and the range in which it is expected."""

    figure: Figure
    lowest: float = 0
    highest: float = math.inf

    @property
    def verdict(self) -> Verdict:
        return self.figure.verdict(self.lowest, self.highest)

    @property
    def rank(self) -> tuple[int, float]:
        """A part is worse than another if its verdict is graver, or else if it lies further out."""
        value = self.figure.value
        beyond = max(self.lowest - value, value - self.highest) / (self.lowest or self.highest)
        return _SEVERITY.index(self.verdict), beyond


@dataclass(frozen=True)
class Outcome:
    value: float
    figure: Text
    verdict: Verdict


def judged(parts: Sequence[Part], figure: Text) -> Outcome | None:
    """The outcome of the worst part, or None if no part has a figure."""
    existing = [part for part in parts if part.figure.exists]
    if not existing:
        return None
    worst = max(existing, key=lambda part: part.rank)
    return Outcome(worst.figure.value, figure, worst.verdict)


def sex_ratio(boys: Figure, girls: Figure) -> Part:
    """The number of boys for 100 girls. With too few births, the figure does not exist."""
    quotient = boys / girls
    enough = quotient.relative_se <= 2 / math.sqrt(FEWEST_EXPOSED)
    figure = Figure(100 * quotient.value, quotient.relative_se if enough else math.nan)
    return Part(figure, lowest=102, highest=107)
