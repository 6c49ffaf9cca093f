"""Errors and warnings for what the user asked for and the data did not allow."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ...calc.indirect.survivorship import GROUPINGS
from ...inputs import Dataset, InputError, Table
from ...inputs.errors import quoted
from ...inputs.parsing.roles import DURATION_ROLES
from ...inputs.surfaces import offered, setting
from ...words.text import Text, joined, listed
from ..choices import design_effect_notes
from .censuses import LEEWAY, Earlier, earlier_parities, require_distinct
from .correction import Factors
from .methods import CHANGING, METHODS, USUAL_METHODS
from .series import Stack
from .settings import Settings

_HEADERS = {"age": "age_group"} | {way: role for role, way in DURATION_ROLES.items()}
_Note = tuple[str, str]
"""The subject of a warning, and what it says."""


def require_all_used(dataset: Dataset, settings: Settings, stacks: Sequence[Stack]) -> None:
    """Refuse a method or a setting that was asked for, if it gave none of these stacks."""
    used = {one.method for one in stacks}
    place = dataset.source or setting("method")
    any_will_do = settings.takes_all or settings.methods == USUAL_METHODS
    if not (used and any_will_do):
        for method in settings.methods:
            if method not in used:
                raise _lack_of_data(place, method)
    if CHANGING in used:
        require_distinct(dataset.tables, place)
    for given in settings.method_settings():
        if used.isdisjoint(given.methods):
            cause = Text(
                "it belongs to the method {methods}, which is not run here",
                methods=listed(given.methods, "or"),
            )
            remedy = Text(
                "Give {setting} and its data, or leave it out",
                setting=setting("method", given.methods[0]),
            )
            raise InputError(given.words, cause, remedy)
    if settings.coefficients:
        families = {family for family, _ in settings.coefficients.rows}
        method = settings.method_of_coefficients
        if families.isdisjoint(one.estimates.family for one in stacks if one.method == method):
            cause = Text(
                "they are for {families}, and another family was chosen",
                families=listed(sorted(families)),
            )
            remedy = Text("Give {setting}", setting=setting("family", min(families, default="")))
            raise InputError(setting("coefficients"), cause, remedy)


def _lack_of_data(place: str, method: str) -> InputError:
    if method == CHANGING:
        cause = Text(
            "{method} needs the same women's parities five or ten years earlier", method=method
        )
        remedy = Text(
            "Give a births file, or a second dated census (within {years:g} years of that) "
            "in the same file",
            years=LEEWAY,
        )
        if offered("earlier"):
            remedy = Text(
                "Give a births file, or a second dated census (within {years:g} years of that) "
                "in the same file or with {earlier}",
                years=LEEWAY,
                earlier=setting("earlier"),
            )
        return InputError(place, cause, remedy)
    way = METHODS[method].grouped_by
    cause = Text(
        "{method} needs all the women by {grouping}", method=method, grouping=GROUPINGS[way]
    )
    remedy = Text(
        "Give a table with the column {name}, or records grouped by {way}",
        name=_HEADERS[way],
        way=way,
    )
    return InputError(place, cause, remedy)


def notes(dataset: Dataset, settings: Settings, stacks: Sequence[Stack]) -> list[str]:
    """The warnings on how requests were met. One that concerns only some tables names them."""
    earlier = earlier_parities(dataset.tables) if CHANGING in settings.methods else {}
    first_date = min(table.date or 0 for table in dataset.tables)
    tables_with: dict[_Note, list[str]] = defaultdict(list)
    factors: dict[Table, Factors] = {}
    for stack in stacks:
        if stack.factors:
            factors.update(zip(stack.tables, stack.factors, strict=True))
    for name, table in zip(dataset.names(), dataset.tables, strict=True):
        table_notes: list[_Note] = []
        if CHANGING in settings.methods:
            table_notes += _changing_fertility_notes(table, earlier, first_date)
        if table in factors:
            table_notes += _correction_notes(factors[table])
        for note in table_notes:
            tables_with[note].append(quoted(name))

    warnings = design_effect_notes(dataset.clustered, settings.design_effect)
    for (subject, text), names in tables_with.items():
        if len(names) < len(dataset.tables):
            warning = Text(
                "{subject} ({names}): {text}", subject=subject, names=listed(names), text=text
            )
        else:
            warning = Text("{subject}: {text}", subject=subject, text=text)
        warnings.append(warning)
    return warnings


def _changing_fertility_notes(
    table: Table, earlier: Mapping[Table, Earlier], first_date: float
) -> Iterator[_Note]:
    if table not in earlier:
        if (table.date or 0) > first_date + LEEWAY and table.counts.grouped_by == "age":
            yield CHANGING, Text("no table lies five or ten years earlier.")
    elif earlier[table].unlike(table):
        text = Text(
            "the cohorts change in size very unequally between the censuses, which may not cover "
            "the same women. Check that both count the single and the childless."
        )
        yield CHANGING, text


def _correction_notes(factors: Factors) -> Iterator[_Note]:
    known = listed([setting("marriage_age"), setting("tfr")])
    subject = setting("correct") if offered("correct") else Text("correction")
    if not factors.reproduction:
        yield subject, Text("the parities allow no fit. Give {settings}.", settings=known)
    elif factors.fitted:
        text = Text("the age at marriage or the fertility was fitted to the parities.")
        if offered("marriage_age") and offered("tfr"):
            text = joined(
                [text, Text("Known values correct better: give {settings}.", settings=known)]
            )
        yield subject, text
