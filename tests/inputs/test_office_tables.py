"""Kinds of table that were met in offices' files. Those of tables/ have invented numbers."""

import shlex
from pathlib import Path

import numpy as np
import pytest

from childmort.inputs import InputError, read_table
from childmort.inputs.summary.totals import added_up, without_subtotals
from support.forms import counts_of
from support.needs import shared
from support.tables import BORN, DEAD, ROWS, SURVIVING, WOMEN, csv_text

CASES = Path(__file__).with_name("tables")
COUNTS = np.array([WOMEN, BORN, DEAD])
NAMES = ["Age", "Women", "Children ever born", "Children surviving"]
AGES = [row[0] for row in ROWS]


def lines(*columns):
    return [[age, *cells] for age, cells in zip(AGES, np.transpose(columns).tolist(), strict=True)]


def blocks(*named):
    """Each block is its name and a multiple of the counts."""
    rows = []
    for name, times in named:
        rows += [[name], *lines(times * WOMEN, times * BORN, times * SURVIVING)]
    return csv_text(rows, NAMES)


def labels(dataset):
    return [tuple(table.labels.values()) for table in dataset.tables]


def whole(dataset):
    return counts_of(added_up(without_subtotals(dataset)))[0]


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("two_sheets.xlsx", "joined it with"),
        ("single_heading.xlsx", "DISTRITO LOMA ALTA"),
        ("table_name_header.csv", "All Ages"),
        ("footnote_not_stated.xlsx", "No dieron"),
        ("ft_fs.csv", "may include stillbirths"),
        ("hombres_mujeres.xlsx", ""),
        ("women_loop.xlsx", ""),
        ("year_column.csv", ""),
    ],
)
def test_each_gives_the_clean_table(name, said):
    dataset = read_table(CASES / name, date="2020-06-01")
    np.testing.assert_array_equal(counts_of(dataset), counts_of(read_table(CASES / "clean.csv")))
    assert said in " ".join(dataset.warnings) if said else not dataset.warnings


@pytest.mark.parametrize("name", ["block_lacks_age", "trailing_subtotals"])
def test_nested_blocks_keep_their_parents(name):
    dataset = read_table(CASES / f"{name}.xlsx")
    clean = read_table(CASES / f"{name}.clean.csv", by=["province", "education"])
    np.testing.assert_array_equal(counts_of(dataset), counts_of(clean))
    assert labels(dataset) == labels(clean)
    np.testing.assert_array_equal(whole(dataset), counts_of(clean)[[0, 3]].sum(axis=0))


def test_the_remedy_for_regions_gives_them(refusal, rows):
    path = CASES / "total_region.csv"
    advice = shlex.split(refusal("estimate", path).split("part them with ")[1].rstrip(".\n"))
    clean = rows("estimate", CASES / "total_region.clean.csv", *advice)
    assert rows("estimate", path, *advice) == clean


def test_mothers_who_are_called_women_get_a_warning(run):
    assert "childless women are included" in run("estimate", CASES / "mothers_as_women.csv")[2]


@pytest.mark.parametrize("name", ["hombres_mujeres.xlsx", "women_loop.xlsx"])
def test_men_and_women_under_children_are_their_sexes(name):
    girls = read_table(CASES / name, sex="female", columns={"women": "Total de mujeres"})
    assert counts_of(girls)[0, :, 0].tolist() == [9100, 624, 624 - 592]


def test_a_column_can_be_ignored(write, rows, refusal):
    path = write(csv_text([[*row, 1990, 7] for row in ROWS], [*NAMES, "year", "Women"]))
    assert "a second column" in refusal("estimate", path)
    found = rows("estimate", path, "--ignore", "F", "--ignore", "year")
    assert found == rows("estimate", write(csv_text(ROWS, NAMES), "plain.csv"))
    assert "--ignore: no column is named 'yr'" in refusal("estimate", path, "--ignore", "yr")


def test_three_levels_with_a_rare_part_and_footnote_marks(write):
    def schooling(none, some):
        return [("Primary", none), ("Higher 1/", some)]

    named = [("LAND", 21), *schooling(12, 9), ("Urban", 8), *schooling(3, 5)]
    named += [("Rural", 13), *schooling(9, 4), ("Hills", 7), *schooling(4, 3)]
    named += [("Coast 2/", 14), *schooling(8, 5), ("Koranic", 1)]
    dataset = read_table(write(blocks(*named)))
    assert labels(dataset)[3:6] == [
        ("LAND", "Urban", part) for part in ("Total", "Primary", "Higher")
    ]
    assert labels(dataset)[-1] == ("Coast", "Total", "Koranic")
    np.testing.assert_array_equal(whole(dataset), 21 * COUNTS)


@pytest.mark.parametrize("regions", [("NORTH", "SOUTH"), ("North Region", "South Region")])
def test_a_total_whose_parts_are_not_all_there(write, regions):
    named = [(regions[0], 20), ("Bay", 2), ("Cape", 5), (regions[1], 17), ("Dale", 6), ("Elm", 11)]
    dataset = read_table(write(blocks(*named)))
    np.testing.assert_array_equal(whole(dataset), 37 * COUNTS)
    assert "only some parts" in " ".join(without_subtotals(dataset).warnings)


def spss_means(sizes_of_survivors):
    rows = [["Age group", "", "Children ever born", "Children surviving"]]
    for (age, women, born, living), size in zip(ROWS, sizes_of_survivors, strict=True):
        rows += [[age, "Mean", born / women, living / women], ["", "N", women, size]]
        rows += [["", "Std. Deviation", 1.25, 1.125]]
    return csv_text([*rows, ["Total", "Mean", 3.5, 2.5], ["", "N", 99, 99]], ["Report", "", "", ""])


def test_the_means_of_spss(write):
    np.testing.assert_allclose(counts_of(read_table(write(spss_means(WOMEN))))[0], COUNTS)
    with pytest.raises(InputError, match="this N is not that of 'Children ever born'"):
        read_table(write(spss_means(WOMEN - 50)))


@pytest.mark.parametrize(
    ("women", "born", "dead", "said"),
    [
        (WOMEN, BORN, 0 * DEAD, "no child has died"),
        (WOMEN, BORN // [1, 1, 1, 1, 2, 4, 8], DEAD // 9, "far fewer children than younger"),
        (WOMEN // 3, BORN, DEAD, "children per woman"),
        (WOMEN // [6, 1, 1, 1, 1, 1, 1], BORN, DEAD, "single women"),
        (WOMEN, BORN, DEAD // [1, 1, 1, 1, 4, 9, 20], "those of the last year"),
    ],
)
def test_what_no_population_shows_is_doubted(write, women, born, dead, said):
    dataset = read_table(write(csv_text(lines(women, born, born - dead), NAMES)))
    assert said in " ".join(dataset.warnings)


def at_25(table):
    counts = table.counts
    return round(counts.mean_parity[2], 4), round(counts.proportion_dead[2], 5)


def test_peru_after_one_message():
    path = shared("samples/peru-2025-census.xlsx")
    with pytest.raises(InputError, match="--sheet 'FEC1' --with-sheet 'FEC3' or --sheet 'FEC2'"):
        read_table(path)
    dataset = read_table(path, sheet="FEC1", with_sheet="FEC3")
    assert at_25(dataset.tables[0]) == (0.8873, 0.01152)
    assert ("AMAZONAS", "Total", "Primaria") in labels(dataset)
    np.testing.assert_array_equal(whole(dataset), counts_of(dataset)[0])


@pytest.mark.parametrize(
    ("ignore", "expected"),
    [
        (["residence"], {("LAND",): 30, ("North",): 10, ("South",): 20}),
        (["group"], {("Total",): 30, ("Urban",): 12, ("Rural",): 18}),
        (["group", "residence"], {(): 30}),
    ],
)
def test_blocks_are_added_up_over_a_column_that_is_ignored(write, ignore, expected):
    named = [("LAND", 30), ("Urban", 12), ("Rural", 18), ("North", 10), ("Urban", 4), ("Rural", 6)]
    named += [("South", 20), ("Urban", 8), ("Rural", 12)]
    dataset = read_table(write(blocks(*named)), ignore=ignore)
    assert labels(dataset) == list(expected)
    np.testing.assert_array_equal(counts_of(dataset), [n * COUNTS for n in expected.values()])


def test_brazil_after_one_message():
    path = shared("samples/brazil-censuses.xlsx")
    with pytest.raises(InputError, match=r"--sheet .*'2010'.* --by 'Regiao_Rot'"):
        read_table(path)
    assert at_25(read_table(path, sheet="2010", by="Regiao_Rot").tables[0]) == (1.1395, 0.04105)


def test_two_districts_of_one_name_are_no_level(write):
    named = [("LAND", 30), ("Urban", 12), ("Rural", 18), ("North", 10), ("Urban", 4), ("Rural", 6)]
    named += [("Centre", 3), ("Rural", 3), ("Bay", 7), ("Urban", 4), ("Rural", 3)]
    named += [("South", 20), ("Urban", 8), ("Rural", 12), ("Centre", 9), ("Urban", 8), ("Rural", 1)]
    dataset = read_table(write(blocks(*named, ("Dale", 11), ("Rural", 11))))
    assert labels(dataset)[6:8] == [("Centre (row 50)", "Total"), ("Centre (row 50)", "Rural")]
    np.testing.assert_array_equal(whole(dataset), 30 * COUNTS)


def test_the_rows_of_standard_errors_are_passed_over(write):
    rows = []
    for age, *counts in ROWS:
        rows += [[age, "Estimate", *counts], [age, "Standard error", 31, 42, 40]]
    dataset = read_table(write(csv_text(rows, [NAMES[0], "Statistic", *NAMES[1:]])))
    np.testing.assert_array_equal(counts_of(dataset), [COUNTS])
