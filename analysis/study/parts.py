"""A study, region by region."""

from dataclasses import replace

from ...inputs import InputError
from ...inputs.errors import listed, printable, quoted
from ...inputs.study.keys import Study
from ...inputs.study.opening import Opened
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from .result import StudyAnalysis
from .run import analyse_sources, open_sources


class Parts:
    """A study's regions. Each is read and analysed by itself, so that a bad one harms no other."""

    def __init__(self, study: Study, by: str) -> None:
        self._study, self._by = study, by
        self._labels: dict[Opened, dict[str, str]] = {}
        for opened in open_sources(study):
            with in_study(opened.place):
                labels = opened.labels(by)
                self._labels[opened] = {opened.renamed.get(own, own): own for own in labels}
                if len(self._labels[opened]) < len(labels):
                    cause = f"the labels give two values of {quoted(by)} one name"
                    raise InputError(
                        setting("labels"), cause, "Give each its own: labels cannot join them"
                    )
        self.names = list(dict.fromkeys(name for own in self._labels.values() for name in own))
        if not self.names:
            remedy = "Name a column of the data, or one of region, residence, education and wealth"
            raise InputError(setting("by"), f"no source is given by {quoted(by)}", remedy)

    def analysed(self, name: str) -> StudyAnalysis:
        every = self._labels.items()
        within = [opened.within(self._by, own[name]) for opened, own in every if name in own]
        lacking = [opened.stamp.name for opened, own in every if name not in own]
        found = analyse_sources(self._study, within, part=printable(name))
        notes = [f"left out {listed(lacking)}, with no data for {quoted(name)}."] * bool(lacking)
        return replace(found, notes=[*notes, *found.notes], warnings=[*notes, *found.warnings])
