"""The manual's computed tables. Run as a script, it writes them between their marks."""

import sys

import pytest

from support import age_cohort, bias, countries, coverage, model_survey, published
from support.areas import tables as area_tables
from support.comparison import EXACT, markdown_table
from support.needs import ROOT
from support.real_countries import age_patterns
from support.real_countries.tables import errors_table

_PAGES = {"errors": "methods/combined-trend.md", "model-errors": "methods/log-quadratic.md"}


def _page(block):
    return ROOT / "docs" / _PAGES.get(block, "reference/validation.md")


def published_tables():
    parts = []
    for comparison in published.comparisons():
        columns, rows = comparison.columns, []
        for i, row in enumerate(comparison.rows):
            cells = []
            for column in columns:
                printed = column.printed.split()[i]
                places = len(printed.partition(".")[2])
                if column.tolerance > EXACT:
                    places += 1
                cells.append(f"{printed} / {column.computed[i]:.{places}f}")
            rows.append([row, *cells])
        limits = [f"{c.tolerance:g}" if c.tolerance > EXACT else "exact" for c in columns]
        header = [comparison.heading, *(c.name for c in columns)]
        table = markdown_table(header, [*rows, ["Tolerance", *limits]])
        parts.append(f"### {comparison.title}\n\n{table}")
    return "\n\n".join(parts)


QUICK = {
    "bias": bias.by_scenario,
    "infant": bias.infant,
    "defaults": bias.defaults,
    "model-survey": model_survey.markdown,
    "age-cohort": age_cohort.by_level,
    "age-cohort-dates": age_cohort.dates,
    "age-cohort-censuses": age_cohort.real_censuses,
    "published": published_tables,
    "errors": errors_table,
    "model-errors": age_patterns.errors_table,
    "age-patterns": age_patterns.scores_tables,
    "measured-patterns": age_patterns.measured_table,
}
SLOW = {
    "coverage": {"coverage": coverage.markdown},
    "countries": {"countries": countries.markdown},
    "areas": {
        "area-ages": area_tables.by_ages,
        "area-censuses": area_tables.of_censuses,
        "area-simulations": area_tables.of_simulations,
    },
}


def _marks(block):
    return f"<!-- {block}: written by tasks.py -->\n\n", f"\n\n<!-- end of {block} -->"


def written(block):
    start, end = _marks(block)
    return _page(block).read_text(encoding="utf-8").partition(start)[2].partition(end)[0]


def write(block, text):
    start, end = _marks(block)
    head, _, rest = _page(block).read_text(encoding="utf-8").partition(start)
    _page(block).write_text(head + start + text + end + rest.partition(end)[2], encoding="utf-8")


if __name__ == "__main__":
    blocks = SLOW.get("".join(sys.argv[1:]), QUICK)
    for name, make in blocks.items():
        try:
            write(name, make())
        except pytest.skip.Exception as reason:
            print(f"{name} is left as it was: {reason}")
