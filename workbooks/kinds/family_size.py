"""The workbook of relative risks by family size (Fernandez Castilla 1985, section 7.4)."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ... import calc
from ...analysis.differentials.family_size import LARGEST, SIZE_COLUMN
from ...analysis.rows import Listing
from ...calc.arrays import Floats, only, ratio
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.indirect.intervals import Z
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...inputs import InputError
from ...inputs.errors import printable
from ...inputs.surfaces import setting
from ...words.in_use import shown
from ...words.text import Text
from ..forms.settings import MOVED, NO_COUNTS, OK, Form, any_wrong
from ..sheets.results import Heading
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref, Sheet, given, moved
from .shared import begin_input

_AGES = AGE_GROUPS[:CHILDBEARING_GROUPS]
_WIDTHS = (22, *[11] * len(_AGES))
_WARNING = replace(styles.STATUS, colour=styles.RED)

Formula = Callable[[int, int], str]
"""It takes the places of a family size and of an age group."""


@dataclass(frozen=True)
class _InputCells:
    births: Ref
    deaths: Ref
    design_effect: Ref
    status: Ref


def family_size_book(found: Listing | None, design_effect: float = 1.0) -> Book:
    """The counts come from the rows of ``found``. With None, the workbook is blank."""
    name, sizes, (born, dead) = _counts(found)
    book = Book("family-size")
    sheet, results, work = map(book.sheet, (Text("Input"), Text("Results"), Text("Steps")))
    note = Text(
        "Count children by their mother’s age and by her number of children born. Together the "
        "sizes must hold all the children. Leave both cells empty where there are none."
    )
    begin_input(sheet, Text("Risks by family size"), note, _WIDTHS)
    sheet.ws.page_setup.orientation = "portrait"
    form = Form(sheet)
    population = form.population(name)
    effect = form.design_effect(design_effect)
    labels, births, deaths = _typed(form, sizes, born, dead)
    status = form.status([births, deaths], found is None)

    note = Text(
        "Each size’s proportion dead, over that of all the children of mothers of that age. "
        "Exposure hardly varies with family size, so this is a relative risk; that is less true "
        "under age 25. It is no effect of size: deaths also lead to more births, and large "
        "families are often poor. A risk in red rests on fewer than {deaths} deaths.",
        deaths=FEWEST_DEATHS,
    )
    results.begin(Text("Relative risks by family size"), note, _WIDTHS)
    results.ws.page_setup.fitToHeight = 1
    Heading(population, status, name if found else NO_COUNTS).write(results, len(_WIDTHS))
    note = Text(
        "With d deaths at this size and D at all, and v = d (1 − proportion dead), the variance of "
        "the risk’s logarithm is v (1/d − 1/D)², plus the other sizes’ v over D²."
    )
    work.begin(Text("Risks by family size: steps"), note, _WIDTHS)
    _risks(
        _Tables(results, labels, sizes),
        _Tables(work, labels, sizes),
        cells=_InputCells(births=births, deaths=deaths, design_effect=effect, status=status),
        born=np.nan_to_num(born),
        dead=np.nan_to_num(dead),
        design_effect=design_effect,
    )
    return book


def _counts(found: Listing | None) -> tuple[str, list[str], Floats]:
    """Return the title, the sizes, and the children born and dead by size and age group."""
    if found is None:
        sizes = [*map(str, range(1, LARGEST)), f"{LARGEST}+"]
        return "", sizes, np.full((2, LARGEST, len(_AGES)), np.nan)
    if len(found.sections) > 1:
        cause = Text("it holds several populations, and this workbook takes one")
        remedy = Text(
            "Leave out {by}, or choose a census with {date}", by=setting("by"), date=setting("date")
        )
        raise InputError(found.title, cause, remedy)
    (section,) = found.sections
    sizes = list(dict.fromkeys(str(row[SIZE_COLUMN]) for row in section.rows))
    sizes.sort(key=lambda size: int(re.findall(r"\d+", size)[0]))
    counts = np.full((2, len(sizes), len(_AGES)), np.nan)
    for row in section.rows:
        size = sizes.index(str(row[SIZE_COLUMN]))
        age = _AGES.index(str(row["age_group"]))
        counts[:, size, age] = row["children_born"], row["children_dead"]
    return printable(", ".join([shown(found.title), *section.labels.values()])), sizes, counts


def _typed(form: Form, sizes: Sequence[str], born: Floats, dead: Floats) -> tuple[Ref, Ref, Ref]:
    """Write the input tables. Return the cells of the sizes, of the births and of the deaths."""
    sheet = form.sheet
    blocks = []
    for i, (title, counts) in enumerate(
        ((Text("Children born"), born), (Text("Children dead"), dead))
    ):
        top = form.status_row + 4 + i * (len(sizes) + 3)
        sheet.put(top - 2, 1, title, styles.SECTION)
        sheet.headers(top - 1, [Text("Family size"), *_AGES])
        blocks.append(Ref(sheet.name, top, 2, len(sizes), len(_AGES)))
        sheet.counts_only(blocks[i])
        for (size, age), count in np.ndenumerate(counts):
            sheet.put(top + size, 2 + age, count, styles.INPUT.showing("#,##0"))
    births, deaths = blocks
    labels = births.column_at(-1)
    look = replace(styles.INPUT, align="left", number_format="@")
    for i, size in enumerate(sizes):
        sheet.put(labels.row + i, 1, size, look)
        sheet.formula(deaths.row + i, 1, f'{labels.cell(i)}&""', size, styles.LABEL)
    ages = Ref(sheet.name, births.row - 1, 2, 1, len(_AGES))
    names = {
        "family_size": labels,
        "age_group": ages,
        "children_born": births,
        "children_dead": deaths,
    }
    for name, cells in names.items():
        sheet.store(name, cells)

    for i in range(len(sizes)):
        of_size = [block.cell(i, age) for block in blocks for age in range(len(_AGES))]
        was_moved = moved(ages.cell(0), [labels.cell(i), *of_size])
        formula = f'IF({was_moved},{sheet.literal(MOVED)},"")'
        sheet.formula(births.row + i, 2 + len(_AGES), formula, "", _WARNING)
    form.fault(
        any_wrong(births.column_at(len(_AGES))), Text("cells were moved. Undo, and copy instead")
    )
    both = f"{births},{deaths}"
    form.fault(
        f"OR(COUNT({both})<COUNTA({both}),MIN({both})<0)", Text("give numbers of zero or more")
    )
    unpaired = f"SUMPRODUCT(--(ISNUMBER({births})<>ISNUMBER({deaths})))>0"
    form.fault(unpaired, Text("fill in both the born and the dead, or neither (see the red cells)"))
    form.fault(
        f"SUMPRODUCT(--({deaths}>{births}))>0",
        Text("more are dead than were born (see the red cells)"),
    )
    born_at, dead_at = births.cell(0), deaths.cell(0)
    wrong = f"OR({dead_at}>{born_at},ISNUMBER({born_at})<>ISNUMBER({dead_at}))"
    for block in blocks:
        sheet.red_if(block, wrong)
    return labels, births, deaths


class _Tables:
    """Titled tables by family size and age group, one below another."""

    def __init__(self, sheet: Sheet, labels: Ref, sizes: Sequence[str]) -> None:
        self.sheet = sheet
        self._labels = labels
        self._sizes = sizes
        self._row = 5

    def add(self, title: str, formula: Formula, values: Floats, look: styles.Style) -> Ref:
        """With one row of values, the table is of all the sizes together."""
        sheet = self.sheet
        top = self._row + 2
        values = np.atleast_2d(values)
        sheet.put(top - 2, 1, title, styles.SECTION)
        sheet.headers(top - 1, [Text("Family size"), *_AGES])
        for size, row in enumerate(values):
            if len(values) == len(self._sizes):
                sheet.formula(
                    top + size, 1, f'{self._labels.cell(size)}&""', self._sizes[size], styles.LABEL
                )
            else:
                sheet.put(top, 1, Text("All"), styles.LABEL)
            for age, value in enumerate(row):
                sheet.formula(top + size, 2 + age, formula(size, age), value, look)
        self._row = top + len(values) + 1
        return Ref(sheet.name, top, 2, len(values), len(_AGES))


def _risks(
    results: _Tables,
    work: _Tables,
    *,
    cells: _InputCells,
    born: Floats,
    dead: Floats,
    design_effect: float,
) -> None:
    births, deaths, status = cells.births, cells.deaths, cells.status
    found = calc.family_size_risks(born, dead, design_effect=design_effect)
    four_places, two_places = styles.VALUE.showing("0.0000"), styles.VALUE.showing("0.00")

    def share(above: str, below: str) -> str:
        return f'IF({status}="{OK}",IF({below}>0,{above}/{below},""),"")'

    overall = work.add(
        Text("Proportion dead of all the children"),
        lambda _, age: share(f"SUM({deaths.column_at(age)})", f"SUM({births.column_at(age)})"),
        ratio(dead.sum(axis=0), born.sum(axis=0)),
        four_places,
    )
    proportion = work.add(
        Text("Proportion dead"),
        lambda size, age: share(str(deaths.cell(size, age)), str(births.cell(size, age))),
        found.proportion_dead,
        four_places,
    )
    v = work.add(
        Text("v: the variance of the deaths"),
        lambda size, age: given(
            [proportion.cell(size, age)],
            f"{deaths.cell(size, age)}*(1-{proportion.cell(size, age)})",
        ),
        dead * (1 - found.proportion_dead),
        two_places,
    )

    def factor(size: int, age: int) -> str:
        d, p = deaths.cell(size, age), proportion.cell(size, age)
        all_deaths = f"SUM({deaths.column_at(age)})"
        others = f"(SUM({v.column_at(age)})-{v.cell(size, age)})/{all_deaths}^2"
        variance = f"{cells.design_effect}*({v.cell(size, age)}*(1/{d}-1/{all_deaths})^2+{others})"
        return given([p], f"EXP({Z}*SQRT({variance}))", f"AND({p}>0,{p}<1)")

    reach = work.add(
        Text("The 95% interval’s reach, as a factor"),
        factor,
        ratio(found.upper, found.relative_risk),
        two_places,
    )
    risk = results.add(
        Text("Relative risk"),
        lambda size, age: given(
            [proportion.cell(size, age)],
            f"{proportion.cell(size, age)}/{overall.cell(0, age)}",
            f"{overall.cell(0, age)}>0",
        ),
        found.relative_risk,
        styles.RESULT.showing("0.00"),
    )
    for title, sign, values in (
        (Text("Lower limit of the 95% interval"), "/", found.lower),
        (Text("Upper limit of the 95% interval"), "*", found.upper),
    ):
        results.add(
            title,
            lambda size, age, sign=sign: given(
                [reach.cell(size, age)], f"{risk.cell(size, age)}{sign}{reach.cell(size, age)}"
            ),
            values,
            two_places,
        )
    behind = results.add(
        Text("Children dead"),
        lambda size, age: given([proportion.cell(size, age)], str(deaths.cell(size, age))),
        only(born > 0, dead),
        styles.VALUE.showing("#,##0"),
    )
    results.sheet.red_if(risk, f"N({behind.cell(0)})<{FEWEST_DEATHS}")
