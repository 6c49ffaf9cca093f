"""A file of ratios by year, by which a source's rates are divided."""

from dataclasses import dataclass
from pathlib import Path

from ...calc.arrays import Floats, floats
from ...words.text import Text
from ..errors import InputError, printable, quoted
from ..files.sheets import read_grids
from ..parsing.dates import years_of
from ..parsing.named_columns import named_columns
from ..parsing.numbers import small_number

_LOWEST, _HIGHEST = 0.3, 2


@dataclass(frozen=True, eq=False)
class Ratios:
    """The reported rate over the true one, for each year. The earliest year comes first."""

    source: str
    date: Floats
    ratio: Floats


def read_ratios(path: Path) -> Ratios:
    remedy = Text("Give a row for each year, with its reported rate over the true one")
    table = named_columns(read_grids(path)[0], ("year", "ratio"), remedy)
    by_date: dict[float, float] = {}
    for row in table.rows:
        place, _ = table.cell(row, "year")
        label = table.code(row, "year")
        if not (years := years_of(label.removesuffix(".5").removesuffix(",5"))):
            raise InputError(
                place,
                Text("{value} is not a year", value=quoted(label)),
                Text("Write 1970, or 1970-1974"),
            )
        middle = sum(years) / 2
        if middle in by_date:
            raise InputError(place, Text("the year is repeated"), Text("Give each year once"))
        place, value = table.cell(row, "ratio")
        ratio = small_number(value)
        if ratio is None or not _LOWEST <= ratio <= _HIGHEST:
            cause = Text(
                "{value} is not a ratio from {lowest:g} to {highest:g}",
                value=quoted(value or ""),
                lowest=_LOWEST,
                highest=_HIGHEST,
            )
            raise InputError(place, cause, Text("Write 0.93 where the reported rate is 7% too low"))
        by_date[middle] = ratio
    if not by_date:
        raise InputError(table.grid.source, Text("it has no ratios"), remedy)
    dates = sorted(by_date)
    return Ratios(printable(path.name), floats(dates), floats([by_date[date] for date in dates]))
