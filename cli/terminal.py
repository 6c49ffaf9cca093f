"""Standard error: how a file was read, how far the work has got, the warnings, what was written."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..api.audience import Audience, RegionalReport
from ..inputs.errors import message_of, quoted
from ..words.in_use import shown
from ..words.text import Text, Words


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
                line = bar.add_task(escape(shown(task)), total=1)
                yield lambda share: bar.update(line, completed=share)
        finally:
            self._shows_bar = False

    def laid_out_by(self, engine: str) -> None:
        self.engine = engine

    def region_done(self, report: RegionalReport, number: int, count: int) -> None:
        self.regions.append(report)
        if number == 1:
            self.show_accounts()
        name = quoted(report.region)
        if report.error:
            say_error(Text("{name}: {span}", name=name, span=message_of(report.error)))
            return
        for warning in report.warnings:
            say_warning(Text("{name}: {span}", name=name, span=warning))
        _say(
            Text("wrote {path} ({number} of {count})", path=report.path, number=number, count=count)
        )

    def show_accounts(self) -> None:
        for account in self.accounts:
            _say(Text("read {account}", account=account))
        self.accounts.clear()

    def show_engine(self) -> None:
        if self.engine:
            _say(Text("laid out by {program}", program=self.engine))

    def finish(self, warnings: Iterable[str], *written: Path | None) -> None:
        self.show_accounts()
        for warning in warnings:
            say_warning(warning)
        self.show_engine()
        for path in written:
            if path:
                _say(Text("wrote {path}", path=path))


def say_error(message: Words) -> None:
    _say(Text("error: {message}", message=message))


def say_warning(message: Words) -> None:
    _say(Text("warning: {message}", message=message))


def _say(line: Text) -> None:
    print(shown(line), file=sys.stderr)
