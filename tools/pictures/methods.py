"""Draws the charts of docs/methods into docs/pictures/methods.

Run it as ``python tools/pictures/methods.py``. Each chart shows what the product gives for a
bundled example. If a chart changes, check its description in the page that shows it.
"""

# pyright cannot follow the mapping of our folders to the package childmort.
# pyright: reportMissingImports=false

import tempfile
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from method_drawing import (
    BLUE,
    GREEN,
    GREY,
    PINK,
    RATE_NAMES,
    RED,
    column,
    dated_axes,
    draw_limits,
    draw_series,
    new_figure,
    per_1000,
    rows_of,
    save,
    use_style,
    where,
)

from childmort.analysis import analyse_study, records
from childmort.calc import feeney, smooth_areas
from childmort.inputs import read_example, read_study

FOLDER = Path(__file__).resolve().parents[2] / "docs" / "pictures" / "methods"
ISLANDS = "Gilbert and Ellice Islands"


def four_methods(figure: Figure) -> None:
    rows = rows_of("estimate --example panama")
    methods = [
        ("trussell", "Trussell", BLUE),
        ("palloni-heligman", "Palloni-Heligman", RED),
        ("feeney", "Feeney 1980", GREEN),
        ("feeney-worksheet", "Feeney 1976", PINK),
    ]
    for rate, title, place in [("q5", "Panama: q(5)", 121), ("q1", "Panama: q(1)", 122)]:
        axes = dated_axes(figure, title, rate, place)
        for method, label, look in methods:
            draw_series(axes, where(rows, method=method), rate, label, look)
        axes.set_ylim(0, 120)
    figure.axes[0].legend(loc="lower left")


def feeney_form(figure: Figure) -> None:
    rows = rows_of("estimate --example gilbert-ellice-1973 --form-rounding")
    axes = dated_axes(figure, f"{ISLANDS}, census of 1973, mothers aged 20 to 49", "q1")
    draw_series(axes, where(rows, method="feeney-worksheet"), "q1", "Work form of 1976", BLUE)
    draw_series(axes, where(rows, method="feeney")[1:], "q1", "Equations of 1980", RED)
    axes.set_ylim(0, 140)
    axes.legend(loc="lower left")


def feeney_crossing(figure: Figure) -> None:
    census, group = read_example("costa-rica").tables[0], 2
    result = feeney(census.counts, date=census.date)
    date, rate = result.date[group], 1000 * result.q1[group]
    end, years = date + result.years_before[group], 10
    axes = dated_axes(figure, "Costa Rica: six trends that fit the mothers aged 25-29", "q1")
    trends = zip(1000 * result.rates_at_census[group], 1000 * result.declines[group], strict=True)
    for at_census, decline in trends:
        axes.plot([end - years, end], [at_census + years * decline, at_census], color=BLUE["color"])
        axes.text(end + 0.1, at_census, f"r = {decline:.0f}", va="center")
    axes.plot(date, rate, markersize=8, **RED)
    axes.text(date, rate + 5, f"{rate:.1f} in {date:.1f}")
    axes.set_xlim(right=end + 1)


def trussell(figure: Figure) -> None:
    rows = rows_of("estimate --example panama --method trussell")
    axes = dated_axes(figure, "Panama, West family, with 95% intervals and mothers' ages", "q5")
    draw_series(axes, rows, "q5", "", BLUE)
    draw_limits(axes, rows, "q5_lower", "q5_upper", BLUE)
    for row in rows:
        axes.text(row["date"], 1000 * row["q5_lower"] - 3, row["age_group"], ha="center", va="top")
    axes.set_ylim(bottom=0)


def palloni_heligman(figure: Figure) -> None:
    command = "estimate --example panama --method palloni-heligman --family latin-american"
    axes = dated_axes(figure, "Panama, Latin American family", "q5")
    for mean_age, look in [(31, RED), (28, BLUE), (25, GREEN)]:
        rows = rows_of(f"{command} --mean-age {mean_age}")
        draw_series(axes, rows, "q5", f"M = {mean_age}", look)
    axes.legend(loc="lower left")


def brass(figure: Figure) -> None:
    rows = rows_of("estimate --example colombia --method all --decline 0.02")
    axes = dated_axes(figure, "Colombia, survey of 1976", "q5")
    draw_series(axes, where(rows, method="brass"), "q5", "Periods (brass)", BLUE)
    label = "Cohorts, by date of birth (brass-decline)"
    draw_series(axes, where(rows, method="brass-decline"), "q5", label, RED)
    axes.set_ylim(0, 185)
    axes.legend(loc="lower left")


def maternal_age_cohort(figure: Figure) -> None:
    axes = dated_axes(figure, "Panama, survey of 1976", "q5")
    methods = [("trussell", "Trussell", RED), ("maternal-age-cohort", "Maternal age cohort", BLUE)]
    for method, label, look in methods:
        rows = rows_of(f"estimate --example panama --method {method}")
        draw_series(axes, rows, "q5", label, look)
    axes.legend(loc="lower left")


def changing_fertility(figure: Figure) -> None:
    steady = rows_of("estimate --example gilbert-ellice-1973 --method trussell")
    changing = rows_of("estimate --example gilbert-ellice --method trussell-changing")
    axes = dated_axes(figure, f"{ISLANDS}, census of 1973, mothers aged 20 to 39", "q5")
    draw_series(axes, steady[1:5], "q5", "Steady fertility (trussell)", BLUE)
    draw_series(axes, changing, "q5", "Changing fertility (trussell-changing)", RED)
    axes.legend(loc="lower left")


def draw_truth(axes: Axes, years: int) -> None:
    """The true under-five mortality of the simulated example, for so many years before it."""
    truth = rows_of("simulate --like-example --table truth")[: years + 1]
    draw_series(axes, truth, "q5", "Truth", {"color": "black", "linestyle": "--"})


def durations(figure: Figure) -> None:
    axes = dated_axes(figure, "The simulated survey", "q5")
    methods = [
        ("trussell", "By age of mother", GREEN),
        ("first-birth", "By time since first birth", BLUE),
        ("marriage", "By duration of marriage", RED),
    ]
    for method, label, look in methods:
        rows = rows_of(f"estimate --example simulated --method {method}")
        draw_series(axes, rows, "q5", label, look)
    draw_truth(axes, 15)
    axes.set_ylim(60, 150)
    axes.legend(loc="lower left")


def families(figure: Figure) -> None:
    rows = rows_of("families --example colombia")
    marked = {"chilean": RED, "latin-american": BLUE, "north": GREEN}
    others = sorted(set(column(rows, "family")) - set(marked))
    for rate, title, place in [("q5", "Colombia: q(5)", 121), ("q1", "Colombia: q(1)", 122)]:
        axes = figure.add_subplot(place, title=title, ylabel=RATE_NAMES[rate])
        for family in [*others, *marked]:
            series = where(rows, family=family)
            look = marked.get(family, {"color": GREY, "linewidth": 1})
            (line,) = axes.plot(column(series, "age_group"), per_1000(series, rate), **look)
            if family in marked:
                line.set_label(family.replace("-", " ").title())
            elif family == others[0]:
                line.set_label("The other six")
        axes.set(xlabel="Age of mothers", ylim=(0, 190))
        axes.tick_params("x", labelsize=8)
    figure.axes[0].legend(loc="lower left")


def correction_factors(figure: Figure) -> None:
    title = "Total fertility 6, pace 0.643"
    axes = figure.add_subplot(title=title, xlabel="Age of mothers", ylabel="Factor")
    axes.axhline(1, color=GREY)
    for age, look in [(22.7, RED), (19.6, BLUE), (17.4, GREEN)]:
        rows = rows_of(f"model --marriage-age {age} --tfr 6 --pace 0.643")
        label = f"Mean age at marriage {age}"
        axes.plot(column(rows, "age_group"), column(rows, "factor"), label=label, **look)
    axes.legend(loc="lower right")


def family_size(figure: Figure) -> None:
    rows = where(rows_of("family-size --example simulated"), age_group="35-39")
    sizes = [str(size).removesuffix(".0") for size in column(rows, "family_size")]
    title = "The simulated survey, mothers aged 35-39, with 95% intervals"
    axes = figure.add_subplot(title=title, xlabel="Children ever born", ylabel="Relative risk")
    axes.axhline(1, color=GREY)
    axes.plot(sizes, column(rows, "relative_risk"), linestyle="", **BLUE)
    axes.vlines(range(len(rows)), column(rows, "lower"), column(rows, "upper"), color=BLUE["color"])
    axes.set_yscale("log")
    axes.set_yticks([0.25, 0.5, 1, 2, 4], ["0.25", "0.5", "1", "2", "4"])
    axes.minorticks_off()


def log_quadratic(figure: Figure) -> None:
    rows = rows_of("estimate --example panama --method trussell --log-quadratic a")[2:]
    axes = dated_axes(figure, "Panama, 1976: model A, with 95% intervals", "q5")
    axes.set_ylabel("Deaths per 1,000 births")
    for rate, label, look in (
        ("q5", "Under five", BLUE),
        ("q1_modelled", "Infant, modelled", RED),
        ("neonatal_modelled", "Neonatal, modelled", GREEN),
    ):
        draw_series(axes, rows, rate, label, look)
        draw_limits(axes, rows, f"{rate}_lower", f"{rate}_upper", look)
    axes.set_ylim(bottom=0)
    axes.legend(loc="lower left", ncols=3)


def mortality_index(figure: Figure) -> None:
    rows = rows_of("index --example simulated --by residence --by education")
    rows.sort(key=lambda row: row["index"])
    groups = [f"{row['residence'].capitalize()}, {row['education']}" for row in rows]
    title = "The simulated survey, with 95% intervals"
    axes = figure.add_subplot(title=title, xlabel="Mortality index (all women = 1)")
    axes.axvline(1, color=GREY)
    axes.plot(column(rows, "index"), groups, linestyle="", **BLUE)
    axes.hlines(range(len(rows)), column(rows, "lower"), column(rows, "upper"), color=BLUE["color"])
    axes.margins(y=0.15)
    figure.set_figheight(2.6)


def small_areas(figure: Figure) -> None:
    rows = rows_of("index --example simulated --by cluster --ages 25-39")[:9]
    deaths = [round(row["children_dead"]) for row in rows]
    found = smooth_areas(deaths, [round(row["expected_dead"], 1) for row in rows])
    places = range(1, len(rows) + 1)
    axes = figure.add_subplot(title="Nine clusters of the simulated survey", xticks=places)
    axes.set(xlabel="Cluster", ylabel="Mortality over that of all nine", ylim=(0, 2.45))
    axes.axhline(1, color=GREY)
    axes.vlines(places, found.lower, found.upper, color=BLUE["color"])
    axes.plot(places, found.ratio, linestyle="", label="Smoothed, with 95% limits", **BLUE)
    axes.plot([place - 0.15 for place in places], found.ratio_raw, linestyle="", label="Raw", **RED)
    axes.legend(loc="upper left")


def successive_censuses(figure: Figure) -> None:
    form = "--method feeney-worksheet --form-rounding"
    axes = dated_axes(figure, f"{ISLANDS}, by Feeney's work form", "q1")
    for year, look in [(1968, BLUE), (1973, RED)]:
        rows = rows_of(f"estimate --example gilbert-ellice-{year} {form}")
        draw_series(axes, rows, "q1", f"Census of {year}", look)
    trend = rows_of(f"trend --example gilbert-ellice {form} --at 1953 --at 1972")
    ends = where(trend, approach="successive", measure="level-at")
    axes.plot(column(ends, "start"), per_1000(ends, "q1"), "k--", label="Level and decline")
    axes.set_ylim(0, 165)
    axes.legend(loc="lower left")


def direct(figure: Figure) -> None:
    axes = dated_axes(figure, "The simulated survey, with 95% intervals", "q5")
    periods = [("--calendar-years", "Single years", RED), ("", "Five-year periods", BLUE)]
    for option, label, look in periods:
        rows = where(rows_of(f"direct --example simulated {option}"), indicator="u5mr")
        draw_series(axes, rows, "q", label, {**look, "linestyle": ""})
        draw_limits(axes, rows, "lower", "upper", look)
    draw_truth(axes, 14)
    axes.set_ylim(50, 145)
    axes.legend(loc="lower left")


def combined_trend(figure: Figure) -> None:
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder) / "study.toml"
        source = 'example = "gilbert-ellice-1973"\nkind = "census"'
        study.write_text(f"version = 1\n[[source]]\n{source}\n", encoding="utf-8")
        years = where(records(analyse_study(read_study(study))), indicator="u5mr", flags="")
    axes = dated_axes(figure, f"{ISLANDS}, census of 1973", "q5")
    band = per_1000(years, "lower"), per_1000(years, "upper")
    axes.fill_between(column(years, "date"), *band, color="#cce3f0", label="95% band")
    draw_series(axes, years, "q", "Trend", {"color": BLUE["color"]})
    points = rows_of("estimate --example gilbert-ellice-1973 --method trussell")[2:]
    label = "Trussell's estimates, with 95% sampling intervals"
    draw_series(axes, points, "q5", label, {**RED, "linestyle": ""})
    draw_limits(axes, points, "q5_lower", "q5_upper", RED)
    axes.set_ylim(bottom=0)
    axes.legend(loc="lower left")


CHARTS = {
    "indirect": four_methods,
    "feeney-form": feeney_form,
    "feeney-crossing": feeney_crossing,
    "trussell": trussell,
    "palloni-heligman": palloni_heligman,
    "brass": brass,
    "maternal-age-cohort": maternal_age_cohort,
    "changing-fertility": changing_fertility,
    "durations": durations,
    "families": families,
    "log-quadratic": log_quadratic,
    "model": correction_factors,
    "family-size": family_size,
    "mortality-index": mortality_index,
    "areas": small_areas,
    "trends": successive_censuses,
    "direct": direct,
    "combined-trend": combined_trend,
}


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    use_style()
    for name, draw in CHARTS.items():
        figure = new_figure()
        draw(figure)
        save(figure, FOLDER / f"{name}.png")


if __name__ == "__main__":
    main()
