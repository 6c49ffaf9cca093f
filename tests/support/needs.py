"""Skipping, with a reason, the tests that need what this machine lacks."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
"""Papers and samples that may not be committed. Tests open them through ``shared`` alone."""


def lacking(what):
    if os.environ.get("CHILDMORT_NO_SKIPS"):
        pytest.fail(f"{what} is missing, and CHILDMORT_NO_SKIPS is set")
    pytest.skip(f"{what} is missing")


def need_pango():
    try:
        import weasyprint  # noqa: F401
    except OSError:
        lacking("Pango")


def need_browser():
    from childmort.reports.browser import browsers

    return next((browser.program for browser in browsers()), None) or lacking("Chromium")


def shared(relative):
    """The path of a file in ../shared.

    Without that folder, as in a plain clone, the test skips. Where the folder is there but the file
    is not, it is like any other thing that is lacking: the test fails under CHILDMORT_NO_SKIPS.
    """
    if not SHARED.is_dir():
        pytest.skip("../shared is absent: it is not part of the repository")
    path = SHARED / relative
    if not path.exists():
        lacking(f"../shared/{relative}")
    return path
