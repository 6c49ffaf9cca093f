"""Blocks within blocks: which headings name areas, and which name their parts."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import pairwise

from ..parsing.vocabulary import RESIDENCE
from ..parsing.words import is_total, plain
from .frame import Spot

Headings = Sequence[Sequence[Spot]]
"""For each block of ages, the headings between it and the block before."""
Sizes = Mapping[int, float]
"""The women or the children under the heading in each row, where they are known."""

_AREA = 0
_OFTEN = 5


def levels_of(
    headings: Headings,
    sizes: Sizes,
    is_usual_part: Callable[[str], bool],
    is_census: Callable[[str], bool],
) -> dict[Spot, int] | None:
    """0 for an area, 1 for its parts, 2 for their parts. None if all the blocks are of one level.

    A part, such as Urban, is known by its name, which comes back in one area after another.
    """
    cells = [cell for block in headings for cell in block]
    uses, last = Counter(cell.text for cell in cells), [block[-1].text for block in headings]
    parts = _recurring(cells, is_usual_part) & set(last)
    parts |= {text for text in last if is_census(text)}
    if 2 * sum(text in parts for text in last) < len(last):
        return None
    residences = {text for text in uses if plain(text) in RESIDENCE}
    if uses.keys() - parts - residences:
        parts |= residences
    if parts == uses.keys():
        return None
    # Parts that have only a row of totals, just before the next area, name no block.
    cells = [
        cell
        for block in headings
        for place, cell in enumerate(block)
        if cell.text not in parts or all(later.text in parts for later in block[place:])
    ]
    levels = {cell: int(cell.text in parts) for cell in cells}
    while _deepened(cells, levels):
        pass
    _take_in_rare_parts(cells, levels, sizes)
    return levels if _is_borne_out(cells, levels, sizes, is_usual_part) else None


def _recurring(cells: Sequence[Spot], is_usual_part: Callable[[str], bool]) -> set[str]:
    """Districts share names by chance. Parts come back often, or with the same neighbour."""
    uses = Counter(cell.text for cell in cells)
    usual = set(filter(is_usual_part, uses))
    areas = sum(count == 1 for count in uses.values())
    neighbours = Counter(pairwise(cell.text for cell in cells if cell.text not in usual))
    often = max(2, min(areas / 4, _OFTEN))
    paired = {text for pair, count in neighbours.items() if count >= often for text in pair}
    return {
        text
        for text, count in uses.items()
        if count > 1 and (text in usual or text in paired or 2 * count > areas)
    }


def _runs(
    cells: Sequence[Spot], levels: Mapping[Spot, int]
) -> list[tuple[Spot | None, list[Spot]]]:
    """Each run of the deepest headings, with the heading above it."""
    deepest = max(levels.values())
    runs: list[tuple[Spot | None, list[Spot]]] = [(None, [])]
    for cell in cells:
        if levels[cell] == deepest:
            runs[-1][1].append(cell)
        else:
            runs.append((cell, []))
    return runs


def _deepened(cells: Sequence[Spot], levels: dict[Spot, int]) -> bool:
    """Names that come twice within one parent lie a level below those that start them again."""
    runs = [[cell.text for cell in run] for _, run in _runs(cells, levels)]
    inner = {text for run in runs for text, count in Counter(run).items() if count > 1}
    firsts = {next((text for text in run if text in inner), "") for run in runs}
    outer = {a for run in runs for a, b in pairwise(run) if a not in inner and b in firsts}
    if not outer:
        return False
    outer |= {
        text for run in runs for text in run if text not in inner and plain(text) in RESIDENCE
    }
    deepest = max(levels.values())
    for cell in cells:
        if levels[cell] == deepest and cell.text not in outer:
            levels[cell] += 1
    return True


def _take_in_rare_parts(cells: Sequence[Spot], levels: dict[Spot, int], sizes: Sizes) -> None:
    """A part that few areas have looks like an area. But it completes its parent's sum."""
    deepest, runs = max(levels.values()), _runs(cells, levels)
    for place, (parent, run) in enumerate(runs):
        whole = sizes.get(parent.row) if parent else None
        if not whole or (parent and levels[parent] == deepest):
            continue
        taken, names, total = [], {cell.text for cell in run}, _size(run, sizes)
        for head, more in runs[place + 1 : place + 4]:
            assert head
            has_own_parts = more and abs(_size(more, sizes) - _size([head], sizes)) < 1
            if total >= whole or has_own_parts or names & {cell.text for cell in more}:
                break
            taken.append(head)
            names |= {cell.text for cell in more}
            total += _size([head, *more], sizes)
        if names and abs(total - whole) < 1:
            levels.update(dict.fromkeys(taken, deepest))


def _is_borne_out(
    cells: Sequence[Spot],
    levels: Mapping[Spot, int],
    sizes: Sizes,
    is_usual_part: Callable[[str], bool],
) -> bool:
    """Whether the parts are usual ones, or alike everywhere, or mostly add up to their parent."""
    parts = {cell.text for cell in cells if levels[cell] != _AREA}
    if all(map(is_usual_part, parts)):
        return True
    runs = [(parent, run) for parent, run in _runs(cells, levels) if run]
    if any(len({cell.text for cell in run}) < len(run) for _, run in runs):
        return False
    kinds = Counter(frozenset(cell.text for cell in run) for _, run in runs)
    ((names, times),) = kinds.most_common(1)
    if len(names) > 1 and (times == len(runs) or times > max(2, len(runs) / 2)):
        return True
    if len(kinds) == 1 and len(runs) == sum(level == _AREA for level in levels.values()):
        return True
    shares = [
        _size(run, sizes) / _size([head], sizes)
        for head, run in runs
        if head and _size([head], sizes)
    ]
    return len(runs) > 1 and 2 * sum(abs(share - 1) < 0.05 for share in shares) > len(runs)


def _size(cells: Collection[Spot], sizes: Sizes) -> float:
    return sum(sizes.get(cell.row, 0) for cell in cells if not is_total(cell.text))
