"""The function workbook."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...analysis.choices import require_between
from ...calc import Standard
from ...inputs.errors import InputError, choose
from ...inputs.source import Data
from ...inputs.stored.names import KINDS
from ...inputs.summary.stored import DESIGN_EFFECTS
from ...inputs.surfaces import Surface, setting, surface_in_use, worded_for
from ...words.in_use import LANGUAGES, speaking
from ...words.text import Text
from ...workbooks.xlsx.book import Book, require_xlsx
from ..arguments import Date, File, Names, Pairs, is_given
from ..calling import files_read, public
from ..outputs import protect
from ..results import Document
from ..workbook_kinds import SETTINGS_OF_KIND, WorkbookRequest

_OF_SOME_KINDS = list(dict.fromkeys(name for used in SETTINGS_OF_KIND.values() for name in used))


@public
def workbook(
    data: Data | None = None,
    *,
    output: File | None = None,
    example: str | None = None,
    kind: str = KINDS[0],
    template: File | None = None,
    lang: str | None = None,
    date: Date | None = None,
    family: Names | None = None,
    sex: str | None = None,
    convert: str | None = None,
    mean_age: float | None = None,
    form_rounding: bool = False,
    standard: Data | Standard | None = None,
    earlier: Data | None = None,
    earlier_date: Date | None = None,
    earlier_sheet: str | None = None,
    level: float | None = None,
    ages: str | None = None,
    design_effect: float | None = None,
    period_end: str | None = None,
    by: Names | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Names | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    not_stated: str | None = None,
    calendar: str | None = None,
) -> Document:
    """A workbook in which every step is a formula. Without data it is blank.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns, optional
        As for `estimate`; for the life tables, as for `direct`.
    output : path, optional
        The .xlsx file to write. Without it, call ``save`` on what is returned.
    kind : str, optional
        "estimates" (the default), "censuses", "changing-fertility", "first-birth", "districts",
        "index", "family-size", "cohort-life-table" or "period-life-table".
    template : path, optional
        A workbook of your own layout, which is filled through its defined names.
    lang : {"en", "fr", "es", "pt"}, optional
        The workbook's language. Default: that of the environment variable CHILDMORT_LANG, or
        English.
    level, ages : optional
        For the kind "index", as for `index`.
    period_end : str, optional
        The January after the period life tables, such as "2010-01".
    earlier, earlier_date, earlier_sheet : optional
        An earlier census, as for `estimate`.
    family, convert, mean_age, form_rounding, standard, design_effect : optional
        The methods' settings, as for `estimate`. A kind refuses those that it does not use.
    example, date, sex, by, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Document
        The workbook.

    Examples
    --------
    >>> import childmort
    >>> childmort.workbook(example="malawi", kind="districts", output="malawi.xlsx")
    <childmort workbook: districts, no warnings>
    """
    arguments = dict(locals())
    lang = lang and choose(setting("lang"), lang, LANGUAGES)
    path = None if output is None else Path(output)
    protect(path, files_read(arguments))
    kind = choose(setting("kind"), kind, KINDS)
    _refuse_unused(kind, arguments)
    require_between("design_effect", design_effect, *DESIGN_EFFECTS)
    if path and template is None:
        require_xlsx(path)

    request = WorkbookRequest(kind, arguments)
    with worded_for(_surface_of_kind(kind)), speaking(lang):
        if template is None:
            book, warnings = request.book()
            write = partial(_write, book)
        else:
            from ...workbooks.office_template import fill_template

            analysis = request.estimates()
            write, warnings = partial(fill_template, analysis, Path(template)), analysis.warnings
        if path:
            warnings = [*warnings, *write(path)]
    return Document("workbook", title=kind, warnings=warnings, write=write)


def _refuse_unused(kind: str, arguments: Mapping[str, object]) -> None:
    for name in _OF_SOME_KINDS:
        if is_given(arguments[name]) and name not in SETTINGS_OF_KIND[kind]:
            kinds = [other for other in KINDS if name in SETTINGS_OF_KIND[other]]
            cause = Text("the workbook of {kind} does not use it", kind=kind)
            remedy = Text("Leave it out, or give {kinds}", kinds=setting("kind", *kinds))
            raise InputError(setting(name), cause, remedy)


def _surface_of_kind(kind: str) -> Surface:
    """No message may advise a setting here that this kind of workbook would refuse."""
    surface = surface_in_use()
    refused = set(_OF_SOME_KINDS) - set(SETTINGS_OF_KIND[kind])
    return replace(surface, settings=set(surface.settings or ()) - refused)


def _write(book: Book, path: Path) -> list[str]:
    book.save(path)
    return []
