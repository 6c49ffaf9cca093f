"""The figures by which the quality of data is judged."""
