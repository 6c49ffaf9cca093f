"""The workbook that compares two successive censuses, as Feeney (1976) does."""

from dataclasses import replace

from ...analysis import Settings, analyse
from ...analysis.indirect.censuses import in_date_order, require_distinct
from ...analysis.indirect.trend import SHORTEST_GAP
from ...calc import Flag
from ...inputs import Dataset, InputError, Table
from ...inputs.parsing.dates import YEARS
from ...inputs.surfaces import command, setting
from ...words.text import Text
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Counts, doubt_if_most_are_dead
from ..forms.settings import Form
from ..lookups.published import Published
from ..sheets.chart_data import write_charts
from ..sheets.comparison import CENSUSES, write_comparison
from ..sheets.feeney_1976 import write_feeney_form
from ..sheets.results import write_results
from ..steps.outcome import MULTIPLIER_FLAGS
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref
from .shared import AGES_NEEDED, begin_input, heading, require_by_age, title_of

_BLOCK = 14
"""The rows that each census takes."""


def censuses_book(dataset: Dataset, settings: Settings) -> Book:
    tables = _pair(dataset)
    both = analyse(Dataset(tables=tables), settings).series
    earlier, later = tables
    name = title_of(dataset, *later.labels.values())
    book = Book("censuses")
    sheet, comparison, results = map(
        book.sheet, (Text("Input"), Text("Comparison"), Text("Results"))
    )
    work_sheets = [book.sheet(which) for which in CENSUSES]
    points = book.sheet(Text("Chart data"))
    begin_input(sheet, Text("Successive censuses"), AGES_NEEDED)
    sheet.ws.page_setup.fitToHeight = 1
    form = Form(sheet)
    population = form.population(name)
    days = [
        form.census_date(earlier, "earlier_date", Text("Date of the earlier census")),
        form.census_date(later, "census_date", Text("Date of the later census"), Text("Likewise.")),
    ]
    form.sex(later)
    rounding = form.rounding(settings.form_rounding)
    hint = Text("Optional: a decimal year. For the mean over some years, give their middle.")
    year = float(dataset.choices.get("level_year", "nan"))
    wanted = form.number(
        "level_year", Text("Also give the level at"), year, YEARS, hint, kind=Text("a year")
    )

    blocks, dates = [], []
    for i, (which, table) in enumerate(zip(CENSUSES, tables, strict=True)):
        top = form.status_row + 4 + i * _BLOCK
        sheet.put(top - 2, 1, which, styles.SECTION)
        block = Counts(sheet, Ref(sheet.name, top, 1), table.counts)
        block.headers(Text("Age of women"))
        block.store(prefix="earlier_" if i == 0 else "")
        form.checked_by(block.checks)
        doubt_if_most_are_dead(form, block.cells, block.counts)
        blocks.append(block)
        dates.append(write_decimal_year(sheet, top + 10, days[i], table.date))
    typed = [f"COUNTA({block.cells})>0" for block in blocks]
    form.fault(f"({typed[0]})<>({typed[1]})", Text("type the counts of both censuses"))
    too_close = f"IF(COUNT({dates[0]},{dates[1]})=2,{dates[1]}-{dates[0]}<{SHORTEST_GAP},TRUE)"
    form.fault(
        f"AND({typed[0]},{too_close})",
        Text("give both dates, {years} years or more apart", years=SHORTEST_GAP),
    )
    same = f"SUMPRODUCT(--({blocks[0].cells}<>{blocks[1].cells}))=0"
    form.fault(f"AND({typed[0]},{same})", Text("both censuses have the same counts"))
    status = form.status([block.cells for block in blocks], is_blank(later))
    warning = form.warning(form.status_row + 1)

    published = Published(book)
    outcomes = []
    for i, which in enumerate(CENSUSES):
        (series,) = both[i]
        inputs = blocks[i].derive_with_ratios_below(status)
        outcome = write_feeney_form(
            work_sheets[i],
            series,
            inputs,
            census_date=dates[i],
            rounding=rounding,
            published=published,
        )
        work_sheets[i].put(
            1, 1, Text("{census}: Feeney’s work form (1976)", census=which), styles.TITLE
        )
        outcomes.append(replace(outcome, name=sheet.literal(which), name_now=which))
    head = heading(population, status, name, later, warning)
    flags = MULTIPLIER_FLAGS & ~(Flag.OUTSIDE_LIFE_TABLE | Flag.NO_DATE)
    listings = write_results(results, head, outcomes, flags)
    write_charts(results, points, listings, ["feeney-worksheet", "trussell"])
    write_comparison(comparison, head, listings, wanted, year)
    return book


def _pair(dataset: Dataset) -> tuple[Table, Table]:
    require_by_age(dataset, "censuses")
    if is_blank(first := dataset.tables[0]):
        return replace(first, date=None, day=None), first
    populations = in_date_order(dataset.tables)
    if len(dataset.tables) != 2 or [len(censuses) for censuses in populations] != [2]:
        cause = Text("this workbook takes two dated censuses of one population")
        remedy = Text(
            "Give a table with both, or give the first with {earlier} and {date}. For more than "
            "two, use {trend}",
            earlier=setting("earlier"),
            date=setting("earlier_date"),
            trend=command("trend"),
        )
        raise InputError(dataset.source, cause, remedy)
    require_distinct(dataset.tables, dataset.source)
    earlier, later = populations[0]
    if (later.date or 0) - (earlier.date or 0) < SHORTEST_GAP:
        cause = Text("the censuses lie less than {years} years apart", years=SHORTEST_GAP)
        raise InputError(dataset.source, cause, Text("Check their dates"))
    return earlier, later
