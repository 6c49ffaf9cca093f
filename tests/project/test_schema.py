"""Every kind of workbook passes the validator of Microsoft's Open XML SDK."""

import json
import subprocess

import pytest
from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName

from childmort.inputs.files.packages import unzipped, workbook_parts, zipped
from support.commands import command
from support.generated import BLANKS, NAMES
from support.needs import ROOT, lacking

pytestmark = pytest.mark.thorough

FILLED = {
    "estimates": "workbook --example gilbert-ellice",
    "censuses": "workbook --kind censuses --example gilbert-ellice",
    "changing-fertility": "workbook --kind changing-fertility --example gilbert-ellice",
    "first-birth": "workbook --kind first-birth --example simulated",
    "districts": "workbook --kind districts --example simulated --by region",
    "index": "workbook --kind index --example simulated --by education",
    "family-size": "workbook --kind family-size --example simulated",
    "cohort-life-table": "workbook --kind cohort-life-table --example colombia",
    "period-life-table": "workbook --kind period-life-table --example simulated",
    "results": "estimate --example costa-rica",
}


def errors(path):
    programs = (ROOT / ".venv/node/node_modules/@xarsh").glob("ooxml-validator-*/ooxml-validator*")
    program = next(programs, None) or lacking("The validator, which 'tasks.py test' installs,")
    done = subprocess.run([program, path], capture_output=True, text=True, timeout=300)
    return [f"{each['path']}: {each['description']}" for each in json.loads(done.stdout)["errors"]]


@pytest.mark.parametrize("name", NAMES)
def test_a_blank_workbook(name):
    assert errors(BLANKS / name) == []


def test_every_kind_is_filled_here():
    assert {name.removesuffix(".xlsx") for name in NAMES} - set(FILLED) == {"lambda-functions"}


@pytest.mark.parametrize("line", FILLED.values(), ids=FILLED)
def test_a_filled_workbook(tmp_path, line):
    command(*line.split(), "-o", tmp_path / "a.xlsx")
    assert errors(tmp_path / "a.xlsx") == []


def test_a_reports_tables_and_a_filled_template(tmp_path):
    command("report", "--example", "panama", "-o", tmp_path / "a.html", "--export", tmp_path)
    assert errors(tmp_path / "tables.xlsx") == []
    book = Workbook()
    for name, cells in {"women": "$A$2:$A$8", "trussell_flags": "$B$2:$B$8"}.items():
        book.defined_names.add(DefinedName(f"childmort_{name}", attr_text=f"Sheet!{cells}"))
    (tmp_path / "mine.xlsx").write_bytes(zipped(workbook_parts(book)))
    template = "--template", tmp_path / "mine.xlsx"
    command("workbook", "--example", "panama", *template, "-o", tmp_path / "a.xlsx")
    assert errors(tmp_path / "a.xlsx") == []


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    command("addin", "build", "-o", folder)
    return folder


def test_the_add_in_and_each_workbook_of_checks(built):
    found = {
        path.relative_to(built).as_posix(): errors(path) for path in built.glob("*/*.xl[as][mx]")
    }
    assert found == {
        "excel-windows/childmort.xlam": [],
        "excel-windows/check.xlsx": [],
        "excel-mac-and-web/check.xlsx": [],
        "libreoffice/check.xlsx": [],
    }


@pytest.mark.parametrize(
    ("file", "part", "right", "wrong"),
    [
        ("excel-windows/childmort.xlam", "customUI/customUI.xml", b"getSupertip=", b"tip="),
        ("excel-mac-and-web/check.xlsx", "xl/metadata.xml", b"cellMetadata", b"cellData"),
        ("excel-mac-and-web/check.xlsx", "xl/webextensions/webextension1.xml", b"store=", b"x="),
    ],
)
def test_the_validator_sees_the_parts_that_we_write_by_hand(
    built, tmp_path, file, part, right, wrong
):
    parts = unzipped((built / file).read_bytes())
    parts[part] = parts[part].replace(right, wrong)
    path = tmp_path / (built / file).name
    path.write_bytes(zipped(parts))
    assert part in "".join(errors(path))
