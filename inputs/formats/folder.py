"""A folder of files with the same columns. A subfolder named district=12 gives one more."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..parsing.headers import header_key
from ..progress import Progress
from .column import Column
from .record_file import RecordFile
from .tally import Request, Tally, joined_columns, summed

_NO_VALUE = ("__HIVE_DEFAULT_PARTITION__", "NULL")


class Folder(RecordFile):
    is_large = True

    def __init__(self, folder: Path, files: Mapping[Path, RecordFile]) -> None:
        self.source, self.files = str(folder), list(files.values())
        self.constants = [
            _constants(path.relative_to(folder), file) for path, file in files.items()
        ]
        every = [
            [*file.names, *more] for file, more in zip(self.files, self.constants, strict=True)
        ]
        self.names, self.places = every[0], []
        for file, names in zip(self.files, every, strict=True):
            keys, wanted = [*map(header_key, names)], [*map(header_key, self.names)]
            if sorted(keys) != sorted(wanted):
                odd = listed([*map(quoted, sorted({*keys} ^ {*wanted}))])
                cause = Text(
                    "its columns are not those of {first} (they differ in {odd})",
                    first=self.files[0].source,
                    odd=odd,
                )
                raise InputError(
                    file.source, cause, Text("Keep only the parts of one file in the folder")
                )
            self.places.append(
                [*range(len(keys))] if keys == wanted else [*map(keys.index, wanted)]
            )

    @property
    def notes(self) -> tuple[str, ...]:  # pyright: ignore[reportIncompatibleVariableOverride]
        return tuple(note for file in self.files for note in file.notes)[:3]

    def read(self, indices: Sequence[int], most: int | None = None) -> list[Column]:
        pieces, ends = [], [0]
        for part, file in enumerate(self.files):
            stored = self._stored(part, indices)
            found = file.read(list(stored.values()), most and most - ends[-1])
            whole = self._completed(part, indices, dict(zip(stored, found, strict=True)))
            pieces.append(list(whole.values()))
            ends.append(ends[-1] + len(found[0].codes))
            self.require_few(ends[-1])
            if most and ends[-1] >= most:
                break

        def where(record: int) -> str:
            part = int(np.searchsorted(ends, record, "right")) - 1
            return pieces[part][0].where(record - ends[part])

        return [joined_columns(columns, where) for columns in zip(*pieces, strict=True)]

    def tally(self, request: Request, progress: Progress) -> Tally:
        return summed(self.source, self._tallies(request, progress))

    def _tallies(self, request: Request, progress: Progress) -> Iterator[Tally]:
        for part, file in enumerate(self.files):
            stored = self._stored(part, request.columns)
            men = request.men if request.men and request.men[0] in stored else None
            part_request = Request(
                columns=tuple(stored.values()),
                numbers=frozenset(stored[i] for i in request.numbers if i in stored),
                ages=None if request.ages is None else stored.get(request.ages),
                men=men and (stored[men[0]], men[1]),
                weights=None if request.weights is None else stored.get(request.weights),
            )
            found = file.tally(
                part_request, lambda share, n=part: progress((n + share) / len(self.files))
            )
            columns = {index: found.columns[place] for index, place in stored.items()}
            yield replace(found, columns=self._completed(part, request.columns, columns))
            progress((part + 1) / len(self.files))

    def _stored(self, part: int, indices: Sequence[int]) -> dict[int, int]:
        """The place in this part of each column that it holds. There is always one to count by."""
        places, width = self.places[part], len(self.files[part].names)
        return {i: places[i] for i in indices if places[i] < width} or {places.index(0): 0}

    def _completed(
        self, part: int, indices: Sequence[int], columns: Mapping[int, Column]
    ) -> dict[int, Column]:
        first, constants = next(iter(columns.values())), list(self.constants[part].values())
        width = len(self.files[part].names)
        return {
            i: columns.get(i)
            or Column(
                self.names[i],
                [constants[self.places[part][i] - width]],
                np.zeros_like(first.codes),
                first.where,
            )
            for i in indices
        }


def _constants(path: Path, file: RecordFile) -> dict[str, str | None]:
    pairs = (unquote(name).partition("=") for name in path.parent.parts)
    return {
        name: None if value in _NO_VALUE else value
        for name, equals, value in pairs
        if equals and header_key(name) not in map(header_key, file.names)
    }
