"""The settings that a workbook holds. What the user gives now comes before them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ...inputs import Dataset
from .methods import METHODS
from .settings import Settings


def stored_settings(dataset: Dataset | None, *, trend: bool = False, **given: Any) -> Settings:  # noqa: ANN401
    """The settings that are given, completed from the workbook that the dataset was read from.

    ``given`` are fields of :class:`Settings`, and one that is None counts as not given. A stored
    setting is ignored if its method will not run.
    """
    stored: Any = dataset.choices if dataset else {}
    given = {name: value for name, value in given.items() if value is not None}
    methods = stored.get("compared_by", "feeney") if trend else stored.get("method")
    defaults = {name: stored[name] for name in ("convert", "design_effect") if name in stored}
    defaults["methods"] = methods or ()
    settings = Settings(**(defaults | given))
    if not stored or dataset is None:
        return settings

    ways = {table.counts.grouped_by for table in dataset.tables}
    will_run = {method for way in ways for method, _ in settings.runs(way)}
    families = list(settings.families)
    for family in (stored.get("family"), stored.get("un_family")):
        if _is_needed(family, will_run, settings.families):
            families.append(family)
    changes: dict[str, Any] = {"families": families}
    if "palloni-heligman" in will_run and "mean_age" not in given:
        changes["mean_age"] = stored.get("mean_age")
    if "feeney-worksheet" in will_run and "form_rounding" not in given:
        changes["form_rounding"] = stored.get("rounding") == "yes"
    return replace(settings, **changes)


def _is_needed(family: str | None, methods: Iterable[str], given: Sequence[str]) -> bool:
    """Whether one of the methods takes this stored family, and is given no other."""
    rivals: set[str] = set()
    for method in methods:
        if family in METHODS[method].families:
            rivals.update(METHODS[method].families)
    return bool(rivals) and "all" not in given and rivals.isdisjoint(given)
