"""The families of life tables as tables to read."""

from collections.abc import Sequence

from ...analysis.rows import Listing, Record
from ...inputs.parsing.sexes import CHILDREN
from ...words.text import Text, joined
from . import tables as text


def families_text(listing: Listing, ranked: bool) -> str:
    footnote = Text("Deaths per 1,000.")
    if ranked:
        gap = Text("The gap is the logit of the model's q(1) less that of yours, at your q(5).")
        footnote = joined([footnote, gap])
    return text.page(listing, _body, footnote)


def _body(rows: Sequence[Record]) -> list[str]:
    lines = []
    ranks = [of_family[0] for of_family in text.runs(rows, "family")]
    if any(row["rank"] for row in ranks):
        columns = [("Rank", text.words("rank")), ("Family", text.words("family"))]
        columns += [("Its q(1)", text.rate("model_q1")), ("Gap", text.decimals("gap", 3))]
        lines.append(f"Ranked against your rates for {CHILDREN[str(rows[0]['ranked_for'])]}")
        lines += text.table(ranks, columns, left=2)
    for name, corner in (("q5", "q(5), by mothers' age"), ("q1", "q(1), by mothers' age")):
        if name in rows[0]:
            lines += text.crossed(rows, corner, "family", "age_group", text.rate(name))
    return lines
