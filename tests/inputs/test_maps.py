"""The names on a map, the outlines that areas share, and neighbours."""

import json
from itertools import combinations

import numpy as np
import pytest

from childmort.inputs import InputError
from childmort.inputs.maps import read_outlines
from childmort.inputs.neighbours import neighbours
from support.needs import shared

SQUARE = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1], [0, 0]])


@pytest.fixture
def matched(tmp_path):
    """Features stand in a row, so the left edge of an outline tells which it is."""

    def read(features, areas, placed=None):
        shapes = [
            {
                "properties": {"name": given} if isinstance(given, str) else given,
                "geometry": {"type": "Polygon", "coordinates": [np.add(SQUARE, (x, 0)).tolist()]},
            }
            for x, given in enumerate(features)
        ]
        (tmp_path / "map.json").write_text(json.dumps({"features": shapes}))
        names = {name: name.split(", ") for name in areas}
        found = read_outlines(tmp_path / "map.json", "name", names, placed)
        return found, {name: [p[0][0, 0] for p in shape] for name, shape in found.areas.items()}

    return read


def test_names_match_despite_spaces_hyphens_case_and_accents_but_no_more(matched):
    on_map = ["Nkhata Bay", "SÃO-TOMÉ", "Chikwawa", "Ward 1-11", "किला"]
    found, places = matched(
        on_map, ["Nkhatabay", "sao tome", "Chikhwawa", "Ward 1-11", "Ward 11-1", "कील"]
    )
    assert places == {"Nkhatabay": [0], "sao tome": [1], "Ward 1-11": [3]}
    assert "'Chikhwawa' (the nearest name is 'Chikwawa')" in found.warnings[0]
    assert '--outline "Chikhwawa=Chikwawa"' in found.warnings[0]


def test_namesakes_are_told_apart_by_their_regions_or_not_at_all(matched):
    areas = ["N, Central", "S, Central", "S, Coast"]
    on_map = [{"name": "Central", "in": "S"}, {"name": "Central", "in": "N"}, "Coast"]
    assert matched(on_map, areas)[1] == {"N, Central": [1], "S, Central": [0], "S, Coast": [2]}
    assert matched(["Central", "Central", "Coast"], areas)[1] == {"S, Coast": [2]}


def test_areas_share_an_outline_if_they_are_told_to(matched):
    placed = {"mzuzu": "Mzimba", "Zomba City": "Zomba", "Zomba Rural": "Zomba", "Old": "New"}
    areas = ["Mzuzu", "Mzimba", "Zomba City", "Zomba Rural", "Old"]
    found, places = matched(["Mzimba", "Zomba", "New"], areas, placed)
    assert places == {"Mzimba": [0], "Zomba City + Zomba Rural": [1], "Old": [2]}
    assert found.shared["Mzimba"] == ["Mzimba", "Mzuzu"]
    assert [found.numbers[name] for name in areas] == [0, 0, 1, 1, 2]
    assert (found.neighbours.tolist(), found.warnings) == ([[0, 1], [1, 2]], ())


@pytest.mark.parametrize("placed", [{"Mzuzu": "Mzimbo"}, {"Mzimbo": "Mzimba"}])
def test_a_misspelt_area_or_outline_is_refused(matched, placed):
    with pytest.raises(InputError, match=r"'Mzimbo'\. The nearest is 'Mzimba'"):
        matched(["Mzimba"], ["Mzimba", "Mzuzu"], placed)


def test_bricks_with_no_vertex_in_common_find_their_neighbours():
    rng = np.random.default_rng(0)
    corners = [np.array([x + y % 2 / 2, y]) for y in range(12) for x in range(12)]
    bricks = [[SQUARE[:4] + corner + rng.normal(0, 0.002, (4, 2))] for corner in corners]
    pairs = combinations(range(len(corners)), 2)
    touching = [[a, b] for a, b in pairs if np.hypot(*(corners[a] - corners[b])) < 1.2]
    assert neighbours(bricks).tolist() == touching


def test_a_small_town_borders_a_vast_district_but_an_island_and_a_corner_do_not():
    town = SQUARE / 100 + [0.5, 0.5]
    beside = SQUARE / 100 + [1, 0.3]
    outlines = [[SQUARE, town], [town], [beside], [SQUARE + 1], [SQUARE / 100 + [-0.02, 0.5]]]
    assert neighbours(outlines).tolist() == [[0, 1], [0, 2]]


@pytest.mark.parametrize(("count", "key"), [(28, "name"), (32, "area_name")])
def test_malawis_neighbours_are_the_districts_that_share_vertices(count, key):
    path = shared(f"samples/malawi-{count}-districts.geojson")
    names = {feature["properties"][key]: [] for feature in json.loads(path.read_text())["features"]}
    found = read_outlines(path, None, names)
    vertices = [
        {tuple(point) for polygon in outline for ring in polygon for point in ring.round(6)}
        for outline in found.areas.values()
    ]
    pairs = [[a, b] for a, b in combinations(range(count), 2) if vertices[a] & vertices[b]]
    assert found.neighbours.tolist() == pairs

    # With each vertex moved by itself, by about 50 metres, no two outlines have one in common.
    rng = np.random.default_rng(0)
    moved = [
        [ring + rng.normal(0, 0.0005, ring.shape) for polygon in outline for ring in polygon]
        for outline in found.areas.values()
    ]
    after = neighbours(moved).tolist()
    assert all(pair in pairs for pair in after)
    assert len(after) >= 0.9 * len(pairs)
