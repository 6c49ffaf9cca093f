"""From the data or the example, and the settings on how to read them, to checked data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from os import PathLike
from typing import Any

from ..analysis.indirect.censuses import after_earlier
from ..calc import Coefficients, Standard
from ..inputs import BirthData, Dataset, InputError, Women, read_coefficients, read_standard
from ..inputs.errors import choose, quoted
from ..inputs.examples import EXAMPLES, example_births, example_dataset, example_in_detail
from ..inputs.readers import (
    births_unless_women,
    main_kind,
    read_any,
    read_birth_data,
    read_dataset_from,
    read_in_detail,
)
from ..inputs.reading import Reading
from ..inputs.source import Data, Source, source_of
from ..inputs.surfaces import column, renaming, setting
from ..words.text import Text
from .arguments import Date, Names, Pairs, is_given, names, only_with, pairs


@dataclass(frozen=True, kw_only=True, eq=False)
class GivenData:
    """The fields are the functions' arguments of the same names."""

    data: "Data | Source | None" = None
    """A worksheet function has opened its range already, and gives a ``Source``."""
    example: str | None = None
    by: Names | None = None
    date: Date | None = None
    sex: str | None = None
    decimal: str | None = None
    calendar: str | None = None
    column: Pairs | None = None
    sheet: str | None = None
    with_: "Data | Source | None" = None
    with_sheet: str | None = None
    ignore: Names | None = None
    encoding: str | None = None
    not_stated: str | None = None
    twins_share_order: bool = False
    earlier: "Data | Source | None" = None
    earlier_date: Date | None = None
    earlier_sheet: str | None = None

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "GivenData":
        """Picked from all the arguments of a function."""
        wanted = [field.name for field in fields(cls)]
        return cls(**{name: arguments[name] for name in wanted if name in arguments})

    def __post_init__(self) -> None:
        if self.example is None:
            return
        if self.data is not None:
            cause = Text("it stands in place of {setting}", setting=setting("file"))
            raise InputError(setting("example"), cause, Text("Give one or the other"))
        of_files = (self.column, self.sheet, self.encoding, self.with_sheet, self.ignore)
        if any(of_files) or self.with_ is not None:
            cause = Text("it has no sheets or other headers")
            raise InputError(setting("example"), cause, Text("Give it by itself"))

    def is_empty(self, apart_from: Sequence[str] = ()) -> bool:
        """Whether neither data nor a setting on how to read them was given."""
        others = [value for name, value in vars(self).items() if name not in apart_from]
        return not any(map(is_given, others))

    def dataset(self, grouped_by: Sequence[str] = (), *, own_method: bool = False) -> Dataset:
        """The tables, after those of any earlier census, which is read in the same way.

        With ``own_method`` no method was chosen, so a table by duration may bring its own.
        """
        earlier = self.earlier
        if earlier is None and self.earlier_sheet:
            earlier = self.data
        only_with(
            "earlier", earlier, earlier_date=self.earlier_date, earlier_sheet=self.earlier_sheet
        )
        reading = replace(self._reading(), own_method=own_method)
        later = self._tables(replace(reading, grouped_by=grouped_by))
        if earlier is None:
            return later
        # No setting names the earlier census's second table, so no message may advise one.
        with (
            renaming(file="earlier", date="earlier_date", sheet="earlier_sheet"),
            renaming(with_="earlier_with", with_sheet="earlier_with_sheet"),
        ):
            alone = replace(self, with_=None, with_sheet=None)
            source = alone._open(earlier, self.earlier_sheet, "earlier")
            tables = read_dataset_from(source, replace(reading, date=self.earlier_date))
        place = str(earlier) if isinstance(earlier, str | PathLike) else source.name
        return after_earlier(later, tables, place)

    def in_detail(
        self,
        grouped_by: str,
        *,
        keep: Sequence[str] = (),
        parted_by: str = "",
        each_woman: bool = False,
    ) -> Women | Dataset:
        """Women's records with the columns to ``keep``, or tables parted by one more column."""
        reading = replace(self._reading(), grouped_by=grouped_by)
        if self.example is not None:
            return example_in_detail(self.example, reading, keep)
        detail = "each woman" if each_woman else "answers"
        return read_in_detail(self._source("simulated"), reading, keep, parted_by, detail)

    def births(self) -> BirthData:
        if self.example is not None:
            return example_births(self.example, self._reading())
        return read_birth_data(self._source("colombia"), self._reading())

    def women_or_births(self) -> Women | Dataset | BirthData:
        """Whichever the data hold. Women's records are not added up into tables."""
        if self.example is not None:
            example = EXAMPLES[choose(setting("example"), self.example, list(EXAMPLES))]
            return self.births() if example.births_source else self.in_detail("age")
        source = births_unless_women(self._source("simulated"))
        if main_kind(source) in ("births", "counts"):
            return read_birth_data(source, self._reading())
        return read_in_detail(source, replace(self._reading(), own_method=True), (), "")

    def everything(self) -> list[Dataset | BirthData]:
        """An example may hold one survey both as counts by age and as a summary table."""
        if self.example is None:
            return [read_any(self._source("colombia"), self._reading())]
        example = EXAMPLES[choose(setting("example"), self.example, list(EXAMPLES))]
        if not example.births_source:
            return [self.dataset()]
        if names(self.by):
            return [self.births()]
        return [self.births(), self.dataset()]

    def headers_by_role(self) -> dict[str, str]:
        headers = {}
        for pair in pairs(self.column):
            role, _, header = pair.partition("=")
            if not header.strip():
                cause = Text("{value} names no header", value=quoted(pair))
                raise InputError(
                    setting("column"), cause, Text("Write {column}", column=column("ROLE"))
                )
            headers[role.strip().lower().replace("-", "_")] = header
        return headers

    def require_some(self, example_to_try: str) -> None:
        if self.data is None and self.example is None:
            remedy = Text(
                "Name a file, or try {setting}", setting=setting("example", example_to_try)
            )
            raise InputError(setting("file"), Text("no file was given"), remedy)

    def _tables(self, reading: Reading) -> Dataset:
        if self.example is not None:
            return example_dataset(self.example, reading)
        return read_dataset_from(self._source("costa-rica"), reading)

    def _reading(self) -> Reading:
        return Reading(
            by=names(self.by),
            date=self.date,
            sex=self.sex,
            decimal=self.decimal,
            calendar=self.calendar,
            not_stated=self.not_stated,
            twins_share_order=self.twins_share_order,
        )

    def _source(self, example_to_try: str) -> Source:
        self.require_some(example_to_try)
        assert self.data is not None
        return self._open(self.data, self.sheet, "data")

    def _open(self, data: "Data | Source", sheet: str | None, name: str) -> Source:
        if isinstance(data, Source):
            return data.joined_with(self.with_) if isinstance(self.with_, Source) else data
        headers = self.headers_by_role()
        return source_of(
            data,
            sheet=sheet,
            columns=headers,
            encoding=self.encoding,
            name=name,
            with_=self.with_,
            with_sheet=self.with_sheet,
            ignore=names(self.ignore),
        )


def given_standard(standard: "Data | Standard | None") -> Standard | None:
    if standard is None or isinstance(standard, Standard):
        return standard
    return read_standard(standard)


def given_coefficients(coefficients: "Data | Coefficients | None") -> Coefficients | None:
    if coefficients is None or isinstance(coefficients, Coefficients):
        return coefficients
    return read_coefficients(coefficients)


def given_settings(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of ``Settings`` that the indirect commands share, from a function's arguments.

    What is None is left to a workbook's own setting, or to the default.
    """
    return {
        "methods": names(arguments.get("method")) or None,
        "families": names(arguments.get("family")) or None,
        "convert": arguments.get("convert"),
        "mean_age": arguments.get("mean_age"),
        "form_rounding": arguments.get("form_rounding") or None,
        "standard": given_standard(arguments.get("standard")),
        "design_effect": arguments.get("design_effect"),
    }
