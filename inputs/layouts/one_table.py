"""From one grid to its table: by exact headers, or by the words of an office's headers."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce

from ...words.text import Text, joined, listed
from .. import surfaces
from ..errors import InputError, quoted
from ..parsing.headers import header_key
from ..parsing.numbers import is_number
from ..parsing.phrases import header_of
from ..parsing.roles import DURATION_ROLES, LABEL_ROLES, ROLES, is_class
from ..parsing.vocabulary import ALL_BIRTHS
from ..surfaces import offered
from .blocks import with_blocks
from .contents import counts_in, frame_of, without_columns
from .flattening import flattened
from .frame import Frame, framed
from .layout import Layout
from .panels import Panel, columns_named, lacking, meanings_in, panels_of


class NoTableError(InputError):
    """A grid that is not a summary table."""

    missing = len(ROLES)
    """How many roles it lacks."""


def is_complete(header: Layout, named: Mapping[str, str]) -> bool:
    roles = {*header.columns, header.duration_role}
    return {"age_group", "women", *named} <= roles and not lacking(roles)


def _has_units(header: Layout) -> bool:
    """Whether the row below the headers says that some columns hold no counts."""
    grid, row = header.grid, header.first_row
    below = [grid.text(row, column) for column in header.columns.values() if row < len(grid.rows)]
    units = {"percent", "proportion", "mean", "thousands"}
    return any(header_of(text).tags & units for text in below if not is_number(text))


def exact_table(header: Layout, named: Mapping[str, str], ignored: Collection[str]) -> Layout:
    """The table under one row of exact names."""
    if _has_units(header):
        return published_table(header, named, ignored)
    if header.repeated:
        with suppress(NoTableError):
            return published_table(header, named, ignored)
        column, role = header.repeated
        place = header.grid.place(header.first_row - 1, column)
        raise InputError(
            place, Text("a second column is named {role}", role=role), Text("Rename or remove one")
        )
    width = max(i for i, name in enumerate(header.headers) if name) + 1
    stacks = [(name,) if name else () for name in header.headers[:width]]
    band = range(header.first_row - 1, header.first_row)
    frame = framed(header.grid, stacks, header.columns["age_group"], band)
    frame = with_blocks(without_columns(frame, ignored))
    if not all(frame.headers[column] for column in header.columns.values()):
        return published_table(header, named, ignored)
    counts = {role: column for role, column in header.columns.items() if role not in LABEL_ROLES}
    for column, meaning in meanings_in(frame, named).items():
        if meaning.role in ("childless", "not_stated") and column not in header.columns.values():
            counts.setdefault(meaning.role, column)
    given = {role: header.columns[role] for role in ("date", "sex") if role in header.columns}
    return flattened(
        frame, [Panel(counts)], given=given, duration_role=header.duration_role, named=named
    )


def published_table(header: Layout, named: Mapping[str, str], ignored: Collection[str]) -> Layout:
    """The table as an office lays it out, found by its ages and read by its headers' words."""
    frame = frame_of(header.grid, named, ignored)
    if frame is None:
        raise _no_table(header, ["age_group", *lacking(header.columns)], named)
    header = replace(header, headers=[frame.name(column) for column in range(len(frame.headers))])
    for role, name in named.items():
        if not columns_named(frame, name):
            raise _no_table(header, [role], named)

    meanings = counts_in(frame, named)
    panels = panels_of(frame, meanings, wives=bool(_duration_role(frame, named)))
    if not panels:
        sure = [meaning for meaning in meanings.values() if not meaning.doubt]
        missing = (
            lacking({meaning.role for meaning in sure})
            or lacking({meaning.role for meaning in sure if meaning.sex == "both"})
            or ["children_born"]
        )
        doubted = [frame.name(column) for column, meaning in meanings.items() if meaning.doubt]
        raise _no_table(replace(header, first_row=frame.band.stop), missing, named, doubted)
    return layout_of(frame, panels, named)


def layout_of(frame: Frame, panels: Sequence[Panel], named: Mapping[str, str]) -> Layout:
    """The plain table of the columns that were found by their headers' words."""
    duration_role = _duration_role(frame, named)
    given = {}
    for role in ("date", "sex"):
        columns = columns_named(frame, named.get(role, role))
        if columns and (role in named or header_key(frame.name(columns[0])) == role):
            given[role] = columns[0]
    layout = flattened(frame, panels, given=given, duration_role=duration_role, named=named)
    notes = (*layout.grid.notes, *_unknown_words(frame, panels[0], named))
    return replace(layout, grid=replace(layout.grid, notes=notes), exact=False)


def _unknown_words(frame: Frame, panel: Panel, named: Mapping[str, str]) -> list[str]:
    """Unknown words could narrow what a column counts, unless they name its set of columns."""
    of_label, notes = set(header_of(panel.label).rest.split()), []
    for role, column in panel.columns.items():
        if role in named or is_class(role):
            continue
        name = frame.headers[column][-1]
        if role == "children_born" and header_key(name) in ALL_BIRTHS:
            notes.append(
                Text(
                    "{source}: {name} was taken for children_born. It may include stillbirths, "
                    "which would count as deaths and make the estimates too high. If it has live "
                    "births alone, give {column}.",
                    source=frame.grid.source,
                    name=quoted(name),
                    column=surfaces.column(role, name),
                )
            )
        elif set(header_of(name).rest.split()) - of_label:
            notes.append(
                Text(
                    "{source}: {name} was taken for {role}, though not all its words are known. If "
                    "that is right, give {column}.",
                    source=frame.grid.source,
                    name=quoted(name),
                    role=role,
                    column=surfaces.column(role),
                )
            )
    return notes


def _duration_role(frame: Frame, named: Mapping[str, str]) -> str:
    """The role of the column of ages, if the user or its header says that it holds durations."""
    if given := [role for role in (*DURATION_ROLES, "age_group") if role in named]:
        return "" if given[0] == "age_group" else given[0]
    name = frame.name(frame.ages)
    tags = header_of(name).tags
    if "age" in tags and not tags.isdisjoint(DURATION_ROLES.values()):
        ways = [surfaces.column(role) for role in ("age_group", *reversed(DURATION_ROLES))]
        cause = Text("{name} could hold ages or durations", name=quoted(name))
        raise InputError(frame.grid.source, cause, Text("Give {what}", what=listed(ways, "or")))
    roles = (
        role for role, tag in DURATION_ROLES.items() if tag in tags or role == header_key(name)
    )
    return next(roles, "")


def _no_table(
    header: Layout, missing: Sequence[str], named: Mapping[str, str], doubted: Sequence[str] = ()
) -> NoTableError:
    """Each of ``missing`` is a role, or several that "or" joins."""
    grid, found = header.grid, listed([quoted(name) for name in header.headers if name])
    if not found:
        cause = Text("it has no headers") if grid.rows else Text("it is empty")
        return NoTableError(grid.source, cause, Text("Give a table with a header row"))
    needs = [need.split(" or ") for need in missing]
    wanted = [listed([quoted(named.get(role, role)) for role in roles], "or") for roles in needs]
    names = reduce(lambda one, other: Text("{one}, nor {other}", one=one, other=other), wanted)
    cause = Text("no column is named {names} (found {found})", names=names, found=found)
    if doubted:
        cause = Text(
            "{cause}, and {doubted} seems to count only some of the women or children",
            cause=cause,
            doubted=quoted(doubted[0]),
        )
    remedy = Text("Rename the headers, or leave them out and keep to the usual order")
    if offered("column"):
        ways = joined([surfaces.column(roles[0]) for roles in needs], " and ")
        remedy = Text("Name yours with {ways}, by its header or its letter", ways=ways)
    error = NoTableError(grid.row_place(header.first_row - 1), cause, remedy)
    error.missing = len(missing)
    return error
