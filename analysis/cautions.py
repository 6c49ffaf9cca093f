"""What each flag means, in the words that every output uses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..calc import Flag
from ..calc.direct.probabilities import FEWEST_CLUSTERS, SMALL_SAMPLE, VERY_SMALL_SAMPLE
from ..calc.direct.rates import MOST_MISSING
from ..calc.flags import any_of
from ..calc.indirect.estimates import FEWEST_DEATHS, USUAL_PARITY_RATIOS
from ..calc.lifetables.log_quadratic import HIGHEST_Q5, LOWEST_Q5
from ..inputs.errors import quoted
from ..inputs.surfaces import offered, setting
from ..words.text import listed


@dataclass(frozen=True)
class Caution:
    flag: Flag
    heading: str
    meaning: str
    remedy: Callable[[], str] = lambda: ""
    """Gives the advice that a warning ends with. It is a function because it may name a setting."""

    @property
    def code(self) -> str:
        return self.flag.codes[0]

    def warning(self, where: str = "") -> str:
        return f"{self.code}{where}: {self.meaning} {self.remedy()}".strip()


def _if_offered(name: str, advice: str) -> str:
    """The advice with the setting in place of {}, or nothing if the user lacks that setting."""
    return advice.format(setting(name)) if offered(name) else ""


def _usual_parities() -> str:
    first, second = (f"{lowest} to {highest}" for lowest, highest in USUAL_PARITY_RATIOS)
    return (
        "Check the counts, and that childless women are included. "
        f"By age, P1/P2 is usually {first}, and P2/P3 {second}."
    )


def _other_life_tables() -> str:
    choices = [setting(name) for name in ("family", "standard") if offered(name)]
    return f"Another choice of {listed(choices, 'or')} may reach it." if choices else ""


_CAUTIONS = (
    Caution(
        Flag.YOUNG_MOTHERS,
        "Mothers aged 15–19",
        "Children of the youngest mothers die more often than others, so this estimate does not "
        "stand for all children. It should not be quoted.",
    ),
    Caution(
        Flag.OLDER_MOTHERS,
        "Mothers aged 50 and over",
        "These births lie far in the past, and dead children are more often left unreported.",
    ),
    Caution(Flag.NO_BIRTHS, "No births", "An age group has no children born, and so no estimate."),
    Caution(
        Flag.FEW_DEATHS,
        "Few deaths",
        f"An estimate rests on fewer than {FEWEST_DEATHS} deaths, so chance alone can move it far.",
    ),
    Caution(
        Flag.UNUSUAL_PARITIES,
        "Unusual parities",
        "The numbers of children per young woman lie outside the patterns that the methods assume.",
        _usual_parities,
    ),
    Caution(
        Flag.OUT_OF_LINE,
        "Out of line",
        "The proportion dead doubles or halves from one age group to the next, which points to a "
        "wrong count in one of them.",
        lambda: "Check both against the source.",
    ),
    Caution(
        Flag.OUTSIDE_METHOD_RANGE,
        "Outside the method’s range",
        "The proportion dead or the timing of births lies beyond the range for which the "
        "method was worked out. The estimate is less sure, or does not exist.",
    ),
    Caution(
        Flag.OUTSIDE_LIFE_TABLE,
        "Outside the life tables",
        "The model life tables do not reach this mortality or this age. The estimate is missing "
        "or, if converted by logit, assumes that their pattern holds beyond them.",
        _other_life_tables,
    ),
    Caution(
        Flag.MEAN_AGE_FROM_PARITIES,
        "Mean age at childbearing not given",
        "For the Palloni-Heligman method, the mean age at childbearing was estimated from the "
        "parities.",
        lambda: _if_offered("mean_age", "Give {} if it is known."),
    ),
    Caution(
        Flag.NO_DATE,
        "No census date",
        "Without the census date, estimates are placed only in years before it.",
        lambda: _if_offered("date", "Give {}."),
    ),
    Caution(
        Flag.FEW_CLUSTERS,
        "Few clusters",
        f"An estimate rests on fewer than {FEWEST_CLUSTERS} clusters, so its interval is unsure.",
    ),
    Caution(
        Flag.DERIVED_MULTIPLIERS,
        "Derived multipliers",
        "The multipliers, or their dates, were worked out from a model, and are not Manual X’s.",
        lambda: _if_offered("coefficients", "To use published ones, give {}."),
    ),
    Caution(
        Flag.NO_EARLIER_PARITY,
        "No earlier parity",
        "These women were under 15 at the earlier date, so there is no estimate.",
    ),
    Caution(
        Flag.OUTSIDE_CORRECTION_RANGE,
        "Outside the correction’s range",
        "The age at marriage, the fertility or its pace lies beyond those for which the correction "
        "for young mothers was published, or could not be fitted. The correction is less sure, or "
        "does not exist.",
    ),
    Caution(
        Flag.OUTSIDE_MODEL_RANGE,
        "Outside the log-quadratic model’s range",
        "The log-quadratic model was checked for under-five mortality from "
        f"{1000 * LOWEST_Q5:g} per 1,000 to {1000 * HIGHEST_Q5['A']:g} in model A, and to "
        f"{1000 * HIGHEST_Q5['B']:g} in model B. Beyond that, the modelled rates may be further "
        "off than their intervals say.",
    ),
    Caution(
        Flag.EXTRAPOLATED,
        "Extrapolated",
        "A level lies outside the years that the estimates cover, and assumes that the straight "
        "line goes on.",
    ),
    Caution(
        Flag.NO_OVERLAP,
        "No overlap",
        "No estimate of one census lies within a year of one of the other, so neither checks the "
        "other.",
    ),
)
_DIRECT_CAUTIONS = (
    Caution(
        Flag.SMALL_SAMPLE,
        "Small sample",
        f"A rate rests on fewer than {SMALL_SAMPLE} children, so chance alone can move it far.",
    ),
    Caution(
        Flag.VERY_SMALL_SAMPLE,
        "Very small sample",
        f"A rate rests on fewer than {VERY_SMALL_SAMPLE} children. It should not be quoted.",
        lambda: "Longer periods or fewer groups give it more.",
    ),
    Caution(
        Flag.NO_EXPOSURE,
        "No children",
        "No child was seen through some of the ages that a rate covers, so it does not exist.",
    ),
    Caution(
        Flag.NO_DEATHS,
        "No deaths",
        "No child of the sample died at these ages. The true rate is not zero, and the jackknife "
        "can put no limits on it.",
    ),
    Caution(
        Flag.FEW_CLUSTERS,
        "Few clusters",
        f"A rate rests on fewer than {FEWEST_CLUSTERS} clusters, or at some age on one. Its "
        "sampling error is unsure, or does not exist.",
    ),
    Caution(
        Flag.TRUNCATED,
        "Young mothers only",
        "So long before the survey, the women interviewed were all young. A rate lacks the "
        "children of older mothers, and does not stand for all.",
        lambda: _if_offered("mothers_under", "To compare it with later ones, give {}."),
    ),
    Caution(
        Flag.UNFINISHED_PERIOD,
        "Unfinished period",
        "A period ends after some interviews, and is measured only up to them.",
    ),
    Caution(
        Flag.UNFINISHED_COHORT,
        "Unfinished cohort",
        "Most of the children are still passing through one of a rate’s age groups. The method "
        "takes them to be halfway, which may be far from true.",
    ),
    Caution(
        Flag.RECORDS_MISSING,
        "Records missing",
        "The records that cannot be used take unequal shares of a period’s dead and living "
        f"children, which may bias its rates by more than {MOST_MISSING:.0%}.",
        lambda: "Correct or impute those records.",
    ),
    Caution(
        Flag.SHORT_HISTORY,
        "Short history",
        "The birth histories start too late to hold all the children whom a rate needs. It covers "
        "only the end of its period, or does not exist.",
        lambda: "Take fewer or shorter periods, or a file with all the births.",
    ),
    Caution(
        Flag.IMPLAUSIBLE_HISTORY,
        "Implausible records",
        "No population could have given these birth histories. Some births are lacking, or the "
        "ages at death are not in months. The rates should not be quoted.",
        lambda: "Another warning gives the cause.",
    ),
)


def cautions(flags: Flag) -> list[Caution]:
    """What these flags mean for an indirect estimate."""
    return [caution for caution in _CAUTIONS if caution.flag in flags]


def direct_cautions(flags: Flag) -> list[Caution]:
    """What these flags mean for a direct estimate."""
    return [caution for caution in _DIRECT_CAUTIONS if caution.flag in flags]


def flag_warnings(flagged: Sequence[tuple[str, Flag]]) -> list[str]:
    """A warning for each flag, from the name and the flags of each table.

    If only some tables have a flag, its warning names them. The flags that the same age groups
    have in all data give no warning.
    """
    in_all_data = Flag.YOUNG_MOTHERS | Flag.OLDER_MOTHERS | Flag.NO_EARLIER_PARITY
    warnings = []
    for caution in cautions(any_of([flags for _, flags in flagged]) & ~in_all_data):
        names = [quoted(name) for name, flags in flagged if caution.flag in flags]
        where = f" ({listed(names)})" if len(names) < len(flagged) else ""
        warnings.append(caution.warning(where))
    return warnings
