"""The names that DHS, MICS and IPUMS give the columns of each role.

docs/reference/sources.md says where each was seen.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

from .roles import BIRTH_FACTS, COUNT_FACTS, DURATION_FACTS, WOMEN_FACTS, roles_of

BySex = Mapping[str, Mapping[str, str]]
"""For each sex of the children, the columns that fill each of their roles."""


@dataclass(frozen=True)
class Programme:
    name: str
    kind: Literal["dhs", "mics", "census"]
    marks: tuple[str, ...]
    """A file is the programme's if it has one of these. A plus sign joins several columns."""
    columns: Mapping[str, tuple[str, ...]]
    """The names for each role, the preferred first."""
    topics: Mapping[str, tuple[str, ...]]
    """The columns of a report's usual differentials."""
    spares: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Names that fill a role only where no other column does."""
    by_sex: tuple[BySex, ...] = ()
    """The ways in which its files count boys and girls apart, the preferred first."""
    skipped: frozenset[str] = frozenset()
    """The questions that are not put to a woman who has no such children."""
    not_asked: int | None = None
    """The code in a count of children for a person who is outside the question's universe."""

    def spares_for(self, role: str) -> tuple[str, ...]:
        """Children can also be added up from the boys and the girls."""
        ways = [way for way in self.by_sex if role in way["male"]]
        sums = [f"{way['male'][role]}+{way['female'][role]}" for way in ways]
        return (*self.spares.get(role, ()), *sums)


def _sons_and_daughters(sons: str, daughters: str) -> BySex:
    """Each names three columns: those at home, those elsewhere, and the dead."""
    return {
        sex: {"children_born": names, "children_dead": names.split("+")[-1]}
        for sex, names in (("male", sons), ("female", daughters))
    }


def names_in(way: BySex) -> list[str]:
    sums = [names for roles in way.values() for names in roles.values()]
    return [name for names in sums for name in names.split("+")]


_MICS_CHILDREN = (
    _sons_and_daughters("cm5a+cm7a+cm9a", "cm5b+cm7b+cm9b"),  # MICS4 and MICS5
    _sons_and_daughters("cm4a+cm6a+cm8a", "cm4b+cm6b+cm8b"),  # MICS3
    _sons_and_daughters("cm3+cm6+cm9", "cm4+cm7+cm10"),  # MICS6
)
"""MICS6 comes last, because the earlier rounds give its numbers to other questions."""


DHS = Programme(
    "DHS",
    "dhs",
    ("v008", "v005", "v201", "b3+b5+b7"),
    {
        "birth_date": ("b3",),
        "interview_date": ("v008",),
        "alive": ("b5",),
        "age_at_death": ("b7",),
        "age_at_death_code": ("b6",),
        "twin": ("b0",),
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
    {"residence": ("v025",), "region": ("v024",), "education": ("v106",), "wealth": ("v190",)},
    by_sex=(_sons_and_daughters("v202+v204+v206", "v203+v205+v207"),),
)
MICS = Programme(
    "MICS",
    "mics",
    ("wdoi", "wmweight", "bh4c", "ceb+csurv", "ceb+cdead", "cmcdoiw", "ccdob", "ceb+deadkids"),
    {
        "birth_date": ("bh4c", "ccdob"),
        "birth_year": ("bh4y",),
        "birth_month": ("bh4m",),
        "interview_date": ("wdoi", "cmcdoiw"),
        "interview_year": ("wm6y",),
        "interview_month": ("wm6m",),
        "alive": ("bh5",),
        "age_at_death": ("bh9c",),
        "age_at_death_unit": ("bh9u", "bh9a"),
        "age_at_death_number": ("bh9n", "bh9b"),
        "mother_birth_date": ("wdob",),
        "weight": ("wmweight",),
        "cluster": ("psu", "hh1", "wm1"),
        "stratum": ("stratum", "strata"),
        "sex": ("bh3",),
        "mother": ("hh1+hh2+ln", "wm1+wm2+wm3"),
        "education": ("welevel", "melevel"),
        "age_group": ("wage",),
        "children_born": ("ceb",),
        "children_dead": ("cdead", "deadkids"),
        "children_surviving": ("csurv", "surviv"),
        "first_birth_date": ("wdobfc",),
        "marriage_date": ("wdom",),
    },
    {
        "residence": ("hh6",),
        "region": ("hh7",),
        "education": ("welevel", "melevel"),
        "wealth": ("windex5", "wlthind5"),
    },
    # WM4 is the woman's line number up to MICS5.
    spares={"mother": ("hh1+hh2+wm3", "hh1+hh2+wm4", "wm1+wm2+wm4")},
    by_sex=_MICS_CHILDREN,
    skipped=frozenset(name for way in _MICS_CHILDREN for name in names_in(way)),
)
IPUMS_DHS = Programme(
    "IPUMS-DHS",
    "dhs",
    ("kiddobcmc", "intdatecmc", "kidagediedimp", "idhspid", "cheb+perweight", "cheb+chebalive"),
    {
        "birth_date": ("kiddobcmc",),
        "birth_year": ("kidbirthyr",),
        "birth_month": ("kidbirthmo",),
        "interview_date": ("intdatecmc",),
        "alive": ("kidalive",),
        "age_at_death": ("kidagediedimp",),
        "age_at_death_code": ("kidagedeath",),
        "twin": ("kidtwin",),  # A single birth has the code 10, where b0 has 0.
        "mother_birth_date": ("dobcmc",),
        "mother_current_age": ("age",),
        "weight": ("perweight",),
        "cluster": ("idhspsu", "psu", "clusterno"),
        "stratum": ("idhsstrata", "strata"),
        "sex": ("kidsex",),
        "mother": ("idhspid", "caseid"),
        "birth_order": ("kidbord",),
        "birth_interval": ("birthintpremo",),
        "education": ("educlvl",),
        "survey": ("sample",),
        "age_group": ("age5year",),
        "children_born": ("cheb",),
        "children_dead": ("sonsdied+dausdied",),
        "children_surviving": ("chebalive",),
    },
    {"residence": ("urban",), "education": ("educlvl",), "wealth": ("wealthq",)},
    spares={"survey": ("country+year", "year", "country")},
    by_sex=(
        _sons_and_daughters("sonsathome+sonsawayhome+sonsdied", "dausathome+dausawayhome+dausdied"),
    ),
)
IPUMS = Programme(
    "IPUMS",
    "census",
    ("chborn+perwt", "chborn+sample", "chborn+serial", "chborn+year", "chbornm", "chbornf"),
    {
        "weight": ("perwt",),
        "date": ("year",),
        "survey": ("sample",),
        "children_born": ("chborn",),
        "children_dead": ("chdead",),
        "children_surviving": ("chsurv",),
    },
    {"residence": ("urban",), "region": ("geolev1",), "education": ("edattain",)},
    spares={"survey": ("country+year", "year", "country")},
    by_sex=(
        {
            "male": {"children_born": "chbornm", "children_surviving": "chsurvm"},
            "female": {"children_born": "chbornf", "children_surviving": "chsurvf"},
        },
        {
            "male": {"children_born": "chbornm", "children_dead": "chdeadmale"},
            "female": {"children_born": "chbornf", "children_dead": "chdeadfem"},
        },
    ),
    not_asked=99,
)
"""The census samples of IPUMS International and IPUMS USA, which share their names."""
PROGRAMMES = (DHS, MICS, IPUMS_DHS, IPUMS)

SURVEY_NAMES = ("v000", "sample", "country", "year")
"""The columns that tell pooled surveys apart."""
DHS_FACTORS = {
    (): "awfactt",
    ("v025",): "awfactu",
    ("v102",): "awfactu",
    ("v024",): "awfactr",
    ("v101",): "awfactr",
    ("v106",): "awfacte",
    ("v190",): "awfactw",
    ("urban",): "awfactu",
    ("educlvl",): "awfacte",
    ("wealthq",): "awfactw",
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
