"""Standard error: how a file was read, how far the work has got, the warnings, what was written."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..api.audience import Audience, RegionalReport
from ..inputs.errors import quoted


class Terminal(Audience):
    """The accounts of reading wait for the end, so that bad input gives one message alone."""

    def __init__(self) -> None:
        super().__init__()
        self.engine = ""
        self.regions: list[RegionalReport] = []
        self._shows_bar = False

    @contextmanager
    def progress(self, task: str) -> Iterator[Callable[[float], None]]:
        if self._shows_bar or not sys.stderr.isatty():
            yield lambda share: None
            return
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        self._shows_bar = True
        try:
            with Progress(console=Console(stderr=True, soft_wrap=True), transient=True) as bar:
                line = bar.add_task(escape(task), total=1)
                yield lambda share: bar.update(line, completed=share)
        finally:
            self._shows_bar = False

    def laid_out_by(self, engine: str) -> None:
        self.engine = engine

    def region_done(self, report: RegionalReport, number: int, count: int) -> None:
        self.regions.append(report)
        if number == 1:
            self.show_accounts()
        if report.error:
            say(f"error: {quoted(report.region)}: {report.error}")
            return
        for warning in report.warnings:
            say(f"warning: {quoted(report.region)}: {warning}")
        say(f"wrote {report.path} ({number} of {count})")

    def show_accounts(self) -> None:
        for account in self.accounts:
            say(f"read {account}")
        self.accounts.clear()

    def show_engine(self) -> None:
        if self.engine:
            say(f"laid out by {self.engine}")

    def finish(self, warnings: Iterable[str], *written: Path | None) -> None:
        self.show_accounts()
        for warning in warnings:
            say(f"warning: {warning}")
        self.show_engine()
        for path in written:
            if path:
                say(f"wrote {path}")


def say(line: str) -> None:
    print(line, file=sys.stderr)
