"""The outlines of areas, from GeoJSON."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..calc.arrays import Floats, Ints, floats
from .errors import InputError, listed, quoted
from .files.opening import LARGEST_STREAM, content_of
from .grid import cell_text
from .neighbours import neighbours
from .parsing.words import plain

Polygon = Sequence[Floats]
"""The outer ring, and then any holes."""


@dataclass(frozen=True, eq=False)
class Outlines:
    areas: Mapping[str, Sequence[Polygon]]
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


def read_outlines(path: Path, key: str | None, names: Mapping[str, Sequence[str]]) -> Outlines:
    """``names`` has each area's labels in the data, which a feature may bear in place of its name.

    ``key`` is the property that holds them. Without it, that which matches most is used.
    """
    features = _features(path)
    wanted = {plain(", ".join(labels)): name for name, labels in names.items() if any(labels)}
    wanted |= {plain(name): name for name in names}
    keys = list(dict.fromkeys(name for properties, _ in features for name in properties))
    if key is not None and key not in keys:
        remedy = (
            f"Give map.property as {listed([*map(quoted, keys)], 'or') or 'one that they have'}"
        )
        raise InputError(str(path), f"no feature has the property {quoted(key)}", remedy)

    def matched(candidate: str | None) -> list[str | None]:
        texts = (cell_text(properties.get(candidate)) for properties, _ in features)
        return [text if text in names else wanted.get(plain(text)) for text in texts]

    candidates = [key] if key else keys or [None]
    found = max(map(matched, candidates), key=lambda matches: len(set(matches) - {None}))
    areas = defaultdict(list)
    for name, (_, polygons) in zip(found, features, strict=True):
        areas[name] += polygons
    others = areas.pop(None, [])
    if not areas:
        cause = (
            f"no feature is named as an area of the data ({listed([*map(quoted, names)], most=4)})"
        )
        remedy = "Give map.property, and rename the areas under [labels] to match it"
        raise InputError(str(path), cause, remedy)
    lacking = [quoted(name) for name in names if name not in areas]
    note = f"{path.name} has no outline of {listed(lacking)}. Rename areas under [labels]."
    return Outlines(dict(areas), others, (note,) if lacking else ())


def _features(path: Path) -> list[tuple[Mapping[str | None, object], list[Polygon]]]:
    content = content_of(path, LARGEST_STREAM)
    try:
        features = [
            (
                {"id": feature.get("id"), **(feature.get("properties") or {})},
                list(_polygons(feature["geometry"])),
            )
            for feature in json.loads(content)["features"]
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        remedy = "Save it as a GeoJSON FeatureCollection of polygons, in UTF-8"
        raise InputError(str(path), "this is not a GeoJSON map", remedy) from None
    if not any(polygons for _, polygons in features):
        raise InputError(str(path), "it has no polygons", "Give the outlines of the areas")
    return [feature for feature in features if feature[1]]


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
