"""What each flag means, in the words that every output uses."""

from dataclasses import dataclass

from ..calc import Flag
from ..calc.indirect.estimates import FEWEST_DEATHS


@dataclass(frozen=True)
class Caution:
    flag: Flag
    heading: str
    meaning: str
    remedy: str = ""
    """For someone at the command line."""

    @property
    def code(self) -> str:
        return self.flag.codes[0]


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
        "The numbers of children per woman do not rise with age as the methods assume.",
        "Check the counts, and that childless women are included.",
    ),
    Caution(
        Flag.OUTSIDE_METHOD_RANGE,
        "Outside the method’s range",
        "The proportion dead or the age at childbearing lies beyond the range for which the "
        "method was worked out. The estimate is less sure, or does not exist.",
    ),
    Caution(
        Flag.OUTSIDE_LIFE_TABLE,
        "Outside the life tables",
        "The model life tables do not reach this mortality or this age, and are not extrapolated.",
        "Another --family or --standard may reach it; --convert logit gives q(1) and q(5).",
    ),
    Caution(
        Flag.MEAN_AGE_FROM_PARITIES,
        "Mean age at childbearing not given",
        "For the Palloni-Heligman method, the mean age at childbearing was estimated from the "
        "parities.",
        "Give --mean-age if it is known.",
    ),
    Caution(
        Flag.NO_DATE,
        "No census date",
        "Without the census date, estimates are placed only in years before it.",
        "Give --date.",
    ),
)


def cautions(flags: Flag) -> list[Caution]:
    return [caution for caution in _CAUTIONS if caution.flag in flags]
