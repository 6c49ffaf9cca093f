"""What the kinds of workbook have in common."""

from collections.abc import Sequence
from dataclasses import replace

from ...analysis import Settings
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import printable, quoted
from ...inputs.parsing.sexes import CHILDREN
from ...inputs.stored.choices import word_for
from ...inputs.surfaces import setting
from ...words.in_use import language_in_use, shown
from ...words.text import Text, joined, listed
from ..forms.blank import is_blank
from ..forms.settings import NO_COUNTS, WarningLine
from ..sheets.results import Heading
from ..xlsx.sheet import Ref, Sheet

SHEETS_OF_ONE_METHOD = (
    Text("Input"),
    Text("Results"),
    Text("Steps"),
    Text("Life tables in use"),
    Text("Chart data"),
)
AGES_NEEDED = Text(
    "Count all women, the childless too. Ages 15 to 34 are needed; go on to 49 if you have them."
)
_THIS_WORKBOOK = Text("this workbook")
_WIDTHS = (30, 18, 17, 19, 16, 16, 19, 26, 15, 26)


def begin_input(sheet: Sheet, title: str, note: str, widths: Sequence[float] = _WIDTHS) -> None:
    how = Text("Type or copy into the yellow cells, but never cut; the other sheets follow.")
    sheet.begin(Text("{title}: input", title=title), joined([how, note]), widths, landscape=True)


def heading(population: Ref, status: Ref, name: str, table: Table, warning: WarningLine) -> Heading:
    if is_blank(table):
        return Heading(population, status, NO_COUNTS, replace(warning, text_now=""))
    return Heading(population, status, name, warning)


def title_of(dataset: Dataset, *parts: str) -> str:
    """The name goes into a yellow cell, as plain text."""
    return printable(", ".join(filter(None, [shown(dataset.title), *parts])) or dataset.source)


def table_names(dataset: Dataset) -> list[str]:
    return [title_of(dataset, _with_word_of_list(name)) for name in dataset.names()]


def _with_word_of_list(name: str) -> str:
    """A name may end in a sex. The reader knows the lists' words for it, not the catalogue's."""
    language = language_in_use()
    if language == "en":
        return name
    words = {str(children): word_for(sex, language) for sex, children in CHILDREN.items()}
    return ", ".join(words.get(part, part) for part in name.split(", "))


def require_by_age(dataset: Dataset, kind: str) -> None:
    if any(table.counts.grouped_by != "age" for table in dataset.tables):
        cause = Text("the workbook of {kind} needs women by age", kind=kind)
        raise InputError(
            dataset.source, cause, Text("Give a table with the column {name}", name="age_group")
        )


def one_table(dataset: Dataset, what: str = _THIS_WORKBOOK) -> Table:
    first, *others = dataset.tables
    if others:
        names = listed([*map(quoted, dataset.names())], most=3)
        cause = Text(
            "it holds several tables ({names}), and {what} takes one", names=names, what=what
        )
        remedy = Text(
            "Choose with {date} or {sex}, or leave out {by}",
            date=setting("date"),
            sex=setting("sex"),
            by=setting("by"),
        )
        raise InputError(dataset.source, cause, remedy)
    return first


def one_family(settings: Settings) -> str:
    """Return the Coale-Demeny family that the settings choose."""
    chosen = [family for family in settings.families if family in (*COALE_DEMENY_FAMILIES, "all")]
    if len(chosen) > 1 or chosen == ["all"]:
        remedy = Text("Give one; its drop-down list holds the rest")
        raise InputError(setting("family"), Text("a workbook shows one family at a time"), remedy)
    return chosen[0] if chosen else COALE_DEMENY_FAMILIES[0]
