"""An open file: the columns that fill each role, and what has been read of them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from .errors import InputError, listed, printable, quoted
from .files.opening import name_of
from .formats.column import Column
from .formats.detection import open_records
from .formats.record_file import SAMPLE, RecordFile
from .formats.tally import Request
from .grid import Grid
from .layouts.finding import find_layout
from .layouts.layout import Layout
from .parsing.guesses import guessed_names
from .parsing.headers import header_key
from .parsing.named_columns import header_row
from .parsing.programmes import (
    AGE,
    BIRTH,
    CHILDREN_BORN,
    CHILDREN_LOST,
    DHS,
    KNOWN_NAMES,
    Forms,
    programme_of,
    roles_of,
)
from .parsing.vocabulary import NO_VALUE
from .progress import LISTENER, from_column, tell
from .records.by_role import Records
from .records.frequencies import with_frequencies
from .records.groups import by_value

Choice = tuple[int, ...]
"""The places of the columns that together fill a role."""
Merging = Callable[[Mapping[str, Sequence[Choice]], Sequence[int], Collection[int]], Request]
"""From the roles' columns, all the columns, and those that are labels."""
_TALLIES_KEPT = 6


class Source:
    """An open file, and the user's own names for its columns."""

    def __init__(
        self,
        path: Path,
        sheet: str | None,
        named: Mapping[str, str],
        content: bytes | Grid | None = None,
        encoding: str | None = None,
    ) -> None:
        """With ``content``, the path is only a name."""
        own = {header_key(part) for name in named.values() for part in [name, *name.split("+")]}
        self.path, self.named = path, dict(named)
        self.name = printable(name_of(Path(path.name)) if path.name else path.resolve().name)
        self.file: RecordFile = open_records(path, sheet, KNOWN_NAMES | own, content, encoding)
        if self.file.stored and named:
            cause = f"{self.name} is read by its defined names, and not by headers"
            raise InputError("--column", cause, "Leave it out")
        self.places: dict[str, list[int]] = {}
        for index, name in enumerate(self.file.names):
            self.places.setdefault(header_key(name), []).append(index)
        self.programme = programme_of(self.places)
        self.part: tuple[str, str] | None = None
        """A column and its label, if only those rows or records are to be read."""
        self._expected: set[int] = set()
        self._columns: dict[int, Column] = {}
        self._samples: dict[int, Column] = {}
        self._tallies: dict[Request, dict[int, Column]] = {}
        self._layouts: list[Layout] = []
        self.guessed: dict[str, str] = {}
        """The columns of a woman's answers that only their words point to."""
        self._guess()

    def _guess(self) -> None:
        lacking = [forms for forms in (AGE, CHILDREN_BORN, CHILDREN_LOST) if not self.form(forms)]
        roles = [*roles_of(tuple(lacking)), *["sex"] * (not self.programme)]
        self.guessed = {r: n for r, n in guessed_names(self.file.names).items() if r in roles}
        if not all(map(self.form, lacking)) or self.form(BIRTH):
            self.guessed = {}

    def within(self, name: str, label: str) -> "Source":
        """The same file, but only where this column has this label. What is read is shared."""
        own = copy(self)
        own.part = name, label
        return own

    def layout(self) -> Layout:
        """Of the summary table that it holds."""
        if not self._layouts:
            if self.file.is_large and not self.has("women"):
                _require_table_at_start(self.file, self.named)
            self._layouts.append(find_layout(self.file.grids(), self.named))
        return self._layouts[0].within(self.part)

    def expect(self, names: Iterable[str]) -> None:
        """These columns will be wanted, and can be fetched in the next pass over the file."""
        self._expected.update(index for name in names for index in self.find(name, "--by"))

    def sample(self, name: str) -> Column | None:
        """The first records of a role or a column, if that is a single one."""
        own = (self._candidates(name) or [name])[0]
        if len(places := self.places.get(header_key(own), [])) != 1:
            return None
        if places[0] not in self._samples:
            (self._samples[places[0]],) = self.file.read(places, SAMPLE)
        return self._samples[places[0]]

    def columns(self, indices: Sequence[int], request: Request | None = None) -> dict[int, Column]:
        """With a ``request``, records that are alike come as one, with their frequency."""
        wanted = {*indices, *self._parting}
        if request:
            columns = self._tally(replace(request, columns=tuple(sorted(wanted))))
        else:
            if lacking := wanted - self._columns.keys():
                lacking = sorted(lacking | self._expected - self._columns.keys())
                self._columns.update(zip(lacking, self.file.read(lacking), strict=True))
            columns = self._columns
        if not self.part:
            return {index: columns[index] for index in indices}
        groups = by_value(columns[self._parting[0]])
        chosen = np.array([label == self.part[1] for label in groups.labels])
        records = np.flatnonzero(chosen[groups.codes])
        return {index: columns[index].of(records) for index in indices}

    def values_of(self, name: str) -> Sequence[str]:
        """Those of a column, as --by shows them."""
        place = self.find(name, "--by")[:1]
        (column,) = self.columns(place, Request(place) if self.file.is_large else None).values()
        return by_value(column).labels

    @property
    def _parting(self) -> Choice:
        return self.find(self.part[0], "--by")[:1] if self.part else ()

    def _tally(self, request: Request) -> dict[int, Column]:
        if request not in self._tallies:
            with LISTENER.get().progress(f"Reading {self.name}") as progress:
                tally = self.file.tally(request, progress)
            for old in list(self._tallies)[:-_TALLIES_KEPT]:
                del self._tallies[old]
            self._tallies[request] = tally.as_columns(self.file.source, request)
        return self._tallies[request]

    def has(self, name: str) -> bool:
        """Whether a column has this name, or several do if plus signs join them."""
        return all(header_key(part) in self.places for part in self._parts(name))

    def has_header_row(self, names: Sequence[str]) -> bool:
        """Whether one row has all these headers, on any sheet."""
        header = Grid(self.file.source, [self.file.names], "sheet")
        return any(header_row(grid, names) is not None for grid in (header, *self.file.sheets))

    def find(self, name: str, option: str = "--column") -> Choice:
        found = []
        for part in self._parts(name):
            places = self.places.get(header_key(part), [])
            if len(places) > 1:
                places = [i for i in places if self.file.names[i] == part] or places
            if len(places) > 1:
                cause = f"several columns are named {quoted(part)}"
                raise InputError(self.file.source, cause, "Rename or remove one")
            if not places:
                names = [own for own in self.file.names if own]
                shown = get_close_matches(part, names) or names
                remedy = f"Give {option} one of its columns: {listed([*map(quoted, shown)], 'or')}"
                raise InputError(self.file.source, f"no column is named {quoted(part)}", remedy)
            found += places
        return tuple(found)

    def form(self, forms: Forms) -> tuple[str, ...] | None:
        """The way in which the file gives a fact. One that the user names comes first."""
        named = sorted(
            (form for form in forms if self.named.keys() & form),
            key=lambda form: (-len(self.named.keys() & form), len(form)),
        )
        complete = (form for form in forms if all(map(self._candidates, form)))
        return named[0] if named else next(complete, None)

    def is_clear(self, forms: Forms) -> bool:
        """Whether the user names the fact's columns, or no two columns share their names."""
        roles = [role for role in self.form(forms) or () if role not in self.named]
        parts = [p for role in roles for name in self._candidates(role) for p in self._parts(name)]
        return all(len(self.places[header_key(part)]) == 1 for part in parts)

    def require(self, forms: Forms, fact: str, remedy: str = "") -> None:
        if not self.form(forms):
            ways = [
                " and ".join(f"--column {role}=NAME" for role in form)
                for form in forms
                if not _is_sum(form, forms)
            ]
            names = listed([quoted(name) for name in self.file.names if name])
            cause = f"no column holds {fact} (found {names})" if names else "it is empty"
            for form in (form for form in forms if any(map(self._candidates, form))):
                cause += f", and {listed(form)} are needed together"
            raise InputError(self.file.source, cause, f"Give {', or '.join(ways)}{remedy}")

    def read(
        self,
        facts: tuple[Forms, ...],
        others: Sequence[Choice] = (),
        decimal: str | None = None,
        merging: Merging | None = None,
    ) -> Records:
        """The columns of these facts, and some more, in one pass over the file.

        With ``merging``, a record may stand for many. Without it, one that does is repeated.
        """
        for role in self.named:
            if role not in (roles := roles_of(facts)):
                remedy = f"Write ROLE=NAME, where ROLE is {listed(roles, 'or', len(roles))}"
                raise InputError("--column", f"{quoted(role)} is not a role in this file", remedy)
        choices = {
            role: [self.find(name) for name in self._candidates(role) or [role]]
            for forms in facts
            for role in self.form(forms) or ()
        }
        merges = merging is not None and self.file.is_large
        if merges:
            choices.pop("mother", None)
        if "frequency" not in self.named and (self.programme is DHS or CHILDREN_BORN not in facts):
            choices.pop("frequency", None)
        every = [*others, *(choice for own in choices.values() for choice in own)]
        indices = sorted({index for choice in every for index in choice})
        labels = {index for choice in (*others, self._parting) for index in choice}
        request = merging(choices, indices, labels) if merging and merges else None
        columns = self.columns(indices, request)
        if "frequency" in choices:
            place = choices["frequency"][0][0]
            columns = with_frequencies(self.file, columns, place, decimal, merging is None)
        if not len(columns[indices[0]].codes):
            raise InputError(self.file.source, "there are no records", "Give a file that has some")
        filled = {}
        for role, own in choices.items():
            # Older surveys carry columns of later ones, empty or filled with one value.
            options = [[columns[index] for index in choice] for choice in own]
            filled[role] = min(options, key=_emptiness) if len(options) > 1 else options[0]
        records = Records(self.file.source, filled, columns, request)
        names = {role: records.name(role) for role in filled}
        tell(records.source, "; ".join(from_column(*pair) for pair in names.items()))
        return records

    def short(self, notes: Iterable[str]) -> tuple[str, ...]:
        """Warnings end up in reports, which should not show the folders of their author."""
        return tuple(
            note.replace(name_of(self.path), self.name) if self.path.name else note
            for note in notes
        )

    def _candidates(self, role: str) -> list[str]:
        if role in self.named:
            return [self.named[role]]
        usual = self.programme.columns.get(role, ()) if self.programme else ()
        taken = {header_key(name) for name in self.named.values()}
        own = (role, *["freq"] * (role == "frequency"))
        found = [name for name in (*usual, *own) if self.has(name) and name not in taken]
        guess = self.guessed.get(role, "")
        return found or [guess] * bool(guess and header_key(guess) not in taken)

    def _parts(self, name: str) -> list[str]:
        return [name] if header_key(name) in self.places else name.split("+")


def _require_table_at_start(file: RecordFile, named: Mapping[str, str]) -> None:
    """So that a census whose columns are not known is refused before all of it is read."""
    try:
        find_layout(file.start(), named)
    except InputError as error:
        remedy = (
            "For records, give --column age=NAME, children_born=NAME and children_surviving=NAME; "
            "for a table, age_group=NAME and women=NAME too"
        )
        raise InputError(error.place, error.cause, remedy) from None


def _is_sum(form: tuple[str, ...], forms: Forms) -> bool:
    """Whether each of its roles would do by itself."""
    return len(form) > 1 and all((role,) in forms for role in form)


def _emptiness(columns: list[Column]) -> tuple[bool, bool]:
    constant = all(len(column.values) == 1 for column in columns)
    return constant, any(word in NO_VALUE for column in columns for word in column.words)
