"""Women's files and census person records, tabulated for the indirect methods."""
