"""The columns that fill each role. There may be a set of them for each sex, year or area."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ..errors import InputError, listed, quoted
from ..grid import column_letters
from ..parsing.headers import header_key
from ..parsing.meanings import NOT_STATED_CLASS, Meaning, is_class, meaning_of
from ..parsing.numbers import small_number
from ..parsing.phrases import header_of
from ..parsing.roles import ALIASES, AMOUNT_ROLES
from ..parsing.words import is_total, plain
from .frame import Frame

_STILLBORN = re.compile(r"still ?b|morts?.nes|(nacid|nascid)[oa]s (muert|mort)")
_LIVE = re.compile(r"live|viv|hnv|env|fnv")
"""Beside a column of stillbirths, other births may include them."""
_BORN = ("children_born", "mean_born")
_LOST = tuple(
    f"{measure}_{fate}"
    for measure in ("children", "mean", "proportion", "percent")
    for fate in ("surviving", "dead")
)


@dataclass(frozen=True)
class Panel:
    label: str
    year: str
    sex: str
    columns: Mapping[str, int]


def meanings_in(frame: Frame, named: Mapping[str, str]) -> dict[int, Meaning]:
    """Of the columns that could fill a role."""
    m_is_female = any("h" in header_key(text).split("_") for own in frame.headers for text in own)
    found = {
        column: meaning_of(_with_sons(stack, frame.headers), m_is_female)
        for column, stack in enumerate(frame.headers)
        if column != frame.ages and column not in frame.parts
    }
    if any(_STILLBORN.search(plain(frame.name(column))) for column in found):
        for column, own in found.items():
            if own.role in _BORN and not _LIVE.search(plain(frame.name(column))):
                found[column] = replace(own, doubt=True)
    found = {c: own for c, own in found.items() if own.role not in named or own.doubt}
    found = _with_classes(frame, {c: own for c, own in found.items() if any(frame.values(c))})
    for role, name in named.items():
        for column in columns_named(frame, name):
            own = meaning_of(frame.headers[column], m_is_female)
            alone = len(columns_named(frame, name)) == 1
            label = own.label.replace(name.strip(), "").strip(", ")
            found[column] = (
                Meaning(role) if alone else replace(own, role=role, label=label, doubt=False)
            )
    return {column: own for column, own in found.items() if own.role}


def _with_sons(stack: tuple[str, ...], stacks: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    """Under one header with Hijas, Hijos are sons."""
    word = plain(stack[-1]) if len(stack) > 1 else ""
    sisters = (plain(own[-1]) for own in stacks if own and own[:-1] == stack[:-1])
    is_sons = word in ("hijos", "filhos", "ninos") and f"{word[:-2]}as" in sisters
    return (*stack[:-1], "male") if is_sons else stack


def columns_named(frame: Frame, name: str) -> list[int]:
    """By all its headers, or by the lowest few, or by one above; or else by its letter."""
    key, columns = header_key(name.replace("/", " ")), range(len(frame.headers))

    def keys(column: int) -> list[str]:
        stack = frame.headers[column]
        return [header_key(" ".join(stack[i:]).replace("/", " ")) for i in range(len(stack))]

    first = frame.aged[0] if frame.aged and not frame.turned else ()
    return (
        [c for c in columns if key in keys(c)[:1]]
        or [c for c in columns if key in keys(c)]
        or [
            c for c in columns if key in (header_key(t.replace("/", " ")) for t in frame.headers[c])
        ]
        or [c for c, cell in enumerate(first) if column_letters(cell.column) == name.strip()][:1]
    )


def _with_classes(frame: Frame, found: dict[int, Meaning]) -> dict[int, Meaning]:
    """Columns headed 0, 1, 2 and so on count women, and so does the total beside them."""
    roles = {own.role for own in found.values()}
    spread = {role[:-2] for role in roles if role.endswith("=1") and f"{role[:-1]}2" in roles}
    spanners = {frame.headers[c][:-1] for c, own in found.items() if own.role[:-2] in spread}
    if "mean_born" in roles and _are_percentages(frame, found):
        return {column: own for column, own in found.items() if not is_class(own.role)}
    for column, own in found.items():
        stack, role = frame.headers[column], own.role
        if is_class(role) and role.partition("=")[0] not in spread:
            role = {NOT_STATED_CLASS: "not_stated", "children_born=0": "childless"}.get(role, "")
        elif role == "childless" and "children_born" in spread:
            role = "children_born=0"
        elif stack and stack[:-1] in spanners and header_of(stack[-1]).tags == {"total"}:
            role = "women" if len(stack) > 1 or "women" not in roles else ""
        found[column] = replace(own, role=role)
    return found


def _are_percentages(frame: Frame, found: Mapping[int, Meaning]) -> bool:
    """As in a DHS report, where the means and the number of women follow them."""
    columns = [c for c, own in found.items() if own.role.startswith("children_born=")]
    sums = [sum(small_number(row[c].value) or 0 for c in columns) for row in frame.aged]
    return all(abs(own - 100) < 1 for own in sums)


def lacking(roles: Collection[str]) -> list[str]:
    """What a table needs, and these roles do not give."""
    kinds = {role.partition("=")[0] for role in roles}
    counted = "children_born" in kinds or kinds & {"children_surviving", "children_dead"}
    has_women = "women" in kinds or any(role.startswith("children_born=") for role in roles)
    only_means = "mean_born" in kinds and not counted
    return [
        *["women"] * (not has_women and not only_means),
        *["children_born"] * (not kinds & {*_BORN}),
        *["children_surviving or children_dead"] * (not kinds & {*_LOST}),
    ]


def panels_of(frame: Frame, meanings: Mapping[int, Meaning], wives: bool) -> list[Panel]:
    """Those that are complete. In a table by duration, the women may be ``wives`` or mothers."""
    usable = {
        column: own
        for column, own in meanings.items()
        if not own.doubt or (wives and "other" not in header_of(frame.name(column)).tags)
    }
    bare = {column: replace(own, label="") for column, own in usable.items()}
    undated = {column: replace(own, year="") for column, own in bare.items()}
    return _panels(frame, usable) or _panels(frame, bare) or _panels(frame, undated)


def _panels(frame: Frame, meanings: Mapping[int, Meaning]) -> list[Panel]:
    sets = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for column, own in meanings.items():
        label = "" if is_total(own.label) else own.label
        sets[label, own.year][own.sex][own.role].append(column)
    panels, partial = [], {}
    for (label, year), sexes in sets.items():
        women = {
            role: own
            for role, own in sexes["both"].items()
            if role in ("women", "childless", "not_stated")
        }
        whole = {sex: women | own for sex, own in sexes.items() if not lacking(women | own)}
        for sex in sexes.keys() - whole.keys():
            if rest := [role for role in sexes[sex] if not whole or role not in women]:
                partial[label, year, sex] = sexes[sex][rest[0]][0]
        if whole.keys() == {"both", "female"} and any(
            header_key(text).startswith(("hijos", "filhos"))
            for c in meanings
            for text in frame.headers[c]
        ):
            cause = "beside daughters, the other columns could count sons or all children"
            raise InputError(frame.grid.source, cause, "Head them 'male' or 'both sexes'")
        for sex, roles in whole.items():
            wanted = _needed(roles)
            columns = {role: _one(frame, role, roles[role]) for role in wanted}
            panels.append(Panel(label, year, sex, columns))
    if panels and len(partial) > 1 and (bare := partial.get(("", "", "both"))) is not None:
        cause = f"it is unclear which of the headers above goes with {quoted(frame.name(bare))}"
        raise InputError(frame.grid.source, cause, "Put each over the first of its columns")
    return panels


def _needed(roles: Collection[str]) -> list[str]:
    """Counts come before means, and means before proportions, which are rounded more."""
    born = next((role for role in _BORN if role in roles), "")
    if any(role.startswith("children_born=") for role in roles) and born == "mean_born":
        born = ""
    lost = [role for role in _LOST if role in roles]
    if any(is_class(role) and not role.startswith("children_born=") for role in roles):
        lost = [role for role in lost if role.startswith("children")]
    lost = [r for r in lost if r.startswith("children")] or lost[:1]
    return [r for r in roles if r not in (*_BORN, *_LOST) or r == born or r in lost]


def _one(frame: Frame, role: str, columns: Sequence[int]) -> int:
    """Where two columns could fill a role, an exact name wins."""
    keys = {
        column: header_key(frame.headers[column][-1]) for column in columns if frame.headers[column]
    }
    exact = [column for column, key in keys.items() if ALIASES.get(key, key) == role]
    columns = exact or columns
    if len({tuple(row[column].text for row in frame.aged) for column in columns}) == 1:
        return columns[0]
    names = [frame.name(column) for column in columns]
    place = frame.grid.place(frame.band.stop - 1, frame.aged[0][columns[1]].column)
    if len(set(map(header_key, names))) < len(names) or role not in AMOUNT_ROLES:
        raise InputError(place, f"a second column is named {role}", "Rename or remove one")
    options = [f'--column "{role}={name}"' for name in names]
    cause = f"{listed([*map(quoted, names)])} could each hold {role}"
    raise InputError(place, cause, f"Give {listed(options, 'or', 4)}")
