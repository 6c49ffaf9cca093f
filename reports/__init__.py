"""Reports, as one HTML file or as PDF. Only the name below is public."""

from .output import write_report

__all__ = ["write_report"]
