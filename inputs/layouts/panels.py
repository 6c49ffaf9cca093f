"""The columns that fill each role. There may be a set of them for each sex, year or area."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ...words.text import Text, listed
from .. import surfaces
from ..errors import InputError, quoted
from ..grid import column_letters
from ..parsing.headers import header_key
from ..parsing.meanings import Meaning, meaning_of
from ..parsing.phrases import NOT_KNOWN, header_of
from ..parsing.roles import AMOUNT_ROLES, TABLE_NAMES, class_role, is_class, split_class
from ..parsing.vocabulary import LIVE_BORN, SONS_BESIDE_DAUGHTERS, SONS_OR_CHILDREN, STILLBORN
from ..parsing.words import is_total, plain
from .classes import with_classes
from .frame import Frame

BORN = ("children_born", "mean_born")
LOST = tuple(
    f"{measure}_{fate}"
    for measure in ("children", "mean", "proportion", "percent")
    for fate in ("surviving", "dead")
)
OF_WOMEN = ("women", "childless", "not_stated")


@dataclass(frozen=True)
class Panel:
    """One complete set of columns."""

    columns: Mapping[str, int]
    label: str = ""
    year: str = ""
    sex: str = "both"


def meanings_in(frame: Frame, named: Mapping[str, str]) -> dict[int, Meaning]:
    """The meaning of each column that could fill a role."""
    texts = [text for stack in frame.headers for text in stack]
    m_is_female = any("h" in header_key(text).split("_") for text in texts)
    found = {
        column: meaning_of(_with_sons(stack, frame.headers), m_is_female)
        for column, stack in enumerate(frame.headers)
        if column != frame.ages and column not in frame.parts
    }
    # Beside a column of stillbirths, other births may include them.
    if any(re.search(STILLBORN, plain(frame.name(column))) for column in found):
        for column, meaning in found.items():
            if meaning.role in BORN and not re.search(LIVE_BORN, plain(frame.name(column))):
                found[column] = replace(meaning, doubt=True)
    found = {
        column: meaning
        for column, meaning in found.items()
        if (meaning.role not in named or meaning.doubt)
        and any(row[column].text for row in frame.aged)
    }
    found = with_classes(frame, found)
    for role, name in named.items():
        columns = columns_named(frame, name)
        for column in columns:
            meaning = meaning_of(frame.headers[column], m_is_female)
            label = meaning.label.replace(name.strip(), "").strip(", ")
            in_a_set = replace(meaning, role=role, label=label, doubt=False)
            found[column] = in_a_set if len(columns) > 1 else Meaning(role)
    return {column: meaning for column, meaning in found.items() if meaning.role}


def _with_sons(stack: tuple[str, ...], stacks: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    """Under one header with Hijas, Hijos are sons."""
    daughters = SONS_BESIDE_DAUGHTERS.get(plain(stack[-1])) if len(stack) > 1 else None
    siblings = (plain(other[-1]) for other in stacks if other and other[:-1] == stack[:-1])
    return (*stack[:-1], "male") if daughters and daughters in siblings else stack


def columns_named(frame: Frame, name: str, *, letters: bool = True) -> list[int]:
    """The columns that a name stands for.

    The name may be all of a column's headers, the lowest few, any one of them, or else its letter.
    """

    def key_of(*texts: str) -> str:
        return header_key(" ".join(texts).replace("/", " "))

    key, stacks = key_of(name), list(enumerate(frame.headers))
    first_row = frame.aged[0] if letters and frame.aged and not frame.turned else ()
    return (
        [c for c, stack in stacks if stack and key == key_of(*stack)]
        or [c for c, stack in stacks if any(key == key_of(*stack[i:]) for i in range(len(stack)))]
        or [c for c, stack in stacks if key in map(key_of, stack)]
        or [c for c, cell in enumerate(first_row) if column_letters(cell.column) == name.strip()][
            :1
        ]
    )


def lacking(roles: Collection[str]) -> list[str]:
    """What a table needs, and these roles do not give."""
    kinds = {split_class(role)[0] for role in roles}
    has_women = "women" in kinds or any(is_class(role, of="children_born") for role in roles)
    only_means = "mean_born" in kinds and not any(kind.startswith("children_") for kind in kinds)
    missing = []
    if not has_women and not only_means:
        missing.append("women")
    if kinds.isdisjoint(BORN):
        missing.append("children_born")
    if kinds.isdisjoint(LOST):
        missing.append("children_surviving or children_dead")
    return missing


def panels_of(
    frame: Frame, meanings: Mapping[int, Meaning], wives: bool, absent: Collection[str] = ()
) -> list[Panel]:
    """The panels that lack nothing but what is ``absent``, and so is left to another table.

    In a table by duration, the women may be ``wives`` or mothers.
    """
    usable = {
        column: meaning
        for column, meaning in meanings.items()
        if not meaning.doubt or (wives and "other" not in header_of(frame.name(column)).tags)
    }
    unlabelled = {column: replace(meaning, label="") for column, meaning in usable.items()}
    undated = {column: replace(meaning, year="") for column, meaning in unlabelled.items()}
    found = (_panels(frame, tried, absent) for tried in (usable, unlabelled, undated))
    return next(filter(None, found), [])


def _panels(frame: Frame, meanings: Mapping[int, Meaning], absent: Collection[str]) -> list[Panel]:
    # For each label and year, then for each sex, then for each role, the columns.
    sets = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for column, meaning in meanings.items():
        label = "" if is_total(meaning.label) else meaning.label
        sets[label, meaning.year][meaning.sex][meaning.role].append(column)
    panels, strays = [], {}
    for (label, year), sexes in sets.items():
        women = {role: columns for role, columns in sexes["both"].items() if role in OF_WOMEN}
        if all("children_born" in roles for roles in sexes.values()):
            women |= {r: c for r, c in sexes["both"].items() if is_class(r, of="children_born")}
        for fate in ("children_surviving", "children_dead"):
            unknown = class_role(fate, NOT_KNOWN)
            if unknown in sexes["both"] and all(fate in roles for roles in sexes.values()):
                women[unknown] = sexes["both"][unknown]
        whole = {
            sex: women | roles
            for sex, roles in sexes.items()
            if set(lacking(women | roles)) <= set(absent)
        }
        for sex in sexes.keys() - whole.keys():
            if unused := [role for role in sexes[sex] if not whole or role not in women]:
                strays[label, year, sex] = sexes[sex][unused[0]][0]
        if whole.keys() == {"both", "female"}:
            _refuse_possible_sons(frame, meanings)
        for sex, roles in whole.items():
            chosen = {role: _only_column(frame, role, roles[role]) for role in _needed(roles)}
            panels.append(Panel(chosen, label=label, year=year, sex=sex))
    if panels and len(strays) > 1 and ("", "", "both") in strays:
        name = quoted(frame.name(strays["", "", "both"]))
        cause = Text("it is unclear which of the headers above goes with {name}", name=name)
        raise InputError(frame.grid.source, cause, Text("Put each over the first of its columns"))
    return panels


def _refuse_possible_sons(frame: Frame, columns: Collection[int]) -> None:
    keys = (header_key(text) for column in columns for text in frame.headers[column])
    if any(key.startswith(SONS_OR_CHILDREN) for key in keys):
        cause = Text("beside daughters, the other columns could count sons or all children")
        raise InputError(frame.grid.source, cause, Text("Head them 'male' or 'both sexes'"))


def _needed(roles: Collection[str]) -> list[str]:
    """Counts come before means, and means before proportions, which are rounded more."""
    classified = {split_class(role)[0] for role in roles if is_class(role)}
    chosen = [role for role in LOST if role in roles and role.startswith("children_")]
    if not chosen and classified <= {"children_born"}:
        chosen = [role for role in LOST if role in roles][:1]
    if "children_born" in roles:
        chosen.append("children_born")
    elif "children_born" not in classified:
        chosen.append("mean_born")
    return [role for role in roles if role in chosen or role not in (*BORN, *LOST)]


def _only_column(frame: Frame, role: str, columns: Sequence[int]) -> int:
    """Where two columns could fill a role, an exact name wins."""
    keys = {c: header_key(frame.headers[c][-1]) for c in columns if frame.headers[c]}
    columns = [c for c, key in keys.items() if TABLE_NAMES.get(key, key) == role] or columns
    if len({tuple(row[column].text for row in frame.aged) for column in columns}) == 1:
        return columns[0]
    names = [frame.name(column) for column in columns]
    place = frame.grid.place(frame.band.stop - 1, frame.aged[0][columns[1]].column)
    if len(set(map(header_key, names))) < len(names) or role not in AMOUNT_ROLES:
        raise InputError(
            place, Text("a second column is named {role}", role=role), Text("Rename or remove one")
        )
    ways = [surfaces.column(role, name) for name in names]
    cause = Text("{names} could each hold {role}", names=listed([*map(quoted, names)]), role=role)
    raise InputError(place, cause, Text("Give {what}", what=listed(ways, "or", 4)))
