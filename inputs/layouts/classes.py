"""Columns of women by their number of children, headed 0, 1, 2 and so on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..parsing.meanings import Meaning
from ..parsing.numbers import possible_numbers, small_number
from ..parsing.phrases import NOT_KNOWN, header_of
from ..parsing.roles import class_role, is_class, split_class
from .frame import CORNER, Frame

_NO_CHILDREN = class_role("children_born", "0")
_LONE_CLASSES = {_NO_CHILDREN: "childless", class_role("children_born", NOT_KNOWN): "not_stated"}


def with_classes(frame: Frame, found: Mapping[int, Meaning]) -> dict[int, Meaning]:
    """Such columns count women, and so does the total beside them."""
    found = _with_subject_of_title(frame, found)
    roles = {meaning.role for meaning in found.values()}
    if "mean_born" in roles and _are_percentages(frame, found):
        return {column: meaning for column, meaning in found.items() if not is_class(meaning.role)}
    classes = {column: split_class(meaning.role) for column, meaning in found.items()}
    spread = {
        counted
        for counted, children in classes.values()
        if children in ("1", "1-2")
        and any(c == counted and n[:1] in "23" and n for c, n in classes.values())
    }
    spanned: dict[tuple[str, ...], list[int]] = {}
    for column, (counted, children) in classes.items():
        if counted in spread and children:
            spanned.setdefault(frame.headers[column][:-1], []).append(column)
    totals = {
        column: spanned[stack[:-1]]
        for column in found
        if (stack := frame.headers[column])
        and len(spanned.get(stack[:-1], ())) > 1
        and header_of(stack[-1]).tags == {"total"}
    }
    has_women = any(m.role == "women" and not m.doubt for c, m in found.items() if c not in totals)
    for column, meaning in found.items():
        role = meaning.role
        if is_class(role) and classes[column][0] not in spread:
            role = _LONE_CLASSES.get(role, "")
        elif role == "childless" and "children_born" in spread:
            role = _NO_CHILDREN
        elif column in totals:
            has_childless = any(classes[c][1] == "0" for c in totals[column])
            if has_women and len(frame.headers[column]) > 1:
                role = role if _exceeds(frame, column, totals[column]) else ""
            else:
                # Without the childless, it is the total of the mothers.
                role = "women" if has_childless and not has_women else ""
        found[column] = replace(meaning, role=role)
    return _without_needless_classes(found)


def _with_subject_of_title(frame: Frame, found: Mapping[int, Meaning]) -> dict[int, Meaning]:
    """Bare numbers stand for children born, unless the title speaks only of their fate."""
    grid, subjects = frame.grid, {"born", "parity", "surviving", "dead"}
    titles = (grid.text(r, c) for r in range(frame.band.start) for c in range(len(grid.rows[r])))
    said = {tag for title in titles for tag in header_of(title).tags} & subjects
    headed = {tag for stack in frame.headers for text in stack for tag in header_of(text).tags}
    if said not in ({"surviving"}, {"dead"}) or (headed & subjects) - said:
        return dict(found)
    counted = f"children_{said.pop()}"
    return {
        column: replace(meaning, role=class_role(counted, split_class(meaning.role)[1]))
        if is_class(meaning.role)
        else meaning
        for column, meaning in found.items()
    }


def _exceeds(frame: Frame, total: int, columns: Sequence[int]) -> bool:
    """A total that is far above the sum of the women counts their children."""

    def added(column: int) -> float:
        return sum(max(possible_numbers(r[column].value), default=0) for r in frame.aged[:CORNER])

    return added(total) > 1.25 * sum(map(added, columns))


def _without_needless_classes(found: Mapping[int, Meaning]) -> dict[int, Meaning]:
    """Classes such as '4 to 5' do not give the children. They still show who did not answer."""
    roles = {meaning.role for meaning in found.values() if not meaning.doubt}
    grouped = {split_class(role)[0] for role in roles if "-" in split_class(role)[1]}
    needless = grouped - ({"children_born"} & roles)
    if {"women", "children_born"} <= roles and _NO_CHILDREN not in roles:
        needless.add("children_born")
    if any(meaning.sex != "both" for meaning in found.values()):
        needless |= {"children_surviving", "children_dead"} & roles
    counted = {"children_surviving", "children_dead"} & roles
    unknown = [class_role(fate, NOT_KNOWN) for fate in counted]
    kept = _LONE_CLASSES | {role: role for role in unknown}
    return {
        column: replace(meaning, role=kept.get(meaning.role, ""))
        if is_class(meaning.role) and split_class(meaning.role)[0] in needless
        else meaning
        for column, meaning in found.items()
    }


def _are_percentages(frame: Frame, found: Mapping[int, Meaning]) -> bool:
    """The classes add up to 100 in a DHS report, where the means and the women follow them."""
    columns = [c for c, meaning in found.items() if is_class(meaning.role, of="children_born")]
    sums = [sum(small_number(row[c].value) or 0 for c in columns) for row in frame.aged]
    return all(abs(total - 100) < 1 for total in sums)
