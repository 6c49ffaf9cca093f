"""The LAMBDA workbook, evaluated by IronCalc."""

import ironcalc
import pytest
from openpyxl import load_workbook

from childmort.addin.functions import FUNCTIONS
from childmort.addin.lambda_book import lambda_book
from childmort.addin.lambdas import lambdas
from childmort.calc.indirect.survivorship import AGE_GROUPS
from childmort.calc.lifetables.models import COALE_DEMENY_FAMILIES
from support.workbooks import values

AGES = AGE_GROUPS[:7]
CALLS = [
    *((name, ages, 28.4, 0.13) for name in ("CM_FEENEY_RATE", "CM_FEENEY_YEARS") for ages in AGES),
    *(
        (name, ages, 0.15, 0.44, family)
        for name in ("CM_TRUSSELL_K", "CM_TRUSSELL_T")
        for ages in AGES
        for family in COALE_DEMENY_FAMILIES
    ),
    *(("CM_FEENEY_MAC", "20-24", ratio / 500, 2) for ratio in range(1, 1000, 7)),
    *(("CM_FEENEY_MAC", ages, 1, 2) for ages in AGES),
    ("CM_TRUSSELL_K", 30, "0.15", 0.44),
    ("CM_TRUSSELL_K", "30 – 34", 0.15, 0.44, "North"),
    ("CM_TRUSSELL_K", "30-39", 0.15, 0.44),
    ("CM_TRUSSELL_K", "30-34", 15, 44),
    ("CM_TRUSSELL_K", "30-34", 0.15, 0.44, "chilean"),
    ("CM_TRUSSELL_K", "15-19", 0.9, 0.1),
    ("CM_FEENEY_RATE", "20-24", 29, 10.7),
    ("CM_FEENEY_RATE", "20-24", "old", 0.1),
    ("CM_FEENEY_YEARS", "20-24", 45, 0.1),
    *(("CM_LOGIT", q) for q in (0, 0.15, 1)),
    *(("CM_INVERSE_LOGIT", y) for y in (0, -0.8, "")),
    *(("CM_DECIMAL_DATE", day) for day in (27006, 24897, 1973.93, 19730.5, 73, "soon")),
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("lambdas") / "lambdas.xlsx"
    path.write_bytes(lambda_book())
    return path


def evaluated(path, typed):
    """Types down column T. Saving with openpyxl first drops every stored value."""
    book = load_workbook(path)
    for row, value in enumerate(typed, 1):
        book.worksheets[0].cell(row, 20, value)
    book.save(bare := path.with_name("bare.xlsx"))
    model = ironcalc.load_from_xlsx(str(bare), "en", "UTC")
    model.evaluate()
    return model, [model.get_cell_value(0, row + 1, 20) for row in range(len(typed))]


def test_the_work_forms_agree_with_calc(path):
    model, stored = evaluated(path, [])[0], values(path)
    formulas = values(path, formulas=True)
    found = [model.get_cell_value_by_ref(f"{sheet}!{address}") for sheet, address in formulas]
    assert len(found) > 50
    assert found == pytest.approx([stored[cell] for cell in formulas], abs=1e-9)


def test_each_lambda_gives_what_its_python_function_does_and_refuses_what_it_refuses(path):
    def written(value):
        return f'"{value}"' if isinstance(value, str) else str(value)

    _, found = evaluated(
        path, [f"={name}({','.join(map(written, arguments))})" for name, *arguments in CALLS]
    )
    for (name, *arguments), value in zip(CALLS, found, strict=True):
        ((expected,),) = FUNCTIONS[name](*arguments)
        if isinstance(expected, str):
            assert str(value).startswith("#childmort: "), (name, arguments)
        else:
            assert value == pytest.approx(expected, abs=1e-9), (name, arguments)
    assert {name for name, *_ in CALLS} | {"CM_MEAN_AGE"} == set(lambdas())


def test_the_mean_age_skips_a_ratio_outside_display_1_but_no_error_or_blank(path):
    parities = [0.156, 1.067, 2.445, 3.988, 3.9]
    typed = [
        *parities,
        "=1/0",
        0.2,
        2,
        3,
        4,
        None,
        "=CM_LOGIT(T11)",
        "=CM_TRUSSELL_K(30,0.1,0.5,T11)",
    ]
    ranges = ("T1:T5", "T1:T4", "T1:T3", "T1:T6", "T6:T10", "T7:T11")
    _, found = evaluated(path, [*typed, *(f"=CM_MEAN_AGE({cells})" for cells in ranges)])
    blank, default, five, four, *refused = found[len(typed) - 2 :]
    assert [[five]] == [[four]] == FUNCTIONS["CM_MEAN_AGE"]([parities])
    assert [[default]] == [[pytest.approx(FUNCTIONS["CM_TRUSSELL_K"](30, 0.1, 0.5)[0][0])]]
    assert all(text.startswith("#childmort: ") for text in (blank, *refused))


def test_the_formulas_are_within_excels_limits_and_need_no_sheet():
    for formula in lambdas().values():
        assert len(formula) < 8192
        assert max(map(len, formula.split('"')[1::2])) <= 255
        assert "!" not in formula
