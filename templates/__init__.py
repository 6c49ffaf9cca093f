"""The report's pages and style sheet. There is no code here."""
