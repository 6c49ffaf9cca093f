import numpy as np
import pytest

from childmort.analysis import analyse_births, records
from childmort.inputs import InputError, read_births, read_births_example

# Somoza (1980), appendix IV (4): first births, and those of order 2-3.
FIRST = ([118, 23, 38, 47, 121], [7, 35, 42, 63, 2730])
LATER = ([189, 63, 64, 89, 240], [10, 40, 70, 101, 3908])
MONTHS = ["0", "1", "3", "6", "12+"]


def text(header="age_months", ages=MONTHS, groups=(("1", FIRST), ("2-3", LATER))):
    rows = [
        f"{order},{age},{dead},{alive},{dead + alive}\n"
        for order, counts in groups
        for age, dead, alive in zip(ages, *counts, strict=True)
    ]
    return f"order,{header},Dead,Alive,born\n{''.join(rows)}"


def infant(data):
    return [row["q"] for row in records(analyse_births(data)) if row["indicator"] == "imr"]


@pytest.mark.parametrize(
    ("header", "ages"),
    [
        ("age_months", MONTHS),
        ("age_months", ["0", "1-2", "3-5", "6-11", "12"]),
        ("age_years", ["0", "0.083", "0.25", "0.5", "1"]),
        ("age group", ["0-1/12", "1/12-3/12", "3/12-6/12", "1/2-1", "1 or More"]),
    ],
)
def test_ages_as_tables_give_them(write, header, ages):
    data = read_births(write(text(header, ages)), by=["order"])
    np.testing.assert_allclose(infant(data), [0.0710, 0.0860], atol=0.0002)  # Table 4.6.


def test_rows_are_added_up_and_a_warning_says_so(write):
    data = read_births(write(text()))
    pooled = read_births(write(text(groups=[("all", np.add(FIRST, LATER))])))
    assert infant(data) == infant(pooled)
    assert "added up over 'order'" in data.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text(ages=[*MONTHS[:4], "12-23"]), "oldest group, '12-23', is closed"),
        (text("age_group"), "in months or in years"),
        (text(groups=[("1", FIRST), ("Total", LATER)]), "some are totals"),
        (text(groups=[("1", FIRST), ("1", LATER)]), "is repeated"),
        (text().replace("2-3,3,64,70,134\n", ""), "'2-3' has no row for the age group from 3"),
        (text().replace("1,3,38,", "1,3,-38,"), r"row 4 \(Dead\): the count is negative"),
        (text(ages=["1", "2", "3", "6", "12"]), "do not start at 0"),
    ],
)
def test_counts_that_would_mislead_are_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        read_births(write(content))


@pytest.mark.parametrize(
    ("by", "births", "deaths"),
    [
        *((by, 14_415, 1830) for by in ("birth_cohort", "mother_current_age", "mother_age")),
        *((by, 14_415, 1830) for by in ("birth_order", "birth_order mother_age", "sex", "region")),
        ("residence", 14_415 - 16, 942 + 880),
        ("education", 14_415 - 18, 1095 + 732),
    ],
)
def test_colombias_panels_add_up_to_somozas_totals(by, births, deaths):
    counts = read_births_example("colombia", by=by.split()).counts
    assert (counts.dead.sum() + counts.alive.sum(), counts.dead.sum()) == (births, deaths)


def test_somoza_table_3_2_by_mothers_age_at_the_survey():
    found = infant(read_births_example("colombia", by=["mother_current_age"]))
    assert np.round(1000 * np.array(found)).tolist() == [121, 66, 62, 67, 80, 88, 102]


def test_a_crossing_that_was_not_published_lists_those_that_were():
    with pytest.raises(InputError, match="'birth_cohort' with 'sex'"):
        read_births_example("colombia", by=["sex", "region"])
