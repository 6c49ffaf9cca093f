"""An input sheet's blocks of counts for many groups, one below another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...calc import Survivorship
from ...calc.arrays import Bools
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS, as_sums
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import printable
from ...inputs.surfaces import setting
from ...words.in_use import shown
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet, moved
from .blank import is_blank
from .counts import HEADERS, Counts, Inputs, on_the_form
from .settings import MOVED, OK, any_wrong, first_that_holds, red_unless_ok

MOST_GROUPS = 1000
WIDTHS = (30, 18, 12, 12, 13, 11, 11, 13, 25, 15, 34, 12, 26)

_RATIOS, _STATE = len(HEADERS) + 3, len(HEADERS) + 4


@dataclass(frozen=True)
class Groups:
    """The populations of one census."""

    names: Sequence[str]
    tables: Sequence[Table]

    @staticmethod
    def of(dataset: Dataset, rows_when_blank: int) -> "Groups":
        tables = dataset.tables
        if is_blank(tables[0]):
            return Groups([""] * rows_when_blank, tables * rows_when_blank)
        dates = [table.date or 0 for table in tables]
        if len({table.sex for table in tables}) > 1 or max(dates) > min(dates):
            cause = Text("this workbook takes one census, and one sex of children")
            remedy = Text(
                "Choose them with {date} and {sex}", date=setting("date"), sex=setting("sex")
            )
            raise InputError(dataset.source, cause, remedy)
        if len(tables) > MOST_GROUPS:
            cause = Text(
                "it holds {count:n} tables, and this workbook takes {most:n}",
                count=len(tables),
                most=MOST_GROUPS,
            )
            raise InputError(dataset.source, cause, Text("Split the file, or ask for CSV"))
        return Groups([printable(name) or shown(Text("All")) for name in dataset.names()], tables)

    @cached_property
    def counts(self) -> Survivorship:
        """The counts of all the tables, with a first axis for the groups."""
        sums = [as_sums(on_the_form(table.counts)) for table in self.tables]
        return Survivorship(*np.stack(sums, axis=1))

    @cached_property
    def filled(self) -> Bools:
        return ~np.isnan(self.counts.children_born)


class GroupBlocks:
    def __init__(self, sheet: Sheet, top: int, what: str, groups: Groups) -> None:
        """Write the blocks from the row ``top``. ``what`` is the header of the groups' names."""
        self.sheet = sheet
        self._groups = groups
        self.blocks: list[Counts] = []
        self.names: list[Ref] = []
        header = Ref(sheet.name, top - 1, 2)
        look = replace(styles.INPUT, align="left", number_format="@")
        for i, (name, table) in enumerate(zip(groups.names, groups.tables, strict=True)):
            row = top + i * CHILDBEARING_GROUPS
            self.names.append(sheet.put(row, 1, name, look))
            self.blocks.append(Counts(sheet, Ref(sheet.name, row, 2), table.counts, header))
            block_rows = range(row, row + CHILDBEARING_GROUPS)
            for later_row in block_rows[1:]:
                # These cells are open, so that a column that repeats each name can be pasted whole.
                sheet.put(later_row, 1, None, replace(styles.HINT, wrap=False, open=True))
        rows = len(self.blocks) * CHILDBEARING_GROUPS
        self.labels = Ref(sheet.name, top, 2, rows)
        self.cells = Ref(sheet.name, top, 3, rows, 3)
        self.states = Ref(sheet.name, top, _STATE, rows)
        sheet.headers(top - 1, [what])
        self.blocks[0].headers(Text("Age of women"))
        sheet.headers(
            top - 1, [Text("P over the next P"), Text("Status")], left=(2,), first=_RATIOS
        )
        self.blocks[0].store(rows=rows)
        sheet.store("group", Ref(sheet.name, top, 1, rows))
        red_unless_ok(sheet, self.states)
        sheet.ws.print_title_rows = f"{top - 1}:{top - 1}"

    def derive(self, status: Ref) -> list[Inputs]:
        """Each block has its own status, which is empty while the block is."""
        found = []
        for block, name, table in zip(self.blocks, self.names, self._groups.tables, strict=True):
            formula = self._state(block, name)
            value = "" if is_blank(table) else OK
            state = self.sheet.formula(name.row, _STATE, formula, value, styles.LABEL)
            ratios = [Ref(self.sheet.name, name.row + i, _RATIOS) for i in range(2)]
            found.append(block.derive([status, state], ratios))
        return found

    def _state(self, block: Counts, name: Ref) -> str:
        names, born = self.labels.column_at(-1), self.cells.column_at(1)
        twice = f'SUMPRODUCT(({self.labels}="{AGE_GROUPS[0]}")*({names}={name}))>1'
        block_names = block.labels.column_at(-1)
        rows = f"COUNT({block.cells.column_at(1)})"
        older = f"SUMPRODUCT(({self.labels}=INDEX({block.labels},{rows}+1))*ISNUMBER({born}))>0"
        rules = [
            (moved(self.labels.cell(-1), [name]), MOVED),
            (any_wrong(block.checks), Text("See the column Check")),
            (f'AND({rows}=0,{name}="")', ""),
            (f"{rows}=0", Text("Type its counts")),
            (f'{name}=""', Text("Type its name")),
            (
                f'SUMPRODUCT(({block_names}<>"")*({block_names}<>{name}))>0',
                Text("Its rows have two names"),
            ),
            (twice, Text("This name is used twice")),
            (f"IF({rows}<{block.labels.rows},{older},FALSE)", Text("Go on as far as the others")),
        ]
        return first_that_holds(self.sheet, rules)

    def state(self, group: int) -> Ref:
        return self.states.cell(group * CHILDBEARING_GROUPS)
