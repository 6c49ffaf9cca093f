"""A report has one main figure. Every other names its source and its period where it stands."""

import re
from base64 import b64encode
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from childmort.analysis import analyse_study
from childmort.inputs import read_study
from childmort.reports.chapters.contents import chapters
from childmort.reports.chapters.findings import findings
from childmort.reports.chapters.point_tables import RATES_NOTE
from childmort.reports.document import Cards, Chapter, Figure, Paragraph, Table
from childmort.reports.page import figures_for_print, report_html
from childmort.words.language import Language
from childmort.words.text import Text
from support.needs import ROOT, need_pango, shared
from support.pages import page_of, words
from support.studies import census_rows, falling, write_rows, write_study

PERIOD = re.compile(
    r"around \d{4}|years before|women interviewed|whenever born|\b(Date|Year|Years before|"
    r"Year of birth|Years before the survey)\|",
    re.IGNORECASE,
)
"""It is told in words, or by the title of a column."""


@cache
def analysis_of(name):
    if name == "colombia":
        return analyse_study(read_study(ROOT / "inputs/examples/colombia.toml"))
    source = f'example = "{name}"'
    if name == "dhs":
        source = f"file = '{shared('samples/dhs-model-births.dta')}'"
    with TemporaryDirectory() as folder:
        return analyse_study(read_study(write_study(Path(folder), source)))


def has_rate(value):
    """Limits that stand without their rate do not count."""
    if isinstance(value, Text) and not value.template.startswith("95% interval"):
        return value.template.startswith("{q:k") or has_rate(list(value.values.values()))
    return isinstance(value, list | tuple) and any(map(has_rate, value))


def places_with_rates(analysis):
    """Yield the words of each card, paragraph, table and chart of groups that gives a rate."""
    for chapter in chapters(analysis):
        for block in chapter.blocks:
            if isinstance(block, Cards):
                yield from (" ".join(map(str, card.lines)) for card in block.cards)
            elif isinstance(block, Paragraph) and has_rate(block.sentences):
                yield " ".join(map(str, [block.lead, *block.sentences]))
            elif isinstance(block, Table) and RATES_NOTE in block.notes:
                headings = [row.cells[0].text for row in block.rows if row.style == "heading"]
                titles = [block.title, *(column.title for column in block.columns), *headings]
                yield "|".join(map(str, [*titles, *block.notes]))
            elif isinstance(block, Figure) and chapter.key in ("differentials", "areas"):
                caption = " ".join(map(str, [block.title, *block.notes]))
                if "Relative risk" not in caption:
                    yield caption


@pytest.mark.parametrize("name", ["colombia", "malawi", "dhs"])
def test_every_rate_stands_with_its_source_and_its_period(name):
    analysis = analysis_of(name)
    names = [*(str(source.name).lower() for source in analysis.sources), "trend"]
    places = list(places_with_rates(analysis))
    assert len(places) > 10
    assert [place for place in places if not any(name in place.lower() for name in names)] == []
    assert [place for place in places if not PERIOD.search(place)] == []


def test_the_model_survey_leads_with_one_figure_and_explains_that_of_ten_years():
    page = page_of(analysis_of("dhs"))
    summary, groups = words(page, "findings"), words(page, "differentials")
    assert "main figure, from the trend through “2015 survey (direct)”" in summary
    assert "compared in “2015 survey (direct)”, in the ten years before the survey" in summary
    assert "is 171 per 1,000. The report’s main figure is 150, from the trend around 2013" in groups
    assert re.search(r"an earlier time, around 2010, when the trend was 1\d% higher", groups)
    assert "The dashed line, at 171, is the rate of all children in that source" in groups


@pytest.mark.parametrize(("pace", "said"), [(0.05, r"1\d% higher"), (-0.05, r"1\d% lower")])
def test_groups_of_an_earlier_time_say_how_the_trend_has_moved_since(tmp_path, pace, said):
    """Mothers aged 25-39 tell of two or three years before those aged 25-29."""
    rows = census_rows(falling(0.08, pace), residence="urban")
    rows += census_rows(falling(0.12, pace), residence="rural")
    write_rows(tmp_path / "a.csv", rows)
    study = write_study(tmp_path, 'file = "a.csv"\nkind = "census"\ndate = 2020.5\nerror = 0.06')
    page = page_of(analyse_study(read_study(study)))
    assert "The groups are compared in “2020 census”, around 2013." in words(page, "findings")
    assert re.search(f"around 2013, when the trend was {said}", words(page, "differentials"))


@pytest.mark.parametrize("code", ["en", "fr", "es", "pt"])
def test_the_key_findings_fit_one_page_of_the_shorter_paper(code):
    need_pango()
    from weasyprint import HTML

    analysis, language = analysis_of("colombia"), Language(code)
    study = replace(analysis.study, keys=replace(analysis.study.keys, paper="letter"))
    analysis = replace(analysis, study=study)
    content = [Chapter("findings", "Key findings", list(findings(analysis)))]
    page = report_html(analysis, content, language, for_screen=False)
    ((address, svg),) = figures_for_print(content, language).items()
    page = page.replace(address + '"', f'data:image/svg+xml;base64,{b64encode(svg).decode()}"')
    _, summary, contents = HTML(string=page).render().pages
    assert "figure-1" in summary.anchors
    assert "contents" in contents.anchors
