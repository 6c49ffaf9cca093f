"""A long table is printed in bands, and each row must still read across."""

import io
from collections import defaultdict

import pytest
from pypdf import PdfReader

from childmort.analysis import analyse
from childmort.analysis.study.run import of_analysis
from childmort.inputs import read_example
from childmort.reports.bands import banded_sections
from childmort.reports.document import Cell, Chapter, Column, Row, Table
from childmort.reports.page import report_html
from childmort.reports.widths import widths_of
from childmort.words.language import Language
from support.needs import need_pango

LONG_NAME = " ".join(["Santa Maria"] * 14)


def texts_of(number):
    """Cells are empty at the start, middle and end of bands, and one name needs several lines."""
    name = LONG_NAME if number == 17 else f"Area<{number}>"
    return [name, f"{number}.5" if number % 3 else "", f"{number}.1–{number}.9", f"r{number}"]


@pytest.fixture
def page(monkeypatch):
    monkeypatch.setattr("childmort.reports.page.LONG", 60)
    analysis = of_analysis(analyse(read_example("panama")))
    columns = [Column("A", "label"), Column("B"), Column("C", "interval"), Column("D", "word")]

    def page(count, **how):
        rows = [Row([*map(Cell, texts_of(number))]) for number in range(count)]
        chapter = Chapter("annex", "Annex", [Table("Areas", columns, rows)])
        return report_html(analysis, [chapter], Language("en"), for_screen=False, **how)

    return page


def test_only_a_long_table_for_weasyprint_is_in_bands(page):
    assert page(61, in_bands=True).count('<tr class="band">') == 4 + 9
    assert '<tr class="band">' not in page(60, in_bands=True) + page(61)


def lines_of(sheet):
    """Return the words that stand at each height of the page."""
    found = defaultdict(list)

    def visit(text, _, place, *__):
        found[round(place[5], 1)] += text.split()

    sheet.extract_text(visitor_text=visit)
    return filter(None, found.values())


def test_each_row_of_a_band_reads_across_the_printed_page(page):
    need_pango()
    from weasyprint import HTML

    pdf = PdfReader(io.BytesIO(HTML(string=page(73, in_bands=True)).write_pdf()))
    lines = {line[-1]: line for sheet in pdf.pages for line in lines_of(sheet)}
    for number in set(range(73)) - {17}:
        assert lines[f"r{number}"] == [text for text in texts_of(number) if text]
    assert lines["r17"][-3:] == texts_of(17)[1:]
    assert 0 < lines["r17"].count("Santa") < 14


def test_a_number_that_shares_a_cell_stands_where_that_of_a_plain_row_does(page):
    need_pango()
    from weasyprint import HTML

    starts = {
        box.text.split()[0]: box.position_x
        for sheet in HTML(string=page(173, in_bands=True)).render().pages
        for box in sheet._page_box.descendants()
        if getattr(box, "text", "").strip()
    }
    plain, digit = starts["17.5"], 6.2  # Row 17 has the long name. The widths are in pixels.
    assert starts["20.5"] == pytest.approx(plain, abs=digit / 2)
    assert starts["170.5"] == pytest.approx(starts["20.5"] - digit, abs=0.1)
    assert starts["1.5"] == pytest.approx(starts["20.5"] + digit, abs=0.1)


@pytest.mark.parametrize(("in_our_font", "spans"), [(True, [1, 5]), (False, [1] * 6)])
def test_numbers_share_a_cell_only_in_a_font_whose_widths_are_known(in_our_font, spans):
    table = Table("Areas", [Column("A", "label"), *[Column("B")] * 5], [Row([Cell("1")] * 6)])
    english = Language("en")
    [[band]] = banded_sections(
        table, widths_of(table, english), english, paper="a4", in_our_font=in_our_font
    )
    assert [cell.span for cell in band.cells] == spans


def test_a_table_too_wide_for_the_page_gets_smaller_type_and_keeps_its_names_on_one_line():
    def widths(count):
        columns = [Column("A", "label"), *[Column("B", "interval")] * count]
        row = Row([Cell("District 1000"), *[Cell("100.0–200.0")] * count])
        return widths_of(Table("Areas", columns, [row]), Language("en"))

    assert widths(4).type_size == 1
    assert 0.8 < widths(9).type_size < 1
    assert widths(9).fits_one_line("District 1000", 0)
    assert not widths(4).fits_one_line("北京", 0)
