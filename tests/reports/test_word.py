"""The report for Word: the HTML's words and numbers, in Word's own structures."""

import io
import re
from dataclasses import replace
from html import unescape
from zipfile import ZipFile

import docx
import pytest
from PIL import Image
from project.test_schema import errors

import childmort
from childmort.analysis import analyse, analyse_study
from childmort.inputs import InputError, read_example, read_study
from childmort.reports import output, write_report
from childmort.reports.word.items import PAPER_SIZES, Band, Box, Grid, Passage, Picture, Span
from childmort.reports.word.measures import strips
from childmort.reports.word.pages import Layout
from support.commands import command
from support.pages import page_of
from support.studies import census_rows, falling, full_study, write_rows, write_study
from support.tables import GILBERT, dataset

A4 = PAPER_SIZES["a4"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A study with every chapter, in French on letter paper, whose logo is a printer's JPEG."""
    folder = tmp_path_factory.mktemp("word")
    study = full_study(folder, 20, 2000)
    Image.new("CMYK", (300, 100)).save(folder / "logo.jpg")
    keys = 'logo = "logo.jpg"\nedition = "Mars 2026"\nlanguage = "fr"\npaper = "letter"\n'
    study.write_text(keys + study.read_text())
    return folder


@pytest.fixture(scope="module")
def analysis(folder):
    return analyse_study(read_study(folder / "study.toml"))


@pytest.fixture(scope="module")
def document(analysis, folder):
    write_report(analysis, folder / "report.docx")
    return docx.Document(folder / "report.docx")


@pytest.fixture(scope="module")
def page(analysis):
    return page_of(analysis, "fr")


@pytest.fixture
def blank_charts(monkeypatch):
    """Drawing takes most of the time."""
    png = io.BytesIO()
    Image.new("L", (600, 200)).save(png, "PNG", dpi=(100, 100))
    monkeypatch.setattr("childmort.reports.word.content.drawn", lambda *_, **__: png.getvalue())


def text_of(markup):
    return re.sub("[ \n]+", " ", unescape(re.sub("<[^>]+>", "", markup))).strip(" ")


def styled(document, *names):
    ids = {style.style_id for style in document.styles if style.name in names}
    return [paragraph for paragraph in document.paragraphs if paragraph._p.style in ids]


def data_tables(document):
    return [table for table in document.tables if table.style.name == "Report Table"]


def test_it_passes_microsofts_validator(document, folder):
    assert errors(folder / "report.docx") == []


def test_the_text_is_that_of_the_html(document, page):
    chapters = "".join(re.findall("<section.*?</section>", page, re.DOTALL))
    cards = re.search('<div class="cards">.*?</div>', chapters, re.DOTALL)[0]
    found = re.findall(r"<(p|h3|figcaption)\b.*?>(.*?)</\1>", chapters.replace(cards, ""), re.S)
    ours = styled(document, "Body Text", "Heading 2", "Caption", "Note", "Bibliography")
    assert len(found) > 100
    # Text may move ahead of a figure, to fill a page.
    assert sorted(each.text for each in ours) == sorted(text_of(text) for _, text in found)
    assert " ".join(document.tables[1]._tbl.xpath(".//w:t/text()")) == text_of(cards)


def test_every_cell_and_span_is_that_of_the_html(document, page):
    def cells(row):
        found = re.findall(r'<t[hd](?: colspan="(\d+)")?[^>]*>(.*?)</t[hd]>', row)
        return [(text_of(text), int(span or 1)) for span, text in found]

    tables = re.findall("<table.*?</table>", page, re.DOTALL)
    assert len(tables) > 20
    for ours, table in zip(data_tables(document), tables, strict=True):
        rows = ours._tbl.tr_lst
        assert [[(cell.p_lst[0].text, cell.grid_span) for cell in row.tc_lst] for row in rows] == [
            cells(row) for row in re.findall("<tr.*?</tr>", table, re.DOTALL)
        ]
        repeated = [place for place, row in enumerate(rows) if row.xpath("w:trPr/w:tblHeader")]
        assert repeated == list(range(table.partition("</thead>")[0].count("<tr")))


def test_word_counts_the_chapters_as_the_html_does(document, page):
    counters = {1: iter("123456789"), 2: iter("AB")}
    titles = []
    for heading in styled(document, "Heading 1"):
        counter = counters.get(heading._p.pPr.numPr.numId.val)
        titles.append(f"{next(counter)}. {heading.text}" if counter else heading.text)
    assert titles == [text_of(title) for title in re.findall("<h2>(.*?)</h2>", page)]
    assert titles == [line.text.split("\t")[0] for line in styled(document, "toc 1")]


def test_each_line_of_the_contents_leads_to_its_heading_or_caption(document):
    targets = styled(document, "Heading 1", "Heading 2", "Caption")
    texts = {each._p.xpath("w:bookmarkStart/@w:name")[0]: each.text for each in targets}
    pages = {}
    for line in styled(document, "toc 1", "toc 2", "table of figures"):
        title, number = line.text.split("\t")
        assert title.endswith(texts[line.hyperlinks[0].fragment])
        pages[line.hyperlinks[0].fragment] = int(number)
    in_order = [pages[bookmark] for bookmark in texts]
    assert in_order == sorted(in_order)
    assert in_order[0] == 2
    marks = document.element.xpath("//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end")
    assert "updateFields" not in document.settings.element.xml


def test_figures_have_counted_captions_and_descriptions(document, page):
    pictures = document.element.xpath("w:body/w:p[.//wp:inline]")
    descriptions = [picture.xpath(".//wp:docPr/@descr")[0] for picture in pictures]
    assert descriptions == [unescape(each) for each in re.findall(r'\d" alt="([^"]*)"', page)]
    for number, picture in enumerate(pictures, 1):
        caption = picture.getprevious()
        assert caption.text.startswith(f"Graphique {number}. ")
        assert caption.xpath(".//w:instrText/text()") == [" SEQ Graphique \\* ARABIC "]
    assert document.styles["Caption"].paragraph_format.keep_with_next


def test_the_cover_paper_and_language_are_the_studys(document):
    cover, (section,) = document.tables[0]._tbl, document.sections
    assert {"Simulated country", "Statistics", "Mars 2026"} <= set(cover.xpath(".//w:t/text()"))
    logo = document.inline_shapes[0]
    assert (logo.width.mm, logo.height.mm) == pytest.approx((70, 70 / 3), abs=0.01)
    assert (section.page_width.inches, section.page_height.inches) == (8.5, 11)
    assert section.footer._element.xpath(".//w:instrText/text()") == [" PAGE "]
    assert document.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["fr-FR"]
    assert styled(document, "Bibliography")[0]._p.xpath(".//w:lang/@w:val") == ["en-GB"]
    room = section.page_width - section.left_margin - section.right_margin
    for table in document.tables:
        assert sum(each.width.pt for each in table.columns) == pytest.approx(room / 12700, abs=0.5)
    assert max(shape.width for shape in document.inline_shapes) <= room


def test_the_same_input_gives_the_same_bytes_at_any_time(tmp_path):
    panama = analyse(read_example("panama"))
    for name in "ab":
        write_report(panama, tmp_path / f"{name}.docx", language="es")
    assert (tmp_path / "a.docx").read_bytes() == (tmp_path / "b.docx").read_bytes()
    with ZipFile(tmp_path / "a.docx") as archive:
        assert {part.date_time[0] for part in archive.infolist()} == {1980}


def test_users_text_stays_text(tmp_path, blank_charts):
    text = '</w:t>&amp; "{ PAGE }"'
    data = replace(dataset(GILBERT), source=text, warnings=(f"a\x00\x1b\ufffe\ud800b\x0b{text}",))
    write_report(analyse(data), tmp_path / "a.docx", title=f"\x07{text}" + "x" * 300, language="pt")
    document = docx.Document(tmp_path / "a.docx")
    assert f"ab {text}" in [note.text for note in styled(document, "Note")]
    assert text + "x" * 300 in document.tables[0]._tbl.xpath(".//w:t/text()")


@pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
def test_results_and_batches_write_it(tmp_path, blank_charts):
    rows = [*census_rows(falling(0.1), district="A"), *census_rows(falling(0.2), district="B")]
    table = write_rows(tmp_path / "a.csv", rows)
    command("report", table, "--by", "district", "-o", tmp_path / "{}.docx")
    childmort.estimate(example="panama").save(tmp_path / "estimate.docx")
    childmort.report(example="panama", title="Panama").save(tmp_path / "report.DOCX")
    titles = {
        path.stem: docx.Document(path).core_properties.title
        for path in tmp_path.iterdir()
        if path != table
    }
    assert titles.keys() == {"A", "B", "estimate", "report"}
    assert (titles["B"][-1], titles["report"][-6:]) == ("B", "Panama")
    with pytest.raises(InputError, match="childmort report"):
        command("estimate", table, "-o", tmp_path / "a.docx")


def test_what_does_not_apply_to_word_is_named(tmp_path, blank_charts):
    (tmp_path / "a.css").write_text("")
    (tmp_path / "a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    head = 'css = "a.css"\ntemplates = "."\nlogo = "a.svg"'
    study = write_study(tmp_path, 'example = "panama"', head=head)
    with pytest.warns(childmort.ChildmortWarning):
        said = " ".join(childmort.report(study, output=tmp_path / "a.docx").warnings)
    assert "does not use the study's css and templates" in said
    assert "has no logo" in said
    assert output.format_warnings(read_study(study), tmp_path / "a.pdf") == []


def test_a_broken_logo_or_a_missing_library_leaves_the_old_file(tmp_path, monkeypatch):
    (tmp_path / "a.png").write_bytes(b"\x89PNG cut short")
    (tmp_path / "a.docx").write_text("old")
    study = write_study(tmp_path, 'example = "panama"', head='logo = "a.png"')
    analysis = analyse_study(read_study(study))
    with pytest.raises(InputError, match="logo: this is not a picture"):
        write_report(analysis, tmp_path / "a.docx")
    monkeypatch.setattr(output, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install python-docx"):
        write_report(analysis, tmp_path / "a.docx")
    assert (tmp_path / "a.docx").read_text() == "old"


def test_lines_break_by_the_widths_of_arial():
    """A digit is 0.556 em and a space 0.278. At 9.5 points, three words of four take 68.7."""
    passage = Passage("Normal", [Span("0000 0000 0000")])
    assert [strips(passage, width)[0].height for width in (69, 68)] == [13.5, 27]


def test_a_long_table_repeats_its_header_on_each_page():
    """A4 has 725.9 points. Under a header of 100.75 there is room for six rows of 100.5."""
    row = Band([Box([Passage("Gap")])], height=100)
    after = Passage("Normal", [Span("a")], with_next=True)
    for count, page in [(5, 1), (6, 2), (11, 2), (12, 3)]:
        table = Grid([100], [replace(row, repeats=True), *[row] * count], "title")
        assert Layout([[table], [after, Picture(b"", 1, 50, "")]], A4).pages()[after] == page


@pytest.mark.parametrize(
    ("height", "rows", "order", "page", "shrinks"),
    [
        (400, 7, [0, 1, 2], 1, False),
        (500, 7, [0, 1, 2], 1, True),
        (700, 7, [0, 2, 1], 2, False),
        (700, 13, [0, 2, 1], 2, True),
        (700, 15, [0, 2, 1], 3, False),
    ],
)
def test_a_figure_shrinks_or_waits_to_fill_the_pages(height, rows, order, page, shrinks):
    def table(rows):
        return Grid([100], [Band([Box([Passage("Gap")])], height=50)] * rows)

    figure = Picture(b"", 400, height, "")
    items = [table(6), figure, table(rows)]
    layout = Layout([[item] for item in items], A4)
    layout.arrange([], [])
    assert [items.index(item) for item in layout.items] == order
    assert (layout.pages()[figure], figure.height < height) == (page, shrinks)
    assert figure.height / figure.width == pytest.approx(height / 400)


@pytest.mark.parametrize(("before", "after", "place"), [(3, [1, 2, 6, 1], 4), (7, [2, 9], 2)])
def test_a_large_figure_keeps_its_size_while_the_text_fills_the_gap(before, after, place):
    def table(rows):
        return Grid([100], [Band([Box([Passage("Gap")])], height=50)] * rows)

    figure = Picture(b"", 400, 700, "", large=True)
    layout = Layout([[table(before)], [figure], *([table(rows)] for rows in after)], A4)
    layout.arrange([], [])
    assert (layout.items.index(figure), layout.pages()[figure], figure.height) == (place, 2, 700)
