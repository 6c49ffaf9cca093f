"""The Preston-Haines mortality index: by group, by woman, and in a regression."""
