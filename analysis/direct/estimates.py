"""The estimates of one direct method, for all the groups and periods."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calc import DirectEstimates, Flag


@dataclass(frozen=True, eq=False)
class DirectRun:
    method: str
    periods: Sequence[str]
    estimates: DirectEstimates
    flags: Flag
    """The flags that every estimate carries besides its own."""
    early: DirectEstimates | None = None
    """The estimates from the first week's deaths alone. Their NNMR is early neonatal mortality."""
