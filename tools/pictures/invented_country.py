"""A census and a map of an invented country, for the picture of the chapter on areas."""

import json
from pathlib import Path

import numpy as np

COLUMNS, ROWS = 4, 8


def write_country(folder: Path) -> Path:
    """Return its study. Mortality rises towards the south, and a few districts are small."""
    # The caller has put the tests' helpers on the path.
    from support import studies  # pyright: ignore[reportMissingImports]

    random = np.random.default_rng(2)
    corners = np.stack(np.meshgrid(range(COLUMNS + 1), range(ROWS + 1), indexing="ij"), axis=-1)
    corners = 1000 * (corners * [1.2, 1] + random.uniform(-0.25, 0.25, corners.shape))
    rows, features = [], []
    for number, (x, y) in enumerate(np.ndindex(COLUMNS, ROWS), 1):
        name = f"District {number}"
        q5 = 0.09 * np.exp(-0.1 * y + random.normal(0, 0.1))
        size = 0.03 if number % 7 == 0 else random.uniform(1, 4)
        rows += studies.census_rows(studies.falling(q5), size, random, district=name)
        ring = corners[[x, x + 1, x + 1, x, x], [y, y, y + 1, y + 1, y]]
        geometry = {"type": "Polygon", "coordinates": [ring.tolist()]}
        features.append({"type": "Feature", "properties": {"name": name}, "geometry": geometry})
    studies.write_rows(folder / "districts.csv", rows)
    outlines = json.dumps({"type": "FeatureCollection", "features": features})
    (folder / "districts.geojson").write_text(outlines, encoding="utf-8")
    return studies.write_study(
        folder,
        'file = "districts.csv"\nkind = "census"\ndate = 2020.5\nareas = "district"',
        head='title = "An invented country"\n[map]\nfile = "districts.geojson"',
    )
