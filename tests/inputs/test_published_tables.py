"""Tables as offices lay them out. The counts are Feeney's (1976), unless a test says otherwise."""

import numpy as np
import pytest

from childmort.inputs import InputError, read_table
from support.forms import book, counts_of
from support.tables import BORN, DEAD, HEADER, ROWS, SURVIVING, WOMEN, column, csv_text

GILBERT = np.array([WOMEN, BORN, DEAD])
AGES = [row[0] for row in ROWS]
STARTED = [(int(row[0][:2]), row) for row in ROWS]


def lines(*columns):
    """Rows from columns of numbers."""
    return [[age, *cells] for age, *cells in zip(AGES, *(c.tolist() for c in columns), strict=True)]


def text(*rows):
    return csv_text(rows[1:], rows[0], ";")


def times(factor):
    return lines(factor * WOMEN, factor * BORN, factor * SURVIVING)


def turned(rows):
    return list(zip(*rows, strict=True))


def labels(dataset):
    return [tuple(table.labels.values()) for table in dataset.tables]


BOYS, DEAD_BOYS = BORN // 2, DEAD // 2 + 3
SEXES = [BORN, BOYS, BORN - BOYS, DEAD, DEAD_BOYS, DEAD - DEAD_BOYS]
BY_SEX = [
    ["Age", "Women", "Children ever born", "", "", "Children dead", "", ""],
    ["", "", "Total", "Male", "Female", "Total", "Male", "Female"],
    *lines(WOMEN, *SEXES),
]
ONE_TABLE = {
    "abbreviated in Spanish": [["edad", "mujeres", "HNV", "HS"], *ROWS],
    "abbreviated in French": [["Âge", "Femmes", "ENV", "ESV"], *ROWS],
    "run together": [["AgeGroup", "NWomen", "ChildrenEverBorn", "ChildrenSurviving"], *ROWS],
    "footnote marks": [
        ["Age (years)", "Women*", "Children ever born¹", "Children surviving (a)"],
        *([f"{age}*", f"{women}*", *rest] for age, women, *rest in ROWS),
        ["* Provisional", "", "", ""],
    ],
    "headers wrapped over two rows": [
        ["Age", "Number of", "Children", "Children"],
        ["group", "women", "ever born", "surviving"],
        *ROWS,
    ],
    "numbered columns": [["Age", "Women", "CEB", "CS"], ["(1)", "(2)", "(3)", "(4)"], *ROWS],
    "no header over the ages": [["", "Women", "CEB", "CS"], *ROWS],
    "intervals": [HEADER, *([f"[{a},{a + 5})", *r[1:]] for a, r in STARTED)],
    "an exact name wins": [[*HEADER, "CEB"], *([*row, row[2] + 5] for row in ROWS)],
    "counts win over rounded means": [
        ["Age", "Women", "Mean CEB", "CEB", "% dead", "CS"],
        *lines(WOMEN, (BORN / WOMEN).round(1), BORN, (100 * DEAD / BORN).round(), SURVIVING),
    ],
    "beside births of the last year": [
        ["Age", "Women", "Births in the last 12 months", "Children ever born", "Surviving"],
        *lines(WOMEN, WOMEN // 9, BORN, SURVIVING),
    ],
    "beside the mothers": [
        ["Edad", "Total de mujeres", "Mujeres con hijos", "Hijos nacidos vivos", "Hijos vivos"],
        *lines(WOMEN, WOMEN // 9, BORN, SURVIVING),
    ],
    "means of both": [
        ["Age", "Women", "Average children ever born", "Average children surviving"],
        *lines(WOMEN, BORN / WOMEN, SURVIVING / WOMEN),
    ],
    "means under the headers of counts": [HEADER, *lines(WOMEN, BORN / WOMEN, SURVIVING / WOMEN)],
    "percentages": [
        ["Age", "Women", "CEB", "% surviving"],
        *([*row[:3], f"{100 * row[3] / row[2]}%"] for row in ROWS),
    ],
    "per 1,000": [
        ["Age", "Women", "Children ever born per 1,000 women", "Enfants décédés (‰)"],
        *lines(WOMEN, 1000 * BORN / WOMEN, 1000 * DEAD / BORN),
    ],
    "in thousands": [["Age", "Women ('000)", "CEB", "CS"], *lines(WOMEN / 1000, BORN, SURVIVING)],
    "a row of units": [
        [*HEADER[:3], "children_dead"],
        ["", "(number)", "(number)", "(%)"],
        *lines(WOMEN, BORN, 100 * DEAD / BORN),
    ],
    "as in a DHS report": [
        ["Age", 0, 1, 2, "3+", "Total", "Number of women", "Mean CEB", "Mean living children"],
        *lines(*np.outer([40, 30, 20, 10, 100], [1] * 7), WOMEN, BORN / WOMEN, SURVIVING / WOMEN),
    ],
    "dots after the ages": [HEADER, *([f"De {a} a {a + 4} años ....", *r[1:]] for a, r in STARTED)],
    "with the ages that were asked": [
        ["Idade", "Mulheres de 10 anos ou mais de idade", "Filhos nascidos vivos", "Filhos vivos"],
        *ROWS,
    ],
    "sexes by their initials": [
        ["Edad", "Mujeres", "HNV", "", "", "Hijos fallecidos", "", ""],
        ["", "", *"THMTHM"],
        *BY_SEX[2:],
    ],
    "sons and daughters in Spanish": [
        ["Edad", "Mujeres", "Nacidos vivos", "", "Fallecidos", ""],
        ["", "", *["Niños", "Niñas"] * 2],
        *lines(WOMEN, *SEXES[1:3], *SEXES[4:]),
    ],
    "by sex": BY_SEX,
    "an empty row between the headers": [BY_SEX[0], [], *BY_SEX[1:]],
    "boys and girls alone": [
        ["Age", "Women", "Sons born", "Daughters born", "Sons dead", "Daughters dead"],
        *lines(WOMEN, BOYS, BORN - BOYS, DEAD_BOYS, DEAD - DEAD_BOYS),
    ],
    "sexes above the counts": [
        ["", "", "Garçons", "", "Filles", ""],
        ["Âge", "Femmes", "Nés vivants", "Décédés", "Nées vivantes", "Décédées"],
        *lines(WOMEN, BOYS, DEAD_BOYS, BORN - BOYS, DEAD - DEAD_BOYS),
    ],
    "single years beside their groups": [
        HEADER,
        *(row for a, r in STARTED for row in (r, [a, 1, 1, 1], [a + 1, 1, 1, 1])),
    ],
    "long, with a unit": [
        ["indicator", "unit", "age", "OBS_VALUE"],
        *(
            [name, unit, row[0], row[i]]
            for i, name, unit in ((1, "Women", "persons"), (2, "CEB", "kids"), (3, "CS", "kids"))
            for row in ROWS
        ),
    ],
}


@pytest.mark.parametrize("rows", ONE_TABLE.values(), ids=ONE_TABLE)
def test_one_table(write, rows):
    np.testing.assert_allclose(counts_of(read_table(write(text(*rows)))), [GILBERT])


NAMES = ["Age", "Women", "Children ever born", "Children surviving"]
SEVERAL = {
    "headings": ([NAMES, ["North"], *times(1), [], ["South"], *times(2)], ["North", "South"]),
    "headings that hold totals": (
        [NAMES, ["North", 9, 9, 9], *times(1), ["South", 9, 9, 9], *times(2)],
        ["North", "South"],
    ),
    "a remark beside the first heading": (
        [NAMES, ["North", "", "", "", "revised"], ["Total", 9, 9, 9], *ROWS, ["South"], *times(2)],
        ["North", "South"],
    ),
    "headers repeated below each heading": (
        [["North"], NAMES, *times(1), [], ["South"], NAMES, *times(2)],
        ["North", "South"],
    ),
    "a block continued on the next page": (
        [NAMES, ["A"], *times(1), ["B"], *times(2)[:3], NAMES, ["B (continued)"], *times(2)[3:]],
        ["A", "B"],
    ),
    "two districts of one name": (
        [NAMES, ["Centre"], *times(1), ["Centre"], *times(2)],
        ["Centre (row 2)", "Centre (row 10)"],
    ),
    "side by side": (
        [
            ["", "Urban", "", "", "Rural", "", ""],
            [*NAMES, *NAMES[1:]],
            *([*a, *b[1:]] for a, b in zip(times(1), times(2), strict=True)),
        ],
        ["Urban", "Rural"],
    ),
    "side by side, under centred headers": (
        [
            ["", "", "North", "", "", "South", ""],
            [*NAMES, *NAMES[1:]],
            *([*a, *b[1:]] for a, b in zip(times(1), times(2), strict=True)),
        ],
        ["North", "South"],
    ),
    "each age given once, beside its areas": (
        [
            ["Age", "Residence", *NAMES[1:]],
            *(
                row
                for a, b in zip(times(1), times(2), strict=True)
                for row in ([a[0], "Urban", *a[1:]], ["", "Rural", *b[1:]])
            ),
        ],
        ["Urban", "Rural"],
    ),
    "a pivot table with the ages outermost": (
        [
            NAMES,
            *(
                row
                for a, b in zip(times(1), times(2), strict=True)
                for row in ([a[0]], ["North", *a[1:]], ["South", *b[1:]])
            ),
        ],
        ["North", "South"],
    ),
    "a pivot table with totals below": (
        [NAMES, ["A"], *times(1), ["A Total", 9, 9, 9], ["B"], *times(2), ["B Total", 9, 9, 9]],
        ["A", "B"],
    ),
    "the first name above the headers": ([["A"], NAMES, *times(1), ["B"], *times(2)], ["A", "B"]),
    "codes that look like years": ([NAMES, [2001], *times(1), [2002], *times(2)], ["2001", "2002"]),
    "ages across, and a heading for each area": (
        [
            turned([NAMES, *ROWS])[0],
            *(["North"], *turned([NAMES, *times(1)])[1:]),
            *(["South"], *turned([NAMES, *times(2)])[1:]),
        ],
        ["North", "South"],
    ),
}


@pytest.mark.parametrize(("rows", "names"), SEVERAL.values(), ids=SEVERAL)
def test_a_table_for_each_block(write, rows, names):
    dataset = read_table(write(text(*rows)))
    np.testing.assert_allclose(counts_of(dataset), [GILBERT, 2 * GILBERT])
    assert labels(dataset) == [(name,) for name in names]


def test_urban_and_rural_within_each_region(write):
    rows = [NAMES]
    for name, size in (("North", 1), ("South", 5)):
        rows += [[name], *times(3 * size), ["Urban"], *times(size), ["Rural"], *times(2 * size)]
    dataset = read_table(write(text(*rows)))
    assert labels(dataset) == [
        (r, k) for r in ("North", "South") for k in ("Total", "Urban", "Rural")
    ]
    np.testing.assert_allclose(counts_of(dataset), [n * GILBERT for n in (3, 1, 2, 15, 5, 10)])


def test_a_name_in_two_regions_is_no_second_level(write):
    rows = [NAMES, ["NORTH"], ["Centre"], *times(1), ["Hills"], *times(2)]
    dataset = read_table(write(text(*rows, ["SOUTH"], ["Centre"], *times(4), ["Bay"], *times(8))))
    assert labels(dataset) == [("Centre (row 3)",), ("Hills",), ("Centre (row 20)",), ("Bay",)]
    assert "'NORTH'" in dataset.warnings[0]


def test_the_rows_around_a_pivot_table_are_said_to_be_left_out(write):
    rows, _ = SEVERAL["a pivot table with the ages outermost"]
    dataset = read_table(write(text(*rows, ["Grand Total", 9, 9, 9], ["North", 3, 3, 3])))
    assert "left out row 23 ('Grand Total')" in dataset.warnings[0]


def test_titles_of_one_census_keep_their_areas(write):
    titles = [f"Table 1. Children ever born, {area}, 1973 Census" for area in ("North", "South")]
    rows = [[titles[0]], NAMES, *times(1), [], [titles[1]], NAMES, *times(2)]
    assert labels(read_table(write(text(*rows)))) == [(title,) for title in titles]


def test_years_that_are_taken_as_labels_are_pointed_out(write):
    dataset = read_table(write(text(NAMES, ["DHS 2000"], *times(1), ["DHS 2010"], *times(2))))
    assert "mere labels, which change no date" in dataset.warnings[0]


def test_blocks_of_boys_and_girls_are_sexes(write):
    boys, girls = (lines(WOMEN, n, n - dead) for n, dead in zip(SEXES[1:3], SEXES[4:], strict=True))
    path = write(text(NAMES, ["Male children"], *boys, ["Female children"], *girls))
    np.testing.assert_array_equal(counts_of(read_table(path, sex="both")), [GILBERT])
    np.testing.assert_array_equal(counts_of(read_table(path, sex="female"))[0, 1], SEXES[2])


def test_countries_and_their_dates_as_the_united_nations_print_them(write):
    rows = [NAMES, ["Benin"], ["11 V 2013"], *times(1), ["Mali"], ["1 IV 2009"], *times(2)]
    dataset = read_table(write(text(*rows)))
    assert labels(dataset) == [("Benin",), ("Mali",)]
    assert [str(table.day) for table in dataset.tables] == ["2013-05-11", "2009-04-01"]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([["Table 9. Ever-married women"], NAMES, *ROWS], "speaks of married women"),
        ([[*NAMES[:3], "Surviving to school entry"], *ROWS], "not all its words are known"),
    ],
)
def test_what_may_count_only_some_is_said(write, rows, said):
    assert said in read_table(write(text(*rows))).warnings[0]


@pytest.mark.parametrize(
    "header",
    [
        "Children living with mother",
        "Enfants vivant dans le ménage",
        "Women with at least one dead child",
        "Children dead under age 5",
        "Infant deaths",
        "Household deaths",
    ],
)
def test_some_of_the_children_are_not_taken_for_all(write, header):
    with pytest.raises(InputError, match="seems to count only some"):
        read_table(write(text([*NAMES[:3], header], *ROWS)))


YEARS = {
    "titles": [
        *(["Table 1. Children ever born, 1968 Census"], NAMES, *times(1), []),
        *(["Table 2. Children ever born, 1973 Census"], NAMES, *times(2)),
    ],
    "a column": [
        ["Año del censo", *NAMES],
        *([year, *row] for year, n in ((1968, 1), (1973, 2)) for row in times(n)),
    ],
    "headings": [NAMES, ["1968 census"], *times(1), ["1973 census"], *times(2)],
    "sets of columns": [
        ["", 1968, "", "", 1973, "", ""],
        [*NAMES, *NAMES[1:]],
        *([*a, *b[1:]] for a, b in zip(times(1), times(2), strict=True)),
    ],
    "long, with the years across": [
        ["Indicator", "Age", 1968, 1973],
        *([name, row[0], row[i], 2 * row[i]] for i, name in enumerate(NAMES) if i for row in ROWS),
    ],
}


@pytest.mark.parametrize("rows", YEARS.values(), ids=YEARS)
def test_several_censuses_are_dated(write, rows):
    dataset = read_table(path := write(text(*rows)))
    np.testing.assert_allclose(counts_of(dataset), [GILBERT, 2 * GILBERT])
    assert [table.date for table in dataset.tables] == [1968, 1973]
    (later,) = read_table(path, date=1973.93).tables
    assert (later.date, later.counts.women[0]) == (1973.93, 2 * WOMEN[0])


def test_each_sex_can_be_had(write):
    dataset = read_table(write(text(*BY_SEX)), by=["sex"])
    assert [table.sex for table in dataset.tables] == ["both", "male", "female"]
    expected = [[WOMEN, born, dead] for born, dead in zip(SEXES[:3], SEXES[3:], strict=True)]
    np.testing.assert_array_equal(counts_of(dataset), expected)


def test_means_without_women_give_the_estimates_and_no_intervals(write, rows, refusal):
    means = text(["Age", "Mean CEB", "Proportion dead"], *lines(BORN / WOMEN, DEAD / BORN))
    found = rows("estimate", path := write(means, "means.csv"), "--method", "trussell")
    clean = rows("estimate", write(csv_text()), "--method", "trussell")
    assert column(found, "q5") == pytest.approx(column(clean, "q5"))
    assert set(column(found, "q5_lower")) == {None}
    assert "women" in refusal("check", path)


UNCLEAR = {
    "two columns of births": (
        [["Age", "Women", "CEB", "Live births", "CS"], *lines(WOMEN, BORN, BORN + 9, SURVIVING)],
        "could each hold children_born. Give --column children_born=CEB or",
        {"children_born": "CEB"},
    ),
    "births that may include stillbirths": (
        [
            ["Idade", "Mulheres", "Filhos tidos", "Nascidos mortos", "Filhos vivos"],
            *lines(WOMEN, BORN, BORN // 30, SURVIVING),
        ],
        "--column children_born=NAME",
        {"children_born": "C"},
    ),
    "fractions beside means": (
        [["Age", "Women", "Mean CEB", "Dead"], *lines(WOMEN, BORN / WOMEN, DEAD / WOMEN)],
        "could hold means, proportions or percentages",
        {"mean_dead": "Dead"},
    ),
    "only the mothers": (
        [["Age", "Mothers", "CEB", "CS"], *ROWS],
        "'Mothers' seems to count only some.*--column women=NAME",
        {"women": "Mothers"},
    ),
    "unknown words": (
        [["Umur", "Perempuan", "ALH", "AMH"], *ROWS],
        "no column is named 'women'.*by its header or its letter",
        {"women": "Perempuan", "children_born": "C", "children_surviving": "D"},
    ),
    "percentages or proportions": (
        [["Age", "Women", "CEB", "% dead"], *lines(WOMEN, BORN, DEAD / BORN)],
        'may hold proportions. Give --column "proportion_dead=% dead"',
        {"proportion_dead": "% dead"},
    ),
}


@pytest.mark.parametrize(("rows", "message", "columns"), UNCLEAR.values(), ids=UNCLEAR)
def test_what_is_unclear_is_asked_and_an_option_settles_it(write, rows, message, columns):
    with pytest.raises(InputError, match=message):
        read_table(path := write(text(*rows)))
    np.testing.assert_allclose(counts_of(read_table(path, columns=columns)), [GILBERT])


LAST_YEAR = np.array([300, 530, 350, 270, 170, 70, 20])
REFUSED = {
    "births of one year": (
        [["Age", "Women", "Births", "Surviving"], *lines(WOMEN, LAST_YEAR, LAST_YEAR - 5)],
        "these are not children ever born",
    ),
    "a second table, of other counts": (
        [NAMES, *ROWS, ["Age", "Women", "Children ever born", "Children dead"], *ROWS],
        "cell B9: another table starts here",
    ),
    "a first block with no name": ([NAMES, *times(1), ["South"], *times(2)], "has no name"),
    "a name that looks like a footnote": (
        [NAMES, ["North"], *times(2), ["*South"], ["Total", 9, 9, 9], *ROWS],
        "the block 'Total' has fewer women than 'North'",
    ),
    "centred headers that cannot be placed": (
        [
            ["", "", "North", "", "", "South", "", ""],
            [*NAMES, *NAMES[1:], "Note"],
            *([*a, *b[1:]] for a, b in zip(times(1), times(2), strict=True)),
        ],
        "unclear which of the headers above goes with 'Women'",
    ),
    "a single year lacking": (
        [NAMES, *([age, 100, 200, 150] for age in range(15, 50) if age != 23)],
        "the years of age group 20-24 do not each come once",
    ),
    "ten-year groups": ([NAMES, *ROWS[:4], ["35-44", 9, 9, 9]], "cell A6 .*'35-44' is not an age"),
    "a bad cell, where the ages run across": (
        turned([NAMES, *ROWS[:2], ["25-29", 1871, "x", 4016], *ROWS[3:]]),
        "cell D3 .*'x' is not a count",
    ),
    "a long table's row twice": (
        [*ONE_TABLE["long, with a unit"], ["CS", "kids", "20-24", 7]],
        "cell A23: 'CS' is repeated for this age, after cell A17",
    ),
}


@pytest.mark.parametrize(("rows", "message"), REFUSED.values(), ids=REFUSED)
def test_what_would_be_misread_is_refused(write, rows, message):
    with pytest.raises(InputError, match=message):
        read_table(write(text(*rows)))


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac-roman"])
def test_a_code_page_is_guessed_and_said(write, encoding):
    rows = [["Âge", "Femmes", "Nés vivants", "Survivants"], ["Ségou"], *ROWS, ["Gaó"], *ROWS]
    dataset = read_table(write(text(*rows).encode(encoding)))
    assert labels(dataset) == [("Ségou",), ("Gaó",)]
    assert "is not UTF-8" in dataset.warnings[0]


def test_another_code_page_can_be_named(write):
    path = write(text(NAMES, ["Север"], *ROWS, ["Юг"], *ROWS).encode("cp1251"))
    assert labels(read_table(path, encoding="cp1251")) == [("Север",), ("Юг",)]


def test_the_command_says_how_it_read_the_file(write, run):
    rows = [["Edad", "Mujeres", "HNV", "HS"], ["Total", 9, 9, 9], *ROWS, ["50 y más", 9, 9, 9]]
    status, out, err = run("estimate", write(book(rows, "ods")), "--format", "csv")
    assert status == 0 and out.startswith("sex,method")
    assert (
        'age_group from "Edad"; women from "Mujeres"; children_born from "HNV"; '
        'children_surviving from "HS".'
    ) in err
    assert "left out rows 2 ('Total') and 10 ('50 y más')" in err
