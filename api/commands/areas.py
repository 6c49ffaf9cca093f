"""The function areas."""

from functools import partial
from os import PathLike
from pathlib import Path

from ...analysis.areas.run import analyse_areas
from ...analysis.differentials.settings import stored_index_settings
from ...inputs import BirthData, InputError
from ...inputs.maps import read_outlines
from ...inputs.source import Data
from ...inputs.surfaces import setting
from ...words.text import Text
from ..arguments import Date, Names, Pairs, names, only_with, outlines_of_areas
from ..calling import public
from ..given import GivenData
from ..results import Result, listing_result
from ..text.areas import ranked_areas


@public
def areas(
    data: Data | None = None,
    *,
    example: str | None = None,
    by: Names | None = None,
    map: str | PathLike[str] | None = None,
    map_property: str | None = None,
    outline: Pairs | None = None,
    family: str | None = None,
    ages: str | None = None,
    design_effect: float | None = None,
    date: Date | None = None,
    sex: str | None = None,
    column: Pairs | None = None,
    sheet: str | None = None,
    with_: Data | None = None,
    with_sheet: str | None = None,
    ignore: Names | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    not_stated: str | None = None,
    calendar: str | None = None,
) -> Result:
    """Under-five mortality of small areas, smoothed, with limits and ranks.

    Parameters
    ----------
    data : path, DataFrame or mapping of columns
        A table for each area, women's records, or birth histories.
    by : str or list of str, optional
        The columns that name the areas, the widest first. A table in blocks tells them itself.
    map : path, optional
        The areas' outlines, as GeoJSON. Areas are then also smoothed towards their neighbours.
    map_property : str, optional
        The property of the map that holds the names. Default: that which matches most areas.
    outline : mapping, optional
        For an area that has another name on the map, or lies inside another's outline, the name of
        that outline, as in ``{"Zomba City": "Zomba"}``.
    family : {"west", "north", "south", "east"}, optional
        The family of model life tables. Default: west. Births need none.
    ages : str, optional
        The ages of the mothers who count, such as "20-49". Default: "25-39". Births take none,
        since the last ten years count.
    design_effect : float, optional
        For a sample without clusters. The larger it is, the more the areas are smoothed.
    example, date, sex, column, sheet, decimal, encoding, not_stated, calendar : optional
        As for `estimate`.
    with_, with_sheet, ignore : optional
        A second table, and columns that must not be read, as for `estimate`.

    Returns
    -------
    Result
        A row for each area of each census, with its raw and its smoothed figures.

    Examples
    --------
    >>> import childmort
    >>> regions = childmort.areas(example="simulated", by="region").to_frame()
    >>> highest = regions.loc[regions["ratio"].idxmax()]
    >>> int(highest["rank"]), bool(1 < highest["ratio"] < highest["ratio_raw"])
    (1, True)
    """
    given = GivenData.among(locals())
    chosen = {"family": family, "ages": ages, "design_effect": design_effect}
    stored_index_settings(None, **chosen)  # A bad setting is refused before the file is read.
    placed = outlines_of_areas(outline)
    only_with("map", map, map_property=map_property, outline=outline)
    read_map = partial(read_outlines, Path(map), map_property, placed=placed) if map else None

    found = given.women_or_births()
    if isinstance(found, BirthData) and (family or ages):
        cause = Text(
            "{source} lists births, whose mortality is measured directly", source=found.source
        )
        raise InputError(setting("family" if family else "ages"), cause, Text("Leave it out"))
    settings = stored_index_settings(None if isinstance(found, BirthData) else found, **chosen)
    listing = analyse_areas(found, names(by), settings, read_map)
    return listing_result(
        "areas",
        listing,
        text=partial(ranked_areas, basis=listing.basis),
        chart="plot_areas",
        from_reading=listing.from_reading,
    )
