"""The sentences never say more than the numbers do."""

import re

import numpy as np
import pytest

from childmort import calc
from childmort.analysis import Settings, analyse, analyse_study
from childmort.analysis.study.run import of_analysis
from childmort.inputs import read_example, read_study
from support.pages import page_of, words
from support.studies import census_rows, falling, write_rows, write_study
from support.tables import BORN, WOMEN, dataset, with_proportions

GOOD = "error = 0.06"
"""A census of known quality, for which the trend allows no bias."""


@pytest.fixture
def report(tmp_path):
    def report(*censuses, keys=""):
        """Each census is given as its rows, or as its date and its rows."""
        sources = []
        for number, census in enumerate(censuses):
            date, rows = census if isinstance(census, tuple) else (2020.5, census)
            write_rows(tmp_path / f"{number}.csv", rows)
            sources.append(f'file = "{number}.csv"\nkind = "census"\ndate = {date}\n{keys}')
        return page_of(analyse_study(read_study(write_study(tmp_path, *sources))))

    return report


def of_table(counts, settings=None, **fields):
    return page_of(of_analysis(analyse(dataset(counts, **fields), settings)))


def test_malawi_has_its_published_estimate():
    settings = Settings(families=["north"], convert="logit")
    text = words(page_of(of_analysis(analyse(read_example("malawi"), settings))), "levels")
    assert "Under-five mortality was 139.6 per 1,000 around 2004" in text


@pytest.mark.parametrize(
    ("q5", "scale", "said", "unsaid"),
    [
        (
            falling(0.1),
            100,
            "fell from 13[78] per 1,000 around 2005 to 99 around 2016, by 3.0%",
            "risen|no clear",
        ),
        (
            falling(0.1, -0.04),
            100,
            r"appears to have risen from .* by 4.0% a year",
            r"fell|a year \(95% interval: −",
        ),
        (0.1, 100, "shows no clear change", "fell|risen"),
        (falling(0.1, 0.005), 1000, "shows no clear change", "fell|risen"),
        (falling(0.1), 0.15, "shows no clear change", "fell|risen"),
        (
            np.array([80, 90, 110, 160, 210, 150, 109]) / 1000,
            100,
            "did not move one way|lie further",
            "fell|risen",
        ),
    ],
    ids=["falling", "rising", "flat", "slight", "small", "peaked"],
)
def test_a_trend_is_told_only_as_far_as_its_interval_goes(report, q5, scale, said, unsaid):
    text = words(report(census_rows(q5, scale), keys=GOOD), "findings")
    assert re.search(said, text)
    assert not re.search(unsaid, text)


def test_sources_that_disagree_on_the_level_are_said_to(report):
    page = report(census_rows(falling(0.1)), (2015.5, census_rows(falling(0.2))), keys=GOOD)
    text = words(page, "findings")
    assert re.search(
        "“2020 census” disagrees with “2015 census”, putting under-five mortality 4[23]% lower",
        text,
    )
    assert "its band has been widened" in text


def test_sources_that_disagree_on_the_direction_are_said_to(report):
    page = report(census_rows(falling(0.08, 0.05)), (2018.5, census_rows(falling(0.14, -0.05))))
    text = words(page, "findings")
    assert "a fall in “2020 census”, and a rise in “2018 census”" in text
    assert "disagree on how fast" in text
    assert not re.search("mortality (fell|appears to have risen)", text)


def test_sources_in_deep_conflict_give_no_trend(report):
    page = report(census_rows(falling(0.07)), (2012.5, census_rows(falling(0.18, -0.035))))
    assert "conflict too much to tell a trend" in words(page, "findings")
    assert "Annual rate of reduction" not in words(page, "trends")


def test_a_crisis_that_the_trend_misses_and_a_modelled_headline_are_said(tmp_path):
    write_rows(
        tmp_path / "a.csv", [{"year": 2000 + n, "imr": 50 if n < 20 else 120} for n in range(21)]
    )
    text = words(
        page_of(analyse_study(read_study(write_study(tmp_path, 'file = "a.csv"')))), "findings"
    )
    assert "The trend lies far from the estimate of “Vital registration” around 2020" in text
    assert "Under-five mortality is not measured by these data" in text

    write_rows(tmp_path / "b.csv", census_rows(0.066))
    study = write_study(tmp_path, 'file = "a.csv"', 'file = "b.csv"\ndate = 2020.5')
    text = words(page_of(analyse_study(read_study(study))), "findings")
    assert re.search("Infant mortality: the trend lies far from .* which is 120 per 1,000", text)


def test_sources_that_agree_are_not_said_to_disagree_nor_proved_right(report):
    page = report(census_rows(falling(0.1)), (2015.5, census_rows(falling(0.116))))
    assert "no two clearly disagree" in words(page, "findings")


def test_sources_that_do_not_overlap_check_nothing(report):
    page = report(census_rows(falling(0.1)), (1990.5, census_rows(falling(0.2))))
    assert "none checks another" in words(page, "trends")
    assert "disagree" not in words(page, "findings")


@pytest.mark.parametrize(
    ("q5", "date", "said", "unsaid"),
    [
        (
            0.05,
            2024.9,
            "above the target of 25 per 1,000, by 25. To reach it by 2030, it must fall by 6.9%",
            "below",
        ),
        (0.025, 2020.5, "cannot be told from the target", "above|below"),
        (0.015, 2020.5, "was already below the target", "must fall"),
        (0.05, 1980.5, "too far from 2030", "must fall|Extrapolation to 2030"),
    ],
)
def test_the_distance_to_the_target(report, q5, date, said, unsaid):
    page = report((date, census_rows(q5)), keys=GOOD)
    text = words(page, "trends").partition("Development Goals")[2]
    assert said in text
    assert not re.search(unsaid, text)


def test_a_census_alone_gives_its_own_estimate_its_usual_error_and_the_remedy(report):
    page = report(census_rows(falling(0.04, 0.06)))
    text = words(page, "findings")
    assert "By itself, “2020 census” gives 40.0 per 1,000 around 2016" in text
    assert re.search(r"usual bias of such sources, which raises its latest figure by \d%", text)
    assert re.search(r"off by more than 2\d%. On average, they were \d% too low", text)
    assert "add the country’s earlier surveys and censuses" in text
    assert "Figure 1" in text
    assert "Bias and errors allowed for each source" in words(page, "methods")


def test_a_census_alone_bears_out_neither_a_slow_fall_nor_a_target_just_met(report):
    rows = census_rows(falling(0.018, 0.03))
    usual, good = (words(report(rows, keys=keys), "findings") for keys in ("", GOOD))
    assert "shows no clear change" in usual
    assert "cannot be told from the target" in usual
    assert "fell from" in good
    assert "usual bias" not in good


def test_a_survey_is_not_said_to_be_a_census():
    analysis = analyse(dataset(with_proportions(0.1), date=2010.5))
    survey, unknown = (words(page_of(of_analysis(analysis, kind))) for kind in ("survey", None))
    assert "2010 survey (indirect)" in survey
    assert "What a census can tell" not in survey
    assert "Nothing says whether “2010 census” is a census or a survey" in unknown


def by_residence(rural, scale):
    return census_rows(0.1, 100, residence="urban") + census_rows(rural, scale, residence="rural")


@pytest.mark.parametrize(
    ("rural", "scale", "said", "unsaid"),
    [
        (0.13, 100, r"higher for rural children \(ratio 1.30;", "no clear"),
        (0.115, 0.05, "no clear difference", "is higher|is lower"),
        (0.13, 0.03, r"\(\d+\.\d\).*Figures in brackets", "is higher"),
        (
            0.3,
            0.015,
            r"too small, or .* to compare.*Rural \* \*.*Withheld",
            r"is higher|[23]\d\d\.\d",
        ),
    ],
    ids=["clear", "chance", "bracketed", "withheld"],
)
def test_a_gap_is_a_difference_only_if_its_interval_excludes_none(
    report, rural, scale, said, unsaid
):
    text = words(report(by_residence(rural, scale)), "differentials")
    assert re.search(said, text)
    assert not re.search(unsaid, text)


def test_a_limit_just_above_one_is_not_shown_as_one(report):
    text = words(report(by_residence(0.1011, 100)), "differentials")
    assert re.search(r"is higher .* 95% interval: 1\.00\d*[1-9] to", text)


def test_an_area_with_doubtful_counts_is_not_ranked(report):
    rows = [row for name in "ABC" for row in census_rows(0.1, 10, district=name)]
    rows[3]["children_dead"] *= 5
    text = words(report(rows, keys='areas = "district"'), "areas")
    assert "Doubtful counts" in text
    assert "clearly above" not in text


@pytest.mark.parametrize(
    "counts",
    [
        with_proportions(0.1, 0.02),
        calc.Survivorship(WOMEN, 0, 0),
        calc.Survivorship(WOMEN, BORN, 0),
    ],
    ids=["small", "no births", "no deaths"],
)
def test_without_a_usable_estimate_there_is_no_headline(counts):
    text = words(of_table(counts))
    assert "no estimate firm enough" in text
    assert not re.search(r"of every 1,000|\bnan\b|None|Trends", text)


def test_a_mistyped_count_is_kept_out_of_the_trend():
    text = words(of_table(with_proportions([0.1, 0.1, 0.013, 0.15, 0.19, 0.22, 0.25])), "levels")
    assert text.count("Out of line") == 2
    assert re.search(r"about \d+ years before the census or survey, 1\d\d of every", text)


def test_a_short_undated_table_of_girls():
    counts = calc.Survivorship(WOMEN[:4], BORN[:4], [50, 300, 550, 1000])
    text = words(of_table(counts, Settings(methods=["trussell"]), sex="female"))
    assert "about 4 years before the census or survey" in text
    assert "1,000 girls born" in text
    assert "too few years to tell a trend" in text
    assert "Target 3.2" not in text


def test_a_headline_from_few_deaths_is_bracketed_and_says_so():
    text = words(of_table(with_proportions(0.003)), "findings")
    assert re.search(r"\(\d\.\d\) of every 1,000", text)
    assert "Small sample or few deaths" in text


def test_chapters_without_data_are_absent(report):
    chapters = re.findall(r'<section class="chapter (\w+)', report(census_rows(0.1)))
    assert chapters == [
        "findings",
        "sources",
        "levels",
        "trends",
        "sensitivity",
        "methods",
        "annex",
        "inputs",
    ]


def test_the_range_of_other_choices_leaves_out_what_is_only_extrapolated():
    # The family South has no life table for any of these but the last.
    dead = [0.0104, 0.011, 0.0115, 0.0136, 0.0179, 0.023, 0.0312]
    text = words(of_table(with_proportions(dead)), "sensitivity")
    assert "leaves out the choices that only extrapolate" in text
    assert "Feeney 1980" not in text.partition("Estimates by method and family")[2]
