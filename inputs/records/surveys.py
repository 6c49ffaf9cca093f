"""Several surveys pooled in one file. Each numbers its clusters, strata and mothers from 1."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Floats, Ints, members, numbered
from ...words.text import Text, listed
from ..errors import quoted
from ..surfaces import offered, setting
from .by_role import Records
from .groups import identities

_LONGEST_PAUSE = 12
"""Months without any interview, within one survey's fieldwork."""
_LEAST_SHARE = 0.02
"""Fewer of the records than this, far from the others in time, are misdated."""
_FEWEST_RECORDS = 20
"""A column with fewer records than this for each value numbers the questionnaires."""


@dataclass(frozen=True, eq=False)
class Surveys:
    source: str
    number: Ints
    """Each record's survey, from zero."""
    columns: Sequence[str] = ()
    """The headers of the columns that tell the surveys apart. It is empty if only dates do."""

    def apart(self, identity: Ints) -> Ints:
        """The same clusters, strata or mothers, but none is shared by two surveys. -1 stays."""
        if not self.number.any():
            return identity
        known, apart = identity >= 0, identity.copy()
        apart[known] = numbered((self.number * (identity.max() + 1) + identity)[known])
        return apart

    def pooled(self, groups: Ints) -> list[str]:
        """A warning if a group holds several surveys. A record of the group -1 does not count."""
        if not self.number.any():
            return []
        count = self.number.max() + 1
        pairs = np.unique((groups * count + self.number)[groups >= 0])
        if len(pairs) == len(np.unique(pairs // count)):
            return []
        sign, remedy = Text("the dates of the interviews"), Text("Give each survey by itself")
        if self.columns:
            sign = listed([*map(quoted, self.columns)])
            if offered("by"):
                remedy = Text(
                    "To part them, give {setting}",
                    setting=setting("by", quoted("+".join(self.columns))),
                )
        return [
            Text(
                "{source}: {count} surveys are pooled, to judge by {sign}. Their clusters are "
                "kept apart, but the results mix them, and each counts by the sum of its weights, "
                "not by its population. {remedy}.",
                source=self.source,
                count=len(np.unique(pairs % count)),
                sign=sign,
                remedy=remedy,
            )
        ]


def read_surveys(records: Records, interviewed: Floats | None = None) -> Surveys:
    """The surveys, by the role ``survey``, and by the months of the interviews if they are given.

    The months are needed because two DHS surveys of one country and phase share their code.
    """
    number, columns = np.zeros(len(records.first.codes), dtype=np.intp), []
    if "survey" in records:
        named = identities(records.roles["survey"])
        if 1 < named.max() + 1 <= records.count(named >= 0) / _FEWEST_RECORDS:
            number = numbered(named)
            columns = [column.name for column in records.roles["survey"]]
    role = next((role for role in ("cluster", "mother") if role in records), None)
    if interviewed is None or role is None or np.isnan(interviewed).all():
        return Surveys(records.source, number, columns)
    if np.nanmax(interviewed) - np.nanmin(interviewed) <= _LONGEST_PAUSE:
        return Surveys(records.source, number, columns)
    unit, rounds = identities(records.roles[role]), np.zeros_like(number)
    for rows in members(number, number.max() + 1):
        rounds[rows] = _rounds(interviewed[rows], unit[rows], records.first.frequencies[rows])
    if rounds.any():
        return Surveys(records.source, numbered(number * (rounds.max() + 1) + rounds))
    return Surveys(records.source, number, columns)


def _rounds(interviewed: Floats, unit: Ints, frequency: Floats) -> Ints:
    """Fieldwork that starts again after a pause, with the same numbers, is another survey."""
    months = np.unique(interviewed[~np.isnan(interviewed)])
    starts = months[1:][np.diff(months) > _LONGEST_PAUSE]
    spell = np.searchsorted(starts, np.nan_to_num(interviewed), side="right")
    large = np.flatnonzero(np.bincount(spell, frequency) >= _LEAST_SHARE * frequency.sum())
    rounds = np.zeros(len(unit), dtype=np.intp)
    for later in large[1:]:
        before = np.isin(spell, large[large < later]) & (unit >= 0)
        if np.isin(unit[spell == later], unit[before]).mean() > 0.5:
            rounds[spell >= later] += 1
    return rounds
