"""Runs a study: every source, one trend through them, and the differentials."""
