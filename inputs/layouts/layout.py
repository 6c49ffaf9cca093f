"""A plain table with one row for each age group, and the role of each of its columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...words.text import Text, listed
from ..errors import InputError, quoted
from ..grid import Grid, with_remark
from ..parsing.headers import find_header, header_key, roles_by_header
from ..parsing.roles import DURATION_ROLES, ROLES, TABLE_NAMES
from ..surfaces import setting

BORN_IN_SECOND = Text("children born in the second table")
"""The role of those among whom the surviving or the dead are counted, if two tables differ."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    grid: Grid
    first_row: int
    """The row below the headers."""
    columns: Mapping[str, int]
    """The column of each role that the table has."""
    headers: Sequence[str] = ()
    duration_role: str = ""
    """The role of the column listed as age_group, if it holds durations."""
    repeated: tuple[int, str] | None = None
    """A second column with the name of a role, and that role."""
    parts: tuple[str, ...] = ()
    """The headers of the labels by which the layout itself parts tables, as into blocks."""
    ignored_parts: tuple[str, ...] = ()
    """Those of them over which the tables are to be added up."""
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
        shown = self.duration_role if role == "age_group" and self.duration_role else role
        return with_remark(self.grid.place(row, self.columns[role]), shown)

    def value(self, row: int, role: str) -> object:
        return self.grid.value(row, self.columns[role])

    def with_note(self, note: str) -> "Layout":
        return replace(self, grid=replace(self.grid, notes=(*self.grid.notes, note)))

    def column_named(self, name: str) -> int:
        found = [
            i for i, header in enumerate(self.headers) if header_key(header) == header_key(name)
        ]
        if len(found) != 1:
            cause = Text("no column is named {name}", name=quoted(name))
            if found:
                cause = Text("several columns are named {name}", name=quoted(name))
            raise InputError(self.grid.source, cause, self._columns_of_groups())
        return found[0]

    def _columns_of_groups(self) -> Text:
        """The remedy offers no column of ages or counts, which could not part the tables."""
        taken = {column for role, column in self.columns.items() if role not in ("sex", "date")}
        free = [header for i, header in enumerate(self.headers) if header and i not in taken]
        if not free:
            return Text("Leave out {setting}, or add that column", setting=setting("by"))
        names = listed([quoted(header) for header in free], "or")
        return Text("Give {setting} one column: {names}", setting=setting("by"), names=names)

    def within(self, part: tuple[str, str] | None) -> "Layout":
        """Keep the rows in which a column has a label. The rest are emptied, so addresses hold."""
        if part is None:
            return self
        grid, column = self.grid, self.column_named(part[0])
        rows = [
            cells if row < self.first_row or grid.text(row, column) == part[1] else ()
            for row, cells in enumerate(grid.rows)
        ]
        return replace(self, grid=replace(grid, rows=rows))


def likeliest_header(grid: Grid, named: Mapping[str, str]) -> Layout:
    """The layout under the row near the top that names the most roles exactly."""
    role_of = roles_by_header(TABLE_NAMES, named)

    def columns_in(keys: Sequence[str]) -> tuple[dict[str, int], str]:
        """The column of each role, and the role of a duration that stands for age_group."""
        roles = [role_of.get(key) for key in keys]
        columns = {role: roles.index(role) for role in ROLES if role in roles}
        durations = {role: columns.pop(role) for role in DURATION_ROLES if role in columns}
        # Beside ages, a duration is a mere label, unless the user names it.
        wanted = [role for role in durations if role in named]
        if "age_group" not in columns:
            wanted += durations
        if not wanted:
            return columns, ""
        return columns | {"age_group": durations[wanted[0]]}, wanted[0]

    header = find_header(grid.rows, lambda keys: len(columns_in(keys)[0]))
    columns, duration_role = columns_in(header.keys)
    used = columns.keys() - {"age_group"} | {duration_role or "age_group"}
    roles = [role_of.get(key, "") for key in header.keys]
    repeats = ((i, role) for i, role in enumerate(roles) if role in used and roles.index(role) < i)
    return Layout(
        grid=grid,
        first_row=header.row + 1,
        columns=columns,
        headers=header.names,
        duration_role=duration_role,
        repeated=next(repeats, None),
    )
