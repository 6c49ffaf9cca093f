"""The Python that xlwings Lite runs: main.py, and the archive of the product that it imports."""

import base64
from collections.abc import Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable

from ...inputs.files.packages import zipped
from ..declare import WorksheetFunction
from ..functions import FUNCTIONS

ARCHIVE = "childmort.zip"
REQUIREMENTS = "numpy\nscipy\n"

_FOLDERS = ("addin", "analysis", "api", "calc", "inputs", "words")
_OTHER_ROUTES = ("libreoffice", "menu", "windows")
_HEAD = '''"""childmort's worksheet functions for xlwings Lite, from: childmort addin build"""

import base64
import os
import sys
import tempfile

from xlwings import arg, func


def _call(name, *arguments):
    if "childmort.addin.functions" not in sys.modules:
        path = os.path.join(tempfile.mkdtemp(), "childmort.zip")
        with open(path, "wb") as stream:
            stream.write(base64.b64decode(ARCHIVE))
        sys.path.insert(0, path)
    from childmort.addin.functions import FUNCTIONS

    return FUNCTIONS[name].answer(*arguments)
'''


def lite_module() -> str:
    """It holds the archive, so a workbook that keeps it gives the same numbers everywhere."""
    packed = base64.encodebytes(lite_archive()).decode()
    archive = f'# The source of childmort, as a zip file in base 64.\nARCHIVE = """\n{packed}"""\n'
    return "\n\n".join([_HEAD, *map(_definition, FUNCTIONS.values()), archive])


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
    """The part of the product that the functions need, which Python imports without unpacking.

    Some workbooks keep a main.py that imports it as a file of its own, and calls
    ``childmort.addin.functions.FUNCTIONS[name](*arguments)``. That must go on working.
    """
    contents = {"childmort/__init__.py": b""}
    for folder in _FOLDERS:
        contents.update(_contents(files(f"childmort.{folder}"), f"childmort/{folder}"))
    return zipped(contents)


def _contents(folder: Traversable, prefix: str) -> Iterator[tuple[str, bytes]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir() and entry.name not in _OTHER_ROUTES:
            yield from _contents(entry, f"{prefix}/{entry.name}")
        elif entry.name.endswith((".py", ".csv")):
            yield f"{prefix}/{entry.name}", entry.read_bytes()
