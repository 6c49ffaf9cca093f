"""Whether each source is a census, a survey or a register; and so its name."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...inputs.errors import printable
from ...inputs.study.keys import SourceKind, Study
from ...inputs.study.opening import Opened
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from ..text import Text, Words
from .database import series_name
from .matching import named_in_database
from .points import Estimated, SourceResult
from .selection import same_survey


def own_words(study: Study, text: str) -> Words:
    return Text(text) if study.bundled and text else printable(text)


def known_kind(opened: Opened, found: Estimated) -> SourceKind | None:
    """By the study, or else by what the file holds. None where neither tells."""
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
    """With their names, and with a kind for those that had none.

    Such a table is a survey's if it goes with one. Otherwise it is taken for a census, whose
    errors are the larger.
    """
    surveys = [s for s in sources if s.is_survey and not s.found.series]
    per_file, found = Counter(source.opened for source in sources), []
    for source in sources:
        if source.kind is None and (named := named_in_database(source, sources)):
            source = replace(source, kind=named.kind)
        if source.kind is None:
            of_survey = any(same_survey(source, survey) for survey in surveys)
            source = replace(source, kind="survey" if of_survey else "census")
            source = replace(source, kind_assumed=not of_survey)
        found.append(replace(source, name=_name(study, source, per_file[source.opened] > 1)))
    return list(_told_apart(found))


def kind_notes(sources: Sequence[SourceResult]) -> list[str]:
    notes = []
    for opened in dict.fromkeys(source.opened for source in sources if source.kind_assumed):
        with in_study(opened.place):
            notes.append(
                f"{opened.stamp.name} was taken for a census, and given the errors of one. "
                f"Give {setting('kind', 'census')} to confirm that, or {setting('kind', 'survey')}."
            )
    return notes


def _name(study: Study, source: SourceResult, several: bool) -> Words:
    found, given = source.found, own_words(study, source.opened.keys.name)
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
    uses, seen = Counter(str(source.name) for source in sources), Counter[str]()
    for source in sources:
        seen[name := str(source.name)] += 1
        numbered = Text("{name} [{number:0}]", name=source.name, number=seen[name])
        yield replace(source, name=numbered) if uses[name] > 1 else source
