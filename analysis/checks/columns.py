"""The output columns of the command check."""

from ..rows import Record, number
from .catalogue import CHECKS, NOT_CHECKED
from .verdicts import Outcome


def check_row(name: str, outcome: Outcome | None) -> Record:
    """The row of one check. It has no outcome if the data do not allow it."""
    verdict = outcome.verdict if outcome else NOT_CHECKED
    return {
        "check": name,
        "expected": CHECKS[name].expects,
        "value": number(outcome.value) if outcome else None,
        "figure": outcome.figure if outcome else None,
        "verdict": verdict,
        "meaning": CHECKS[name].meaning(verdict),
    }
