"""From FILE or --example, and the options on how to read it, to data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..analysis.indirect.censuses import after_earlier
from ..inputs import BirthData, Dataset, InputError, Women, read_standard
from ..inputs.errors import choose, quoted
from ..inputs.examples import EXAMPLES, example_births, example_dataset, example_in_detail
from ..inputs.readers import read_any, read_birth_data, read_dataset_from, read_in_detail
from ..inputs.reading import Reading
from ..inputs.source import Source, source_of
from .options import needing


@dataclass(frozen=True)
class Given:
    file: Path | None
    example: str | None
    by: list[str] | None
    date: str | None
    sex: str | None
    decimal: str | None
    calendar: str | None
    column: list[str] | None
    sheet: str | None
    encoding: str | None
    not_stated: str | None = None
    own_method: bool = False

    def __post_init__(self) -> None:
        if self.file is not None and self.example is not None:
            raise InputError("--example", "it stands in place of FILE", "Give one or the other")
        if self.example is not None and (self.column or self.sheet or self.encoding):
            raise InputError("--example", "it has no sheets or other headers", "Give it by itself")

    def dataset(self, grouped_by: Sequence[str] = ()) -> Dataset:
        reading = replace(self._reading, grouped_by=grouped_by)
        if self.example is not None:
            return example_dataset(self.example, reading)
        return read_dataset_from(self._source("costa-rica"), reading)

    def dataset_if_any(self, sex_stands_alone: bool = False) -> Dataset | None:
        """None where neither a file nor an option on how to read one was given."""
        others = replace(self, sex=None) if sex_stands_alone else self
        return self.dataset() if any(vars(others).values()) else None

    def with_earlier(
        self, file: Path | None, date: str | None, sheet: str | None, grouped_by: Sequence[str] = ()
    ) -> Dataset:
        """With the tables of an earlier census, which is read in the same way."""
        file = file or (self.file if sheet else None)
        needing("--earlier", file, {"--earlier-date": date, "--earlier-sheet": sheet})
        later = self.dataset(grouped_by)
        if file is None:
            return later
        earlier = replace(self, file=file, example=None, date=date, sheet=sheet).dataset()
        return after_earlier(later, earlier, str(file))

    def in_detail(
        self, grouped_by: str, keep: Sequence[str] = (), parting: str = "", each_woman: bool = False
    ) -> Women | Dataset:
        """Women's records with the columns to ``keep``, or tables parted by one more column."""
        reading = replace(self._reading, grouped_by=grouped_by)
        if self.example is not None:
            return example_in_detail(self.example, reading, keep)
        return read_in_detail(
            self._source("simulated"),
            reading,
            keep,
            parting,
            "each woman" if each_woman else "answers",
        )

    def births(self) -> BirthData:
        if self.example is not None:
            return example_births(self.example, self._reading)
        return read_birth_data(self._source("colombia"), self._reading)

    def everything(self) -> list[Dataset | BirthData]:
        """An example may hold one survey both as counts by age and as a summary table."""
        if self.example is None:
            return [read_any(self._source("colombia"), self._reading)]
        if not EXAMPLES[choose("--example", self.example, list(EXAMPLES))].births_source:
            return [self.dataset()]
        return [self.births()] if self.by else [self.births(), self.dataset()]

    @property
    def _reading(self) -> Reading:
        return Reading(
            by=self.by or (),
            date=self.date,
            sex=self.sex,
            decimal=self.decimal,
            calendar=self.calendar,
            not_stated=self.not_stated,
            own_method=self.own_method,
        )

    def _source(self, example: str) -> Source:
        if self.file is None:
            raise InputError(
                "FILE", "no file was given", f"Name a file, or try --example {example}"
            )
        return source_of(self.file, sheet=self.sheet, columns=self.columns, encoding=self.encoding)

    @property
    def columns(self) -> dict[str, str]:
        columns = {}
        for pair in self.column or ():
            role, _, name = pair.partition("=")
            if not name.strip():
                raise InputError("--column", f"{quoted(pair)} names no header", "Write ROLE=NAME")
            columns[role.strip().lower().replace("-", "_")] = name
        return columns


def given_settings(
    method: Sequence[str] | None,
    family: list[str] | None,
    convert: str | None,
    mean_age: float | None,
    form_rounding: bool,
    standard: Path | None,
    design_effect: float | None = None,
) -> dict[str, Any]:
    """Fields of ``Settings``. None is left to a workbook's own setting, or to the default."""
    return {
        "methods": method or None,
        "families": family or None,
        "convert": convert,
        "mean_age": mean_age,
        "form_rounding": form_rounding or None,
        "standard": read_standard(standard) if standard else None,
        "design_effect": design_effect,
    }


def protect(output: Path | None, *inputs: Path | None) -> None:
    """Refuse to write over a file that the command reads."""
    for path in inputs:
        if output and path and output.exists() and path.exists() and output.samefile(path):
            raise InputError(str(output), "this is also the input", "Give -o another name")
