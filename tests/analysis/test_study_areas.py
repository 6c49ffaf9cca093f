"""A study's areas are scaled to its trend, and followed from census to census."""

import numpy as np
import pytest

from childmort.analysis import analyse_study
from childmort.inputs import read_study
from support.studies import census_rows, districts, falling, write_rows, write_study


def two_censuses(folder, earlier, later):
    sources = []
    for year, rates in ((2000, earlier), (2015, later)):
        table = [
            row for name, q5 in rates.items() for row in census_rows(falling(q5, 0.035), area=name)
        ]
        write_rows(folder / f"{year}.csv", table)
        sources.append(f'file = "{year}.csv"\ndate = {year}.5\nkind = "census"\nareas = "area"')
    return analyse_study(read_study(write_study(folder, *sources)))


def test_areas_average_to_the_trend_and_each_has_its_change(tmp_path):
    earlier, later = {"C": 0.16, "Ab": 0.10, "B": 0.13}, {"A-b": 0.09, "B": 0.08, "C": 0.06}
    analysis = two_censuses(tmp_path, earlier, later)
    for areas in analysis.areas:
        rates, weights = np.transpose([(a.rate.value, a.expected) for a in areas.groups])
        level = analysis.trends["u5mr"].at(areas.date)
        assert np.average(rates, weights=weights) == pytest.approx(level.value)
        assert (areas.on_trend, areas.limits_carry_error) == (True, False)
    last, first = analysis.areas
    assert (last.earlier, first.earlier) == (first, None)
    truth = np.array([0.09 / 0.10, 0.08 / 0.13, 0.06 / 0.16])
    relative = [area.relative_change.value for area in last.groups]
    assert relative == pytest.approx(truth / (0.23 / 0.39), rel=0.02)
    for area, change in zip(last.groups, truth, strict=True):
        assert area.change.value == pytest.approx(area.rate.value / area.earlier.rate.value)
        assert area.change.lower < change < area.change.upper
        assert area.with_national_error.lower < area.rate.lower


def test_no_change_is_given_if_an_area_was_split(tmp_path):
    later = {"A": 0.09, "B": 0.08, "C": 0.06}
    analysis = two_censuses(tmp_path, {"A": 0.1, "B": 0.13}, later)
    assert analysis.areas[0].earlier is None
    assert any("no change is given by area" in warning for warning in analysis.warnings)


def test_a_shared_outline_has_the_joint_rate_of_its_areas(tmp_path):
    districts(tmp_path, 9)
    head = 'map = { file = "map.geojson" }\noutlines = { "District 2" = "District 1" }'
    source = 'file = "districts.csv"\ndate = 2010.5\nareas = "district"'
    analysis = analyse_study(read_study(write_study(tmp_path, source, head=head)))
    (areas,) = analysis.areas
    rates, weights = np.transpose([(a.rate.value, a.expected) for a in areas.groups[:2]])
    assert areas.shared_rates == {"District 1": pytest.approx(np.average(rates, weights=weights))}
    assert (areas.towards_neighbours, areas.towards_regions) == (True, True)
