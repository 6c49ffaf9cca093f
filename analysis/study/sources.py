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
from ...words.text import Text
from ..indirect.methods import CHANGING
from ..indirect.settings import MethodSetting, Settings, method_not_chosen
from .adjustment import adjusted
from .exclusions import concerned, excluding
from .from_births import from_births
from .from_database import from_series
from .from_rates import from_rates
from .from_tables import from_tables, settings_of
from .kinds import known_kind
from .points import Estimated, SourceResult

_SUMMARIES = ("women", "table")
_OWN_FILES = ("births", "counts", "rates", *_SUMMARIES)
_WITH_CHILDREN = ("births", "counts", *_SUMMARIES)
_ONLY_FOR = {
    "kind": _OWN_FILES,
    "survey": _OWN_FILES,
    "date": _OWN_FILES,
    "columns": _OWN_FILES,
    "design_effect": _OWN_FILES,
    "error": _OWN_FILES,
    "ratios": _OWN_FILES,
    "methods": _WITH_CHILDREN,
    "breakdowns": _WITH_CHILDREN,
    "areas": _WITH_CHILDREN,
    "references": _WITH_CHILDREN,
    "not_stated": _SUMMARIES,
    "convert": _SUMMARIES,
    "mean_age": _SUMMARIES,
    "form_rounding": _SUMMARIES,
    "standard": _SUMMARIES,
    "decline": _SUMMARIES,
    "earlier_parity": _SUMMARIES,
    "correct": _SUMMARIES,
    "marriage_age": _SUMMARIES,
    "tfr": _SUMMARIES,
    "ages": _SUMMARIES,
    "families": ("rates", "database", *_SUMMARIES),
    "calendar": ("births", "women"),
    "periods": ("births",),
    "period_months": ("births",),
    "mothers_under": ("births",),
    "twins_share_order": ("births",),
    "per": ("rates",),
    "completeness": ("rates",),
    "country": ("database",),
    "adjusted": ("database",),
    "use_excluded": ("database",),
    "keep": ("database",),
}
"""What a source must hold for each key to apply. A key that is not here applies to all."""
_HOLDING = {
    "births": Text("birth histories"),
    "counts": Text("counts of children by age"),
    "women": Text("women's records"),
    "table": Text("a summary table"),
    "rates": Text("rates"),
    "database": Text("IGME's database"),
}


def results_of(
    study: Study, opened: Opened, settings: Settings | None = None
) -> list[SourceResult]:
    """The results have no names yet. Any ``settings`` take the place of the keys on methods."""
    keys = opened.keys
    _require_apt(keys, opened)
    groupings = ()
    if opened.holds == "women":
        groupings = Settings(methods=keys.methods, decline=keys.decline).groupings
    every = opened.read(groupings)
    found = [_estimated(study, keys, every, index, settings) for index in range(len(every))]

    wholly_excluded: set[int] = set()
    for number, exclusion in enumerate(keys.exclude, 1):
        indices = [found.index(estimated) for estimated in concerned(found, exclusion)]
        meets_any = False
        for index in indices:
            if marked := excluding(found[index], exclusion):
                found[index] = marked
                meets_any = True
        if not meets_any and not opened.is_part:
            cause = Text("it meets none of the source's estimates")
            raise InputError(
                part_of_setting("exclude", number), cause, Text("Correct it, or remove it")
            )
        if exclusion.is_whole:
            wholly_excluded.update(indices)
    if keys.ratios:
        ratios = read_ratios(study.path(keys.ratios))
        found = [adjusted(estimated, ratios) for estimated in found]
    return [
        SourceResult(
            name="",
            opened=opened,
            evidence=every[index],
            found=estimated,
            kind=known_kind(opened, estimated),
            known_error=keys.error,
            excluded=index in wholly_excluded,
        )
        for index, estimated in enumerate(found)
    ]


def _require_apt(keys: SourceKeys, opened: Opened) -> None:
    """Refuse a key that would change nothing, because it must be a mistake."""
    for key in keys.given():
        if key in _ONLY_FOR and opened.holds not in _ONLY_FOR[key]:
            holding = _HOLDING[opened.holds]
            cause = Text(
                "it does not apply to {contents}, which {file} holds",
                contents=holding,
                file=opened.stamp.name,
            )
            raise InputError(setting_of(key), cause, Text("Leave it out"))


def _estimated(
    study: Study, keys: SourceKeys, every: Sequence[Evidence], index: int, given: Settings | None
) -> Estimated:
    """The estimates of the census, survey or series that has this index in its file."""
    data = every[index].data
    if isinstance(data, BirthData):
        return from_births(every[index], keys)
    if isinstance(data, Series):
        return from_series(data, keys)
    if not isinstance(data, Dataset):
        return from_rates(data, keys)
    settings = given or settings_of(study, keys, data)
    if keys.earlier_parity and CHANGING not in settings.methods:
        raise method_not_chosen(MethodSetting("earlier_parity", [CHANGING]))
    if index == 0 and len(every) > 1 and CHANGING in settings.methods and not settings.takes_all:
        # The first census has none before it.
        others = [method for method in settings.methods if method != CHANGING]
        settings = replace(settings, methods=others or ["trussell"])
    earlier = [census.data for census in every[:index] if isinstance(census.data, Dataset)]
    return from_tables(data, earlier, settings, keys)
