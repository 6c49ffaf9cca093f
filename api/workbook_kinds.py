"""For each kind of workbook: the settings that it uses, how its data are read, and its warnings."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..analysis.differentials.family_size import SIZE_COLUMN, analyse_family_size
from ..analysis.differentials.index import analyse_index
from ..analysis.differentials.settings import stored_index_settings
from ..analysis.indirect.methods import CHANGING, USUAL_METHODS
from ..analysis.indirect.run import Analysis, analyse
from ..analysis.indirect.settings import Settings
from ..analysis.indirect.stored import stored_settings
from ..inputs import Dataset, InputError, Women
from ..inputs.births.data import Histories
from ..inputs.surfaces import command, setting
from ..inputs.women.tabulate import tabulate
from ..words.text import Text
from ..workbooks.forms.blank import blank_dataset
from ..workbooks.kinds.censuses import censuses_book
from ..workbooks.kinds.changing import changing_book
from ..workbooks.kinds.districts import districts_book
from ..workbooks.kinds.estimates import estimates_book
from ..workbooks.kinds.family_size import family_size_book
from ..workbooks.kinds.first_birth import first_birth_book
from ..workbooks.kinds.index import index_book
from ..workbooks.kinds.life_tables import cohort_book, period_book
from ..workbooks.xlsx.book import Book
from .arguments import is_given, names
from .given import GivenData, given_settings

_EARLIER = ("earlier", "earlier_date", "earlier_sheet")
SETTINGS_OF_KIND = {
    "estimates": (
        "family",
        "convert",
        "mean_age",
        "form_rounding",
        "standard",
        "template",
        "design_effect",
    ),
    "censuses": ("form_rounding", *_EARLIER),
    "changing-fertility": ("family", "convert", *_EARLIER),
    "first-birth": ("family", "convert"),
    "districts": ("family", "convert", "design_effect"),
    "index": ("family", "level", "ages", "design_effect"),
    "family-size": ("design_effect",),
    "cohort-life-table": (),
    "period-life-table": ("period_end",),
}
"""Besides those on how the data are read."""

_OF_ONE_METHOD = {
    # The function that makes the workbook, its method, and how records are tabulated for it.
    "censuses": (censuses_book, "feeney-worksheet", "age"),
    "changing-fertility": (changing_book, CHANGING, "cohort"),
    "first-birth": (first_birth_book, "first-birth", "first-birth"),
    "districts": (districts_book, "trussell", "age"),
}


class WorkbookRequest:
    def __init__(self, kind: str, arguments: Mapping[str, Any]) -> None:
        """``arguments`` are all those of the function ``workbook``."""
        self.kind, self.arguments = kind, arguments
        self.given = GivenData.among(arguments)
        needing_data = [arguments[name] for name in ("standard", "template", "period_end")]
        has_no_data = self.given.is_empty(apart_from=["date", "sex"])
        self.is_blank = has_no_data and not any(map(is_given, needing_data))

    def book(self) -> tuple[Book, list[str]]:
        """The workbook and the warnings."""
        if self.kind == "estimates":
            return self._of_estimates()
        if self.kind == "index":
            return self._of_index()
        if self.kind == "family-size":
            return self._of_family_size()
        if self.kind in _OF_ONE_METHOD:
            return self._of_one_method()
        return self._of_life_tables()

    def estimates(self) -> Analysis:
        """For an office's own layout, which may show tables of means too."""
        dataset = self.given.dataset()
        return analyse(dataset, self._settings(dataset))

    def _dataset(self, grouped_by: str) -> Dataset:
        if self.is_blank:
            rows = "age" if grouped_by == "cohort" else grouped_by
            return blank_dataset(self.given.date, self.given.sex, rows)
        dataset = self.given.dataset([grouped_by])
        dataset.require_sizes()
        return dataset

    def _settings(self, dataset: Dataset, method: str | None = None) -> Settings:
        chosen = given_settings(self.arguments)
        chosen["methods"] = method or USUAL_METHODS
        return stored_settings(dataset, **chosen)

    def _of_estimates(self) -> tuple[Book, list[str]]:
        dataset = self._dataset("age")
        analysis = analyse(dataset, self._settings(dataset))
        warnings = dataset.warnings if self.is_blank else analysis.warnings
        return estimates_book(analysis), [*warnings, *_of_limits(dataset, analysis.settings)]

    def _of_one_method(self) -> tuple[Book, list[str]]:
        make_book, method, grouped_by = _OF_ONE_METHOD[self.kind]
        dataset = self._dataset(grouped_by)
        settings = self._settings(dataset, method)
        book = make_book(dataset, settings)
        if self.is_blank:
            return book, list(dataset.warnings)
        if dataset.from_clusters:
            book.mark_clustered()
        warnings = analyse(dataset, settings).warnings
        if self.kind == "districts":
            warnings += _of_limits(dataset, settings)
        # The workbook of changing fertility leaves out the ages whose multipliers are derived.
        return book, [text for text in warnings if not text.startswith("derived-multipliers")]

    def _of_index(self) -> tuple[Book, list[str]]:
        data = self._dataset("age") if self.is_blank else self.given.in_detail("age")
        is_clustered = isinstance(data, Women) and data.cluster is not None
        if isinstance(data, Women):
            data = tabulate(replace(data, cluster=None), scaled_together=True)
        families = names(self.arguments["family"])
        if len(families) > 1:
            raise InputError(
                setting("family"), Text("a workbook shows one family at a time"), Text("Give one")
            )
        settings = stored_index_settings(
            data,
            family=families[0] if families else None,
            level=self.arguments["level"],
            ages=self.arguments["ages"],
            design_effect=self.arguments["design_effect"],
        )
        book = index_book(data, settings)
        warnings = list(data.warnings if self.is_blank else analyse_index(data, settings).warnings)
        if is_clustered:
            book.mark_clustered()
            warnings.append(_warning_of_clusters(self.kind))
        return book, warnings

    def _of_family_size(self) -> tuple[Book, list[str]]:
        self._refuse("sex")
        data = None if self.is_blank else self.given.in_detail("age", parted_by=SIZE_COLUMN)
        settings = stored_index_settings(data, design_effect=self.arguments["design_effect"])
        if data is None:
            self._refuse("date")
            return family_size_book(None, settings.design_effect), []
        book = family_size_book(analyse_family_size(data), settings.design_effect)
        warnings = list(data.warnings)
        if isinstance(data, Women) and data.cluster is not None:
            book.mark_clustered()
            warnings.append(_warning_of_clusters(self.kind))
        return book, warnings

    def _of_life_tables(self) -> tuple[Book, list[str]]:
        if self.is_blank:
            self._refuse("date")
            self._refuse("sex")
        data = None if self.is_blank else self.given.births()
        if self.kind == "cohort-life-table":
            book = cohort_book(data)
        else:
            book = period_book(data, self.arguments["period_end"])
        if isinstance(data, Histories) and data.sampled == "clusters":
            book.mark_clustered()
        return book, list(data.warnings) if data else []

    def _refuse(self, name: str) -> None:
        if self.arguments[name] is not None:
            cause = Text("the workbook of {kind} does not use it", kind=self.kind)
            raise InputError(setting(name), cause, Text("Leave it out"))


def _of_limits(dataset: Dataset, settings: Settings) -> list[str]:
    """The warning for a workbook whose limits ignore the clusters of its records."""
    if not dataset.clustered or settings.design_effect > 1:
        return []
    return [_warning_of_clusters("estimate")]


def _warning_of_clusters(better: str) -> str:
    return Text(
        "The workbook's intervals ignore the file's clusters, and are too narrow unless a "
        "design effect is typed in. {command} allows for them.",
        command=command(better),
    )
