"""The command examples."""

from ..running import call
from ..terminal import Terminal

EXAMPLES = ("childmort examples",)


def examples() -> None:
    """List the bundled tables, for --example NAME."""
    print(call("examples", {}, Terminal()).to_text(), end="")
