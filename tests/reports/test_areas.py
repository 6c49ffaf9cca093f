"""The chapter on areas: its sentences, its tables, its ranking and its map."""

import json
import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from childmort.analysis import analyse_study
from childmort.analysis.study.points import Rate
from childmort.inputs import read_study
from childmort.reports.chapters.annex import annex
from childmort.reports.chapters.area_words import area_words
from childmort.reports.chapters.areas import areas
from childmort.reports.charts.canvas import WIDE, Canvas, drawn
from childmort.reports.charts.map import Mapped, class_limits, draw_map, shades
from childmort.reports.charts.map_labels import placed_labels
from childmort.reports.charts.shapes import Shapes
from childmort.reports.document import Figure, Paragraph, Table
from childmort.words.language import Language
from support.studies import census_rows, districts, falling, write_rows, write_study

ENGLISH = Language("en")


def census(name, date):
    return f'file = "{name}"\nkind = "census"\ndate = {date}\nareas = "district"'


def of_districts(folder, count):
    districts(folder, count)
    head = '[map]\nfile = "map.geojson"'
    return analyse_study(
        read_study(write_study(folder, census("districts.csv", 2020.5), head=head))
    )


def of_rates(folder, *censuses, size=100):
    """Each census has the rate of each district. They are ten years apart."""
    sources = []
    for number, rates in enumerate(censuses):
        rows = [
            r for name, q in rates.items() for r in census_rows(falling(q), size, district=name)
        ]
        write_rows(folder / f"{number}.csv", rows)
        sources.append(census(f"{number}.csv", 2010.5 + 10 * number))
    return analyse_study(read_study(write_study(folder, *sources)))


def blocks(found, kind):
    return [block for block in found if isinstance(block, kind)]


def prose(analysis):
    return " ".join(str(s) for block in blocks(areas(analysis), Paragraph) for s in block.sentences)


def svg_of(draw):
    return ElementTree.fromstring(drawn(draw, ENGLISH))


def names_in(figure):
    texts = (text.text or "" for text in svg_of(figure.draw).iterfind(".//{*}text"))
    return [text for text in texts if text.startswith("District")]


def square(x, y, side=1.0):
    """Its units are too large to be taken for degrees."""
    return [1000 * np.array([[x, y], [x + side, y], [x + side, y + side], [x, y + side]], float)]


def test_only_a_sure_rank_is_stated(tmp_path):
    text = prose(of_rates(tmp_path, {"A": 0.15, "B": 0.1, "C": 0.06, "D": 0.0601}))
    assert "It is highest in A (" in text
    assert "lowest" not in text
    assert re.search(r"clearly low in C \(\d+\), whose exact rank is not sure", text)


def test_areas_that_are_alike_are_not_told_apart(tmp_path):
    text = prose(of_rates(tmp_path, {"A": 0.101, "B": 0.1, "C": 0.099}, size=1))
    assert "In no area does under-five mortality differ clearly" in text
    assert not re.search("highest|lowest|clearly high|clearly low", text)


def test_the_text_says_which_level_and_which_errors(tmp_path):
    analysis = of_rates(tmp_path, {"A": 0.15, "B": 0.1})
    assert "They leave out the error of the trend" in prose(analysis)
    alone = replace(analysis.areas[0], on_trend=False, limits_carry_error=True, overall=Rate(0.2))
    assert "that source gives 200 per 1,000" in str(next(area_words(analysis, alone)))
    text = prose(replace(analysis, areas=[alone]))
    assert "also carry the sampling error" in text
    assert "trend" not in text


def test_two_censuses_give_each_areas_change(tmp_path):
    analysis = of_rates(
        tmp_path, {"A": 0.16, "B": 0.12, "C": 0.08}, {"A": 0.06, "B": 0.09, "C": 0.12}
    )
    assert re.search("better than the whole population is 1, and clearly worse 1", prose(analysis))
    _, change = blocks(areas(analysis), Table)
    relative = {str(row.cells[0].text): row.cells[-2].numbers[0] for row in change.rows}
    assert relative == pytest.approx({"A": 0.5, "B": 1, "C": 2}, rel=0.05)
    earlier = blocks(annex(analysis), Table)[-1]
    assert str(earlier.title) == "Under-five mortality by area · 2010 census"


def test_the_ranking_names_every_area_once_over_its_pages(tmp_path):
    analysis = of_districts(tmp_path, 54)
    _, *pages = blocks(areas(analysis), Figure)
    assert [str(page.title)[-8:] for page in pages] == ["(1 of 2)", "(2 of 2)"]
    by_rate = sorted(analysis.areas[0].groups, key=lambda area: -area.rate.value)
    expected = [area.labels[0] for area in by_rate if not area.doubtful]
    assert [name for page in pages for name in names_in(page)] == expected


def test_many_areas_have_their_ends_in_the_chapter_and_all_in_the_annex(tmp_path):
    analysis = of_districts(tmp_path, 160)
    chapter = list(areas(analysis))
    drawn_map, ranking = blocks(chapter, Figure)
    rows = blocks(annex(analysis), Table)[-1].rows
    every = [str(row.cells[0].text) for row in rows if row.style != "heading"]
    assert sorted(every) == sorted(f"District {number}" for number in range(1, 161))
    ranked = every[: sum(not area.doubtful for area in analysis.areas[0].groups)]
    assert names_in(ranking) == ranked[:20] + ranked[-20:]
    assert len(blocks(chapter, Table)[0].rows) == 2 + 40
    assert names_in(drawn_map) == []


def test_an_area_without_an_outline_is_named_under_the_map(tmp_path):
    districts(tmp_path, 4)
    outlines = json.loads((tmp_path / "map.geojson").read_text())
    del outlines["features"][0]
    (tmp_path / "map.geojson").write_text(json.dumps(outlines))
    study = write_study(tmp_path, census("districts.csv", 2020), head='[map]\nfile = "map.geojson"')
    drawn_map = blocks(areas(analyse_study(read_study(study))), Figure)[0]
    assert str(drawn_map.notes[-1]) == "The map lacks District 1."


@pytest.mark.parametrize(
    ("rates", "limits"),
    [
        ([23, 47, 78], [30, 40, 50, 60, 70]),
        ([2, *np.linspace(41, 68, 40), 400], [45, 50, 55, 60, 65]),
        ([3.1, 5.9], [3.5, 4, 4.5, 5, 5.5]),
        ([52.1, 52.2], [50]),
        ([0, 0], [0.1]),
    ],
)
def test_classes_are_round_and_an_outlier_does_not_widen_them(rates, limits):
    assert class_limits(rates) == limits


@pytest.mark.parametrize("count", range(2, 7))
def test_each_shade_is_plainly_darker_in_grey(count):
    assert np.diff(shades(count)[:, :3] @ [0.299, 0.587, 0.114]).max() < -0.08


def test_a_tall_map_fills_its_height_and_marks_the_uncertain():
    mapped = [Mapped(f"A{y}", [square(0, y)], 0.05 + y / 100, y == 2) for y in range(4)]
    mapped.append(Mapped("Lake", [square(0, 4)], math.nan))
    svg = svg_of(lambda canvas: draw_map(canvas, mapped, 8))
    assert 7.7 < float(svg.get("viewBox").split()[3]) / 72 < 8.1
    texts = {text.text for text in svg.iterfind(".//{*}text")}
    assert texts >= {"A0", "A1", "A2†", "A3", "Uncertain", "No estimate"}
    assert "Lake" not in texts


def test_a_name_goes_inside_its_area_or_else_beside_the_country():
    shapes = Shapes([[square(0, 0)], [square(0.7, 0.5, 0.02)], [square(0.7, 0.53, 0.02)]], 2, 2)
    names = {0: "Large", 1: "Town", 2: "Other town"}
    large, *towns = placed_labels(Canvas(ENGLISH, WIDE), shapes, names, -2, 4)
    assert large.anchor is None
    assert [town.centre[0] - town.size[0] / 2 > 2 for town in towns] == [True, True]
    assert abs(towns[0].centre[1] - towns[1].centre[1]) >= towns[0].size[1]
    assert placed_labels(Canvas(ENGLISH, WIDE), shapes, names, 0, 2) == [large]


def test_a_hole_runs_against_its_outline_however_it_was_drawn():
    outline, hole = square(0, 0, 3)[0], square(1, 1)[0]
    for rings in ([outline, hole], [outline[::-1], hole], [outline, hole[::-1]]):
        polygons = Shapes([[rings]], 3, 3).path([0]).to_polygons()
        areas = [(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2 for x, y in map(np.transpose, polygons)]
        assert areas == pytest.approx([9, -1])


def test_areas_that_share_an_outline_are_shaded_together(tmp_path):
    districts(tmp_path, 4)
    head = 'outlines = { "District 1" = "District 2" }\n[map]\nfile = "map.geojson"'
    study = write_study(tmp_path, census("districts.csv", 2020), head=head)
    analysis = analyse_study(read_study(study))
    drawn_map = blocks(areas(analysis), Figure)[0]
    assert re.search("joint rate: District [12] and District [12]", str(drawn_map.notes[-1]))
    rates = [area.rate.value for area in analysis.areas[0].groups]
    shaded = {outline.rate for outline in drawn_map.draw.keywords["areas"] if outline.name}
    (joint,) = shaded - set(rates[2:])
    assert min(rates[:2]) < joint < max(rates[:2])
