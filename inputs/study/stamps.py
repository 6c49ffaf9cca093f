"""The names and checksums by which a report says which inputs it was made from."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..errors import printable
from ..files.opening import sha256_of
from ..source import source_of
from .keys import Study


@dataclass(frozen=True)
class Stamp:
    """What tells one input from any other."""

    name: str
    checksum: str = ""
    """The SHA-256 of the file or of the data in memory. An example has none."""
    bundled: bool = False
    """Whether it is an example, whose name is its publication."""


def stamps_of(study: Study, of_sources: Iterable[Stamp]) -> list[Stamp]:
    """The stamps of all that the numbers depend on: the study file, its sources and the rest."""
    stamps = []
    if study.checksum:
        stamps.append(Stamp(Path(study.place).name, study.checksum))
    stamps += of_sources
    for source in study.keys.source:
        for name in filter(None, (source.with_, source.standard)):
            if name in study.in_memory:
                data = source_of(study.data(name), name=name)
                stamps.append(Stamp(data.name, data.sha256()))
            else:
                stamps.append(_of_file(study.path(name)))
        if source.ratios:
            stamps.append(_of_file(study.path(source.ratios)))
    for keys in (study.keys.map, study.keys.reference):
        if keys and keys.file:
            stamps.append(_of_file(study.path(keys.file)))
    return list(dict.fromkeys(stamps))


def _of_file(path: Path) -> Stamp:
    return Stamp(printable(path.name), sha256_of(path))
