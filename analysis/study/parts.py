"""A study, region by region."""

from dataclasses import replace
from itertools import chain

from ...inputs import InputError
from ...inputs.errors import printable, quoted
from ...inputs.study.keys import Study
from ...inputs.study.opening import Opened
from ...inputs.study.surface import in_study
from ...inputs.surfaces import setting
from ...words.text import Text, listed
from .result import StudyAnalysis
from .run import analyse_sources, open_sources


class Parts:
    """A study's regions. Each is read and analysed by itself, so that a bad one harms no other."""

    def __init__(self, study: Study, by: str) -> None:
        self._study = study
        self._by = by
        self._labels = {opened: _labels_by_name(opened, by) for opened in open_sources(study)}
        self.names = list(dict.fromkeys(chain.from_iterable(self._labels.values())))
        """The regions, as the reports name them."""
        if not self.names:
            remedy = Text(
                "Name a column of the data, or one of region, residence, education and wealth"
            )
            raise InputError(
                setting("by"), Text("no source is given by {name}", name=quoted(by)), remedy
            )

    def analysed(self, name: str) -> StudyAnalysis:
        within, lacking = [], []
        for opened, labels in self._labels.items():
            if name in labels:
                within.append(opened.within(self._by, labels[name]))
            else:
                lacking.append(opened.stamp.name)
        analysis = analyse_sources(self._study, within, part=printable(name))
        if not lacking:
            return analysis
        note = Text(
            "left out {files}, with no data for {name}.", files=listed(lacking), name=quoted(name)
        )
        return replace(analysis, notes=[note, *analysis.notes], warnings=[note, *analysis.warnings])


def _labels_by_name(opened: Opened, by: str) -> dict[str, str]:
    """The label that the source's data have for each region, by the region's name in reports."""
    with in_study(opened.place):
        labels = opened.labels(by)
        by_name = {opened.renamed.get(label, label): label for label in labels}
        if len(by_name) < len(labels):
            cause = Text("the labels give two values of {name} one name", name=quoted(by))
            raise InputError(
                setting("labels"), cause, Text("Give each its own: labels cannot join them")
            )
    return by_name
