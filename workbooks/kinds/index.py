"""The workbook of the Preston-Haines mortality index, for groups of women by age."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...analysis import IndexSettings, analyse_index
from ...analysis.cautions import cautions
from ...analysis.rows import Record
from ...calc import Flag, Survivorship
from ...calc.arrays import Floats, only
from ...calc.differentials.index import LEVELS
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.indirect.intervals import Z
from ...calc.indirect.survivorship import AGE_GROUPS, as_sums
from ...calc.lifetables.conversion import AGE_1, AGE_5, convert_qx
from ...calc.lifetables.models import model_tables
from ...inputs import Dataset
from ...inputs.summary.totals import parts_alone
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Inputs
from ..forms.group_blocks import WIDTHS, GroupBlocks, Groups
from ..forms.settings import OK, Form, ModelChoice, any_wrong
from ..lookups.published import Published
from ..lookups.tables_in_use import TablesInUse, write_coale_demeny
from ..sheets.index_standard import Chosen, Yardstick, write_standard
from ..sheets.results import write_cautions
from ..steps.conversion import BETWEEN, write_level_and_e0, write_place
from ..steps.layout import StepColumns
from ..steps.multipliers import FOUR, Formula
from ..steps.outcome import YES
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref, Sheet, given
from .shared import AGES_NEEDED, begin_input, heading, require_by_age, title_of

BLANK_GROUPS = 12

_SPANS = ("15-49", "20-49", "25-49", "15-34", "20-34", "20-39", "25-39")
_FLAGS = Flag.NO_BIRTHS | Flag.FEW_DEATHS | Flag.UNUSUAL_PARITIES | Flag.OUT_OF_LINE
_FLAGS |= Flag.OUTSIDE_LIFE_TABLE | Flag.NO_DATE
_RESULTS = {
    "children_dead": ("Children dead", 1, "#,##0"),
    "expected_dead": ("Expected", 1, "#,##0.0"),
    "index": ("Index", 1, "0.000"),
    "lower": ("95% from", 1, "0.000"),
    "upper": ("to", 1, "0.000"),
    "q5": ("Under-five mortality, q(5)", 1000, "0.0"),
    "q1": ("Infant mortality, q(1)", 1000, "0.0"),
    "e0": ("Life expectancy", 1, "0.0"),
    "date": ("Date", 1, "0.0"),
}


def index_book(dataset: Dataset, settings: IndexSettings) -> Book:
    require_by_age(dataset, "the index")
    if not is_blank(dataset.tables[0]):  # Its formulas add up all the groups.
        dataset = replace(dataset, tables=tuple(parts_alone(dataset)))
    groups, name, book = Groups.of(dataset, BLANK_GROUPS), title_of(dataset), Book("index")
    first, blank = groups.tables[0], is_blank(groups.tables[0])
    rows = (
        [{}] * BLANK_GROUPS
        if blank
        else [s.rows[0] for s in analyse_index(dataset, settings).sections]
    )
    sheet, results, standard, levels, work, in_use = map(
        book.sheet, ("Input", "Results", "Standard", "Levels", "Groups", "Life tables in use")
    )
    note = "Each group takes seven rows. Together they make the standard, so leave out totals."
    begin_input(sheet, "Mortality index", f"{note} {AGES_NEEDED}", WIDTHS)
    form = Form(sheet)
    population, day, sex = form.population(name), form.census_date(first), form.sex(first)
    choice = ModelChoice(form.family(settings.family), sex, None, settings.family, first.sex)
    hint = "The book’s is 13. If empty, it is that at which the index of all the women is 1."
    level = form.number("level", "Level of the standard", settings.level, LEVELS, hint)
    span = "".join((settings.ages or _SPANS[0]).split()).replace("–", "-")
    ages = form.choice(
        "ages", "Ages of mothers counted", span, list(dict.fromkeys([*_SPANS, span])), ""
    )
    effect = form.design_effect(settings.design_effect)
    date = write_decimal_year(sheet, form.status_row + 1, day, first.date)
    blocks = GroupBlocks(sheet, form.status_row + 4, "Group", groups)
    form.fault(any_wrong(blocks.states), "see the column Status")
    status = form.status([blocks.cells], blank)
    inputs = blocks.derive(status)

    tables = write_coale_demeny(in_use, choice, Published(book))
    pooled = Survivorship(*only(not blank, np.nansum(as_sums(groups.counts), axis=0)))
    chosen = Chosen(status, ages, level)
    yardstick = write_standard((standard, levels), blocks, chosen, pooled, settings, tables)
    found = _Groups(work, groups, blocks, inputs, rows, yardstick).write(effect, date, tables)
    results.begin(
        "The Preston-Haines mortality index",
        "Each group’s dead children over those that the standard would give. Rates are per 1,000, "
        "and each mixes some twenty years. Groups that start to bear children later have too low "
        "an index. The intervals are Wilson’s, and cover chance only.",
        [30, *[11] * 5, 16, 16, 13, 9, 34],
        landscape=True,
    )
    heading(population, yardstick.status, name, first).write(results, len(_RESULTS) + 2)
    _results(results, work, found)
    return book


class _Groups:
    """The sheet with a row for each group."""

    def __init__(
        self,
        sheet: Sheet,
        groups: Groups,
        blocks: GroupBlocks,
        inputs: Sequence[Inputs],
        rows: Sequence[Record],
        yardstick: Yardstick,
    ) -> None:
        note = "Read across: a row for each group. Rates are probabilities."
        sheet.begin("The index, step by step", note, [30, *[15] * 7], landscape=True)
        self.steps = StepColumns(sheet, len(rows), common=0, labels=1)
        self.groups, self.blocks, self.inputs, self.rows = groups, blocks, inputs, rows
        self.yardstick, self.found = yardstick, {}

    def now(self, name: str) -> Floats:
        return np.array([row.get(name) for row in self.rows], dtype=np.float64)

    def write(self, effect: Ref, date: Ref, tables: TablesInUse) -> dict[str, list[Ref]]:
        names = self.blocks.names
        self.found["name"] = self.steps.each(
            "Group", "", lambda g: f'{names[g]}&""', self.groups.names, styles.LABEL
        )
        by_age = self._index(effect)
        fraction = self._life_table(tables)
        self._date(by_age, date)
        self._flags(fraction, date)
        return self.found

    def _step(
        self, name: str, label: str, rule: str, formula: Formula, look: styles.Style
    ) -> list[Ref]:
        self.found[name] = self.steps.each(label, rule, formula, self.now(name), look)
        return self.found[name]

    def _index(self, effect: Ref) -> list[list[Ref]]:
        """Returns the expected deaths at each age."""
        own, whole = self.yardstick, styles.VALUE.showing("#,##0")
        births = [block.cells.column_at(1) for block in self.blocks.blocks]

        def counted(g: int, cells: Sequence[Ref]) -> str:
            terms = "+".join(f"{c}*N({cell})" for c, cell in zip(own.counted, cells, strict=True))
            return f'IF(AND({own.status}="{OK}",{self.blocks.state(g)}="{OK}"),{terms},"")'

        def born_cells(g: int) -> list[Ref]:
            return [births[g].cell(i) for i in range(births[g].rows)]

        self.steps.section("At the ages counted")
        born = self._step(
            "children_born", "Children born", "", lambda g: counted(g, born_cells(g)), whole
        )
        dead = self._step(
            "children_dead", "Children dead", "", lambda g: counted(g, self.inputs[g].deaths), whole
        )
        self.steps.section("Deaths expected")
        used = np.nan_to_num(self.groups.counts.children_born) * own.counted_now
        values = only(self.groups.filled[:, :1], np.where(used > 0, used * own.now.expected, 0))
        one_place, by_age = styles.VALUE.showing("#,##0.0"), []
        for i, share in enumerate(own.expected):

            def at_age(g: int, i: int = i, share: Ref = share) -> str:
                return given([born[g]], f"{own.counted[i]}*{births[g].cell(i)}*N({share})")

            rule = "Born, times the expected proportion" * (i == 0)
            by_age.append(self.steps.each(AGE_GROUPS[i], rule, at_age, values[:, i], one_place))
        expected = self._step(
            "expected_dead",
            "All ages",
            "",
            lambda g: given([born[g]], f"SUM({by_age[0][g].to(by_age[-1][g])})"),
            one_place,
        )
        self.steps.section("Index")
        index = self._step(
            "index",
            "Index",
            "Dead over expected",
            lambda g: given([born[g]], f"{dead[g]}/{expected[g]}", f"{expected[g]}>0"),
            styles.RESULT.showing("0.000"),
        )
        for name, sign in (("lower", "-"), ("upper", "+")):

            def limit(g: int, sign: str = sign) -> str:
                p, n = f"{dead[g]}/{born[g]}", f"({born[g]}/{effect})"
                half = f"{Z}*SQRT({p}*(1-{p})/{n}+{Z}^2/(4*{n}^2))"
                wilson = f"MAX(0,MIN(1,({p}+{Z}^2/(2*{n}){sign}{half})/(1+{Z}^2/{n})))"
                return given([index[g]], f"{wilson}*{born[g]}/{expected[g]}")

            rule = "Wilson’s limit of the proportion dead, over that expected"
            self._step(name, f"Its {name} limit", rule, limit, styles.VALUE.showing("0.000"))
        return by_age

    def _life_table(self, tables: TablesInUse) -> Sequence[Ref]:
        index, q5_standard, choice = self.found["index"], self.yardstick.q5, tables.choice
        self.steps.section("Life table")
        q5 = self._step(
            "q5",
            "q(5)",
            "The standard’s, times the index",
            lambda g: given([index[g]], f"{index[g]}*{q5_standard}", f"{index[g]}*{q5_standard}<1"),
            FOUR,
        )
        model = model_tables(choice.family_now, choice.sex_now)
        c = convert_qx(self.now("q5")[:, None], [5], model, "interpolate")
        place = write_place(self.steps, c, q5, [AGE_5 + 1] * len(q5), tables)
        self._step(
            "q1", "q(1)", BETWEEN, lambda g: place.between(tables.qx.column_at(AGE_1), g), FOUR
        )
        self.found["e0"] = write_level_and_e0(self.steps, c, place, tables)
        return place.fraction

    def _date(self, by_age: Sequence[Sequence[Ref]], date: Ref) -> None:
        index, expected, t = self.found["index"], self.found["expected_dead"], self.yardstick.years
        times, look = t[0].to(t[-1]), styles.VALUE.showing("0.0")

        def mean(g: int) -> str:
            own = by_age[0][g].to(by_age[-1][g])
            dated = f'SUMPRODUCT(({own}>0)*({times}=""))=0'
            return given([index[g]], f"SUMPRODUCT({own},{times})/{expected[g]}", dated)

        self.steps.section("When")
        rule = "Each age group’s t, weighted by its expected deaths"
        years = self._step("years_before", "Years before the census", rule, mean, look)
        self._step(
            "date", "Date", "", lambda g: given([date, years[g]], f"{date}-{years[g]}"), look
        )

    def _flags(self, fraction: Sequence[Ref], date: Ref) -> None:
        born, dead, own = self.found["children_born"], self.found["children_dead"], self.yardstick

        def codes(g: int) -> str:
            pairs = zip(own.counted, self.inputs[g].flags, strict=True)
            slips = "+".join(f'{c}*ISNUMBER(FIND("out-of-line",{flags}))' for c, flags in pairs)
            parts = [
                f'IF({born[g]}=0,"no-births ",IF({dead[g]}<{FEWEST_DEATHS},"few-deaths ",""))',
                f'IF({own.unusual}="{YES}","unusual-parities ","")',
                f'IF({slips}>0,"out-of-line ","")',
                f'IF(AND({born[g]}>0,{fraction[g]}=""),"outside-life-table ","")',
                f'IF({date}="","no-date","")',
            ]
            return given([born[g]], f"TRIM({'&'.join(parts)})")

        values = [str(row.get("flags", "")).replace(";", " ") for row in self.rows]
        self.found["flags"] = self.steps.each(
            "Flags", "", codes, values, replace(styles.HINT, wrap=False)
        )


def _results(sheet: Sheet, work: Sheet, found: dict[str, list[Ref]]) -> None:
    sheet.headers(
        5, ["Group", *(own[0] for own in _RESULTS.values()), "Flags"], (1, len(_RESULTS) + 2)
    )
    sheet.ws.row_dimensions[5].height = 43
    for g, (name, flags) in enumerate(zip(found["name"], found["flags"], strict=True)):
        sheet.formula(6 + g, 1, str(name), work.cached[name.address], styles.LABEL)
        for column, (key, (_, scale, shown)) in enumerate(_RESULTS.items(), 2):
            cell, look = found[key][g], styles.RESULT if key in ("index", "q5") else styles.VALUE
            formula = given([cell], f"{'1000*' * (scale > 1)}{cell}")
            sheet.formula(
                6 + g, column, formula, scale * work.cached[cell.address], look.showing(shown)
            )
        sheet.formula(6 + g, len(_RESULTS) + 2, str(flags), work.cached[flags.address], styles.HINT)
    write_cautions(sheet, 7 + len(found["name"]), cautions(_FLAGS))
