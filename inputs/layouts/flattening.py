"""A frame's sets of columns, one below the other, as a plain table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..errors import InputError, quoted
from ..grid import Grid, cell_text
from ..parsing.dates import is_date
from ..parsing.phrases import header_of, is_date_header, is_sex_header
from ..parsing.sexes import sexes_named
from ..progress import from_column
from .frame import Frame, Spot
from .layout import Layout
from .naming import label_name
from .panels import Panel


def flattened(
    frame: Frame,
    panels: Sequence[Panel],
    given: Mapping[str, int],
    duration_role: str,
    named: Mapping[str, str],
) -> Layout:
    """``given`` are the columns of the date and the sex, if they have those exact names."""
    _require_alike(frame, panels)
    taken = {column for panel in panels for column in panel.columns.values()}
    kept = [column for column in range(len(frame.headers)) if column not in taken]
    roles, headers = list(panels[0].columns), [frame.name(column) for column in kept]
    own = {"age_group": frame.ages, **_recognised(frame, kept), **given}
    columns = {role: kept.index(column) for role, column in own.items()}
    parts = [frame.name(column) for column in frame.parts if column not in own.values()]

    across = {
        "label": [panel.label or "Total" for panel in panels],
        "date": [panel.year for panel in panels],
        "sex": [panel.sex for panel in panels],
    }
    across = {role: texts for role, texts in across.items() if len(set(texts)) > 1}
    if panels[0].sex != "both" and "sex" not in columns:
        across["sex"] = [panel.sex for panel in panels]
    for role, texts in across.items():
        if role in columns:
            cause = f"both its columns and its rows differ by {role}"
            raise InputError(frame.grid.source, cause, "Keep one of the two")
        if role == "label":
            parts.append(label_name(frame.name(frame.ages), texts, headers))
        else:
            columns[role] = len(headers)
        headers.append(parts[-1] if role == "label" else role)
    columns |= {role: len(headers) + place for place, role in enumerate(roles)}
    headers += [frame.name(panels[0].columns[role]) for role in roles]

    rows: list[Sequence[Spot]] = []
    for place, panel in enumerate(panels):
        counts = [panel.columns[role] for role in roles]
        head = frame.band.stop - 1, frame.rows[0][counts[-1]].column if frame.rows else 0
        extra = [Spot(texts[place], *head) for texts in across.values()]
        for row in frame.rows:
            own_extra = extra if row[frame.ages].text else [Spot(None, *head)] * len(extra)
            rows.append([*(row[c] for c in kept), *own_extra, *(row[c] for c in counts)])
    grid = _grid(frame.grid, headers, rows, columns["age_group"])
    return Layout(
        grid if duration_role else replace(grid, notes=(*grid.notes, *_title_doubts(frame))),
        1,
        columns,
        headers,
        duration_role,
        parts=tuple(parts),
        sexes_across="sex" in across,
        guessed=frozenset(own.keys() - given.keys() - {"age_group"}),
        named=frozenset(named),
        account=_account(frame, panels, own, parts),
    )


def _title_doubts(frame: Frame) -> list[str]:
    grid = frame.grid
    titles = (cell_text(cell) for row in grid.rows[: frame.band.start] for cell in row)
    note = (
        f"{grid.source}: its title speaks of married women. The methods by age need all women, "
        "and are biased without the single."
    )
    return [note] * any("wives" in header_of(title).tags for title in titles)


def _require_alike(frame: Frame, panels: Sequence[Panel]) -> None:
    for panel in panels:
        if odd := panel.columns.keys() ^ panels[0].columns.keys():
            role = min(odd)
            name = frame.name({**panel.columns, **panels[0].columns}[role])
            cause = f"{quoted(name)} has no counterpart in every set of columns"
            raise InputError(frame.grid.source, cause, "Add them, or remove it")


def _recognised(frame: Frame, columns: Sequence[int]) -> dict[str, int]:
    """Columns of dates and of sexes under other names, if their values bear that out."""
    found: dict[str, list[int]] = {"date": [], "sex": []}
    for column in columns:
        name = frame.name(column)
        if is_date_header(name) and all(map(is_date, frame.values(column))):
            found["date"].append(column)
        # One value alone may be the sex of the women.
        if is_sex_header(name) and len(sexes := sexes_named(frame.values(column))) > 1:
            found["sex"] += [column] * (None not in sexes.values())
    return {role: own[0] for role, own in found.items() if len(own) == 1}


def _grid(grid: Grid, headers: Sequence[str], rows: Sequence[Sequence[Spot]], ages: int) -> Grid:
    def address(row: int, column: int) -> str:
        return grid.address(*rows[max(row - 1, 0)][column][1:])

    cells = [headers, *([cell.value for cell in row] for row in rows)]
    return replace(
        grid,
        rows=cells,
        addresses=address,
        lines=lambda row: grid.row_name(rows[row - 1][ages].row),
    )


def _account(
    frame: Frame, panels: Sequence[Panel], of_rows: Mapping[str, int], parts: Sequence[str]
) -> str:
    """Which columns were read, for the user to check."""
    first = next((panel for panel in panels if panel.sex == "both"), panels[0])
    said, classes = [], {}
    for role, column in {**of_rows, **first.columns}.items():
        name = frame.name(column)
        if "=" in role:
            classes.setdefault(role.partition("=")[0], []).append(frame.headers[column][-1])
        else:
            said.append(from_column(role, name))
    said += [f'women by {role} from "{own[0]}" to "{own[-1]}"' for role, own in classes.items()]
    if len(panels) > 1:
        said.append(f"{len(panels)} such sets of columns")
    said += [f"a table for each {name}" for name in parts]
    return "; ".join(said)
