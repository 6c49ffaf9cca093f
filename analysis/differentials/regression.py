"""The women's index, regressed on several of their characteristics at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Bools, Floats, Ints
from ...calc.differentials.regression import first_redundant
from ...calc.flags import any_of
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.indirect.intervals import few_clusters
from ...inputs import InputError, Women
from ...inputs.errors import choose, quoted
from ...inputs.formats.column import Column
from ...inputs.parsing.headers import header_key
from ...inputs.records.groups import by_value
from ...inputs.surfaces import setting
from ...words.text import Text, listed
from ..cautions import flag_warnings
from ..rows import Listing, Section
from .columns import regression_row
from .mothers import design_notes, mothers_of
from .settings import IndexSettings

MOST_TERMS = 300
_MISSING_CODES = ((97, 98, 99), (997, 998, 999), (9997, 9998, 9999))
"""The numbers that surveys write for an answer that is not stated."""


@dataclass(frozen=True, eq=False)
class _Term:
    """The constant, a number, or one category of a column."""

    name: str
    category: str | None
    values: Floats
    is_reference: bool = False

    @property
    def holds(self) -> Bools:
        """For each mother, whether the term rests on her."""
        return (self.values > 0) | (self.category is None)


def regress_index(
    women: Women,
    settings: IndexSettings | None = None,
    *,
    categories: Sequence[str] = (),
    slopes: Sequence[str] = (),
    references: Mapping[str, str] | None = None,
    weights: str = "expected",
) -> Listing:
    """Regress the mothers' mortality index on several of their characteristics at once.

    Parameters
    ----------
    women
        Women's records, read without ``by``. Name the columns of the regression in ``keep`` when
        you call ``read_women``.
    settings
        The standard, and the women who count. The default is ``IndexSettings()``.
    categories
        The columns whose values are categories.
    slopes
        The columns whose values are numbers. A mother who lacks one of them is left out.
    references
        For any column of ``categories``, the category with which the others are compared. The
        default is the first.
    weights
        Each mother's sampling weight is multiplied by her ``"expected"`` deaths, or by her
        ``"births"``.

    Returns
    -------
    Listing
        A result with ``warnings``. :func:`records` gives its rows, which are one for the constant,
        one for each category and one for each slope.

    Examples
    --------
    >>> from childmort.analysis import records, regress_index
    >>> from childmort.inputs import read_women
    >>> columns = {
    ...     "age": [17, 19, 22, 24, 27, 29, 32, 34],
    ...     "children_born": [0, 1, 1, 2, 2, 4, 4, 5],
    ...     "children_dead": [0, 0, 0, 0, 0, 1, 1, 0],
    ...     "residence": ["rural", "urban"] * 4,
    ... }
    >>> women = read_women(columns, keep=["residence"])
    >>> rows = records(regress_index(women, categories=["residence"]))
    >>> [(row["term"], row["category"]) for row in rows]
    [('constant', None), ('residence', 'rural'), ('residence', 'urban')]
    """
    settings = settings or IndexSettings()
    weights = choose(setting("regression_weight"), weights, ("expected", "births"))
    if women.by or len(women.children) > 1 or settings.design_effect != 1:
        cause = Text("it takes all the women at once, and finds its own errors")
        remedy = Text(
            "Leave out {setting} and {other}", setting=setting("by"), other=setting("design_effect")
        )
        raise InputError(setting("regress"), cause, remedy)
    (sex,) = women.children
    mothers = mothers_of(women, sex, settings)
    records = women.record[mothers.place]
    numbers = {column.name: _numbers(column)[records] for column in _kept(women, slopes)}
    stated = ~np.isnan([mothers.born, *numbers.values()]).any(axis=0)
    place, dead, expected = mothers.place[stated], mothers.dead[stated], mothers.expected[stated]

    constant = _Term("constant", None, np.ones(len(place)))
    terms = [constant, *_category_terms(women, records[stated], categories, references or {})]
    terms += [_Term(name, None, values[stated]) for name, values in numbers.items()]
    free = [term for term in terms if not term.is_reference]
    cluster = place if women.cluster is None else women.cluster[place]
    weight = mothers.weight[stated] * (expected if weights == "expected" else mothers.born[stated])
    fit = calc.weighted_regression(dead / expected, _design(free), weight, cluster)

    rows, all_flags = [], mothers.yardstick.flags
    for term in terms:
        # A contrast also rests on the mothers of its reference, and the constant on those of all.
        bases = [
            base
            for base in terms
            if base.is_reference and (term is constant or base.name == term.name)
        ]
        sides = [side.holds for side in (term, *bases)]
        clusters = min(len(np.unique(cluster[side])) for side in sides)
        flags = mothers.yardstick.flags | any_of(few_clusters(clusters))
        if min(dead[side].sum() for side in sides) < FEWEST_DEATHS:
            flags |= Flag.FEW_DEATHS
        all_flags |= flags
        rows.append(
            regression_row(
                term=term.name,
                category=term.category,
                women=int(term.holds.sum()),
                fit=fit,
                position=None if term.is_reference else free.index(term),
                # One cluster fits itself exactly, and would seem to have no error.
                has_errors=clusters > 1,
                standard=mothers.yardstick.standard,
                flags=flags,
            )
        )
    warnings = [*women.warnings, *design_notes(women, settings)]
    if not stated.all():
        warnings.append(
            Text(
                "{source}: left out {count:n} mothers with no number in {choices}.",
                source=women.source,
                count=(~stated).sum(),
                choices=listed(list(numbers), "or"),
            )
        )
    warnings += flag_warnings([("", all_flags)])
    return Listing(women.title or women.source, [Section({}, rows)], warnings)


def _category_terms(
    women: Women, records: Ints, names: Sequence[str], references: Mapping[str, str]
) -> list[_Term]:
    unused = {_kept(women, [name])[0].name: label for name, label in references.items()}
    terms = []
    for column in _kept(women, names):
        terms += _categories(column, records, unused.pop(column.name, None))
    if unused:
        cause = Text(
            "{names} has no categories in the regression", names=listed([*map(quoted, unused)])
        )
        raise InputError(
            setting("reference"),
            cause,
            Text("Give it with {setting} too", setting=setting("regress")),
        )
    return terms


def _design(terms: Sequence[_Term]) -> Floats:
    """A column for each term. A term that follows from the others is refused."""
    design = np.transpose([term.values for term in terms])
    if (position := first_redundant(design)) is not None:
        term = terms[position]
        name = quoted(" ".join(filter(None, [term.name, term.category])))
        cause = Text(
            "{name} follows from the other terms, so its effect cannot be told from theirs",
            name=name,
        )
        raise InputError(setting("regress"), cause, Text("Leave out one of the columns"))
    return design


def _kept(women: Women, names: Sequence[str]) -> list[Column]:
    columns = {header_key(name): column for name, column in women.columns.items()}
    for name in names:
        if header_key(name) not in columns:
            cause = Text("{value} is not one of the regression's columns", value=quoted(name))
            raise InputError(
                women.source, cause, Text("Name a single column, and keep it in reading")
            )
    return [columns[key] for key in dict.fromkeys(map(header_key, names))]


def _numbers(column: Column) -> Floats:
    remedy = Text("Give it with {setting}, which takes categories", setting=setting("regress"))
    numbers = column.refuse_unreadable(column.numbers(), Text("a number"), remedy)
    for codes in _MISSING_CODES:
        coded = np.isin(numbers, codes)
        codes_are_highest = not (numbers > codes[-1]).any()
        rest_is_far_below = numbers[numbers < codes[0]].max(initial=0) < codes[0] / 2
        if coded.any() and codes_are_highest and rest_is_far_below:
            record = int(coded.argmax())
            cause = Text(
                "{value} lies far from the rest, and seems to mean not stated",
                value=column.shown(record),
            )
            raise InputError(column.place(record), cause, Text("Leave such cells empty"))
    return numbers


def _categories(column: Column, records: Ints, reference: str | None) -> list[_Term]:
    """A term for each category. The first is the reference, unless another is named."""
    grouping = by_value(column).of(records)
    present = {grouping.labels[int(code)]: code for code in np.unique(grouping.codes).tolist()}
    if not 1 < len(present) <= MOST_TERMS:
        cause = Text(
            "{value} has {count:n} values among the mothers",
            value=quoted(column.name),
            count=len(present),
        )
        remedy = Text(
            "Give 2 to {most_terms}, or use {setting} for a number",
            most_terms=MOST_TERMS,
            setting=setting("slope"),
        )
        raise InputError(setting("regress"), cause, remedy)
    candidates = list(present)
    if reference is not None:
        candidates = [label for label in present if header_key(label) == header_key(reference)]
    if not candidates:
        cause = Text("{name} has no value {value}", name=column.name, value=quoted(reference))
        raise InputError(
            setting("reference"),
            cause,
            Text("Use {choices}", choices=listed([*map(quoted, present)], "or")),
        )
    return [
        _Term(
            name=column.name,
            category=label,
            values=(grouping.codes == code).astype(np.float64),
            is_reference=label == candidates[0],
        )
        for label, code in present.items()
    ]
