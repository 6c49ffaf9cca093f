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
from ..words.text import Text, joined, listed


@dataclass(frozen=True)
class Caution:
    flag: Flag
    heading: Text
    meaning: Text
    remedy: Callable[[], str] = lambda: ""
    """Gives the advice that a warning ends with. It is a function because it may name a setting."""

    @property
    def code(self) -> str:
        return self.flag.codes[0]

    def warning(self, where: str = "") -> Text:
        """``where`` names the tables that have the flag, if only some do."""
        name = Text("{code} ({where})", code=self.code, where=where) if where else self.code
        said = joined(filter(None, [self.meaning, self.remedy()]))
        return Text("{name}: {span}", name=name, span=said)


def _if_offered(name: str, advice: Text) -> str:
    """The advice, or nothing if the user lacks the setting that it names."""
    return advice if offered(name) else ""


def _usual_parities() -> str:
    first, second = (
        Text("{lowest:g} to {highest:g}", lowest=lowest, highest=highest)
        for lowest, highest in USUAL_PARITY_RATIOS
    )
    return Text(
        "Check the counts, and that childless women are included. By age, P1/P2 is "
        "usually {first}, and P2/P3 {second}.",
        first=first,
        second=second,
    )


def _other_life_tables() -> str:
    choices = [setting(name) for name in ("family", "standard") if offered(name)]
    return (
        Text("Another choice of {choices} may reach it.", choices=listed(choices, "or"))
        if choices
        else ""
    )


_CAUTIONS = (
    Caution(
        Flag.YOUNG_MOTHERS,
        Text("Mothers aged 15–19"),
        Text(
            "Children of the youngest mothers die more often than others, so this estimate "
            "does not stand for all children. It should not be quoted."
        ),
    ),
    Caution(
        Flag.OLDER_MOTHERS,
        Text("Mothers aged 50 and over"),
        Text("These births lie far in the past, and dead children are more often left unreported."),
    ),
    Caution(
        Flag.NO_BIRTHS,
        Text("No births"),
        Text("An age group has no children born, and so no estimate."),
    ),
    Caution(
        Flag.FEW_DEATHS,
        Text("Few deaths"),
        Text(
            "An estimate rests on fewer than {fewest_deaths} deaths, so chance alone can move "
            "it far.",
            fewest_deaths=FEWEST_DEATHS,
        ),
    ),
    Caution(
        Flag.UNUSUAL_PARITIES,
        Text("Unusual parities"),
        Text(
            "The numbers of children per young woman lie outside the patterns that the "
            "methods assume."
        ),
        _usual_parities,
    ),
    Caution(
        Flag.OUT_OF_LINE,
        Text("Out of line"),
        Text(
            "The proportion dead doubles or halves from one age group to the next, which "
            "points to a wrong count in one of them."
        ),
        lambda: Text("Check both against the source."),
    ),
    Caution(
        Flag.OUTSIDE_METHOD_RANGE,
        Text("Outside the method’s range"),
        Text(
            "The proportion dead or the timing of births lies beyond the range for which the "
            "method was worked out. The estimate is less sure, or does not exist."
        ),
    ),
    Caution(
        Flag.OUTSIDE_LIFE_TABLE,
        Text("Outside the life tables"),
        Text(
            "The model life tables do not reach this mortality or this age. The estimate is "
            "missing or, if converted by logit, assumes that their pattern holds beyond them."
        ),
        _other_life_tables,
    ),
    Caution(
        Flag.MEAN_AGE_FROM_PARITIES,
        Text("Mean age at childbearing not given"),
        Text(
            "For the Palloni-Heligman method, the mean age at childbearing was estimated from "
            "the parities."
        ),
        lambda: _if_offered(
            "mean_age", Text("Give {setting} if it is known.", setting=setting("mean_age"))
        ),
    ),
    Caution(
        Flag.NO_DATE,
        Text("No census date"),
        Text("Without the census date, estimates are placed only in years before it."),
        lambda: _if_offered("date", Text("Give {setting}.", setting=setting("date"))),
    ),
    Caution(
        Flag.FEW_CLUSTERS,
        Text("Few clusters"),
        Text(
            "An estimate rests on fewer than {fewest_clusters} clusters, so its interval is "
            "unsure.",
            fewest_clusters=FEWEST_CLUSTERS,
        ),
    ),
    Caution(
        Flag.DERIVED_MULTIPLIERS,
        Text("Derived multipliers"),
        Text(
            "The multipliers, or their dates, were worked out from a model, and are not Manual X’s."
        ),
        lambda: _if_offered(
            "coefficients",
            Text("To use published ones, give {setting}.", setting=setting("coefficients")),
        ),
    ),
    Caution(
        Flag.NO_EARLIER_PARITY,
        Text("No earlier parity"),
        Text("These women were under 15 at the earlier date, so there is no estimate."),
    ),
    Caution(
        Flag.OUTSIDE_CORRECTION_RANGE,
        Text("Outside the correction’s range"),
        Text(
            "The age at marriage, the fertility or its pace lies beyond those for which the "
            "correction for young mothers was published, or could not be fitted. The "
            "correction is less sure, or does not exist."
        ),
    ),
    Caution(
        Flag.OUTSIDE_MODEL_RANGE,
        Text("Outside the log-quadratic model’s range"),
        Text(
            "The log-quadratic model was checked for under-five mortality from {lowest:k0} per "
            "1,000 to {highest_a:k0} in model A, and to {highest_b:k0} in model B. Beyond that, "
            "the modelled rates may be further off than their intervals say.",
            lowest=LOWEST_Q5,
            highest_a=HIGHEST_Q5["A"],
            highest_b=HIGHEST_Q5["B"],
        ),
    ),
    Caution(
        Flag.EXTRAPOLATED,
        Text("Extrapolated"),
        Text(
            "A level lies outside the years that the estimates cover, and assumes that the "
            "straight line goes on."
        ),
    ),
    Caution(
        Flag.NO_OVERLAP,
        Text("No overlap"),
        Text(
            "No estimate of one census lies within a year of one of the other, so neither "
            "checks the other."
        ),
    ),
)
_DIRECT_CAUTIONS = (
    Caution(
        Flag.SMALL_SAMPLE,
        Text("Small sample"),
        Text(
            "A rate rests on fewer than {small_sample} children, so chance alone can move it far.",
            small_sample=SMALL_SAMPLE,
        ),
    ),
    Caution(
        Flag.VERY_SMALL_SAMPLE,
        Text("Very small sample"),
        Text(
            "A rate rests on fewer than {very_small_sample} children. It should not be quoted.",
            very_small_sample=VERY_SMALL_SAMPLE,
        ),
        lambda: Text("Longer periods or fewer groups give it more."),
    ),
    Caution(
        Flag.NO_EXPOSURE,
        Text("No children"),
        Text(
            "No child was seen through some of the ages that a rate covers, so it does not exist."
        ),
    ),
    Caution(
        Flag.NO_DEATHS,
        Text("No deaths"),
        Text(
            "No child of the sample died at these ages. The true rate is not zero, and the "
            "jackknife can put no limits on it."
        ),
    ),
    Caution(
        Flag.FEW_CLUSTERS,
        Text("Few clusters"),
        Text(
            "A rate rests on fewer than {fewest_clusters} clusters, or at some age on one. "
            "Its sampling error is unsure, or does not exist.",
            fewest_clusters=FEWEST_CLUSTERS,
        ),
    ),
    Caution(
        Flag.TRUNCATED,
        Text("Young mothers only"),
        Text(
            "So long before the survey, the women interviewed were all young. A rate lacks "
            "the children of older mothers, and does not stand for all."
        ),
        lambda: _if_offered(
            "mothers_under",
            Text(
                "To compare it with later ones, give {setting}.", setting=setting("mothers_under")
            ),
        ),
    ),
    Caution(
        Flag.UNFINISHED_PERIOD,
        Text("Unfinished period"),
        Text("A period ends after some interviews, and is measured only up to them."),
    ),
    Caution(
        Flag.UNFINISHED_COHORT,
        Text("Unfinished cohort"),
        Text(
            "Most of the children are still passing through one of a rate’s age groups. The "
            "method takes them to be halfway, which may be far from true."
        ),
    ),
    Caution(
        Flag.RECORDS_MISSING,
        Text("Records missing"),
        Text(
            "The records that cannot be used take unequal shares of a period’s dead and "
            "living children, which may bias its rates by more than {most_missing:%0}.",
            most_missing=MOST_MISSING,
        ),
        lambda: Text("Correct or impute those records."),
    ),
    Caution(
        Flag.SHORT_HISTORY,
        Text("Short history"),
        Text(
            "The birth histories start too late to hold all the children whom a rate needs. "
            "It covers only the end of its period, or does not exist."
        ),
        lambda: Text("Take fewer or shorter periods, or a file with all the births."),
    ),
    Caution(
        Flag.IMPLAUSIBLE_HISTORY,
        Text("Implausible records"),
        Text(
            "No population could have given these birth histories. Some births are lacking, "
            "or the ages at death are not in months. The rates should not be quoted."
        ),
        lambda: Text("Another warning gives the cause."),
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
        where = listed(names) if len(names) < len(flagged) else ""
        warnings.append(caution.warning(where))
    return warnings
