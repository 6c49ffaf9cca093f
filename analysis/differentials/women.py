"""Each woman's expected deaths, and her index."""

from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Floats, Ints
from ...calc.indirect.survivorship import group_labels
from ...inputs import Dataset, InputError, Women
from ...inputs.surfaces import column, offered, setting
from ...inputs.women.tabulate import counted, summed
from ..cautions import flag_warnings
from ..rows import Listing, Record, Section, labelled
from .standard import IndexSettings, Yardstick, yardstick


@dataclass(frozen=True, eq=False)
class Mothers:
    """The women who have an index, for one sex of children."""

    yardstick: Yardstick
    place: Ints
    """Among the usable records."""
    row: Ints
    born: Floats
    dead: Floats
    weight: Floats
    """Over the mean of all the women."""

    @property
    def expected(self) -> Floats:
        return self.born * self.yardstick.standard.expected[self.row]


def mothers(women: Women, sex: str, settings: IndexSettings) -> Mothers:
    ((way, rows),) = women.rows.items()
    everyone, weight = np.arange(len(rows)), women.weight / women.mean_weight()
    sums = [
        summed(women, way, everyone, women.scaled(everyone) * v, 0 * everyone)[0]
        for v in counted(women, way, sex)
    ]
    own = yardstick(women.source, calc.Survivorship(*sums, grouped_by=way), sex, settings)
    born, dead = women.children[sex]
    place = np.flatnonzero(np.isin(rows, np.flatnonzero(own.counted)) & (born > 0))
    return Mothers(own, place, rows[place], born[place], dead[place], weight[place])


def design_notes(data: Women | Dataset, settings: IndexSettings) -> list[str]:
    if not isinstance(data, Women):
        return []
    if data.cluster is not None and settings.design_effect != 1:
        cause = f"{data.source} has clusters, for which the intervals already allow"
        raise InputError(setting("design_effect"), cause, "Leave it out")
    if data.cluster is not None or settings.design_effect != 1:
        return []
    note = (
        f"{data.source}: no clusters were found, so the errors are those of a simple random sample "
        "of women."
    )
    if offered("column"):
        note += f" For a cluster sample, give {column('cluster')}."
    return [note]


def index_by_woman(women: Women, settings: IndexSettings | None = None) -> Listing:
    """The rows of ``childmort index --per-woman``: one for each mother who has an index."""
    settings, rows, flags = settings or IndexSettings(), [], Flag(0)
    for sex in women.children:
        own = mothers(women, sex, settings)
        flags |= own.yardstick.flags
        labels, expected = group_labels(own.yardstick.grouped_by), own.expected
        for i, place in enumerate(own.place.tolist()):
            record = int(women.record[place])
            names = {c.name: c.texts[c.codes[record]] for c in women.identifiers}
            names |= dict(zip(women.by, women.labels[int(women.group[place])], strict=True))
            row: Record = {
                "record": record + 1,
                "sex": sex,
                "grouped_by": own.yardstick.grouped_by,
                "group": labels[int(own.row[i])],
                "weight": float(own.weight[i]),
                "children_born": int(own.born[i]),
                "children_dead": int(own.dead[i]),
                "expected_dead": float(expected[i]),
                "index": float(own.dead[i] / expected[i]),
            }
            rows.append(labelled(names, row))
    warnings = [*women.warnings, *flag_warnings([("", flags)])]
    return Listing(women.title or women.source, [Section({}, rows)], warnings)
