"""The outlines of areas, from GeoJSON."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from ..calc.arrays import Floats, Ints, floats
from ..words.text import Text, listed
from .errors import InputError, printable, quoted
from .files.opening import LARGEST_STREAM, content_of
from .grid import cell_text
from .map_names import FeatureNames, Properties
from .neighbours import neighbours
from .surfaces import in_quotes, setting

Polygon = Sequence[Floats]
"""The outer ring, and then any holes."""
_MOST_TOLD = 8


@dataclass(frozen=True, eq=False)
class Outlines:
    areas: Mapping[str, Sequence[Polygon]]
    """Each outline once, by the name of its area. A shared one has the name of the area that bears
    its name on the map, or else the names of all its areas."""
    others: Sequence[Polygon]
    """The outlines of the features that match no area."""
    warnings: tuple[str, ...]
    shared: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For each outline that several areas share, their names. Its key is that in ``areas``."""

    @cached_property
    def numbers(self) -> dict[str, int]:
        """The place of each area's outline in ``areas``."""
        return {
            name: number
            for number, outline in enumerate(self.areas)
            for name in self.shared.get(outline, [outline])
        }

    @cached_property
    def neighbours(self) -> Ints:
        """The pairs of outlines that share a border, by their places in ``areas``."""
        every = self.areas.values()
        return neighbours([[ring for polygon in outline for ring in polygon] for outline in every])


def read_outlines(
    path: Path,
    key: str | None,
    names: Mapping[str, Sequence[str]],
    placed: Mapping[str, str] | None = None,
) -> Outlines:
    """``names`` has each area's labels in the data, which a feature may bear in place of its name.

    ``key`` is the property that holds them. Without it, that which matches most is used.
    ``placed`` gives the name of the outline of some areas, which they may share with others.
    """
    features = _features(path)
    properties = [of_feature for of_feature, _ in features]
    placed = _placed_areas(placed or {}, names)
    unplaced = {name: labels for name, labels in names.items() if name not in placed}

    def matched(candidate: str) -> tuple[FeatureNames, dict[str, list[int]]]:
        on_map = FeatureNames(properties, candidate)
        found = {name: on_map.bearing(outline) for name, outline in placed.items()}
        return on_map, on_map.matches(unplaced) | {name: at for name, at in found.items() if at}

    tried = map(matched, _candidates(path, properties, key))
    on_map, found = max(tried, key=lambda match: len(match[1]))
    free = sorted(set(range(len(features))).difference(*found.values()))
    if not found:
        some = listed([*map(quoted, names)], most=4)
        remedy = Text(
            "Give {property}, or name the outlines with {setting}",
            property=setting("map_property"),
            setting=setting("outline"),
        )
        raise InputError(
            str(path),
            Text("no feature is named as an area of the data ({some})", some=some),
            remedy,
        )
    for name, outline in placed.items():
        if name not in found:
            nearest = on_map.nearest(outline, free)
            remedy = (
                Text("The nearest is {nearest}", nearest=quoted(nearest))
                if nearest
                else Text("Give its name on the map")
            )
            cause = Text(
                "{file} has no outline named {outline}", file=path.name, outline=quoted(outline)
            )
            raise InputError(setting("outline"), cause, remedy)

    sharing = defaultdict(list)
    for name in (*unplaced, *placed):
        if name in found:
            sharing[tuple(found[name])].append(name)
    areas, shared = {}, {}
    for numbers, members in sharing.items():
        outline = members[0] if members[0] in unplaced else " + ".join(members)
        areas[outline] = [polygon for number in numbers for polygon in features[number][1]]
        if len(members) > 1:
            shared[outline] = members
    others = [polygon for number in free for polygon in features[number][1]]
    lacking = {name: labels for name, labels in names.items() if name not in found}
    warnings = (_lacking_note(path, lacking, on_map, free),) if lacking else ()
    return Outlines(areas, others, warnings, shared)


def _candidates(path: Path, features: Sequence[Properties], key: str | None) -> list[str]:
    """The properties that may hold the names."""
    keys = list(dict.fromkeys(name for properties in features for name in properties))
    if key is not None and key not in keys:
        remedy = Text(
            "Give {property} as {keys}",
            property=setting("map_property"),
            keys=listed([*map(quoted, keys)], "or"),
        )
        raise InputError(
            str(path), Text("no feature has the property {key}", key=quoted(key)), remedy
        )
    return keys if key is None else [key]


def among(placed: Mapping[str, str], names: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Those of the placed areas that are among these, as in the report of one region."""
    given = FeatureNames([{"area": area} for area in placed], "area")
    areas = [given.texts[numbers[0]] for numbers in given.matches(names).values()]
    return {area: placed[area] for area in areas}


def _placed_areas(placed: Mapping[str, str], names: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The same outlines, by the areas' own names."""
    if not placed:
        return {}
    given = FeatureNames([{"area": area} for area in placed], "area")
    outlines = list(placed.values())
    found = {name: numbers[0] for name, numbers in given.matches(names).items()}
    for number in sorted(set(range(len(placed))) - set(found.values())):
        area = given.texts[number]
        nearest = FeatureNames([{"area": name} for name in names], "area").nearest(area, ())
        remedy = (
            Text("The nearest is {nearest}", nearest=quoted(nearest))
            if nearest
            else Text("Give its name in the data")
        )
        raise InputError(
            setting("outline"), Text("no one area is named {area}", area=quoted(area)), remedy
        )
    return {name: outlines[number] for name, number in found.items()}


def _lacking_note(
    path: Path, lacking: Mapping[str, Sequence[str]], on_map: FeatureNames, free: Sequence[int]
) -> str:
    told, example = [], ""
    for name, labels in islice(lacking.items(), _MOST_TOLD):
        nearest = on_map.nearest(labels[-1] if labels else name, free)
        area = quoted(name)
        told.append(
            Text("{area} (the nearest name is {nearest})", area=area, nearest=quoted(nearest))
            if nearest
            else area
        )
        if nearest and not example:
            example = f"{name}={nearest}"
    if len(lacking) > len(told):
        told.append(Text("{count} more", count=len(lacking) - len(told)))
    advice = setting("outline", in_quotes(printable(example or f"{next(iter(lacking))}=NAME")))
    return Text(
        "{file} has no outline of {areas}. If an area has another name on the map, or lies inside "
        "another's outline, say so as in {advice}.",
        file=path.name,
        areas=listed(told, most=len(told)),
        advice=advice,
    )


def _features(path: Path) -> list[tuple[Properties, list[Polygon]]]:
    content = content_of(path, LARGEST_STREAM)
    try:
        features = [
            (_properties(feature), list(_polygons(feature["geometry"])))
            for feature in json.loads(content)["features"]
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        remedy = Text("Save it as a GeoJSON FeatureCollection of polygons, in UTF-8")
        raise InputError(str(path), Text("this is not a GeoJSON map"), remedy) from None
    if not any(polygons for _, polygons in features):
        raise InputError(
            str(path), Text("it has no polygons"), Text("Give the outlines of the areas")
        )
    return [feature for feature in features if feature[1]]


def _properties(feature: Mapping[str, Any]) -> Properties:
    values = {"id": feature.get("id"), **(feature.get("properties") or {})}
    return {name: cell_text(value) for name, value in values.items()}


def _polygons(geometry: Any) -> Iterator[Polygon]:  # noqa: ANN401
    kind = geometry["type"] if geometry else None
    if kind == "GeometryCollection":
        for part in geometry["geometries"]:
            yield from _polygons(part)
    elif kind in ("Polygon", "MultiPolygon"):
        for rings in geometry["coordinates"] if kind != "Polygon" else [geometry["coordinates"]]:
            polygon = [floats([(point[0], point[1]) for point in ring]) for ring in rings]
            if not all(len(ring) > 2 and np.isfinite(ring).all() for ring in polygon):
                raise ValueError("a ring is not a shape")
            if polygon:
                yield polygon
