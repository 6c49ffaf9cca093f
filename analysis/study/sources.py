"""From an opened source to its results: one for each census or survey that it holds."""

from collections.abc import Sequence
from dataclasses import replace

from ...inputs import BirthData, Dataset, InputError
from ...inputs.rates.igme.series import Series
from ...inputs.study.evidence import Evidence
from ...inputs.study.keys import SourceKeys, Study
from ...inputs.study.opening import Opened
from ...inputs.study.ratios import read_ratios
from ...inputs.study.surface import part_of_setting, setting_of
from ..indirect.methods import CHANGING
from ..indirect.settings import MethodSetting, Settings, method_not_chosen
from .adjustment import adjusted
from .database import from_series
from .direct import from_births
from .exclusions import concerned, excluding
from .indirect import from_tables, settings_of
from .kinds import known_kind
from .points import Estimated, SourceResult
from .published import from_rates

_SUMMARIES = ("women", "table")
_OWN_FILES = ("births", "counts", "rates", *_SUMMARIES)
_ONLY_FOR = {
    **dict.fromkeys(("convert", "mean_age", "form_rounding", "standard", "ages"), _SUMMARIES),
    **dict.fromkeys(("decline", "earlier_parity", "correct", "marriage_age", "tfr"), _SUMMARIES),
    **dict.fromkeys(("periods", "period_months", "mothers_under"), ("births",)),
    **dict.fromkeys(
        ("methods", "breakdowns", "areas", "references"), ("births", "counts", *_SUMMARIES)
    ),
    **dict.fromkeys(("kind", "date", "columns", "design_effect", "error", "ratios"), _OWN_FILES),
    "survey": _OWN_FILES,
    **dict.fromkeys(("country", "adjusted", "use_excluded", "keep"), ("database",)),
    "families": ("rates", "database", *_SUMMARIES),
    "calendar": ("births", "women"),
    "not_stated": _SUMMARIES,
    "per": ("rates",),
    "completeness": ("rates",),
}
_HOLDING = {
    "births": "birth histories",
    "counts": "counts of children by age",
    "women": "women's records",
    "table": "a summary table",
    "rates": "rates",
    "database": "IGME's database",
}


def results_of(
    study: Study, opened: Opened, settings: Settings | None = None
) -> list[SourceResult]:
    """They have no names yet. ``settings`` stand in place of the source's keys on methods."""
    keys = opened.keys
    _require_apt(keys, opened)
    ways = (
        ()
        if opened.holds != "women"
        else Settings(methods=keys.methods, decline=keys.decline).groupings
    )
    every = opened.read(ways)
    found = [_estimated(study, keys, every, i, settings) for i in range(len(every))]
    excluded: set[int] = set()
    for number, exclusion in enumerate(keys.exclude, 1):
        places = [found.index(own) for own in concerned(found, exclusion)]
        changed = {place: excluding(found[place], exclusion) for place in places}
        if not any(changed.values()) and not opened.is_part:
            cause, remedy = "it meets none of the source's estimates", "Correct it, or remove it"
            raise InputError(part_of_setting("exclude", number), cause, remedy)
        found = [changed.get(place) or old for place, old in enumerate(found)]
        if exclusion.is_whole:
            excluded.update(places)
    if keys.ratios:
        ratios = read_ratios(study.path(keys.ratios))
        found = [adjusted(own, ratios) for own in found]
    return [
        SourceResult(
            name="",
            opened=opened,
            evidence=every[place],
            found=own,
            kind=known_kind(opened, own),
            known_error=keys.error,
            excluded=place in excluded,
        )
        for place, own in enumerate(found)
    ]


def _require_apt(keys: SourceKeys, opened: Opened) -> None:
    """A key that would change nothing is a mistake."""
    for key in keys.given():
        if opened.holds not in _ONLY_FOR.get(key, _HOLDING):
            cause = (
                f"it does not apply to {_HOLDING[opened.holds]}, which {opened.stamp.name} holds"
            )
            raise InputError(setting_of(key), cause, "Leave it out")


def _estimated(
    study: Study, keys: SourceKeys, every: Sequence[Evidence], place: int, given: Settings | None
) -> Estimated:
    data = every[place].data
    if isinstance(data, BirthData):
        return from_births(every[place], keys)
    if isinstance(data, Series):
        return from_series(data, keys)
    if not isinstance(data, Dataset):
        return from_rates(data, keys)
    settings = given or settings_of(study, keys, data)
    if keys.earlier_parity and CHANGING not in settings.methods:
        raise method_not_chosen(MethodSetting("earlier_parity", [CHANGING]))
    if place == 0 and len(every) > 1 and CHANGING in settings.methods and not settings.takes_all:
        # The first census has none before it.
        others = [method for method in settings.methods if method != CHANGING]
        settings = replace(settings, methods=others or ["trussell"])
    earlier = [own.data for own in every[:place] if isinstance(own.data, Dataset)]
    return from_tables(data, earlier, settings, keys)
