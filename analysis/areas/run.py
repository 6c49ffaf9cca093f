"""Smooths the areas of each census or survey in the data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ...calc import Flag
from ...inputs import BirthData, Dataset, InputError, Women
from ...inputs.maps import Outlines
from ...inputs.summary.totals import censuses
from ...inputs.surfaces import setting
from ...words.text import Text
from ..cautions import direct_cautions, flag_warnings
from ..differentials.mothers import design_notes
from ..differentials.settings import IndexSettings
from ..direct.run import require_fit_design
from ..direct.settings import DirectSettings
from ..rows import Listing, Section
from .columns import area_flags, area_rows
from .counts import AreaCounts, counts_of_births, counts_of_tables, counts_of_women
from .smoothing import smoothed
from .tables import area_tables

MapReader = Callable[[Mapping[str, Sequence[str]]], Outlines]
"""Gives the outlines of areas, from their names and their labels."""


@dataclass(frozen=True, eq=False)
class AreaListing(Listing):
    """A section for each area of each census."""

    from_reading: Sequence[str]
    """Those of the warnings that no flag stands for."""
    basis: Sequence[str]
    """For each census, which children count and what the areas are smoothed towards."""


def analyse_areas(
    data: Dataset | Women | BirthData,
    by: Sequence[str],
    settings: IndexSettings,
    read_map: MapReader | None = None,
) -> AreaListing:
    """Of ``settings``, births take only the design effect."""
    every, notes = _counted(data, by, settings)
    labels = {", ".join(of_area): of_area for counts in every for of_area in counts.labels}
    outlines = read_map(labels) if read_map else None
    sections, flagged, basis = [], [], []
    for counts in every:
        names = [", ".join(of_area) for of_area in counts.labels]
        model = smoothed(counts, outlines, names)
        sections += [
            Section(dict(zip(counts.by, of_area, strict=True)), [row])
            for of_area, row in zip(counts.labels, area_rows(counts, model), strict=True)
        ]
        flagged += zip(names, area_flags(counts), strict=True)
        notes += counts.warnings
        basis.append(_basis(counts, model.spreads))
    if outlines:
        notes += outlines.warnings
    notes = list(dict.fromkeys(notes))
    warnings = [*notes, *flag_warnings(flagged)]
    if Flag.IMPLAUSIBLE_HISTORY in flagged[0][1]:
        warnings += [caution.warning() for caution in direct_cautions(Flag.IMPLAUSIBLE_HISTORY)]
    return AreaListing(data.title or data.source, sections, warnings, notes, basis)


def _counted(
    data: Dataset | Women | BirthData, by: Sequence[str], settings: IndexSettings
) -> tuple[list[AreaCounts], list[str]]:
    """The areas of each census or survey, and the warnings of reading them."""
    if isinstance(data, Dataset):
        every, notes = [], []
        for census in censuses(data):
            areas = area_tables(census, by)
            every.append(counts_of_tables(areas, census, settings))
            notes += areas.warnings
        return every, notes
    if not data.by:
        remedy = Text("Name the column of the areas with {setting}", setting=setting("by"))
        raise InputError(data.source, Text("its areas are not known"), remedy)
    if isinstance(data, Women):
        notes = [*data.warnings, *design_notes(data, settings)]
        return [counts_of_women(data, settings)], notes
    direct = DirectSettings(design_effect=settings.design_effect)
    require_fit_design(data, direct)
    return [counts_of_births(data, direct)], list(data.warnings)


def _basis(counts: AreaCounts, effects: Mapping[str, object]) -> str:
    towards = "the whole"
    if any(name.startswith("parents") for name in effects):
        towards += ", their regions" if "map" in effects else " and their regions"
    if "map" in effects:
        towards += " and their neighbours"
    return f"{counts.children}; {len(counts.labels):,} areas, smoothed towards {towards}"
