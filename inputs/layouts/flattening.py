"""A frame's sets of columns, one below the other, as a plain table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...words.text import Text, joined
from ..errors import InputError, quoted
from ..grid import Grid, cell_text
from ..parsing.dates import is_date
from ..parsing.phrases import header_of, is_date_header, is_sex_header
from ..parsing.roles import is_class, split_class
from ..parsing.sexes import sexes_named
from ..progress import from_column
from .frame import Frame, Spot
from .layout import Layout
from .naming import TOTAL, label_name
from .panels import Panel


def flattened(
    frame: Frame,
    panels: Sequence[Panel],
    *,
    given: Mapping[str, int],
    duration_role: str,
    named: Mapping[str, str],
) -> Layout:
    """``given`` are the columns of the date and the sex, if they have those exact names.

    The new table has the frame's labels, then what tells the panels apart, and then the counts.
    """
    _require_alike(frame, panels)
    taken = {column for panel in panels for column in panel.columns.values()}
    kept = [column for column in range(len(frame.headers)) if column not in taken]
    of_rows = {"age_group": frame.ages, **_dates_and_sexes(frame, kept), **given}
    for role, column in of_rows.items():
        if column in taken:
            cause = Text(
                "{name} cannot hold both {role} and a count",
                name=quoted(frame.name(column)),
                role=role,
            )
            raise InputError(frame.grid.source, cause, Text("Name one column for each role"))
    headers = [frame.name(column) for column in kept]
    columns = {role: kept.index(column) for role, column in of_rows.items()}
    parts = [frame.name(column) for column in frame.parts if column not in of_rows.values()]

    across = _differences(panels, has_sex_column="sex" in columns)
    for role, texts in across.items():
        if role in columns:
            cause = Text("both its columns and its rows differ by sex")
            if role == "date":
                cause = Text("both its columns and its rows differ by date")
            raise InputError(frame.grid.source, cause, Text("Keep one of the two"))
        if role == "label":
            parts.append(label_name(frame.name(frame.ages), texts, headers))
            headers.append(parts[-1])
        else:
            columns[role] = len(headers)
            headers.append(role)
    for role, column in panels[0].columns.items():
        columns[role] = len(headers)
        headers.append(frame.name(column))

    grid = _grid(frame, panels, headers, kept, list(across.values()))
    if not duration_role:
        grid = replace(grid, notes=(*grid.notes, *_title_doubts(frame)))
    return Layout(
        grid=grid,
        first_row=1,
        columns=columns,
        headers=headers,
        duration_role=duration_role,
        parts=tuple(parts),
        sexes_across="sex" in across,
        guessed=frozenset(of_rows.keys() - given.keys() - {"age_group"}),
        named=frozenset(named),
        account=_account(frame, panels, of_rows, parts),
    )


def _differences(panels: Sequence[Panel], has_sex_column: bool) -> dict[str, list[str]]:
    """Each panel's label, date and sex, as far as those need a column."""
    found = {
        "label": [panel.label or TOTAL for panel in panels],
        "date": [panel.year for panel in panels],
        "sex": [panel.sex for panel in panels],
    }
    differences = {role: texts for role, texts in found.items() if len(set(texts)) > 1}
    if panels[0].sex != "both" and not has_sex_column:
        differences["sex"] = found["sex"]
    return differences


def _title_doubts(frame: Frame) -> list[str]:
    grid = frame.grid
    titles = (cell_text(cell) for row in grid.rows[: frame.band.start] for cell in row)
    note = Text(
        "{source}: its title speaks of married women. The methods by age need all women, and are "
        "biased without the single.",
        source=grid.source,
    )
    return [note] if any("wives" in header_of(title).tags for title in titles) else []


def _require_alike(frame: Frame, panels: Sequence[Panel]) -> None:
    for panel in panels:
        if odd := panel.columns.keys() ^ panels[0].columns.keys():
            role = min(odd)
            name = frame.name({**panel.columns, **panels[0].columns}[role])
            cause = Text("{name} has no counterpart in every set of columns", name=quoted(name))
            raise InputError(frame.grid.source, cause, Text("Add them, or remove it"))


def _dates_and_sexes(frame: Frame, columns: Sequence[int]) -> dict[str, int]:
    """Columns of dates and of sexes under other names, if their values bear that out."""
    found: dict[str, list[int]] = {"date": [], "sex": []}
    for column in columns:
        name = frame.name(column)
        if (
            is_date_header(name)
            and all(map(is_date, frame.values(column)))
            and not _differs_by_age(frame, column)
        ):
            found["date"].append(column)
        # One value alone may be the sex of the women.
        if is_sex_header(name):
            sexes = sexes_named(frame.values(column))
            if len(sexes) > 1 and None not in sexes.values():
                found["sex"].append(column)
    return {role: rivals[0] for role, rivals in found.items() if len(rivals) == 1}


def _differs_by_age(frame: Frame, column: int) -> bool:
    """A census has one date for all ages. The dates of estimates are each of one age, or a few."""
    ages: dict[str, set[str]] = {}
    for row in frame.aged:
        ages.setdefault(row[column].text, set()).add(row[frame.ages].text)
    return len(ages) > 3 and 2 * max(map(len, ages.values())) < len(frame.values(frame.ages))


def _grid(
    frame: Frame,
    panels: Sequence[Panel],
    headers: Sequence[str],
    kept: Sequence[int],
    across: Sequence[Sequence[str]],
) -> Grid:
    """The ``kept`` columns, each panel's texts from ``across``, and its counts."""
    counted = [[panel.columns[role] for role in panels[0].columns] for panel in panels]
    cells: list[Sequence[object]] = [headers]
    for place, counts in enumerate(counted):
        labels = [
            [texts[place] if row[frame.ages].text else None for row in frame.rows]
            for texts in across
        ]
        columns = [*map(frame.cells, kept), *labels, *map(frame.cells, counts)]
        cells += zip(*columns, strict=True)

    def spot(row: int, column: int) -> Spot:
        panel, line = divmod(max(row - 1, 0), len(frame.rows))
        if column < len(kept):
            return frame.rows[line][kept[column]]
        if column < len(kept) + len(across):
            return Spot(None, frame.band.stop - 1, frame.rows[0][counted[panel][-1]].column)
        return frame.rows[line][counted[panel][column - len(kept) - len(across)]]

    def address(row: int, column: int) -> str:
        found = spot(row, column)
        return frame.grid.address(found.row, found.column)

    def row_name(row: int) -> str:
        return frame.grid.row_name(frame.rows[(row - 1) % len(frame.rows)][frame.ages].row)

    return replace(frame.grid, rows=cells, addresses=address, lines=row_name)


def _account(
    frame: Frame, panels: Sequence[Panel], of_rows: Mapping[str, int], parts: Sequence[str]
) -> str:
    """Which columns were read, for the user to check."""
    first = next((panel for panel in panels if panel.sex == "both"), panels[0])
    said, classes = [], {}
    for role, column in {**of_rows, **first.columns}.items():
        name = frame.name(column)
        if is_class(role):
            classes.setdefault(split_class(role)[0], []).append(frame.headers[column][-1])
        else:
            said.append(from_column(role, name))
    for role, names in classes.items():
        first_name, last_name = names[0], names[-1]
        said.append(
            Text(
                'women by {role} from "{first_name}" to "{last_name}"',
                role=role,
                first_name=first_name,
                last_name=last_name,
            )
        )
    if len(panels) > 1:
        said.append(Text("{count} such sets of columns", count=len(panels)))
    said += [Text("a table for each {name}", name=name) for name in parts]
    return joined(said, "; ")
