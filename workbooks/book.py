"""Puts the sheets together."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.hyperlink import Hyperlink

from ..analysis import Analysis, Settings, analyse
from ..analysis.methods import USUAL_METHODS
from ..analysis.series import Series
from ..analysis.version import product_version
from ..calc import Survivorship
from ..inputs import Dataset, InputError, Table
from ..inputs.dates import read_date
from ..inputs.errors import printable
from ..inputs.files import WORKBOOK_FORMAT_NAME
from ..inputs.rows import read_sex
from ..inputs.saving import save
from . import styles
from .cached import with_cached_values
from .charts import write_charts
from .feeney_fixed import write_feeney_fixed
from .feeney_form import write_feeney_form
from .input_sheet import GROUPS, OK, status_of, write_input
from .multiplier_sheet import write_multipliers
from .published import Published, write_published
from .results_sheet import write_results
from .sheet import Ref, Sheet
from .tables_in_use import write_tables_in_use

FORMAT_VERSION = 1
MOST_TABLES = 100
"""Each table takes eight sheets."""

_FIXED = "Feeney 1980 fixed"
_OWN_SHEETS = ("Input", "Results", "Feeney 1976", "Trussell", "Palloni-Heligman", _FIXED)
_OWN_SHEETS += ("Life tables in use", "Chart data")


def blank_dataset(date: str | None = None, sex: str | None = None) -> Dataset:
    census = None if date is None else read_date("--date", date)
    table = Table(
        counts=Survivorship(*np.full((3, len(GROUPS)), np.nan)),
        sex=read_sex("--sex", sex or "both"),
        date=census.year if census else None,
        day=census.day if census else None,
    )
    return Dataset(tables=(table,), warnings=(census.note,) if census and census.note else ())


def write_workbook(analysis: Analysis | None, path: str | PathLike[str]) -> None:
    """Write a workbook of live formulas; with no analysis, a blank one.

    The analysis must have every method, and one family for each: that is the default.
    """
    analysis = analysis or analyse(blank_dataset())
    _refuse_unfit(analysis, Path(path))
    book, sheets = Workbook(), []
    book.remove(book.worksheets[0])

    def new_sheet(name: str) -> Sheet:
        sheets.append(Sheet(book, name))
        return sheets[-1]

    dataset, several = analysis.dataset, len(analysis.series) > 1
    names = [printable(", ".join(filter(None, [dataset.title, n]))) for n in dataset.names()]
    contents = new_sheet("Contents") if several else None
    sets = [
        _sheet_set(new_sheet, table, f" ({number})" * several)
        for number, table in enumerate(dataset.tables, 1)
    ]
    published = write_published(*map(new_sheet, ("Coefficients", "Coale-Demeny", "United Nations")))
    for own, name, series in zip(sets, names, analysis.series, strict=True):
        _write_table(own, name or dataset.source, series, analysis.settings, published)
    if contents:
        _write_contents(contents, names, sets)

    book.defined_names.add(DefinedName(WORKBOOK_FORMAT_NAME, attr_text=str(FORMAT_VERSION)))
    book.properties.creator = f"childmort {product_version()}"
    save(path, with_cached_values(book, {sheet.name: sheet.cached for sheet in sheets}))


def _refuse_unfit(analysis: Analysis, path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(str(path), "a workbook is an .xlsx file", "End its name with .xlsx")
    analysis.require_usual_methods("workbook")
    if sorted(method for method, _ in analysis.settings.runs()) != sorted(USUAL_METHODS):
        cause = "a workbook shows every method, with one family at a time"
        remedy = "Give at most one family for each method; its drop-down lists hold the rest"
        raise InputError("--family", cause, remedy)
    if len(analysis.series) > MOST_TABLES:
        cause = f"it holds {len(analysis.series)} tables, and a workbook takes {MOST_TABLES}"
        remedy = "Split the file, or use 'childmort estimate -o estimates.csv'"
        raise InputError(analysis.dataset.source, cause, remedy)


def _sheet_set(new_sheet: Callable[[str], Sheet], table: Table, suffix: str) -> dict[str, Sheet]:
    names = [name for name in _OWN_SHEETS if name != _FIXED or status_of(table) == OK]
    return {name: new_sheet(name + suffix) for name in names}


def _write_table(
    sheets: dict[str, Sheet],
    name: str,
    all_series: Sequence[Series],
    settings: Settings,
    published: Published,
) -> None:
    by_method = {series.method: series for series in all_series}
    trussell, un = by_method["trussell"], by_method["palloni-heligman"]
    inputs = write_input(sheets["Input"], name, trussell, un, settings)
    families = trussell.estimates.family, un.estimates.family
    coale_demeny, united_nations = write_tables_in_use(
        sheets["Life tables in use"], inputs.choices, published, families, trussell.table.sex
    )
    outcomes = [
        write_feeney_form(sheets["Feeney 1976"], by_method["feeney-worksheet"], inputs, published),
        write_multipliers(sheets["Trussell"], trussell, inputs, published, coale_demeny),
        write_multipliers(sheets["Palloni-Heligman"], un, inputs, published, united_nations),
    ]
    if _FIXED in sheets:
        outcomes.append(write_feeney_fixed(sheets[_FIXED], by_method["feeney"], inputs))
    listings = write_results(sheets["Results"], name, outcomes, inputs)
    listed = {o.series.method: listing for o, listing in zip(outcomes, listings, strict=True)}
    census = inputs.census_date, trussell.table.date
    write_charts(sheets["Results"], sheets["Chart data"], listed, *census)
    sheets["Input"].ws.sheet_properties.tabColor = "F2C500"
    sheets["Results"].ws.sheet_properties.tabColor = styles.NAVY


def _write_contents(sheet: Sheet, names: Sequence[str], sets: Sequence[dict[str, Sheet]]) -> None:
    sheet.begin("Contents", "Each table has its own numbered set of sheets.", [56, 16, 16])
    sheet.headers(4, ["Table", "Input", "Results"])
    for row, (name, own) in enumerate(zip(names, sets, strict=True), 5):
        sheet.put(row, 1, name, styles.LABEL)
        for column, target in enumerate((own["Input"].name, own["Results"].name), 2):
            cell = sheet.put(row, column, target, styles.LINK).address
            sheet.ws[cell].hyperlink = Hyperlink(cell, location=str(Ref(target, 1, 1)))
