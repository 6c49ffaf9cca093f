"""Reading a table between its rows and its columns, by cubics through four of each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...calc.indirect.feeney_tables import NEIGHBOURS, Place
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Ref, given
from .layout import StepRows

_WEIGHTS = (
    ("(1 − u) (2 − u) (3 − u) / 6", "(1-{u})*(2-{u})*(3-{u})/6"),
    ("u (2 − u) (3 − u) / 2", "{u}*(2-{u})*(3-{u})/2"),
    ("u (u − 1) (3 − u) / 2", "{u}*({u}-1)*(3-{u})/2"),
    ("u (u − 1) (u − 2) / 6", "{u}*({u}-1)*({u}-2)/6"),
)


@dataclass(frozen=True)
class Neighbours:
    """For each group, the first of four rows or columns, and the column of their weights."""

    first: Sequence[Ref]
    weights: Sequence[Ref]


def write_neighbours(
    steps: StepRows,
    label: str,
    rule: str,
    position: Callable[[int], str],
    place: Place,
    count: int,
) -> Neighbours:
    """The first step is the ``position`` among the table's ``count`` rows or columns."""
    look = styles.VALUE.showing("0.000")
    positions = steps.each(label, rule, position, place.position, look)
    last = count - NEIGHBOURS + 1
    first = steps.each(
        Text("First of the four neighbours"),
        Text("Two on each side, except at the table’s edge"),
        lambda i: given([positions[i]], f"MEDIAN(1,INT(ROUND({positions[i]},9))-1,{last})"),
        place.first,
        styles.VALUE.showing("0"),
    )
    past = steps.each(
        "u",
        Text("The distance from that first neighbour"),
        lambda i: given([first[i]], f"{positions[i]}-{first[i]}"),
        place.past_first,
        look,
    )
    weights = [
        steps.each(
            Text("Weight of neighbour {number}", number=number + 1),
            in_symbols,
            lambda i, formula=formula: given([past[i]], formula.format(u=past[i])),
            place.weights[..., number],
            look,
        )
        for number, (in_symbols, formula) in enumerate(_WEIGHTS)
    ]
    blocks = [top.to(bottom) for top, bottom in zip(weights[0], weights[-1], strict=True)]
    return Neighbours(first, blocks)


def interpolated(table: Ref, rows: Neighbours, columns: Neighbours, group: int) -> str:
    """Return a formula for the sum of 16 cells, each times the weights of its row and column."""
    row, column, beyond = rows.first[group], columns.first[group], NEIGHBOURS - 1
    block = f"INDEX({table},{row},{column}):INDEX({table},{row}+{beyond},{column}+{beyond})"
    total = f"SUMPRODUCT(MMULT({block},{columns.weights[group]}),{rows.weights[group]})"
    return given([row, column], total)
