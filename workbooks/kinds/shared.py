"""What the kinds of workbook have in common."""

from collections.abc import Sequence

from ...analysis import Settings
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import printable, quoted
from ...inputs.surfaces import setting
from ...words.text import listed
from ..forms.blank import is_blank
from ..forms.settings import NO_COUNTS
from ..sheets.results import Heading
from ..xlsx.sheet import Ref, Sheet

AGES_NEEDED = (
    "Count all women, the childless too. Ages 15 to 34 are needed; go on to 49 if you have them."
)
_WIDTHS = (30, 18, 17, 19, 16, 16, 19, 26, 15, 26)


def begin_input(sheet: Sheet, title: str, note: str, widths: Sequence[float] = _WIDTHS) -> None:
    note = f"Type or copy into the yellow cells, but never cut; the other sheets follow. {note}"
    sheet.begin(f"{title}: input", note, widths, landscape=True)


def heading(population: Ref, status: Ref, name: str, table: Table) -> Heading:
    return Heading(population, status, NO_COUNTS if is_blank(table) else name)


def title_of(dataset: Dataset, *parts: str) -> str:
    return printable(", ".join(filter(None, [dataset.title, *parts])) or dataset.source)


def table_names(dataset: Dataset) -> list[str]:
    return [title_of(dataset, name) for name in dataset.names()]


def require_by_age(dataset: Dataset, kind: str) -> None:
    if any(table.counts.grouped_by != "age" for table in dataset.tables):
        cause = f"the workbook of {kind} needs women by age"
        raise InputError(dataset.source, cause, "Give a table with the column age_group")


def one_table(dataset: Dataset, what: str = "this workbook") -> Table:
    first, *others = dataset.tables
    if others:
        names = listed([*map(quoted, dataset.names())], most=3)
        cause = f"it holds several tables ({names}), and {what} takes one"
        remedy = f"Choose with {setting('date')} or {setting('sex')}, or leave out {setting('by')}"
        raise InputError(dataset.source, cause, remedy)
    return first


def one_family(settings: Settings) -> str:
    """Return the Coale-Demeny family that the settings choose."""
    chosen = [family for family in settings.families if family in (*COALE_DEMENY_FAMILIES, "all")]
    if len(chosen) > 1 or chosen == ["all"]:
        remedy = "Give one; its drop-down list holds the rest"
        raise InputError(setting("family"), "a workbook shows one family at a time", remedy)
    return chosen[0] if chosen else COALE_DEMENY_FAMILIES[0]
