"""What was asked for, against what the data allowed. Nothing is passed over in silence."""

from collections.abc import Sequence

from ...calc.indirect.survivorship import GROUPINGS
from ...inputs import Dataset, InputError
from ...inputs.errors import listed, quoted
from ...inputs.parsing.roles import DURATION_ROLES
from ..choices import design_effect_note
from .censuses import LEEWAY, earlier_parities, require_distinct
from .methods import CHANGING, METHODS, USUAL_METHODS
from .series import Series
from .settings import Settings

_HEADERS = {"age": "age_group"} | {way: role for role, way in DURATION_ROLES.items()}


def require_all_used(dataset: Dataset, settings: Settings, found: Sequence[Series]) -> None:
    used, place = {series.method for series in found}, dataset.source or "--method"
    lenient = used and (settings.takes_all or settings.methods == USUAL_METHODS)
    for method in [] if lenient else [m for m in settings.methods if m not in used]:
        way = METHODS[method].grouped_by
        if method == CHANGING:
            cause = f"{method} needs the same women's parities five or ten years earlier"
            remedy = (
                f"Give a births file, or a second dated census (within {LEEWAY:g} years of that) "
                "in the same file or with --earlier FILE"
            )
        else:
            cause = f"{method} needs all the women by {GROUPINGS[way]}"
            remedy = f"Give a table with the column {_HEADERS[way]}, or records grouped by {way}"
        raise InputError(place, cause, remedy)
    if CHANGING in used:
        require_distinct(dataset.tables, place)
    for option, owners in settings.owners().items():
        if not used & set(owners):
            cause = f"it belongs to the method {listed(owners, 'or')}, which is not run here"
            remedy = f"Give --method {owners[0]} and its data, or leave it out"
            raise InputError(option, cause, remedy)
    if settings.coefficients:
        given = {family for family, _ in settings.coefficients.rows}
        owners = settings.owners()["--coefficients"]
        if not given & {series.estimates.family for series in found if series.method in owners}:
            cause = f"they are for {listed(sorted(given))}, and another family was chosen"
            raise InputError("--coefficients", cause, f"Give --family {min(given, default='')}")


def notes(dataset: Dataset, settings: Settings, series: Sequence[Sequence[Series]]) -> list[str]:
    earlier = earlier_parities(dataset.tables) if CHANGING in settings.methods else {}
    first = min(table.date or 0 for table in dataset.tables)
    found: dict[str, list[str]] = {}
    for name, table, own in zip(dataset.names(), dataset.tables, series, strict=True):
        later = (table.date or 0) > first + LEEWAY and table.counts.grouped_by == "age"
        factors = own[0].factors if own else None
        holds = {
            f"{CHANGING}: no table lies five or ten years earlier.": (
                CHANGING in settings.methods and later and table not in earlier
            ),
            f"{CHANGING}: the cohorts change in size very unequally between the censuses, which "
            "may not cover the same women. Check that both count the single and the childless.": (
                table in earlier and earlier[table].unlike(table)
            ),
            "--correct: the parities allow no fit. Give --marriage-age and --tfr.": (
                factors and not factors.reproduction
            ),
            "--correct: the age at marriage or the fertility was fitted to the parities. Known "
            "values correct better: give --marriage-age and --tfr.": (
                factors and factors.reproduction and factors.fitted
            ),
        }
        for note in (note for note, true in holds.items() if true):
            found.setdefault(note, []).append(quoted(name))
    return design_effect_note(dataset.clustered, settings.design_effect) + [
        note.replace(":", f" ({listed(names)}):", int(len(names) < len(dataset.tables)))
        for note, names in found.items()
    ]
