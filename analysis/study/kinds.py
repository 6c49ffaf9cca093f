"""Whether each source is a census, a survey or a register, and what a report calls it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...inputs.errors import printable
from ...inputs.study.keys import SourceKind, Study
from ...inputs.study.opening import Opened
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from ...words.text import Text, Words
from .from_database import series_name
from .matching import named_in_database
from .points import Estimated, SourceResult
from .selection import same_survey


def own_words(study: Study, text: str) -> Words:
    """A study's text for a report. That of a bundled study can be translated."""
    return Text(text) if study.bundled and text else printable(text)


def known_kind(opened: Opened, found: Estimated) -> SourceKind | None:
    """The kind that the study states or that the file shows, or None if neither tells."""
    if series := found.series:
        if series.form == "registered":
            return "registration"
        categories: dict[str, SourceKind] = {"census": "census", "dhs": "dhs", "mics": "mics"}
        return categories.get(series.category, "survey")
    if stated := opened.keys.kind or opened.usual_kind:
        return stated
    if found.kind == "registered":
        return "registration"
    return "survey" if found.kind == "direct" or found.clustered else None


def described(study: Study, sources: Sequence[SourceResult]) -> list[SourceResult]:
    """The sources with their names, and with a kind for those that had none.

    A table of unknown kind is a survey's if it goes with one. Otherwise it is taken for a census,
    whose errors are the larger.
    """
    surveys = [source for source in sources if source.is_survey and not source.found.series]
    per_file = Counter(source.opened for source in sources)
    found = []
    for source in sources:
        if source.kind is None and (named := named_in_database(source, sources)):
            source = replace(source, kind=named.kind)
        if source.kind is None:
            if any(same_survey(source, survey) for survey in surveys):
                source = replace(source, kind="survey")
            else:
                source = replace(source, kind="census", kind_assumed=True)
        name = _name(study, source, several=per_file[source.opened] > 1)
        found.append(replace(source, name=name))
    return list(_told_apart(found))


def kind_notes(sources: Sequence[SourceResult]) -> list[str]:
    """A warning for each file that was taken for a census."""
    notes = []
    for opened in dict.fromkeys(source.opened for source in sources if source.kind_assumed):
        with in_study(opened.place):
            notes.append(
                Text(
                    "{file} was taken for a census, and given the errors of one. "
                    "Give {census} to confirm that, or {survey}.",
                    file=opened.stamp.name,
                    census=setting("kind", "census"),
                    survey=setting("kind", "survey"),
                )
            )
    return notes


def _name(study: Study, source: SourceResult, several: bool) -> Words:
    found = source.found
    given = own_words(study, source.opened.keys.name)
    if found.series:
        return series_name(found.series)
    if found.kind == "registered":
        return given or Text("Vital registration")
    year = found.date // 1
    if given:
        return Text("{name} ({year:0})", name=given, year=year) if several else given
    if source.kind == "census":
        return Text("{year:0} census", year=year) if source.dated else Text("Census")
    if not source.dated:
        return Text("Birth histories") if found.kind == "direct" else Text("Survey")
    if found.kind == "direct":
        return Text("{year:0} survey (direct)", year=year)
    return Text("{year:0} survey (indirect)", year=year)


def _told_apart(sources: Sequence[SourceResult]) -> Iterator[SourceResult]:
    """The sources, with a number after each name that several of them have."""
    uses = Counter(str(source.name) for source in sources)
    seen = Counter[str]()
    for source in sources:
        name = str(source.name)
        seen[name] += 1
        numbered = Text("{name} [{number:0}]", name=source.name, number=seen[name])
        yield replace(source, name=numbered) if uses[name] > 1 else source
