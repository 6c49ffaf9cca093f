"""The steps from the districts' tables to their expected deaths, as `areas` takes them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...calc import Survivorship
from ...calc.areas.deaths import USUAL_AGES, AreaDeaths
from ...calc.areas.parities import FURTHEST_MULTIPLIER, FURTHEST_PARITY_RATIO
from ...calc.indirect.survivorship import AGE_GROUPS
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Ref, given
from .layout import Steps, Values, whole_column
from .multipliers import FOUR_PLACES, Formula

_COUNTED = range(USUAL_AGES.start, USUAL_AGES.stop)
_COUNT, _ONE_PLACE = styles.VALUE.showing("#,##0"), styles.VALUE.showing("#,##0.0")
_FURTHEST = f"LN({FURTHEST_PARITY_RATIO:g})"

ByAge = Mapping[int, Sequence[Ref]]
"""For some age groups, the cell of each district."""


@dataclass(frozen=True)
class Sources:
    """The cells on other sheets that the steps start from."""

    compared: Sequence[Ref]
    """For each district, 1 or 0."""
    typed: Sequence[Ref]
    """For each district, its block of women, children born and children surviving."""
    coefficients: Mapping[str, Sequence[Ref]]
    """Trussell's, by letter and age group."""
    design_effect: Ref


@dataclass(frozen=True)
class Deaths:
    """The cells of each district. They hold 0 for one that is not compared."""

    dead: Sequence[Ref]
    children: Sequence[Ref]
    expected: Sequence[Ref]


def write_expected(
    steps: Steps, whole: Steps, sources: Sources, counts: Survivorship, found: AreaDeaths
) -> Deaths:
    """``whole`` takes the steps that hold for all the districts together."""
    assert found.steps
    compared, typed = sources.compared, sources.typed

    def copied(
        label: Callable[[str], str], ages: range, of: Callable[[Ref, int], str], values: np.ndarray
    ) -> ByAge:
        return {
            age: steps.each(
                label(AGE_GROUPS[age]),
                "",
                lambda i, age=age: f"IF({compared[i]}=1,{of(typed[i], age)},0)",
                values[:, age],
                _COUNT,
            )
            for age in ages
        }

    steps.section(Text("Data"))
    women = copied(
        lambda ages: Text("Women aged {ages}", ages=ages),
        range(3),
        lambda block, age: f"N({block.cell(age)})",
        counts.women,
    )
    born = copied(
        lambda ages: Text("Born to women aged {ages}", ages=ages),
        range(_COUNTED.stop),
        lambda block, age: f"N({block.cell(age, 1)})",
        counts.children_born,
    )
    dead = copied(
        lambda ages: Text("Dead, to women aged {ages}", ages=ages),
        _COUNTED,
        lambda block, age: f"N({block.cell(age, 1)})-N({block.cell(age, 2)})",
        counts.children_dead,
    )
    relative = _relative_multipliers(steps, whole, sources, women, born, found)

    whole.section(Text("Deaths expected"))
    proportions = {
        age: whole.one(
            Text("Proportion dead at ages {ages}, D", ages=AGE_GROUPS[age]),
            Text("Of all the districts that are compared"),
            _quotient(dead[age], born[age], "0"),
            found.steps.proportion_dead[age],
            FOUR_PLACES,
        )
        for age in _COUNTED
    }

    def summed(label: str, rule: str, term: Callable[[int, int], str], values: Values) -> list[Ref]:
        return steps.each(
            label, rule, lambda i: "+".join(term(age, i) for age in _COUNTED), values, _ONE_PLACE
        )

    steps.section(Text("Deaths expected"))
    rule = Text("Of mothers aged 25-39")
    children = summed(Text("Children born"), rule, lambda a, i: str(born[a][i]), found.children)
    deaths = summed(Text("Children dead"), rule, lambda a, i: str(dead[a][i]), found.deaths)
    unscaled = summed(
        Text("Expected, before scaling"),
        Text("The sum of born × the whole’s D / relative k"),
        lambda a, i: f"{born[a][i]}*{proportions[a]}/{relative[a][i]}",
        found.steps.unscaled,
    )
    total = found.steps.unscaled.sum()
    scale = whole.one(
        Text("Scale"),
        Text("It makes the expected deaths add up to the deaths"),
        _quotient(deaths, unscaled, "0"),
        found.deaths.sum() / total if total else 0,
        FOUR_PLACES,
    )
    expected = steps.each(
        Text("Deaths expected"),
        Text("Those, times the scale"),
        lambda i: f"{unscaled[i]}*{scale}",
        found.expected,
        styles.RESULT.showing("#,##0.0"),
    )
    return Deaths(deaths, children, expected)


def _quotient(top: Sequence[Ref], bottom: Sequence[Ref], otherwise: str) -> str:
    above, below = (f"SUM({whole_column(cells)})" for cells in (top, bottom))
    return f"IF({below}>0,{above}/{below},{otherwise})"


def _relative_multipliers(
    steps: Steps, whole: Steps, sources: Sources, women: ByAge, born: ByAge, found: AreaDeaths
) -> ByAge:
    """Write each district's multipliers over the whole's."""
    assert found.steps
    pooled, drawn, effect = found.steps.whole, found.steps.parities, sources.design_effect
    names = ("P1/P2", "P2/P3")
    whole.section(Text("Parities"))
    parity = [
        whole.one(
            f"P{age + 1}",
            Text("Of all the districts that are compared"),
            _quotient(born[age], women[age], '""'),
            pooled.mean_parity[age],
            FOUR_PLACES,
        )
        for age in range(3)
    ]
    usual = [
        whole.one(
            name,
            "",
            given(parity[r : r + 2], f"{parity[r]}/{parity[r + 1]}", f"{parity[r + 1]}>0"),
            pooled.parity_ratios[r],
            FOUR_PLACES,
        )
        for r, name in enumerate(names)
    ]

    def for_both(
        label: Callable[[str], str],
        rule: str,
        formula: Callable[[int, int], str],
        values: np.ndarray,
    ) -> list[list[Ref]]:
        """Write a step for each parity ratio. ``formula`` takes its place and the district's."""
        return [
            steps.each(label(name), rule, lambda i, r=r: formula(r, i), values[:, r], FOUR_PLACES)
            for r, name in enumerate(names)
        ]

    def usual_births(age: int, i: int) -> str:
        return f"{women[age][i]}*N({parity[age]})/{effect}"

    def log_parity(age: int, i: int) -> str:
        return f"LN(({born[age][i]}/{effect}+0.5)/({usual_births(age, i)}+0.5))"

    steps.section(Text("Parities"))
    apart = for_both(
        lambda name: Text("{ratio}: distance", ratio=name),
        Text("The log of its ratio to the whole’s"),
        lambda r, i: f"{log_parity(r, i)}-{log_parity(r + 1, i)}",
        drawn.apart,
    )
    precision = for_both(
        lambda name: Text("{ratio}: precision", ratio=name),
        Text("1 over the variance of that distance"),
        lambda r, i: f"IFERROR(1/(1/({usual_births(r, i)})+1/({usual_births(r + 1, i)})),0)",
        drawn.precision,
    )

    def is_usable(i: int) -> str:
        beyond = (f"(ABS({apart[r][i]})-2*{_FURTHEST})*SQRT({precision[r][i]})" for r in range(2))
        return f"IF(MAX({','.join(beyond)})<=3,1,0)"

    rule = Text("0 if a ratio is clearly beyond a factor of {n:g}", n=FURTHEST_PARITY_RATIO**2)
    usable = steps.each(Text("Usable"), rule, is_usable, 1.0 * drawn.usable, styles.VALUE)
    limited = for_both(
        lambda name: Text("{ratio}: limited distance", ratio=name),
        Text("Within a factor of {n:g}", n=FURTHEST_PARITY_RATIO),
        lambda r, i: f"MEDIAN(-{_FURTHEST},{apart[r][i]},{_FURTHEST})",
        drawn.limited,
    )

    def variance(r: int) -> str:
        used, weight, distance = map(whole_column, (usable, precision[r], limited[r]))
        excess = f"SUMPRODUCT({used}*({weight}*{distance}^2-({weight}>0)))"
        return f"IFERROR(MAX({excess},0)/SUMPRODUCT({used}*{weight}),0)"

    between = [
        whole.one(
            Text("{ratio}: variance between districts", ratio=name),
            Text("What is left when chance is taken away"),
            variance(r),
            drawn.between[r],
            styles.VALUE.showing("0.00000"),
        )
        for r, name in enumerate(names)
    ]

    def drawn_ratio(r: int, i: int) -> str:
        trusted = f"{usable[i]}*(1-1/(1+{between[r]}*{precision[r][i]}))"
        return given([usual[r]], f"{usual[r]}*EXP({trusted}*{limited[r][i]})")

    ratios = for_both(str, Text("Drawn towards the whole’s"), drawn_ratio, drawn.ratios)

    def multiplier(age: int, first: Ref, second: Ref) -> str:
        a, b, c = (sources.coefficients[letter][age] for letter in "abc")
        return f"{a}+{b}*{first}+{c}*{second}"

    def relative(age: int) -> Formula:
        k = whole.one(
            Text("Multiplier at ages {ages}, k", ages=AGE_GROUPS[age]),
            "a + b P1/P2 + c P2/P3",
            given(usual, multiplier(age, *usual)),
            pooled.multiplier[age],
            FOUR_PLACES,
        )

        def formula(i: int) -> str:
            quotient = f"({multiplier(age, ratios[0][i], ratios[1][i])})/{k}"
            within = f"MEDIAN(1/{FURTHEST_MULTIPLIER},{quotient},{FURTHEST_MULTIPLIER})"
            return f"IF(ISNUMBER({k}),{within},1)"

        return formula

    return {
        age: steps.each(
            Text("Relative k at ages {ages}", ages=AGE_GROUPS[age]),
            Text("Over the whole’s, within a factor of {n:g}", n=FURTHEST_MULTIPLIER),
            relative(age),
            drawn.relative_multipliers[:, age],
            FOUR_PLACES,
        )
        for age in _COUNTED
    }
