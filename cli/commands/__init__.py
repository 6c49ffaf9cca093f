"""One command in each file: its options, its examples, and one call of its function."""
