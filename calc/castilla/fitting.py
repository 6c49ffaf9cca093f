"""The model from a mean age at marriage, a level and a pace; each given, or fitted to parities."""

import numpy as np
from numpy.typing import ArrayLike

from ...words.text import Text
from ..arrays import Floats, floats
from ..indirect.survivorship import CHILDBEARING_GROUPS, FEWEST_GROUPS
from .fertility import A_PLUS_B
from .model import MIDDLE_PACE, PUBLISHED_PACE, Reproduction
from .nuptiality import with_mean_age
from .stopping import POSSIBLE_FERTILITY, stopping_rule

POSSIBLE = {"marriage_age": (14.0, 30.0), "tfr": POSSIBLE_FERTILITY, "pace": (0.2, 0.95)}
_SEARCHED = POSSIBLE | {"pace": PUBLISHED_PACE}
_START = {"marriage_age": 19.6, "tfr": 5.5, "pace": MIDDLE_PACE}


def fit_reproduction(
    mean_parity: ArrayLike | None = None,
    *,
    marriage_age: float | None = None,
    tfr: float | None = None,
    pace: float | None = None,
) -> Reproduction:
    """Describe a population's marriages and births by three numbers, given or fitted.

    Whatever is not given is fitted to the mean parities, by least squares on their logarithms.

    Parameters
    ----------
    mean_parity : array_like, optional
        The mean parities by age group, from 15-19 to at least 30-34. Without them, `marriage_age`
        and `tfr` must be given.
    marriage_age : float, optional
        The mean age at first marriage, from 14 to 30.
    tfr : float, optional
        Total fertility, from 1.5 to 9.
    pace : float, optional
        The mean chance of a birth in two years, from 0.2 to 0.95. With neither this nor the
        parities, it is the middle pace of Fernandez Castilla (1985), 0.643.

    Returns
    -------
    Reproduction
        The population, ready for `castilla_model`.

    Examples
    --------
    The fit recovers a population from its parities:

    >>> from childmort.calc import fit_reproduction
    >>> truth = fit_reproduction(marriage_age=19, tfr=6.2, pace=0.7)
    >>> found = fit_reproduction(truth.mean_parity)
    >>> round(found.nuptiality.mean_age, 2), round(found.tfr, 2), round(found.pace, 2)
    (19.0, 6.2, 0.7)
    """
    given = {"marriage_age": marriage_age, "tfr": tfr, "pace": pace}
    known = {name: value for name, value in given.items() if value is not None}
    for name, value in known.items():
        lowest, highest = POSSIBLE[name]
        if not lowest <= value <= highest:
            raise ValueError(
                Text(
                    "{name} must lie between {lowest:g} and {highest:g}",
                    name=name,
                    lowest=lowest,
                    highest=highest,
                )
            )
    free = [name for name in given if name not in known]
    if mean_parity is None and set(free) - {"pace"}:
        raise ValueError(Text("without parities, marriage_age and tfr must be given"))
    if mean_parity is None or not free:
        return _from_parameters(**_START | known)
    observed = floats(mean_parity)[:CHILDBEARING_GROUPS]
    if not can_be_fitted(observed):
        raise ValueError(Text("the mean parities of the ages 15-19 to 30-34 must be above zero"))
    from scipy.optimize import least_squares

    groups = np.flatnonzero(observed > 0)

    def tried(values: Floats) -> Reproduction:
        return _from_parameters(**known, **dict(zip(free, values.tolist(), strict=True)))

    best = least_squares(
        lambda values: np.log(tried(values).mean_parity[groups] / observed[groups]),
        [_START[name] for name in free],
        bounds=tuple(zip(*(_SEARCHED[name] for name in free), strict=True)),
        diff_step=1e-6,
    )
    return tried(best.x)


def can_be_fitted(mean_parity: Floats) -> bool:
    return len(mean_parity) >= FEWEST_GROUPS and bool((mean_parity[:FEWEST_GROUPS] > 0).all())


def _from_parameters(marriage_age: float, tfr: float, pace: float) -> Reproduction:
    a, rule = A_PLUS_B * pace, tuple(stopping_rule(tfr))
    return Reproduction(a, A_PLUS_B - a, with_mean_age(marriage_age), rule)
