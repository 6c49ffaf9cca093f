"""Files past the limits of size, and standard input."""

import io
import subprocess
import sys
import zipfile

import pytest

from childmort.inputs import InputError, read_table
from childmort.inputs.files.opening import LARGEST_TABLE, MEGABYTE
from childmort.inputs.grid import MOST_ROWS
from support.commands import command
from support.forms import book
from support.tables import HEADER, ROWS, csv_text


def edited(kind, part, old, new):
    source, stream = zipfile.ZipFile(io.BytesIO(book([HEADER, *ROWS], kind))), io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            assert name != part or old in content
            target.writestr(name, content.replace(old, new, 1) if name == part else content)
    return stream.getvalue()


SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize(("kind", "part"), [("xlsx", SHEET), ("ods", "content.xml")])
def test_a_workbook_that_inflates_enormously_is_refused_unread(write, kind, part):
    # What is put in is not even XML, so that parsing it would give another message.
    path = write(edited(kind, part, b"<", b"<" * 30 * MEGABYTE))
    with pytest.raises(InputError, match="would unpack to 30 MB, past the limit"):
        read_table(path)


def test_an_ods_cell_repeated_without_end_is_refused(write):
    cell = b'<table:table-cell office:value-type="float" office:value="1" %s="16000"/>'
    row = b'<table:table-row table:number-rows-repeated="1000000">%s</table:table-row>'
    added = row % (cell % b"table:number-columns-repeated") + b"</table:table>"
    with pytest.raises(InputError, match="20,000,000 cells"):
        read_table(write(edited("ods", "content.xml", b"</table:table>", added)))


def test_an_xlsx_row_far_below_the_last_is_refused(write):
    added = b'<row r="999999999"><c r="A999999999"><v>1</v></c></row></sheetData>'
    with pytest.raises(InputError, match="1,048,576 rows"):
        read_table(write(edited("xlsx", SHEET, b"</sheetData>", added)))


def test_a_table_of_too_many_rows_is_refused(write):
    with pytest.raises(InputError, match="1,048,576 rows"):
        read_table(write(csv_text() + "\n" * MOST_ROWS))


@pytest.mark.parametrize(
    "start", [book([HEADER]), 60_000 * csv_text().encode()], ids=["xlsx", "csv"]
)
def test_a_table_of_too_many_bytes_is_refused(write, start):
    with (path := write(start)).open("r+b") as stream:
        stream.truncate(LARGEST_TABLE + 1)
    with pytest.raises(InputError, match="larger than the limit of 100 MB"):
        read_table(path)


@pytest.mark.parametrize(
    "content", [csv_text().encode("utf-16"), book([HEADER, *ROWS])], ids=["csv", "xlsx"]
)
def test_standard_input_gives_what_the_file_gives(write, content):
    options = ("--method", "trussell", "--format", "csv")
    piped = subprocess.run(
        [sys.executable, "-m", "childmort.cli", "estimate", "-", *options],
        input=content,
        capture_output=True,
        check=True,
    )
    expected = command("estimate", write(csv_text()), *options)
    assert piped.stdout.decode().splitlines() == expected.splitlines()
    assert b"read standard input" in piped.stderr
