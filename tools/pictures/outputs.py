"""Make the manual's pictures of a workbook, of the worksheet functions and of the report.

Usage: python3 tasks.py pictures

LibreOffice calculates each sheet and prints it to PDF, and pdftoppm turns PDF pages into pictures.
Open the pictures afterwards: a change of layout can move what they are meant to show.
"""

import io
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from function_sheets import single_cell_sheet, table_function_sheet
from invented_country import write_country
from openpyxl import Workbook, load_workbook
from PIL import Image, ImageChops, ImageOps
from pypdf import PdfReader

ROOT = Path(__file__).resolve().parents[2]
PICTURES = ROOT / "docs" / "pictures"
LARGEST_BYTES = 120_000
COLOURS = 192
SHEET_WIDTH = 1400  # In pixels, before the margins of the page are cut off.
REPORT_PAGE_WIDTH = 720

sys.path.insert(0, str(ROOT / "tests"))
from support.libreoffice import convert  # noqa: E402  # pyright: ignore[reportMissingImports]
from support.office import installed_profile  # noqa: E402  # pyright: ignore[reportMissingImports]


def childmort(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "childmort.cli", *arguments], check=True)


def page_picture(pdf: Path, number: int, width: int) -> Image.Image:
    pages = ["-f", str(number), "-l", str(number)]
    size = ["-scale-to-x", str(width), "-scale-to-y", "-1"]
    done = subprocess.run(["pdftoppm", *pages, *size, pdf], check=True, stdout=subprocess.PIPE)
    return Image.open(io.BytesIO(done.stdout))


def without_margins(picture: Image.Image) -> Image.Image:
    return picture.crop(ImageChops.invert(picture).getbbox())


def save(picture: Image.Image, name: str) -> None:
    """Save it with a small palette, or stop if it is still too large for the repository."""
    content = io.BytesIO()
    few_colours = picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    few_colours.save(content, "PNG", optimize=True)
    size = content.tell()
    if size > LARGEST_BYTES:
        sys.exit(f"{name} would take {size:,} bytes, and the limit is {LARGEST_BYTES:,}. Crop it.")
    (PICTURES / name).write_bytes(content.getvalue())
    print(f"wrote {name}, {size:,} bytes")


def sheet_picture(book: Workbook, title: str, cells: str, profile: Path) -> Image.Image:
    """These cells of one sheet, with the letters of their columns and the numbers of their rows."""
    sheet = book[title]
    sheet.print_area = cells
    sheet.print_options.headings = True
    sheet.HeaderFooter = type(sheet.HeaderFooter)()
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # pyright: ignore[reportOptionalMemberAccess]
    sheet.page_setup.orientation = "portrait"
    book.move_sheet(title, -book.index(sheet))  # So that it is the first page.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sheet.xlsx")
        book.save(path)
        [pdf] = convert([path], Path(folder), "pdf", profile)
        text = PdfReader(pdf).pages[0].extract_text()
        if "#" in text or "Err:" in text:
            sys.exit(f"The sheet {title} shows an error:\n{text}")
        return without_margins(page_picture(pdf, 1, SHEET_WIDTH))


def spreadsheet_pictures(folder: Path) -> None:
    path = folder / "costa-rica.xlsx"
    childmort("workbook", "--example", "costa-rica", "-o", path)
    views = {
        "workbook-input.png": (load_workbook(path), "Input", "A1:G27"),
        "workbook-results.png": (load_workbook(path), "Results", "A1:K40"),
        "workbook-trussell.png": (load_workbook(path), "Trussell", "A1:I24"),
        "functions-table.png": (table_function_sheet(), "Sheet", "A1:I12"),
        "functions-steps.png": (single_cell_sheet(), "Sheet", "A1:C7"),
    }
    with installed_profile() as profile:
        for name, (book, title, cells) in views.items():
            save(sheet_picture(book, title, cells, profile), name)


def report_pages(pdf: Path, *captions: str) -> Image.Image:
    """Side by side, the pages that hold the figures or tables whose captions start so."""
    texts = [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]
    pages = []
    for caption in captions:
        numbered = re.compile(rf"(Figure|Table) \d+\. {re.escape(caption)}")
        numbers = [number for number, text in enumerate(texts, 1) if numbered.search(text)]
        if not numbers:
            sys.exit(f"No page of {pdf.name} has the caption {caption!r}.")
        pages.append(page_picture(pdf, numbers[0], REPORT_PAGE_WIDTH))
    framed = [ImageOps.expand(page, 1, "#bbbbbb") for page in pages]
    width, height = framed[0].size
    row = Image.new("RGB", (width * len(framed), height))
    for place, page in enumerate(framed):
        row.paste(page, (place * width, 0))
    return row


def report_pictures(folder: Path) -> None:
    costa_rica, colombia = folder / "costa-rica.pdf", folder / "colombia.pdf"
    childmort("report", "--example", "costa-rica", "-o", costa_rica)
    childmort("report", "--example", "colombia", "-o", colombia)
    findings = report_pages(costa_rica, "The trend of mortality", "The trend in selected years")
    save(findings, "report-findings.png")
    details = report_pages(colombia, "Checks of quality: Individual", "Mortality by sex, residence")
    save(details, "report-details.png")


def areas_picture(folder: Path) -> None:
    pdf = folder / "areas.pdf"
    childmort("report", write_country(folder), "-o", pdf)
    captions = ("Under-five mortality: map", "Under-five mortality: the areas ranked")
    save(report_pages(pdf, *captions), "report-areas.png")


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        report_pictures(Path(folder))
        areas_picture(Path(folder))
        spreadsheet_pictures(Path(folder))


if __name__ == "__main__":
    main()
