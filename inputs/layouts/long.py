"""A long table: one column names what each row counts, and another holds the number."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import repeat

from ...words.text import Text
from ..errors import InputError, quoted
from ..parsing.headers import header_key
from ..parsing.meanings import meaning_of
from ..parsing.phrases import header_of, is_date_header, is_sex_header
from ..parsing.vocabulary import VALUE_HEADERS
from .frame import Frame, Spot

_MOST_MEASURES = 100


def widened(frame: Frame, named: Mapping[str, str]) -> Frame:
    """Give each thing counted a column. A frame that is not long comes back as it is."""
    columns = [column for column in range(len(frame.headers)) if column != frame.ages]
    measure = next((c for c in columns if _names_counts(frame, c, named)), None)
    if measure is None:
        return frame
    sexes = [c for c in columns if c != measure and is_sex_header(frame.name(c))]
    numeric = [c for c in columns if frame.holds_numbers(c) and not is_date_header(frame.name(c))]
    values = [column for column in numeric if not _is_code(frame, column)]
    if not values:
        return frame
    kept = [
        c
        for c in range(len(frame.headers))
        if c == frame.ages
        or (c not in (measure, *sexes, *values) and not _describes(frame, c, measure))
    ]
    kinds: dict[tuple[str, ...], None] = {}
    found: dict[tuple[str, ...], dict[tuple[str, ...], Sequence[Spot]]] = {}
    others = []
    for row in frame.rows:
        if not frame.has_age(row):
            others.append(row)
            continue
        kind = tuple(row[column].text for column in (measure, *sexes))
        by_kind = found.setdefault(tuple(row[column].text for column in kept), {})
        if (first := by_kind.setdefault(kind, row)) is not row:
            before = frame.grid.address(first[measure].row, first[measure].column)
            cause = Text(
                "{kind} is repeated for this age, after {before}",
                kind=quoted(kind[0]),
                before=before,
            )
            place = frame.grid.place(row[measure].row, row[measure].column)
            raise InputError(
                place, cause, Text("Remove one, or add a column that tells them apart")
            )
        kinds[kind] = None

    def wide(by_kind: Mapping[tuple[str, ...], Sequence[Spot]]) -> list[Spot]:
        first = next(iter(by_kind.values()))
        lacking = first[frame.ages].holding(None)
        counts = [
            by_kind[kind][c] if kind in by_kind else lacking for c in values for kind in kinds
        ]
        return [*(first[column] for column in kept), *counts]

    spread = [
        (*(frame.headers[column] if len(values) > 1 else ()), *filter(None, kind))
        for column in values
        for kind in kinds
    ]
    return replace(
        frame,
        headers=[*(frame.headers[column] for column in kept), *spread],
        rows=[*map(wide, found.values()), *(wide(dict(zip(kinds, repeat(row)))) for row in others)],
        ages=kept.index(frame.ages),
        parts=tuple(kept.index(column) for column in frame.parts if column in kept),
    )


def _names_counts(frame: Frame, column: int, named: Mapping[str, str]) -> bool:
    values = frame.values(column)
    if len(values) > _MOST_MEASURES or frame.holds_numbers(column):
        return False
    role_named = {header_key(name): role for role, name in named.items()}
    roles = {role_named.get(header_key(text)) or meaning_of([text]).role for text in values}
    return any(role.endswith(("_surviving", "_dead")) for role in roles) and len(roles - {""}) > 1


def _is_code(frame: Frame, column: int) -> bool:
    """A district's number is the same in all its rows. A count is not."""
    few = 3 * len(frame.values(column)) <= len(frame.aged)
    return (
        few
        and not header_of(frame.name(column)).year
        and header_key(frame.name(column)) not in VALUE_HEADERS
    )


def _describes(frame: Frame, column: int, measure: int) -> bool:
    """Whether the column goes with what is counted, as its unit does."""
    pairs = {(row[measure].text, row[column].text) for row in frame.aged}
    return len(frame.values(column)) > 1 and len(pairs) == len(frame.values(measure))
