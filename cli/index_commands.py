"""The commands that compare groups of women: index and family-size."""

from functools import partial
from typing import Annotated

from typer import Option

from ..analysis import (
    analyse_family_size,
    analyse_index,
    index_by_woman,
    regress_index,
)
from ..analysis.differentials.family_size import SIZE_COLUMN
from ..analysis.differentials.index import convert_index
from ..analysis.differentials.settings import stored_index_settings
from ..calc.indirect.survivorship import GROUPINGS
from ..inputs import InputError, Women, read_coefficients
from ..inputs.errors import choose, quoted
from ..inputs.parsing.sexes import read_sex
from . import index_text
from . import options as opt
from .loading import Given, protect
from .output import table_output

Names = list[str] | None


def index(
    file: opt.File = None,
    example: opt.Example = None,
    output_format: opt.Format = None,
    output: opt.Output = None,
    by: opt.By = None,
    grouped_by: Annotated[
        str | None,
        Option(
            metavar="NAME", help="What measures exposure: age (default), marriage, first-birth."
        ),
    ] = None,
    level: Annotated[
        float | None,
        Option(metavar="NUMBER", help="The standard's; the book's is 13. Default: fitted."),
    ] = None,
    family: Annotated[
        str | None, Option(metavar="NAME", help="west (default), north, south or east.")
    ] = None,
    ages: Annotated[
        str | None, Option(metavar="SPAN", help="The ages, or the durations, to count: 20-49.")
    ] = None,
    per_woman: Annotated[
        bool, Option("--per-woman", help="Each mother's expected deaths and index.")
    ] = False,
    regress: Annotated[
        Names, Option(metavar="COLUMN", help="Regress the index on these categories. Repeatable.")
    ] = None,
    slope: Annotated[
        Names, Option(metavar="COLUMN", help="Regress the index on this number. Repeatable.")
    ] = None,
    reference: Annotated[
        Names,
        Option(metavar="COLUMN=VALUE", help="The category to compare with. Default: the first."),
    ] = None,
    regression_weight: Annotated[
        str | None, Option(metavar="NAME", help="expected (deaths; the default) or births.")
    ] = None,
    value: Annotated[
        list[float] | None,
        Option(metavar="INDEX", help="Turn an index into a life table, without FILE. Repeatable."),
    ] = None,
    base: Annotated[
        float | None,
        Option(metavar="INDEX", help="The --value that stands for the standard. Default: 1."),
    ] = None,
    coefficients: opt.CoefficientsFile = None,
    design_effect: opt.DesignEffect = None,
    date: opt.Date = None,
    sex: opt.Sex = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """The Preston-Haines mortality index: deaths over the deaths expected."""
    protect(output, file, coefficients)
    out = table_output("index", output, output_format)
    own = read_coefficients(coefficients) if coefficients else None
    chosen = {"family": family, "level": level, "ages": ages, "design_effect": design_effect}
    settings = stored_index_settings(None, coefficients=own, **chosen)
    terms = [*(regress or ()), *(slope or ())]
    opt.exclusive({"--per-woman": per_woman, "--regress": terms, "--value": value})
    opt.exclusive({"--value": value, "FILE": file or example or by or grouped_by or ages})
    opt.needing(
        "--regress", terms, {"--reference": reference, "--regression-weight": regression_weight}
    )
    opt.needing("--value", value, {"--base": base})
    if value:
        found = convert_index(
            value, settings, read_sex("--sex", sex or "both"), 1 if base is None else base
        )
        return out.write(found.records, partial(index_text.converted, found), found.warnings)

    way = choose("--grouped-by", grouped_by or "age", list(GROUPINGS))
    given = Given(
        file, example, by, date, sex, decimal, calendar, column, sheet, encoding, not_stated
    )
    data = given.in_detail(way, terms, each_woman=per_woman)
    settings = stored_index_settings(data, coefficients=own, **chosen)
    if isinstance(data, Women) and terms:
        found, show = (
            regress_index(
                data,
                settings,
                categories=regress or (),
                slopes=slope or (),
                references=dict(map(_reference, reference or ())),
                weights=regression_weight or "expected",
            ),
            index_text.regression,
        )
    elif isinstance(data, Women) and per_woman:
        found, show = index_by_woman(data, settings), index_text.by_woman
    elif isinstance(data, Women) or not (terms or per_woman):
        if not isinstance(data, Women) and grouped_by and data.tables[0].counts.grouped_by != way:
            cause = f"this table has women by {GROUPINGS[data.tables[0].counts.grouped_by]}"
            raise InputError(data.source, cause, "Leave out --grouped-by")
        found, show = analyse_index(data, settings), index_text.by_group
    else:
        cause = "a table does not tell each woman's children"
        raise InputError(data.source, cause, "Give a file with a row for each woman")
    out.write(found.records, partial(show, found), found.warnings)


def _reference(pair: str) -> tuple[str, str]:
    name, equals, category = pair.partition("=")
    if not equals:
        raise InputError("--reference", f"{quoted(pair)} names no column", "Write COLUMN=VALUE")
    return name.strip(), category.strip()


def family_size(
    file: opt.File = None,
    example: opt.Example = None,
    output_format: opt.Format = None,
    output: opt.Output = None,
    by: opt.By = None,
    design_effect: opt.DesignEffect = None,
    date: opt.Date = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """Relative risks by family size, from women's records or a table with family_size."""
    protect(output, file)
    out = table_output("family-size", output, output_format)
    given = Given(
        file, example, by, date, None, decimal, calendar, column, sheet, encoding, not_stated
    )
    data = given.in_detail("age", parting=SIZE_COLUMN)
    effect = stored_index_settings(data, design_effect=design_effect).design_effect
    found = analyse_family_size(data, design_effect=effect)
    out.write(found.records, partial(index_text.family_sizes, found), found.warnings)
