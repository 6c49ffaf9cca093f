"""What is generated into the repository is current. If not: python3 tasks.py generate"""

from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from childmort.addin.reference import reference
from support.generated import ALL_NAMES, BLANKS, REFERENCE, write_blank


def content(path):
    """Every part but the stamp of time and version, with numbers to ten digits."""

    def plain(element):
        text = element.text or ""
        try:
            text = f"{float(text):.10g}"
        except ValueError:
            text = text.strip()
        return element.tag, element.attrib, text

    with ZipFile(path) as archive:
        parts = [name for name in archive.namelist() if not name.startswith("docProps/")]
        return {n: [*map(plain, ElementTree.fromstring(archive.read(n)).iter())] for n in parts}


@pytest.mark.parametrize("name", ALL_NAMES)
def test_a_blank_workbook_is_current(tmp_path, name):
    write_blank(tmp_path, name)
    kept, fresh = content(BLANKS / name), content(tmp_path / name)
    assert [part for part in kept | fresh if kept.get(part) != fresh.get(part)] == []


def test_there_are_no_others():
    kept = [path.relative_to(BLANKS).as_posix() for path in BLANKS.rglob("*.*")]
    assert sorted(kept) == sorted(ALL_NAMES)


def test_the_function_reference_is_current():
    assert REFERENCE.read_text(encoding="utf-8") == reference()
