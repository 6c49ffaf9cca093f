"""Each district's mortality over that of all the districts, raw and smoothed, and its steps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc import Survivorship
from ...calc.areas.deaths import AreaDeaths, deaths_in_tables
from ...calc.areas.rounds import SPREADS, smooth_in_rounds
from ...calc.areas.smoothing import dispersion_of
from ...calc.arrays import Bools, Floats, only, ratio
from ...calc.indirect.intervals import wilson_steps
from ...inputs import Dataset
from ...inputs.parsing.words import is_total
from ...inputs.records.groups import NOT_STATED
from ...inputs.summary.totals import without_subtotals
from ...words.text import Text
from ..forms.counts import Inputs
from ..forms.group_blocks import GroupBlocks, Groups
from ..forms.settings import ModelChoice
from ..steps.expected import Deaths, Sources, write_expected
from ..steps.layout import StepColumns, StepRows, Steps, whole_column
from ..steps.limits import side_titles, write_wilson
from ..steps.multipliers import FOUR_PLACES
from ..steps.smoothing import Smoothing
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, Sheet, given
from .results import Heading
from .sampling import Sampling

_TOP, _LEFT_OUT = 9, 2
"""The row of the first district, and the column that leaves one out."""


@dataclass(frozen=True)
class RatioSheets:
    ratios: Sheet
    smoothing: Sheet
    whole: Sheet
    spreads: Sheet


@dataclass(frozen=True)
class Districts:
    """The districts' counts, their cells on the input sheet, and the settings there."""

    groups: Groups
    blocks: GroupBlocks
    inputs: Sequence[Inputs]
    choice: ModelChoice
    sampling: Sampling

    def write_names(self, steps: Steps) -> None:
        names = self.blocks.names
        steps.each(
            Text("District"), "", lambda i: f'{names[i]}&""', self.groups.names, styles.LABEL
        )


@dataclass(frozen=True)
class _Column:
    header: str
    cells: Sequence[Ref]
    values: Floats
    look: styles.Style


def are_no_areas(dataset: Dataset) -> Bools:
    """Which tables are totals of others, or count the women whose district was not stated."""
    parts = {tuple(table.labels.values()) for table in without_subtotals(dataset).tables}
    every = [tuple(table.labels.values()) for table in dataset.tables]
    return np.array(
        [
            labels not in parts or NOT_STATED in labels or any(map(is_total, labels))
            for labels in every
        ]
    )


def write_ratios(
    sheets: RatioSheets,
    head: Heading,
    districts: Districts,
    left_out: Bools,
    coefficients: Mapping[str, Sequence[Ref]],
) -> None:
    """``coefficients`` are the cells of Trussell's, by letter and age group."""
    groups, sampling = districts.groups, districts.sampling
    left_out = np.broadcast_to(left_out, len(groups.names))
    is_compared = groups.filled[:, 0] & ~left_out
    sums = np.stack([groups.counts.women, groups.counts.children_born, groups.counts.children_dead])
    counts = Survivorship(*np.where(is_compared[:, None], np.nan_to_num(sums), 0))
    found = deaths_in_tables(
        counts,
        family=districts.choice.family_now,
        sex=districts.choice.sex_now,
        design_effect=sampling.design_effect_now,
    )
    steps, whole, grid = _begin_steps(sheets, len(groups.names))
    districts.write_names(steps)

    def compared_formula(i: int) -> str:
        mark = Ref(sheets.ratios.name, _TOP + i, _LEFT_OUT)
        return f'IF(AND({districts.inputs[i].present[0]},{mark}=""),1,0)'

    rule = Text("0 if it is empty, wrong or left out")
    compared = steps.each(Text("Compared"), rule, compared_formula, 1.0 * is_compared, styles.VALUE)
    whole.section(Text("Data"))
    effect = sampling.write_design_effect(whole)
    typed = [block.cells for block in districts.blocks.blocks]
    deaths = write_expected(
        steps, whole, Sources(compared, typed, coefficients, effect), counts, found
    )
    columns = [
        _Column(Text("Children dead"), deaths.dead, found.deaths, styles.VALUE.showing("#,##0")),
        _Column(
            Text("Deaths expected"),
            deaths.expected,
            found.expected,
            styles.VALUE.showing("#,##0.0"),
        ),
        *_raw(steps, deaths, effect, found),
        *_smoothed(steps, whole, grid, deaths, effect, found),
    ]
    _write_results(sheets.ratios, head, districts, left_out, compared, is_compared, columns)


def _begin_steps(sheets: RatioSheets, count: int) -> tuple[StepColumns, StepRows, StepColumns]:
    sheets.smoothing.begin(
        Text("The districts’ ratios, step by step"),
        Text(
            "Read across: a row for each district. A row that is not compared has no effect on "
            "the others. Each round measures the log ratio about the last estimate, and draws it "
            "towards the level of all the districts."
        ),
        [30, *[15] * 7],
        landscape=True,
    )
    sheets.whole.begin(
        Text("All the districts together"),
        Text("The steps of the smoothing that are the same for every district."),
        [40, 48, 12],
    )
    sheets.spreads.begin(
        Text("How far the districts truly differ"),
        Text(
            "The spread between the districts is not known. Each row tries one value, and finds "
            "its chance. The smoothing is averaged over the rows, with these chances."
        ),
        [15] * 10,
        landscape=True,
    )
    return (
        StepColumns(sheets.smoothing, count, common=1, labels=1),
        StepRows(sheets.whole, [Text("Value")]),
        StepColumns(sheets.spreads, len(SPREADS), common=0, labels=1),
    )


def _raw(steps: Steps, deaths: Deaths, effect: Ref, found: AreaDeaths) -> list[_Column]:
    dead, children, expected = deaths.dead, deaths.children, deaths.expected
    proportion_dead = ratio(found.deaths, found.children)
    proportion = steps.each(
        Text("Proportion dead, D"),
        "",
        lambda i: f'IF({children[i]}>0,{dead[i]}/{children[i]},"")',
        proportion_dead,
        FOUR_PLACES,
    )
    wilson = wilson_steps(proportion_dead, found.children / found.design_effect)
    edges = write_wilson(steps, wilson, children, proportion, effect)
    steps.section(Text("Raw ratio"))
    columns = []
    for header, cells, values in zip(
        (Text("Raw ratio"), *side_titles()),
        (proportion, *edges),
        (proportion_dead, *wilson.limits),
        strict=True,
    ):
        ratios = ratio(values * found.children, found.expected)
        written = steps.each(
            header,
            Text("D or its limit × born / expected deaths"),
            lambda i, d=cells: given(
                [d[i]], f"{d[i]}*{children[i]}/{expected[i]}", f"{expected[i]}>0"
            ),
            ratios,
            styles.RESULT.showing("0.000"),
        )
        columns.append(_Column(header, written, ratios, styles.VALUE.showing("0.00")))
    return columns


def _smoothed(
    steps: Steps, whole: Steps, grid: StepColumns, deaths: Deaths, effect: Ref, found: AreaDeaths
) -> list[_Column]:
    dispersion = dispersion_of(found.deaths, found.children, found.design_effect)
    dead, born = (f"SUM({whole_column(cells)})" for cells in (deaths.dead, deaths.children))
    divisor = whole.one(
        Text("Variance of the deaths, over their mean"),
        Text("The design effect × the proportion surviving"),
        f"{effect}*IF({born}>0,MAX(1-{dead}/{born},0.5),1)",
        dispersion[0],
        FOUR_PLACES,
    )
    steps.section(Text("First guess"))
    poisson = found.deaths / dispersion, found.expected / dispersion
    rule = Text("Over the deaths’ ratio of variance to mean")
    d, e = (
        steps.each(label, rule, lambda i, of=cells: f"{of[i]}/{divisor}", values, FOUR_PLACES)
        for label, cells, values in (
            (Text("Deaths, d"), deaths.dead, poisson[0]),
            (Text("Expected deaths, e"), deaths.expected, poisson[1]),
        )
    )
    smoothed = smooth_in_rounds(*poisson)
    ratios, sides = Smoothing(steps, whole, grid).write(d, e, smoothed)
    look = styles.RESULT.showing("0.00")
    limits = zip(side_titles(), sides, smoothed.limits, strict=True)
    return [
        _Column(Text("Smoothed ratio"), ratios, smoothed.ratio, look),
        *(_Column(*limit, replace(look, bold=False)) for limit in limits),
    ]


def _write_results(
    sheet: Sheet,
    head: Heading,
    districts: Districts,
    left_out: Bools,
    compared: Sequence[Ref],
    is_compared: Bools,
    columns: Sequence[_Column],
) -> None:
    """The first of ``columns`` is that of the deaths."""
    headers = [Text("District"), Text("Leave out"), *(column.header for column in columns)]
    sheet.begin(
        Text("Each district against all the districts"),
        Text(
            "A ratio is the district’s mortality over that of all the districts, from mothers aged "
            "25-39. Where deaths are few, the raw ratio is mostly chance: publish the smoothed "
            "one, with its limits. In the yellow column, leave out any total of other districts."
        ),
        [30, 10, *[12] * len(columns)],
    )
    head.write(sheet, len(headers))
    districts.sampling.write_note(sheet, 4)
    sheet.note(
        5,
        Text(
            "These cells come close to the command childmort areas, without regions or a map. In "
            "our trials, a smoothed ratio differed from the command’s by under 1% of its "
            "interval’s width on average, and a limit by under 4%. A district that stands far from "
            "the rest can differ by more."
        ),
    )
    sheet.put(6, 1, Text("Districts compared"), styles.LABEL)
    deaths = columns[0]
    # One district, or districts without a death, cannot be compared.
    total = f"SUM({whole_column(compared)})"
    formula = f"IF(AND({total}>1,SUM({whole_column(deaths.cells)})>0),{total},0)"
    shown = is_compared & (is_compared.sum() > 1) & deaths.values.any()
    count = sheet.formula(6, 2, formula, shown.sum(), styles.VALUE)
    sheet.headers(_TOP - 1, headers)
    sheet.ws.row_dimensions[_TOP - 1].height = 43
    sheet.ws.freeze_panes = f"B{_TOP}"
    sheet.ws.print_title_rows = f"{_TOP - 1}:{_TOP - 1}"
    for i, name in enumerate(districts.groups.names):
        sheet.formula(_TOP + i, 1, f'{districts.blocks.names[i]}&""', name, styles.LABEL)
        sheet.put(_TOP + i, _LEFT_OUT, YES if left_out[i] else None, styles.INPUT)
    sheet.drop_down(Ref(sheet.name, _TOP, _LEFT_OUT, len(compared)), [YES])
    for number, column in enumerate(columns, _LEFT_OUT + 1):
        for i, value in enumerate(only(shown, column.values).tolist()):
            formula = f'IF({count}*{compared[i]}>0,{column.cells[i]},"")'
            sheet.formula(_TOP + i, number, formula, value, column.look)
