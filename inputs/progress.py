"""What reading has to say that is no warning: how a file was read, and how far it has got."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..words.text import Text
from .errors import remark

Progress = Callable[[float], None]
"""A function that is called with the share of a task that is done."""


class Listener:
    """Hears nothing. The command line has one that shows it all."""

    def hear(self, account: str) -> None:
        pass

    def hear_about(self, source: str, account: str) -> None:
        self.hear(remark(source, account))

    @contextmanager
    def progress(self, task: str) -> Iterator[Progress]:
        yield lambda share: None


LISTENER: ContextVar[Listener] = ContextVar("listener", default=Listener())  # noqa: B039


def tell(source: str, account: str) -> None:
    if account:
        LISTENER.get().hear_about(source, account)


def from_column(role: str, name: str) -> str:
    if not name:
        return Text("{role} from a column with no header", role=role)
    return Text('{role} from "{name}"', role=role, name=name)
