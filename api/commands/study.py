"""The function study."""

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from ...inputs.errors import InputError, choose
from ...inputs.examples import EXAMPLES, example_study
from ...inputs.files.saving import save
from ...inputs.study.keys import VERSION
from ...inputs.study.starter import starter
from ...inputs.surfaces import setting
from ...words.text import Text
from ..arguments import File, exclusive
from ..calling import public
from ..results import Document


@public
def study(
    data: File | Sequence[File] | None = None,
    *,
    example: str | None = None,
    country: str | None = None,
    output: File | None = None,
) -> Document:
    """A study file to start from, for `report`.

    Parameters
    ----------
    data : path or list of paths
        Census tables, survey files, rates, and IGME's files. A study file names its sources by
        their paths, so they cannot be in memory.
    example : str, optional
        The name of a bundled table, in place of `data`.
    country : str, optional
        Its code or name in the files of the UN's group for child mortality estimation (IGME).
    output : path, optional
        The new .toml file to write. A file that exists is never written over.

    Returns
    -------
    Document
        Its ``to_text()`` is the study file.

    Examples
    --------
    >>> import childmort
    >>> print(childmort.study(example="panama", output="panama.toml").to_text())
    version = 1
    <BLANKLINE>
    [[source]]
    example = "panama"
    <BLANKLINE>
    """
    files = _paths(data)
    exclusive(file=files, example=example)
    path = None if output is None else Path(output)
    if path:
        _require_new_toml(path)
    if example is None and not files:
        remedy = Text("Name some, or try {setting}", setting=setting("example", "colombia"))
        raise InputError(setting("file"), Text("no file was given"), remedy)
    draft = partial(_draft, files, example, country)
    text, warnings = draft(path.parent if path else Path())
    if path:
        save(path, text.encode())

    def write(new_path: Path) -> list[str]:
        """The paths in a study file start from its own folder, so it is drafted again."""
        _require_new_toml(new_path)
        save(new_path, draft(new_path.parent)[0].encode())
        return []

    return Document("study", title=example or "", warnings=warnings, write=write, text=lambda: text)


def _paths(data: File | Sequence[File] | None) -> list[Path]:
    if data is None:
        return []
    files = data if isinstance(data, list | tuple) else [data]
    if not all(isinstance(file, str | PathLike) for file in files):
        cause = Text("a study file names its sources by their paths")
        raise InputError(setting("file"), cause, Text("Save the data in a file, and give its path"))
    return [Path(file) for file in files]  # pyright: ignore[reportArgumentType]


def _require_new_toml(path: Path) -> None:
    if path.suffix.lower() != ".toml":
        raise InputError(str(path), Text("a study file is TOML"), Text("End its name with .toml"))
    if path.exists():
        remedy = Text("Give {setting} another name", setting=setting("output"))
        raise InputError(str(path), Text("it exists, and may hold your edits"), remedy)


def _draft(
    files: list[Path], example: str | None, country: str | None, folder: Path
) -> tuple[str, Sequence[str]]:
    """The text of a study file in that folder, and the warnings."""
    if example is None:
        return starter(files, folder, country)
    name = choose(setting("example"), example, list(EXAMPLES))
    of_one_source = f'version = {VERSION}\n\n[[source]]\nexample = "{name}"\n'
    return example_study(name) or of_one_source, []
