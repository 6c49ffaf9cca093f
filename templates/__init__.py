"""The report's pages, style sheet and translations. There is no code here."""
