"""Saying what a file lacks and what it does hold, when no table in it can serve."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress

from ...words.text import Text, joined, listed
from ..errors import InputError, quoted
from ..grid import Grid, cell_text, with_remark
from ..parsing.meanings import meaning_of
from ..parsing.roles import split_class
from ..surfaces import column, offered, setting
from .contents import Contents, contents_of
from .panels import lacking

_WORDS = {
    "women": Text("women"),
    "born": Text("children ever born"),
    "surviving": Text("children surviving"),
    "dead": Text("children dead"),
}
_TOP_ROWS, _LEFT_COLUMNS, _ROWS_OF_A_BLOCK = 12, 60, 4


def shortfall(
    grids: Sequence[Grid], named: Mapping[str, str], ignored: Collection[str]
) -> InputError | None:
    """The refusal, if some counts by age were found. Otherwise the headers are the trouble."""
    found: list[tuple[Grid, Contents]] = []
    for grid in grids:
        with suppress(InputError):
            found.append((grid, contents_of(grid, named)))
    partial = [(grid, contents) for grid, contents in found if _subjects(contents.roles)]
    if not partial:
        return None
    grid, best = min(partial, key=lambda pair: len(pair[1].missing))
    if not best.missing or named.keys() - best.roles.keys() - {"age_group", "date", "sex"}:
        return None

    unknown = [name for name in _unknown_columns(best) if name not in ignored]
    doubted = _doubted_for_a_gap(best)
    missing, present = _in_words(best.missing), _with_headers(best)
    cause = Text("it lacks {missing} by age. It has {present}", missing=missing, present=present)
    if unknown or doubted:
        cause = Text(
            "no column is known to hold {missing} by age. It has {present}",
            missing=missing,
            present=present,
        )
    if doubted:
        cause = Text(
            "{cause}, and {doubted} seems to count only some of the women or children",
            cause=cause,
            doubted=quoted(doubted[0]),
        )
    for other, contents in found:
        roles = contents.roles if contents.has_ages else _roles_mentioned(other)
        if other is not grid and _fills_a_gap(roles, best):
            name = Text("Sheet {name}", name=quoted(other.sheet)) if other.sheet else other.source
            counts = listed(_subjects(roles))
            if contents.has_ages:
                cause = Text(
                    "{cause}. {name} has {counts}, but it does not fit this table",
                    cause=cause,
                    name=name,
                    counts=counts,
                )
            else:
                cause = Text(
                    "{cause}. {name} has {counts}, but not by age",
                    cause=cause,
                    name=name,
                    counts=counts,
                )
            break
    return InputError(grid.source, cause, _remedy(best.missing, [*unknown, *doubted]))


def described(grid: Grid, contents: Contents) -> str:
    """What a grid that is no whole table holds, in a few words."""
    if subjects := _subjects(contents.roles):
        return Text("{subjects}, by age", subjects=listed(subjects))
    if contents.has_ages:
        return Text("ages, but no known counts of women or children")
    if subjects := _subjects(_roles_mentioned(grid)):
        return Text("{subjects}, but not by age", subjects=listed(subjects))
    return Text("no table by age")


def _in_words(missing: Sequence[str]) -> str:
    """Each of ``missing`` is a role, or several that "or" joins."""
    either = Text("children surviving or dead")
    return listed([either if " or " in need else listed(_subjects([need])) for need in missing])


def _roles_mentioned(grid: Grid) -> set[str]:
    """The counts that the headers and labels speak of. A lone cell is a title or a note."""
    rows = ([*filter(None, map(cell_text, row[:_LEFT_COLUMNS]))] for row in grid.rows[:_TOP_ROWS])
    texts = {text for row in rows if len(row) > 1 for text in row if _is_wordy(text)}
    meanings = [meaning_of([text]) for text in texts]
    return {meaning.role for meaning in meanings if meaning.role and not meaning.doubt}


def _is_wordy(text: str) -> bool:
    """A number, or a single letter such as F, may as well be a code."""
    return len(text) > 1 and not text[0].isdecimal()


def _subject(role: str) -> str | None:
    return _WORDS.get(split_class(role)[0].rpartition("_")[2])


def _subjects(roles: Iterable[str]) -> list[str]:
    present = set(map(_subject, roles))
    return [words for words in _WORDS.values() if words in present]


def _with_headers(contents: Contents) -> str:
    headers: dict[str | None, str] = {}
    for role, names in contents.roles.items():
        headers.setdefault(_subject(role), names[0])
    return listed(
        [with_remark(words, quoted(headers[words])) for words in _subjects(contents.roles)]
    )


def _fills_a_gap(roles: Iterable[str], contents: Contents) -> bool:
    return len(lacking({*roles, *contents.roles})) < len(contents.missing)


def _doubted_for_a_gap(contents: Contents) -> list[str]:
    assert contents.frame is not None
    return [
        contents.frame.name(place)
        for place, meaning in contents.meanings.items()
        if meaning.doubt and _fills_a_gap([meaning.role], contents)
    ]


def _unknown_columns(contents: Contents) -> list[str]:
    """Those that could be counts under an unusual header. An area's code does not vary with age."""
    frame = contents.frame
    assert frame is not None
    return [
        frame.name(place)
        for place in range(len(frame.headers))
        if place not in contents.meanings
        and frame.name(place)
        and frame.holds_numbers(place)
        and len({row[place].text for row in frame.aged[:_ROWS_OF_A_BLOCK]}) > 1
    ]


def _remedy(missing: Sequence[str], candidates: Sequence[str]) -> str:
    remedy = Text("Find the office's table of them by age, and add its columns to this one")
    if ways := [setting(name) for name in ("with_", "with_sheet") if offered(name)]:
        remedy = Text(
            "Find the office's table of them by age, and give {ways} to name it",
            ways=listed(ways, "or"),
        )
    if not candidates:
        return remedy
    naming = Text("rename it")
    if offered("column"):
        ways = joined([column(need.split(" or ")[0]) for need in missing], " and ")
        naming = Text("name it with {ways}, by its header or its letter", ways=ways)
    names = listed([*map(quoted, candidates)], "or", 6)
    return Text(
        "If {names} holds them, {naming}. Otherwise {remedy:l}",
        names=names,
        naming=naming,
        remedy=remedy,
    )
