"""Showing on standard error how a file was read, and how far a long reading has got."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..inputs.progress import LISTENER, Listener


class Terminal(Listener):
    """The accounts wait for the end, so that bad input gives one message alone."""

    def __init__(self) -> None:
        self.accounts: dict[str, None] = {}

    def hear(self, account: str) -> None:
        self.accounts[account] = None

    @contextmanager
    def progress(self, task: str) -> Iterator[Callable[[float], None]]:
        if not sys.stderr.isatty():
            yield lambda share: None
            return
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            own = bar.add_task(escape(task), total=1)
            yield lambda share: bar.update(own, completed=share)


def show_accounts() -> None:
    if isinstance(listener := LISTENER.get(), Terminal):
        for account in listener.accounts:
            print(f"read {account}", file=sys.stderr)
        listener.accounts.clear()
