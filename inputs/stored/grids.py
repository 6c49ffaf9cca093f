"""A stored workbook's input as one plain table, which the usual readers then check."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ..errors import InputError
from ..grid import Grid, cell_text
from .cells import Cell, Names, StoredBook
from .names import FIXED_SHEET, FIXED_TOP, PREFIX

GROUP, POPULATION = "group", "population"

_Row = dict[str, Cell]
_COUNTS = ("women", "children_born", "children_surviving", "children_dead")


def stored_grid(book: StoredBook) -> Grid:
    if book.kind == "period-life-table":
        cause = "a period life table's counts are already split by period, so no command reads them"
        raise InputError(book.source, cause, "Give the births file to 'childmort direct'")
    notes: list[str] = []
    rows = [row for names in book.sets for row in _rows(book, names, notes)]
    if not rows:
        remedy = "Type them into its yellow cells, and save it"
        raise InputError(book.source, "this workbook has no counts yet", remedy)
    if len({cell_text(row[POPULATION].value) for row in rows}) == 1:
        rows = [{name: cell for name, cell in row.items() if name != POPULATION} for row in rows]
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
        tuple(notes),
        addresses=lambda row, column: cells[max(row - 1, 0)][column].address,
    )


def single(names: Names, name: str) -> Cell:
    """A name on merged cells covers them all, and the first holds the value."""
    return names[name][0] if name in names else replace(next(iter(names.values()))[0], value=None)


def vector(book: StoredBook, names: Names, name: str, length: int | None = None) -> Sequence[Cell]:
    if name not in names:
        remedy = "Define it in the Name Manager"
        raise InputError(book.source, f"the name {PREFIX}{name} is missing", remedy)
    if length is not None and len(names[name]) != length:
        cause = f"the name {PREFIX}{name} has {len(names[name])} cells, where {length} are needed"
        raise InputError(book.source, cause, "Point it at one row or column, as long as the others")
    return names[name]


def _like(row: _Row, value: object) -> Cell:
    return replace(next(iter(row.values())), value=value)


def _rows(book: StoredBook, names: Names, notes: list[str]) -> Iterator[_Row]:
    common = {POPULATION: single(names, POPULATION)}
    if book.kind == "cohort-life-table":
        for row in _columns(book, names, ["dead", "alive"], ["age_months"]):
            yield row | common
        return
    common |= {"date": single(names, "census_date"), "sex": single(names, "sex")}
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
    for row in rows:
        yield row | common


def _columns(
    book: StoredBook, names: Names, counts: Sequence[str], labels: Sequence[str]
) -> list[_Row]:
    """The rows that have any count."""
    length = len(vector(book, names, counts[0]))
    columns = {name: vector(book, names, name, length) for name in (*counts, *labels)}
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    return [row for row in rows if any(cell_text(row[name].value) for name in counts)]


def _counts(book: StoredBook, names: Names) -> list[_Row]:
    born, names = vector(book, names, "children_born"), dict(names)
    role = "years_since_first_birth" if book.kind == "first-birth" else "age_group"
    if role not in names:
        if len(born) > len(AGE_GROUPS):
            vector(book, names, "children_born", CHILDBEARING_GROUPS)
        names[role] = [replace(c, value=age) for c, age in zip(born, AGE_GROUPS, strict=False)]
    if GROUP in names:
        # A group's name stands beside its youngest age, and holds until the next group's.
        pairs, named = zip(names[GROUP], names[role], strict=False), []
        for cell, age in pairs:
            named.append(cell if cell_text(age.value) == AGE_GROUPS[0] or not named else named[-1])
        names[GROUP] = named
    lost = [name for name in _COUNTS[2:] if name in names] or _COUNTS[2:3]
    typed = _columns(book, names, [*_COUNTS[:2], *lost], [role, *[GROUP] * (GROUP in names)])
    # In an office's layout, a formula for the dead gives 0 in the rows that are not used.
    return [
        row for row in typed if len(lost) == 1 or any(cell_text(row[n].value) for n in _COUNTS[:2])
    ]


def _older(book: StoredBook, rows: list[_Row], notes: list[str]) -> list[_Row]:
    """Ages 50 to 74, from the sheet of fixed values, unless the younger ages have changed."""
    title = rows[0]["women"].sheet.replace("Input", FIXED_SHEET) if rows else ""
    if not title.startswith(FIXED_SHEET) or title not in book.sheets:
        return []
    sheet, roles = book.sheets[title], ("age_group", *_COUNTS[:3])
    if any("own-standard" in str(cell) for row in sheet[:FIXED_TOP] for cell in row):
        notes.append(f"{book.source} does not hold your own life table: give --standard again.")
    fixed = [
        {name: Cell(title, number, i + 1, row[i]) for i, name in enumerate(roles)}
        for number, row in enumerate(sheet, 1)
        if len(row) >= len(roles) and row[0] in AGE_GROUPS
    ]
    texts = [
        [[cell_text(_rounded(r[n].value)) for n in roles] for r in own] for own in (fixed, rows)
    ]
    if texts[0][:CHILDBEARING_GROUPS] == texts[1]:
        return fixed[CHILDBEARING_GROUPS:]
    if fixed[CHILDBEARING_GROUPS:]:
        notes.append(f"{book.source}: the counts have changed, so ages 50 and over were left out.")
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
    """Likewise for changing fertility, which has no estimate at 15-19."""
    rows = _columns(book, names, ["children_born", "children_surviving"], ["age_group"])
    youngest = [
        {name: _like(row, AGE_GROUPS[0] if name == "age_group" else 0) for name in row}
        for row in rows[:1]
    ]
    return [row | {"women": row["children_born"]} for row in youngest + rows]
