"""Whoever waits for a call, and is told how it goes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..inputs.errors import InputError
from ..inputs.progress import LISTENER, Listener


@dataclass(frozen=True, kw_only=True)
class RegionalReport:
    """One report of a batch: written, or stopped by its error."""

    region: str
    path: Path
    warnings: Sequence[str] = ()
    error: InputError | None = None


class Audience(Listener):
    """Keeps the accounts of how the data were read, each once. The terminal's shows more."""

    def __init__(self) -> None:
        self.accounts: dict[str, None] = {}

    def hear(self, account: str) -> None:
        self.accounts[account] = None

    def laid_out_by(self, engine: str) -> None:
        """This program has made a PDF."""

    def region_done(self, report: RegionalReport, number: int, count: int) -> None:
        """This is that number of so many."""


def audience() -> Audience:
    listener = LISTENER.get()
    return listener if isinstance(listener, Audience) else Audience()


@contextmanager
def heard_by(listener: Audience) -> Iterator[None]:
    token = LISTENER.set(listener)
    try:
        yield
    finally:
        LISTENER.reset(token)
