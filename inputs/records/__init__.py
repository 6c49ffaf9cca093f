"""Files with one row for each child or woman: their formats, columns, dates and groups."""
