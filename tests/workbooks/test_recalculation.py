"""LibreOffice recomputes every formula, and each must agree with calc to 1e-9.

The values stored with a new workbook's formulas are calc's, so that workbook is the expectation.
"""

import re
from datetime import date
from zipfile import ZipFile

import numpy as np
import pytest

from childmort import calc
from childmort.analysis import Settings, analyse
from childmort.calc import Survivorship
from childmort.calc.indirect.survivorship import as_sums
from childmort.inputs import read_example
from childmort.workbooks import write_workbook
from support.libreoffice import convert
from support.tables import (
    BORN,
    DEAD,
    GILBERT,
    WOMEN,
    dataset,
    swept,
    with_parities,
    with_proportions,
)
from support.workbooks import agreeing_formulas, edited, labelled, values

pytestmark = pytest.mark.thorough

COSTA_RICA = read_example("costa-rica").tables[0]
LEAP_DAY = date(1968, 2, 29)
SPARSE = Survivorship([20, 18, 15, 12, 0, 9, 6], [0, 12, 30, 40, 0, 45, 33], [0, 0, 2, 5, 0, 7, 33])
TWO_CLUSTERS = Survivorship(WOMEN / 2, BORN / 2, np.outer([0.4, 0.6], DEAD))
TO_AGE_30 = calc.Standard([0, 1, 2, 3, 4, 5, 30], [1000, 930, 921, 916, 913, 911, 880])

FILLED = {
    "costa-rica": analyse(read_example("costa-rica")),
    "two-censuses": analyse(read_example("gilbert-ellice"), Settings(form_rounding=True)),
    "low-mortality": analyse(dataset(with_proportions(0.005, 10), date=2020.5)),
    "few-clusters": analyse(dataset(GILBERT, date=1973.9, by_cluster=TWO_CLUSTERS)),
    "own-standard": analyse(read_example("malaysia"), Settings(standard=TO_AGE_30)),
    "blank": None,
}


def typed(counts, families=("west", "general"), sex="both", day=None, year=None, **settings):
    year = calc.decimal_year(day) if day else year
    table = dataset(counts, sex=sex, date=year, day=day)
    return analyse(table, Settings(families=families, **settings))


# What someone types into the blank workbook. Between them: every family, sex and setting.
TYPED = {
    "north": typed(
        GILBERT, ("north", "chilean"), "male", LEAP_DAY, mean_age=26.5, design_effect=2.5
    ),
    "south": typed(GILBERT, ("south", "far-eastern"), "female", year=1973.93, convert="logit"),
    "east": typed(GILBERT, ("east", "south-asian"), year=1973.96, form_rounding=True, mean_age=34),
    "short": typed(
        Survivorship(WOMEN[:5], BORN[:5], DEAD[:5]), ("west", "latin-american"), year=1973
    ),
    "sparse": typed(SPARSE, year=2000.5),
    "sparse-logit": typed(SPARSE, convert="logit"),
    "low-logit": typed(with_proportions(0.002, 10), convert="logit", year=2020.5),
    "high": typed(with_proportions(0.65), year=1900.5),
    "flat-parities": typed(with_parities([3, 3.1, 3.2, 3.3, 3.4, 3.5, 3.6]), year=2000.5),
    "mothers-only": typed(with_parities([1.05, 2.3, 3.6, 4.6, 5.4, 6, 6.3])),
    "mistyped": typed(with_proportions([0.1, 0.1, 0.013, 0.15, 0.19, 0.22, 0.5]), year=2000.5),
    "late-births": typed(with_parities([0.02, 0.5, 2, 4, 6, 6.5, 6.6]), year=2000.5),
    "to-age-74": typed(Survivorship(*as_sums(swept(1))[0]), year=2000.5),
}
ABOVE_THE_TABLES = ("high", "mistyped")
"""A proportion dead, or its upper limit, is above the tables of Feeney's method of 1980."""
MISTAKES = {
    "surviving": ("D18", 10**7, "More surviving than born"),
    "negative": ("B16", -1, "A count is negative"),
    "text": ("C17", "111 317", "Text: type digits only"),
    "missing": ("C22", None, "Type three numbers"),
    "family": ("B7", "pacific", "choose B7 from its list"),
    "date": ("B5", "last May", "in B5, give a date"),
    "design-effect": ("B12", 0, "in B12, give a number"),
    "mean-age": ("B10", 270, "in B10, give an age"),
}


def entries(analysis):
    (table,), settings = analysis.dataset.tables, analysis.settings
    cells = {"B5": table.day or table.date, "B6": table.sex, "B9": settings.convert}
    cells |= dict(zip(("B7", "B8"), settings.families, strict=True))
    cells |= {"B10": settings.mean_age, "B11": "yes" if settings.form_rounding else "no"}
    cells["B12"] = settings.design_effect
    c = table.counts
    for letter, counts in zip(
        "BCD", (c.women, c.children_born, c.children_born - c.children_dead), strict=True
    ):
        cells |= {f"{letter}{16 + i}": float(count) for i, count in enumerate(counts)}
    return cells


def with_wrong_value(source, target):
    with ZipFile(source) as old, ZipFile(target, "w") as new:
        for name in old.namelist():
            text, count = re.subn(
                rb"(<f>IF\(ISNUMBER\(C16\)[^<]*</f><v>)1129.0", rb"\g<1>7", old.read(name)
            )
            assert count == (name == "xl/worksheets/sheet1.xml")
            new.writestr(name, text)
    return target


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Ours in the folder itself, and LibreOffice's recalculations in its subfolder."""
    folder = tmp_path_factory.mktemp("workbooks")
    for name, analysis in (FILLED | TYPED).items():
        write_workbook(analysis, folder / f"{name}.xlsx")
    blank, filled = folder / "blank.xlsx", folder / "costa-rica.xlsx"
    paths = [folder / f"{name}.xlsx" for name in FILLED]
    paths += [edited(blank, folder / f"typed-{n}.xlsx", entries(a)) for n, a in TYPED.items()]
    paths += [
        edited(filled, folder / f"wrong-{n}.xlsx", {c: v}) for n, (c, v, _) in MISTAKES.items()
    ]
    paths.append(edited(filled, folder / "new-count.xlsx", {"D18": 140_000, "B7": "north"}))
    paths.append(with_wrong_value(filled, folder / "planted.xlsx"))
    convert(paths, folder / "recalculated")
    return folder


def recalculated(folder, name):
    return values(folder / "recalculated" / f"{name}.xlsx")


def assert_formulas_agree(folder, name, expectation):
    paths = folder / "recalculated" / f"{name}.xlsx", folder / f"{expectation}.xlsx"
    assert agreeing_formulas(*paths) > 1200


@pytest.mark.parametrize("name", FILLED)
def test_every_formula_agrees_with_calc(folder, name):
    assert_formulas_agree(folder, name, name)


@pytest.mark.parametrize("name", TYPED)
def test_every_formula_follows_what_is_typed(folder, name):
    assert_formulas_agree(folder, f"typed-{name}", name)


def test_libreoffice_really_recalculates(folder):
    assert values(folder / "planted.xlsx")["Input", "E16"] == 7
    assert recalculated(folder, "planted")["Input", "E16"] == 17_901 - 16_772


def column(cells, letter, heading, groups=7):
    (top,) = [int(a[1:]) for (s, a), v in cells.items() if s == "Results" and v == heading]
    return [cells.get(("Results", f"{letter}{top + 1 + i}"), np.nan) for i in range(groups)]


@pytest.mark.parametrize("name", TYPED)
def test_the_limits_are_those_of_estimate(folder, name):
    cells = recalculated(folder, f"typed-{name}")
    for series in TYPED[name].series[0]:
        if series.method != "feeney":
            shown = [column(cells, letter, series.name) for letter in "GHIJ"]
            expected = np.vstack([series.limits.q1, series.limits.q5])
            np.testing.assert_allclose(shown, 1000 * expected, 0, 1e-9)


def test_the_results_say_when_the_limits_ignore_clusters(folder):
    assert "TOO NARROW" in recalculated(folder, "few-clusters")["Results", "A4"]
    assert "TOO NARROW" not in recalculated(folder, "costa-rica")["Results", "A4"]


def test_a_new_count_and_family_reach_the_results(folder):
    c, cells = COSTA_RICA.counts, recalculated(folder, "new-count")
    dead = np.where(np.arange(12) == 2, c.children_born - 140_000, c.children_dead)
    e = calc.trussell(Survivorship(c.women, c.children_born, dead), family="north")
    np.testing.assert_allclose(column(cells, "F", "Trussell, North"), 1000 * e.q5, 0, 1e-9)
    e = calc.feeney(Survivorship(c.women, c.children_born, dead))
    np.testing.assert_allclose(column(cells, "D", "Feeney 1980", 12), 1000 * e.q1, 0, 0.1)


@pytest.mark.parametrize("name", [name for name in TYPED if name not in ABOVE_THE_TABLES])
def test_feeney_1980_gives_the_solved_equations(folder, name):
    cells = recalculated(folder, f"typed-{name}")
    (solved,) = [series for series in TYPED[name].series[0] if series.method == "feeney"]
    e, limits = solved.estimates, solved.limits
    years, date, *rates = (column(cells, c, "Feeney 1980", len(e.q1)) for c in "BCDFGHIJ")
    np.testing.assert_allclose([years, date], [e.years_before, e.date], 0, 0.05)
    np.testing.assert_allclose(rates, 1000 * np.array([e.q1, e.q5, *limits.q1, *limits.q5]), 0, 0.1)


def test_above_its_tables_feeney_1980_says_so_and_gives_no_number(folder):
    cells = recalculated(folder, "typed-high")
    assert "outside the range of the tables" in cells["Feeney 1980", "A3"]
    assert (
        labelled(cells, "Feeney 1980", "Why there is no estimate") == ["D is above the tables"] * 7
    )
    assert np.isnan([column(cells, letter, "Feeney 1980") for letter in "BCDEFGHIJ"]).all()
    assert all("outside-method-range" in flags for flags in column(cells, "K", "Feeney 1980"))
    assert ("Feeney 1980", "A3") not in recalculated(folder, "costa-rica")


@pytest.mark.parametrize(
    ("name", "warning"),
    [("typed-high", "most children are dead"), ("typed-short", "B5 is read as the start")],
)
def test_doubtful_input_is_warned_of_beside_the_status_and_above_the_results(folder, name, warning):
    cells = recalculated(folder, name)
    assert cells["Input", "B13"] == "OK"
    assert warning in cells["Input", "B14"]
    assert warning in cells["Results", "A3"]
    assert ("Input", "B14") not in recalculated(folder, "costa-rica")


@pytest.mark.parametrize("name", MISTAKES)
def test_a_pasted_mistake_is_named_and_gives_no_results(folder, name):
    cells = recalculated(folder, f"wrong-{name}")
    assert cells["Input", "B13"].startswith("No results")
    assert any(MISTAKES[name][2] in str(v) for (sheet, _), v in cells.items() if sheet == "Input")
    assert not [v for (s, _), v in cells.items() if s == "Results" and not isinstance(v, str)]
    assert not [v for v in cells.values() if str(v).startswith(("#", "Err:"))]
