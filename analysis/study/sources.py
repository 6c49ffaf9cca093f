"""From an opened source to its results: one for each census or survey that it holds."""

from collections.abc import Sequence
from dataclasses import replace

from ...calc.trends.source_errors import SOURCE_ERRORS
from ...inputs import BirthData, Dataset, InputError
from ...inputs.errors import printable
from ...inputs.study.evidence import Evidence
from ...inputs.study.file import option_of
from ...inputs.study.keys import SourceKeys, Study
from ...inputs.study.opening import Opened
from ..methods import CHANGING
from ..settings import Settings
from ..text import Text, Words
from .direct import from_births
from .indirect import from_tables, settings_of
from .points import UNDATED, Estimated, SourceResult
from .published import from_rates
from .selection import excluding, kind_of

_SUMMARIES = ("women", "table")
_ONLY_FOR = {
    **dict.fromkeys(("convert", "mean_age", "form_rounding", "standard", "ages"), _SUMMARIES),
    **dict.fromkeys(("decline", "earlier_parity", "correct", "marriage_age", "tfr"), _SUMMARIES),
    **dict.fromkeys(("periods", "period_months", "mothers_under"), ("births",)),
    **dict.fromkeys(
        ("methods", "breakdowns", "areas", "references"), ("births", "counts", *_SUMMARIES)
    ),
    "families": ("rates", *_SUMMARIES),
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
}


def own_words(study: Study, text: str) -> Words:
    return Text(text) if study.bundled and text else printable(text)


def results_of(
    study: Study, opened: Opened, settings: Settings | None = None
) -> list[SourceResult]:
    """``settings`` stand in place of the source's keys on methods."""
    keys = opened.keys
    _require_apt(keys, opened)
    ways = (
        ()
        if opened.holds != "women"
        else Settings(methods=keys.methods, decline=keys.decline).groupings
    )
    every = opened.read(ways)
    found = [_estimated(study, keys, every, i, settings) for i in range(len(every))]
    excluded = False
    for number, exclusion in enumerate(keys.exclude, 1):
        changed = [excluding(own, exclusion) for own in found]
        if not any(changed) and not opened.is_part:
            cause, remedy = "it meets none of the source's estimates", "Correct it, or remove it"
            raise InputError(f"--exclude {number}", cause, remedy)
        found = [new or old for new, old in zip(changed, found, strict=True)]
        excluded |= (exclusion.ages, exclusion.periods, exclusion.years) == (None, None, None)
    results = []
    for evidence, own in zip(every, found, strict=True):
        error = SOURCE_ERRORS[own.kind]
        error = replace(error, bias=keys.error or error.bias)
        result = SourceResult(
            name="",
            opened=opened,
            evidence=evidence,
            found=own,
            error=error,
            excluded=excluded,
        )
        results.append(replace(result, name=_name(study, result, several=len(every) > 1)))
    return results


def _require_apt(keys: SourceKeys, opened: Opened) -> None:
    """A key that would change nothing is a mistake."""
    for key in keys.given():
        if opened.holds not in _ONLY_FOR.get(key, _HOLDING):
            cause = (
                f"it does not apply to {_HOLDING[opened.holds]}, which {opened.stamp.name} holds"
            )
            raise InputError(option_of(key), cause, "Leave it out")


def _estimated(
    study: Study, keys: SourceKeys, every: Sequence[Evidence], place: int, given: Settings | None
) -> Estimated:
    data = every[place].data
    if isinstance(data, BirthData):
        return from_births(every[place], keys)
    if not isinstance(data, Dataset):
        return from_rates(data, keys)
    settings = given or settings_of(study, keys, data)
    if keys.earlier_parity and CHANGING not in settings.methods:
        cause = f"it belongs to the method {CHANGING}, which was not chosen"
        raise InputError("--earlier-parity", cause, f"Add --method {CHANGING}, or leave it out")
    if place == 0 and len(every) > 1 and CHANGING in settings.methods and not settings.takes_all:
        # The first census has none before it.
        others = [method for method in settings.methods if method != CHANGING]
        settings = replace(settings, methods=others or ["trussell"])
    earlier = [own.data for own in every[:place] if isinstance(own.data, Dataset)]
    return from_tables(data, earlier, settings, keys)


def _name(study: Study, source: SourceResult, several: bool) -> Words:
    found, given = source.found, own_words(study, source.opened.keys.name)
    if found.kind == "registered":
        return given or Text("Vital registration")
    year = found.date // 1
    if given:
        return Text("{name} ({year:0})", name=given, year=year) if several else given
    if found.date == UNDATED:
        return Text("Birth histories") if found.kind == "direct" else Text("Census or survey")
    if found.kind == "direct":
        return Text("{year:0} survey (direct)", year=year)
    return {
        "census": Text("{year:0} census", year=year),
        "survey": Text("{year:0} survey (indirect)", year=year),
    }.get(kind_of(source) or "", Text("{year:0} census or survey", year=year))
