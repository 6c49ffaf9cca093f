"""Runs the methods once, into the result that every output shows. Only these names are public."""

from .flat import records
from .run import Analysis, analyse
from .settings import Settings

__all__ = ["Analysis", "Settings", "analyse", "records"]
