"""A plain table with one row for each age group, and the role of each of its columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..errors import InputError, listed, quoted
from ..grid import Grid
from ..parsing.headers import ROWS_SEARCHED, header_key
from ..parsing.roles import ALIASES, DURATION_ROLES, EXACT_ROLES, ROLES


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
    repeated: tuple[int, str] | None = None
    """A second column with the name of a role, and that role."""
    parts: tuple[str, ...] = ()
    """The headers of the labels by which the layout itself parts tables, as into blocks."""
    sexes_across: bool = False
    """Whether each sex had its own columns."""
    exact: bool = True
    """Whether every count has its role's name, or one that the user gave."""
    guessed: frozenset[str] = frozenset()
    """The date or the sex, if its column has another name."""
    named: frozenset[str] = frozenset()
    """The roles that the user gave."""
    account: str = ""
    """Which columns fill the roles, in words."""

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
        used = {*columns, *wanted[:1]} - {"age_group" if wanted else ""}
        twice = ((i, r) for i, r in enumerate(roles) if r and r in used and roles.index(r) < i)
        layouts.append(
            Layout(grid, row + 1, columns, headers, "".join(wanted[:1]), next(twice, None))
        )
    return max(
        layouts,
        key=lambda layout: (len(layout.columns), min(sum(map(bool, layout.headers)), 4)),
        default=Layout(grid, 0, {}),
    )


def _role(header: str, named: Mapping[str, str]) -> str | None:
    key = header_key(header)
    for role, name in named.items():
        if key == header_key(name):
            return role
    role = ALIASES.get(key, key)
    return role if role in EXACT_ROLES and role not in named else None
