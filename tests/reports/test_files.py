"""The PDF, the HTML and the exports, as their readers meet them."""

import base64
import hashlib
import html
import json
import os
import re
import subprocess
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from childmort.analysis import analyse, analyse_study
from childmort.inputs import InputError, read_example, read_study
from childmort.reports import write_report
from support.needs import need_browser, need_pango
from support.pages import words
from support.studies import (
    census_rows,
    falling,
    full_study,
    with_office_files,
    write_rows,
    write_study,
)
from support.tables import GILBERT, dataset

pytestmark = pytest.mark.thorough

POINTS_PER_MM = 72 / 25.4


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    full_study(folder, 300, 3000)
    return folder


@pytest.fixture(scope="module")
def analysis(folder):
    return analyse_study(read_study(folder / "study.toml"))


@pytest.fixture(
    scope="module",
    params=["large weasyprint", "small weasyprint", "large browser", "small browser"],
)
def pdf(request, analysis, folder):
    """The large report has the longest language and the shorter paper. The small has one table."""
    size, engine = request.param.split()
    need_pango() if engine == "weasyprint" else need_browser()
    path = folder / f"{request.param}.pdf"
    if size == "large":
        write_report(analysis, path, language="fr", paper="letter", pdf_engine=engine)
    else:
        write_report(analyse(read_example("panama")), path, pdf_engine=engine)
    return PdfReader(path)


def bookmarks(pdf, items=None):
    found = []
    for item in pdf.outline if items is None else items:
        if isinstance(item, list):
            found += bookmarks(pdf, item)
        else:
            found.append((item.title, pdf.get_destination_page_number(item) + 1))
    return found


def heights(page):
    """Return how far down the page each text lies, as a share. The head and foot do not count."""
    found = []

    def visit(text, matrix, line, *_):
        if text.strip():
            found.append(1 - (line[5] * matrix[3] + matrix[5]) / float(page.mediabox.height))

    page.extract_text(visitor_text=visit)
    return [share for share in found if 0.07 < share < 0.94]


def test_the_key_findings_take_one_page_and_the_contents_give_the_true_pages(pdf):
    _, findings, contents, *chapters = bookmarks(pdf)
    assert (findings[1], contents[1]) == (2, 3)
    listed = "".join(pdf.pages[2].extract_text(extraction_mode="layout").split())
    lines = (f"{title}{number}" for title, number in chapters)
    assert [line for line in lines if "".join(line.split()) not in listed] == []
    assert pdf.metadata.title in " ".join(pdf.pages[4].extract_text().split())


@pytest.mark.parametrize("pdf", ["large weasyprint", "small weasyprint"], indirect=True)
def test_no_page_is_half_empty(pdf):
    """A browser breaks its pages at other places, which change with its version."""
    assert [n for n, page in enumerate(pdf.pages[1:-1], 2) if max(heights(page)) < 0.55] == []


@pytest.mark.parametrize("pdf", ["large weasyprint", "large browser"], indirect=True)
def test_the_figures_that_wait_for_a_page_are_printed_once_and_cover_nothing(pdf):
    areas, following = (n for title, n in bookmarks(pdf) if re.match(r"[57]\. ", title))
    texts = [" ".join(page.extract_text().split()) for page in pdf.pages[areas - 1 : following]]
    for caption in ("carte des zones", "Zones intermédiaires"):
        (text,) = [text for text in texts if caption in text]
        assert "Avec l’erreur" not in text
    assert len(re.findall(r"[<>](?:1|99)\b", " ".join(texts))) == 40


def test_the_charts_are_vectors_and_the_paper_is_as_asked(pdf):
    assert not any(page.images for page in pdf.pages)
    width = float(pdf.pages[0].mediabox.width) / POINTS_PER_MM
    # Chromium's A4 is 594.96 points wide, as it rounds a page to its printer's dots.
    a4 = 594.96 / POINTS_PER_MM if "Skia" in pdf.metadata.producer else 210
    assert width == pytest.approx(215.9 if pdf.root_object["/Lang"] == "fr" else a4, abs=0.1)


@pytest.fixture(scope="module")
def page(analysis, folder):
    write_report(analysis, folder / "report.html", export=folder / "export")
    return (folder / "report.html").read_text(encoding="utf-8")


def test_the_html_is_one_file_with_numbered_and_described_figures(page, folder):
    assert not re.search(r'(src|srcset)="(?!data:)|href="(?!#)|url\(|@import|<link|<script', page)
    for kind in ("Table", "Figure"):
        numbers = list(map(int, re.findall(rf"<b>{kind} (\d+)", page)))
        assert numbers == list(range(1, len(numbers) + 1))
    assert all(
        len(description) > 60 for description in re.findall(r'<img [^>]*alt="([^"]*)"', page)
    )
    assert set(re.findall(r'href="#([^"]+)', page)) <= set(re.findall(r' id="([^"]+)', page))
    assert hashlib.sha256((folder / "old.csv").read_bytes()).hexdigest() in page


def test_no_two_labels_of_a_chart_overlap_or_leave_it(page):
    """Labels on one line, taken to be as wide as Helvetica's widest digits and small letters."""
    for picture in re.findall(r'base64,([^"]+)"', page):
        svg, lines = ElementTree.fromstring(base64.b64decode(picture)), {}
        for text in svg.iterfind(".//{*}text[@x]"):
            size = float(re.search(r"([\d.]+)px", text.get("style"))[1])
            width = 0.5 * size * len(text.text)
            back = {"middle": 0.5, "end": 1}.get(
                "".join(re.findall(r"anchor: (\w+)", text.get("style"))), 0
            )
            start = float(text.get("x")) - back * width
            lines.setdefault(round(float(text.get("y")) / 4), []).append((start, start + width))
        for spans in map(sorted, lines.values()):
            assert all(one[1] <= other[0] for one, other in pairwise(spans))
            assert -1 <= spans[0][0] < spans[-1][1] <= float(svg.get("viewBox").split()[2]) + 1


def test_on_a_telephone_nothing_is_wider_than_the_screen(page, tmp_path):
    chromium = need_browser()
    probe = """<script>onload = () => { const page = frames[0].document;
        document.body.textContent = JSON.stringify([page.documentElement.scrollWidth,
          [...page.images].map(image => image.naturalWidth)]) }</script>"""
    frame = f'<iframe width="360" srcdoc="{html.escape(page)}"></iframe>'
    (tmp_path / "phone.html").write_text(f'<meta charset="utf-8">{frame}{probe}', encoding="utf-8")
    quiet = "gpu quic background-networking component-update sync".split()  # noqa: SIM905
    options = ["--headless", "--no-first-run", *(f"--disable-{name}" for name in quiet)]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--no-sandbox")
    command = [
        chromium,
        *options,
        f"--user-data-dir={tmp_path}/profile",
        "--dump-dom",
        (tmp_path / "phone.html").as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    width, pictures = json.loads(re.search(r"<body>(.*)</body>", shown)[1])
    assert width <= 360
    assert len(pictures) == page.count("<figure")
    assert all(300 < picture_width < 360 for picture_width in pictures)


def test_every_table_and_figure_is_exported(page, folder, analysis):
    book = load_workbook(folder / "export" / "tables.xlsx")
    assert len(book.sheetnames) == 1 + page.count("<table")
    for number in range(1, page.count("<figure") + 1):
        assert (folder / f"export/figure-{number:02}.png").read_bytes().startswith(b"\x89PNG")
        assert (
            ElementTree.parse(folder / f"export/figure-{number:02}.svg").find(".//{*}text")
            is not None
        )
    (sheet,) = [sheet for sheet in book if sheet["A1"].value.endswith("by area")]
    rows = {row[0]: row for row in sheet.values}
    for area in analysis.areas[0].groups:
        rates = (area.raw.value, area.rate.value, area.rate.lower, area.rate.upper)
        assert rows[area.labels[0]][1:5] == pytest.approx([1000 * q for q in rates])


def test_users_text_stays_text(tmp_path):
    label = '="><img src=x> {{ 7*7 }} {q:k1} $x^$'
    rows = [*census_rows(falling(0.1), district=label), *census_rows(falling(0.2), district="B")]
    write_rows(tmp_path / "a.csv", rows)
    quoted = json.dumps(label)
    source = f'file = "a.csv"\nname = {quoted}\ndate = 2010.5\nareas = "district"\n'
    source += f'exclude = [{{ ages = "45-49", reason = {quoted} }}]'
    study = write_study(
        tmp_path, source, head=f"title = {quoted}\noffice = {quoted}\nedition = {quoted}"
    )
    write_report(analyse_study(read_study(study)), tmp_path / "a.html", export=tmp_path)
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert words(page, "areas").count(label) >= 2
    assert page.count("<img") == page.count("<figure")
    cells = [c for sheet in load_workbook(tmp_path / "tables.xlsx") for row in sheet for c in row]
    assert {cell.data_type for cell in cells if cell.value == label} == {"s"}


def test_a_programs_title_and_warnings_stay_text(tmp_path):
    data = replace(dataset(GILBERT), source="<b>x", warnings=("<b>y",))
    write_report(analyse(data), tmp_path / "a.html", title="<b>z")
    text = words((tmp_path / "a.html").read_text(encoding="utf-8"))
    assert all(f"<b>{letter}" in text for letter in "xyz")


def test_a_pdf_takes_in_no_file_that_the_study_does_not_name(tmp_path):
    need_pango()
    (tmp_path / "other.css").write_text('h2::after { content: "FETCHED" }')
    (tmp_path / "other.txt").write_text("FETCHED")
    cover = f'<link rel="attachment" href="{(tmp_path / "other.txt").as_uri()}"><h1>Our cover</h1>'
    css = f'@import url("{(tmp_path / "other.css").as_uri()}");'
    analysis = with_office_files(
        tmp_path, f"<style>{css}</style>{cover}", 'h3::after { content: "</style>OURS" }'
    )
    write_report(analysis, tmp_path / "a.pdf")
    pdf = PdfReader(tmp_path / "a.pdf")
    text = "".join(page.extract_text() for page in pdf.pages)
    assert "Our cover" in text
    assert "</style>OURS" in text
    assert "FETCHED" not in text
    assert not pdf.attachments


@pytest.mark.parametrize(
    ("cover", "said"),
    [
        ("\n{% if %}", r"cover.html, line 2"),
        ("{{ colour }}", "'colour' is undefined"),
        ("{{ title.__class__.__mro__ }}", "unsafe"),
        ("{{ 1 / 0 }}", "division by zero"),
    ],
)
def test_a_faulty_template_is_named(tmp_path, cover, said):
    with pytest.raises(InputError, match=f"study.toml, templates: .*{said}"):
        write_report(with_office_files(tmp_path, cover), tmp_path / "a.html")
