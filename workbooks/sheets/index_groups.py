"""The sheet of the mortality index that has a row of steps for each group."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...analysis.rows import Record
from ...calc.arrays import Floats, only
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.indirect.intervals import Z
from ...calc.indirect.survivorship import AGE_GROUPS
from ...calc.lifetables.conversion import AGE_1, AGE_5, convert_qx
from ...calc.lifetables.models import model_tables
from ...words.text import Text
from ..forms.counts import Inputs
from ..forms.group_blocks import GroupBlocks, Groups
from ..forms.settings import OK
from ..lookups.tables_in_use import TablesInUse
from ..steps.conversion import BETWEEN, write_level_and_e0, write_place
from ..steps.layout import StepColumns
from ..steps.multipliers import FOUR_PLACES, Formula
from ..xlsx import styles
from ..xlsx.sheet import YES, Ref, Sheet, given
from .index_standard import Yardstick


class GroupsSheet:
    """``rows`` are the command's rows, one for each group. They give the formulas' values."""

    def __init__(
        self,
        sheet: Sheet,
        *,
        groups: Groups,
        blocks: GroupBlocks,
        inputs: Sequence[Inputs],
        rows: Sequence[Record],
        yardstick: Yardstick,
    ) -> None:
        note = Text("Read across: a row for each group. Rates are probabilities.")
        sheet.begin(Text("The index, step by step"), note, [30, *[15] * 7], landscape=True)
        self.steps = StepColumns(sheet, len(rows), common=0, labels=1)
        self.groups = groups
        self.blocks = blocks
        self.inputs = inputs
        self.rows = rows
        self.yardstick = yardstick
        self.found: dict[str, list[Ref]] = {}

    def now(self, name: str) -> Floats:
        """Return each group's value in this column of the command's rows."""
        return np.array([row.get(name) for row in self.rows], dtype=np.float64)

    def write(self, effect: Ref, date: Ref, tables: TablesInUse) -> dict[str, list[Ref]]:
        """Write every step. Return the cells of each, by the name of the command's column."""
        names = self.blocks.names
        self.found["name"] = self.steps.each(
            Text("Group"), "", lambda group: f'{names[group]}&""', self.groups.names, styles.LABEL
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
        """Write the index and its limits. Return the cells of the deaths expected at each age."""
        yardstick = self.yardstick
        whole = styles.VALUE.showing("#,##0")
        births = [block.cells.column_at(1) for block in self.blocks.blocks]

        def counted(group: int, cells: Sequence[Ref]) -> str:
            terms = "+".join(
                f"{is_counted}*N({cell})"
                for is_counted, cell in zip(yardstick.counted, cells, strict=True)
            )
            return (
                f'IF(AND({yardstick.status}="{OK}",{self.blocks.state(group)}="{OK}"),{terms},"")'
            )

        def born_cells(group: int) -> list[Ref]:
            return [births[group].cell(i) for i in range(births[group].rows)]

        self.steps.section(Text("At the ages counted"))
        born = self._step(
            "children_born",
            Text("Children born"),
            "",
            lambda group: counted(group, born_cells(group)),
            whole,
        )
        dead = self._step(
            "children_dead",
            Text("Children dead"),
            "",
            lambda group: counted(group, self.inputs[group].deaths),
            whole,
        )
        self.steps.section(Text("Deaths expected"))
        used = np.nan_to_num(self.groups.counts.children_born) * yardstick.counted_now
        values = only(
            self.groups.filled[:, :1], np.where(used > 0, used * yardstick.now.expected, 0)
        )
        one_place = styles.VALUE.showing("#,##0.0")
        by_age = []
        for i, share in enumerate(yardstick.expected):

            def at_age(group: int, i: int = i, share: Ref = share) -> str:
                return given(
                    [born[group]], f"{yardstick.counted[i]}*{births[group].cell(i)}*N({share})"
                )

            rule = Text("Born, times the expected proportion") if i == 0 else ""
            by_age.append(self.steps.each(AGE_GROUPS[i], rule, at_age, values[:, i], one_place))
        expected = self._step(
            "expected_dead",
            Text("All ages"),
            "",
            lambda group: given([born[group]], f"SUM({by_age[0][group].to(by_age[-1][group])})"),
            one_place,
        )
        self.steps.section(Text("Index"))
        index = self._step(
            "index",
            Text("Index"),
            Text("Dead over expected"),
            lambda group: given(
                [born[group]], f"{dead[group]}/{expected[group]}", f"{expected[group]}>0"
            ),
            styles.RESULT.showing("0.000"),
        )
        limits = (("lower", Text("Its lower limit"), "-"), ("upper", Text("Its upper limit"), "+"))
        for name, label, sign in limits:

            def limit(group: int, sign: str = sign) -> str:
                p, n = f"{dead[group]}/{born[group]}", f"({born[group]}/{effect})"
                half = f"{Z}*SQRT({p}*(1-{p})/{n}+{Z}^2/(4*{n}^2))"
                wilson = f"MAX(0,MIN(1,({p}+{Z}^2/(2*{n}){sign}{half})/(1+{Z}^2/{n})))"
                return given([index[group]], f"{wilson}*{born[group]}/{expected[group]}")

            rule = Text("Wilson’s limit of the proportion dead, over that expected")
            self._step(name, label, rule, limit, styles.VALUE.showing("0.000"))
        return by_age

    def _life_table(self, tables: TablesInUse) -> Sequence[Ref]:
        index, q5_standard, choice = self.found["index"], self.yardstick.q5, tables.choice
        self.steps.section(Text("Life table"))
        q5 = self._step(
            "q5",
            "q(5)",
            Text("The standard’s, times the index"),
            lambda group: given(
                [index[group]], f"{index[group]}*{q5_standard}", f"{index[group]}*{q5_standard}<1"
            ),
            FOUR_PLACES,
        )
        model = model_tables(choice.family_now, choice.sex_now)
        conversion = convert_qx(self.now("q5")[:, None], [5], model, "interpolate")
        place = write_place(self.steps, conversion, q5, [AGE_5 + 1] * len(q5), tables)
        self._step(
            "q1",
            "q(1)",
            BETWEEN,
            lambda group: place.between(tables.qx.column_at(AGE_1), group),
            FOUR_PLACES,
        )
        self.found["e0"] = write_level_and_e0(self.steps, conversion, place, tables)
        return place.fraction

    def _date(self, by_age: Sequence[Sequence[Ref]], date: Ref) -> None:
        index, expected = self.found["index"], self.found["expected_dead"]
        times = self.yardstick.years[0].to(self.yardstick.years[-1])
        look = styles.VALUE.showing("0.0")

        def mean(group: int) -> str:
            of_group = by_age[0][group].to(by_age[-1][group])
            dated = f'SUMPRODUCT(({of_group}>0)*({times}=""))=0'
            return given([index[group]], f"SUMPRODUCT({of_group},{times})/{expected[group]}", dated)

        self.steps.section(Text("When"))
        rule = Text("Each age group’s t, weighted by its expected deaths")
        years = self._step("years_before", Text("Years before the census"), rule, mean, look)
        self._step(
            "date",
            Text("Date"),
            "",
            lambda group: given([date, years[group]], f"{date}-{years[group]}"),
            look,
        )

    def _flags(self, fraction: Sequence[Ref], date: Ref) -> None:
        born, dead = self.found["children_born"], self.found["children_dead"]
        yardstick = self.yardstick

        def codes(group: int) -> str:
            pairs = zip(yardstick.counted, self.inputs[group].flags, strict=True)
            slips = "+".join(
                f'{is_counted}*ISNUMBER(FIND("out-of-line",{flags}))' for is_counted, flags in pairs
            )
            few_deaths = f'IF({dead[group]}<{FEWEST_DEATHS},"few-deaths ","")'
            parts = [
                f'IF({born[group]}=0,"no-births ",{few_deaths})',
                f'IF({self.steps.sheet.holds(yardstick.unusual, YES)},"unusual-parities ","")',
                f'IF({slips}>0,"out-of-line ","")',
                f'IF(AND({born[group]}>0,{fraction[group]}=""),"outside-life-table ","")',
                f'IF({date}="","no-date","")',
            ]
            return given([born[group]], f"TRIM({'&'.join(parts)})")

        values = [str(row.get("flags", "")).replace(";", " ") for row in self.rows]
        self.found["flags"] = self.steps.each(
            Text("Flags"), "", codes, values, replace(styles.HINT, wrap=False)
        )
