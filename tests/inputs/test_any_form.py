"""Whatever its form, a table gives the same counts; and whatever the bytes, no traceback."""

import contextlib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from childmort.analysis import analyse, records
from childmort.inputs import InputError, read_births, read_table
from support import forms
from support.forms import Form, cells, content, counts_of
from support.tables import BORN, DEAD, WOMEN

many = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=400)
few = settings(many, max_examples=15)

FORMS = st.builds(
    Form,
    language=st.sampled_from(list(forms.LANGUAGES)),
    ages=st.sampled_from([*forms.AGES, forms.SINGLE_YEARS]),
    amounts=st.sampled_from(forms.AMOUNTS),
    shape=st.sampled_from(forms.SHAPES),
    areas=st.sampled_from(forms.AREAS),
    furnished=st.booleans(),
    order=st.integers(0, 5),
    thousands=st.sampled_from(forms.THOUSANDS),
    dashes=st.booleans(),
    decimal_comma=st.booleans(),
    container=st.sampled_from([*forms.ENCODINGS, *forms.BOOKS]),
    delimiter=st.sampled_from(",;\t"),
    digits=st.sampled_from(list(forms.DIGITS)),
    gzipped=st.booleans(),
)


@st.composite
def censuses(draw, most_areas=3):
    random = np.random.default_rng(draw(st.integers(0, 1000)))
    shape = draw(st.integers(1, most_areas)), 7
    women = WOMEN * draw(st.sampled_from([0.1, 1, 1000])) * random.uniform(0.8, 1.2, shape)
    born = women * BORN / WOMEN * random.uniform(0.9, 1.1, shape)
    dead = born * DEAD / BORN * random.uniform(0.5, 1.5, shape)
    if not draw(st.booleans()):
        dead[:, 0] = 0
    return np.stack([women, born, dead], axis=1).round().astype(int)


@many
@given(censuses(), FORMS)
def test_any_table_in_any_form_reads_back_the_same(write, counts, form):
    named = len(counts) > 1 and form.areas == "column"
    by = [forms.LANGUAGES[form.language]["area"]] if named else []
    dataset = read_table(write(content(cells(counts, form), form)), by=by)
    np.testing.assert_allclose(counts_of(dataset), counts, rtol=1e-12)
    if len(counts) > 1:
        labels = [label for table in dataset.tables for label in table.labels.values()]
        assert labels == list(forms.PLACES[: len(counts)])


@settings(many, max_examples=50)
@given(censuses(), FORMS, st.sampled_from(forms.PLACINGS), st.booleans())
def test_any_two_tables_read_back_as_one(write, counts, form, placing, swapped):
    amounts = "dead" if form.amounts == "means" else form.amounts
    form = replace(form, shape="plain", amounts=amounts)
    first, second = forms.two_tables(counts, form)[:: -1 if swapped else 1]
    named = len(counts) > 1 and form.areas == "column"
    settings = {"by": [forms.LANGUAGES[form.language]["area"]] if named else []}
    if placing == "files":
        path, settings["with_"] = write(content(first, form)), write(content(second, form), "b.csv")
    elif placing == "sheets":
        path = write(forms.workbook({"one": first, "two": second}))
    else:
        path = write(content(forms.on_one_sheet(first, second, placing), form))
    np.testing.assert_allclose(counts_of(read_table(path, **settings)), counts, rtol=1e-12)


def estimates(write, counts, form):
    dataset = read_table(write(content(cells(counts, form), form)), date=2010.5)
    rows = records(analyse(dataset))
    found = np.array([[row[key] for key in ("qx", "q1", "q5", "date")] for row in rows], float)
    assert np.isfinite(found).mean() > 0.5
    return found


@few
@given(censuses(1), st.sampled_from([0.37, 2, 12.5, 1000]), st.integers(1, 1000))
def test_scaling_the_counts_or_reordering_the_rows_changes_no_estimate(write, counts, by, order):
    form = Form(amounts="dead")
    expected = estimates(write, counts, form)
    np.testing.assert_allclose(estimates(write, by * counts, form), expected, rtol=1e-8)
    np.testing.assert_array_equal(estimates(write, counts, replace(form, order=order)), expected)


def read_or_refused(path):
    for read in (read_table, read_births):
        try:
            assert read(path)
        except InputError as error:
            assert error.place and error.cause and error.remedy


R_START = b"X\n\0\0\0\2\0\4\0\0\0\2\3\0"
STARTS = (b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"PAR1", b"<stata_dta>", b"$FL2")


@pytest.mark.parametrize("start", [*STARTS, b"\x1f\x8b\x08", R_START, b"\xff\xfe", b"age,CEB,CS\n"])
@settings(many, max_examples=30)
@given(rest=st.binary(max_size=300) | st.text('0123456789,;-\n"', max_size=80).map(str.encode))
def test_arbitrary_bytes_are_read_or_refused(write, start, rest):
    read_or_refused(write(start + rest))


@settings(many, max_examples=150)
@given(censuses(), FORMS, st.floats(0, 1), st.binary(max_size=6), st.integers(0, 6))
def test_a_damaged_file_in_any_form_is_read_or_refused(write, counts, form, at, junk, lost):
    whole = content(cells(counts, form), form)
    place = int(at * len(whole))
    read_or_refused(write(whole[:place] + junk + whole[place + lost :]))


CELLS = st.sampled_from(
    [
        None,
        "",
        0,
        1,
        2,
        15,
        "15-19",
        "50+",
        "Total",
        "Male",
        "Women",
        "CEB",
        "age",
        "2018",
        "-",
        "x",
    ]
)


@many
@given(censuses(), FORMS, st.lists(st.tuples(st.integers(0, 40), st.integers(0, 8), CELLS)))
def test_a_table_with_any_cells_changed_is_read_or_refused(write, counts, form, changes):
    form = replace(form, container="utf-8")
    rows = cells(counts, form)
    for row, column, value in changes:
        with contextlib.suppress(IndexError):
            rows[row][column] = value
    read_or_refused(write(content(rows, form)))
