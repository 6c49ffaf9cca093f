"""Reports, as PDF, for Word, or as one HTML file. Only the name below is public."""

from .output import write_report

__all__ = ["write_report"]
