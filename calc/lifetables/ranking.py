"""Which family of model life tables has a known population's age pattern."""

from dataclasses import dataclass

import numpy as np

from ...words.text import Text
from .conversion import AGE_1, AGE_5
from .logits import logit
from .models import FAMILIES, model_tables


@dataclass(frozen=True)
class FamilyFit:
    family: str
    q1: float
    """That of the family's table with the given q(5); NaN if it has none."""
    gap: float
    """The logit of the model's q(1), less that of the given one."""


def rank_families(q1: float, q5: float, sex: str = "both") -> list[FamilyFit]:
    """Rank the nine families of model life tables by how well they fit a known q(1) and q(5).

    Parameters
    ----------
    q1 : float
        Infant mortality from birth histories or registration, as a probability.
    q5 : float
        Under-five mortality from the same source. It must be above `q1`.
    sex : str
        "both", "male" or "female".

    Returns
    -------
    list of FamilyFit
        The families, the closest first. Each has its name (`family`), the `q1` of its table with
        the given q(5), and the `gap`: the logit of that q(1) less the logit of the given one. Both
        are NaN if the family has no table with that q(5).

    Examples
    --------
    >>> from childmort.calc import rank_families
    >>> [fit.family for fit in rank_families(0.060, 0.070)][:2]
    ['chilean', 'east']
    """
    if not 0 < q1 < q5 < 1:
        raise ValueError(Text("q1 and q5 must be probabilities, with q1 the smaller"))
    fits = []
    for family in FAMILIES:
        infant, under_five = model_tables(family, sex).qx[::-1, [AGE_1, AGE_5]].T
        model = float(np.interp(q5, under_five, infant, left=np.nan, right=np.nan))
        fits.append(FamilyFit(family, model, float(logit(model) - logit(q1))))
    return sorted(fits, key=lambda fit: np.nan_to_num(abs(fit.gap), nan=np.inf))
