"""Finding a table's header row, and the column that fills each role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from .errors import InputError, listed, quoted
from .grid import Grid

COUNT_ROLES = ("women", "children_born", "children_surviving", "children_dead")
DURATION_ROLES = {"years_since_first_birth": "first-birth", "years_married": "marriage"}
"""Each can stand in place of age_group, and says how the women are grouped."""
ROLES = ("age_group", *COUNT_ROLES, "date", "sex", *DURATION_ROLES)

_ALIASES = {"census_date": "date", "children_ever_born": "children_born"}
_NEEDED = (("age_group",), ("women",), ("children_born",), ("children_surviving", "children_dead"))
ROWS_SEARCHED = 50


@dataclass(frozen=True)
class Layout:
    grid: Grid
    first_row: int
    """The row below the headers."""
    columns: Mapping[str, int]
    """The column of each role that the table has."""
    headers: Sequence[str] = ()
    duration_role: str = ""
    """That of the column listed as age_group, if it holds durations."""

    @property
    def grouped_by(self) -> str:
        return DURATION_ROLES.get(self.duration_role, "age")

    def place(self, row: int, role: str) -> str:
        shown = (role == "age_group" and self.duration_role) or role
        return f"{self.grid.place(row, self.columns[role])} ({shown})"

    def value(self, row: int, role: str) -> object:
        return self.grid.value(row, self.columns[role])

    def column_named(self, name: str) -> int:
        found = [
            i for i, header in enumerate(self.headers) if header_key(header) == header_key(name)
        ]
        if len(found) != 1:
            cause = f"{'several columns are' if found else 'no column is'} named {quoted(name)}"
            names = listed([quoted(header) for header in self.headers if header], "or")
            raise InputError(self.grid.source, cause, f"Give --by one column: {names}")
        return found[0]

    def within(self, part: tuple[str, str] | None) -> "Layout":
        """Only the rows in which a column has a label. The rest are blank, so addresses hold."""
        if part is None:
            return self
        grid, column = self.grid, self.column_named(part[0])
        rows = [
            cells if row < self.first_row or grid.text(row, column) == part[1] else ()
            for row, cells in enumerate(grid.rows)
        ]
        return replace(self, grid=replace(grid, rows=rows))


def find_layout(grids: Sequence[Grid], named: Mapping[str, str]) -> Layout:
    """The one grid with a full header row. ``named`` gives the user's own header for a role."""
    for role in named:
        if role not in ROLES:
            remedy = f"Write ROLE=NAME, where ROLE is {listed(ROLES, 'or')}"
            raise InputError("--column", f"{quoted(role)} is not a role", remedy)
    if len({header_key(name) for name in named.values()}) < len(named):
        raise InputError("--column", "one column is given two roles", "Name one for each")
    needed = _NEEDED + tuple((role,) for role in named if (role,) not in _NEEDED)
    layouts = [likeliest_header(grid, named) for grid in grids]

    def lacking(layout: Layout) -> list[str]:
        return [
            " or ".join(quoted(named.get(role, role)) for role in either)
            for either in needed
            if not any(role in (*layout.columns, layout.duration_role) for role in either)
        ]

    complete = [layout for layout in layouts if not lacking(layout)]
    if len(complete) > 1:
        cause = f"there is another table in {complete[1].grid.source}"
        raise InputError(complete[0].grid.source, cause, "Choose one with --sheet")
    if not complete:
        best = max(layouts, key=lambda layout: len(layout.columns))
        found = listed([quoted(header) for header in best.headers if header])
        if not found:
            raise InputError(best.grid.source, "it is empty", "Give a table with a header row")
        cause = f"no column is named {', nor '.join(lacking(best))} (found {found})"
        remedy = "Rename the headers, or name yours with --column ROLE=NAME"
        raise InputError(f"{best.grid.source}, row {best.first_row}", cause, remedy)
    _refuse_repeated_headers(complete[0], named)
    return complete[0]


def likeliest_header(grid: Grid, named: Mapping[str, str]) -> Layout:
    """The row near the top that names the most roles."""
    layouts = []
    for row, cells in enumerate(grid.rows[:ROWS_SEARCHED]):
        headers = [grid.text(row, column) for column in range(len(cells))]
        roles = [_role(header, named) for header in headers]
        columns = {role: roles.index(role) for role in ROLES if role in roles}
        durations = {role: columns.pop(role) for role in DURATION_ROLES if role in columns}
        # Beside ages, a duration is a mere label, unless the user names it.
        wanted = [r for r in durations if r in named] or [*durations] * ("age_group" not in columns)
        if wanted:
            columns["age_group"] = durations[wanted[0]]
        layouts.append(Layout(grid, row + 1, columns, headers, "".join(wanted[:1])))
    return max(
        layouts,
        key=lambda layout: (len(layout.columns), min(sum(map(bool, layout.headers)), 4)),
        default=Layout(grid, 0, {}),
    )


def _refuse_repeated_headers(layout: Layout, named: Mapping[str, str]) -> None:
    for column, header in enumerate(layout.headers):
        role = _role(header, named)
        if role == "age_group" and layout.duration_role:
            continue
        role = "age_group" if role == layout.duration_role else role
        if role and layout.columns.get(role, column) != column:
            place = layout.grid.place(layout.first_row - 1, column)
            raise InputError(place, f"a second column is named {role}", "Rename or remove one")


def _role(header: str, named: Mapping[str, str]) -> str | None:
    key = header_key(header)
    for role, name in named.items():
        if key == header_key(name):
            return role
    role = _ALIASES.get(key, key)
    return role if role in ROLES and role not in named else None


def header_key(header: str) -> str:
    """What is left of a header when its case and its spacing are set aside."""
    return re.sub(r"[\s_.-]+", "_", header.casefold()).strip("_")
