"""The analyst's choices for the direct methods, and the windows that they call for."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc import Windows
from ...calc.dates import century_month, year_and_month
from ...calc.direct.windows import SHORTEST_WINDOW
from ...inputs.births.data import Histories
from ...inputs.errors import InputError, quoted
from ...inputs.surfaces import setting
from ..choices import chosen, require_design_effect

DIRECT_METHODS = {
    "dhs": "DHS synthetic cohort",
    "person-time": "Person-time",
    "lexis": "Somoza’s period rates, by the Lexis split",
    "cohort": "Somoza’s cohort life table",
}
_LONGEST = 100 * 12


@dataclass(frozen=True, kw_only=True)
class DirectSettings:
    """The options of ``childmort direct``, by the same names. Raises ``InputError``."""

    methods: Sequence[str] = ()
    """Empty means ``dhs``, or for counts by age ``cohort``."""
    period_months: int | None = None
    periods: int | None = None
    period_end: str | None = None
    calendar_years: bool = False
    mothers_under: float | None = None
    references: Sequence[str] = ()
    stratified: bool = False
    design_effect: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "methods", chosen("method", self.methods, list(DIRECT_METHODS)))
        if isinstance(self.references, str):
            object.__setattr__(self, "references", [self.references])
        require_design_effect(self.design_effect)
        if self._months < SHORTEST_WINDOW:
            remedy = f"Give {SHORTEST_WINDOW} or more, so that a period can hold a year of age"
            raise InputError(setting("period_months"), f"{self._months} is too short", remedy)
        if not 0 < self._count * self._months <= _LONGEST:
            cause = f"there cannot be {self._count} periods of {self._months} months"
            raise InputError(
                setting("periods"), cause, "Give one or more, covering under a century"
            )
        if self.calendar_years and (self._months % 12 or (self.end or 1) % 12 != 1):
            remedy = (
                f"Give a multiple of 12 as {setting('period_months')}, "
                f"and a January as {setting('period_end')}"
            )
            raise InputError(
                setting("calendar_years"), "the periods would not be whole years", remedy
            )
        if self.mothers_under is not None and not 15 < self.mothers_under < math.inf:
            cause = f"hardly any mother is under {self.mothers_under:g}"
            raise InputError(setting("mothers_under"), cause, "Give her age in years, such as 35")
        _ = self.end

    @property
    def has_periods(self) -> bool:
        given = (self.period_months, self.periods, self.period_end)
        return self.calendar_years or given != (None, None, None)

    def windows(self, data: Histories, method: str) -> Windows:
        """Cohorts are followed through the whole history, unless periods are asked for."""
        if not self.has_periods and (method == "cohort" or "birth_cohort" in data.by):
            return Windows(months=None)
        end, interviewed = self.end, data.births.interviewed
        if end is not None or self.calendar_years:
            data.require_calendar(
                setting("calendar_years" if self.calendar_years else "period_end")
            )
        if self.calendar_years and end is None:
            end = int(century_month(year_and_month(np.quantile(interviewed, 0.01))[0], 1))
        if end is not None and np.median(interviewed) - (end - self._months) < SHORTEST_WINDOW:
            middle = "{}-{:02}".format(*year_and_month(np.median(interviewed)))
            cause = f"the interviews, around {middle}, come less than a year into the latest period"
            raise InputError(setting("period_end"), cause, "Give an earlier month, or leave it out")
        return Windows(months=self._months, count=self._count, end=end)

    @property
    def _months(self) -> int:
        usual = 12 if self.calendar_years else 60
        return usual if self.period_months is None else self.period_months

    @property
    def _count(self) -> int:
        usual = 10 if self.calendar_years and self._months == 12 else 3
        return usual if self.periods is None else self.periods

    @property
    def end(self) -> int | None:
        """``period_end`` as a century month. Not public."""
        if self.period_end is None:
            return None
        match = re.fullmatch(r"((?:19|20)\d\d)-(0?[1-9]|1[0-2])", self.period_end.strip())
        if not match:
            remedy = "Write the first month after the periods: 2010-01 ends them with 2009"
            raise InputError(
                setting("period_end"), f"{quoted(self.period_end)} is not YYYY-MM", remedy
            )
        return int(century_month(int(match[1]), int(match[2])))


def period_names(windows: Windows) -> list[str]:
    """Years before the survey, or calendar years; in months, where the years are not whole.

    >>> period_names(Windows(count=2)), period_names(Windows(count=1, end=1321))
    (['0-4', '5-9'], ['2005-2009'])
    """
    if windows.months is None:
        return ["all"]
    names = []
    for index in range(windows.count):
        first, last = index * windows.months, (index + 1) * windows.months - 1
        if windows.end is None:
            whole, ends, part = (
                windows.months % 12 == 0,
                (first // 12, last // 12),
                f"{first}-{last} months",
            )
        else:
            start, stop = (year_and_month(windows.end - 1 - back) for back in (last, first))
            whole, ends = (start[1], stop[1]) == (1, 12), (start[0], stop[0])
            part = "{}-{:02} to {}-{:02}".format(*start, *stop)
        names.append("-".join(map(str, dict.fromkeys(ends))) if whole else part)
    return names
