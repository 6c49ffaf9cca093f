"""A modelled neonatal rate is marked wherever it stands, and gives way to a measured one."""

import math

import pytest

import childmort
from childmort.analysis import Settings, analyse, analyse_study, records
from childmort.analysis.study.run import of_analysis
from childmort.calc.lifetables.log_quadratic import model_error
from childmort.inputs import InputError, read_example, read_study
from childmort.reports.chapters.contents import chapters
from childmort.reports.document import Table
from support.pages import page_of, words
from support.studies import census_rows, falling, write_rows, write_study

CENSUS = 'file = "census.csv"\nkind = "census"\ndate = 2020.5'
KEY = 'log_quadratic = "A"'


@pytest.fixture
def study(tmp_path):
    write_rows(tmp_path / "census.csv", census_rows(falling(0.06)))
    write_rows(tmp_path / "old.csv", [{"year": 1975, "imr": 120, "nnmr": 50}])
    return lambda *sources, head=KEY: analyse_study(
        read_study(write_study(tmp_path, *sources, head=head))
    )


def of(rows, indicator):
    return [row for row in rows if row["indicator"] == indicator]


def model_a(q5):
    h = math.log(q5)
    return math.exp(-2.296143 + 0.232502 * h - 0.085315 * h**2)


def test_the_rows_are_added_under_a_name_of_their_own_with_both_errors(study):
    plain, rows = records(study(CENSUS, head="")), records(study(CENSUS))
    assert rows[: len(plain)] == plain
    assert not of(rows, "nnmr")
    for q5, neonatal in zip(of(rows, "u5mr"), of(rows, "nnmr_modelled"), strict=True):
        assert (neonatal["date"], neonatal["q"]) == (q5["date"], pytest.approx(model_a(q5["q"])))
        from_trend = math.log(model_a(q5["q"]) / model_a(q5["lower"]))
        reach = math.hypot(from_trend, 1.96 * model_error("neonatal", "a"))
        assert math.log(neonatal["q"] / neonatal["lower"]) == pytest.approx(reach, rel=1e-3)


def test_the_report_never_names_the_rate_without_its_mark(study):
    analysis = study(CENSUS)
    page = page_of(analysis)
    assert "Modelled neonatal mortality around" in words(page, "findings")
    assert "Guillot" in words(page, "methods")
    assert "Neonatal mortality was" not in words(page)
    titles = [
        str(title)
        for chapter in chapters(analysis)
        for table in chapter.blocks
        if isinstance(table, Table)
        for title in (*(c.title for c in table.columns), *(r.cells[0].text for r in table.rows))
        if "neonatal" in str(title).lower()
    ]
    assert len(titles) == 4
    assert all("modelled" in title.lower() for title in titles)


def test_the_rate_is_not_extrapolated_beyond_the_model(study, tmp_path):
    def cells_of_2030(latest):
        rates = [{"year": 2020 - back, "u5mr": latest * 1.08**back} for back in range(12)]
        write_rows(tmp_path / "rates.csv", rates)
        blocks = [block for part in chapters(study('file = "rates.csv"')) for block in part.blocks]
        (table,) = [b for b in blocks if isinstance(b, Table) and "targets" in str(b.title)]
        return [bool(row.cells[-1].numbers) for row in table.rows]

    assert cells_of_2030(60) == [True, True]
    assert cells_of_2030(15) == [True, False]


def test_a_measured_rate_is_never_replaced_or_continued(study):
    analysis = study(CENSUS, 'file = "old.csv"')
    assert records(analysis) == records(study(CENSUS, 'file = "old.csv"', head=""))
    assert any("is measured in “Vital registration”" in text for text in analysis.warnings)
    excluded = 'file = "old.csv"\n[[source.exclude]]\nreason = "Incomplete"'
    assert of(records(study(CENSUS, excluded)), "nnmr_modelled")


def test_years_beyond_the_model_are_flagged_and_stay_in_the_trend():
    malawi = read_example("malawi")
    analysis = of_analysis(analyse(malawi, Settings(log_quadratic="a")))
    rows = records(analysis)
    assert of(rows, "u5mr") == of(records(of_analysis(analyse(malawi))), "u5mr")
    for q5, neonatal in zip(of(rows, "u5mr"), of(rows, "nnmr_modelled"), strict=True):
        assert ("outside-model-range" in neonatal["flags"]) == (q5["q"] > 0.15)
    assert any("10 to 150 per 1,000" in text for text in analysis.warnings)


@pytest.mark.filterwarnings("ignore::childmort.ChildmortWarning")
def test_the_setting_comes_before_the_key_and_both_are_checked(study, tmp_path):
    expected = records(study(CENSUS, head='log_quadratic = "south-asia"'))
    path = write_study(tmp_path, CENSUS, head=KEY)
    assert childmort.report(path, log_quadratic="South Asia").to_records() == expected
    with pytest.raises(InputError, match="log_quadratic: 'sahel' is not known"):
        study(CENSUS, head='log_quadratic = "sahel"')
