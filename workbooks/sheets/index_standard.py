"""The sheets of the index's standard: the deaths to expect at each age of mother."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...analysis import IndexSettings
from ...analysis.choices import groups_within
from ...calc import Flag, MultiplierEstimates, Survivorship
from ...calc.arrays import Bools, Floats, only
from ...calc.differentials.index import IndexStandard
from ...calc.indirect.multipliers import coefficients
from ...calc.lifetables.conversion import AGE_5
from ...calc.lifetables.models import model_tables
from ...inputs.surfaces import setting
from ...words.text import Text
from ..forms.counts import unusual_parities
from ..forms.group_blocks import GroupBlocks
from ..forms.settings import NO_COUNTS, OK
from ..lookups.tables_in_use import TablesInUse
from ..steps.layout import StepRows
from ..steps.multipliers import FOUR_PLACES, by_parity_ratios, write_coefficients
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, Sheet, given

_WHOLE = styles.VALUE.showing("#,##0")
_FAILS = Text("No results: the parities give no multiplier, or no life table has this mortality.")


@dataclass(frozen=True)
class Yardstick:
    """The standard's cells, by age group. ``expected`` is empty unless ``status`` is OK."""

    counted: Sequence[Ref]
    expected: Sequence[Ref]
    years: Sequence[Ref]
    q5: Ref
    unusual: Ref
    status: Ref
    now: IndexStandard
    counted_now: Bools


@dataclass(frozen=True)
class Chosen:
    """The cells of the input sheet that the standard needs."""

    status: Ref
    ages: Ref
    level: Ref


def write_standard(
    sheet: Sheet,
    levels_sheet: Sheet,
    *,
    blocks: GroupBlocks,
    chosen: Chosen,
    pooled: Survivorship,
    settings: IndexSettings,
    tables: TablesInUse,
) -> Yardstick:
    sex = tables.choice.sex_now
    labels = pooled.age_groups
    sheet.begin(
        Text("The standard"),
        Text(
            "From all the groups together. K turns a proportion dead into q(x), so the standard’s "
            "q(x) over K is the proportion dead that it would give."
        ),
        [34, 44, *[10.5] * len(labels)],
    )
    steps = StepRows(sheet, labels)
    estimates = calc.trussell(pooled, family=settings.family, sex=sex)
    counted_now = np.isin(labels, groups_within(setting("ages"), settings.ages or "15-49", labels))
    blank = bool(np.isnan(pooled.women).all())
    born_now = pooled.children_born * counted_now
    fitted = None if settings.level else np.nan_to_num(born_now)
    now = calc.index_standard(estimates, sex=sex, level=settings.level, children_born=fitted)
    level_now = np.nan if blank else now.level

    steps.section(Text("All the women"))
    women, born, alive = (blocks.cells.column_at(i) for i in range(3))
    valid = f'{chosen.status}="{OK}"'

    def total(label: str, expression: str, values: Floats) -> list[Ref]:
        def formula(i: int) -> str:
            return f'IF({valid},SUMPRODUCT(--({blocks.labels}="{labels[i]}"),{expression}),"")'

        return steps.each(label, Text("Over all the groups"), formula, values, _WHOLE)

    all_women = total(Text("Women"), str(women), pooled.women)
    all_born = total(Text("Children born"), str(born), pooled.children_born)
    all_dead = total(Text("Children dead"), f"{born}-{alive}", pooled.children_dead)
    span = f"VALUE(LEFT({chosen.ages},2))<={{0}},VALUE(RIGHT({chosen.ages},2))>{{0}}"
    counted = steps.each(
        Text("Counted"),
        Text("1 for the ages chosen on the input sheet"),
        lambda i: f'IF({valid},IF(AND({span.format(15 + 5 * i)}),1,0),"")',
        only(not blank, counted_now),
        styles.VALUE,
    )
    parity = steps.each(
        Text("Mean parity, P"),
        "",
        lambda i: given([all_women[i]], f"{all_born[i]}/{all_women[i]}", f"{all_women[i]}>0"),
        estimates.mean_parity,
        FOUR_PLACES,
    )
    k, years, unusual = _multipliers(steps, estimates, parity, tables, blank)

    def weight(i: int) -> str:
        used = f"{counted[i]}*{all_born[i]}"
        over_k = given([k[i]], f"{used}/{k[i]}", f"{k[i]}>0")
        return given([counted[i]], f"IF({used}=0,0,{over_k})")

    weights_now = np.where(born_now == 0, 0, born_now / estimates.multiplier)
    weights = steps.each(Text("Children counted, over K"), "", weight, weights_now, _WHOLE)
    totals = _levels(
        levels_sheet, weights, model_tables(estimates.family, sex).qx @ weights_now, tables
    )

    steps.section(Text("The standard"))
    formula = given([totals.cell(0)], f"SUMPRODUCT({_span(counted)},{_span(all_dead)})")
    dead = steps.one(
        Text("Children dead"),
        Text("At the ages counted"),
        formula,
        pooled.children_dead @ counted_now,
        _WHOLE,
    )
    row = f"MIN(MATCH({dead},{totals},-1),{totals.rows - 1})"
    fit = f"{row}+(INDEX({totals},{row})-{dead})/(INDEX({totals},{row})-INDEX({totals},{row}+1))"
    inside = f"AND({dead}>0,{dead}<=MAX({totals}),{dead}>=MIN({totals}))"
    formula = given([dead], f'IF(ISNUMBER({chosen.level}),{chosen.level},IF({inside},{fit},""))')
    rule = Text("As typed; or that which expects those deaths, on the sheet Levels")
    level = steps.one(Text("Level"), rule, formula, level_now, styles.RESULT.showing("0.00"))

    def at_level(i: int) -> str:
        column = tables.qx.column_at(i)
        below = f"MIN(INT({level}),{tables.qx.rows - 1})"
        one, following = f"INDEX({column},{below})", f"INDEX({column},{below}+1)"
        return given([level], f"{one}+({level}-{below})*({following}-{one})")

    model = model_tables(estimates.family, sex)
    steps.constants(Text("Age of child, x"), "", estimates.x)
    qx_now = [model.qx_at(int(x), level=level_now) for x in estimates.x]
    qx = steps.each(
        Text("Its q(x)"), Text("Between the two nearest levels"), at_level, qx_now, FOUR_PLACES
    )
    expected = steps.each(
        Text("Expected proportion dead"),
        "q(x) / K",
        lambda i: given([qx[i], k[i]], f"{qx[i]}/{k[i]}", f"{k[i]}>0"),
        only(not blank, now.expected),
        styles.RESULT.showing("0.0000"),
    )
    formula = f'IF({valid},IF(ISNUMBER({level}),"{OK}",{sheet.literal(_FAILS)}),{chosen.status})'
    status = steps.one(Text("Status"), "", formula, NO_COUNTS if blank else OK, styles.STATUS)
    return Yardstick(
        counted=counted,
        expected=expected,
        years=years,
        q5=qx[AGE_5],
        unusual=unusual,
        status=status,
        now=now,
        counted_now=counted_now,
    )


def _span(cells: Sequence[Ref]) -> Ref:
    return cells[0].to(cells[-1])


def _multipliers(
    steps: StepRows,
    estimates: MultiplierEstimates,
    parity: Sequence[Ref],
    tables: TablesInUse,
    blank: bool,
) -> tuple[list[Ref], list[Ref], Ref]:
    """Return the cells of K and of t, and the cell that says whether the parities are unusual."""
    ratios = [
        steps.one(
            f"P{i + 1}/P{i + 2}",
            "",
            given(parity[i : i + 2], f"{parity[i]}/{parity[i + 1]}", f"{parity[i + 1]}>0"),
            value,
            FOUR_PLACES,
        )
        for i, value in enumerate(estimates.parity_ratios.tolist())
    ]
    odd = not blank and Flag.UNUSUAL_PARITIES in Flag(int(estimates.flags[0]))
    formula = given(
        [parity[1]], steps.sheet.literal(YES), unusual_parities("age", parity[0], ratios)
    )
    unusual = steps.one(Text("Unusual parities"), "", formula, YES if odd else "", styles.VALUE)
    steps.section(Text("Trussell’s multipliers"))
    coefficient_cells = write_coefficients(
        steps, tables.choice, tables.published.trussell, coefficients(estimates.family)
    )
    regression = by_parity_ratios(coefficient_cells, lambda _: ratios)
    k = steps.each(
        Text("Multiplier, K"), regression.k_rule, regression.k, estimates.multiplier, FOUR_PLACES
    )
    look = styles.VALUE.showing("0.00")
    years = steps.each(
        Text("Years before, t"), regression.t_rule, regression.t, estimates.years_before, look
    )
    return k, years, unusual


def _levels(sheet: Sheet, weights: Sequence[Ref], values: Floats, tables: TablesInUse) -> Ref:
    note = Text("At each level: its q(x), times the children counted over K, summed over the ages.")
    sheet.begin(Text("Deaths expected at each level"), note, [12, 20, 30])
    sheet.headers(4, [Text("Level"), Text("Deaths expected")])
    for i, value in enumerate(values):
        sheet.put(5 + i, 1, i + 1, styles.LABEL)
        qx = tables.qx.cell(i).to(tables.qx.cell(i, len(weights) - 1))
        total = f"SUMPRODUCT({qx},{_span(weights)})"
        formula = f'IF(COUNT({_span(weights)})={len(weights)},{total},"")'
        sheet.formula(5 + i, 2, formula, value, styles.VALUE.showing("#,##0.0"))
    return Ref(sheet.name, 5, 2, len(values))
