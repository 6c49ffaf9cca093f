"""The table that every indirect method starts from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, ratio, refuse
from ..lifetables.models import BOYS_SHARE, require_choice

AGE_GROUPS = tuple(f"{age}-{age + 4}" for age in range(15, 75, 5))
FEWEST_GROUPS = 4
"""Feeney's methods need the parities up to ages 30-34."""
CHILDBEARING_GROUPS = 7
"""15-19 to 45-49."""
DURATIONS = tuple(f"{years}-{years + 4}" for years in range(0, 25, 5))
FEWEST_DURATIONS = 3
GROUPINGS = {
    "age": Text("age"),
    "first-birth": Text("years since the first birth"),
    "marriage": Text("years since the first marriage"),
}
"""What women can be grouped by."""
SHARE_OF_BIRTHS = {"both": 1.0, "male": BOYS_SHARE["both"], "female": 1 - BOYS_SHARE["both"]}

_IMPOSSIBLE = {
    name: Text("{name} is negative or infinite", name=name)
    for name in ("women", "children_born", "children_dead", "born_earlier")
}
_MORE_DEAD = Text("more children are dead than were born")
_NO_WOMEN = Text("there are children but no women")


def usual_groups(grouped_by: str) -> int:
    """The number of groups in a full table."""
    return CHILDBEARING_GROUPS if grouped_by == "age" else len(DURATIONS)


@dataclass(frozen=True, eq=False, init=False)
class Survivorship:
    """Counts of women, and of their children born and dead. Every indirect method starts here.

    The last axis of each array holds four to twelve five-year age groups, from 15-19. Any axes
    before it count tables (districts, censuses, replicates), and every estimator keeps them. Counts
    may be weighted. NaN marks a count that is not known.

    Parameters
    ----------
    women : array_like
        The number of women in each group.
    children_born : array_like
        The children ever born to them.
    children_dead : array_like
        Those of the children who have died.
    born_earlier : array_like, optional
        The children born five years ago or more. `trussell_changing` uses them.
    grouped_by : str
        "age", "first-birth" or "marriage". With the last two, the last axis holds three to five
        durations since that event, from 0-4 years.

    Attributes
    ----------
    women : ndarray
        The women. All the counts have one shape.
    children_born : ndarray
        Their children ever born.
    children_dead : ndarray
        Their dead children.
    born_earlier : ndarray or None
        Their children born five years ago or more, if these were given.
    grouped_by : str
        What the women are grouped by.

    Raises
    ------
    ValueError
        If a count is negative or impossible, or there are too few or too many groups.

    Examples
    --------
    >>> from childmort.calc import Survivorship
    >>> table = Survivorship([100] * 4, [20, 100, 250, 400], [2, 10, 30, 60])
    >>> table.mean_parity.tolist(), table.proportion_dead.tolist()
    ([0.2, 1.0, 2.5, 4.0], [0.1, 0.1, 0.12, 0.15])
    """

    women: Floats
    children_born: Floats
    children_dead: Floats
    grouped_by: str
    born_earlier: Floats | None

    def __init__(
        self,
        women: ArrayLike,
        children_born: ArrayLike,
        children_dead: ArrayLike,
        born_earlier: ArrayLike | None = None,
        *,
        grouped_by: str = "age",
    ) -> None:
        require_choice("grouped_by", grouped_by, list(GROUPINGS))
        object.__setattr__(self, "grouped_by", grouped_by)
        object.__setattr__(self, "born_earlier", None)
        given = {"women": women, "children_born": children_born, "children_dead": children_dead}
        given |= {} if born_earlier is None else {"born_earlier": born_earlier}
        counts = {name: np.array(values, dtype=np.float64) for name, values in given.items()}
        shape = np.broadcast(*counts.values()).shape
        if grouped_by != "age":
            if not shape or not FEWEST_DURATIONS <= shape[-1] <= len(DURATIONS):
                raise ValueError(Text("the last axis must hold 3 to 5 durations, starting at 0-4"))
        elif not shape or not FEWEST_GROUPS <= shape[-1] <= len(AGE_GROUPS):
            raise ValueError(Text("the last axis must hold 4 to 12 age groups, starting at 15-19"))
        for name, values in counts.items():
            values.setflags(write=False)
            whole = values if values.shape == shape else np.broadcast_to(values, shape)
            object.__setattr__(self, name, whole)
            refuse((values < 0) | np.isinf(values), _IMPOSSIBLE[name])
        refuse(self.children_dead > self.children_born, _MORE_DEAD)
        refuse((self.women == 0) & (self.children_born > 0), _NO_WOMEN)

    @property
    def age_groups(self) -> tuple[str, ...]:
        """The labels of the age groups, such as "15-19", or those of the durations."""
        return group_labels(self.grouped_by)[: self.women.shape[-1]]

    @property
    def mean_parity(self) -> Floats:
        """P(i): children ever born per woman."""
        return ratio(self.children_born, self.women)

    @property
    def proportion_dead(self) -> Floats:
        """D(i), Feeney's Q: the share of children ever born who have died."""
        return ratio(self.children_dead, self.children_born)


def group_labels(grouped_by: str) -> tuple[str, ...]:
    return AGE_GROUPS if grouped_by == "age" else DURATIONS


def require_grouping(table: Survivorship, grouped_by: str) -> None:
    if table.grouped_by != grouped_by:
        raise ValueError(
            Text(
                "this method needs women by {needed}, not {given}",
                needed=GROUPINGS[grouped_by],
                given=GROUPINGS[table.grouped_by],
            )
        )


def as_sums(table: Survivorship) -> Floats:
    """Women, born, dead and any born earlier, on an axis before the last."""
    earlier = [] if table.born_earlier is None else [table.born_earlier]
    return np.stack([table.women, table.children_born, table.children_dead, *earlier], axis=-2)


def from_sums(sums: Floats, grouped_by: str) -> Survivorship:
    """The reverse of :func:`as_sums`. Sums that cancel but for rounding become zero."""
    women, born, dead, *earlier = np.moveaxis(np.where(sums < 1e-9, 0, sums), -2, 0)
    return Survivorship(women, born, np.minimum(dead, born), *earlier, grouped_by=grouped_by)


def each_table(tables: Survivorship, widths: Sequence[int]) -> Iterator[Survivorship]:
    """Those on the first axis, each cut to its number of groups. They need no second check."""
    arrays = {name: value for name, value in vars(tables).items() if isinstance(value, np.ndarray)}
    for index, width in enumerate(widths):
        table = object.__new__(Survivorship)
        cut = {name: values[index, :width] for name, values in arrays.items()}
        vars(table).update(vars(tables) | cut)
        yield table


def with_proportions(table: Survivorship, proportion_dead: Floats) -> Survivorship:
    """The same women and births. The proportions may add axes in front."""
    dead = table.children_born * np.clip(
        np.where(table.children_born == 0, 0, proportion_dead), 0, 1
    )
    return Survivorship(
        table.women, table.children_born, dead, table.born_earlier, grouped_by=table.grouped_by
    )


def both_sexes(boys: Survivorship, girls: Survivorship) -> Survivorship | None:
    """Their sum. None unless both count the same women."""
    if not np.array_equal(boys.women, girls.women):
        return None
    born, dead = boys.children_born + girls.children_born, boys.children_dead + girls.children_dead
    return Survivorship(boys.women, born, dead, grouped_by=boys.grouped_by)


def parity_of_both_sexes(table: Survivorship, sex: str) -> Floats:
    """The mean parities for both sexes, though the table may count only boys or girls."""
    return table.mean_parity / SHARE_OF_BIRTHS[sex]


def successive_ratios(mean_parity: Floats, count: int) -> Floats:
    """P1/P2, P2/P3, ...: the first ``count`` of them, or as many as the table has."""
    return ratio(mean_parity[..., :-1], mean_parity[..., 1:])[..., :count]
