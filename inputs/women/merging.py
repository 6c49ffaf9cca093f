"""What may be left out or merged in counting a whole census, as its first records show."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from ..formats.column import Column
from ..formats.record_file import SAMPLE
from ..formats.tally import Request
from ..kinds import MOST_CHILDREN
from ..parsing.numbers import small_number
from ..source import Choice, Source

_COUNTED = ("age", "sex", "children_born", "children_surviving", "children_dead", "weight")
_FEWEST_MOTHERS, _FEWEST_MEN = 20, 0.2


def request_for(
    source: Source,
    choices: Mapping[str, Sequence[Choice]],
    columns: Sequence[int],
    labels: Collection[int],
    mean_weights: bool,
) -> Request:
    """Columns that also serve as ``labels`` stay as they are."""
    roles = {
        role: options[0][0]
        for role, options in choices.items()
        if role in _COUNTED and len(options) == len(options[0]) == 1 and options[0][0] not in labels
    }
    numbers = frozenset(roles.values())
    places = sorted(numbers)
    sample = dict(zip(places, source.file.read(places, SAMPLE) if places else (), strict=True))
    men = None
    if "sex" in roles and "children_born" in roles:
        value = _men(sample[roles["sex"]], sample[roles["children_born"]])
        men = None if value is None else (roles["sex"], value)
    weights = roles.get("weight") if mean_weights and "frequency" not in choices else None
    if weights is not None and not _are_plain(sample[weights]):
        weights = None
    if weights is None:
        numbers -= {roles.get("weight")}
    return Request(
        columns=tuple(columns),
        numbers=frozenset(numbers),
        ages=roles.get("age"),
        men=men,
        weights=weights,
    )


def _men(sex: Column, born: Column) -> object:
    """The common value of those who have no children, where others have."""
    children = born.numbers()
    mothers = np.bincount(sex.codes, (children > 0) & (children <= MOST_CHILDREN), len(sex.values))
    childless = np.where(mothers == 0, np.bincount(sex.codes, minlength=len(sex.values)), 0)
    if mothers.sum() < _FEWEST_MOTHERS or childless.max() < _FEWEST_MEN * len(sex.codes):
        return None
    value = sex.values[int(childless.argmax())]
    return value if sex.texts[int(childless.argmax())] else None


def _are_plain(weights: Column) -> bool:
    """Whether no mark in them sets thousands apart."""
    as_decimals = weights.each(map(small_number, weights.values))
    return not weights.labels and np.array_equal(as_decimals, weights.numbers(), equal_nan=True)
