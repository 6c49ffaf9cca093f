"""The usual differentials of a report, and the columns that hold them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ..births.traits import trait_named
from ..layouts.layout import Layout
from ..layouts.naming import UNNAMED_PARTS
from ..parsing.headers import header_key
from ..parsing.programmes import Programme
from ..parsing.vocabulary import EDUCATION_HEADER
from ..parsing.words import is_place, plain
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
        """The column of each of these topics. Any other name stays as it is."""
        return [self.of_topic.get(name, name) for name in names]

    def topic(self, name: str) -> str:
        """The topic that a column or a topic's other spelling stands for, or else the name."""
        topics = {header_key(column): topic for topic, column in self.of_topic.items()}
        key = header_key(name)
        return key if key in TOPICS else topics.get(key) or trait_named(name) or name


def topic_columns(
    keys: SourceKeys, programme: Programme | None, has: Callable[[str], bool]
) -> Columns:
    """The column that the study names for each topic, the programme's, or one of its name."""
    of_programme = programme.topics if programme else {}
    of_topic = {}
    for topic in BACKGROUND:
        for name in (topic, *reversed(of_programme.get(topic, ()))):
            if has(name):
                of_topic[topic] = name
    named = {topic: keys.columns[topic] for topic in BACKGROUND if topic in keys.columns}
    return Columns(of_topic | named)


def with_education(columns: Columns, layout: Layout) -> Columns:
    """Blocks that have no name are levels of education, if the header above them says so."""
    unnamed = [name for name in layout.parts if name in UNNAMED_PARTS]
    if len(unnamed) != 1 or unnamed[0] in layout.ignored_parts:
        return columns
    if not re.search(EDUCATION_HEADER, plain(layout.headers[layout.columns["age_group"]])):
        return columns
    return Columns({"education": unnamed[0], **columns.of_topic})


def asked_for(keys: SourceKeys, columns: Columns, parting: Names) -> tuple[list[Names], Names]:
    """The breakdowns and the areas. ``parting`` are columns that were not said to be either."""

    def topics(names: str | Names) -> Names:
        return tuple(map(columns.topic, [names] if isinstance(names, str) else names))

    breakdowns = [topics(names) for names in keys.breakdowns or ()]
    areas, parting = topics(keys.areas), topics(parting)
    if parting and not areas and all(map(is_place, parting)):
        areas = parting
    else:
        breakdowns.append(parting)
    return [names for names in dict.fromkeys(breakdowns) if names], areas
