"""Mortality compared between groups of women."""
