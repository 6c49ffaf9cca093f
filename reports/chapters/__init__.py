"""The chapters of a report, one to a file, and the sentences and tables that they share."""
