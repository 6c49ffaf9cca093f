"""Table functions for the indirect methods."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...analysis.indirect.methods import AGE_COHORT, CHANGING, USUAL_METHODS
from ...api.commands.estimate import estimate
from ...calc import Coefficients, Standard
from ...calc.indirect.brass import STEEPEST_DECLINE
from ...calc.lifetables.models import UN_FAMILIES
from ...inputs.ranges import Cells, headed_grid
from ...inputs.side_files import coefficients_in, standard_in
from ..arguments import Choice, Number, Range, Truth
from ..declare import worksheet_function
from ..results import Listed
from . import shared as arg
from .shared import earlier_source, listed_by, tables

_DATA = "mean_parity proportion_dead"
_BRASS = f"age_group {_DATA} x qx years_before date q1 q5 flags"
_MULTIPLIED = f"{_DATA} x qx years_before date q1 q5 q1to5 level e0 flags"
_CHOICES = {"family": arg.FAMILY, "sex": arg.TABLE_SEX, "convert": arg.CONVERT}
_BY_DURATION = (
    "Four columns: years since {} (0-4, 5-9, ...), women, children born, children surviving. "
    "With headers, any such table or women's records."
)


def _estimates(**settings: Any) -> Listed:  # noqa: ANN401
    return listed_by(estimate, "sex", **settings)


def _standard(cells: Cells | None) -> Standard | None:
    return standard_in(headed_grid("standard", cells, ("age", "lx"))) if cells else None


def _coefficients(cells: Cells | None) -> Coefficients | None:
    return coefficients_in(headed_grid("coefficients", cells)) if cells else None


@worksheet_function(
    f"age_group {_DATA} years_before date q1 q5 flags",
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    method=Choice(
        '"feeney" (1980, solved; the default) or "feeney-worksheet" (the 1976 form).',
        ("feeney", "feeney-worksheet"),
    ),
    form_rounding=Truth('TRUE rounds as the printed form does; for "feeney-worksheet".'),
    standard=arg.STANDARD,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_feeney(
    table: Cells,
    census_date: object = None,
    method: str = "feeney",
    form_rounding: bool = False,
    standard: Cells | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Dated infant and under-five mortality by Feeney's method, from births and survivors."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method=method,
        form_rounding=form_rounding,
        standard=_standard(standard),
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    f"age_group {_MULTIPLIED}",
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    **_CHOICES,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_trussell(
    table: Cells,
    census_date: object = None,
    family: str = "west",
    sex: str | None = None,
    convert: str = "interpolate",
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Dated child mortality by Trussell's method, from children born and surviving."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method="trussell",
        family=family,
        sex=sex,
        convert=convert,
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    f"age_group {_MULTIPLIED.replace('level ', '')}",
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    family=Choice(
        '"general" (the default), "latin-american", "chilean", "south-asian" or "far-eastern".',
        UN_FAMILIES,
    ),
    sex=arg.TABLE_SEX,
    convert=arg.CONVERT,
    mean_age=replace(arg.MEAN_AGE, help=f"{arg.MEAN_AGE.help} Default: from the parities."),
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_palloni_heligman(
    table: Cells,
    census_date: object = None,
    family: str = "general",
    sex: str | None = None,
    convert: str = "interpolate",
    mean_age: float | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Dated child mortality by Palloni and Heligman's method, for the United Nations tables."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method="palloni-heligman",
        family=family,
        sex=sex,
        convert=convert,
        mean_age=mean_age,
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    f"age_group {_MULTIPLIED.replace('x qx ', '')}",
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    **_CHOICES,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_maternal_age_cohort(
    table: Cells,
    census_date: object = None,
    family: str = "west",
    sex: str | None = None,
    convert: str = "interpolate",
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Dated under-five mortality by the regressions of Rajaratnam and others (2010), without
    their country effects. The family does not change q5."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method=AGE_COHORT,
        family=family,
        sex=sex,
        convert=convert,
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    _BRASS,
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    standard=arg.STANDARD,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_brass(
    table: Cells,
    census_date: object = None,
    standard: Cells | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Dated child mortality by Brass's multipliers."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method="brass",
        standard=_standard(standard),
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    _BRASS,
    table=arg.TABLE,
    decline=Number("The yearly fall in the logit, such as 0.02.", 0, STEEPEST_DECLINE, open=True),
    census_date=arg.CENSUS_DATE,
    standard=arg.STANDARD,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_brass_decline(
    table: Cells,
    decline: float,
    census_date: object = None,
    standard: Cells | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """The mortality of birth cohorts by Brass's method for a known decline, dated at birth."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method="brass-decline",
        decline=decline,
        standard=_standard(standard),
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    f"age_group {_MULTIPLIED}",
    table=Range("The later census, as for CM_TRUSSELL; or birth histories, with headers."),
    census_date=arg.CENSUS_DATE,
    earlier_table=arg.EARLIER_TABLE,
    earlier_date=arg.EARLIER_DATE,
    **_CHOICES,
    coefficients=arg.COEFFICIENTS,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_changing_fertility(
    table: Cells,
    census_date: object = None,
    earlier_table: Cells | None = None,
    earlier_date: object = None,
    family: str = "west",
    sex: str | None = None,
    convert: str = "interpolate",
    coefficients: Cells | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Trussell's method for changing fertility, from two censuses five or ten years apart."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method=CHANGING,
        earlier=earlier_source(earlier_table),
        earlier_date=earlier_date,
        family=family,
        sex=sex,
        convert=convert,
        coefficients=_coefficients(coefficients),
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    f"duration_group {_MULTIPLIED}",
    table=Range(_BY_DURATION.format("the first birth")),
    census_date=arg.CENSUS_DATE,
    **_CHOICES,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_first_birth(
    table: Cells,
    census_date: object = None,
    family: str = "west",
    sex: str | None = None,
    convert: str = "interpolate",
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Dated child mortality from mothers grouped by the time since their first birth."""
    return _estimates(
        **tables(table, with_table, "first-birth"),
        date=census_date,
        method="first-birth",
        family=family,
        sex=sex,
        convert=convert,
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    f"duration_group {_MULTIPLIED}",
    table=Range(_BY_DURATION.format("the first marriage")),
    census_date=arg.CENSUS_DATE,
    **_CHOICES,
    coefficients=arg.COEFFICIENTS,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_marriage(
    table: Cells,
    census_date: object = None,
    family: str = "west",
    sex: str | None = None,
    convert: str = "interpolate",
    coefficients: Cells | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Dated child mortality from women grouped by duration of marriage. The multipliers are
    derived from a model, and are not Manual X's."""
    return _estimates(
        **tables(table, with_table, "marriage"),
        date=census_date,
        method="marriage",
        family=family,
        sex=sex,
        convert=convert,
        coefficients=_coefficients(coefficients),
        by=group_by,
        design_effect=design_effect,
    )


@worksheet_function(
    "age_group date q1 q5 factor q1_corrected q5_corrected flags",
    table=arg.TABLE,
    census_date=arg.CENSUS_DATE,
    marriage_age=arg.MARRIAGE_AGE,
    tfr=arg.TFR,
    pace=arg.PACE,
    method=Choice(
        '"trussell" (the default), "palloni-heligman", "feeney", "feeney-worksheet" or "brass".',
        (*USUAL_METHODS, "brass"),
    ),
    family=replace(arg.ANY_FAMILY, help="One of that method's families."),
    sex=arg.TABLE_SEX,
    **arg.LAST,
    with_table=arg.WITH_TABLE,
)
def cm_corrected(
    table: Cells,
    census_date: object = None,
    marriage_age: float | None = None,
    tfr: float | None = None,
    pace: float | None = None,
    method: str = "trussell",
    family: str | None = None,
    sex: str | None = None,
    group_by: Sequence[str] = (),
    design_effect: float = 1.0,
    with_table: Cells | None = None,
) -> Listed:
    """Estimates with Fernandez Castilla's correction for mothers under 25. What is left out of
    marriage_age, tfr and pace is fitted to the parities."""
    return _estimates(
        **tables(table, with_table),
        date=census_date,
        method=method,
        family=family,
        sex=sex,
        correct=True,
        marriage_age=marriage_age,
        tfr=tfr,
        pace=pace,
        by=group_by,
        design_effect=design_effect,
    )
