"""Simulated women and their births, with a known mortality. Shares no model with the methods."""
