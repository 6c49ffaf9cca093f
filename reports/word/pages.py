"""Works out where the pages will break, to fill in the contents and to leave no page half blank.

A Word file holds no pages: the program that opens it lays them out. So this follows the rules by
which such a program does it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .items import Item, Paper, Passage, Picture, Piece
from .measures import Strip, strips

_SPARE = 14.0
"""A figure that is made to fit leaves so many points, in case Word needs a line more."""
_LEAST_SCALE, _LEAST_SCALE_OF_LARGE, _LAST_RESORT_SCALE = 0.75, 0.9, 0.6
_SHRINK_GAP, _MOVE_GAP, _FULL_ENOUGH = 0.2, 0.4, 0.6
"""These are shares of the page's height."""


@dataclass(frozen=True)
class _Place:
    page: int
    top: float
    gap: float = 0
    """What it left blank on the page before, for want of room."""
    lacking: float = 0
    """How much more room it would have needed there."""


class Layout:
    """The pieces that follow the cover, in their order on the pages."""

    def __init__(self, pieces: Sequence[Piece], paper: Paper) -> None:
        self._pieces = list(pieces)
        self._paper = paper
        self._strips = {item: strips(item, paper.text_width) for item in self.items}

    @property
    def items(self) -> list[Item]:
        return [item for piece in self._pieces for item in piece]

    def pages(self) -> dict[Item, int]:
        return {item: place.page for item, place in self._places().items()}

    def arrange(self, openings: Sequence[Item], summary: Sequence[Piece]) -> None:
        """Fit the figures, and start a page at each of the openings if the last is full enough.

        A figure of the summary shrinks to stay on its page, however small a gap it would leave.
        """
        height = self._paper.text_height
        for piece in list(self._pieces):
            for item in piece:
                if isinstance(item, Picture):
                    self._fit(item, piece, 0 if piece in summary else _SHRINK_GAP * height)
                elif isinstance(item, Passage) and item in openings:
                    item.new_page = self._places()[item].top > _FULL_ENOUGH * height

    def keep_end_together(self, heading: Passage) -> None:
        """Start the last chapter on a new page, if otherwise its end would be alone on one."""
        places = self._places()
        start, end = places[heading], places[self.items[-1]]
        if start.page < end.page and start.top > _FULL_ENOUGH * self._paper.text_height:
            heading.new_page = True

    def _fit(self, picture: Picture, piece: Piece, allowed_gap: float) -> None:
        height = self._paper.text_height
        whole = sum(strip.before + strip.height for item in piece for strip in self._strips[item])
        self._shrink(picture, max(whole + _SPARE - height, 0))
        least_scale = _LEAST_SCALE_OF_LARGE if picture.large else _LEAST_SCALE
        tried = []
        while True:
            place = self._places()[picture]
            if place.gap <= allowed_gap or self._shrink_into(place, picture, least_scale):
                return
            if place.gap < _MOVE_GAP * height and not picture.large:
                return
            tried.append((place, self._pieces.copy()))
            if not self._fill_gap_before(piece):
                break
        # Every order leaves a gap. The figure goes after the narrowest, or else into the widest.
        tried.sort(key=lambda trial: trial[0].gap)
        all_wide = tried[0][0].gap >= _MOVE_GAP * height
        shrunk = all_wide and self._shrink_into(tried[-1][0], picture, _LAST_RESORT_SCALE)
        self._pieces = tried[-1 if shrunk else 0][1]

    def _shrink_into(self, place: _Place, picture: Picture, least_scale: float) -> bool:
        """Make the picture fit on the page before, unless it would become too small."""
        excess = place.lacking + _SPARE
        if excess > (1 - least_scale) * picture.height:
            return False
        self._shrink(picture, excess)
        return True

    def _shrink(self, picture: Picture, points: float) -> None:
        picture.scale(max(1 - points / picture.height, 0.5))
        self._strips[picture] = strips(picture, self._paper.text_width)

    def _fill_gap_before(self, figure: Piece) -> bool:
        """Bring forward the next text or table under the same heading, if there is one."""
        start = self._pieces.index(figure)
        for place, piece in enumerate(self._pieces[start:], start):
            if isinstance(piece[0], Passage) and "heading" in piece[0].style.lower():
                break
            if not any(isinstance(item, Picture) for item in piece):
                self._pieces.insert(start, self._pieces.pop(place))
                return True
        return False

    def _places(self) -> dict[Item, _Place]:
        places: dict[Item, _Place] = {}
        page, used, height = 1, 0.0, self._paper.text_height
        for chain in self._chains():
            first_item, first = chain[0]
            needed = sum(strip.before + strip.height for _, strip in chain)
            top, gap, lacking = used, 0.0, 0.0
            if isinstance(first_item, Passage) and first_item.new_page:
                page, used = page + 1, 0
            elif used + needed > height:
                gap, lacking = height - used, used + needed - height
                page, used = page + 1, first.header - first.before
            for item, strip in chain:
                if used + strip.before + strip.height > height:
                    page, used = page + 1, strip.header - strip.before
                places.setdefault(item, _Place(page, top, gap, lacking))
                used += strip.before + strip.height
        return places

    def _chains(self) -> Iterator[list[tuple[Item, Strip]]]:
        """Yield the runs of strips that must stay on one page."""
        chain = []
        for item in self.items:
            for strip in self._strips[item]:
                chain.append((item, strip))
                if not strip.with_next:
                    yield chain
                    chain = []
        if chain:
            yield chain
