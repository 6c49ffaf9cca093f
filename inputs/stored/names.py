"""The defined names by which workbooks are filled and read. They are the workbooks' format."""

PREFIX = "childmort_"
FORMAT_VERSION = 1
FORMAT, KIND, CLUSTERED, OWN_STANDARD = CONSTANTS = "format", "kind", "clustered", "own_standard"
"""These belong to the whole workbook. The last two mark counts summed from a cluster sample, and
results from the user's own life table."""

_CENSUS = "population census_date sex"
_COUNTS = "age_group women children_born children_surviving"
_INPUTS = {
    "estimates": f"{_CENSUS} family un_family convert mean_age rounding design_effect "
    f"{_COUNTS} children_dead",
    "censuses": f"{_CENSUS} earlier_date rounding level_year {_COUNTS} "
    + " ".join(f"earlier_{name}" for name in _COUNTS.split()),
    "changing-fertility": f"{_CENSUS} convert age_group children_born children_surviving parity "
    "earlier_parity",
    "first-birth": f"{_CENSUS} family convert years_since_first_birth women children_born "
    "children_surviving",
    "districts": f"{_CENSUS} family convert design_effect group {_COUNTS}",
    "index": f"{_CENSUS} family level ages design_effect group {_COUNTS}",
    "family-size": "population design_effect family_size age_group children_born children_dead",
    "cohort-life-table": "population age_months dead alive",
    "period-life-table": "population first_year last_year survey_year",
}
KINDS = tuple(_INPUTS)

RESULT_METHODS = ("feeney_worksheet", "feeney", "trussell", "palloni_heligman")
RESULT_COLUMNS = ("x", "qx", "years_before", "date", "q1", "q5", "q1to5", "q5_lower", "q5_upper")
RESULT_COLUMNS += ("level", "e0", "flags")
RESULTS = {f"{method}_{column}" for method in RESULT_METHODS for column in RESULT_COLUMNS}
"""An office's own layout may have these too."""
NAMES = {
    kind: {*names.split(), *(RESULTS if kind == KINDS[0] else ())}
    for kind, names in _INPUTS.items()
}

LISTS = ("sex", "family", "un_family", "convert", "rounding")
"""These cells hold a word of a drop-down list, in any language."""

LENGTHS = (7, 12)
"""The numbers of age groups in an office's layout. With others, the first might not be 15-19."""

FIXED_SHEET, FIXED_TOP = "Feeney 1980 fixed", 7
"""In release 0.1.0's workbook of estimates, only this sheet holds the counts of ages 50 to 74."""

UNNAMED_CELLS = {
    "population": "B4",
    "census_date": "B5",
    "sex": "B6",
    "family": "B7",
    "un_family": "B8",
    "convert": "B9",
    "mean_age": "B10",
    "rounding": "B11",
    "design_effect": "B12",
    "age_group": "A16:A22",
    "women": "B16:B22",
    "children_born": "C16:C22",
    "children_surviving": "D16:D22",
}
"""The cells of a sheet Input or Input (n) that has no names, as format 1 allows."""
