"""The command workbook. Its work is imported on use, so that the others start quickly."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from ..analysis import Settings, analyse, analyse_family_size, analyse_index
from ..analysis.differentials.family_size import SIZE_COLUMN
from ..analysis.differentials.settings import stored_index_settings
from ..analysis.indirect.methods import CHANGING, USUAL_METHODS
from ..analysis.indirect.stored import stored_settings
from ..inputs import Dataset, InputError, Women
from ..inputs.births.data import Histories
from ..inputs.errors import choose, listed
from ..inputs.stored.names import KINDS
from ..inputs.women.tabulate import tabulate
from . import options as opt
from .loading import Given, given_settings, protect
from .output import finish

if TYPE_CHECKING:
    from ..workbooks.xlsx.book import Book

_SETTINGS = ("--family", "--convert", "--mean-age", "--form-rounding", "--standard")
"""In the order of ``given_settings``."""
_EARLIER = ("--earlier", "--earlier-date", "--earlier-sheet")
_OWN_OPTIONS = {
    "estimates": (*_SETTINGS, "--template"),
    "censuses": ("--form-rounding", *_EARLIER),
    "changing-fertility": ("--family", "--convert", *_EARLIER),
    "first-birth": ("--family", "--convert"),
    "districts": ("--family", "--convert"),
    "index": ("--family", "--level", "--ages", "--design-effect"),
    "family-size": ("--design-effect",),
    "cohort-life-table": (),
    "period-life-table": ("--period-end",),
}
_CLUSTERED = (
    "The workbook's intervals ignore the file's clusters, and are too narrow unless a design "
    "effect is typed in. 'childmort {}' allows for them."
)


def workbook(
    output: Annotated[Path, Option("-o", "--output", help="The .xlsx file to write.")],
    file: opt.File = None,
    example: opt.Example = None,
    kind: Annotated[str, Option(metavar="NAME", help=f"{listed(KINDS, 'or')}.")] = KINDS[0],
    template: Annotated[
        Path | None, Option(metavar="FILE", help="Your own layout, to fill through its names.")
    ] = None,
    date: opt.Date = None,
    family: opt.Families = None,
    sex: opt.Sex = None,
    convert: opt.Convert = None,
    mean_age: opt.MeanAge = None,
    form_rounding: opt.FormRounding = False,
    standard: opt.StandardFile = None,
    earlier: opt.Earlier = None,
    earlier_date: opt.EarlierDate = None,
    earlier_sheet: opt.EarlierSheet = None,
    level: Annotated[
        float | None, Option(metavar="NUMBER", help="Of the index's standard. Default: fitted.")
    ] = None,
    ages: Annotated[
        str | None, Option(metavar="SPAN", help="That the index counts: 20-49.")
    ] = None,
    design_effect: opt.DesignEffect = None,
    period_end: Annotated[
        str | None, Option(metavar="YYYY-01", help="The January after the period life tables.")
    ] = None,
    by: opt.By = None,
    column: opt.Columns = None,
    sheet: opt.Sheet = None,
    decimal: opt.Decimal = None,
    encoding: opt.Encoding = None,
    not_stated: opt.NotStated = None,
    calendar: opt.Calendar = None,
) -> None:
    """A workbook in which every step is a formula; blank without FILE."""
    from ..workbooks.xlsx.book import require_xlsx

    protect(output, file, standard, earlier, template)
    kind = choose("--kind", kind, KINDS)
    options = {
        "--family": family,
        "--convert": convert,
        "--mean-age": mean_age,
        "--form-rounding": form_rounding or None,
        "--standard": standard,
        "--template": template,
        "--earlier": earlier,
        "--earlier-date": earlier_date,
        "--earlier-sheet": earlier_sheet,
        "--level": level,
        "--ages": ages,
        "--design-effect": design_effect,
        "--period-end": period_end,
    }
    for name, value in options.items():
        if value not in (None, []) and name not in _OWN_OPTIONS[kind]:
            kinds = [own for own in KINDS if name in _OWN_OPTIONS[own]]
            cause = f"the workbook of {kind} does not use it"
            raise InputError(name, cause, f"Leave it out, or give --kind {listed(kinds, 'or')}")
    if template is None:
        require_xlsx(output)
    given = Given(
        file, example, by, date, sex, decimal, calendar, column, sheet, encoding, not_stated
    )
    needs_data = (standard, template, earlier, earlier_date, earlier_sheet, period_end)
    blank = not any([*vars(replace(given, date=None, sex=None)).values(), *needs_data])
    finish(_Request(kind, given, options, blank).write(output), output)


@dataclass(frozen=True)
class _Request:
    kind: str
    given: Given
    options: dict[str, Any]
    blank: bool

    def write(self, output: Path) -> list[str]:
        """Returns the warnings."""
        if template := self.options["--template"]:
            from ..workbooks.office_template import fill_template

            dataset = self.given.dataset()
            analysis = analyse(dataset, self._settings(dataset))
            return analysis.warnings + fill_template(analysis, template, output)
        makers = {
            "estimates": self._estimates,
            "index": self._index,
            "family-size": self._family_size,
            "cohort-life-table": self._life_table,
            "period-life-table": self._life_table,
        }
        book, warnings = makers.get(self.kind, self._one_method)()
        book.save(output)
        return warnings

    def _dataset(self, grouped_by: str) -> Dataset:
        from ..workbooks.forms.blank import blank_dataset

        if self.blank:
            way = "age" if grouped_by == "cohort" else grouped_by
            return blank_dataset(self.given.date, self.given.sex, way)
        file, date, sheet = map(self.options.__getitem__, _EARLIER)
        dataset = self.given.with_earlier(file, date, sheet, [grouped_by])
        dataset.require_sizes()
        return dataset

    def _settings(self, dataset: Dataset, method: str | None = None) -> Settings:
        given = given_settings(None, *map(self.options.__getitem__, _SETTINGS))
        given["methods"] = method or USUAL_METHODS
        return stored_settings(dataset, **given)

    def _estimates(self) -> tuple["Book", list[str]]:
        from ..workbooks.kinds.estimates import estimates_book

        dataset = self._dataset("age")
        analysis = analyse(dataset, self._settings(dataset))
        return estimates_book(analysis), list(dataset.warnings) if self.blank else analysis.warnings

    def _one_method(self) -> tuple["Book", list[str]]:
        from ..workbooks.kinds import censuses, changing, districts, first_birth

        make, method, way = {
            "censuses": (censuses.censuses_book, "feeney-worksheet", "age"),
            "changing-fertility": (changing.changing_book, CHANGING, "cohort"),
            "first-birth": (first_birth.first_birth_book, "first-birth", "first-birth"),
            "districts": (districts.districts_book, "trussell", "age"),
        }[self.kind]
        dataset = self._dataset(way)
        settings = self._settings(dataset, method)
        book = make(dataset, settings)
        if self.blank:
            return book, list(dataset.warnings)
        if dataset.clustered:
            book.mark_clustered()
        warnings = analyse(dataset, settings).warnings
        # The workbook of changing fertility leaves out the ages whose multipliers are derived.
        return book, [own for own in warnings if not own.startswith("derived-multipliers")]

    def _index(self) -> tuple["Book", list[str]]:
        from ..workbooks.kinds.index import index_book

        data = self._dataset("age") if self.blank else self.given.in_detail("age")
        clustered = isinstance(data, Women) and data.cluster is not None
        if isinstance(data, Women):
            data = tabulate(replace(data, cluster=None), scaled_together=True)
        families = self.options["--family"] or [None]
        if len(families) > 1:
            raise InputError("--family", "a workbook shows one family at a time", "Give one")
        chosen = {
            n: self.options[f"--{n.replace('_', '-')}"] for n in ("level", "ages", "design_effect")
        }
        settings = stored_index_settings(data, family=families[0], **chosen)
        book = index_book(data, settings)
        warnings = data.warnings if self.blank else analyse_index(data, settings).warnings
        return book, [*warnings, *self._of_clusters(book, clustered)]

    def _family_size(self) -> tuple["Book", list[str]]:
        from ..workbooks.kinds.family_size import family_size_book

        self._refuse("--sex", self.given.sex)
        data = None if self.blank else self.given.in_detail("age", parting=SIZE_COLUMN)
        effect = stored_index_settings(
            data, design_effect=self.options["--design-effect"]
        ).design_effect
        if data is None:
            self._refuse("--date", self.given.date)
            return family_size_book(None, effect), []
        found = analyse_family_size(data)
        clustered = isinstance(data, Women) and data.cluster is not None
        book = family_size_book(found, effect)
        return book, [*data.warnings, *self._of_clusters(book, clustered)]

    def _of_clusters(self, book: "Book", clustered: bool) -> list[str]:
        if clustered:
            book.mark_clustered()
        return [_CLUSTERED.format(self.kind)] * clustered

    def _life_table(self) -> tuple["Book", list[str]]:
        from ..workbooks.kinds.life_tables import cohort_book, period_book

        if self.blank:
            self._refuse("--date or --sex", self.given.date or self.given.sex)
        data = None if self.blank else self.given.births()
        cohort = self.kind == "cohort-life-table"
        book = cohort_book(data) if cohort else period_book(data, self.options["--period-end"])
        if isinstance(data, Histories) and data.sampled == "clusters":
            book.mark_clustered()
        return book, list(data.warnings) if data else []

    def _refuse(self, option: str, value: object) -> None:
        if value is not None:
            raise InputError(option, f"the workbook of {self.kind} does not use it", "Leave it out")
