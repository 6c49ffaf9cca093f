"""The settings that a workbook holds. What the user gives now comes before them."""

from dataclasses import replace
from typing import Any

from ...inputs import Dataset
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
