"""Many tables typed into the blank workbook in LibreOffice: python3 tasks.py sweep -s

Its results by Feeney's method of 1980 must be those of the solved equations. The printed rows are
the table in docs/methods/feeney.md.
"""

import numpy as np
import pytest

from childmort.calc import Flag, Survivorship, feeney, table_limits
from childmort.calc.arrays import padded
from childmort.calc.indirect.survivorship import as_sums
from childmort.workbooks import write_workbook
from support import real_tables
from support.office import running_calc
from support.tables import swept

DATE, DESIGN_EFFECT, HIGHEST = 2000.5, 1.5, 0.5
SOURCES = {
    "The examples": real_tables.examples,
    "Malawi": real_tables.malawi,
    "Peru": real_tables.peru,
    "Brazil": real_tables.brazil,
    "India": real_tables.india,
    "Chile": real_tables.chile,
    "Random tables": lambda: [Survivorship(*sums) for sums in as_sums(swept(500))],
}


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    write_workbook(None, folder / "blank.xlsx")
    with running_calc(folder / "profile") as office:
        office.open_file((folder / "blank.xlsx").as_uri())
        office.fill("B5", [[DATE]])
        office.fill("B12", [[DESIGN_EFFECT]])
        yield office


def results_of(office, counts):
    """The numbers and the flags of Feeney 1980 on the sheet Results."""
    women, born, dead = as_sums(counts)
    rows = np.transpose([women, born, born - dead]).tolist()
    office.fill("B16:D27", [["" if np.isnan(count) else count for count in row] for row in rows])
    assert office.status() == "OK"
    results = office.read_sheet("Results", "A24:K90")
    top = [row[0] for row in results].index("Feeney 1980") + 1
    listing = results[top : top + 12]
    numbers = [[np.nan if cell == "" else cell for cell in row[1:10]] for row in listing]
    return np.transpose(numbers), [row[10] for row in listing]


@pytest.mark.parametrize("source", SOURCES)
def test_typed_tables_give_the_solved_equations(office, source):
    tables, rate_errors, year_errors, compared, above = SOURCES[source](), [], [], 0, 0
    for table in tables:
        counts = Survivorship(*padded(as_sums(table), 12))
        (years, date, q1, _, q5, *limits), flags = results_of(office, counts)
        solved, inside = feeney(counts, date=DATE), ~(counts.proportion_dead > HIGHEST)
        exact = table_limits(feeney, counts, design_effect=DESIGN_EFFECT)
        exists = inside & ~np.isnan(solved.q1)
        for found in (years, date, q1, q5):
            np.testing.assert_array_equal(~np.isnan(found), exists)
        assert np.isnan(np.array(limits)[:, ~exists]).all()
        assert np.isfinite(np.array(limits)[::2, exists]).all()
        for group in np.flatnonzero(~np.isnan(counts.children_born)):
            assert flags[group].split() == list(Flag(int(solved.flags[group])).codes)
        rates = 1000 * np.array([solved.q1, solved.q5, *exact.q1, *exact.q5])
        rate_errors.append(np.abs([q1, q5, *limits] - rates))
        year_errors.append(np.abs([years - solved.years_before, date - solved.date]))
        compared, above = compared + exists.sum(), above + np.sum(~inside)
    worst_rate, worst_years = np.nanmax(rate_errors), np.nanmax(year_errors)
    cells = f"{len(tables):,} | {compared:,} | {above} | {worst_rate:.3f} | {worst_years:.3f}"
    print(f"\n| {source} | {cells} |")
    assert worst_rate < 0.1
    assert worst_years < 0.05
