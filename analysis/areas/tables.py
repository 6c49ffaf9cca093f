"""From a file's tables, with their totals and their other parts, to one table for each area."""

from collections.abc import Sequence

from ...inputs import Dataset, InputError
from ...inputs.errors import quoted
from ...inputs.parsing.headers import header_key
from ...inputs.parsing.words import is_place, is_total
from ...inputs.summary.totals import added_up, all_children, without_subtotals
from ...inputs.surfaces import setting
from ...words.text import Text, listed
from .nesting import are_crossed


def area_tables(census: Dataset, by: Sequence[str]) -> Dataset:
    """The tables are added up over what is no area. Totals and subtotals are left out."""
    keep = _area_columns(census, by)
    areas = all_children(added_up(without_subtotals(census), keep))
    if not areas.tables:
        raise InputError(
            census.source, Text("it has only totals"), Text("Give the tables of the areas")
        )
    return areas


def _area_columns(census: Dataset, by: Sequence[str]) -> list[str]:
    """Those that were asked for, or else the layout's own, with the regions that hold them."""
    labels = list(census.tables[0].labels)
    places = [name for name in labels if is_place(name) and name != "residence"]
    by_key = {header_key(name): name for name in labels}
    keep = [by_key[key] for key in map(header_key, by) if key in by_key]
    if not by:
        keep = places or (labels if len(labels) == 1 else [])
    if not keep or len(keep) < len(by):
        remedy = Text("Name the column of the areas with {setting}", setting=setting("by"))
        if labels:
            remedy = Text("{name}: {span}", name=remedy, span=listed([*map(quoted, labels)], "or"))
        raise InputError(census.source, Text("its areas are not known"), remedy)
    wider = [name for name in places if name not in keep and _holds(census, name, keep)]
    return [*wider, *keep]


def _holds(census: Dataset, region: str, keep: Sequence[str]) -> bool:
    """Whether the areas lie within the values of this column, though some may share a name."""
    pairs = {
        (table.labels[region], tuple(table.labels[name] for name in keep))
        for table in census.tables
        if not any(is_total(table.labels[name]) for name in (region, *keep))
    }
    regions, areas = {name for name, _ in pairs}, {area for _, area in pairs}
    return 1 < len(regions) < len(areas) and not are_crossed(pairs)
