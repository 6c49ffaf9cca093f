"""The closed-form steps as named LAMBDA formulas, for an Excel in which nothing is installed.

Each holds its own coefficients, so that it can be copied to another workbook.
"""

import re
from collections.abc import Iterable, Sequence

from ..calc.indirect.estimates import HIGHEST_FIRST_PARITY
from ..calc.indirect.feeney_1976 import RATIOS_ON_FORM, display_1, display_2
from ..calc.indirect.multipliers import coefficients
from ..calc.indirect.survivorship import AGE_GROUPS, FEWEST_GROUPS
from ..calc.lifetables.models import COALE_DEMENY_FAMILIES
from ..inputs.parsing.dates import DAY_NUMBERS, YEARS
from ..inputs.summary.amounts import MOST_CHILDREN_PER_WOMAN
from ..words.text import Text, listed
from ..workbooks.forms.census_date import decimal_year_formula
from .arguments import FIRST_DAY_NUMBER, AgeGroup, Choice, Number
from .declare import WorksheetFunction
from .functions import FUNCTIONS
from .messages import ERROR_PREFIX

_STEPS = ("n_group", "n_family", "k_table", "result", "ratio", "total", "found", "mac_[0-9]")
"""The names that LET gives. Like the arguments, they carry a prefix in the file."""


def _array(rows: Iterable[Iterable[float | str]]) -> str:
    def cell(value: float | str) -> str:
        return f'"{value}"' if isinstance(value, str) else f"{value:.12g}"

    return "{" + ";".join(",".join(map(cell, row)) for row in rows) + "}"


def _unless(valid: str, place: str, remedy: str, otherwise: str) -> str:
    return f'IF(IFERROR({valid},FALSE),{otherwise},"{ERROR_PREFIX}{place}: {remedy}.")'


def _regression(rows: Sequence[Sequence[float]], row: str, template: str, valid: str) -> str:
    """In the template, {0}, {1} and {2} are the row's coefficients."""
    value = template.format(*(f"INDEX(k_table,{row},{column})" for column in (1, 2, 3)))
    result = _unless(valid, "result", "The formula gives no possible result here", "result")
    return f"LET(k_table,{_array(rows)},result,{value},{result})"


def _trussell(letters: str) -> str:
    rows = []
    for family in COALE_DEMENY_FAMILIES:
        by_letter = coefficients(family)
        rows += zip(*(by_letter[letter] for letter in letters), strict=True)
    row = f"{len(rows) // len(COALE_DEMENY_FAMILIES)}*(n_family-1)+n_group"
    return _regression(rows, row, "{0}+{1}*first_ratio+{2}*second_ratio", "result>0")


def _mac() -> str:
    rows = display_1().tolist()
    age = f"15+5*n_group+VLOOKUP(ratio,{_array(rows)},3,TRUE)"
    inside = f"AND(ratio>={rows[0][0]:g},ratio<={rows[-1][1]:g})"
    found = _unless(inside, "parity", "The ratio lies outside Display 1", age)
    return f"LET(ratio,ROUND(1000*parity/next_parity,0),{found})"


def _mean_age() -> str:
    pairs = range(1, RATIOS_ON_FORM + 1)
    macs = ",".join(
        f'mac_{i},IF(COUNT(parities)>{i},CM_FEENEY_MAC("{AGE_GROUPS[i - 1]}",'
        f'INDEX(parities,{i}),INDEX(parities,{i + 1})),"")'
        for i in pairs
    )
    total = "+".join(f"IF(ISNUMBER(mac_{i}),mac_{i},0)" for i in pairs)
    found = "+".join(f"IF(ISNUMBER(mac_{i}),1,0)" for i in pairs)
    mean = _unless("found>0", "parities", "No ratio lies within Display 1", "total/found")
    valid = (
        f"AND(COUNT(parities)>={FEWEST_GROUPS},COUNT(parities)=ROWS(parities)*COLUMNS(parities),"
        "MIN(ROWS(parities),COLUMNS(parities))=1,"
        f"INDEX(parities,1)<{HIGHEST_FIRST_PARITY['age']},"
        f"MIN(parities)>=0,MAX(parities)<{MOST_CHILDREN_PER_WOMAN})"
    )
    remedy = Text("Select four mean parities or more, from 15-19, and nothing but numbers")
    return _unless(valid, "parities", remedy, f"LET({macs},total,{total},found,{found},{mean})")


def _decimal_date() -> str:
    def within(lowest: float, highest: float) -> str:
        return f"AND(census_date>={lowest},census_date<={highest})"

    day = within(FIRST_DAY_NUMBER, DAY_NUMBERS[1])
    valid = f"AND(ISNUMBER(census_date),OR({within(*YEARS)},{day}))"
    remedy = Text("Give a date cell, or a decimal year")
    return _unless(valid, "census_date", remedy, decimal_year_formula("census_date"))


def _bodies() -> dict[str, str]:
    feeney = display_2()[1:]
    rate = "(({0}+{1}*mean_age)*proportion_dead+{2})/1000"
    years = "{0}+{1}*mean_age+{2}*proportion_dead"
    return {
        "CM_FEENEY_MAC": _mac(),
        "CM_MEAN_AGE": _mean_age(),
        "CM_FEENEY_RATE": _regression(
            feeney[:, :3].tolist(), "n_group", rate, "AND(result>0,result<1)"
        ),
        "CM_FEENEY_YEARS": _regression(feeney[:, 3:].tolist(), "n_group", years, "result>0"),
        "CM_TRUSSELL_K": _trussell("abc"),
        "CM_TRUSSELL_T": _trussell("efg"),
        "CM_LOGIT": "0.5*LN(probability/(1-probability))",
        "CM_INVERSE_LOGIT": "1/(1+EXP(-2*logit))",
        "CM_DECIMAL_DATE": _decimal_date(),
    }


def _guarded(declared: WorksheetFunction, body: str) -> str:
    """Return the body behind the checks that the declaration gives each argument."""
    for name, argument in reversed(list(declared.arguments.items())):
        if isinstance(argument, Number):
            equal = "" if argument.open else "="
            limits = f"{name}+0>{equal}{argument.lowest:g},{name}+0<{equal}{argument.highest:g}"
            body = _unless(f'AND({name}&""<>"",{limits})', name, argument.remedy, body)
        elif isinstance(argument, AgeGroup):
            labels = [AGE_GROUPS[group] for group in argument.groups]
            keys = _array([[*labels, *(label[:2] for label in labels)]])
            text = f'SUBSTITUTE(SUBSTITUTE({name}&""," ",""),"–","-")'
            place = f"MOD(MATCH({text},{keys},0)-1,{len(labels)})+1"
            body = f"LET(n_group,{place},{_unless('n_group>0', name, argument.remedy, body)})"
        elif isinstance(argument, Choice):
            match = f'IF({name}&""="",1,MATCH(TRIM({name}),{_array([argument.choices])},0))'
            checked = _unless("n_family>0", name, f"Use {listed(argument.choices, 'or')}", body)
            body = f"LET(n_family,IF(ISOMITTED({name}),1,{match}),{checked})"
    return body


def lambdas() -> dict[str, str]:
    """Return each function's formula, as a file stores it."""
    found = {}
    for name, body in _bodies().items():
        declared = FUNCTIONS[name]
        variables = "|".join([*declared.arguments, *_STEPS])
        parts = _guarded(declared, body).split('"')
        for outside_text in range(0, len(parts), 2):
            code = re.sub(rf"\b({variables})\b", r"_xlpm.\1", parts[outside_text])
            parts[outside_text] = re.sub(r"\b(LET|ISOMITTED)\(", r"_xlfn.\1(", code)
        heads = [
            f"_xlpm.{argument}" if argument in declared.required else f"_xlop.{argument}"
            for argument in declared.arguments
        ]
        found[name] = "_xlfn.LAMBDA({},{})".format(",".join(heads), '"'.join(parts))
    return found
