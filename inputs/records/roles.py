"""Finding the columns that fill each role in a file of records."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path

import numpy as np

from ...calc.arrays import Floats, Ints, floats
from ..errors import InputError, listed, printable, quoted
from ..grid import Grid
from ..headers import header_key
from .column import Column
from .formats import RecordFile, open_records
from .groups import by_value, identities
from .programmes import KNOWN_NAMES, Forms, programme_of, roles_of
from .words import NO_VALUE

Choice = tuple[int, ...]
"""The places of the columns that together fill a role."""


class Source:
    """An open file, and the user's own names for its columns."""

    def __init__(
        self,
        path: Path,
        sheet: str | None,
        named: Mapping[str, str],
        content: bytes | Grid | None = None,
    ) -> None:
        """With ``content``, the path is only a name."""
        own = {header_key(part) for name in named.values() for part in [name, *name.split("+")]}
        self.path, self.name, self.named = path, printable(path.name), dict(named)
        self.file: RecordFile = open_records(path, sheet, KNOWN_NAMES | own, content)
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

    def within(self, name: str, label: str) -> "Source":
        """The same file, but only where this column has this label. What is read is shared."""
        own = copy(self)
        own.part = name, label
        return own

    def expect(self, names: Iterable[str]) -> None:
        """These columns will be wanted, and can be fetched in the next pass over the file."""
        self._expected.update(index for name in names for index in self.find(name, "--by"))

    def columns(self, indices: Sequence[int]) -> dict[int, Column]:
        parting = self.find(self.part[0], "--by")[:1] if self.part else []
        if lacking := {*indices, *parting} - self._columns.keys():
            lacking = sorted(lacking | self._expected - self._columns.keys())
            self._columns.update(zip(lacking, self.file.read(lacking), strict=True))
        if not self.part:
            return {index: self._columns[index] for index in indices}
        groups = by_value(self._columns[parting[0]])
        wanted = np.array([label == self.part[1] for label in groups.labels])
        records = np.flatnonzero(wanted[groups.codes])
        return {index: self._columns[index].of(records) for index in indices}

    def has(self, name: str) -> bool:
        """Whether a column has this name, or several do if plus signs join them."""
        return all(header_key(part) in self.places for part in self._parts(name))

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

    def read(self, facts: tuple[Forms, ...], others: Iterable[Choice] = ()) -> "Records":
        """The columns of these facts, and some more, in one pass over the file."""
        for role in self.named:
            if role not in (roles := roles_of(facts)):
                remedy = f"Write ROLE=NAME, where ROLE is {listed(roles, 'or', len(roles))}"
                raise InputError("--column", f"{quoted(role)} is not a role in this file", remedy)
        choices = {
            role: [self.find(name) for name in self._candidates(role) or [role]]
            for forms in facts
            for role in self.form(forms) or ()
        }
        every = [*others, *(choice for own in choices.values() for choice in own)]
        indices = sorted({index for choice in every for index in choice})
        columns = self.columns(indices)
        if not len(columns[indices[0]].codes):
            raise InputError(self.file.source, "there are no records", "Give a file that has some")
        filled = {}
        for role, own in choices.items():
            # Older surveys carry columns of later ones, empty or filled with one value.
            options = [[columns[index] for index in choice] for choice in own]
            filled[role] = min(options, key=_emptiness) if len(options) > 1 else options[0]
        return Records(self.file.source, filled, columns)

    def short(self, notes: Iterable[str]) -> tuple[str, ...]:
        """Warnings end up in reports, which should not show the folders of their author."""
        return tuple(note.replace(str(self.path), self.name) for note in notes)

    def _candidates(self, role: str) -> list[str]:
        if role in self.named:
            return [self.named[role]]
        usual = self.programme.columns.get(role, ()) if self.programme else ()
        taken = {header_key(name) for name in self.named.values()}
        return [name for name in (*usual, role) if self.has(name) and name not in taken]

    def _parts(self, name: str) -> list[str]:
        return [name] if header_key(name) in self.places else name.split("+")


def _is_sum(form: tuple[str, ...], forms: Forms) -> bool:
    """Whether each of its roles would do by itself."""
    return len(form) > 1 and all((role,) in forms for role in form)


def _emptiness(columns: list[Column]) -> tuple[bool, bool]:
    constant = all(len(column.values) == 1 for column in columns)
    return constant, any(word in NO_VALUE for column in columns for word in column.words)


@dataclass(frozen=True, eq=False)
class Records:
    source: str
    roles: Mapping[str, list[Column]]
    columns: Mapping[int, Column]

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __getitem__(self, role: str) -> Column:
        if len(self.roles[role]) > 1:
            raise InputError("--column", f"{role} cannot be a sum of columns", "Name one")
        return self.roles[role][0]

    @property
    def first(self) -> Column:
        return next(iter(self.columns.values()))

    @cached_property
    def mothers(self) -> Ints | None:
        """Each record's mother, as :func:`identities` numbers her, if the file names them."""
        return identities(self.roles["mother"]) if "mother" in self else None

    def name(self, role: str) -> str:
        return "+".join(column.name for column in self.roles[role])

    def numbers(self, role: str, decimal: str | None) -> Floats:
        column = self[role]
        remedy = f"Correct it, or name another column with --column {role}=NAME"
        return floats(column.refuse_unreadable(column.numbers(decimal), "a number", remedy))
