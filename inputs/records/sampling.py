"""The sample's clusters and strata, as far as the file names them."""

from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Ints
from ..surfaces import column, offered, setting
from .by_role import Records
from .groups import identities
from .surveys import Surveys, read_surveys


@dataclass(frozen=True, eq=False)
class Sampling:
    unit: str
    """Clusters, mothers or children."""
    cluster: Ints
    stratum: Ints | None
    notes: list[str]


def read_sampling(
    records: Records, kept: Bools, kind: str = "births", surveys: Surveys | None = None
) -> Sampling:
    """The sample of births or of women. Without a cluster, a birth's mother stands for one.

    Pooled surveys share no cluster or stratum. ``Surveys.pooled`` gives the warning about them.
    """
    surveys = surveys or read_surveys(records)
    named = {r: identities(records.roles[r]) for r in ("cluster", "stratum") if r in records}
    if kind == "births" and records.mothers is not None:
        named["mother"] = records.mothers
    found = {
        role: surveys.apart(numbers)[kept]
        for role, numbers in named.items()
        if numbers[kept].max() > 0
    }
    unit, cluster = "children", np.arange(kept.sum())
    for role in ("mother", "cluster"):
        if role in found:
            unit, cluster = f"{role}s", np.where(found[role] < 0, cluster + len(kept), found[role])
    if unit != "clusters":
        note = (
            f"{records.source}: no clusters were found, so the errors are those of a simple random "
            f"sample of {unit}. For a cluster sample they are too small: give {cluster_advice()}."
        )
        return Sampling(unit, cluster, None, [note])
    notes, stratum = [], found.get("stratum")
    if blank := round(records.first.frequencies[kept][found["cluster"] < 0].sum()):
        notes.append(
            f"{records.source}: {blank:,} {kind} have no {records.name('cluster')}. They count as "
            "sampled one mother at a time, which makes the errors too small."
        )
    if stratum is not None:
        known = np.full(cluster.max() + 1, -1)
        np.maximum.at(known, cluster, stratum)
        stratum = np.where(stratum < 0, known[cluster], stratum)
        if kind == "births" and (blank := (stratum < 0).sum()):
            notes.append(
                f"{records.source}: {blank:,} {kind} are in clusters with no "
                f"{records.name('stratum')}, which count as one stratum."
            )
    return Sampling(unit, cluster, stratum, notes)


def cluster_advice() -> str:
    """The settings with which the errors allow for a cluster sample."""
    if offered("design_effect"):
        return f"{column('cluster')}, or {setting('design_effect')}"
    return column("cluster")
