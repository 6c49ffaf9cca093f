"""Which row of one table counts the same women as which row of another."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...words.text import Text
from ..errors import InputError, quoted
from ..parsing.ages import Span, span_of
from ..parsing.headers import header_key
from ..parsing.numbers import is_number
from ..parsing.sexes import sexes_named
from ..parsing.words import is_place, is_total, plain, without_marks
from .labels import aged_rows, label_columns
from .layout import Layout

Area = tuple[str, ...]
"""The sex, and then the labels as they are compared."""
Areas = dict[Area, dict[Span, int]]
"""For each area, the row of each age."""

_TOTAL = "total"
_NAMESAKE = re.compile(r" \(row \d+\)$")
_CODE_OR_MARK = re.compile(r"^\d+(?=[^\W\d]{3})|(?<=[^\W\d]{3})\d$")


@dataclass(frozen=True, eq=False)
class Half:
    """A table that has only some of the counts."""

    layout: Layout
    years: frozenset[str] = frozenset()
    """Those that its title or its headers name."""

    @property
    def source(self) -> str:
        return self.layout.grid.source

    @cached_property
    def rows(self) -> list[int]:
        return aged_rows(self.layout)

    @cached_property
    def labels(self) -> dict[int, dict[str, str]]:
        """For each column of labels or of dates, each of its texts as it is compared."""
        layout, grid = self.layout, self.layout.grid
        dates = [layout.columns["date"]] if "date" in layout.columns else []
        return {
            column: _compared([*dict.fromkeys(grid.text(row, column) for row in self.rows)])
            for column in (*label_columns(layout, self.rows), *dates)
        }

    def name_of(self, row: int) -> str:
        """The labels of the row, as far as they differ from those of other rows."""
        varying = [column for column, texts in self.labels.items() if len(texts) > 1]
        texts = [self.layout.grid.text(row, column) for column in varying or self.labels]
        return ", ".join([text for text in texts if not is_total(text)] or texts[:1])


def _compared(texts: Sequence[str]) -> dict[str, str]:
    """Without case, accents, footnote marks and codes. Namesakes go by their order."""
    names = [_NAMESAKE.sub("", text) for text in texts]
    words = [_TOTAL if is_total(name) else plain(without_marks(name)) for name in names]
    words = [re.sub(r"[\W_]+", "", word) if not is_number(word) else word for word in words]
    words = [word.lstrip("0") if word.isdecimal() else word for word in words]
    bare = [_CODE_OR_MARK.sub("", word) for word in words]
    uses_of_bare = Counter(bare)
    words = [b if uses_of_bare[b] == 1 else word for word, b in zip(words, bare, strict=True)]
    uses, seen, found = Counter(words), Counter(), {}
    for text, word in zip(texts, words, strict=True):
        seen[word] += 1
        found[text] = f"{word}, {seen[word]} of {uses[word]}" if uses[word] > 1 else word
    return found


def areas_of(one: Half, other: Half) -> tuple[Areas, Areas]:
    """The rows of each, by the labels that both have. Only the sexes that both have are kept."""
    pairs = _paired_columns(one, other)
    found = _areas(one, [*pairs], other), _areas(other, [*pairs.values()], one)
    sexes = {area[0] for area in found[0]} & {area[0] for area in found[1]}
    first, second = ({a: ages for a, ages in side.items() if a[0] in sexes} for side in found)
    return first, second


def _paired_columns(one: Half, other: Half) -> dict[int, int]:
    scores = {
        (mine, theirs): _likeness(one, mine, other, theirs)
        for mine in one.labels
        for theirs in other.labels
    }
    pairs: dict[int, int] = {}
    for mine, theirs in sorted(scores, key=scores.__getitem__, reverse=True):
        if scores[mine, theirs] and mine not in pairs and theirs not in pairs.values():
            pairs[mine] = theirs
    return pairs


def _likeness(one: Half, mine: int, other: Half, theirs: int) -> float:
    """Columns go together if they share their labels, or else their header. Otherwise 0."""
    if (mine, theirs) == (one.layout.columns.get("date"), other.layout.columns.get("date")):
        return 3
    header = one.layout.headers[mine]
    ours, others = {*one.labels[mine].values()}, {*other.labels[theirs].values()}
    same_header = header_key(header) == header_key(other.layout.headers[theirs])
    shared = len((ours & others) - {_TOTAL})
    if shared and (same_header or not all(map(is_number, ours))):
        return shared / len(ours | others) + same_header
    # Each table may have its own number in a column, as under 'Table name'.
    return 1e-9 if same_header and (is_place(header) or len(ours | others) > 2) else 0


def _areas(half: Half, paired: Sequence[int], other: Half) -> Areas:
    """Where one table alone is parted by a label, only its totals can have a counterpart."""
    layout, grid = half.layout, half.layout.grid
    unpaired = [c for c in half.labels if c not in paired and _TOTAL in half.labels[c].values()]
    sex_column = layout.columns.get("sex")
    sex_texts = {r: "both" if sex_column is None else grid.text(r, sex_column) for r in half.rows}
    sexes = sexes_named([*set(sex_texts.values())])
    found: Areas = defaultdict(dict)
    for row, span in _spans(half).items():
        area = [sexes[sex_texts[row]] or sex_texts[row]]
        area += [half.labels[column][grid.text(row, column)] for column in paired]
        parts = [half.labels[column][grid.text(row, column)] for column in unpaired]
        if any(part != _TOTAL for part in parts):
            area += parts
        if (first := found[tuple(area)].setdefault(span, row)) != row:
            ages = layout.columns["age_group"]
            cause = Text(
                "{text} is repeated after {address}, and the labels of {other} do not tell which "
                "of the two to join",
                text=quoted(grid.text(row, ages)),
                address=grid.address(first, ages),
                other=other.source,
            )
            raise InputError(grid.place(row, ages), cause, Text("Give both tables the same areas"))
    return found


def _spans(half: Half) -> Mapping[int, Span]:
    """Where no other single years stand beside it, 15 is the start of 15-19."""
    texts = {row: half.layout.grid.text(row, half.layout.columns["age_group"]) for row in half.rows}
    spans = {row: span for row, text in texts.items() if (span := span_of(text))}
    if len({a for a, b in spans.values() if a == b and a % 5 and a > 15}) > 1:
        return spans
    return {row: (a, a + 4 if a == b else b) for row, (a, b) in spans.items()}
