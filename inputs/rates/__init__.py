"""Mortality rates that others have worked out."""
