"""Estimates from women grouped by the years since their first birth, or since their marriage."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .. import data
from ..arrays import Floats, only
from ..flags import Flag, raised
from ..lifetables.models import COALE_DEMENY_FAMILIES, model_tables, require_choice
from ..roots import gauss_newton
from .coefficients import LETTERS, Coefficients, overruled
from .derived import from_model_tables
from .multipliers import MultiplierEstimates, multiplied, regressed
from .polynomial import yearly_shares
from .survivorship import Survivorship, require_grouping, successive_ratios

MARRIAGE_AGES = (2, 3, 5, 10, 15)
"""x for the durations 0-4 to 20-24 (Preston and Haines 1991, appendix C)."""
_EARLIEST_ONSET, _STEEPEST = -5, 1.0
"""Years from the marriage; and a yearly rate of change in fertility, either way."""


def first_birth(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    family: str = "west",
    sex: str = "both",
    convert: str = "interpolate",
) -> MultiplierEstimates:
    """Estimate child mortality from mothers grouped by the years since their first birth.

    The multipliers are those of IUSSP (2013), chapter 16.

    Parameters
    ----------
    table : Survivorship
        The counts, with `grouped_by="first-birth"`.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    family : str
        The Coale-Demeny family: "west", "north", "south" or "east".
    sex : str
        Whose births and deaths are counted: "both", "male" or "female".
    convert : str
        How q(x) becomes q(1) and q(5): "interpolate" (between model life tables) or "logit".

    Returns
    -------
    MultiplierEstimates
        q(x), q(1), q(5) and their date, for each duration.

    Examples
    --------
    >>> from childmort.calc import Survivorship, first_birth
    >>> mothers = Survivorship(
    ...     1000, [1500, 3000, 4400], [130, 330, 560], grouped_by="first-birth"
    ... )
    >>> result = first_birth(mothers)
    >>> result.age_groups, result.x
    (('0-4', '5-9', '10-14'), (2, 5, 5))
    """
    require_grouping(table, "first-birth")
    require_choice("family", family, COALE_DEMENY_FAMILIES)
    groups, ratios = len(table.age_groups), successive_ratios(table.mean_parity, 2)
    x = data.numbers("first-birth", "x", family=family)[:groups, 0]
    by_letter = {
        letter: values[:groups] for letter, values in first_birth_coefficients(family).items()
    }
    k, t = regressed(by_letter, ratios[..., :1], ratios[..., 1:])
    return multiplied(table, k, t, tuple(map(int, x)), date, family, sex, convert)


def first_birth_coefficients(family: str) -> dict[str, Floats]:
    """By letter, for the durations 0-4 to 20-24."""
    return dict(zip(LETTERS, data.numbers("first-birth", LETTERS, family=family).T, strict=True))


def marriage_duration(
    table: Survivorship,
    *,
    date: ArrayLike | None = None,
    family: str = "west",
    sex: str = "both",
    convert: str = "interpolate",
    coefficients: Coefficients | None = None,
) -> MultiplierEstimates:
    """Estimate child mortality from women grouped by the years since their first marriage.

    The multipliers are derived from a model, and are not those of Manual X. In that model, births
    start some time after marriage, and their rate then falls exponentially. Those two numbers are
    fitted to P1/P2 and P2/P3.

    Parameters
    ----------
    table : Survivorship
        The counts, with `grouped_by="marriage"`.
    date : float or array_like, optional
        The date of the census or survey in decimal years: one for all the tables, or one for each.
        Without it, the estimates are placed only in years before.
    family : str
        The Coale-Demeny family: "west", "north", "south" or "east".
    sex : str
        Whose births and deaths are counted: "both", "male" or "female".
    convert : str
        How q(x) becomes q(1) and q(5): "interpolate" (between model life tables) or "logit".
    coefficients : Coefficients, optional
        Coefficients by duration of marriage. Where they are given, they replace the model.

    Returns
    -------
    MultiplierEstimates
        q(x), q(1), q(5) and their date, for each duration. Those from the model are flagged.

    Examples
    --------
    >>> from childmort.calc import Flag, Survivorship, marriage_duration
    >>> wives = Survivorship(1000, [900, 2600, 4000], [80, 290, 500], grouped_by="marriage")
    >>> result = marriage_duration(wives)
    >>> result.x
    (2, 3, 5)
    >>> Flag(int(result.flags[0])).codes
    ('no-date', 'derived-multipliers')
    """
    require_grouping(table, "marriage")
    require_choice("family", family, COALE_DEMENY_FAMILIES)
    x, ratios = MARRIAGE_AGES[: len(table.age_groups)], successive_ratios(table.mean_parity, 2)
    births = MaritalFertility.fitted(ratios).births_by_year(len(x))
    derived = from_model_tables(births, table.proportion_dead, x, model_tables(family, sex))
    k, t, from_model = overruled(
        derived, coefficients, table, family, ratios[..., :1], ratios[..., 1:]
    )
    result = multiplied(table, k, t, x, date, family, sex, convert)
    return replace(result, flags=result.flags | raised({Flag.DERIVED_MULTIPLIERS: from_model}))


@dataclass(frozen=True, eq=False)
class MaritalFertility:
    """exp(-decline (d - onset)) at durations d after the onset. Both have a last axis of one."""

    onset: Floats
    decline: Floats

    @staticmethod
    def fitted(ratios: Floats) -> "MaritalFertility":
        """NaN where no such curve has these ratios."""
        ratios = only(ratios > 0, ratios)

        def misses(parameters: Floats) -> Floats:
            curve = MaritalFertility(parameters[..., :1], parameters[..., 1:])
            return successive_ratios(curve.parity(np.array([0.0, 5, 10])), 2) - ratios

        parameters = gauss_newton(misses, np.broadcast_to([0.5, 0.05], ratios.shape), [1, 0.05])
        exact = (np.abs(misses(parameters)) < 1e-8).all(axis=-1, keepdims=True)
        parameters = only(exact & (parameters[..., :1] >= _EARLIEST_ONSET), parameters)
        return MaritalFertility(parameters[..., :1], parameters[..., 1:])

    def parity(self, duration: Floats) -> Floats:
        """Of the women married for ``duration`` to five years more, on an arbitrary scale."""
        return self._twice_integrated(duration + 5) - self._twice_integrated(duration)

    def births_by_year(self, groups: int) -> Floats:
        years = np.arange(5 * groups - _EARLIEST_ONSET + 1.0)
        return np.stack([yearly_shares(self.parity(5 * i - years)) for i in range(groups)], axis=-2)

    def _twice_integrated(self, duration: Floats) -> Floats:
        years = np.clip(duration - self.onset, 0, 100)
        z = only(np.abs(self.decline) < _STEEPEST, self.decline) * years
        # (exp(-z) - 1 + z) / z^2, which loses its digits near zero.
        small = np.abs(z) < 1e-3
        exact = (np.expm1(-z) + z) / np.where(small, 1, z * z)
        return years**2 * np.where(small, 1 / 2 - z / 6 + z**2 / 24 - z**3 / 120, exact)
