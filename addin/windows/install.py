"""Putting childmort.xlam where Excel opens it, and taking it away."""

from collections.abc import Iterator

from ...inputs.files.saving import make_folder, save
from ...words.text import Text
from ..findings import Finding
from .fallback import remove, retire_xlwings, was_set_up
from .settings import ADDIN_NAME, startup_folder
from .xlam import xlam


def install() -> Iterator[Finding]:
    """Excel trusts its start-up folder. The name stays, as saved formulas refer to the file."""
    path = startup_folder() / ADDIN_NAME
    was_through_xlwings = was_set_up()
    make_folder(path.parent)
    save(path, xlam())
    yield Finding(
        Text(
            "{file} is in {folder}. Start Excel, and look for the tab childmort",
            file=ADDIN_NAME,
            folder=path.parent,
        )
    )
    if was_through_xlwings:
        yield from retire_xlwings()


def uninstall() -> Iterator[Finding]:
    path = startup_folder() / ADDIN_NAME
    was_through_xlwings = was_set_up()
    if path.exists():
        remove(path)
        yield Finding(Text("{file} is removed from {folder}", file=ADDIN_NAME, folder=path.parent))
    else:
        yield Finding(Text("{file} was not in {folder}", file=ADDIN_NAME, folder=path.parent))
    if was_through_xlwings:
        yield from retire_xlwings()
