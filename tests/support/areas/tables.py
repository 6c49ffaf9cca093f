"""The validation page's tables of small areas."""

from functools import partial

import numpy as np

from childmort.calc.areas.deaths import deaths_in_tables
from support.areas import fertility
from support.areas.censuses import malawi, peru
from support.areas.trials import OUTLIER, clustered, scores, simulated, thinned_census
from support.comparison import markdown_table

SAMPLES, SIMULATIONS = 200, 100
_HEADER = ["Raw error", "Smoothed error", "Less by, %", "Limits hold, %", "Ranks' limits hold, %"]
_MALAWI = partial(thinned_census, malawi, 1000)
CENSUSES = {
    "Malawi, 1 child in 1,000": _MALAWI,
    "The same, with regions": partial(_MALAWI, regions=True),
    "The same, with the map": partial(_MALAWI, on_map=True),
    "The same, with regions and the map": partial(_MALAWI, regions=True, on_map=True),
    "Malawi, 1 in 1,000, mothers aged 15-49": partial(_MALAWI, counted=fertility.counted("15-49")),
    "Malawi, 1 in 100": partial(thinned_census, malawi, 100),
    "Peru, 1 in 1,000": partial(thinned_census, peru, 1000),
    "Peru, 1 in 100": partial(thinned_census, peru, 100),
}
SIMULATED = {
    "No differences": partial(simulated, "none"),
    "Independent differences": partial(simulated, "independent"),
    "Spatial differences, without the map": partial(simulated, "spatial"),
    "Spatial differences, with the map": partial(simulated, "spatial", on_map=True),
    "One area has twice the risk": partial(simulated, "times 2"),
    "One area has three times the risk": partial(simulated, "times 3"),
    "Clustered sample of women": partial(clustered, "women"),
    "The same, with its clusters ignored": partial(clustered, "women", with_clusters=False),
    "Clustered birth histories": partial(clustered, "histories"),
}


def _row(name, found):
    shares = (found[name] for name in ("gain", "covered", "ranks"))
    return [
        name,
        f"{found['raw']:.2f}",
        f"{found['smoothed']:.2f}",
        *("" if np.isnan(share) else f"{100 * share:.0f}".replace("-", "−") for share in shares),
    ]


def of_censuses():
    found = {name: scores([*map(trial, range(SAMPLES))]) for name, trial in CENSUSES.items()}
    whole = deaths_in_tables(malawi().tables)
    plain, _, _, mapped = (of_trial["by_area"] for of_trial in list(found.values())[:4])
    worst = [
        [
            malawi().names[area],
            f"{whole.deaths[area] / whole.expected[area]:.2f}",
            f"{whole.expected[area] / 1000:.1f}",
            *(f"{100 * holds[area]:.0f}" for holds in (plain, mapped)),
        ]
        for area in np.argsort(plain, kind="stable")[:4]
    ]
    header = ["Malawi's worst cases", "True ratio", "Deaths expected in a sample", "Limits hold, %"]
    return "\n\n".join(
        [
            markdown_table(["Sample", *_HEADER], [_row(*item) for item in found.items()]),
            markdown_table([*header, "With regions and the map, %"], worst),
        ]
    )


def of_simulations():
    rows = []
    for name, trial in SIMULATED.items():
        trials = [*map(trial, range(SIMULATIONS))]
        rows.append(_row(name, scores(trials)))
        if name.startswith("One area"):
            rows.append(_row("That area alone", scores(trials, [OUTLIER])))
    return markdown_table(["Areas", *_HEADER], rows)


def by_ages():
    rows = [
        [
            case,
            *("{:.2f} ({:.2f})".format(*fertility.ratios(case, ages)) for ages in fertility.AGES),
        ]
        for case in fertility.CASES
    ]
    return markdown_table(["How the area differs", *fertility.AGES], rows)
