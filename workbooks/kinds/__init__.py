"""Each kind of workbook: which sheets it has, and how they hang together."""
