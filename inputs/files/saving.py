"""Writing a user's file so that it is whole or untouched."""

import os
import secrets
import shutil
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from ...words.text import Text
from ..errors import InputError


def save(path: str | PathLike[str], content: bytes | Iterable[bytes]) -> None:
    """Write beside the file, at once or in pieces, then rename over it. A link stays a link."""
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            raise InputError(
                str(path), Text("this is not an ordinary file"), Text("Give a file's name")
            )
        target = target.resolve()
        _replace(target, [content] if isinstance(content, bytes) else content)
    except OSError as error:
        remedy = Text("Check that the folder exists, and close the file if a program has it open")
        cause = Text("the file cannot be written ({reason})", reason=error.strerror)
        raise InputError(str(path), cause, remedy) from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = Text("the folder cannot be made ({reason})", reason=error.strerror)
        raise InputError(
            str(path), cause, Text("Check its name, and that you may write there")
        ) from None


def _replace(target: Path, pieces: Iterable[bytes]) -> None:
    draft = target.with_name(f".childmort-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
