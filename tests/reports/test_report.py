import base64
import builtins
import html
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from childmort import calc
from childmort.analysis import Settings, analyse
from childmort.inputs import InputError, read_example
from childmort.reports import write_report
from support.needs import need_pango
from support.tables import BORN, GILBERT, WOMEN, dataset, with_proportions


@pytest.fixture
def page(tmp_path):
    def page(analysis, **options):
        write_report(analysis, tmp_path / "report.html", **options)
        return (tmp_path / "report.html").read_text(encoding="utf-8")

    return page


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page.partition("<body>")[2])).split())


def with_q5(per_1000, scale=100):
    """A table for which Trussell, West, by logit gives these rates at ages 25-49."""
    dead = GILBERT.proportion_dead.copy()
    for _ in range(20):
        dead[2:] *= per_1000 / (
            1000 * calc.trussell(with_proportions(dead), convert="logit").q5[2:]
        )
    return analyse(dataset(with_proportions(dead, scale), date=2020.5), Settings(convert="logit"))


def test_findings_give_the_published_figures_for_malawi(page):
    text = words(
        page(analyse(read_example("malawi"), Settings(families=["north"], convert="logit")))
    )
    assert "around 2004, 140 of every 1,000 children born would die" in text
    assert "and 91 before their first" in text
    assert "fell from 185 per 1,000 around 1993 to 140 around 2004." in text


@pytest.mark.parametrize(
    ("rates", "scale", "said", "unsaid"),
    [
        ([120, 110, 100, 90, 80], 100, "appears to have risen from 80", "fell"),
        ([100, 101, 102, 103, 104], 1, "no clear change", "fell"),
        ([110, 160, 210, 150, 109], 100, "do not move one way", "no clear change"),
        ([80, 120, 100, 130, 140], 100, "though not steadily", "risen"),
        ([80, 90, 100, 130, 140], 100, "fell from 140", "steadily"),
        ([100, 100, 100, 100, 101], 1000, "The methods disagree", "no clear change"),
    ],
)
def test_the_trend_is_never_overstated(page, rates, scale, said, unsaid):
    text = words(page(with_q5(rates, scale)))
    assert said in text
    assert unsaid not in text


@pytest.mark.parametrize(
    "counts",
    [
        with_proportions([0.1, 0.1, 0.013, 0.15, 0.19, 0.22, 0.25]),
        with_proportions(0.1, 0.02),
        calc.Survivorship(WOMEN, 0, 0),
    ],
    ids=["mistyped", "small", "none"],
)
def test_flagged_estimates_make_no_headline(page, counts):
    text = words(page(analyse(dataset(counts))))
    assert "no recent estimate firm enough" in text
    assert not re.search(r"of every 1,000|\bnan\b|None", text)


def test_a_short_undated_table_of_girls(page):
    counts = calc.Survivorship(WOMEN[:4], BORN[:4], [50, 300, 550, 1000])
    text = words(page(analyse(dataset(counts, sex="female"), Settings(methods=["trussell"]))))
    assert "about 4 years before the census or survey" in text
    assert "1,000 girls born" in text
    assert "Feeney" not in text


def test_a_headline_from_few_deaths_or_a_second_choice_of_method_says_so(page):
    text = words(page(analyse(dataset(with_proportions(0.004)))))
    assert "Uncertain: rests on few deaths" in text
    assert "General; mothers aged 25 to 29). For these mothers there is none by Trussell" in text


def test_one_age_group_tells_no_trend(page):
    counts = calc.Survivorship(WOMEN[:4] / 20, BORN[:4] / 20, [3, 15, 28, 54])
    assert "no trend can be told" in words(page(analyse(dataset(counts))))


def test_several_tables_get_an_overview_and_a_chart_each(page):
    source = page(analyse(read_example("gilbert-ellice")))
    assert "This report covers 2 tables" in words(source)
    charts = [base64.b64decode(c).decode() for c in re.findall(r'base64,([^"]+)"', source)]
    assert len(set(charts)) == 2
    assert all("Palloni-Heligman, General" in chart for chart in charts)
    assert re.findall(r"<b>Table (\d+)", source) == [str(n) for n in range(1, 12)]


def test_users_text_stays_text_and_nothing_is_fetched(page):
    label = '"><img src="x.png"> {{ 7*7 }} $x$'
    data = replace(dataset(GILBERT, labels={"a": label}), source=label, warnings=(label,))
    source = page(analyse(data), title=label)
    assert words(source).count(label) == 4
    assert source.count("<img") == 1
    assert not re.search(r'src="(?!data:)|href="(?!#)|url\(|@import|<link|<script', source)


def test_the_pdf_holds_every_part(tmp_path):
    need_pango()
    write_report(analyse(read_example("costa-rica")), tmp_path / "report.pdf")
    pdf = PdfReader(tmp_path / "report.pdf")
    headings = [item.title for item in pdf.outline[1]]
    assert headings == ["Findings", "Data and estimates", "Cautions", "Methods", "References"]
    assert "Deaths per 1,000 births" in pdf.pages[0].extract_text()
    assert "57.9" in "".join(page.extract_text() for page in pdf.pages)


def test_without_pango_the_message_says_how_to_get_it_and_offers_html(
    tmp_path, monkeypatch, capsys
):
    def without_pango(name, *rest, real=builtins.__import__, **named):
        if name.startswith("weasyprint"):
            print("WeasyPrint could not import some external libraries.")
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real(name, *rest, **named)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    with pytest.raises(InputError, match=r"needs the Pango library.*nstall.*report\.html"):
        write_report(analyse(read_example("panama")), tmp_path / "report.pdf")
    assert capsys.readouterr().out == ""
    assert not list(tmp_path.iterdir())
