"""The sheet of the maternal age cohort method."""

from collections.abc import Sequence

from ...analysis.indirect.series import Series
from ...calc import AgeCohortEstimates
from ...calc.indirect.maternal_age_cohort import (
    DEAD_PER,
    LARGEST_TERM,
    LOWEST_FOR_YOUNG,
    YOUNG_GROUPS,
    coefficients,
)
from ...calc.indirect.survivorship import SHARE_OF_BIRTHS
from ...calc.lifetables.conversion import AGE_5
from ...calc.lifetables.models import BOYS_PER_GIRL
from ...words.text import Text
from ..forms.counts import Inputs
from ..lookups.published import Block
from ..lookups.tables_in_use import TablesInUse
from ..steps.conversion import write_conversion, write_short_conversion
from ..steps.layout import StepRows, Steps
from ..steps.limits import DeadLimits, RateLimits, side_titles
from ..steps.multipliers import FOUR_PLACES, range_conditions, write_date, write_flags
from ..steps.outcome import Outcome, Rates, filled_groups
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, given
from .multipliers import write_data, write_family

_Cells = dict[str, list[Ref]]


def write_maternal_age_cohort(
    sheet: Sheet,
    series: Series,
    inputs: Inputs,
    *,
    census_date: Ref,
    tables: TablesInUse,
    dead_limits: DeadLimits,
) -> Outcome:
    estimates = series.estimates
    assert isinstance(estimates, AgeCohortEstimates)
    steps = _begin(sheet, estimates.age_groups)
    mean_parity, dead, ratios = write_data(steps, estimates, inputs)
    parity = _parity_of_both_sexes(steps, estimates, mean_parity, tables)

    steps.section(Text("Coefficients"))
    cells: _Cells = {}
    for block in tables.published.maternal_age_cohort:
        cells |= _looked_up(steps, block)

    def of_parities(letters: str, i: int) -> str:
        constant, *slopes = (cells[letter][i] for letter in letters)
        terms = [f"{slope}*{x}" for slope, x in zip(slopes, [parity[i], *ratios], strict=True)]
        return "+".join([str(constant), *terms])

    def time(i: int) -> str:
        years = f"{of_parities('fhmn', i)}+{cells['g'][i]}*{DEAD_PER}*{dead[i]}"
        return given([dead[i], parity[i], *ratios], years, f"{years}>0")

    steps.section(Text("Dying by age 5, and when"))
    linear = steps.each(
        Text("Term of the parities, L"),
        "a + c B + d P1/P2 + e P2/P3",
        lambda i: given([parity[i], *ratios], of_parities("acde", i)),
        estimates.parity_term,
        FOUR_PLACES,
    )
    q5 = _write_q5(steps, estimates, dead, cells["b"], linear)
    years = steps.each(
        Text("Years before the census, t"),
        f"f + {DEAD_PER} g D + h B + m P1/P2 + n P2/P3",
        time,
        estimates.years_before,
        styles.RESULT.showing("0.00"),
    )
    date = write_date(steps, estimates, census_date, years)

    steps.section(Text("Model life tables"))
    name, name_now = write_family(steps, series, tables)
    converted = write_conversion(steps, estimates, q5, tables)

    at_limits = dead_limits.estimates(series)
    q1_limits, q5_limits = [], []
    for title, edge, at_limit in zip(side_titles(), dead_limits.cells, at_limits, strict=True):
        assert isinstance(at_limit, AgeCohortEstimates)
        steps.section(title)
        limit = _write_q5(steps, at_limit, edge, cells["b"], linear)
        columns = [AGE_5 + 1] * steps.count
        both = write_short_conversion(steps, at_limit, limit, columns, converted.standard, tables)
        q1_limits.append(both[0])
        q5_limits.append(both[1])

    def too_low(i: int) -> str:
        if i < YOUNG_GROUPS:
            return f"AND(ISNUMBER({q5[i]}),{q5[i]}<{LOWEST_FOR_YOUNG})"
        return "FALSE"

    conditions = range_conditions(dead, q5, years, converted, too_low)
    rates = Rates(
        years_before=years,
        q1=converted.q1,
        q5=converted.q5,
        date=date,
        flags=write_flags(steps, estimates, filled_groups(series), inputs, conditions),
        shown=inputs.present,
        census_date=census_date,
        limits=RateLimits(q1_limits, q5_limits, at_limits),
    )
    return Outcome(series, name, name_now, rates)


def _begin(sheet: Sheet, labels: Sequence[str]) -> StepRows:
    sheet.begin(
        Text("The maternal age cohort method"),
        Text(
            "Read downwards, one column for each group of mothers. The regressions of Rajaratnam "
            "and others (2010), without their country effects, give q(x) for x = 5. A model life "
            "table then gives q(1). An empty cell is an estimate that does not exist: see the "
            "flags at the end."
        ),
        [32, 42, *[10.5] * len(labels)],
    )
    sheet.ws.page_setup.fitToHeight = 1
    return StepRows(sheet, labels)


def _parity_of_both_sexes(
    steps: Steps, estimates: AgeCohortEstimates, parity: Sequence[Ref], tables: TablesInUse
) -> list[Ref]:
    choice = tables.choice
    boys, girls = (steps.sheet.holds(choice.sex, sex) for sex in ("male", "female"))
    of_boys, of_girls = (f"{part}/(1+{BOYS_PER_GIRL})" for part in (BOYS_PER_GIRL, 1))
    share = steps.one(
        Text("Share of all births"),
        Text("Below 1 for boys or girls alone"),
        f"IF({boys},{of_boys},IF({girls},{of_girls},1))",
        SHARE_OF_BIRTHS[choice.sex_now],
        FOUR_PLACES,
    )
    return steps.each(
        Text("Parity of both sexes, B"),
        Text("P over that share"),
        lambda i: given([parity[i]], f"{parity[i]}/{share}"),
        estimates.parity_of_both_sexes,
        FOUR_PLACES,
    )


def _looked_up(steps: Steps, block: Block) -> _Cells:
    """Return the cells of each of the block's coefficients, by its letter."""
    return {
        letter: steps.each(
            letter,
            Text("On the sheet Coefficients"),
            lambda i, letter=letter: str(block.column(letter).cell(i)),
            coefficients()[letter],
            styles.VALUE.showing("0.000000"),
        )
        for letter in block.headers[1:]
    }


def _write_q5(
    steps: Steps,
    estimates: AgeCohortEstimates,
    dead: Sequence[Ref],
    power: Sequence[Ref],
    linear: Sequence[Ref],
) -> list[Ref]:
    """``dead`` are the proportions dead, or a limit of them."""

    def odds_of(i: int) -> str:
        odds = f"({dead[i]}/(1-{dead[i]}))^{power[i]}*EXP({linear[i]})"
        return given([dead[i], linear[i]], odds, f"AND({dead[i]}<1,{linear[i]}<{LARGEST_TERM})")

    rule = "(D / (1 − D)) ^ b × exp(L)"
    odds = steps.each(Text("Odds of dying by age 5, R"), rule, odds_of, estimates.odds, FOUR_PLACES)
    return steps.each(
        "q(x)",
        "R / (1 + R)",
        lambda i: given([odds[i]], f"{odds[i]}/(1+{odds[i]})"),
        estimates.qx,
        styles.RESULT.showing("0.0000"),
    )
