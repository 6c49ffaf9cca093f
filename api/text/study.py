"""A report's trend as tables to read."""

from ...analysis.study.result import StudyAnalysis
from ...words.in_use import shown
from ...words.text import Text
from . import tables as text


def study_text(analysis: StudyAnalysis) -> str:
    columns = [
        ("Rate", lambda row: str(row["indicator"]).upper()),
        ("Date", text.decimals("date")),
        ("Years before", text.decimals("years_before")),
        *text.with_limits("Per 1,000", text.rate, "q", "lower", "upper"),
        ("Flags", text.words("flags")),
    ]
    lines = []
    for of_rate in text.runs(analysis.records(), "indicator"):
        lines += text.table(of_rate, columns)
    footnote = Text("This is the trend through all the sources, with 95% limits.")
    return "\n".join([*lines, shown(footnote)]) + "\n"
