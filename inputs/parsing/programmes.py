"""The names that DHS and MICS give the columns of each role."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from .roles import BIRTH_FACTS, COUNT_FACTS, DURATION_FACTS, WOMEN_FACTS, roles_of


@dataclass(frozen=True)
class Programme:
    name: str
    marks: tuple[str, ...]
    """A file is the programme's if it has one of these. A plus sign joins several columns."""
    columns: Mapping[str, tuple[str, ...]]
    """The names for each role, the preferred first."""
    topics: Mapping[str, str]
    """The columns of a report's usual differentials."""


DHS = Programme(
    "DHS",
    ("v008", "v005", "v201", "b3+b5+b7"),
    {
        "birth_date": ("b3",),
        "interview_date": ("v008",),
        "alive": ("b5",),
        "age_at_death": ("b7",),
        "mother_birth_date": ("v011",),
        "mother_current_age": ("v012",),
        "weight": ("v005",),
        "cluster": ("v021", "v001"),
        "stratum": ("v022", "v023"),
        "sex": ("b4",),
        "mother": ("caseid", "v001+v002+v003"),
        "birth_order": ("bord",),
        "birth_interval": ("b11",),
        "education": ("v106",),
        "survey": ("v000",),
        "age": ("v012",),
        "age_group": ("v013",),
        "children_born": ("v201",),
        "children_dead": ("v206+v207",),
        "children_surviving": ("v218",),
        "ever_married_sample": ("v020",),
        "first_birth_date": ("v211",),
        "marriage_date": ("v509",),
    },
    {"residence": "v025", "region": "v024", "education": "v106", "wealth": "v190"},
)
MICS = Programme(
    "MICS",
    ("wdoi", "wmweight", "bh4c", "ceb+csurv", "ceb+cdead"),
    {
        "birth_date": ("bh4c",),
        "interview_date": ("wdoi",),
        "alive": ("bh5",),
        "age_at_death": ("bh9c",),
        "mother_birth_date": ("wdob",),
        "weight": ("wmweight",),
        "cluster": ("psu", "hh1", "wm1"),
        "stratum": ("stratum", "strata"),
        "sex": ("bh3",),
        "mother": ("hh1+hh2+ln", "wm1+wm2+wm3"),
        "education": ("welevel",),
        "age_group": ("wage",),
        "children_born": ("ceb",),
        "children_dead": ("cdead",),
        "children_surviving": ("csurv",),
        "first_birth_date": ("wdobfc",),
        "marriage_date": ("wdom",),
    },
    {"residence": "hh6", "region": "hh7", "education": "welevel", "wealth": "windex5"},
)
PROGRAMMES = (DHS, MICS)

DHS_CHILDREN = {
    "male": {"children_born": "v202+v204+v206", "children_dead": "v206"},
    "female": {"children_born": "v203+v205+v207", "children_dead": "v207"},
}
DHS_FACTORS = {
    (): "awfactt",
    ("v025",): "awfactu",
    ("v102",): "awfactu",
    ("v024",): "awfactr",
    ("v101",): "awfactr",
    ("v106",): "awfacte",
    ("v190",): "awfactw",
}
"""The all-women factor that was worked out for each breakdown."""


def programme_of(keys: Collection[str]) -> Programme | None:
    for programme in PROGRAMMES:
        if any(set(mark.split("+")) <= set(keys) for mark in programme.marks):
            return programme
    return None


def _known_names() -> frozenset[str]:
    facts = (*BIRTH_FACTS, *WOMEN_FACTS, *COUNT_FACTS, *DURATION_FACTS.values())
    names = {"women", *roles_of(facts)}
    for programme in PROGRAMMES:
        for options in programme.columns.values():
            names.update(name for option in options for name in option.split("+"))
    return frozenset(names)


KNOWN_NAMES = _known_names()
"""The header row of a file of records is the row that has most of these."""
