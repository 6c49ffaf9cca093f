"""A positive figure with its 95% limits, and how it stands to a usual range."""

import math
from dataclasses import dataclass
from typing import Literal

from ..arrays import factor_of, ratio
from ..indirect.intervals import Z

Verdict = Literal["plausible", "inconclusive", "doubtful"]


@dataclass(frozen=True)
class Figure:
    value: float
    relative_se: float
    least: float = 0.0
    """What half an event would give: the upper limit of a zero starts from this."""

    @property
    def exists(self) -> bool:
        return math.isfinite(self.value) and math.isfinite(self.relative_se)

    def __truediv__(self, other: "Figure") -> "Figure":
        """The two are taken to be independent."""
        spread = math.hypot(self.relative_se, other.relative_se)
        value, least = ratio([self.value, self.least], other.value).tolist()
        return Figure(value, spread, least)

    def verdict(self, lowest: float = 0, highest: float = math.inf) -> Verdict:
        """Doubtful only if the whole interval lies outside the range."""
        if lowest <= self.value <= highest:
            return "plausible"
        factor = float(factor_of(Z * self.relative_se))
        beyond = 0 < max(self.value, self.least) * factor < lowest or self.value / factor > highest
        return "doubtful" if beyond else "inconclusive"


def measured(value: float, se: float) -> Figure:
    return Figure(float(value), float(ratio(se, value)))


def counted(total: float, count: float | None = None) -> Figure:
    """A total of ``count`` independent events. Adding a half keeps the error of none finite."""
    return Figure(float(total), 1 / math.sqrt((total if count is None else count) + 0.5))


def proportion(part: float, whole: float) -> Figure:
    share, least = ratio([part, 0.5], whole).tolist()
    return Figure(share, math.sqrt(max(1 - share, 0) / (part + 0.5)), least)
