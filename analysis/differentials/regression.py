"""The women's index, regressed on several of their characteristics at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ... import calc
from ...calc import Flag
from ...calc.arrays import Bools, Floats, Ints
from ...calc.differentials.regression import first_redundant
from ...calc.flags import any_of, raised
from ...calc.indirect.estimates import FEWEST_DEATHS
from ...calc.indirect.intervals import few_clusters
from ...inputs import InputError, Women
from ...inputs.errors import choose, listed, quoted
from ...inputs.formats.column import Column
from ...inputs.parsing.headers import header_key
from ...inputs.records.groups import by_value
from ...inputs.surfaces import setting
from ..cautions import flag_warnings
from ..rows import Listing, Record, Section, number
from .standard import IndexSettings
from .women import design_notes, mothers

MOST_TERMS = 300
_CODES = ((97, 98, 99), (997, 998, 999), (9997, 9998, 9999))
_STATISTICS = ("coefficient", "se", "lower", "upper", "p_value")


@dataclass(frozen=True, eq=False)
class _Term:
    name: str
    category: str | None
    values: Floats
    is_reference: bool = False

    @property
    def holds(self) -> Bools:
        """The mothers on whom it rests."""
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
    """The rows of ``childmort index --regress``. The columns must have been kept in reading.

    Each woman's sampling weight is multiplied by her ``weights``: "expected" deaths, or "births".
    """
    settings = settings or IndexSettings()
    weights = choose(setting("regression_weight"), weights, ("expected", "births"))
    if women.by or len(women.children) > 1 or settings.design_effect != 1:
        cause = "it takes all the women at once, and finds its own errors"
        raise InputError(
            setting("regress"), cause, f"Leave out {setting('by')} and {setting('design_effect')}"
        )
    own = mothers(women, next(iter(women.children)), settings)
    numbers = {c.name: _numbers(c)[women.record[own.place]] for c in _kept(women, slopes)}
    stated = ~np.isnan([own.born, *numbers.values()]).any(axis=0)
    place, dead, expected = own.place[stated], own.dead[stated], own.expected[stated]
    wanted = {_kept(women, [name])[0].name: value for name, value in (references or {}).items()}

    terms = [_Term("constant", None, np.ones(len(place)))]
    for column in _kept(women, categories):
        terms += _categories(column, women.record[place], wanted.pop(column.name, None))
    terms += [_Term(name, None, values[stated]) for name, values in numbers.items()]
    if wanted:
        cause = f"{listed([*map(quoted, wanted)])} has no categories in the regression"
        raise InputError(setting("reference"), cause, f"Give it with {setting('regress')} too")
    free = [term for term in terms if not term.is_reference]
    design = np.transpose([term.values for term in free])
    if (column := first_redundant(design)) is not None:
        name = quoted(" ".join(filter(None, [free[column].name, free[column].category])))
        cause = f"{name} follows from the other terms, so its effect cannot be told from theirs"
        raise InputError(setting("regress"), cause, "Leave out one of the columns")
    cluster = place if women.cluster is None else women.cluster[place]
    weight = own.weight[stated] * (expected if weights == "expected" else own.born[stated])
    fit = calc.weighted_regression(dead / expected, design, weight, cluster)

    rows, flags, standard = [], own.yardstick.flags, own.yardstick.standard
    for term in terms:
        # A contrast rests on its reference's mothers too; the constant, on all references'.
        bases = [t for t in terms if t.is_reference and (term is terms[0] or t.name == term.name)]
        sides = [t.holds for t in (term, *bases)]
        clusters = min(len(np.unique(cluster[side])) for side in sides)
        few = raised({Flag.FEW_DEATHS: min(dead[side].sum() for side in sides) < FEWEST_DEATHS})
        marks = own.yardstick.flags | any_of(few | few_clusters(clusters))
        row: Record = {"term": term.name, "category": term.category, "women": int(term.holds.sum())}
        row |= dict.fromkeys(_STATISTICS) | {"coefficient": 0.0}
        # One cluster fits itself exactly, and would seem to have no error.
        for name in () if term.is_reference else _STATISTICS[: None if clusters > 1 else 1]:
            row[name] = number(getattr(fit, name)[free.index(term)])
        row |= {"family": standard.family, "standard_level": standard.level}
        rows.append(row | {"flags": ";".join(marks.codes)})
        flags |= marks
    lost = f"left out {(~stated).sum():,} mothers with no number in {listed(list(numbers), 'or')}."
    notes = [*design_notes(women, settings), *[f"{women.source}: {lost}"] * (not stated.all())]
    warnings = [*women.warnings, *notes, *flag_warnings([("", flags)])]
    return Listing(women.title or women.source, [Section({}, rows)], warnings)


def _kept(women: Women, names: Sequence[str]) -> list[Column]:
    columns = {header_key(name): column for name, column in women.columns.items()}
    for name in names:
        if header_key(name) not in columns:
            cause = f"{quoted(name)} is not one of the regression's columns"
            raise InputError(women.source, cause, "Name a single column, and keep it in reading")
    return [columns[key] for key in dict.fromkeys(map(header_key, names))]


def _numbers(column: Column) -> Floats:
    remedy = f"Give it with {setting('regress')}, which takes categories"
    numbers = column.refuse_unreadable(column.numbers(), "a number", remedy)
    for codes in _CODES:
        coded, rest = np.isin(numbers, codes), numbers[numbers < codes[0]]
        if coded.any() and not (numbers > codes[-1]).any() and rest.max(initial=0) < codes[0] / 2:
            record = int(coded.argmax())
            cause = f"{column.shown(record)} lies far from the rest, and seems to mean not stated"
            raise InputError(column.place(record), cause, "Leave such cells empty")
    return numbers


def _categories(column: Column, records: Ints, reference: str | None) -> list[_Term]:
    """The first is the reference, unless another is named."""
    grouping = by_value(column).of(records)
    present = {grouping.labels[int(code)]: code for code in np.unique(grouping.codes).tolist()}
    if not 1 < len(present) <= MOST_TERMS:
        cause = f"{quoted(column.name)} has {len(present):,} values among the mothers"
        raise InputError(
            setting("regress"),
            cause,
            f"Give 2 to {MOST_TERMS}, or use {setting('slope')} for a number",
        )
    named = [
        label
        for label in present
        if reference is None or header_key(label) == header_key(reference)
    ]
    if not named:
        remedy = f"Use {listed([*map(quoted, present)], 'or')}"
        raise InputError(
            setting("reference"), f"{column.name} has no value {quoted(reference)}", remedy
        )
    return [
        _Term(column.name, label, 1.0 * (grouping.codes == code), label == named[0])
        for label, code in present.items()
    ]
