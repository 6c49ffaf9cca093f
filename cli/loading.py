"""From FILE or --example, and the options on how to read it, to data."""

from dataclasses import dataclass
from pathlib import Path

from ..inputs import BirthData, Dataset, InputError
from ..inputs.errors import choose, quoted
from ..inputs.examples import EXAMPLES, example_births, example_dataset
from ..inputs.readers import read_any, read_birth_data, read_dataset_from
from ..inputs.records.roles import Source
from ..inputs.tables import Reading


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

    def __post_init__(self) -> None:
        if self.file is not None and self.example is not None:
            raise InputError("--example", "it stands in place of FILE", "Give one or the other")
        if self.example is not None and (self.column or self.sheet):
            raise InputError("--example", "it has no sheets or other headers", "Give it by itself")

    def dataset(self) -> Dataset:
        if self.example is not None:
            return example_dataset(self.example, self._reading)
        return read_dataset_from(self._source("costa-rica"), self._reading)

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
        )

    def _source(self, example: str) -> Source:
        if self.file is None:
            raise InputError(
                "FILE", "no file was given", f"Name a file, or try --example {example}"
            )
        columns = {}
        for pair in self.column or ():
            role, _, name = pair.partition("=")
            if not name.strip():
                raise InputError("--column", f"{quoted(pair)} names no header", "Write ROLE=NAME")
            columns[role.strip().lower().replace("-", "_")] = name
        return Source(self.file, self.sheet, columns)


def protect(output: Path | None, *inputs: Path | None) -> None:
    """Refuse to write over a file that the command reads."""
    for path in inputs:
        if output and path and output.exists() and path.exists() and output.samefile(path):
            raise InputError(str(output), "this is also the input", "Give -o another name")
