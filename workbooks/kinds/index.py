"""The workbook of the Preston-Haines mortality index, for groups of women by age."""

from dataclasses import replace

import numpy as np

from ...analysis import IndexSettings, analyse_index
from ...analysis.cautions import cautions
from ...calc import Flag, Survivorship
from ...calc.arrays import only
from ...calc.differentials.index import LEVELS
from ...calc.indirect.survivorship import as_sums
from ...inputs import Dataset
from ...inputs.summary.totals import parts_alone
from ...words.text import Text, joined
from ..forms.blank import is_blank
from ..forms.census_date import write_decimal_year
from ..forms.counts import doubt_if_most_are_dead
from ..forms.group_blocks import WIDTHS, GroupBlocks, Groups
from ..forms.settings import Form, ModelChoice, any_wrong
from ..lookups.published import Published
from ..lookups.tables_in_use import write_coale_demeny
from ..sheets.index_groups import GroupsSheet
from ..sheets.index_standard import Chosen, write_standard
from ..sheets.results import write_cautions
from ..xlsx import styles
from ..xlsx.book import Book
from ..xlsx.sheet import Ref, Sheet, given
from .shared import AGES_NEEDED, begin_input, heading, require_by_age, title_of

BLANK_GROUPS = 12

_SPANS = ("15-49", "20-49", "25-49", "15-34", "20-34", "20-39", "25-39")
_FLAGS = Flag.NO_BIRTHS | Flag.FEW_DEATHS | Flag.UNUSUAL_PARITIES | Flag.OUT_OF_LINE
_FLAGS |= Flag.OUTSIDE_LIFE_TABLE | Flag.NO_DATE
_RESULTS = {
    "children_dead": (Text("Children dead"), 1, "#,##0"),
    "expected_dead": (Text("Expected"), 1, "#,##0.0"),
    "index": (Text("Index"), 1, "0.000"),
    "lower": (Text("95% from"), 1, "0.000"),
    "upper": (Text("to"), 1, "0.000"),
    "q5": (Text("Under-five mortality, q(5)"), 1000, "0.0"),
    "q1": (Text("Infant mortality, q(1)"), 1000, "0.0"),
    "e0": (Text("Life expectancy"), 1, "0.0"),
    "date": (Text("Date"), 1, "0.0"),
}
"""For each column of the results: its header, the factor that scales it, and its format."""


def index_book(dataset: Dataset, settings: IndexSettings) -> Book:
    require_by_age(dataset, "index")
    if not is_blank(dataset.tables[0]):  # Its formulas add up all the groups.
        dataset = replace(dataset, tables=tuple(parts_alone(dataset)))
    groups = Groups.of(dataset, BLANK_GROUPS)
    name = title_of(dataset)
    first = groups.tables[0]
    blank = is_blank(first)
    if blank:
        rows = [{}] * BLANK_GROUPS
    else:
        rows = [section.rows[0] for section in analyse_index(dataset, settings).sections]
    book = Book("index")
    sheet, results, standard, levels, work, in_use = map(
        book.sheet,
        (
            Text("Input"),
            Text("Results"),
            Text("Standard"),
            Text("Levels"),
            Text("Groups"),
            Text("Life tables in use"),
        ),
    )
    note = Text(
        "Each group takes seven rows. Together they make the standard, so leave out totals."
    )
    begin_input(sheet, Text("Mortality index"), joined([note, AGES_NEEDED]), WIDTHS)
    form = Form(sheet)
    population = form.population(name)
    day = form.census_date(first)
    sex = form.sex(first)
    family = form.family(settings.family)
    choice = ModelChoice(family, sex, convert=None, family_now=settings.family, sex_now=first.sex)
    hint = Text("The book’s is 13. If empty, it is that at which the index of all the women is 1.")
    level = form.number("level", Text("Level of the standard"), settings.level, LEVELS, hint)
    span = "".join((settings.ages or _SPANS[0]).split()).replace("–", "-")
    spans = _SPANS if span in _SPANS else (*_SPANS, span)
    ages = form.choice("ages", Text("Ages of mothers counted"), span, spans, hint="")
    effect = form.design_effect(settings.design_effect)
    date = write_decimal_year(sheet, form.status_row + 1, day, first.date)
    blocks = GroupBlocks(sheet, form.status_row + 4, Text("Group"), groups)
    form.fault(any_wrong(blocks.states), Text("see the column Status"))
    status = form.status([blocks.cells], blank)
    doubt_if_most_are_dead(form, blocks.cells, groups.counts)
    warning = form.warning(form.status_row + 2)
    inputs = blocks.derive(status)

    tables = write_coale_demeny(in_use, choice, Published(book))
    pooled = Survivorship(*only(not blank, np.nansum(as_sums(groups.counts), axis=0)))
    chosen = Chosen(status, ages, level)
    yardstick = write_standard(
        standard,
        levels,
        blocks=blocks,
        chosen=chosen,
        pooled=pooled,
        settings=settings,
        tables=tables,
    )
    groups_sheet = GroupsSheet(
        work, groups=groups, blocks=blocks, inputs=inputs, rows=rows, yardstick=yardstick
    )
    found = groups_sheet.write(effect, date, tables)
    results.begin(
        Text("The Preston-Haines mortality index"),
        Text(
            "Each group’s dead children over those that the standard would give. Rates are per "
            "1,000, and each mixes some twenty years. Groups that start to bear children later "
            "have too low an index. The intervals are Wilson’s, and cover chance only."
        ),
        [30, *[11] * 5, 16, 16, 13, 9, 34],
        landscape=True,
    )
    heading(population, yardstick.status, name, first, warning).write(results, len(_RESULTS) + 2)
    _results(results, work, found)
    return book


def _results(sheet: Sheet, work: Sheet, found: dict[str, list[Ref]]) -> None:
    headers = [Text("Group"), *(header for header, _, _ in _RESULTS.values()), Text("Flags")]
    sheet.headers(5, headers, left=(1, len(headers)))
    sheet.ws.row_dimensions[5].height = 43
    for group, (name, flags) in enumerate(zip(found["name"], found["flags"], strict=True)):
        sheet.formula(6 + group, 1, str(name), work.value_of(name), styles.LABEL)
        for column, (key, (_, scale, shown)) in enumerate(_RESULTS.items(), 2):
            cell = found[key][group]
            formula = given([cell], str(cell) if scale == 1 else f"{scale}*{cell}")
            value = work.value_of(cell)
            if not isinstance(value, str):
                value *= scale
            look = styles.RESULT if key in ("index", "q5") else styles.VALUE
            sheet.formula(6 + group, column, formula, value, look.showing(shown))
        sheet.formula(6 + group, len(_RESULTS) + 2, str(flags), work.value_of(flags), styles.HINT)
    write_cautions(sheet, 7 + len(found["name"]), cautions(_FLAGS))
