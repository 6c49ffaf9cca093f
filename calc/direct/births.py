"""The records that every direct method starts from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Bools, Floats, Ints, numbered, only, refuse
from ..jackknife import Design, within_strata, without_lone_clusters

EARLY_DAYS = 7
"""An early neonatal death is one at 0 to 6 completed days."""


@dataclass(frozen=True, eq=False, init=False)
class Births:
    """Birth histories: each array has one element for each child born alive.

    A dead child without an age at death is left out of the rates, as is a child whose month of
    birth is NaN. The estimates that this biases are flagged.

    Parameters
    ----------
    born : array_like
        The month of birth, as a century month: January 1900 is 1.
    interviewed : array_like
        The month of the mother's interview, as a century month.
    age_at_death : array_like
        In completed months. It is NaN for the living.
    dead : array_like of bool, optional
        Which children have died. It is needed only if some of them lack their age at death.
    weight : array_like
        The sampling weights.
    cluster : array_like, optional
        Any labels for the sample's clusters. Without them, each child is a cluster by itself.
    stratum : array_like
        Any labels for the sample's strata.
    mother_age : array_like
        The mother's age at the birth, in years.
    recorded_from : array_like
        If the histories are truncated, the century month from which they list the births. The
        rates that need earlier births are flagged.

    Attributes
    ----------
    born : ndarray
        The century month of birth.
    interviewed : ndarray
        The century month of the interview.
    age_at_death : ndarray
        The age at death in months, or NaN.
    weight : ndarray
        The sampling weight.
    mother_age : ndarray
        The mother's age at the birth, or NaN.
    recorded_from : ndarray
        The century month in which a truncated history starts, or NaN.
    dead : ndarray of bool
        Which children have died.
    cluster : ndarray of int
        The clusters, numbered from zero. One label in two strata makes two clusters.
    stratum : ndarray of int
        The strata, numbered from zero.

    Raises
    ------
    ValueError
        If a record is impossible, such as a birth after the interview.

    Examples
    --------
    >>> from childmort.calc import Births
    >>> Births(born=[1300, 1350], interviewed=1386, age_at_death=[float("nan"), 2]).dead.tolist()
    [False, True]
    """

    born: Floats
    interviewed: Floats
    age_at_death: Floats
    dead: Bools
    weight: Floats
    mother_age: Floats
    recorded_from: Floats
    cluster: Ints
    stratum: Ints

    def __init__(
        self,
        born: ArrayLike,
        interviewed: ArrayLike,
        age_at_death: ArrayLike,
        *,
        dead: ArrayLike | None = None,
        weight: ArrayLike = 1.0,
        cluster: ArrayLike | None = None,
        stratum: ArrayLike = 0,
        mother_age: ArrayLike = np.nan,
        recorded_from: ArrayLike = np.nan,
    ) -> None:
        shape = np.shape(born)
        if len(shape) != 1 or not shape[0]:
            raise ValueError("born must be a list of one month or more")
        given = {"born": born, "interviewed": interviewed, "age_at_death": age_at_death}
        others = {"weight": weight, "mother_age": mother_age, "recorded_from": recorded_from}
        for name, values in (given | others).items():
            values = np.broadcast_to(np.array(values, dtype=np.float64), shape)
            refuse(np.isinf(values), f"{name} is infinite")
            if name in given:
                refuse(values % 1 > 0, f"{name} is not a whole number of months")
            object.__setattr__(self, name, values)
        has_age = ~np.isnan(self.age_at_death)
        dead = np.broadcast_to(np.array(has_age if dead is None else dead, dtype=bool), shape)
        strata = numbered(np.broadcast_to(stratum, shape))
        clusters = np.arange(shape[0])
        if cluster is not None:
            clusters = within_strata(np.broadcast_to(cluster, shape), strata)
        for name, values in {"dead": dead, "stratum": strata, "cluster": clusters}.items():
            object.__setattr__(self, name, values)

        refuse(np.isnan(self.interviewed), "there is no date of interview")
        refuse(~(self.weight > 0), "the weight is not positive")
        refuse(self.born > self.interviewed, "the birth is after the interview")
        refuse(has_age & ~dead, "a living child has an age at death")
        refuse(self.age_at_death < 0, "the age at death is negative")
        refuse(self.born + self.age_at_death > self.interviewed, "the death is after the interview")

    @cached_property
    def unplaced(self) -> Bools:
        """The children whose births or deaths cannot be placed in time."""
        return np.isnan(self.born) | (self.dead & np.isnan(self.age_at_death))

    @property
    def cluster_strata(self) -> Ints:
        """The stratum of each cluster."""
        strata = np.zeros(self.cluster.max() + 1, dtype=np.intp)
        strata[self.cluster] = self.stratum
        return strata

    def design(self, stratified: bool, effect: float) -> Design:
        """The sample's clusters, and its strata if they are wanted, for the jackknife."""
        strata = without_lone_clusters(self.cluster_strata) if stratified else None
        return Design(np.ones(self.cluster.max() + 1), strata, effect)


def early_deaths(births: Births, days: Floats) -> Births:
    """The same births with only the first week's deaths, so that their NNMR is the early one.

    ``days`` is each child's age at death. A death in the first month that lacks it is left out.
    """
    in_first_month = births.age_at_death == 0
    early = in_first_month & (days < EARLY_DAYS)
    unknown = (in_first_month & np.isnan(days)) | (births.dead & births.unplaced)
    return Births(
        births.born,
        births.interviewed,
        only(early, 0),
        dead=early | unknown,
        weight=births.weight,
        cluster=births.cluster,
        stratum=births.stratum,
        mother_age=births.mother_age,
        recorded_from=births.recorded_from,
    )
