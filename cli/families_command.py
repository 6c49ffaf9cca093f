"""The command families."""

from collections.abc import Sequence
from typing import Annotated

from typer import Option

from ..analysis import compare_families
from ..analysis.indirect.families import BY_FAMILY
from ..analysis.indirect.stored import stored_settings
from ..analysis.rows import Record
from ..inputs import InputError
from ..inputs.parsing.sexes import CHILDREN, read_sex
from . import listing_text as text
from . import options as opt
from .loading import Given, protect
from .output import table_output

_RATE = "A direct or registered {} rate, per 1,000 or as a probability."


def families(
    file: opt.File = None,
    example: opt.Example = None,
    output_format: opt.Format = None,
    output: opt.Output = None,
    q1: Annotated[float | None, Option(metavar="RATE", help=_RATE.format("infant"))] = None,
    q5: Annotated[float | None, Option(metavar="RATE", help=_RATE.format("under-five"))] = None,
    date: opt.Date = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """Rank the nine families of life tables, and show how far the choice moves the estimates."""
    protect(output, file)
    out = table_output("families", output, output_format)
    if q1 is not None and q5 is not None and q5 >= 1:
        if q1 < 1:
            raise InputError(
                "--q1 and --q5",
                "their units seem to differ",
                "Give both per 1,000, or below 1 per 1,000 both as probabilities",
            )
        q1, q5 = q1 / 1000, q5 / 1000
    given = Given(
        file, example, by, date, sex, decimal, calendar, column, sheet, encoding, not_stated
    )
    dataset = given.dataset_if_any(sex_stands_alone=True)
    found = compare_families(
        dataset,
        stored_settings(dataset, methods=BY_FAMILY, convert=convert, mean_age=mean_age),
        q1=q1,
        q5=q5,
        sex=read_sex("--sex", sex or "both"),
    )
    footnote = "Deaths per 1,000."
    if q1 is not None:
        footnote += " The gap is the logit of the model's q(1) less that of yours, at your q(5)."
    out.write(found.records, lambda: text.page(found, _body, footnote), found.warnings)


def _body(rows: Sequence[Record]) -> list[str]:
    lines, ranks = [], [own[0] for own in text.runs(rows, "family")]
    if any(row["rank"] for row in ranks):
        columns = [("Rank", text.words("rank")), ("Family", text.words("family"))]
        columns += [("Its q(1)", text.rate("model_q1")), ("Gap", text.decimals("gap", 3))]
        lines.append(f"Ranked against your rates for {CHILDREN[str(rows[0]['ranked_for'])]}")
        lines += text.table(ranks, columns, left=2)
    for name, corner in (("q5", "q(5), by mothers' age"), ("q1", "q(1), by mothers' age")):
        if name in rows[0]:
            lines += text.crossed(rows, corner, "family", "age_group", text.rate(name))
    return lines
