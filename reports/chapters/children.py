"""The children of a group, as a sentence names them."""

import re

from ...words.text import Text
from ..terms import Terms, span, usual_label

_UNSCHOOLED = Text("the children of mothers with no education")
_NAMED = {
    ("sex", "male"): Text("boys"),
    ("sex", "female"): Text("girls"),
    ("residence", "urban"): Text("urban children"),
    ("residence", "rural"): Text("rural children"),
    ("education", "no education"): _UNSCHOOLED,
    ("education", "no schooling"): _UNSCHOOLED,
    ("education", "some schooling"): Text("the children of mothers with some schooling"),
    ("education", "primary"): Text("the children of mothers with primary education"),
    ("education", "secondary"): Text("the children of mothers with secondary education"),
    ("education", "higher"): Text("the children of mothers with higher education"),
    ("wealth", "poorest"): Text("the poorest households"),
    ("wealth", "richest"): Text("the richest households"),
    ("birth_order", "1"): Text("first births"),
    ("birth_interval", "first birth"): Text("first births"),
}
_BAND = re.compile(r"(<?)(\d+)(?:-(\d+)|(\+))?(?: months)?")


def children_of(terms: Terms, topic: str, label: str) -> Text:
    """A label that is not a usual one stands in quotes."""
    return _phrase(terms, topic, label) or Text("“{name}”", name=terms.label(topic, label))


def is_phrased(terms: Terms, topic: str, label: str) -> bool:
    return _phrase(terms, topic, label) is not None


def _phrase(terms: Terms, topic: str, label: str) -> Text | None:
    if terms.is_renamed(label):
        return None
    if topic == "education" and label.endswith(" years"):
        return Text("the children of mothers with {time} of schooling", time=span(label))
    if (topic, usual_label(label)) in _NAMED or not (match := _BAND.fullmatch(label)):
        return _NAMED.get((topic, usual_label(label)))
    under, first, last, over = match.groups()
    band = Text("{lower} to {upper}", lower=first, upper=last) if last else first
    # These are whole phrases, since each language places "under" and "or more" in its own way.
    phrases = {
        "mother_age": (
            Text("births to mothers aged {band}", band=band),
            Text("births to mothers under {band}", band=band),
            Text("births to mothers aged {band} or over", band=band),
        ),
        "mother_current_age": (
            Text("the children of women now aged {band}", band=band),
            None,
            None,
        ),
        "birth_order": (
            Text("births of order {band}", band=band),
            None,
            Text("births of order {band} or higher", band=band),
        ),
        "birth_interval": (
            Text("births after an interval of {band} months", band=band),
            Text("births after an interval of under {band} months", band=band),
            Text("births after an interval of {band} months or more", band=band),
        ),
        "family_size": (
            Text("families of {band} children", band=band),
            None,
            Text("families of {band} children or more", band=band),
        ),
    }
    within_band, under_band, over_band = phrases.get(topic.partition("=")[0], (None, None, None))
    if under:
        return under_band
    return over_band if over else within_band
