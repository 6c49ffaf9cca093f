"""What one grid holds, even if that is only part of a table."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..grid import Grid
from ..parsing.meanings import Meaning
from ..parsing.roles import DURATION_ROLES, LABEL_ROLES
from .blocks import with_blocks
from .frame import Frame
from .header_tiers import find_frame
from .long import widened
from .panels import columns_named, lacking, meanings_in


@dataclass(frozen=True)
class Contents:
    frame: Frame | None = None
    """None if the grid has no ages."""
    meanings: Mapping[int, Meaning] = field(default_factory=dict)
    """For each of the frame's columns that could hold a count, what it holds."""

    @property
    def has_ages(self) -> bool:
        return self.frame is not None

    @property
    def roles(self) -> dict[str, list[str]]:
        """The headers of the columns that fill each role. Some roles are like children_born=3."""
        found: dict[str, list[str]] = {}
        for column, meaning in self.meanings.items():
            if self.frame and not meaning.doubt:
                found.setdefault(meaning.role, []).append(self.frame.name(column))
        return found

    @property
    def doubted(self) -> list[str]:
        """The headers of the columns that count only some of the women or children."""
        columns = [column for column, meaning in self.meanings.items() if meaning.doubt]
        return [self.frame.name(column) for column in columns] if self.frame else []

    @property
    def missing(self) -> Sequence[str]:
        """What a table needs and this grid lacks. Each is a role, or several that "or" joins."""
        return [*([] if self.has_ages else ["age_group"]), *lacking(self.roles)]


def contents_of(grid: Grid, named: Mapping[str, str]) -> Contents:
    """``named`` gives the user's header for a role. Rows that are unclear raise an InputError.

    >>> rows = [["Edad", "Mujeres", "HNV"], ["15-19", 910, 127], ["20-24", 830, 763]]
    >>> found = contents_of(Grid("census", rows, "sheet"), {})
    >>> found.roles, found.missing
    ({'women': ['Mujeres'], 'children_born': ['HNV']}, ['children_surviving or children_dead'])
    """
    frame = frame_of(grid, named)
    return Contents(frame, counts_in(frame, named)) if frame else Contents()


def frame_of(grid: Grid, named: Mapping[str, str], ignored: Collection[str] = ()) -> Frame | None:
    """The table with one row for each age and area, however its rows were arranged."""
    age_role = next((role for role in DURATION_ROLES if role in named), "age_group")
    frame = find_frame(grid, named.get(age_role, ""))
    if frame is None:
        return None
    frame = with_blocks(without_columns(frame, ignored))
    return without_columns(widened(frame, named), ignored)


def without_columns(frame: Frame, ignored: Collection[str]) -> Frame:
    """The columns to ignore are emptied, so that the rest keep their places."""
    columns = {column for name in ignored for column in columns_named(frame, name)}
    columns -= {frame.ages, *frame.parts}
    if not columns:
        return frame
    headers = [() if c in columns else stack for c, stack in enumerate(frame.headers)]
    rows = [
        [cell.holding(None) if c in columns else cell for c, cell in enumerate(row)]
        for row in frame.rows
    ]
    return replace(frame, headers=headers, rows=rows)


def counts_in(frame: Frame, named: Mapping[str, str]) -> dict[int, Meaning]:
    meanings = meanings_in(frame, named).items()
    return {column: meaning for column, meaning in meanings if meaning.role not in LABEL_ROLES}
