"""The sample's clusters and strata, as far as the file names them."""

from dataclasses import dataclass

import numpy as np

from ...calc.arrays import Bools, Ints
from ...words.text import Text
from ..errors import or_else, remark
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
        if unit == "mothers":
            doubt = Text(
                "no clusters were found, so the errors are those of a simple random sample of "
                "mothers"
            )
        else:
            doubt = Text(
                "no clusters were found, so the errors are those of a simple random sample of "
                "children"
            )
        note = Text(
            "{source}: {doubt}. For a cluster sample they are too small: give {advice}.",
            source=records.source,
            doubt=doubt,
            advice=cluster_advice(),
        )
        return Sampling(unit, cluster, None, [note])
    notes, stratum = [], found.get("stratum")
    if blank := round(records.first.frequencies[kept][found["cluster"] < 0].sum()):
        if kind == "births":
            doubt = Text(
                "{count:n} births have no {name}. They count as sampled one mother at a time, "
                "which makes the errors too small",
                count=blank,
                name=records.name("cluster"),
            )
        else:
            doubt = Text(
                "{count:n} women have no {name}. They count as sampled one mother at a time, "
                "which makes the errors too small",
                count=blank,
                name=records.name("cluster"),
            )
        notes.append(remark(records.source, doubt))
    if stratum is not None:
        known = np.full(cluster.max() + 1, -1)
        np.maximum.at(known, cluster, stratum)
        stratum = np.where(stratum < 0, known[cluster], stratum)
        if kind == "births" and (blank := (stratum < 0).sum()):
            notes.append(
                Text(
                    "{source}: {count:n} births are in clusters with no {name}, which count as "
                    "one stratum.",
                    source=records.source,
                    count=blank,
                    name=records.name("stratum"),
                )
            )
    return Sampling(unit, cluster, stratum, notes)


def cluster_advice() -> str:
    """The settings with which the errors allow for a cluster sample."""
    if offered("design_effect"):
        return or_else(column("cluster"), setting("design_effect"))
    return column("cluster")
