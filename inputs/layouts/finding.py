"""From a file's grids to its one table, however that is laid out."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ..errors import InputError, listed, quoted
from ..grid import Grid
from ..parsing.headers import header_key
from ..parsing.numbers import is_number
from ..parsing.phrases import header_of
from ..parsing.roles import DURATION_ROLES, ROLES
from .blocks import with_blocks
from .flattening import flattened
from .frame import Frame, find_frame, framed
from .layout import Layout, likeliest_header
from .long import widened
from .panels import Panel, columns_named, lacking, meanings_in, panels_of

_OF_ROWS = ("age_group", "date", "sex", *DURATION_ROLES)


class _Incomplete(InputError):
    """A grid that is not such a table. ``found`` is how near it comes."""

    found = 0


def find_layout(grids: Sequence[Grid], named: Mapping[str, str]) -> Layout:
    """A header row of exact names comes first. ``named`` gives the user's own header for a role."""
    for role in named:
        if role not in ROLES:
            remedy = f"Write ROLE=NAME, where ROLE is {listed(ROLES, 'or', len(ROLES))}"
            raise InputError("--column", f"{quoted(role)} is not a role", remedy)
    if len({header_key(name) for name in named.values()}) < len(named):
        raise InputError("--column", "one column is given two roles", "Name one for each")
    headers = [likeliest_header(grid, named) for grid in grids]
    exact = [own for own in headers if _is_complete(own, named)]
    found: list[tuple[str, Layout | InputError]] = []
    for own in exact or headers:
        try:
            layout = _exact(own, named) if exact else _published(own, named)
            found.append((own.grid.source, layout))
        except InputError as error:
            found.append((own.grid.source, error))
    tables = [pair for pair in found if not isinstance(pair[1], _Incomplete)]
    if len(tables) > 1:
        cause = f"there is another table in {tables[1][0]}"
        raise InputError(tables[0][0], cause, "Choose one with --sheet")
    _, best = tables[0] if tables else max(found, key=lambda pair: getattr(pair[1], "found", 0))
    if isinstance(best, InputError):
        raise InputError(best.place, best.cause, best.remedy)
    return best


def _is_complete(header: Layout, named: Mapping[str, str]) -> bool:
    roles = {*header.columns, header.duration_role}
    return {"age_group", "women", *named} <= roles and not lacking(roles)


def _has_units(header: Layout) -> bool:
    """Whether the row below the headers says that some columns hold no counts."""
    grid, row = header.grid, header.first_row
    below = [grid.text(row, column) for column in header.columns.values() if row < len(grid.rows)]
    units = {"percent", "proportion", "mean", "thousands"}
    return any(header_of(text).tags & units for text in below if not is_number(text))


def _exact(header: Layout, named: Mapping[str, str]) -> Layout:
    if _has_units(header):
        return _published(header, named)
    if header.repeated:
        with suppress(_Incomplete):
            return _published(header, named)
        column, role = header.repeated
        place = header.grid.place(header.first_row - 1, column)
        raise InputError(place, f"a second column is named {role}", "Rename or remove one")
    width = max(i for i, name in enumerate(header.headers) if name) + 1
    stacks = [(name,) if name else () for name in header.headers[:width]]
    band = range(header.first_row - 1, header.first_row)
    frame = with_blocks(framed(header.grid, stacks, header.columns["age_group"], band))
    counts = {role: column for role, column in header.columns.items() if role not in _OF_ROWS}
    for column, own in meanings_in(frame, named).items():
        if own.role in ("childless", "not_stated") and column not in header.columns.values():
            counts.setdefault(own.role, column)
    given = {role: header.columns[role] for role in ("date", "sex") if role in header.columns}
    return flattened(frame, [Panel("", "", "both", counts)], given, header.duration_role, named)


def _published(header: Layout, named: Mapping[str, str]) -> Layout:
    durations = [role for role in DURATION_ROLES if role in named]
    frame = find_frame(header.grid, {"age_group": named[durations[0]]} if durations else named)
    if frame is None:
        raise _incomplete(header, header.headers, ["age_group", *lacking(header.columns)], named)
    frame = widened(with_blocks(frame), named)
    for role, name in named.items():
        if not columns_named(frame, name):
            raise _incomplete(header, _names(frame), [role], named)
    duration = "".join(durations[:1]) or _duration_role(frame, named)
    meanings = meanings_in(frame, named)
    meanings = {column: own for column, own in meanings.items() if own.role not in _OF_ROWS}
    panels = panels_of(frame, meanings, wives=bool(duration))
    if not panels:
        roles = {own.role for own in meanings.values() if not own.doubt}
        passed = [frame.name(column) for column, own in meanings.items() if own.doubt]
        of_all = {own.role for own in meanings.values() if not own.doubt and own.sex == "both"}
        missing = lacking(roles) or lacking(of_all) or ["children_born"]
        raise _incomplete(
            replace(header, first_row=frame.band.stop), _names(frame), missing, named, passed
        )
    given = {
        role: column
        for role in ("date", "sex")
        for column in range(len(frame.headers))
        if column in columns_named(frame, named.get(role, role))[:1]
        and (role in named or header_key(frame.name(column)) == role)
    }
    layout = flattened(frame, panels, given, duration, named)
    notes = (*layout.grid.notes, *_unknown_words(frame, panels[0], named))
    return replace(layout, grid=replace(layout.grid, notes=notes), exact=False)


def _unknown_words(frame: Frame, panel: Panel, named: Mapping[str, str]) -> list[str]:
    """They could narrow what a column counts. Those that name its set of columns do not."""
    known = header_of(panel.label).rest.split()
    return [
        f"{frame.grid.source}: {quoted(frame.headers[column][-1])} was taken for {role}, though "
        f"not all its words are known. If that is right, give --column {role}=NAME."
        for role, column in panel.columns.items()
        if role not in named
        and "=" not in role
        and any(word not in known for word in header_of(frame.headers[column][-1]).rest.split())
    ]


def _duration_role(frame: Frame, named: Mapping[str, str]) -> str:
    name = frame.name(frame.ages)
    tags = header_of(name).tags
    if "age_group" in named:
        return ""
    if "age" in tags and not tags.isdisjoint(DURATION_ROLES.values()):
        cause = f"{quoted(name)} could hold ages or durations"
        remedy = "Give --column age_group=NAME, years_married=NAME or years_since_first_birth=NAME"
        raise InputError(frame.grid.source, cause, remedy)
    roles = (
        role for role, way in DURATION_ROLES.items() if way in tags or role == header_key(name)
    )
    return next(roles, "")


def _names(frame: Frame) -> list[str]:
    return [frame.name(column) for column in range(len(frame.headers))]


def _incomplete(
    header: Layout,
    names: Sequence[str],
    missing: Sequence[str],
    named: Mapping[str, str],
    passed: Sequence[str] = (),
) -> _Incomplete:
    found = listed([quoted(name) for name in names if name])
    if not found:
        return _Incomplete(
            header.grid.source,
            "it has no headers" if header.grid.rows else "it is empty",
            "Give a table with a header row",
        )
    wanted = [" or ".join(quoted(named.get(r, r)) for r in own.split(" or ")) for own in missing]
    cause = f"no column is named {', nor '.join(wanted)} (found {found})"
    if passed:
        cause += f", and {quoted(passed[0])} seems to count only some of the women or children"
    options = " and ".join(f"--column {own.split()[0]}=NAME" for own in missing)
    remedy = f"Name yours with {options}, by its header or its letter"
    error = _Incomplete(header.grid.row_place(header.first_row - 1), cause, remedy)
    error.found = 10 - len(missing)
    return error
