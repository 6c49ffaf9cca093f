"""The defined names by which workbooks are filled and read. They are the workbooks' format."""

PREFIX = "childmort_"
FORMAT_VERSION = 1
FORMAT, KIND = "format", "kind"
"""Constants, of the whole workbook. One with no kind is of the first."""

KINDS = (
    *("estimates", "censuses", "changing-fertility", "first-birth", "districts", "index"),
    *("family-size", "cohort-life-table", "period-life-table"),
)

FIXED_SHEET, FIXED_TOP = "Feeney 1980 fixed", 7
"""In a workbook of estimates, only this sheet holds the counts of ages 50 to 74."""

UNNAMED_CELLS = {
    "population": "B4",
    "census_date": "B5",
    "sex": "B6",
    "family": "B7",
    "un_family": "B8",
    "convert": "B9",
    "mean_age": "B10",
    "rounding": "B11",
    "age_group": "A16:A22",
    "women": "B16:B22",
    "children_born": "C16:C22",
    "children_surviving": "D16:D22",
}
"""Of a sheet Input or Input (n) that has no names, as format 1 allows."""
