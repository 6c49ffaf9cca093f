"""Finds a place for each name on a map: inside its area, or else outside the country."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from .canvas import Canvas
from .shapes import Shapes

POINTS = 7.5
_LINE, _MARGIN = 0.125, 0.12
_LEAST_FIT = 0.85
"""A name may overstep its area's edge a little."""
_SHIFTS = (0, 0.07, -0.07, 0.14, -0.14, 0.21, -0.21, 0.28, -0.28)
_LONGEST_LEADER = 1.6

Point = tuple[float, float]


@dataclass(frozen=True)
class Label:
    shape: int
    text: str
    centre: Point
    size: Point
    anchor: Point | None = None
    """The point in its area to which a line leads, if the label lies outside."""

    def overlaps(self, other: "Label") -> bool:
        apart = np.abs(np.subtract(self.centre, other.centre))
        return bool((2 * apart < np.add(self.size, other.size)).all())


def placed_labels(
    canvas: Canvas, shapes: Shapes, names: Mapping[int, str], left: float, right: float
) -> list[Label]:
    """No label passes ``left`` or ``right``, or covers another. One with no room is left out."""
    labels: list[Label] = []

    def take_first_free(candidates: Iterator[Label]) -> bool:
        for label in candidates:
            half = label.size[0] / 2
            on_page = left <= label.centre[0] - half and label.centre[0] + half <= right
            if on_page and not any(map(label.overlaps, labels)):
                labels.append(label)
                return True
        return False

    cramped = [
        shape
        for shape, name in names.items()
        if not take_first_free(_inside(canvas, shapes, shape, name))
    ]
    anchors = {shape: shapes.roomiest(shape, (1, 1))[0] for shape in cramped}
    for shape in sorted(cramped, key=lambda shape: -anchors[shape][1]):
        x, y = anchors[shape]
        take_first_free(_outside(canvas, shapes, shape, names[shape], (x, y)))
    return labels


def _size(canvas: Canvas, text: str) -> Point:
    lines = text.split("\n")
    return 0.95 * max(canvas.inches(line, POINTS) for line in lines) + 0.03, _LINE * len(lines)


def _inside(canvas: Canvas, shapes: Shapes, shape: int, name: str) -> Iterator[Label]:
    forms = [name]
    if spaces := [place for place, letter in enumerate(name) if letter == " "]:
        middle = min(spaces, key=lambda place: abs(place - len(name) / 2))
        forms.append(f"{name[:middle]}\n{name[middle + 1 :]}")
    for text in forms:
        size = _size(canvas, text)
        (x, y), fit = shapes.roomiest(shape, size)
        if fit >= _LEAST_FIT:
            yield Label(shape, text, (x, y), size)


def _outside(
    canvas: Canvas, shapes: Shapes, shape: int, name: str, anchor: Point
) -> Iterator[Label]:
    """Yield the places on either side of the country, starting with the nearest."""
    size, found = _size(canvas, name), []
    for shift in _SHIFTS:
        y = anchor[1] + shift
        reach = shapes.reach(y - _LINE / 2, y + _LINE / 2)
        if reach is None or not _LINE / 2 <= y <= shapes.height - _LINE / 2:
            continue
        for edge, side in zip(reach, (-1, 1), strict=True):
            end = edge + side * _MARGIN
            length = abs(end - anchor[0]) + 2 * abs(shift)
            if length <= _LONGEST_LEADER and side * (end - anchor[0]) > 0:
                found.append((length, end + side * size[0] / 2, y))
    for _, x, y in sorted(found):
        yield Label(shape, name, (x, y), size, anchor)
