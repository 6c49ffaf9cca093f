"""Birth histories summed by the mother's age, for the method of changing fertility.

That method needs only each cohort's births at two dates, so the childless may be lacking.
"""

import numpy as np

from ...calc.arrays import floats
from ...calc.dates import month_start
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS
from ...words.text import Text
from ..dataset import Dataset, Women
from ..errors import InputError
from ..parsing.dates import CensusDate
from ..surfaces import command, setting
from ..women.tabulate import tabulate
from .data import Histories
from .traits import TRAITS


def cohort_tables(data: Histories) -> Dataset:
    if "mother_current_age" not in data.traits:
        remedy = Text("Give {what}", what=TRAITS["mother_current_age"].needs)
        raise InputError(data.source, Text("the file does not tell the mothers' ages"), remedy)
    if not np.isnan(data.births.recorded_from).all():
        cause = Text("the histories are truncated, so they lack the older women's first children")
        remedy = Text(
            "Give a file with all the births, or use {command} on this one",
            command=command("direct"),
        )
        raise InputError(data.source, cause, remedy)
    for name in set(data.by) & set(TRAITS):
        remedy = Text("Name a column that describes the mothers")
        if name == "sex":
            remedy = Text("Give {setting}", setting=setting("sex"))
        raise InputError(
            setting("by"), Text("{name} does not part whole cohorts of mothers", name=name), remedy
        )
    births, age = data.births, data.traits["mother_current_age"] // 5 - 3
    used = ~births.unplaced & (data.groups >= 0)
    age = np.where((age >= 0) & (age < CHILDBEARING_GROUPS), age, -1).astype(np.intp)[used]
    group, weight = data.groups[used], births.weight[used]
    years = month_start(births.interviewed[used] + 0.5)
    means = np.bincount(group, years * weight) / np.bincount(group, weight)
    # Half of those born 60 months before the month of the interview are five years old.
    earlier = np.clip((births.interviewed - births.born)[used] - 59.5, 0, 1)
    note = Text(
        "{source}: left out {count:n} births to mothers not known to be 15 to 49.",
        source=data.source,
        count=(age < 0).sum(),
    )
    return tabulate(
        Women(
            source=data.source,
            title=data.title,
            warnings=(*data.warnings, note) if (age < 0).any() else data.warnings,
            by=data.by,
            labels=data.labels,
            dates=[None if data.shift is None else CensusDate(float(mean)) for mean in means],
            group=group,
            rows={"age": age},
            weight=weight,
            factors=np.full(len(age), np.nan),
            children={data.sex: (np.ones(len(age)), floats(births.dead[used]), earlier)},
            cluster=None if data.sampled == "children" else births.cluster[used],
            record=np.flatnonzero(used),
        )
    )
