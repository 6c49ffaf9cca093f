"""The user's settings for the direct methods, and the periods that they call for."""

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
from ...words.text import Text
from ..choices import chosen, require_design_effect

DIRECT_METHODS = {
    "dhs": "DHS synthetic cohort",
    "person-time": "Person-time",
    "lexis": "Somoza’s period rates, by the Lexis split",
    "cohort": "Somoza’s cohort life table",
}
_MOST_MONTHS = 100 * 12


@dataclass(frozen=True, kw_only=True)
class DirectSettings:
    """The settings of the direct methods. They mean the same as those of ``direct``.

    Attributes
    ----------
    methods : sequence of str
        Any of ``"dhs"``, ``"person-time"``, ``"lexis"`` and ``"cohort"``. The default is ``"dhs"``
        for birth histories, and ``"cohort"`` for counts by age.
    period_months : int or None
        The length of each period. The default is 60 months.
    periods : int or None
        The number of periods. The default is 3.
    period_end : str or None
        The month that follows the latest period: ``"2010-01"`` gives 2005-2009. By default, the
        periods end at each woman's interview.
    calendar_years : bool
        Whether the periods are calendar years. By default, there are then ten of one year each.
    mothers_under : float or None
        If it is given, only the births to mothers below this age count.
    references : sequence of str
        The groups with which the others are compared, each as ``"LABEL"`` or ``"COLUMN=LABEL"``.
    stratified : bool
        Whether the jackknife works within strata.
    design_effect : float
        The factor by which the sample's design raises the variances, if the data have no clusters.
    early_neonatal : bool
        Whether to add early neonatal mortality, as the indicator ``"enmr"``.

    Raises
    ------
    InputError
        If a value cannot be used.

    Examples
    --------
    >>> from childmort.analysis import DirectSettings, analyse_births, records
    >>> from childmort.inputs import read_births_example
    >>> births = read_births_example("colombia", by=["residence"])
    >>> rural = records(analyse_births(births, DirectSettings(references=["urban"])))[-1]
    >>> rural["indicator"], round(rural["ratio"], 2)
    ('u5mr', 1.32)
    """

    methods: Sequence[str] = ()
    period_months: int | None = None
    periods: int | None = None
    period_end: str | None = None
    calendar_years: bool = False
    mothers_under: float | None = None
    references: Sequence[str] = ()
    stratified: bool = False
    design_effect: float = 1.0
    early_neonatal: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "methods", chosen("method", self.methods, list(DIRECT_METHODS)))
        if isinstance(self.references, str):
            object.__setattr__(self, "references", [self.references])
        require_design_effect(self.design_effect)
        self._require_possible_periods()
        if self.mothers_under is not None and not 15 < self.mothers_under < math.inf:
            cause = Text(
                "hardly any mother is under {mothers_under:g}", mothers_under=self.mothers_under
            )
            raise InputError(
                setting("mothers_under"), cause, Text("Give her age in years, such as 35")
            )

    def _require_possible_periods(self) -> None:
        if self._months < SHORTEST_WINDOW:
            remedy = Text(
                "Give {shortest_window} or more, so that a period can hold a year of age",
                shortest_window=SHORTEST_WINDOW,
            )
            raise InputError(
                setting("period_months"), Text("{months} is too short", months=self._months), remedy
            )
        if not 0 < self._count * self._months <= _MOST_MONTHS:
            cause = Text(
                "there cannot be {count} periods of {months} months",
                count=self._count,
                months=self._months,
            )
            remedy = Text("Give one or more, covering under a century")
            raise InputError(setting("periods"), cause, remedy)
        end = self.end  # This refuses a month that cannot be read.
        ends_with_a_year = end is None or end % 12 == 1
        if self.calendar_years and not (self._months % 12 == 0 and ends_with_a_year):
            cause = Text("the periods would not be whole years")
            remedy = Text(
                "Give a multiple of 12 as {setting}, and a January as {other}",
                setting=setting("period_months"),
                other=setting("period_end"),
            )
            raise InputError(setting("calendar_years"), cause, remedy)

    @property
    def has_periods(self) -> bool:
        given = (self.period_months, self.periods, self.period_end)
        return self.calendar_years or any(value is not None for value in given)

    def windows(self, data: Histories, method: str) -> Windows:
        """The periods. Unless some are asked for, a cohort is followed through its whole life."""
        if not self.has_periods and (method == "cohort" or "birth_cohort" in data.by):
            return Windows(months=None)
        end, interviewed = self.end, data.births.interviewed
        if end is not None or self.calendar_years:
            data.require_calendar(
                setting("calendar_years" if self.calendar_years else "period_end")
            )
        if self.calendar_years and end is None:
            first_year, _ = year_and_month(np.quantile(interviewed, 0.01))
            end = int(century_month(first_year, 1))
        if end is not None and np.median(interviewed) - (end - self._months) < SHORTEST_WINDOW:
            middle = _month_name(*year_and_month(np.median(interviewed)))
            cause = Text(
                "the interviews, around {middle}, come less than a year into the latest period",
                middle=middle,
            )
            raise InputError(
                setting("period_end"), cause, Text("Give an earlier month, or leave it out")
            )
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
            cause = Text("{value} is not YYYY-MM", value=quoted(self.period_end))
            remedy = Text("Write the first month after the periods: 2010-01 ends them with 2009")
            raise InputError(setting("period_end"), cause, remedy)
        return int(century_month(int(match[1]), int(match[2])))


def period_names(windows: Windows) -> list[str]:
    """Name the periods by years before the survey, or by calendar years.

    A period that is not whole years is named by its months.

    >>> period_names(Windows(count=2)), period_names(Windows(count=1, end=1321))
    (['0-4', '5-9'], ['2005-2009'])
    """
    if windows.months is None:
        return ["all"]
    names = []
    for index in range(windows.count):
        first, last = index * windows.months, (index + 1) * windows.months - 1
        if windows.end is not None:
            names.append(_calendar_name(windows.end - 1 - last, windows.end - 1 - first))
        elif windows.months % 12 == 0:
            names.append(_years_name(first // 12, last // 12))
        else:
            names.append(f"{first}-{last} months")
    return names


def _calendar_name(first: int, last: int) -> str:
    """The name of the period from one century month to another."""
    first_year, first_month = year_and_month(first)
    last_year, last_month = year_and_month(last)
    if first_month == 1 and last_month == 12:
        return _years_name(first_year, last_year)
    return f"{_month_name(first_year, first_month)} to {_month_name(last_year, last_month)}"


def _years_name(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def _month_name(year: int, month: int) -> str:
    return f"{year}-{month:02}"
