"""The names of rates, methods, topics and groups, and the ways to speak of a date."""

import math
import re

from ..analysis.indirect.methods import METHODS
from ..analysis.study.groups import Breakdown
from ..analysis.study.neonatal import MODELLED
from ..analysis.study.points import Rate, Run
from ..analysis.study.result import StudyAnalysis
from ..inputs.parsing.vocabulary import RESIDENCE
from ..inputs.parsing.words import plain
from ..words.text import Text, Words, joined

RATES = {
    "nnmr": Text("Neonatal mortality"),
    "pnnmr": Text("Post-neonatal mortality"),
    "imr": Text("Infant mortality"),
    "cmr": Text("Child mortality"),
    "u5mr": Text("Under-five mortality"),
    MODELLED: Text("Modelled neonatal mortality"),
}
COLUMNS = {
    "nnmr": Text("Neonatal"),
    "pnnmr": Text("Post-neonatal"),
    "imr": Text("Infant"),
    "cmr": Text("Ages 1 to 4"),
    "u5mr": Text("Under five"),
}
CURVE_COLUMNS = COLUMNS | {MODELLED: Text("Neonatal, modelled")}
PER_1000 = Text("Deaths per 1,000 live births")
WITHHELD = "*"
"""What stands in place of a rate that rests on too few children."""
_METHODS = {
    "dhs": Text("Synthetic cohort"),
    "person-time": Text("Person-time"),
    "lexis": Text("Period rates by the Lexis split"),
    "cohort": Text("Cohort life table"),
    "published": Text("Rates as given"),
}
_FAMILIES = {
    "west": Text("West"),
    "north": Text("North"),
    "south": Text("South"),
    "east": Text("East"),
    "general": Text("General"),
    "latin-american": Text("Latin American"),
    "chilean": Text("Chilean"),
    "south-asian": Text("South Asian"),
    "far-eastern": Text("Far Eastern"),
}
_TOPICS = {
    "sex": Text("Sex"),
    "residence": Text("Residence"),
    "region": Text("Region"),
    "education": Text("Mother’s education"),
    "wealth": Text("Wealth"),
    "mother_age": Text("Mother’s age at the birth"),
    "mother_current_age": Text("Mother’s age at the survey"),
    "birth_order": Text("Birth order"),
    "birth_interval": Text("Interval since the previous birth"),
    "birth_cohort": Text("Year of birth"),
    "family_size": Text("Family size"),
    "group": Text("Group"),
}
_GROUPS = {
    "sex": {"male": Text("Boys"), "female": Text("Girls")},
    "residence": {"urban": Text("Urban"), "rural": Text("Rural")},
    "education": {
        "no education": Text("No education"),
        "no schooling": Text("No education"),
        "some schooling": Text("Some schooling"),
        "primary": Text("Primary"),
        "secondary": Text("Secondary"),
        "higher": Text("Higher"),
    },
    "wealth": {
        "poorest": Text("Poorest"),
        "poorer": Text("Second"),
        "second": Text("Second"),
        "middle": Text("Middle"),
        "richer": Text("Fourth"),
        "fourth": Text("Fourth"),
        "richest": Text("Richest"),
    },
    "birth_interval": {"first birth": Text("First birth")},
}
_SPAN = re.compile(r"(<?\d+(?:-\d+|\+)?)(?: (months|years))?")


def usual_label(label: str) -> str:
    """Return the plain label, or "urban" or "rural" for those words in another language."""
    word = plain(label)
    if word in RESIDENCE and word.startswith(("urba", "rural")):
        return "urban" if word.startswith("urba") else "rural"
    return word


def method_name(run: Run) -> Words:
    method, family = run
    name = _METHODS.get(method) or METHODS[method].name
    named = method in METHODS and family in _FAMILIES
    return joined([name, _FAMILIES[family]], ", ") if named else name


def family_name(family: str) -> Text:
    return _FAMILIES[family]


def span(label: str) -> Words:
    """Return a span of ages, years or months, with a dash between its ends."""
    if not (match := _SPAN.fullmatch(label)):
        return label
    ends = match[1].replace("-", "–")
    units = {"months": Text("{span} months", span=ends), "years": Text("{span} years", span=ends)}
    return units.get(match[2], ends)


class Terms:
    """The terms that depend on the study: its labels, and whether it has dates."""

    def __init__(self, analysis: StudyAnalysis) -> None:
        self._analysis = analysis
        self._collected = None if analysis.dated else analysis.sources[0].found.date
        self.year_title = Text("Year") if analysis.dated else Text("Years before")
        self.date_title = Text("Date") if analysis.dated else Text("Years before")

    def time(self, date: float) -> float:
        """Return the date, or the years before the data were collected if the study is undated."""
        return date if self._collected is None else self._collected - date

    def year(self, date: float) -> float:
        return self.time(date) // 1 if self._collected is None else round(self.time(date))

    def when(self, date: float) -> Text:
        if self._collected is None:
            return Text("around {year:0}", year=self.year(date))
        return Text("about {years:0} years before the census or survey", years=self.year(date))

    def topic(self, breakdown: Breakdown) -> Words:
        labels = []
        for name in breakdown.names:
            topic = name.partition("=")[0]
            if topic in _TOPICS and not self.is_renamed(topic):
                labels.append(_TOPICS[topic])
            else:
                labels.append(self._analysis.label(topic))
        return joined(labels, "L × ")

    def is_renamed(self, label: str) -> bool:
        return label in self._analysis.study.keys.labels

    def label(self, topic: str, label: str) -> Words:
        if self.is_renamed(label):
            return self._analysis.label(label)
        if label == "not stated":
            return Text("Not stated")
        usual = _GROUPS.get(topic, {}).get(usual_label(label))
        return usual or span(label[:1].upper() + label[1:])

    def group(self, breakdown: Breakdown, labels: tuple[str, ...]) -> Words:
        # A district that shares its name has its region's label in front.
        topics = ["", *breakdown.names][-len(labels) :]
        return joined([self.label(*pair) for pair in zip(topics, labels, strict=True)], ", ")


def rate_words(rate: Rate, value: float | None = None) -> Text:
    """Return the rate per 1,000, or another ``value`` with the rate's precision.

    It is a whole number, unless one death is a tenth of the rate or half of its interval.
    """
    q = rate.value if value is None else value
    fine = rate.value < 0.01 or rate.upper - rate.lower < 0.002
    digits = Text("{q:k1}", q=q) if fine else Text("{q:k0}", q=q)
    return bracketed(rate, digits) if value is None else digits


def bracketed(rate: Rate, text: Text) -> Text:
    return Text("({text})", text=text) if rate.size == "small" else text


def interval_words(rate: Rate) -> Text:
    lower, upper = (rate_words(rate, limit) for limit in (rate.lower, rate.upper))
    if math.isnan(rate.lower + rate.upper):
        return Text("no interval")
    return Text("95% interval: {lower} to {upper}", lower=lower, upper=upper)


def places_apart(value: float, null: float, usual: int) -> int:
    """Return the decimal places that are needed to tell a limit from the value of no difference."""
    return next((n for n in range(usual, usual + 3) if round(value, n) != null), usual)
