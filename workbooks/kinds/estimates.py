"""The workbook of the usual methods and the maternal age cohort, with sheets for each table."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

from openpyxl.worksheet.hyperlink import Hyperlink

from ...analysis import Analysis, Settings, analyse
from ...analysis.indirect.methods import AGE_COHORT, USUAL_METHODS
from ...analysis.indirect.series import Series
from ...calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ...calc.indirect.survivorship import AGE_GROUPS, CHILDBEARING_GROUPS
from ...calc.lifetables.models import UN_FAMILIES
from ...inputs import InputError
from ...inputs.surfaces import command, setting
from ...words.text import Text
from ..forms.blank import blank_dataset, is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import Counts, doubt_if_most_are_dead
from ..forms.settings import Form, ModelChoice
from ..lookups.feeney_tables import FeeneyTables, write_feeney_tables
from ..lookups.published import Published
from ..lookups.tables_in_use import write_coale_demeny, write_united_nations
from ..sheets.chart_data import write_charts
from ..sheets.feeney_1976 import write_feeney_form
from ..sheets.feeney_1980 import write_feeney_1980
from ..sheets.maternal_age_cohort import write_maternal_age_cohort
from ..sheets.multipliers import write_multipliers
from ..sheets.results import write_results
from ..sheets.sampling import Sampling, write_dead_limits
from ..xlsx import styles
from ..xlsx.book import Book, require_xlsx
from ..xlsx.sheet import Ref, Sheet
from .shared import begin_input, heading, table_names

MOST_TABLES = 100
"""Each table takes ten sheets."""

_SHEETS_OF_A_TABLE: tuple[str, ...] = (
    Text("Input"),
    Text("Results"),
    "Feeney 1976",
    "Trussell",
    "Palloni-Heligman",
    "Feeney 1980",
    Text("Maternal age cohort"),
    Text("Sampling error"),
    Text("Life tables in use"),
    Text("Chart data"),
)


def write_workbook(analysis: Analysis | None, path: str | PathLike[str]) -> None:
    """Write a workbook in which every step of the indirect methods is a live formula.

    Parameters
    ----------
    analysis
        The result of :func:`childmort.analysis.analyse`, or None for a blank workbook. It must
        have the four usual methods, with one family for each, as it has by default. It may have
        up to 100 tables, and each table gets its own set of sheets.
    path
        The file to write. Its name must end with ``.xlsx``. An existing file is replaced.

    Returns
    -------
    None
        The file is the result.

    Raises
    ------
    InputError
        If the analysis does not suit a workbook, or if the file cannot be written.

    Examples
    --------
    >>> from childmort.analysis import analyse
    >>> from childmort.inputs import read_example
    >>> from childmort.workbooks import write_workbook
    >>> write_workbook(analyse(read_example("panama")), "panama.xlsx")
    >>> from openpyxl import load_workbook
    >>> load_workbook("panama.xlsx").sheetnames[:4]
    ['Input', 'Results', 'Feeney 1976', 'Trussell']
    """
    require_xlsx(path)
    estimates_book(analysis or analyse(blank_dataset())).save(path)


def estimates_book(analysis: Analysis) -> Book:
    require_usual(analysis)
    if len(analysis.series) > MOST_TABLES:
        cause = Text(
            "it holds {count} tables, and this workbook takes {most}",
            count=len(analysis.series),
            most=MOST_TABLES,
        )
        remedy = Text(
            "Give {kind}, or use {command}",
            kind=setting("kind", "districts"),
            command=command("estimate"),
        )
        raise InputError(analysis.dataset.source, cause, remedy)
    dataset = analysis.dataset
    book = Book("estimates")
    if dataset.from_clusters:
        book.mark_clustered()
    if analysis.settings.standard:
        book.mark_own_standard()
    names = table_names(dataset)
    several = len(dataset.tables) > 1
    contents = book.sheet(Text("Contents")) if several else None
    sets = [
        {name: book.sheet(name, number if several else None) for name in _SHEETS_OF_A_TABLE}
        for number in range(1, len(dataset.tables) + 1)
    ]
    published = Published(book)
    feeney_tables = write_feeney_tables(book, analysis.settings.standard)
    for sheets, name, series in zip(sets, names, _with_age_cohort(analysis), strict=True):
        _write_table(
            sheets, name, series, analysis.settings, published, feeney_tables, dataset.from_clusters
        )
    if contents:
        _write_contents(contents, names, sets)
    return book


def require_usual(analysis: Analysis) -> None:
    analysis.require_usual_methods()
    methods = [method for method, _ in analysis.settings.runs() if method != AGE_COHORT]
    if sorted(methods) != sorted(USUAL_METHODS):
        cause = Text("a workbook shows every method, with one family at a time")
        remedy = Text("Give at most one family for each method; its drop-down lists hold the rest")
        raise InputError(setting("family"), cause, remedy)


def _with_age_cohort(analysis: Analysis) -> Sequence[Sequence[Series]]:
    """The workbook always shows that method, though it is not run by default."""
    settings = analysis.settings
    if AGE_COHORT in settings.methods:
        return analysis.series
    alone = Settings(
        methods=[AGE_COHORT],
        families=[dict(settings.runs())["trussell"]],
        convert=settings.convert,
        design_effect=settings.design_effect,
    )
    added = analyse(analysis.dataset, alone).series
    return [(*usual, *more) for usual, more in zip(analysis.series, added, strict=True)]


def _write_table(
    sheets: dict[str, Sheet],
    name: str,
    all_series: Sequence[Series],
    settings: Settings,
    published: Published,
    feeney_tables: FeeneyTables,
    clustered: bool,
) -> None:
    by_method = {series.method: series for series in all_series}
    table = all_series[0].table
    family = by_method["trussell"].estimates.family
    un_family = by_method["palloni-heligman"].estimates.family
    sheet = sheets["Input"]
    ages = Text(
        "Count all women, the childless too. Ages 15 to 34 are needed; go on to 49 if you have "
        "them. Only Feeney’s method of 1980 uses ages 50 to 74."
    )
    begin_input(sheet, Text("Infant and child mortality"), ages)
    form = Form(sheet)
    population = form.population(name)
    day = form.census_date(table)
    sex = form.sex(table)
    family_cell = form.family(family, Text("For Trussell and the maternal age cohort method."))
    un_family_cell = form.choice(
        "un_family",
        Text("United Nations family"),
        un_family,
        UN_FAMILIES,
        Text("For Palloni-Heligman."),
    )
    convert = form.convert(settings.convert)
    hint = Text("For Palloni-Heligman. If empty, it is estimated from the parities.")
    mean_age = form.number(
        "mean_age",
        Text("Mean age at childbearing"),
        settings.mean_age,
        POSSIBLE_MEAN_AGES,
        hint,
        kind=Text("an age"),
    )
    rounding = form.rounding(settings.form_rounding)
    effect = form.design_effect(settings.design_effect)
    form.row -= 1  # Format 1 fixes the cells below, so the status follows with no empty row.
    counts = Counts(
        sheet, Ref(sheet.name, form.status_row + 3, 1), table.counts, rows=len(AGE_GROUPS)
    )
    counts.headers(Text("Age of women"))
    counts.store()
    form.checked_by(counts.checks)
    status = form.status([counts.cells], is_blank(table))
    doubt_if_most_are_dead(form, counts.cells, counts.counts)
    warning = form.warning(form.status_row + 1)
    of_all_ages = counts.derive_with_ratios_below(status)
    inputs = of_all_ages.first(CHILDBEARING_GROUPS)
    date = write_decimal_year(sheet, inputs.ratios[1].row + 1, day, table.date)
    born = counts.cells.column_at(1)
    dead_limits = write_dead_limits(
        sheets["Sampling error"], counts.counts, born, of_all_ages.dead, effect, settings
    )

    choice = ModelChoice(family_cell, sex, convert, family_now=family, sex_now=table.sex)
    un_choice = replace(choice, family=un_family_cell, family_now=un_family)
    coale_demeny = write_coale_demeny(sheets["Life tables in use"], choice, published)
    united_nations = write_united_nations(sheets["Life tables in use"], un_choice, published)
    outcomes = [
        write_feeney_form(
            sheets["Feeney 1976"],
            by_method["feeney-worksheet"],
            inputs,
            census_date=date,
            rounding=rounding,
            published=published,
            dead_limits=dead_limits,
        ),
        write_multipliers(
            sheets["Trussell"],
            by_method["trussell"],
            inputs,
            census_date=date,
            tables=coale_demeny,
            dead_limits=dead_limits,
        ),
        write_multipliers(
            sheets["Palloni-Heligman"],
            by_method["palloni-heligman"],
            inputs,
            census_date=date,
            tables=united_nations,
            typed_mean_age=mean_age,
            dead_limits=dead_limits,
        ),
        write_feeney_1980(
            sheets["Feeney 1980"],
            by_method["feeney"],
            of_all_ages,
            census_date=date,
            tables=feeney_tables,
            dead_limits=dead_limits,
        ),
        write_maternal_age_cohort(
            sheets["Maternal age cohort"],
            by_method[AGE_COHORT],
            inputs,
            census_date=date,
            tables=coale_demeny,
            dead_limits=dead_limits,
        ),
    ]
    head = heading(population, status, name, table, warning)
    sampling = Sampling(effect, settings.design_effect, clustered)
    listings = write_results(sheets["Results"], head, outcomes, sampling=sampling)
    write_charts(sheets["Results"], sheets["Chart data"], listings)


def _write_contents(sheet: Sheet, names: Sequence[str], sets: Sequence[dict[str, Sheet]]) -> None:
    note = Text("Each table has its own numbered set of sheets.")
    sheet.begin(Text("Contents"), note, [56, 16, 16])
    sheet.headers(4, [Text("Table"), Text("Input"), Text("Results")])
    for row, (name, sheets) in enumerate(zip(names, sets, strict=True), 5):
        sheet.put(row, 1, name, styles.LABEL)
        for column, target in enumerate((sheets["Input"].name, sheets["Results"].name), 2):
            cell = sheet.put(row, column, target, styles.LINK).address
            sheet.ws[cell].hyperlink = Hyperlink(cell, location=str(Ref(target, 1, 1)))
