"""The roles that columns can fill. A column with a role's name as its header always fills it."""

from .vocabulary import TABLE_ALIASES

# Summary tables

CHILD_COUNT_ROLES = ("children_born", "children_surviving", "children_dead")
COUNT_ROLES = ("women", *CHILD_COUNT_ROLES)
DURATION_ROLES = {"years_since_first_birth": "first-birth", "years_married": "marriage"}
"""Each can stand in place of age_group, and says how the women are grouped."""
RATIO_ROLES = (
    *("mean_born", "mean_surviving", "mean_dead"),
    *("proportion_surviving", "proportion_dead", "percent_surviving", "percent_dead"),
)
"""Each can stand in place of a count of children."""
AMOUNT_ROLES = (*COUNT_ROLES, *RATIO_ROLES, "childless", "not_stated")
LABEL_ROLES = ("age_group", "date", "sex", *DURATION_ROLES)
"""These say whom a row counts."""
EXACT_ROLES = ("age_group", *COUNT_ROLES, "date", "sex", *DURATION_ROLES)
"""A header row of these names needs no look at the words of its headers."""
ROLES = tuple(dict.fromkeys((*EXACT_ROLES, *AMOUNT_ROLES)))
TABLE_NAMES = {role: role for role in EXACT_ROLES} | TABLE_ALIASES
"""For each exact header, its role."""


def class_role(role: str, children: str) -> str:
    """The role of a column that counts the women with so many children, as children_born=3."""
    return f"{role}={children}"


def split_class(role: str) -> tuple[str, str]:
    """The two parts of a :func:`class_role`. For any other role, the second is empty."""
    counted, _, children = role.partition("=")
    return counted, children


def is_class(role: str, of: str = "") -> bool:
    """Whether it is a :func:`class_role`, perhaps ``of`` one count of children."""
    counted, children = split_class(role)
    return bool(children) and of in ("", counted)


# Rates that were worked out elsewhere

RATES = ("nnmr", "imr", "u5mr")
DEATHS_OF_RATE = {"nnmr": "neonatal_deaths", "imr": "infant_deaths"}
RATE_COUNT_ROLES = ("births", *DEATHS_OF_RATE.values())
RATE_ROLES = ("year", *RATES, *(f"{rate}_se" for rate in RATES), *RATE_COUNT_ROLES)

# Records of births and of women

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
TOLD_AGE: Forms = (("age_at_death_code",), ("age_at_death_number", "age_at_death_unit"))
"""The age at death with its unit. It is read beside an age in months, because it has the days."""
DEATH: Forms = (*_either("age_at_death", "age_at_death_days"), *_dated("death"), *TOLD_AGE)
BIRTH_FACTS = (
    *(BIRTH, INTERVIEW, SURVIVAL, DEATH, TOLD_AGE),
    (*_dated("mother_birth"), ("mother_age_at_birth",), ("mother_current_age",)),
    *_single("weight", "cluster", "stratum", "sex", "mother"),
    *_single("twin"),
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


def roles_of(facts: tuple[Forms, ...]) -> list[str]:
    return list(dict.fromkeys(role for forms in facts for form in forms for role in form))
