"""The README, the start pages and the tutorial, followed as they are written."""

import datetime
import re
import shlex
import tomllib

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from support.needs import ROOT, need_pango


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


@pytest.fixture
def follow(run, tmp_path):
    """Save a page's files, run its childmort commands, and compare the output that it shows."""

    def follow(page, **file_names):
        need_pango()
        output = ""
        for kind, block in re.findall(r"```(\w+)\n(.*?)```", text_of(page), re.DOTALL):
            if kind == "sh":
                for line in block.splitlines():
                    program, *arguments = shlex.split(line, comments=True)
                    if program == "childmort":
                        status, output, messages = run(*arguments)
                        assert status == 0, messages
            elif kind == "text":
                assert block in output
            elif kind == "python":
                exec(block, {})
            elif kind in file_names:
                (tmp_path / file_names[kind]).write_text(block, encoding="utf-8")

    return follow


def page_of(pdf, number):
    return " ".join(PdfReader(pdf).pages[number - 1].extract_text().split())


def test_the_tutorial_works_and_prints_what_it_shows(follow, tmp_path):
    follow("docs/getting-started/tutorial.md", csv="malawi.csv", toml="study.toml")
    findings = page_of(tmp_path / "malawi.pdf", 2)
    assert "Northern Region" in findings and "disagree" in findings


@pytest.mark.parametrize("page", ["README.md", "docs/getting-started/command-line.md"])
def test_the_first_commands_work_and_print_what_the_page_shows(follow, tmp_path, page):
    follow(page, csv="census.csv")
    assert "Gilbert and Ellice Islands" in page_of(tmp_path / "report.pdf", 1)


def test_the_start_page_for_excel_names_the_right_cells_and_quotes_their_result(rows, tmp_path):
    page = text_of("docs/getting-started/excel.md")
    [counts] = re.findall(r"yellow cells (\w+:\w+)", page)
    [date] = re.findall(r"and the census date in (\w+)", page)
    [status] = re.findall(r"the status in (\w+)", page)
    table = re.findall(r"^\| \d\d-\d\d \| (\d+) \| (\d+) \| (\d+) \|$", page, re.MULTILINE)

    book = load_workbook(ROOT / "blank-workbooks" / "estimates.xlsx")
    sheet = book["Input"]
    assert sheet[status].offset(column=-1).value == "Status"
    sheet[date] = "14 May 1973"
    for cells, numbers in zip(sheet[counts], table, strict=True):
        for cell, number in zip(cells, numbers, strict=True):
            cell.value = int(number)
    book.save(tmp_path / "filled.xlsx")

    estimates = rows("estimate", "filled.xlsx", "--method", "trussell")
    [estimate] = [row for row in estimates if row["age_group"] == "30-34"]
    assert f"{1000 * estimate['q5']:.1f} per 1,000, at the date {estimate['date']:.1f}" in page


@pytest.mark.parametrize("code", ["fr", "es", "pt"])
def test_a_translated_start_page_works_with_its_blank_workbook(run, rows, tmp_path, code):
    page = text_of(f"docs/getting-started/{code}.md").replace(".pdf", ".html")
    _, date, first, last, status = re.findall(r"\b[BD]\d+\b", page)
    [name] = re.findall(r"`(\w+\.xlsx)`", page)
    inputs, results, flags = re.findall(r"(?<!\*)\*(\w+)\*", page)
    table = re.findall(r"^\| \d\d-\d\d \| (\d+) \| (\d+) \| (\d+) \|$", page, re.MULTILINE)

    book = load_workbook(ROOT / "blank-workbooks" / code / "estimates.xlsx")
    sheet = book[inputs]
    assert '"OK"' in sheet[status].value
    assert any(flags in row for row in book[results].values)
    sheet[date] = datetime.date(1973, 5, 14)
    for cells, numbers in zip(sheet[first:last], table, strict=True):
        for cell, number in zip(cells, numbers, strict=True):
            cell.value = int(number)
    book.save(tmp_path / name)

    [estimate] = rows("estimate", name, "--method", "trussell")[3:4]
    for figure in (1000 * estimate["q5"], estimate["date"]):
        assert f" {figure:.1f}".replace(".", ",") in page
    [command] = re.findall(r"^childmort (report .*)$", page, re.MULTILINE)
    assert run(*command.split())[0] == 0
    assert f'<html lang="{code}"' in (tmp_path / command.split()[-1]).read_text(encoding="utf-8")


def test_the_citation_names_the_current_version():
    version = tomllib.loads(text_of("pyproject.toml"))["project"]["version"]
    assert f"\nversion: {version}\n" in text_of("CITATION.cff")
