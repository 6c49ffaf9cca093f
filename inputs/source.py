"""An open file or data in memory: the columns that fill each role, and what was read of them."""

import hashlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from difflib import get_close_matches
from functools import reduce
from os import PathLike
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from ..words.text import Text, joined, listed, replaced
from .errors import InputError, or_else, printable, quoted
from .files.opening import STANDARD_INPUT, name_of, refuse_sheet, sha256_of
from .files.text import DelimitedText
from .formats.cells import Cells, TextFile
from .formats.column import Column
from .formats.detection import open_records
from .formats.record_file import SAMPLE, RecordFile
from .formats.tally import Request
from .grid import Grid
from .layouts.finding import find_joined_layout, find_layout
from .layouts.layout import Layout
from .parsing.guesses import guessed_names
from .parsing.headers import header_key
from .parsing.named_columns import header_row
from .parsing.programmes import KNOWN_NAMES, programme_of
from .parsing.roles import AGE, BIRTH, CHILDREN_BORN, CHILDREN_LOST, Forms, roles_of
from .parsing.vocabulary import NO_VALUE, RECORD_ALIASES
from .progress import LISTENER, from_column, tell
from .records.by_role import Records
from .records.frequencies import with_frequencies
from .records.groups import by_value
from .surfaces import column, renaming, setting


class DataFrame(Protocol):
    """As much of a pandas DataFrame as is used."""

    @property
    def columns(self) -> Any: ...  # noqa: ANN401
    @property
    def index(self) -> Any: ...  # noqa: ANN401
    @property
    def iloc(self) -> Any: ...  # noqa: ANN401


Data = str | PathLike[str] | DataFrame | Mapping[Any, Any]
"""A file's path, a pandas DataFrame, or a mapping from each header to a sequence or an array."""
Choice = tuple[int, ...]
"""The places of the columns that together fill a role."""
Merging = Callable[[Mapping[str, Sequence[Choice]], Sequence[int], Collection[int]], Request]
"""It makes a request from the roles' columns, all the columns, and those that are labels."""
_TALLIES_KEPT = 6


def source_of(
    data: Data,
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    name: str = "data",
    with_: "Data | Source | None" = None,
    with_sheet: str | None = None,
    ignore: Sequence[str] = (),
) -> "Source":
    """Open a file or data in memory. Messages call data in memory by ``name``.

    ``columns`` maps a role to the header of the user's column for it. ``with_`` and
    ``with_sheet`` name a second table, which has the rest of the counts.

    >>> source_of({"age": [17, 23], "children_born": [0, 2]}).has("Children born")
    True
    """
    named = {role: str(header) for role, header in (columns or {}).items()}
    source = _opened(data, named, sheet, encoding, name)
    source.ignore([ignore] if isinstance(ignore, str) else ignore)
    if isinstance(with_, Source):
        return source.joined_with(with_)
    if with_ is not None or with_sheet is not None:
        second, name = (data, name) if with_ is None else (with_, Text("the second table"))
        with renaming(sheet="with_sheet"):
            return source.joined_with(_opened(second, named, with_sheet, encoding, name))
    if sheet is not None and source.file.sheets:

        def other_sheets() -> list[Grid]:
            every = _opened(data, named, None, encoding, name).file.sheets
            return [grid for grid in every if grid.source != source.file.source]

        source.other_sheets = other_sheets
    return source


def _opened(
    data: Data, named: Mapping[str, str], sheet: str | None, encoding: str | None, name: str
) -> "Source":
    known = known_names(named)
    if isinstance(data, str | PathLike):
        path = Path(data)
        file = open_records(path, known, sheet=sheet, encoding=encoding)
        short_name = name_of(Path(path.name)) if path.name else path.resolve().name
        if path != STANDARD_INPUT:
            short_name = printable(short_name)
        return Source(file, short_name, named, sha256=lambda: sha256_of(path), path=path)

    from .formats.memory import Memory, with_real_headers

    memory = Memory(name, data, known, encoding)
    refuse_sheet(name, sheet)
    return Source(with_real_headers(memory), name, named, sha256=memory.sha256)


def source_of_text(name: str, content: bytes) -> "Source":
    """Open the content of a CSV file, such as a bundled example."""
    file = TextFile(DelimitedText(name, content), KNOWN_NAMES)
    return Source(file, name, {}, sha256=lambda: hashlib.sha256(content).hexdigest())


def source_of_grid(grid: Grid) -> "Source":
    """Open the cells of a range."""

    def sha256() -> str:
        return hashlib.sha256(repr(grid.rows).encode()).hexdigest()

    return Source(Cells([grid], KNOWN_NAMES), grid.source, {}, sha256=sha256)


def known_names(named: Mapping[str, str]) -> frozenset[str]:
    parts = (part for name in named.values() for part in [name, *name.split("+")])
    return KNOWN_NAMES | {header_key(part) for part in parts}


class Source:
    """Open data, and the user's own names for its columns. :func:`source_of` makes one."""

    def __init__(
        self,
        file: RecordFile,
        name: str,
        named: Mapping[str, str],
        *,
        sha256: Callable[[], str],
        path: Path | None = None,
    ) -> None:
        self.file = file
        self.name = name
        """What results call it. That of a file has no folders."""
        if named:
            self._refuse_if_stored("column")
        self.named = dict(named)
        """For a role, the header that the user gave."""
        self.sha256 = sha256
        """Works out the checksum of the file, or of the data in memory."""
        self.path = path
        """None for data in memory."""
        self.places: dict[str, list[int]] = {}
        """For each header's key, the columns that have it."""
        for index, header in enumerate(file.names):
            self.places.setdefault(header_key(header), []).append(index)
        self.programme = programme_of(self.places)
        self.part: tuple[str, str] | None = None
        """A column and its label, if only those rows or records are to be read."""
        self.guessed: dict[str, str] = {}
        """The columns of a woman's answers that only their words point to."""
        self.second: Source | None = None
        """The table that has the rest of the counts, if the user named one."""
        self.other_sheets: Callable[[], Sequence[Grid]] = tuple
        """Reads the rest of the workbook, if the user chose one sheet."""
        self.ignored: Sequence[str] = ()
        self._expected: set[int] = set()
        self._columns: dict[int, Column] = {}
        self._samples: dict[int, Column] = {}
        self._tallies: dict[Request, dict[int, Column]] = {}
        self._layouts: list[Layout] = []
        self._guess()

    def _guess(self) -> None:
        """Guesses are kept only if they complete a woman's answers."""
        lacking = [forms for forms in (AGE, CHILDREN_BORN, CHILDREN_LOST) if not self.form(forms)]
        roles = roles_of(tuple(lacking))
        if not self.programme:
            roles.append("sex")
        guesses = guessed_names([*filter(self.has, self.file.names)]) if roles else {}
        self.guessed = {role: name for role, name in guesses.items() if role in roles}
        if not all(map(self.form, lacking)) or self.form(BIRTH):
            self.guessed = {}

    @property
    def is_dhs(self) -> bool:
        """Whether it has the names of a DHS, which never head a table or counted records."""
        return self.programme is not None and self.programme.kind == "dhs"

    def ignore(self, names: Sequence[str]) -> None:
        """From now on, the file is read as if it lacked these columns."""
        if not names:
            return
        self._refuse_if_stored("ignore")
        self.ignored, self.guessed = names, {}
        for name in names:
            self.places.pop(header_key(name), None)
        self._guess()

    def joined_with(self, second: "Source") -> "Source":
        """The same table, with the rest of its counts in another."""
        self._refuse_if_stored("with_")
        whole = copy(self)
        whole.second, whole._layouts = second, []
        return whole

    def _refuse_if_stored(self, given: str) -> None:
        if self.file.stored:
            cause = Text("{name} is read by its defined names, and not by headers", name=self.name)
            raise InputError(setting(given), cause, Text("Leave it out"))

    def within(self, name: str, label: str) -> "Source":
        """The same file, but only where this column has this label. What is read is shared."""
        narrowed = copy(self)
        narrowed.part = name, label
        return narrowed

    def layout(self) -> Layout:
        """The summary table that it holds."""
        if not self._layouts:
            layout, ignored = self._found_layout(), {*map(header_key, self.ignored)}
            parts = tuple(name for name in layout.parts if header_key(name) in ignored)
            self._layouts.append(replace(layout, ignored_parts=parts))
        return self._layouts[0].within(self.part)

    def _found_layout(self) -> Layout:
        if self.second:
            seconds = self.second.file.grids()
            return find_joined_layout(self.file.grids(), seconds, self.named, self.ignored)
        if self.file.has_many_cells and not self.has("women"):
            _require_table_at_start(self.file, self.named, self.ignored)
        return find_layout(self.file.grids(), self.named, self.ignored, self.other_sheets)

    def expect(self, names: Iterable[str]) -> None:
        """These columns will be wanted, and can be fetched in the next pass over the file."""
        self._expected.update(index for name in names for index in self.find(name, "by"))

    def sample(self, name: str) -> Column | None:
        """The first records of a role or a column, if that is a single column."""
        header = self.header_of(name)
        places = self.places.get(header_key(header), [])
        if len(places) != 1:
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
            if wanted - self._columns.keys():
                lacking = sorted((wanted | self._expected) - self._columns.keys())
                self._columns.update(zip(lacking, self.file.read(lacking), strict=True))
            columns = self._columns
        if not self.part:
            return {index: columns[index] for index in indices}
        groups = by_value(columns[self._parting[0]])
        chosen = np.array([label == self.part[1] for label in groups.labels])
        records = np.flatnonzero(chosen[groups.codes])
        return {index: columns[index].of(records) for index in indices}

    def values_of(self, name: str) -> Sequence[str]:
        """The values of a column, as the labels of its groups."""
        place = self.find(name, "by")[:1]
        (found,) = self.columns(place, Request(place) if self.file.is_large else None).values()
        return by_value(found).labels

    @property
    def _parting(self) -> Choice:
        return self.find(self.part[0], "by")[:1] if self.part else ()

    def _tally(self, request: Request) -> dict[int, Column]:
        if request not in self._tallies:
            with LISTENER.get().progress(Text("Reading {name}", name=self.name)) as progress:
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

    def find(self, name: str, given_as: str = "column", others: Sequence[str] = ()) -> Choice:
        """The columns of this name, which the user gave in the setting ``given_as``.

        ``others`` are the values that this setting takes besides the names of columns.
        """
        found = []
        for part in self._parts(name):
            places = self.places.get(header_key(part), [])
            if len(places) > 1:
                places = [i for i in places if self.file.names[i] == part] or places
            if len(places) > 1:
                cause = Text("several columns are named {name}", name=quoted(part))
                raise InputError(self.file.source, cause, Text("Rename or remove one"))
            if not places:
                names = [header for header in self.file.names if header]
                shown = listed([*map(quoted, get_close_matches(part, names) or names)], "or")
                remedy = Text(
                    "Give {setting} one of its columns: {names}",
                    setting=setting(given_as),
                    names=shown,
                )
                if others:
                    remedy = Text(
                        "Give {setting}, or one of its columns: {names}",
                        setting=setting(given_as, *others),
                        names=shown,
                    )
                raise InputError(
                    self.file.source, Text("no column is named {name}", name=quoted(part)), remedy
                )
            found += places
        return tuple(found)

    def form(self, forms: Forms) -> tuple[str, ...] | None:
        """The way in which the file gives a fact. One that the user names comes first."""
        if named := [form for form in forms if self.named.keys() & form]:
            return min(named, key=lambda form: (-len(self.named.keys() & form), len(form)))
        return next((form for form in forms if all(map(self._candidates, form))), None)

    def header_of(self, role: str) -> str:
        """The name of the column that is preferred for a role."""
        return (self._candidates(role) or [role])[0]

    def is_clear(self, forms: Forms) -> bool:
        """Whether the user names the fact's columns, or no two columns share their names."""
        roles = [role for role in self.form(forms) or () if role not in self.named]
        names = [name for role in roles for name in self._candidates(role)]
        parts = [part for name in names for part in self._parts(name)]
        return all(len(self.places[header_key(part)]) == 1 for part in parts)

    def require(self, forms: Forms, fact: str, other_way: str = "") -> None:
        """Refuse a file that lacks this fact. ``other_way`` is another way to give it."""
        if self.form(forms):
            return
        names = listed([quoted(name) for name in self.file.names if name])
        cause = (
            Text("no column holds {fact} (found {names})", fact=fact, names=names)
            if names
            else Text("it is empty")
        )
        for form in forms:
            if any(map(self._candidates, form)):
                cause = Text(
                    "{cause}, and {roles} are needed together", cause=cause, roles=listed(form)
                )
        ways: list[str] = [
            listed([*map(column, form)]) for form in forms if not _is_sum(form, forms)
        ]
        if other_way:
            ways.append(other_way)
        raise InputError(self.file.source, cause, Text("Give {what}", what=reduce(or_else, ways)))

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
        choices = self._choices(facts)
        merges = merging is not None and self.file.is_large
        if merges:
            choices.pop("mother", None)
        every = [*others, *(choice for options in choices.values() for choice in options)]
        indices = sorted({index for choice in every for index in choice})
        labels = {index for choice in (*others, self._parting) for index in choice}
        request = merging(choices, indices, labels) if merging and merges else None
        columns = self.columns(indices, request)
        if "frequency" in choices:
            place = choices["frequency"][0][0]
            columns = with_frequencies(
                self.file, columns, place, decimal, one_by_one=merging is None
            )
        if not len(columns[indices[0]].codes):
            raise InputError(
                self.file.source, Text("there are no records"), Text("Give a file that has some")
            )
        filled = {}
        for role, options in choices.items():
            # Older surveys carry columns of later ones, empty or filled with one value.
            rivals = [[columns[index] for index in choice] for choice in options]
            filled[role] = min(rivals, key=_emptiness) if len(rivals) > 1 else rivals[0]
        records = Records(self.file.source, filled, columns, request)
        tell(
            records.source, joined([from_column(role, records.name(role)) for role in filled], "; ")
        )
        return records

    def _choices(self, facts: tuple[Forms, ...]) -> dict[str, list[Choice]]:
        """For each role of these facts that the file fills, the columns that could fill it."""
        for name in self.ignored:
            if header_key(name) not in map(header_key, self.file.names):
                self.find(name, "ignore")
        roles = roles_of(facts)
        for role in self.named:
            if role not in roles:
                remedy = Text("Use one of the roles {roles}", roles=listed(roles, "or", len(roles)))
                cause = Text("{role} is not a role in this file", role=quoted(role))
                raise InputError(setting("column"), cause, remedy)
        choices = {
            role: [self.find(name) for name in self._candidates(role) or [role]]
            for forms in facts
            for role in self.form(forms) or ()
        }
        if "frequency" not in self.named and (self.is_dhs or CHILDREN_BORN not in facts):
            choices.pop("frequency", None)
        return choices

    def short(self, notes: Iterable[str]) -> tuple[str, ...]:
        """Warnings end up in reports, which should not show the folders of their author."""
        if self.second:
            notes = self.second.short(notes)
        if self.path is None or not self.path.name:
            return tuple(notes)
        return tuple(replaced(note, name_of(self.path), self.name) for note in notes)

    def _candidates(self, role: str) -> list[str]:
        """The names of the columns that could fill a role, the preferred first."""
        if role in self.named:
            return [self.named[role]]
        usual = self.programme.columns.get(role, ()) if self.programme else ()
        aliases = [alias for alias, meant in RECORD_ALIASES.items() if meant == role]
        taken = {header_key(name) for name in self.named.values()}
        found = [name for name in (*usual, role, *aliases) if self.has(name) and name not in taken]
        if not found and self.programme:
            spares = self.programme.spares_for(role)
            found = [name for name in spares if self.has(name) and name not in taken][:1]
        if not found and role in self.guessed and header_key(self.guessed[role]) not in taken:
            return [self.guessed[role]]
        return found

    def _parts(self, name: str) -> list[str]:
        return [name] if header_key(name) in self.places else name.split("+")


def _require_table_at_start(
    file: RecordFile, named: Mapping[str, str], ignored: Sequence[str]
) -> None:
    """So that a census whose columns are not known is refused before all of it is read."""
    try:
        find_layout(file.start(), named, ignored)
    except InputError as error:
        of_records = listed([*map(column, ("age", "children_born", "children_surviving"))])
        of_table = listed([column("age_group"), column("women")])
        remedy = Text(
            "For records, give {of_records}; for a table, {of_table} too",
            of_records=of_records,
            of_table=of_table,
        )
        raise InputError(error.place, error.cause, remedy) from None


def _is_sum(form: tuple[str, ...], forms: Forms) -> bool:
    """Whether each of its roles would do by itself."""
    return len(form) > 1 and all((role,) in forms for role in form)


def _emptiness(columns: list[Column]) -> tuple[bool, bool]:
    constant = all(len(one.values) == 1 for one in columns)
    return constant, any(word in NO_VALUE for one in columns for word in one.words)
