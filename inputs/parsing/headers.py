"""The one search for a header row. Each reader tells it which headers it hopes to find."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from ..grid import cell_text

ROWS_SEARCHED = 50
_FULL_ROW = 4
"""A row with this many filled cells is no title."""


@dataclass(frozen=True)
class HeaderRow:
    row: int
    """It counts from 0."""
    names: list[str]
    """The headers as the user wrote them."""
    keys: list[str]
    """The headers as :func:`header_key` spells them."""
    score: int
    """How many of the wanted headers the row has."""


def header_key(header: str) -> str:
    """What is left of a header when its case and its spacing are set aside."""
    return re.sub(r"[\s_.-]+", "_", header.casefold()).strip("_")


def find_header(
    rows: Iterable[Sequence[object]],
    score: Callable[[list[str]], int],
    *,
    enough: int | None = None,
    within: int = ROWS_SEARCHED,
) -> HeaderRow:
    """The row near the top whose keys get the highest score, or the first that scores ``enough``.

    Among rows with the same score, a full row wins over a title, and then the first one wins.

    >>> rows = [["Table 1"], ["Age group", "Women"], ["15-19", 2695]]
    >>> find_header(rows, count_of({"age_group", "women"}))
    HeaderRow(row=1, names=['Age group', 'Women'], keys=['age_group', 'women'], score=2)
    """
    candidates = []
    for row, cells in enumerate(islice(rows, within)):
        names = [cell_text(cell) for cell in cells]
        keys = [header_key(name) for name in names]
        header = HeaderRow(row, names, keys, score(keys))
        if enough is not None and header.score >= enough:
            return header
        candidates.append(header)
    return max(candidates, key=_rank, default=HeaderRow(0, [], [], 0))


def _rank(header: HeaderRow) -> tuple[int, int]:
    filled = sum(1 for name in header.names if name)
    return header.score, min(filled, _FULL_ROW)


def count_of(known: Collection[str]) -> Callable[[list[str]], int]:
    """The usual score, which is the number of cells that hold a known header."""
    return lambda keys: sum(key in known for key in keys)


def roles_by_header(usual: Mapping[str, str], named: Mapping[str, str]) -> dict[str, str]:
    """For each header's key, its role. The user's header for a role replaces the usual ones.

    >>> roles_by_header({"year": "year", "q1": "imr"}, {"imr": "Infant rate"})
    {'year': 'year', 'infant_rate': 'imr'}
    """
    roles = {key: role for key, role in usual.items() if role not in named}
    return roles | {header_key(name): role for role, name in named.items()}
