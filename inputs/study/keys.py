"""The keys of a study file. A key that is released keeps its meaning in every later version."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ..source import Data

VERSION = 1
PAPERS = ("a4", "letter")
SAME_SURVEY = 0.5
"""Two sources within so many years are taken for one survey, unless the study parts them."""

Names = tuple[str, ...]
SourceKind = Literal["census", "survey", "dhs", "mics", "registration"]


def written(field_name: str) -> str:
    """The key in the file. The field for ``with``, which is a word of Python, is ``with_``."""
    return field_name.removesuffix("_")


class _Table:
    __pydantic_config__ = {  # noqa: RUF012
        "extra": "forbid",
        "allow_inf_nan": False,
        "alias_generator": written,
    }


@dataclass(frozen=True, kw_only=True)
class Exclusion(_Table):
    """Estimates to leave out. With no ages, periods or years, it is a whole source or series."""

    reason: str
    series: str | None = None
    ages: str | None = None
    periods: str | None = None
    years: str | int | None = None

    @property
    def is_whole(self) -> bool:
        return (self.ages, self.periods, self.years) == (None, None, None)


@dataclass(frozen=True, kw_only=True)
class SourceKeys(_Table):
    """The keys of one source. A key that has the name of a command's setting means the same."""

    name: str = ""
    file: str | None = None
    example: str | None = None
    kind: SourceKind | None = None
    survey: str | None = None
    date: str | int | float | None = None
    sheet: str | None = None
    with_: str | None = None
    with_sheet: str | None = None
    ignore: Names = ()
    decimal: str | None = None
    calendar: str | None = None
    encoding: str | None = None
    not_stated: str | None = None
    sex: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)

    methods: Names = ()
    families: Names = ()
    convert: str | None = None
    mean_age: float | None = None
    form_rounding: bool = False
    standard: str | None = None
    decline: float | None = None
    earlier_parity: tuple[float, ...] = ()
    correct: bool = False
    marriage_age: float | None = None
    tfr: float | None = None
    design_effect: float | None = None
    periods: int | None = None
    period_months: int | None = None
    mothers_under: float | None = None
    twins_share_order: bool = False
    per: float | None = None
    completeness: float | None = None
    error: float | None = None
    ratios: str | None = None

    country: str | None = None
    adjusted: bool | None = None
    use_excluded: bool = False
    keep: Names = ()

    breakdowns: tuple[str | Names, ...] | None = None
    areas: str | Names = ()
    references: Mapping[str, str] = field(default_factory=dict)
    ages: str | None = None
    exclude: tuple[Exclusion, ...] = ()

    def given(self) -> dict[str, Any]:
        """The keys that do not have their defaults."""
        usual = vars(SourceKeys())
        return {key: value for key, value in vars(self).items() if value != usual[key]}


@dataclass(frozen=True, kw_only=True)
class MapKeys(_Table):
    file: str
    property: str | None = None


@dataclass(frozen=True, kw_only=True)
class ReferenceKeys(_Table):
    file: str
    country: str | None = None


@dataclass(frozen=True, kw_only=True)
class StudyKeys(_Table):
    version: int
    title: str = ""
    office: str = ""
    edition: str = ""
    logo: str | None = None
    language: str | None = None
    paper: str = "a4"
    css: str | None = None
    templates: str | None = None
    until: int | None = None
    log_quadratic: str | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    map: MapKeys | None = None
    outlines: Mapping[str, str] = field(default_factory=dict)
    reference: ReferenceKeys | None = None
    source: tuple[SourceKeys, ...]


@dataclass(frozen=True, eq=False)
class Study:
    r"""A checked study file, as :func:`read_study` returns it.

    Give it to ``analyse_study``. It has no public attributes.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> from childmort.inputs import Study, read_study
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "study.toml")
    ...     _ = path.write_text('version = 1\n[[source]]\nexample = "panama"')
    ...     isinstance(read_study(path), Study)
    True
    """

    keys: StudyKeys
    place: str = ""
    """How messages name the file. It is empty if the keys were made from a command's settings."""
    folder: Path = Path()
    checksum: str = ""
    bundled: bool = False
    """Whether its text is ours, and so can be translated."""
    by: Names = ()
    """The columns that a command's setting ``by`` names. They may hold areas or other groups."""
    in_memory: Mapping[str, Data] = field(default_factory=dict, repr=False)
    """The data that a source's key ``file`` or ``standard`` stands for, if it has such a name."""

    def path(self, name: str) -> Path:
        return self.folder / name

    def data(self, name: str) -> Data:
        """The data in memory that has this name, or else the path of the file."""
        return self.in_memory[name] if name in self.in_memory else self.path(name)

    def source_place(self, index: int) -> str:
        return f"{self.place}, source {index + 1}" if self.place else ""

    @property
    def files(self) -> dict[str, Path]:
        """The files that it names, by the places of their keys."""
        keys = self.keys
        named = {
            "logo": keys.logo,
            "css": keys.css,
            "map.file": keys.map.file if keys.map else None,
            "reference.file": keys.reference.file if keys.reference else None,
        }
        for number, source in enumerate(keys.source, 1):
            named[f"source {number}, ratios"] = source.ratios
            if source.file not in self.in_memory:
                named[f"source {number}, file"] = source.file
            if source.with_ not in self.in_memory:
                named[f"source {number}, with"] = source.with_
            if source.standard not in self.in_memory:
                named[f"source {number}, standard"] = source.standard
        return {key: self.path(name) for key, name in named.items() if name is not None}
