"""Single-cell functions: one step of a work form each."""

import math
from functools import lru_cache

import numpy as np

from ... import calc
from ...calc.arrays import Floats
from ...calc.differentials.index import LEVELS
from ...calc.indirect import feeney_1976, multipliers
from ...calc.indirect.estimates import HIGHEST_FIRST_PARITY
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS, FEWEST_GROUPS
from ...calc.lifetables import conversion, logits
from ...calc.lifetables.log_quadratic import PATTERNS, q5_range
from ...calc.lifetables.models import AGES, UN_FAMILIES, model_tables
from ...inputs.errors import InputError
from ...inputs.parsing.dates import read_date
from ...inputs.summary.amounts import MOST_CHILDREN_PER_WOMAN
from ...words.text import Text
from ..arguments import AgeGroup, Choice, Date, Number, Numbers
from ..declare import worksheet_function
from .shared import ANY_FAMILY, CONVERT, FAMILY, MARRIAGE_AGE, MEAN_AGE, PACE, SEX, TFR

_AGES = tuple(map(str, AGES))
_AGE = Choice("The child's age x: 1, 2, 3, 5, 10, 15 or 20.", _AGES)
_ANY_GROUP = AgeGroup('The mothers\' ages, "15-19" to "45-49".', range(CHILDBEARING_GROUPS))
_FEENEY = {
    "age_group": AgeGroup('The mothers\' ages, "20-24" to "45-49".', range(1, CHILDBEARING_GROUPS)),
    "mean_age": MEAN_AGE,
    "proportion_dead": Number("Q: children dead over children born.", 0, 1, open=True),
}
_TRUSSELL = {
    "age_group": _ANY_GROUP,
    "first_ratio": Number("P1/P2: the mean parity at 15-19 over that at 20-24.", 0, 1, open=True),
    "second_ratio": Number("P2/P3: the mean parity at 20-24 over that at 25-29.", 0, 1, open=True),
    "family": FAMILY,
}
_BEYOND = Text("it lies beyond the model life tables")
_CHECK_IT = Text("Check it")


def _existing(value: float | Floats, place: str, cause: str, remedy: str = _CHECK_IT) -> float:
    if math.isnan(value):
        raise InputError(place, cause, remedy)
    return float(value)


def _between(value: float | Floats, lowest: float, highest: float, place: str) -> float:
    if not lowest < value < highest:
        raise InputError(
            place, Text("the formula gives no possible result here"), Text("Check the arguments")
        )
    return float(value)


@worksheet_function(
    age_group=AgeGroup(
        'The younger of two age groups, "15-19" to "30-34".', range(feeney_1976.RATIOS_ON_FORM)
    ),
    parity=Number("Its mean parity.", 0, MOST_CHILDREN_PER_WOMAN, open=True),
    next_parity=Number("That of the next age group.", 0, MOST_CHILDREN_PER_WOMAN, open=True),
)
def cm_feeney_mac(age_group: int, parity: float, next_parity: float) -> float:
    """The mean age at childbearing that two successive parities give, by Feeney's Display 1."""
    parities = np.array([math.nan] * age_group + [parity, next_parity])
    found = feeney_1976.mean_age_from_parities(parities).mean_ages[age_group]
    return _existing(
        found, "parity", Text("the ratio lies outside Display 1"), Text("Leave this pair out")
    )


@worksheet_function(parities=Numbers("Mean parities, from ages 15-19 to 30-34 or further."))
def cm_mean_age(parities: list[float]) -> float:
    """M, the mean age at childbearing: the mean of those that Feeney's Display 1 gives."""
    if len(parities) < FEWEST_GROUPS or not all(0 <= p < MOST_CHILDREN_PER_WOMAN for p in parities):
        raise InputError(
            "parities", Text("these are not mean parities"), Text("Give four or more, from 15-19")
        )
    if parities[0] >= HIGHEST_FIRST_PARITY["age"]:
        raise InputError(
            "parities", Text("the first is too high for ages 15-19"), Text("Start at those ages")
        )
    found = feeney_1976.mean_age_from_parities(np.array(parities)).mean_age
    return _existing(
        found, "parities", Text("no ratio lies within Display 1"), Text("Check their order")
    )


@worksheet_function(**_FEENEY)
def cm_feeney_rate(age_group: int, mean_age: float, proportion_dead: float) -> float:
    """Infant mortality, as a probability, by Feeney's Display 2 of 1976."""
    per_1000, _ = feeney_1976.by_display_2(age_group, mean_age, proportion_dead)
    return _between(per_1000 / 1000, 0, 1, "proportion_dead")


@worksheet_function(**_FEENEY)
def cm_feeney_years(age_group: int, mean_age: float, proportion_dead: float) -> float:
    """The years prior to the census to which that rate applies, by Feeney's Display 2."""
    _, years = feeney_1976.by_display_2(age_group, mean_age, proportion_dead)
    return _between(years, 0, math.inf, "mean_age")


def _trussell(which: int, group: int, first: float, second: float, family: str) -> float:
    found = multipliers.regressed(multipliers.coefficients(family), np.array(first), second)
    return _between(found[which][group], 0, math.inf, "first_ratio")


@worksheet_function(**_TRUSSELL)
def cm_trussell_k(
    age_group: int, first_ratio: float, second_ratio: float, family: str = "west"
) -> float:
    """Trussell's multiplier k. Times the proportion dead, it gives q(x)."""
    return _trussell(0, age_group, first_ratio, second_ratio, family)


@worksheet_function(**_TRUSSELL)
def cm_trussell_t(
    age_group: int, first_ratio: float, second_ratio: float, family: str = "west"
) -> float:
    """Trussell's t: the years before the census to which q(x) applies."""
    return _trussell(1, age_group, first_ratio, second_ratio, family)


@worksheet_function(probability=Number("A probability of dying, q.", 0, 1, open=True))
def cm_logit(probability: float) -> float:
    """Brass's logit of a probability of dying: 0.5 ln(q / (1 - q))."""
    return float(logits.logit(probability))


@worksheet_function(logit=Number("A logit, Y.", -20, 20))
def cm_inverse_logit(logit: float) -> float:
    """The probability of dying that has this logit: 1 / (1 + exp(-2 Y))."""
    return float(logits.inverse_logit(logit))


@worksheet_function(
    age=_AGE,
    level=Number("The Coale-Demeny level. Leave it out to give life_expectancy.", *LEVELS),
    family=ANY_FAMILY,
    sex=SEX,
    life_expectancy=Number("e0, in place of the level. The United Nations tables need it.", 1, 120),
)
def cm_model_qx(
    age: str,
    level: float | None = None,
    family: str = "west",
    sex: str = "both",
    life_expectancy: float | None = None,
) -> float:
    """q(x) in a model life table, interpolated between the published ones."""
    if (level is None) == (life_expectancy is None):
        raise InputError(
            "level", Text("one of level and life_expectancy is needed"), Text("Give just one")
        )
    if level is not None:
        _require_levels("level", family)
    found = model_tables(family, sex).qx_at(int(age), level=level, e0=life_expectancy)
    return _existing(found, "life_expectancy", _BEYOND)


@worksheet_function(
    qx=Number("The probability of dying by age x.", 0, 1, open=True),
    age=_AGE,
    wanted=Choice('Another of those ages; or "level", or "e0".', (*_AGES, "level", "e0")),
    family=ANY_FAMILY,
    sex=SEX,
    convert=CONVERT,
)
def cm_convert_qx(
    qx: float,
    age: str,
    wanted: str,
    family: str = "west",
    sex: str = "both",
    convert: str = "interpolate",
) -> float:
    """From one q(x) to that of another age, or to the level or life expectancy."""
    tables = model_tables(family, sex)
    if wanted in _AGES:
        found = conversion.qx_at_another_age(qx, int(age), int(wanted), tables, convert)
        return _existing(found, "qx", _BEYOND)
    if wanted == "level":
        _require_levels("wanted", family)
    converted = conversion.convert_qx(np.array([qx]), [int(age)], tables, convert)
    return _existing(getattr(converted, wanted)[0], "qx", _BEYOND)


def _require_levels(place: str, family: str) -> None:
    if family in UN_FAMILIES:
        raise InputError(
            place, Text("the United Nations tables have no levels"), Text("Use life expectancy")
        )


@worksheet_function(census_date=Date("A date."))
def cm_decimal_date(census_date: object) -> float:
    """A date as a decimal year: noon of that day, in a year of 365 days."""
    return read_date("census_date", census_date).year


@worksheet_function(
    mortality_index=Number("Children dead over those expected.", 0, 100, open=True),
    level=Number("The level of the standard; the book's is 13.", *LEVELS),
    family=FAMILY,
    sex=SEX,
    base_index=Number("The index that stands for the standard. Default: 1.", 0, 100, open=True),
)
def cm_index_q5(
    mortality_index: float,
    level: float,
    family: str = "west",
    sex: str = "both",
    base_index: float = 1.0,
) -> float:
    """Under-five mortality from a Preston-Haines mortality index."""
    found = calc.index_life_table(mortality_index, level, family=family, sex=sex, base=base_index)
    return _existing(found.q5, "mortality_index", Text("no child would survive"))


@worksheet_function(age_group=_ANY_GROUP, marriage_age=MARRIAGE_AGE, tfr=TFR, pace=PACE)
def cm_young_mother_factor(
    age_group: int, marriage_age: float, tfr: float, pace: float | None = None
) -> float:
    """Fernandez Castilla's factor, by which to multiply the proportion dead of mothers under 25."""
    found = _factors(marriage_age, tfr, pace)[age_group]
    return _existing(found, "marriage_age", Text("the model has no mothers of this age"))


@lru_cache(maxsize=1024)
def _factors(marriage_age: float, tfr: float, pace: float | None) -> Floats:
    model = calc.fit_reproduction(marriage_age=marriage_age, tfr=tfr, pace=pace)
    return calc.castilla_model(model).factor


_MODELLED = (
    "neonatal",
    "neonatal-lower",
    "neonatal-upper",
    "infant",
    "infant-lower",
    "infant-upper",
)


@worksheet_function(
    q5=Number("Under-five mortality, as a probability.", 0, 1, open=True),
    wanted=Choice(
        '"neonatal" or "infant". For a 95% limit, add "-lower" or "-upper", as in "infant-lower".',
        _MODELLED,
    ),
    pattern=Choice(
        '"a", "b", "sub-saharan-africa", "eastern-africa", "middle-africa", "western-africa" or '
        '"south-asia".',
        tuple(PATTERNS),
    ),
    sex=SEX,
    q5_lower=Number(
        "The lower 95% limit of q5. Without it and q5_upper, the limits cover only the model's "
        "error.",
        0,
        1,
        open=True,
    ),
    q5_upper=Number("The upper 95% limit of q5.", 0, 1, open=True),
)
def cm_log_quadratic(
    q5: float,
    wanted: str,
    pattern: str,
    sex: str = "both",
    q5_lower: float | None = None,
    q5_upper: float | None = None,
) -> float:
    """Neonatal or infant mortality from under-five mortality, by the log-quadratic model."""
    limits = [limit for limit in (q5_lower, q5_upper) if limit is not None]
    if limits and not (len(limits) == 2 and limits[0] <= q5 <= limits[1]):
        cause = Text("the two limits must lie on either side of {name}", name="q5")
        raise InputError("q5_lower, q5_upper", cause, Text("Give both, the lower first, or none"))
    rates = calc.log_quadratic(q5, pattern, sex=sex, limits=limits or None)
    if rates.flags:
        # One cell has no room for a flag.
        lowest, highest = q5_range(pattern)
        cause = Text(
            "the model was checked only from {lowest} to {highest}", lowest=lowest, highest=highest
        )
        raise InputError("q5", cause, Text("Check it, and the pattern"))
    return float([*rates.neonatal, *rates.infant][_MODELLED.index(wanted)])
