"""A stored workbook's input as one plain table, which the usual readers then check."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import Grid, cell_text
from ..parsing.dates import date_text, read_date
from ..parsing.roles import COUNT_ROLES
from ..parsing.sexes import CHILDREN
from ..surfaces import command, setting
from .cells import Cell, Names, StoredBook
from .choices import choice_named
from .names import FIXED_SHEET, LENGTHS, PREFIX

GROUP, POPULATION = "group", "population"

_Row = dict[str, Cell]


def stored_grid(book: StoredBook) -> Grid:
    if book.kind == "period-life-table":
        cause = Text(
            "a period life table's counts are already split by period, so no command reads them"
        )
        raise InputError(
            book.source, cause, Text("Give the births file to {direct}", direct=command("direct"))
        )
    notes: list[str] = []
    rows = []
    for names, label in zip(book.sets, populations(book)[1], strict=True):
        found, cell = list(_rows(book, names, notes)), single(names, POPULATION)
        rows += [row | {POPULATION: replace(cell, value=label)} for row in found]
        if not found:
            notes.append(
                Text(
                    "{file}: the sheet {sheet} has no counts.",
                    file=book.source,
                    sheet=quoted(cell.sheet),
                )
            )
    if not rows:
        remedy = Text("Type them into its yellow cells, and save it")
        raise InputError(book.source, Text("this workbook has no counts yet"), remedy)
    if book.clustered:
        notes.append(
            Text(
                "{file} was filled from a cluster sample, whose clusters it does not hold. The "
                "intervals are too narrow without a design effect.",
                file=book.source,
            )
        )
    if book.own_standard:
        notes.append(
            Text(
                "{file} does not hold your own life table: give {standard} again.",
                file=book.source,
                standard=setting("standard"),
            )
        )
    optional = (POPULATION, "date", "sex")
    headers = [
        name
        for name in dict.fromkeys(name for row in rows for name in row)
        if name not in optional or any(cell_text(row[name].value) for row in rows if name in row)
    ]
    cells = [[row.get(name) or _like(row, None) for name in headers] for row in rows]
    return Grid(
        book.source,
        [headers, *([cell.value for cell in row] for row in cells)],
        "sheet",
        tuple(dict.fromkeys(notes)),
        addresses=lambda row, column: cells[max(row - 1, 0)][column].address,
    )


def populations(book: StoredBook) -> tuple[str, list[str]]:
    """The title that all the sets share, and what is left to tell each from the others.

    A set's name may also end in its date and its sex, which have cells of their own.
    """
    texts = [cell_text(single(names, POPULATION).value) for names in book.sets]
    if len(texts) == 1:
        return texts[0], [""]
    parts = [
        [part for part in text.split(", ") if not _has_a_cell(part, names)]
        for text, names in zip(texts, book.sets, strict=True)
    ]
    if all(pieces == parts[0] for pieces in parts):
        return ", ".join(parts[0]), [""] * len(parts)
    alike = [len(set(level)) == 1 for level in zip(*parts, strict=False)]
    shared = min([*alike, False].index(False), max(min(map(len, parts)) - 1, 0))
    return ", ".join(parts[0][:shared]), [", ".join(pieces[shared:]) for pieces in parts]


def _has_a_cell(part: str, names: Names) -> bool:
    if part in (*CHILDREN.values(), _date_text(names)):
        return True
    is_translated = choice_named(part) != part
    return is_translated and choice_named(part) == single(names, "sex").value


def _date_text(names: Names) -> str:
    try:
        found = read_date("", single(names, "census_date").value)
    except InputError:  # Its own cell will be blamed, unless it is empty.
        return ""
    return date_text(found.year, found.day)


def single(names: Names, name: str) -> Cell:
    """A name on merged cells covers them all, and the first holds the value."""
    return names[name][0] if name in names else replace(next(iter(names.values()))[0], value=None)


def vector(book: StoredBook, names: Names, name: str, length: int | None = None) -> Sequence[Cell]:
    if name not in names:
        remedy = Text("Define it in the Name Manager")
        raise InputError(
            book.source, Text("the name {name} is missing", name=PREFIX + name), remedy
        )
    if length is not None and len(names[name]) != length:
        cause = Text(
            "the name {name} has {count} cells, where {needed} are needed",
            name=PREFIX + name,
            count=len(names[name]),
            needed=length,
        )
        raise InputError(
            book.source, cause, Text("Point it at one row or column, as long as the others")
        )
    return names[name]


def _like(row: _Row, value: object) -> Cell:
    return replace(next(iter(row.values())), value=value)


def _rows(book: StoredBook, names: Names, notes: list[str]) -> Iterator[_Row]:
    if book.kind == "cohort-life-table":
        yield from _columns(book, names, ["dead", "alive"], ["age_months"])
        return
    common = {"date": single(names, "census_date"), "sex": single(names, "sex")}
    if book.kind == "censuses":
        earlier = {
            name.removeprefix("earlier_"): names[name] for name in names if "earlier_" in name
        }
        for row in _counts(book, earlier):
            yield row | common | {"date": single(names, "earlier_date")}
    readers = {"family-size": _by_size, "changing-fertility": _cohorts}
    rows = readers.get(book.kind, _counts)(book, names)
    if book.kind == "estimates":
        rows += _older(book, rows, notes)
    if GROUP in names:
        found = {cell_text(row[GROUP].value) for row in rows}
        if empty := sorted({cell_text(cell.value) for cell in names[GROUP]} - found - {""}):
            notes.append(
                Text(
                    "{file}: there are no counts for {groups}.",
                    file=book.source,
                    groups=listed([*map(quoted, empty)]),
                )
            )
    for row in rows:
        yield row | common


def _columns(
    book: StoredBook, names: Names, counts: Sequence[str], labels: Sequence[str]
) -> list[_Row]:
    """The rows that have any count."""
    length = len(vector(book, names, counts[0]))
    columns = {name: vector(book, names, name, length) for name in (*counts, *labels)}
    below = [book.below(columns[name][-1]) for name in counts]
    if book.ours and all(isinstance(cell.value, int | float) for cell in below):
        cause = Text("these counts lie below the yellow cells, where no formula sees them")
        raise InputError(book.place(below[0]), cause, Text("Remove them, or give the table as CSV"))
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    return [row for row in rows if any(cell_text(row[name].value) for name in counts)]


def _counts(book: StoredBook, names: Names) -> list[_Row]:
    born, names = vector(book, names, "children_born"), dict(names)
    role = "years_since_first_birth" if book.kind == "first-birth" else "age_group"
    if role not in names:
        if len(born) not in LENGTHS:
            vector(book, names, "children_born", CHILDBEARING_GROUPS)
        names[role] = [replace(c, value=age) for c, age in zip(born, AGE_GROUPS, strict=False)]
    if GROUP in names:
        # A group's name stands beside its youngest age, and holds until the next group's.
        pairs, named = zip(names[GROUP], names[role], strict=False), []
        for cell, age in pairs:
            named.append(cell if cell_text(age.value) == AGE_GROUPS[0] or not named else named[-1])
            if cell_text(cell.value) not in ("", cell_text(named[-1].value)):
                cause = Text("a new name starts within a group's rows")
                raise InputError(book.place(cell), cause, Text("Give each seven rows, from 15-19"))
        names[GROUP] = named
        _require_distinct(book, dict.fromkeys(named))
    lost = [name for name in COUNT_ROLES[2:] if name in names] or COUNT_ROLES[2:3]
    labels = [role, GROUP] if GROUP in names else [role]
    typed = _columns(book, names, [*COUNT_ROLES[:2], *lost], labels)
    # In an office's layout, a formula for the dead gives 0 in the rows that are not used.
    return [
        row
        for row in typed
        if len(lost) == 1 or any(cell_text(row[n].value) for n in COUNT_ROLES[:2])
    ]


def _require_distinct(book: StoredBook, names: Iterable[Cell]) -> None:
    seen = set()
    for cell in names:
        if (text := cell_text(cell.value)) and text in seen:
            raise InputError(
                book.place(cell),
                Text("{name} is used twice", name=quoted(text)),
                Text("Rename one"),
            )
        seen.add(text)


def _older(book: StoredBook, rows: list[_Row], notes: list[str]) -> list[_Row]:
    """Ages 50 to 74, if a sheet of fixed values has them and the younger ages have not changed."""
    twin = rows[0]["women"].sheet.replace("Input", FIXED_SHEET) if rows else ""
    titles = [title for title in book.sheets if title.startswith(FIXED_SHEET) and rows]
    roles, lost = ("age_group", *COUNT_ROLES[:3]), False

    def texts(some: list[_Row]) -> list[list[str]]:
        return [[cell_text(_rounded(row[n].value)) for n in roles if n in row] for row in some]

    for title in [twin] if twin in titles else titles:  # The input sheet may have been renamed.
        sheet = book.sheets[title]
        fixed = [
            {name: Cell(title, number, i + 1, row[i]) for i, name in enumerate(roles)}
            for number, row in enumerate(sheet, 1)
            if len(row) >= len(roles) and row[0] in AGE_GROUPS
        ]
        if texts(fixed[:CHILDBEARING_GROUPS]) == texts(rows):
            return fixed[CHILDBEARING_GROUPS:]
        lost |= len(fixed) > CHILDBEARING_GROUPS
    if lost:
        notes.append(
            Text(
                "{file}: the counts have changed, so ages 50 and over were left out.",
                file=book.source,
            )
        )
    return []


def _rounded(value: object) -> object:
    return round(value, 6) if isinstance(value, float) else value


def _by_size(book: StoredBook, names: Names) -> list[_Row]:
    """The risks need no women, so the births stand in for them."""
    sizes, ages = vector(book, names, "family_size"), vector(book, names, "age_group")
    spread = {
        **names,
        "family_size": [size for size in sizes for _ in ages],
        "age_group": [age for _ in sizes for age in ages],
    }
    rows = _columns(book, spread, ["children_born", "children_dead"], ["family_size", "age_group"])
    return [row | {"women": row["children_born"]} for row in rows]


def _cohorts(book: StoredBook, names: Names) -> list[_Row]:
    """Changing fertility needs no women either, and has no estimate at 15-19."""
    rows = _columns(book, names, ["children_born", "children_surviving"], ["age_group"])
    youngest = [
        {name: _like(row, AGE_GROUPS[0] if name == "age_group" else 0) for name in row}
        for row in rows[:1]
    ]
    return [row | {"women": row["children_born"]} for row in youngest + rows]
