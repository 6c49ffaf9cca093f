"""The machinery of an .xlsx file: books, sheets, cells and styles. It knows no demography."""
