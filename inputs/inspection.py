"""What each sheet of a file holds, and the settings with which it can be read.

Each finding comes from a trial reading, so that it cannot differ from what a command would do.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

from ..words.text import Text, joined
from .births.data import BirthData
from .births.wide import as_births
from .dataset import Dataset
from .errors import InputError, message_of, quoted
from .formats.cells import Cells
from .grid import Grid
from .layouts.contents import contents_of
from .layouts.halves import Pair, half_of, pairs_that_fit
from .layouts.labels import columns_to_part_by
from .layouts.layout import Layout
from .layouts.shortfall import described
from .layouts.splitting import tables_on
from .progress import LISTENER, Listener, from_column
from .rates.table import rates_layout
from .readers import main_kind, read_birth_data, read_dataset_from
from .reading import Reading
from .source import Source, known_names
from .summary.tables import read_dataset

_KINDS = {
    "table": Text("a summary table"),
    "women": Text("women's records"),
    "births": Text("birth histories"),
    "counts": Text("counts of dead and living children by age"),
}


@dataclass(frozen=True, kw_only=True)
class Finding:
    sheet: str = ""
    found: str
    programme: str = ""
    columns: str = ""
    """Which column fills each role, in the words of a command's own account."""
    command: str = ""
    """Empty if none can read it."""
    settings: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The values of each setting that the command needs."""
    is_dated: bool = True
    problem: str = ""
    warnings: Sequence[str] = ()


def findings_of(source: Source) -> list[Finding]:
    sheets = source.file.sheets
    if source.file.stored or len(sheets) < 2:
        sheet = sheets[0].sheet if sheets and not source.file.stored else ""
        return [replace(finding, sheet=sheet) for finding in _alone(source)]
    joins, findings = [_joined(pair) for pair in _pairs(sheets, source.named)], []
    for grid in sheets:
        found = [join[grid.sheet] for join in joins if grid.sheet in join]
        if not found:
            file = Cells([grid], known_names(source.named))
            one = Source(file, source.name, source.named, sha256=source.sha256, path=source.path)
            found = [
                replace(finding, settings={"sheet": [grid.sheet], **finding.settings})
                for finding in _alone(one)
            ]
        findings += [replace(finding, sheet=grid.sheet) for finding in found]
    return findings


def _alone(source: Source) -> list[Finding]:
    """A women's file may hold birth histories too, in numbered columns."""
    kind, findings = main_kind(source), []
    births = source if kind in ("births", "counts") else as_births(source)
    programme = source.programme.name if source.programme else ""
    if kind == "women":
        finding = Finding(found=_KINDS[kind], programme=programme, command="estimate")
        findings.append(_tried(finding, lambda: read_dataset_from(source, Reading())))
    if births:
        found = _KINDS[kind] if births is source else Text("birth histories in numbered columns")
        finding = Finding(found=found, programme=programme, command="direct")
        findings.append(_tried(finding, lambda: read_birth_data(source, Reading())))
    return findings or [_table(source)]


def _table(source: Source) -> Finding:
    try:
        layout = source.layout()
    except InputError as error:
        return _no_table(source, error)
    by = _parting(layout)
    finding = Finding(found=_KINDS["table"], command="estimate", settings={"by": by})
    finding = replace(finding, columns=layout.account)
    return _tried(finding, lambda: read_dataset_from(source, Reading(by=by, own_method=True)))


def _no_table(source: Source, error: InputError) -> Finding:
    finding = Finding(found=Text("no table that can be read"), problem=message_of(error))
    with suppress(InputError):
        if not source.file.has_many_cells and rates_layout(source):
            return Finding(found=Text("rates by year, which a report can use"), command="study")
        (grid,) = source.file.start() if source.file.has_many_cells else source.file.grids()
        contents = contents_of(grid, source.named)
        columns = joined(
            [from_column(role, names[0]) for role, names in contents.roles.items()], "; "
        )
        finding = replace(finding, found=described(grid, contents), columns=columns)
        # Most sheets of an office's workbook are about something else, and need no remedy.
        if grid.sheet and not contents.roles and not source.named:
            problem = Text("No ages of women were found.")
            if contents.has_ages:
                problem = Text("No header is known to stand for women, or for their children.")
            return replace(finding, problem=problem)
    return finding


def _pairs(sheets: Sequence[Grid], named: Mapping[str, str]) -> list[Pair]:
    """Those on two sheets. A pair on one sheet is joined when that sheet is read."""
    halves = []
    for grid in (table for sheet in sheets for table in tables_on(sheet)):
        with suppress(InputError):
            halves += filter(None, [half_of(grid, named, ())])
    return [pair for pair in pairs_that_fit(halves, halves) if len(set(_sheets_of(pair))) == 2]


def _sheets_of(pair: Pair) -> tuple[str, str]:
    return pair.first.layout.grid.sheet, pair.second.layout.grid.sheet


def _joined(pair: Pair) -> dict[str, Finding]:
    """The finding for each of its two sheets."""
    first, second = _sheets_of(pair)
    by = _parting(pair.layout)
    finding = Finding(
        found=Text("the children born, whose survival is on sheet {second}", second=quoted(second)),
        command="estimate",
        settings={"sheet": [first], "with_sheet": [second], "by": by},
    )
    finding = _tried(finding, lambda: read_dataset(pair.layout, Reading(by=by)))
    found = Text(
        "the survival of the children who are counted on sheet {first}", first=quoted(first)
    )
    return {first: finding, second: replace(finding, found=found)}


def _parting(layout: Layout) -> list[str]:
    return [layout.headers[column] for column in columns_to_part_by(layout)]


def _tried(finding: Finding, read: Callable[[], Dataset | BirthData]) -> Finding:
    with _overheard() as accounts:
        try:
            data = read()
        except InputError as error:
            finding = replace(finding, command="", problem=message_of(error))
        else:
            is_dated = not isinstance(data, Dataset) or data.tables[0].date is not None
            finding = replace(finding, is_dated=is_dated, warnings=data.warnings)
    of_columns = (account for account in accounts if ' from "' in account)
    return replace(finding, columns=next(of_columns, finding.columns))


class _Notebook(Listener):
    def __init__(self, listener: Listener) -> None:
        self.accounts: list[str] = []
        self.progress = listener.progress

    def hear_about(self, source: str, account: str) -> None:
        self.accounts.append(account)


@contextmanager
def _overheard() -> Iterator[list[str]]:
    """The accounts of a reading are kept for the finding, and not told to the user twice."""
    notebook = _Notebook(LISTENER.get())
    token = LISTENER.set(notebook)
    try:
        yield notebook.accounts
    finally:
        LISTENER.reset(token)
