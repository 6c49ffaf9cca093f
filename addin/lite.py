"""Excel on the Mac and the web: the files for xlwings Lite, which runs Python in the browser."""

import io
from collections.abc import Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable
from zipfile import ZIP_DEFLATED, ZipFile

from .declare import WorksheetFunction
from .functions import FUNCTIONS
from .messages import ERROR_PREFIX

ARCHIVE = "childmort.zip"
REQUIREMENTS = "numpy\nscipy\n"

_FOLDERS = ("addin", "analysis", "calc", "inputs")
_HEAD = f'''"""childmort's worksheet functions for xlwings Lite, from: childmort addin build"""

import os
import sys

from xlwings import arg, func

ARCHIVE = "/data/{ARCHIVE}"


def _call(name, *arguments):
    if ARCHIVE not in sys.path:
        if not os.path.exists(ARCHIVE):
            return "{ERROR_PREFIX}import {ARCHIVE} in the menu Files > Import/Export."
        sys.path.insert(0, ARCHIVE)
    from childmort.addin.functions import FUNCTIONS

    if name not in FUNCTIONS:
        return "{ERROR_PREFIX}this {ARCHIVE} is too old. Import the new one, and restart."
    return FUNCTIONS[name](*arguments)
'''


def lite_module() -> str:
    """Workbooks keep a copy of it, so later archives must answer ``_call`` as this one does."""
    return "\n\n".join([_HEAD, *map(_definition, FUNCTIONS.values())])


def _definition(declared: WorksheetFunction) -> str:
    names = list(declared.arguments)
    parameters = [name if name in declared.required else f"{name}=None" for name in names]
    lines = [
        "@func",
        *(f'@arg("{n}", ndim=2, err_to_str=True, doc={declared.help_for(n)!r})' for n in names),
        f"def {declared.name.lower()}({', '.join(parameters)}):",
        f'    """{declared.help}"""',
        f'    return _call("{declared.name}", {", ".join(names)})',
    ]
    return "\n".join(lines) + "\n"


def lite_archive() -> bytes:
    """The part of the product that the functions need, which Python imports without unpacking."""
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        archive.writestr("childmort/__init__.py", "")
        for folder in _FOLDERS:
            for name, content in _contents(files(f"childmort.{folder}"), f"childmort/{folder}"):
                archive.writestr(name, content)
    return stream.getvalue()


def _contents(folder: Traversable, prefix: str) -> Iterator[tuple[str, bytes]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir():
            yield from _contents(entry, f"{prefix}/{entry.name}")
        elif entry.name.endswith((".py", ".csv")):
            yield f"{prefix}/{entry.name}", entry.read_bytes()
