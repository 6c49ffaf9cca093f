"""Workbooks in which every step is a native formula. Only the name below is public.

Each sub-package imports only those that stand above it in this list:

- ``xlsx`` is the machinery of the file.
- ``forms`` has the parts of an input sheet.
- ``lookups`` has the published tables that formulas look up.
- ``steps`` has the steps that several methods share.
- ``sheets`` has the sheets of methods and of results.
- ``kinds`` puts sheets together into whole workbooks.
"""

from .kinds.estimates import write_workbook

__all__ = ["write_workbook"]
