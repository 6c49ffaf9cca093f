"""The usual differentials of a report, and the columns that hold them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ..births.traits import trait_named
from ..parsing.headers import header_key
from ..parsing.programmes import Programme
from ..parsing.words import is_place
from .keys import Names, SourceKeys

BACKGROUND = ("residence", "region", "education", "wealth")
DEMOGRAPHIC = ("mother_age", "birth_order", "birth_interval")
FAMILY_SIZE = "family_size"
TOPICS = ("sex", *BACKGROUND, *DEMOGRAPHIC, FAMILY_SIZE)


@dataclass(frozen=True, eq=False)
class Columns:
    """One source's column for each topic."""

    of_topic: Mapping[str, str]

    def named(self, names: Sequence[str]) -> list[str]:
        return [self.of_topic.get(name, name) for name in names]

    def topic(self, name: str) -> str:
        """The topic that a column or a topic's other spelling stands for, or else the name."""
        topics = {header_key(column): topic for topic, column in self.of_topic.items()}
        key = header_key(name)
        return key if key in TOPICS else topics.get(key) or trait_named(name) or name


def topic_columns(
    keys: SourceKeys, programme: Programme | None, has: Callable[[str], bool]
) -> Columns:
    usual = programme.topics if programme else {}
    found = {t: name for t in BACKGROUND for name in (t, usual.get(t, t)) if has(name)}
    return Columns(found | {t: keys.columns[t] for t in BACKGROUND if t in keys.columns})


def asked_for(keys: SourceKeys, columns: Columns, parting: Names) -> tuple[list[Names], Names]:
    """The breakdowns and the areas. ``parting`` are columns that were not said to be either."""
    *asked, areas, parting = (
        tuple(map(columns.topic, [own] if isinstance(own, str) else own))
        for own in (*(keys.breakdowns or ()), keys.areas, parting)
    )
    if parting and not areas and all(map(is_place, parting)):
        areas, parting = parting, ()
    return [names for names in dict.fromkeys([*asked, parting]) if names], areas
