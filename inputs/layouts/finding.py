"""From a file's grids to its one table, which may lie in two parts."""

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import reduce

from ...words.text import Text, joined, listed
from ..errors import InputError, quoted
from ..grid import Grid
from ..parsing.headers import header_key
from ..parsing.roles import ROLES
from ..surfaces import offered, setting
from . import joining
from .contents import frame_of
from .halves import (
    Pair,
    counts_only_mothers,
    half_of,
    lacked_by_both,
    pairs_that_fit,
    said_to_be_joined,
    with_women_joined,
)
from .labels import columns_to_part_by, parting_settings
from .layout import Layout, likeliest_header
from .matching import Half
from .one_table import NoTableError, exact_table, is_complete, published_table
from .panels import columns_named, lacking
from .shortfall import shortfall
from .splitting import tables_on


def find_layout(
    grids: Sequence[Grid],
    named: Mapping[str, str],
    ignored: Collection[str] = (),
    other_sheets: Callable[[], Sequence[Grid]] = tuple,
) -> Layout:
    """The one whole table, or else the one pair of tables that make a whole.

    ``named`` gives the user's own header for a role. If she chose a sheet that has only some of the
    counts, the rest is looked for on the ``other_sheets``.
    """
    _require_known_roles(named)
    if len({header_key(name) for name in named.values()}) < len(named):
        raise InputError(
            setting("column"), Text("one column is given two roles"), Text("Name one for each")
        )
    grids = [table for grid in grids for table in tables_on(grid)]
    _require_ignored(grids, named, ignored)
    tables, misses = _whole_tables(grids, named, ignored)
    if len(tables) > 1:
        raise _several_tables(tables)
    whole = tables[0][1] if tables else None
    if isinstance(whole, Layout) and not counts_only_mothers(whole):
        return _beside_others(whole, grids)
    if isinstance(whole, InputError):
        raise whole

    halves = with_women_joined(_halves(grids, named, ignored))
    pairs = pairs_that_fit(halves, halves)
    if halves and not pairs:
        others = [table for grid in other_sheets() for table in tables_on(grid)]
        pairs = pairs_that_fit(halves, _halves(others, named, ignored))
    if len(pairs) == 1:
        return said_to_be_joined(pairs[0])
    if whole:
        return _beside_others(whole, grids)
    if pairs:
        raise _several_pairs(pairs)
    nearest = min(misses, key=lambda miss: miss.missing)
    raise shortfall(grids, named, ignored) or InputError(
        nearest.place, nearest.cause, nearest.remedy
    )


def find_joined_layout(
    firsts: Sequence[Grid],
    seconds: Sequence[Grid],
    named: Mapping[str, str],
    ignored: Collection[str] = (),
) -> Layout:
    """The table whose second part the user has named."""
    _require_known_roles(named)
    firsts, seconds = ([t for grid in side for t in tables_on(grid)] for side in (firsts, seconds))
    _require_ignored([*firsts, *seconds], named, ignored)
    sources = {grid.source for grid in seconds}
    firsts = [grid for grid in firsts if grid.source not in sources] or firsts
    ones = _named_halves(firsts, named, ignored, is_second=False)
    others = _named_halves(seconds, named, ignored, is_second=True)
    if len(ones) > 1 or len(others) > 1:
        pairs = pairs_that_fit(ones, others)
        if len(pairs) != 1:
            raise _several_pairs(pairs) if pairs else _several_halves(ones, others)
        return said_to_be_joined(pairs[0])

    one, other = ones[0], others[0]
    for role in named.keys() - one.layout.named - other.layout.named:
        cause = Text(
            "neither it nor {other} has a column named {name}",
            other=other.source,
            name=quoted(named[role]),
        )
        raise InputError(one.source, cause, Text("Correct {setting}", setting=setting("column")))
    if missing := lacked_by_both(one, other):
        needs = [listed(need.split(" or "), "or") for need in missing]
        roles = reduce(
            lambda one, other: Text("{one}, nor of {other}", one=one, other=other), needs
        )
        cause = Text(
            "neither it nor {other} has a column of {roles}", other=other.source, roles=roles
        )
        remedy = Text(
            "Give a table that has them, or name their columns with {setting}",
            setting=setting("column"),
        )
        raise InputError(one.source, cause, remedy)
    layout = joining.joined(one, other).layout
    if not lacking(one.layout.columns) and layout.grid.source == one.source:
        cause = Text("it has all the counts, and {other} adds nothing to them", other=other.source)
        raise InputError(one.source, cause, Text("Leave out {setting}", setting=_second_settings()))
    return layout


def _second_settings() -> str:
    return listed([setting(name) for name in ("with_", "with_sheet") if offered(name)], "or")


def _require_known_roles(named: Mapping[str, str]) -> None:
    for role in named:
        if role not in ROLES:
            remedy = Text("Use one of the roles {roles}", roles=listed(ROLES, "or", len(ROLES)))
            raise InputError(
                setting("column"), Text("{role} is not a role", role=quoted(role)), remedy
            )


def _require_ignored(
    grids: Sequence[Grid], named: Mapping[str, str], ignored: Collection[str]
) -> None:
    frames = []
    for grid in grids if ignored else ():
        with suppress(InputError):
            frames += filter(None, [frame_of(grid, named)])
    for name in ignored if frames else ():
        if not any(columns_named(frame, name) for frame in frames):
            names = filter(None, map(frames[0].name, range(len(frames[0].headers))))
            remedy = Text(
                "Give one of the table's headers: {names}",
                names=listed([*map(quoted, names)], "or"),
            )
            raise InputError(
                setting("ignore"), Text("no column is named {name}", name=quoted(name)), remedy
            )


def _whole_tables(
    grids: Sequence[Grid], named: Mapping[str, str], ignored: Collection[str]
) -> tuple[list[tuple[Grid, Layout | InputError]], list[NoTableError]]:
    """Each table or its fault, and what the other grids lack. Exact headers come first."""
    headers = [likeliest_header(grid, named) for grid in grids]
    exact = [header for header in headers if is_complete(header, named)]
    tables, misses = [], []
    for header in exact or headers:
        try:
            read = exact_table if exact else published_table
            tables.append((header.grid, read(header, named, ignored)))
        except NoTableError as miss:
            misses.append(miss)
        except InputError as fault:
            tables.append((header.grid, fault))
    return tables, misses


def _halves(
    grids: Sequence[Grid], named: Mapping[str, str], ignored: Collection[str]
) -> list[Half]:
    found = []
    for grid in grids:
        with suppress(InputError):
            found += filter(None, [half_of(grid, named, ignored)])
    return found


def _named_halves(
    grids: Sequence[Grid], named: Mapping[str, str], ignored: Collection[str], *, is_second: bool
) -> list[Half]:
    found, faults = [], []
    for grid in grids:
        try:
            found += filter(None, [half_of(grid, named, ignored, is_second=is_second)])
        except InputError as fault:
            faults.append(fault)
    if not found:
        cause = Text("no table of women or children by age was found in it")
        remedy = Text(
            "Give one that has headers, and name its columns with {setting}",
            setting=setting("column"),
        )
        raise faults[0] if faults else InputError(grids[0].source, cause, remedy)
    return found


def _beside_others(layout: Layout, grids: Sequence[Grid]) -> Layout:
    """The other tables of its own sheet are named, since the user may have meant them too."""
    (ours,) = (grid for grid in grids if grid.source == layout.grid.source)
    others = [grid.part for grid in grids if grid.whole == ours.whole and grid is not ours]
    if not (ours.part and others):
        return layout
    return layout.with_note(
        Text(
            "{whole}: left out the other tables, in {others}.",
            whole=ours.whole,
            others=listed(others),
        )
    )


def _several_tables(tables: Sequence[tuple[Grid, Layout | InputError]]) -> InputError:
    (first, layout), (second, _), *_ = tables
    if first.whole == second.whole:
        header = likeliest_header(second, {})
        columns = [column for column, name in enumerate(header.headers) if name]
        corner = header.first_row - 1, columns[min(1, len(columns) - 1)]
        cause = Text("another table starts here, with all the counts too")
        return InputError(
            second.place(*corner), cause, Text("Give each a sheet or file of its own")
        )
    sheets = dict.fromkeys(quoted(grid.sheet) for grid, _ in tables if grid.sheet)
    remedy = _with_parting(
        Text("Choose one with {setting}", setting=setting("sheet", *sheets)), layout
    )
    return InputError(
        first.source, Text("there is another table in {other}", other=second.source), remedy
    )


def _several_pairs(pairs: Sequence[Pair]) -> InputError:
    sheets = [(pair.first.layout.grid.sheet, pair.second.layout.grid.sheet) for pair in pairs]
    remedy = Text("Keep one pair of tables in the file")
    if len(set(sheets)) == len(sheets) and offered("with_sheet"):
        ways = [
            joined(
                setting(name, quoted(sheet))
                for name, sheet in zip(("sheet", "with_sheet"), pair, strict=True)
                if sheet
            )
            for pair in sheets
        ]
        remedy = _with_parting(Text("Give {what}", what=listed(ways, "or", 6)), pairs[0].layout)
    cause = Text(
        "the children born and their survival are in separate tables, and several pairs fit"
    )
    return InputError(pairs[0].first.source, cause, remedy)


def _several_halves(ones: Sequence[Half], others: Sequence[Half]) -> InputError:
    ways = [
        setting(name, *dict.fromkeys(quoted(half.layout.grid.sheet) for half in halves))
        for name, halves in (("sheet", ones), ("with_sheet", others))
        if len({half.layout.grid.sheet for half in halves}) > 1
    ]
    remedy = (
        Text("Give {what}", what=joined(ways, ", and "))
        if ways
        else Text("Give each a sheet or file of its own")
    )
    place = (ones if len(ones) > 1 else others)[0].source
    return InputError(place, Text("it is one of several tables that could be joined"), remedy)


def _with_parting(remedy: str, layout: Layout | InputError) -> str:
    """The remedy, and what the next message would ask for."""
    if isinstance(layout, InputError) or not (columns := columns_to_part_by(layout)):
        return remedy
    return Text(
        "{remedy}; and part its areas with {parting}",
        remedy=remedy,
        parting=parting_settings(layout, columns),
    )
