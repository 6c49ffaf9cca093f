"""Results as text: tables to read, and CSV and JSON to compute with."""
