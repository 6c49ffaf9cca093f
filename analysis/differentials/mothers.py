"""The women who have an index, and their expected deaths."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import calc
from ...calc.arrays import Floats, Ints
from ...inputs import Dataset, InputError, Women
from ...inputs.surfaces import column, offered, setting
from ...inputs.women.tabulate import counted, summed
from ...words.text import Text, joined
from .settings import IndexSettings
from .standard import Yardstick, yardstick


@dataclass(frozen=True, eq=False, kw_only=True)
class Mothers:
    """The women who have an index, for one sex of children. An array has an element for each."""

    yardstick: Yardstick
    place: Ints
    """Her position among the usable records."""
    row: Ints
    """Her age group, or her group by duration."""
    born: Floats
    dead: Floats
    weight: Floats
    """Her weight, over the mean weight of all the women."""

    @cached_property
    def expected(self) -> Floats:
        return self.born * self.yardstick.standard.expected[self.row]


def mothers_of(women: Women, sex: str, settings: IndexSettings) -> Mothers:
    """The women who have borne a child of this sex, and whose group counts."""
    ((way, rows),) = women.rows.items()
    everyone = np.arange(len(rows))
    one_group = np.zeros_like(everyone)
    sums = [
        summed(women, way, everyone, women.scaled(everyone) * values, one_group)[0]
        for values in counted(women, way, sex)
    ]
    standard = yardstick(women.source, calc.Survivorship(*sums, grouped_by=way), sex, settings)
    born, dead = women.children[sex]
    place = np.flatnonzero(np.isin(rows, np.flatnonzero(standard.counted)) & (born > 0))
    return Mothers(
        yardstick=standard,
        place=place,
        row=rows[place],
        born=born[place],
        dead=dead[place],
        weight=women.weight[place] / women.mean_weight(),
    )


def design_notes(data: Women | Dataset, settings: IndexSettings) -> list[str]:
    """A warning if the records have no clusters. With clusters, a design effect is refused."""
    if not isinstance(data, Women):
        return []
    if data.cluster is not None and settings.design_effect != 1:
        cause = Text(
            "{source} has clusters, for which the intervals already allow", source=data.source
        )
        raise InputError(setting("design_effect"), cause, Text("Leave it out"))
    if data.cluster is not None or settings.design_effect != 1:
        return []
    note = Text(
        "{source}: no clusters were found, so the errors are those of a simple random "
        "sample of women.",
        source=data.source,
    )
    if offered("column"):
        note = joined(
            [note, Text("For a cluster sample, give {column}.", column=column("cluster"))]
        )
    return [note]
