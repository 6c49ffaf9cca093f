"""The other kinds of workbook, recalculated by LibreOffice: as written, and with new input."""

import numpy as np
import pytest

from childmort.inputs import InputError
from childmort.inputs.stored.names import KINDS
from support.commands import command, command_rows
from support.libreoffice import convert
from support.needs import shared
from support.office import running_calc
from support.tables import HEADER, ROWS, csv_text
from support.workbooks import agreeing_formulas, edited, labelled, numbers, values, yellow

pytestmark = pytest.mark.thorough

SIMULATED, GILBERT = ("--example", "simulated"), ("--example", "gilbert-ellice")
OTHER_MODEL = ("--family", "south", "--convert", "logit", "--sex", "female")
SPARSE = [(20, 0, 0), (18, 12, 12), (15, 30, 28), (12, 40, 35), (0, 0, 0), (9, 45, 38), (6, 33, 0)]
JUMPY = [
    [age, women, born, born - 60 if age == "25-29" else alive] for age, women, born, alive in ROWS
]
LOW = [[age, women, born, born - 9] for age, women, born, _ in ROWS]


def groups(*tables):
    rows = [
        [name, *row]
        for name, table in zip(("=1+1", "-b", "@c", "d"), tables, strict=True)
        for row in table
    ]
    return csv_text(rows, ["group", *HEADER])


def scaled(factor):
    return [
        [age, women, born, round(born - factor * (born - alive))]
        for age, women, born, alive in ROWS
    ]


def censuses(earlier, later, years=(1990.5, 2000.5)):
    rows = [
        [year, *row] for year, table in zip(years, (earlier, later), strict=True) for row in table
    ]
    return csv_text(rows, ["date", *HEADER])


sparse = [[row[0], *counts] for row, counts in zip(ROWS, SPARSE, strict=True)]
FILES = {
    "odd.csv": groups(sparse, JUMPY, LOW, scaled(3)),
    "short.csv": groups(*(scaled(factor)[:5] for factor in (1, 0.8, 1.2, 0.5))),
    "apart.csv": censuses(scaled(1.3), scaled(0.5), (1970.5, 2000.5)),
    "gaps.csv": censuses(sparse, JUMPY),
    "falling.csv": censuses(scaled(1.1), JUMPY, (1995.5, 2000.5)),
    "mothers.csv": csv_text(
        [["0-4", 100, 101, 99], ["5-9", 900, 3000, 2900], ["10-14", 800, 3300, 2200]],
        ["years_since_first_birth", *HEADER[1:]],
    ),
    "children.csv": csv_text(
        zip(
            (0, 1, 3, 6, 12, 24, 60, 120),
            (0, 9, 4, 3, 2, 1, 0, 0),
            (5, 8, 260, 20, 200, 9, 0, 0),
            strict=True,
        ),
        ["age_months", "dead", "alive"],
    ),
}
BY_REGION, BY_GROUP = (*SIMULATED, "--by", "region"), ("--by", "group")
# For each kind, the first is only written. The others are typed over it, or over the blank one.
CASES = {
    "censuses": {
        "gilbert": (*GILBERT, "--form-rounding"),
        "apart": ("apart.csv",),
        "gaps": ("gaps.csv", "--sex", "male"),
    },
    "changing-fertility": {
        "gilbert": GILBERT,
        "births": (*SIMULATED, "--convert", "logit"),
        "falling": ("falling.csv", "--sex", "female"),
    },
    "first-birth": {"simulated": SIMULATED, "odd": ("mothers.csv", *OTHER_MODEL)},
    "districts": {
        "regions": BY_REGION,
        "odd": ("odd.csv", *BY_GROUP, "--date", "2000-02-29"),
        "short": ("short.csv", *BY_GROUP, *OTHER_MODEL, "--design-effect", "2"),
    },
    "index": {
        "regions": BY_REGION,
        "odd": ("odd.csv", *BY_GROUP, "--level", "25", "--family", "north", "--sex", "male"),
        "short": (
            "short.csv",
            *BY_GROUP,
            "--ages",
            "20-34",
            "--design-effect",
            "2",
            "--date",
            "2000.5",
        ),
    },
    "family-size": {"simulated": SIMULATED, "wider": (*SIMULATED, "--design-effect", "1.5")},
    "cohort-life-table": {
        "colombia": ("--example", "colombia"),
        "births": SIMULATED,
        "few": ("children.csv",),
    },
    "period-life-table": {
        "simulated": SIMULATED,
        "earlier": (*SIMULATED, "--period-end", "1995-01"),
    },
}
SIZED_TO_THE_DATA = ("districts", "index", "period-life-table")
TYPED = [(kind, case) for kind, cases in CASES.items() for case in list(cases)[1:]]
FIRST = {kind: next(iter(cases)) for kind, cases in CASES.items()}

# Somoza (1980), table 4.9, 1961-65: his deaths and corresponding births, each split in two.
SOMOZA = {"B5": 1961, "B6": 1965, "B7": 1976.5}
for row, pair in enumerate(
    zip((112.5, 33.5, 41, 50.5, 63.5), (3073, 3046, 3012, 2965, 2829.5), strict=True), 12
):
    for whole, half, total in zip("CD", "FG", pair, strict=True):
        SOMOZA |= {f"{whole}{row}": total - 10.5, f"{half}{row}": 21}
EDITS = {
    "level": ("censuses-gilbert", {"B9": 1967.5}),
    "far": ("censuses-gilbert", {"B9": 1980}),
    "older": ("districts-regions", {("Summary", "B4"): "35-39", ("Ratios", "B9"): "yes"}),
    "one-district": ("districts-regions", {"E23": 10**6}),
    "plain-index": ("index-short", {"B9": "15-49", "B10": 1}),
    "somoza": ("period-life-table-blank", SOMOZA),
    "more-ages": (
        "cohort-life-table-colombia",
        {"B16": 30, "C16": 3000, "A17": 180, "B17": 22, "C17": 3244},
    ),
    "fewer-ages": ("cohort-life-table-colombia", {"C16": None, "B16": None, "C15": 10**4}),
}
MISTAKES = {
    "one-date": ("censuses-gilbert", {"B5": None}, "give both dates"),
    "swapped": ("censuses-gilbert", {"B5": 1980}, "give both dates"),
    "no-rise": ("changing-fertility-gilbert", {"E13": 9}, "The parity did not rise"),
    "gap": ("first-birth-simulated", {"C14": None}, "Type three numbers"),
    "nameless": ("index-regions", {"A16": None}, "Type its name"),
    "twice": ("index-short", {"A23": "@c"}, "This name is used twice"),
    "out-of-step": ("index-short", {"A22": "-b"}, "Its rows have two names"),
    "uneven": ("index-short", dict.fromkeys(["C27", "D27", "E27"]), "Go on as far as the others"),
    "below": ("index-short", {"C44": 5}, "counts below the yellow cells"),
    "relabelled": ("first-birth-simulated", {"A13": "5-9"}, "The label was changed"),
    "level-30": ("index-regions", {"B8": 30}, "in B8, give a number from 1 to 25"),
    "more-dead": ("family-size-simulated", {"C24": 10**5}, "more are dead than were born"),
    "text": ("family-size-simulated", {"C11": "many"}, "give numbers"),
    "ages": ("cohort-life-table-colombia", {"A12": 2}, "The ages must rise"),
    "too-soon": ("period-life-table-blank", SOMOZA | {"B7": 1966.5}, "a year or more after"),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinds")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    paths = []
    for kind, cases in CASES.items():
        for case, arguments in (cases | {"blank": ()}).items():
            given = in_folder(folder, arguments)
            command("workbook", *given, "--kind", kind, "-o", folder / f"{kind}-{case}.xlsx")
        paths += [folder / f"{kind}-{case}.xlsx" for case in (FIRST[kind], "blank")]
    for kind, case in TYPED:
        under = folder / f"{kind}-{FIRST[kind] if kind in SIZED_TO_THE_DATA else 'blank'}.xlsx"
        cells = yellow(folder / f"{kind}-{case}.xlsx")
        paths.append(edited(under, folder / f"typed-{kind}-{case}.xlsx", cells))
    for name, (under, cells, *_) in (EDITS | MISTAKES).items():
        paths.append(edited(folder / f"{under}.xlsx", folder / f"{name}.xlsx", cells))
    convert(paths, folder / "saved")
    return folder


@pytest.fixture(scope="module")
def sheet(folder):
    with running_calc(folder / "saved" / "profile") as sheet:
        yield sheet


def in_folder(folder, arguments):
    """Return the arguments, with the path of each of our files in place of its name."""
    return [folder / argument if argument in FILES else argument for argument in arguments]


def saved(folder, name):
    return values(folder / "saved" / f"{name}.xlsx")


def test_every_kind_is_tested():
    assert {"estimates", *CASES} == set(KINDS)


@pytest.mark.parametrize("case", ["filled", "blank"])
@pytest.mark.parametrize("kind", CASES)
def test_every_formula_agrees_with_calc(folder, kind, case):
    name = f"{kind}-{FIRST[kind] if case == 'filled' else case}.xlsx"
    assert agreeing_formulas(folder / "saved" / name, folder / name) > 40


@pytest.mark.parametrize(("kind", "case"), TYPED)
def test_every_formula_follows_what_is_typed(folder, kind, case):
    name = f"{kind}-{case}.xlsx"
    # These districts are typed over those of a cluster sample, whose notes stay.
    notes = [("Summary", "A6"), ("Ratios", "A4")] if kind == "districts" else []
    assert agreeing_formulas(folder / "saved" / f"typed-{name}", folder / name, notes) > 40


@pytest.mark.parametrize("name", MISTAKES)
def test_a_pasted_mistake_is_named_and_gives_no_results(folder, name):
    cells, (under, _, message) = saved(folder, name), MISTAKES[name]
    first = next(iter(cells))[0]
    assert labelled(cells, first, "Status")[0].startswith("No results")
    assert any(message in str(value) for (sheet, _), value in cells.items() if sheet == first)
    assert not [value for value in cells.values() if str(value).startswith(("#", "Err:"))]
    formulas = values(folder / f"{under}.xlsx", formulas=True)
    shown = [cell for cell in formulas if cell[0] in ("Results", "Comparison", "Life table")]
    assert not numbers(map(cells.get, shown))


def test_successive_censuses_give_feeneys_figures(folder):
    cells = saved(folder, "level")

    def found(label, nth=0):
        return numbers(labelled(cells, "Comparison", label, nth))

    assert found("Decline a year") == pytest.approx([3.9, 4.3, 4.8, 3.6, 1.5, 4.0], abs=0.05)
    assert found("Decline a year, all ages") == pytest.approx([3.7], abs=0.05)
    means = found("Their mean") + found("Their mean", 1) + found("Level", 1)
    assert means == pytest.approx([123, 124, 117], abs=0.5)
    rows = command_rows("trend", folder / "saved" / "level.xlsx")
    level = next(row["q1"] for row in rows if row["measure"] == "level-at")
    assert found("Level at the year asked for") == pytest.approx([1000 * level])
    command(
        "workbook", folder / "saved" / "far.xlsx", "--kind", "censuses", "-o", folder / "a.xlsx"
    )
    assert agreeing_formulas(folder / "saved" / "far.xlsx", folder / "a.xlsx")
    assert "yes" not in labelled(cells, "Comparison", "Extrapolated")
    assert "yes" in labelled(saved(folder, "far"), "Comparison", "Extrapolated")


def test_the_cohort_table_gives_somozas_table_i_2(folder):
    cells = saved(folder, "cohort-life-table-colombia")
    printed = [38.9, 49.5, 62.4, 80.8, 102.2, 123.5, 133.3]
    assert [cells["Life table", f"L{row}"] for row in range(9, 16)] == pytest.approx(
        printed, abs=0.2
    )
    assert ("Life table", "L15") not in saved(folder, "fewer-ages")
    assert saved(folder, "more-ages")["Life table", "L14"] == pytest.approx(123.5, abs=0.2)


def test_the_period_table_gives_somozas_table_4_9_and_his_cohorts(folder):
    cells = saved(folder, "somoza")
    printed = [36.6, 47.6, 61.2, 78.2, 100.6]
    assert [cells["Life table", f"F{row}"] for row in range(19, 24)] == pytest.approx(
        printed, abs=0.15
    )
    # Appendix II, ten years earlier.
    assert cells["Life table", "B14"] == "Oct 1960 to Jun 1965"
    assert cells["Life table", "E14"] == "Jul 1960 to Sep 1960, and Jul 1965 to Sep 1965"
    assert cells["Life table", "B16"] == "Jan 1960 to Dec 1963"
    assert cells["Life table", "E12"] == "Dec 1960, and Dec 1965"


def test_life_tables_from_birth_histories_are_those_of_direct(folder):
    direct = ("direct", *SIMULATED, "--life-table", "--method")
    cohort = saved(folder, "typed-cohort-life-table-births")
    expected = [1000 * row["q"] for row in command_rows(*direct, "cohort")]
    assert [cohort["Life table", f"L{row}"] for row in range(9, 16)] == pytest.approx(expected)
    periods = saved(folder, "period-life-table-simulated")
    end = f"{periods['Life table (1)', 'B6'] + 1}-01"
    rows = command_rows(*direct, "lexis", "--period-end", end)
    found = [periods[f"Life table ({n})", f"F{row}"] for n in (1, 2, 3) for row in range(19, 24)]
    assert found == pytest.approx([1000 * row["q"] for row in rows if row["age_to"] <= 24])


def test_the_summary_follows_the_age_chosen_and_isolates_a_mistake(folder):
    rows = command_rows("estimate", *BY_REGION, "--method", "trussell")
    binomial_rows = command_rows(
        "estimate", folder / "districts-regions.xlsx", "--method", "trussell"
    )
    older, broken = saved(folder, "older"), saved(folder, "one-district")
    for row in (row for row in rows if row["age_group"] == "35-39"):
        found = numbers(labelled(older, "Summary", row["region"]))[2:9]
        rates = ("q1", "q5", "q1_lower", "q1_upper", "q5_lower", "q5_upper")
        binomial = binomial_rows[rows.index(row)]
        assert found == pytest.approx([row["date"], *(1000 * binomial[rate] for rate in rates)])
    names = list(dict.fromkeys(row["region"] for row in rows))
    assert labelled(broken, "Summary", names[1]) == ["Input: See the column Check"]
    assert "some districts have no results" in broken["Input", "B12"]
    assert ("Input", "B12") not in older
    assert len(numbers(labelled(broken, "Summary", names[2]))) == 15
    assert labelled(older, "Ratios", names[0]) == ["yes"]
    assert labelled(broken, "Ratios", names[1]) == []
    for cells in (older, broken):
        assert labelled(cells, "Ratios", "Districts compared") == [len(names) - 1]


def test_typed_districts_get_nearly_the_ratios_of_areas(folder):
    cells = saved(folder, "typed-districts-short")
    # The command reads the design effect from the workbook.
    for row in command_rows("areas", folder / "saved" / "typed-districts-short.xlsx"):
        found = numbers(labelled(cells, "Ratios", row["group"].lstrip("'")))
        assert found[2] == pytest.approx(row["ratio_raw"])
        width = row["ratio_upper"] - row["ratio_lower"]
        assert found[5] == pytest.approx(row["ratio"], abs=0.01 * width)
        assert found[6:] == pytest.approx(
            [row["ratio_lower"], row["ratio_upper"]], abs=0.04 * width
        )


def test_totals_are_left_out_of_the_districts_ratios(tmp_path):
    path = tmp_path / "malawi.xlsx"
    command(
        "workbook", shared("samples/malawi-2018-census.xlsx"), "--kind", "districts", "-o", path
    )
    cells = values(path)
    assert labelled(cells, "Ratios", "Districts compared") == [32]
    assert labelled(cells, "Ratios", "Central Region") == ["yes"]


def test_the_index_of_records_is_that_of_the_command(folder):
    cells = saved(folder, "index-regions")
    for row in command_rows("index", *BY_REGION):
        found = numbers(labelled(cells, "Results", row["region"]))
        assert [found[2], found[5]] == pytest.approx([row["index"], 1000 * row["q5"]])


def test_changing_fertility_is_that_of_the_command(folder):
    rows = command_rows("estimate", *GILBERT, "--method", "trussell-changing")[1:4]
    found = numbers(labelled(saved(folder, "changing-fertility-gilbert"), "Steps", "q(x)"))
    assert found == pytest.approx([row["qx"] for row in rows])


def test_labels_that_look_like_formulas_stay_text(folder):
    for kind, sheet in (("districts", "Summary"), ("index", "Results")):
        for path in convert([folder / f"{kind}-odd.xlsx"], folder / "saved"):
            shown = {value for (in_sheet, _), value in values(path).items() if in_sheet == sheet}
            assert {"=1+1", "-b", "@c"} <= shown


@pytest.mark.parametrize(
    ("name", "reader", "original", "columns"),
    [
        (
            "censuses-gilbert",
            ("trend",),
            (*GILBERT, "--method", "feeney-worksheet", "--form-rounding"),
            "q1",
        ),
        (
            "first-birth-simulated",
            ("estimate",),
            (*SIMULATED, "--method", "first-birth"),
            "q5 date",
        ),
        ("districts-regions", ("estimate",), BY_REGION, "q5 date"),
        (
            "typed-districts-short",
            ("estimate",),
            CASES["districts"]["short"],
            "q5 q5_lower family sex",
        ),
        ("typed-index-short", ("index",), CASES["index"]["short"], "index lower q5 date"),
        ("plain-index", ("index",), ("short.csv", *BY_GROUP), "index"),
        ("family-size-simulated", ("family-size",), SIMULATED, "relative_risk"),
        ("cohort-life-table-colombia", ("direct",), ("--example", "colombia"), "q se"),
    ],
)
def test_a_saved_workbook_is_input_again(folder, name, reader, original, columns):
    original = in_folder(folder, original)
    again, before = (
        command_rows(*reader, *source) for source in ([folder / "saved" / f"{name}.xlsx"], original)
    )
    for column in columns.split():
        assert [row[column] for row in again] == pytest.approx([row[column] for row in before])


def test_changing_fertility_is_input_again(folder):
    again = command_rows("estimate", folder / "saved" / "changing-fertility-gilbert.xlsx")
    before = command_rows("estimate", *GILBERT, "--method", "trussell-changing")
    assert {row["method"] for row in again} == {"trussell-changing"}
    np.testing.assert_allclose(*([row["q5"] for row in found[1:4]] for found in (again, before)))
    with pytest.raises(InputError, match="has no women"):
        command("index", folder / "saved" / "changing-fertility-gilbert.xlsx")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--kind", "censuses", "--example", "panama"), "two dated censuses"),
        (("--kind", "changing-fertility", "apart.csv"), "five or ten years earlier"),
        (("--kind", "changing-fertility", "gaps.csv"), "five years apart"),
        (("--kind", "changing-fertility", *GILBERT, "--family", "north"), "for west"),
        (("--kind", "first-birth", "--example", "panama"), "years_since_first_birth"),
        (("--kind", "districts", *GILBERT), "one census"),
        (("--kind", "districts", "--family", "all"), "one family at a time"),
        (("--kind", "index", "--mean-age", "27"), "does not use it"),
        (("--kind", "family-size", *BY_REGION), "several populations"),
        (("--kind", "period-life-table", "--example", "colombia"), "in which period"),
        (("--kind", "period-life-table", *SIMULATED, "--period-end", "2030-01"), "a year or more"),
        (("--kind", "pyramid"), "not known"),
    ],
)
def test_data_that_do_not_suit_a_kind_are_refused(folder, tmp_path, arguments, message):
    given = in_folder(folder, arguments)
    with pytest.raises(InputError, match=message):
        command("workbook", *given, "-o", tmp_path / "a.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "row", "spare"),
    [
        ("censuses-gilbert", "B17:D17", "M1"),
        ("index-regions", "A16", "P1"),
        ("family-size-simulated", "C12", "M1"),
        ("cohort-life-table-colombia", "B10:C10", "P1"),
        ("first-birth-simulated", "B7", "M1"),
    ],
)
def test_cutting_and_pasting_stops_the_results(folder, sheet, name, row, spare):
    sheet.open_file((folder / f"{name}.xlsx").as_uri())
    assert sheet.is_protected()
    assert sheet.status() == "OK"
    sheet.cut_and_paste(row, spare)
    assert sheet.status().startswith("No results")


@pytest.mark.parametrize(
    ("name", "message"),
    [("twice", "is used twice"), ("out-of-step", "cell A22: a new name"), ("uneven", "is missing")],
)
def test_the_commands_refuse_the_groups_that_the_sheet_refuses(folder, name, message):
    with pytest.raises(InputError, match=message):
        command("index", folder / "saved" / f"{name}.xlsx")
