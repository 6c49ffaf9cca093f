"""The pages before a tall figure."""

import io
from functools import partial
from importlib.resources import files

from pypdf import PdfReader

from childmort.analysis import analyse_study
from childmort.inputs import read_study
from childmort.reports.chapters.areas import areas
from childmort.reports.document import Chapter
from childmort.reports.page import figures_for_print, report_html
from childmort.reports.pdf import started
from childmort.words.language import Language
from support.needs import need_pango
from support.studies import districts, write_study

TOP, BOTTOM = 22 / 297, 278 / 297
"""The edges of the text on A4, as shares of the paper's height."""


def filled(page):
    """Return the share of the room for text that lies above the page's last line."""
    found = []

    def visit(text, matrix, line, *_):
        if text.strip():
            found.append(1 - (line[5] * matrix[3] + matrix[5]) / float(page.mediabox.height))

    page.extract_text(visitor_text=visit)
    return (max(share for share in found if share < BOTTOM) - TOP) / (BOTTOM - TOP)


def test_a_table_that_would_end_near_the_top_of_a_page_leaves_no_more_than_half_blank(tmp_path):
    need_pango()
    districts(tmp_path, 32)
    source = 'file = "districts.csv"\nkind = "census"\ndate = 2020.5\nareas = "district"'
    study = write_study(tmp_path, source, head='[map]\nfile = "map.geojson"')
    analysis, english = analyse_study(read_study(study)), Language("en")
    chapters = [Chapter("areas", "Areas", list(areas(analysis)))]
    with started(tmp_path / "report.pdf", "weasyprint") as printer:
        page = partial(report_html, analysis, chapters, english, for_screen=False)
        printer.begin(page, partial(figures_for_print, chapters, english))
        pages = PdfReader(io.BytesIO(printer.finish().content)).pages
    # The first page is the cover, and the last has the contents.
    assert min(map(filled, pages[1:-1])) > 0.5
    text = " ".join(page.extract_text() for page in pages)
    assert text.count("Rank 1 is the highest mortality") == 1


def test_the_first_section_of_a_table_stays_with_its_heading():
    need_pango()
    from weasyprint import HTML

    css = (files("childmort.templates") / "report.css").read_text(encoding="utf-8")
    section = '<tbody class="short"><tr class="heading"><th>Sex</th></tr>'
    section += "<tr><th>Boys</th></tr><tr><th>Girls</th></tr></tbody>"
    table = f"<table><thead><tr><th>Group</th></tr></thead>{5 * section}</table>"
    style = f"<style>{css[css.index('html {') :]} @page {{ size: 400pt; margin: 0 }}</style>"
    seen = set()
    for height in range(300, 390, 15):
        page = HTML(string=f'{style}<div style="height: {height}pt">Text</div>{table}')
        seen.add(PdfReader(io.BytesIO(page.write_pdf())).pages[0].extract_text().split()[-1])
    assert seen == {"Girls", "Text"}
