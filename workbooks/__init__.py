"""Workbooks in which every step is a native formula. Only the name below is public."""

from .kinds.estimates import write_workbook

__all__ = ["write_workbook"]
