"""The command areas, from each kind of data."""

import numpy as np
import pytest

import childmort
from childmort.analysis import IndexSettings
from childmort.analysis.areas.run import analyse_areas
from childmort.inputs import read_table
from support.needs import shared
from support.studies import census_rows, districts, write_rows

pytestmark = pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
COUNTS = ("women", "children_born", "children_dead")


def summed(tables, **labels):
    return [
        of_age[0] | {count: sum(row[count] for row in of_age) for count in COUNTS} | labels
        for of_age in zip(*tables, strict=True)
    ]


def by_name(result, name="area"):
    return {row[name]: row for row in result.to_records()}


def test_large_areas_keep_their_rates_and_a_small_one_without_deaths_gets_one(rows, tmp_path):
    truth = {"A": 0.05, "B": 0.08, "C": 0.12}
    table = [row for name, q5 in truth.items() for row in census_rows(q5, area=name)]
    table += [row | {"children_dead": 0} for row in census_rows(0.1, 0.005, area="Tiny")]
    path = write_rows(tmp_path / "census.csv", table)
    found = {row["area"]: row for row in rows("areas", path, "--by", "area", "--date", 2020.5)}
    assert [found[name]["q5"] for name in truth] == pytest.approx([*truth.values()], rel=0.03)
    tiny = found["Tiny"]
    assert (tiny["ratio_raw"], tiny["q5_raw"], tiny["flags"]) == (0, 0, "few-deaths")
    assert 0.02 < tiny["q5"] < 0.1
    assert (found["C"]["rank"], found["C"]["chance_above"]) == (1, 1)
    assert tiny["rank_lower"] < tiny["rank_upper"]


@pytest.mark.parametrize("total_first", [True, False])
def test_subtotals_are_no_areas_and_tell_the_same_regions_as_a_column(tmp_path, total_first):
    rng, plain, published = np.random.default_rng(1), [], []
    for region, q5 in {"North": 0.05, "Centre": 0.1, "South": 0.15}.items():
        parts = [census_rows(q5, 0.1 + rng.random(), rng, area=f"{region} {n}") for n in range(5)]
        plain += [{"region": region} | row for part in parts for row in part]
        total = summed(parts, area=region)
        blocks = [total, *parts] if total_first else [*parts, total]
        published += [row for block in blocks for row in block]
    nested = childmort.areas(write_rows(tmp_path / "a.csv", plain), by=["region", "area"])
    blocks = childmort.areas(write_rows(tmp_path / "b.csv", published), by="area")
    alone = childmort.areas(tmp_path / "a.csv", by="area")
    assert list(by_name(blocks)) == list(by_name(nested))
    assert list(blocks.to_frame().ratio) == pytest.approx(list(nested.to_frame().ratio))
    assert "their regions" in blocks.to_text()
    errors = [
        np.std(result.to_frame().q5 / np.repeat([0.05, 0.1, 0.15], 5)) for result in (blocks, alone)
    ]
    assert errors[0] < errors[1]


def test_a_total_with_parts_that_the_areas_lack_is_no_area(tmp_path):
    rng = np.random.default_rng(2)
    halves = {name: [census_rows(0.1, 1 + rng.random(), rng) for _ in range(2)] for name in "ABCD"}
    table = summed([half for both in halves.values() for half in both], area="Land", part="Total")
    for side, part in enumerate(("Urban", "Rural")):
        table += summed([both[side] for both in halves.values()], area="Land", part=part)
    for name, both in halves.items():
        table += summed(both, area=name, part="Total")
    path = write_rows(tmp_path / "census.csv", table)
    listing = analyse_areas(read_table(path, by=["area", "part"]), ["area"], IndexSettings())
    assert [row["area"] for row in listing.records()] == list("ABCD")


def test_namesakes_stay_apart_and_only_crossed_columns_are_warned_of(tmp_path):
    def found(places):
        table = [
            row
            for size, (region, area) in enumerate(places, 20)
            for row in census_rows(size / 200, size, region=region, area=area)
        ]
        path = write_rows(tmp_path / "census.csv", table)
        return childmort.areas(path, by=["region", "area"], date=2020.5)

    nested = found([("N", "Central"), ("N", "A"), ("S", "Central"), ("S", "B")])
    assert list(nested.to_frame()["rank"]) == [4, 3, 2, 1]
    assert not nested.warnings
    crossed = found([(region, part) for region in "NS" for part in ("urban", "rural")])
    assert "occur in nearly every 'region'" in crossed.warnings[0]


def test_a_design_effect_smooths_more_and_a_map_is_used(tmp_path):
    path = districts(tmp_path, 9)
    usual, widened = (childmort.areas(path, by="district", design_effect=e) for e in (1, 50))
    assert widened.to_frame().ratio.std() < usual.to_frame().ratio.std()
    mapped = childmort.areas(path, by="district", map=tmp_path / "map.geojson")
    assert "their neighbours" in mapped.to_text()
    assert list(mapped.to_frame().ratio) != list(usual.to_frame().ratio)
    assert len(mapped.plot().get_yticklabels()) == 9


def test_the_raw_rates_of_births_and_of_women_agree_with_the_other_commands():
    births, women = shared("samples/dhs-model-births.dta"), shared("samples/dhs-model-women.sav")
    direct = childmort.direct(births, by="v024", periods=1, period_months=120).to_frame()
    found = childmort.areas(births, by="v024").to_frame()
    # The two differ in how they share exposure between periods.
    assert list(found.q5_raw) == pytest.approx(list(direct.q[direct.indicator == "u5mr"]), rel=0.02)
    index = childmort.index(women, by="v024", ages="25-39").to_frame()
    found = childmort.areas(women, by="v024").to_frame()
    assert list(found.children_dead) == pytest.approx(list(index.children_dead))


def test_malawis_cities_share_the_outlines_of_their_districts():
    cities = ("Zomba", "Blantyre", "Lilongwe")
    placed = {f"{city} {part}": city for city in cities for part in ("City", "Rural")}
    result = childmort.areas(
        shared("samples/malawi-2018-census.xlsx"),
        map=shared("samples/malawi-28-districts.geojson"),
        outline=placed | {"Mzuzu City": "Mzimba"},
    )
    assert "32 areas, smoothed towards the whole, their regions and their neigh" in result.to_text()
    assert not [warning for warning in result.warnings if "outline" in warning]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--example", "panama"), "Name the column of the areas with --by"),
        (("--example", "colombia", "--by", "residence", "--ages", "20-29"), "lists births"),
        (("--example", "colombia", "--outline", "A=B"), "--map"),
        (("--example", "colombia", "--map", "m.json", "--outline", "A"), "Write AREA=OUTLINE"),
    ],
)
def test_what_cannot_serve_is_refused(refusal, options, said):
    assert said in refusal("areas", *options)
