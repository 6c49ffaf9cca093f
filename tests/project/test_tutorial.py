"""The tutorial, followed as it is written."""

import re
import shlex

from pypdf import PdfReader

from support.needs import ROOT, need_pango


def test_each_step_works_and_prints_what_the_page_shows(run, tmp_path):
    need_pango()
    page, out = (ROOT / "docs" / "getting-started/tutorial.md").read_text(encoding="utf-8"), ""
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if kind == "sh":
            for line in block.splitlines():
                status, out, err = run(*shlex.split(line)[1:])
                assert status == 0, err
        elif kind == "text":
            assert block in out
        else:
            name = {"csv": "malawi.csv", "toml": "study.toml"}[kind]
            (tmp_path / name).write_text(block, encoding="utf-8")
    findings = " ".join(PdfReader(tmp_path / "malawi.pdf").pages[1].extract_text().split())
    assert "Northern Region" in findings and "disagree" in findings
