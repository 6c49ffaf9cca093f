"""The function examples."""

from functools import partial

from ...analysis.rows import Record, in_english
from ...inputs.examples import EXAMPLES
from ..calling import public
from ..results import Result
from ..text.formats import aligned

_WITH_AGES_AT_DEATH = "The same, with ages at death, for 'direct'"


@public
def examples() -> Result:
    """List the bundled tables, which the setting ``example`` names.

    Returns
    -------
    Result
        The columns name, data and source.

    Examples
    --------
    >>> import childmort
    >>> "costa-rica" in childmort.examples().to_frame()["name"].tolist()
    True
    """
    rows: list[Record] = []
    for name, example in EXAMPLES.items():
        description = f"{example.title}, {example.description}"
        rows.append({"name": name, "data": description, "source": example.source})
        if example.births_source:
            rows.append(
                {"name": name, "data": _WITH_AGES_AT_DEATH, "source": example.births_source}
            )
    return Result(
        "examples", title="", rows=partial(in_english, rows), text=partial(_text, rows), warnings=[]
    )


def _text(rows: list[Record]) -> str:
    cells = [[str(cell) for cell in row.values()] for row in rows]
    return "\n".join(aligned([["Name", "Data", "Source"], *cells], left=(0, 1, 2))) + "\n"
