"""The roles that columns can fill, and the names that DHS and MICS give them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

Forms = tuple[tuple[str, ...], ...]
"""The ways to give one fact, the preferred first. Each way is a set of roles."""


def _dated(event: str) -> Forms:
    return (f"{event}_date",), (f"{event}_year", f"{event}_month")


def _either(one: str, other: str) -> Forms:
    return (one, other), (one,), (other,)


def _single(*roles: str) -> tuple[Forms, ...]:
    return tuple(((role,),) for role in roles)


BIRTH, INTERVIEW = _dated("birth"), _dated("interview")
SURVIVAL: Forms = (("alive",), ("dead",))
DEATH: Forms = (*_either("age_at_death", "age_at_death_days"), *_dated("death"))
BIRTH_FACTS = (
    *(BIRTH, INTERVIEW, SURVIVAL, DEATH),
    (*_dated("mother_birth"), ("mother_age_at_birth",), ("mother_current_age",)),
    *_single("weight", "cluster", "stratum", "sex", "mother"),
    *_single("birth_order", "birth_interval", "education", "survey", "frequency"),
)

AGE: Forms = (("age",), ("age_group",))
CHILDREN_BORN: Forms = (("children_born",),)
CHILDREN_LOST = _either("children_dead", "children_surviving")
WOMEN_FACTS = (
    *(AGE, CHILDREN_BORN, CHILDREN_LOST, (*INTERVIEW, ("date",))),
    *_single("weight", "cluster", "sex", "ever_married_sample", "all_women_factor", "survey"),
    *_single("frequency"),
)
WOMEN_EXTRAS = _single("stratum", "mother")
"""Passed over where several columns have the name."""
DURATION_FACTS: dict[str, Forms] = {
    "first-birth": (*_dated("first_birth"), ("years_since_first_birth",)),
    "marriage": (*_dated("marriage"), ("years_married",)),
}

CHILD_AGE: Forms = (("age_months",), ("age_years",), ("age_group",))
COUNT_FACTS = (CHILD_AGE, *_single("dead", "alive"))


@dataclass(frozen=True)
class Programme:
    name: str
    marks: tuple[str, ...]
    """A file is the programme's if it has one of these. A plus sign joins several columns."""
    columns: Mapping[str, tuple[str, ...]]
    """For each role, the preferred first."""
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
    marked = (p for p in (DHS, MICS) if any(set(m.split("+")) <= set(keys) for m in p.marks))
    return next(marked, None)


def roles_of(facts: tuple[Forms, ...]) -> list[str]:
    return list(dict.fromkeys(role for forms in facts for form in forms for role in form))


KNOWN_NAMES = frozenset(
    [*roles_of(BIRTH_FACTS + WOMEN_FACTS + COUNT_FACTS + (*DURATION_FACTS.values(),)), "women"]
    + [n for p in (DHS, MICS) for own in p.columns.values() for o in own for n in o.split("+")]
)
