"""The charts of result.plot(): what is drawn is what the rows hold."""

import io
import json
import subprocess
import sys
import warnings
from collections import Counter

import numpy as np
import pytest
from matplotlib.figure import Figure

from childmort.analysis import analyse_study, records
from childmort.inputs import InputError, read_study
from childmort.reports import plots
from support.commands import command
from support.studies import census_rows, falling, write_rows, write_study

PANAMA = ("--example", "panama")
GILBERT = ("--example", "gilbert-ellice")
SIMULATED = ("--example", "simulated")


def command_rows(*arguments):
    return json.loads(command(*arguments, "--format", "json"))


def drawn(plot, rows, **settings):
    """The axes, after the chart has been rendered without a warning."""
    figure = Figure()
    ax = figure.subplots()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert plot(rows, ax, **settings) is None
        figure.savefig(io.BytesIO(), format="svg")
    assert ax.get_xlabel()
    assert ax.get_ylabel()
    return ax


def marks(ax, hollow=None):
    """The points that are marked: all of them, or only the hollow or the filled ones."""
    lines = [line for line in ax.lines if line.get_linestyle() == "None"]
    if hollow is not None:
        lines = [line for line in lines if (line.get_markerfacecolor() == "white") == hollow]
    return sorted(tuple(point) for line in lines for point in line.get_xydata().tolist())


def intervals(ax):
    """The place, the lower limit and the upper limit of each upright interval."""
    found = []
    for line in ax.lines:
        if line.get_marker() == "_":
            for (place, lower), (_, upper), _gap in line.get_xydata().reshape(-1, 3, 2).tolist():
                found.append((place, lower, upper))
    return sorted(found)


def points(rows, x, *columns, scale=1000):
    known = [row for row in rows if row[x] is not None and row[columns[0]] is not None]
    assert known
    return sorted((row[x], *(scale * row[column] for column in columns)) for row in known)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def names_and_values(ax):
    names = [label.get_text() for label in ax.get_yticklabels()]
    return {names[int(place)]: value for value, place in marks(ax)}


def districts(folder, names):
    rows = []
    for place, name in enumerate(names):
        rows += census_rows(falling(0.05 + place / 3000), district=name)
    return write_rows(folder / "districts.csv", rows), "--by", "district"


@pytest.mark.parametrize("rate", ["q1", "q5"])
def test_estimates_with_their_intervals_and_hollow_young_mothers(rate):
    rows = command_rows("estimate", *PANAMA)
    ax = drawn(plots.plot_estimates, rows, rate=rate)
    young = [row for row in rows if row["age_group"] == "15-19"]
    older = [row for row in rows if row["age_group"] != "15-19"]
    assert marks(ax, hollow=True) == points(young, "date", rate)
    assert marks(ax, hollow=False) == points(older, "date", rate)
    assert intervals(ax) == points(rows, "date", f"{rate}_lower", f"{rate}_upper")
    assert "Trussell, West" in legend(ax)
    assert ax.get_ylabel().startswith({"q1": "Infant", "q5": "Under-five"}[rate])
    assert ax.get_ylim()[0] == 0


def test_each_census_has_a_line_of_its_own():
    rows = command_rows("estimate", *GILBERT, "--method", "trussell")
    ax = drawn(plots.plot_estimates, rows)
    strokes = [line for line in ax.lines if line.get_marker() == ""]
    assert [list(line.get_xdata()) for line in strokes] == [
        [row["date"] for row in census] for census in (rows[:7], rows[7:])
    ]
    assert legend(ax)[:2] == ["data of 1968.9", "data of 1973.9"]


def test_corrected_estimates_are_drawn_beside_the_others():
    rows = command_rows("estimate", *PANAMA, "--method", "trussell", "--correct")
    ax = drawn(plots.plot_estimates, rows)
    assert marks(ax) == sorted(points(rows, "date", "q5") + points(rows, "date", "q5_corrected"))
    assert "Trussell, West, corrected" in legend(ax)


def test_without_a_date_the_years_count_back(tmp_path):
    rows = command_rows("estimate", *districts(tmp_path, ["A"]), "--method", "trussell")
    ax = drawn(plots.plot_estimates, rows)
    assert marks(ax) == points(rows, "years_before", "q5")
    assert ax.xaxis_inverted()
    assert ax.get_xlabel().startswith("Years before")


def test_many_groups_are_all_drawn_and_have_a_short_legend(tmp_path):
    table = districts(tmp_path, [f"District {number}" for number in range(300)])
    rows = command_rows("estimate", *table, "--method", "trussell", "--date", "2015.5")
    ax = drawn(plots.plot_estimates, rows)
    assert marks(ax) == points(rows, "date", "q5")
    assert len(legend(ax)) == 2
    assert "300 groups" in ax.get_legend().get_title().get_text()
    assert not intervals(ax)

    rows = command_rows("index", *table)
    highest_first = sorted((row["index"] for row in rows), reverse=True)
    assert marks(drawn(plots.plot_index, rows)) == list(enumerate(highest_first, 1))


def test_users_labels_stay_text(tmp_path):
    names = ["_north", r"$\nonsense^$", "From $1 to $2"]
    table = districts(tmp_path, names)
    ax = drawn(plots.plot_estimates, command_rows("estimate", *table, "--method", "trussell"))
    assert set(names) <= set(legend(ax))
    ax = drawn(plots.plot_index, command_rows("index", *table))
    assert set(names_and_values(ax)) == set(names)
    assert not any(label.get_parse_math() for label in ax.get_yticklabels())


def test_rows_without_values_give_a_chart_that_says_so():
    rows = [row | {"q5": None} for row in command_rows("estimate", *PANAMA)]
    ax = drawn(plots.plot_estimates, rows)
    assert not marks(ax)
    assert [text.get_text() for text in ax.texts] == ["There are no values to draw."]


def test_an_unknown_rate_is_refused():
    with pytest.raises(InputError, match="Use q1 or q5"):
        plots.plot_estimates(command_rows("estimate", *PANAMA), Figure().subplots(), rate="e0")


@pytest.mark.parametrize(("rate", "indicator"), [("q1", "imr"), ("q5", "u5mr")])
def test_direct_rates_by_period_and_group(rate, indicator):
    rows = command_rows("direct", *SIMULATED, "--by", "residence")
    ax = drawn(plots.plot_direct, rows, rate=rate)
    wanted = [row for row in rows if row["indicator"] == indicator]
    assert marks(ax) == points(wanted, "date", "q")
    assert intervals(ax) == points(wanted, "date", "lower", "upper")
    assert legend(ax)[:2] == ["rural", "urban"]


def test_direct_rates_of_one_period_are_drawn_by_group():
    rows = command_rows("direct", *SIMULATED, "--by", "region", "--method", "cohort")
    wanted = [row for row in rows if row["indicator"] == "u5mr"]
    ax = drawn(plots.plot_direct, rows)
    assert names_and_values(ax) == {row["region"]: 1000 * row["q"] for row in wanted}
    limits = ax.lines[0].get_xdata().reshape(-1, 3)[:, :2].tolist()
    assert limits == [[1000 * row["lower"], 1000 * row["upper"]] for row in wanted]


def test_a_life_table_is_drawn_by_age():
    rows = command_rows("direct", "--example", "colombia", "--life-table")
    assert marks(drawn(plots.plot_direct, rows)) == points(rows, "age_to", "q")


def test_a_trends_line_passes_through_the_levels_that_the_command_gives():
    rows = command_rows("trend", *GILBERT, "--at", "1960.5", "--at", "1990.5")
    ax = drawn(plots.plot_trend, rows, rate="q1")
    levels = [row for row in rows if row["measure"] in ("level", "level-at")]
    assert marks(ax) == points(levels, "start", "q1")
    assert {date for date, _ in marks(ax, hollow=True)} == {1990.5}
    strokes = [line for line in ax.lines if line.get_marker() == ""]
    assert [np.interp(1960.5, *line.get_data()) for line in strokes] == pytest.approx(
        [1000 * row["q1"] for row in levels if row["start"] == 1960.5]
    )


def test_a_studys_trend_and_band(tmp_path):
    study = write_study(tmp_path, 'example = "gilbert-ellice"')
    rows = records(analyse_study(read_study(study)))
    ax = drawn(plots.plot_study, rows, rate="q1")
    infant = [row for row in rows if row["indicator"] == "imr"]
    covered = [row for row in infant if not row["flags"]]
    solid, dotted = (list(map(tuple, line.get_xydata().tolist())) for line in ax.lines)
    assert solid == points(covered, "date", "q")
    assert solid + dotted[1:] == points(infant, "date", "q")
    corners = set(map(tuple, ax.collections[0].get_paths()[0].vertices.tolist()))
    assert corners == {*points(infant, "date", "lower"), *points(infant, "date", "upper")}


def test_families_with_and_without_estimates():
    rows = command_rows("families", *PANAMA, "--q1", "45", "--q5", "60")
    ax = drawn(plots.plot_families, rows)
    assert marks(ax) == points(rows, "date", "q5")
    assert legend(ax)[0].endswith("(rank 1)")
    rows = command_rows("families", "--q1", "45", "--q5", "60")
    gaps = names_and_values(drawn(plots.plot_families, rows))
    west = next(row for row in rows if row["family"] == "west")
    assert gaps[f"West (rank {west['rank']})"] == west["gap"]
    assert len(gaps) == 9


def test_the_index_by_group_and_its_regression():
    rows = command_rows("index", *SIMULATED, "--by", "region")
    found = names_and_values(drawn(plots.plot_index, rows))
    assert found == {row["region"]: row["index"] for row in rows}
    rows = command_rows("index", *SIMULATED, "--regress", "residence", "--slope", "age")
    assert names_and_values(drawn(plots.plot_index, rows)) == {
        "residence: rural (reference)": 0,
        "residence: urban": rows[2]["coefficient"],
        "age, for each unit": rows[3]["coefficient"],
    }


def test_the_index_of_women_and_of_given_values():
    rows = command_rows("index", *SIMULATED, "--per-woman")
    counts, edges, _ = drawn(plots.plot_index, rows).patches[0].get_data()
    assert counts.sum() == len(rows)
    assert counts[0] == sum(row["index"] < edges[1] for row in rows)
    rows = command_rows("index", "--value", "1.3", "--value", "0.8", "--level", "13")
    both = points(rows, "index", "q1") + points(rows, "index", "q5")
    assert marks(drawn(plots.plot_index, rows)) == sorted(both)


def test_risks_by_family_size():
    rows = command_rows("family-size", *SIMULATED)
    ax = drawn(plots.plot_family_size, rows)
    sizes = [label.get_text() for label in ax.get_xticklabels()]
    assert sizes == [*"123456789", "10+"]
    rows = [row | {"place": sizes.index(row["family_size"])} for row in rows]
    few = [row for row in rows if "few-deaths" in row["flags"]]
    assert marks(ax) == points(rows, "place", "relative_risk", scale=1)
    assert marks(ax, hollow=True) == points(few, "place", "relative_risk", scale=1)


@pytest.mark.parametrize(
    ("table", "x", "y"),
    [
        ("factors", "place", "factor"),
        ("sizes", "family_size", "simulated_surviving"),
        ("births", "interval", "probability"),
        ("marriages", "age", "share"),
    ],
)
def test_each_table_of_the_model(table, x, y):
    rows = command_rows("model", *PANAMA, "--table", table)
    ax = drawn(plots.plot_model, rows)
    shown = [row | {"place": i} for i, row in enumerate(rows) if row.get("order", 0) <= 12]
    assert marks(ax) == points(shown, x, y, scale=1)


def test_each_check_is_marked_under_its_verdict():
    rows = command_rows("check", *PANAMA)
    ax = drawn(plots.plot_checks, rows)
    verdicts = [label.get_text() for label in ax.get_xticklabels()]
    found = {check: verdicts[int(place)] for check, place in names_and_values(ax).items()}
    assert found == {row["check"]: row["verdict"] for row in rows}


def test_the_verdicts_of_many_groups_are_counted(tmp_path):
    rows = command_rows("check", *districts(tmp_path, "ABCDEFGH"))
    ax = drawn(plots.plot_checks, rows)
    checks = [label.get_text() for label in ax.get_yticklabels()]
    found = Counter()
    for verdict, bars in zip(legend(ax), ax.containers, strict=True):
        for check, bar in zip(checks, bars, strict=True):
            found[check, verdict] = bar.get_width()
    assert found == Counter((row["check"], row["verdict"]) for row in rows)


def test_each_table_of_a_simulation():
    women, births, truth = (
        command_rows("simulate", "--women", "400", "--table", table)
        for table in ("women", "births", "truth")
    )
    aged_30 = [row for row in women if row["age"] == 30]
    born = sum(row["weight"] * row["children_born"] for row in aged_30)
    mean_parity = born / sum(row["weight"] for row in aged_30)
    assert (30, pytest.approx(mean_parity)) in marks(drawn(plots.plot_simulation, women))

    dead, alive = drawn(plots.plot_simulation, births).containers
    assert sum(dead.datavalues) == sum(row["alive"] == "no" for row in births)
    in_2010 = [bar.get_height() for bar in (*dead, *alive) if round(bar.get_center()[0]) == 2010]
    assert sum(in_2010) == sum(1321 <= row["birth_date"] <= 1332 for row in births)

    both = points(truth, "date", "q1") + points(truth, "date", "q5")
    assert marks(drawn(plots.plot_simulation, truth)) == sorted(both)


def test_drawing_leaves_pyplot_and_the_users_settings_alone():
    code = """
import sys, matplotlib
from matplotlib.figure import Figure
before = dict(dict.items(matplotlib.rcParams))
from childmort.analysis import analyse, records
from childmort.inputs import read_example
from childmort.reports.plots import plot_estimates
plot_estimates(records(analyse(read_example("panama"))), Figure().subplots())
print("matplotlib.pyplot" in sys.modules, dict(dict.items(matplotlib.rcParams)) == before)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["False", "True"]
