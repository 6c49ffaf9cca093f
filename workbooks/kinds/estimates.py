"""The workbook of the four usual methods, with a set of sheets for each table."""

from collections.abc import Sequence
from os import PathLike

from openpyxl.worksheet.hyperlink import Hyperlink

from ...analysis import Analysis, Settings, analyse
from ...analysis.indirect.methods import USUAL_METHODS
from ...analysis.indirect.series import Series
from ...calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ...calc.lifetables.models import UN_FAMILIES
from ...inputs import InputError, Table
from ...inputs.stored.names import FIXED_SHEET
from ...inputs.surfaces import command, setting
from ..forms.blank import blank_dataset, is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Counts
from ..forms.settings import Form, ModelChoice
from ..lookups.published import Published
from ..lookups.tables_in_use import write_coale_demeny, write_united_nations
from ..sheets.chart_data import write_charts
from ..sheets.feeney_1976 import write_feeney_form
from ..sheets.feeney_1980 import write_feeney_fixed
from ..sheets.multipliers import write_multipliers
from ..sheets.results import write_results
from ..xlsx import styles
from ..xlsx.book import Book, require_xlsx
from ..xlsx.sheet import Ref, Sheet
from .shared import AGES_NEEDED, begin_input, heading, table_names

MOST_TABLES = 100
"""Each table takes eight sheets."""

_OWN_SHEETS = ("Input", "Results", "Feeney 1976", "Trussell", "Palloni-Heligman", FIXED_SHEET)
_OWN_SHEETS += ("Life tables in use", "Chart data")


def write_workbook(analysis: Analysis | None, path: str | PathLike[str]) -> None:
    """Write a workbook of live formulas; with no analysis, a blank one.

    The analysis must have every method, and one family for each: that is the default.
    """
    require_xlsx(path)
    estimates_book(analysis or analyse(blank_dataset())).save(path)


def estimates_book(analysis: Analysis) -> Book:
    require_usual(analysis)
    if len(analysis.series) > MOST_TABLES:
        cause = f"it holds {len(analysis.series)} tables, and this workbook takes {MOST_TABLES}"
        remedy = f"Give {setting('kind', 'districts')}, or use {command('estimate')}"
        raise InputError(analysis.dataset.source, cause, remedy)
    book, dataset = Book("estimates"), analysis.dataset
    if dataset.clustered:
        book.mark_clustered()
    names, several = table_names(dataset), len(dataset.tables) > 1
    contents = book.sheet("Contents") if several else None
    sets = [
        _sheet_set(book, table, f" ({number})" * several)
        for number, table in enumerate(dataset.tables, 1)
    ]
    published = Published(book)
    for own, name, series in zip(sets, names, analysis.series, strict=True):
        _write_table(own, name, series, analysis.settings, published)
    if contents:
        _write_contents(contents, names, sets)
    return book


def require_usual(analysis: Analysis) -> None:
    analysis.require_usual_methods()
    if sorted(method for method, _ in analysis.settings.runs()) != sorted(USUAL_METHODS):
        cause = "a workbook shows every method, with one family at a time"
        remedy = "Give at most one family for each method; its drop-down lists hold the rest"
        raise InputError(setting("family"), cause, remedy)


def _sheet_set(book: Book, table: Table, suffix: str) -> dict[str, Sheet]:
    names = [name for name in _OWN_SHEETS if name != FIXED_SHEET or not is_blank(table)]
    return {name: book.sheet(name + suffix) for name in names}


def _write_table(
    sheets: dict[str, Sheet], name: str, own: Sequence[Series], settings: Settings, book: Published
) -> None:
    series, table, sheet = {one.method: one for one in own}, own[0].table, sheets["Input"]
    families = [series[method].estimates.family for method in ("trussell", "palloni-heligman")]
    begin_input(sheet, "Infant and child mortality", AGES_NEEDED)
    form = Form(sheet)
    population, day, sex = form.population(name), form.census_date(table), form.sex(table)
    cells = [
        form.family(families[0], "For Trussell."),
        form.choice(
            "un_family", "United Nations family", families[1], UN_FAMILIES, "For Palloni-Heligman."
        ),
    ]
    convert = form.convert(settings.convert)
    hint = "For Palloni-Heligman. If empty, it is estimated from the parities."
    mean_age = form.number(
        "mean_age",
        "Mean age at childbearing",
        settings.mean_age,
        POSSIBLE_MEAN_AGES,
        hint,
        "an age",
    )
    rounding = form.rounding(settings.form_rounding)
    counts = Counts(sheet, Ref(sheet.name, form.status_row + 3, 1), table.counts)
    counts.headers("Age of women")
    counts.store()
    form.checked_by(counts.checks)
    status = form.status([counts.cells], is_blank(table))
    inputs = counts.derive_with_ratios_below(status)
    date = write_decimal_year(sheet, inputs.ratios[1].row + 1, day, table.date)

    coale_demeny, united_nations = (
        write(sheets["Life tables in use"], ModelChoice(cell, sex, convert, now, table.sex), book)
        for write, cell, now in zip(
            (write_coale_demeny, write_united_nations), cells, families, strict=True
        )
    )
    outcomes = [
        write_feeney_form(
            sheets["Feeney 1976"], series["feeney-worksheet"], inputs, date, rounding, book
        ),
        write_multipliers(sheets["Trussell"], series["trussell"], inputs, date, book, coale_demeny),
        write_multipliers(
            *(sheets["Palloni-Heligman"], series["palloni-heligman"], inputs, date, book),
            *(united_nations, mean_age),
        ),
    ]
    if FIXED_SHEET in sheets:
        fixed = sheets[FIXED_SHEET]
        outcomes.append(write_feeney_fixed(fixed, series["feeney"], counts.cells, status, date))
    listings = write_results(sheets["Results"], heading(population, status, name, table), outcomes)
    write_charts(sheets["Results"], sheets["Chart data"], listings)


def _write_contents(sheet: Sheet, names: Sequence[str], sets: Sequence[dict[str, Sheet]]) -> None:
    sheet.begin("Contents", "Each table has its own numbered set of sheets.", [56, 16, 16])
    sheet.headers(4, ["Table", "Input", "Results"])
    for row, (name, own) in enumerate(zip(names, sets, strict=True), 5):
        sheet.put(row, 1, name, styles.LABEL)
        for column, target in enumerate((own["Input"].name, own["Results"].name), 2):
            cell = sheet.put(row, column, target, styles.LINK).address
            sheet.ws[cell].hyperlink = Hyperlink(cell, location=str(Ref(target, 1, 1)))
