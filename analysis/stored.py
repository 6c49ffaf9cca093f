"""The settings that a workbook holds. What the user gives now comes before them."""

import re
from dataclasses import replace
from typing import Any

from ..inputs import Dataset, Women
from .index.standard import IndexSettings
from .methods import METHODS
from .settings import Settings


def stored_settings(dataset: Dataset | None, *, trend: bool = False, **given: Any) -> Settings:  # noqa: ANN401
    """``given`` are fields of :class:`Settings`; None is not given. A stored setting of a method
    that will not run is passed over."""
    stored: Any = dataset.choices if dataset else {}
    given = {name: value for name, value in given.items() if value is not None}
    usual = stored.get("compared_by", "feeney") if trend else stored.get("method")
    defaults = {name: stored[name] for name in ("convert", "design_effect") if name in stored}
    settings = Settings(**{"methods": usual or (), **defaults} | given)
    if not stored or dataset is None:
        return settings

    ways = {table.counts.grouped_by for table in dataset.tables}
    methods = {method for way in ways for method, _ in settings.runs(way)}
    families = list(settings.families)
    for family in filter(None, map(stored.get, ("family", "un_family"))):
        owners = [METHODS[method].families for method in methods]
        rivals = {"all", *(rival for own in owners if family in own for rival in own)}
        families += [family] * (family in rivals and rivals.isdisjoint(settings.families))
    owned = {
        "mean_age": ("palloni-heligman", stored.get("mean_age")),
        "form_rounding": ("feeney-worksheet", stored.get("rounding") == "yes"),
    }
    more = {name: value for name, (method, value) in owned.items() if method in methods}
    return replace(settings, **more | given | {"methods": settings.methods, "families": families})


def stored_index_settings(data: Dataset | Women | None, **given: Any) -> IndexSettings:  # noqa: ANN401
    stored: Any = data.choices if isinstance(data, Dataset) else {}
    own = {n: stored[n] for n in ("family", "level", "ages", "design_effect") if n in stored}
    if isinstance(data, Dataset) and (span := re.fullmatch(r"(\d\d)-(\d\d)", own.get("ages", ""))):
        oldest = 14 + 5 * max(len(table.counts.age_groups) for table in data.tables)
        own["ages"] = f"{span[1]}-{min(int(span[2]), oldest)}"
    return IndexSettings(**own | {name: v for name, v in given.items() if v is not None})
