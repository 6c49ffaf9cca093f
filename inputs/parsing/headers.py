"""The roles that a table's columns fill, and the header row that names them exactly."""

import re

ROWS_SEARCHED = 50


def header_key(header: str) -> str:
    """What is left of a header when its case and its spacing are set aside."""
    return re.sub(r"[\s_.-]+", "_", header.casefold()).strip("_")
