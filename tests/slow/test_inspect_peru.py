"""The command that inspect gives for Peru's workbook, which takes some seconds to read."""

import shlex

from support.needs import shared


def test_the_command_gives_the_published_counts(rows):
    found = rows("inspect", shared("samples/peru-2025-census.xlsx"))
    command = next(row["command"] for row in found if row["sheet"] == "FEC1")
    estimates = rows(*shlex.split(command)[1:], "--method", "trussell")
    country = next(row for row in estimates if row["age_group"] == "25-29")
    assert round(country["mean_parity"], 4) == 0.8873
    assert round(country["proportion_dead"], 5) == 0.01152
