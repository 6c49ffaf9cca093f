"""Differences between groups: the Preston-Haines mortality index, and risks by family size."""
