"""Workbooks that were filled in: ours, and an office's own that has our defined names."""
