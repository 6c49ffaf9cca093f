"""The workbook for mothers by time since their first birth."""

from ...analysis import Settings, analyse
from ...calc import Flag
from ...inputs import Dataset
from ...words.text import Text
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Counts, doubt_if_most_are_dead
from ..forms.settings import Form
from ..lookups.published import Published
from ..lookups.tables_in_use import write_coale_demeny
from ..sheets.chart_data import write_charts
from ..sheets.multipliers import write_multipliers
from ..sheets.results import write_results
from ..steps.outcome import MULTIPLIER_FLAGS
from ..xlsx.book import Book
from ..xlsx.sheet import Ref
from .shared import SHEETS_OF_ONE_METHOD, begin_input, heading, one_family, one_table, table_names


def first_birth_book(dataset: Dataset, settings: Settings) -> Book:
    table = one_table(dataset)
    family = one_family(settings)
    (name,) = table_names(dataset)
    (series,) = analyse(dataset, settings).series[0]
    book = Book("first-birth")
    sheet, results, steps, in_use, points = map(book.sheet, SHEETS_OF_ONE_METHOD)
    note = Text(
        "Count mothers only. The first three rows are needed; go on to 24 years if you can."
    )
    begin_input(sheet, Text("Time since first birth"), note)
    form = Form(sheet)
    population = form.population(name)
    day = form.census_date(table)
    sex = form.sex(table)
    choice = form.model_choice(table, sex, family, settings.convert)
    counts = Counts(sheet, Ref(sheet.name, form.status_row + 3, 1), table.counts)
    counts.headers(Text("Years since the first birth"))
    counts.store()
    form.checked_by(counts.checks)
    status = form.status([counts.cells], is_blank(table))
    doubt_if_most_are_dead(form, counts.cells, counts.counts)
    warning = form.warning(form.status_row + 1)
    inputs = counts.derive_with_ratios_below(status)
    date = write_decimal_year(sheet, inputs.ratios[1].row + 1, day, table.date)

    tables = write_coale_demeny(in_use, choice, Published(book))
    outcome = write_multipliers(steps, series, inputs, census_date=date, tables=tables)
    flags = MULTIPLIER_FLAGS & ~Flag.YOUNG_MOTHERS
    listings = write_results(
        results, heading(population, status, name, table, warning), [outcome], flags
    )
    write_charts(results, points, listings, ["trussell"])
    return book
