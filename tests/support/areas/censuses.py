"""The areas of two real censuses, and thin samples of them."""

import json
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
import openpyxl

from childmort.calc import Survivorship
from childmort.inputs import read_table
from support.needs import shared

_ON_THE_MAP = {
    "Nkhatabay": "Nkhata Bay",
    "Lilongwe Rural": "Lilongwe",
    "Zomba Rural": "Zomba",
    "Blantyre Rural": "Blantyre",
}


@dataclass(frozen=True)
class Census:
    names: list
    tables: Survivorship
    regions: list | None = None
    neighbours: list | None = None


@cache
def malawi():
    names, regions, counts, region = [], [], [], None
    for table in read_table(shared("samples/malawi-2018-census.xlsx")).tables:
        name = table.labels["District"]
        if name.endswith("Region"):
            region = name
        elif name != "Malawi":
            names.append(name)
            regions.append(region)
            counts.append(
                [table.counts.women, table.counts.children_born, table.counts.children_dead]
            )
    tables = Survivorship(*np.transpose(counts, (1, 0, 2))[..., :7])
    return Census(names, tables, regions, _touching([_ON_THE_MAP.get(n, n) for n in names]))


def _touching(names):
    """The pairs of Malawi's districts whose outlines share a point."""
    text = shared("samples/malawi-32-districts.geojson").read_text(encoding="utf-8")
    at_point = defaultdict(set)
    for feature in json.loads(text)["features"]:
        for polygon in feature["geometry"]["coordinates"]:
            for x, y in (point for ring in polygon for point in ring):
                at_point[x, y].add(names.index(feature["properties"]["area_name"]))
    return sorted({pair for areas in at_point.values() for pair in combinations(sorted(areas), 2)})


@cache
def peru():
    """Its departments, with Callao and the two parts of Lima."""
    book = openpyxl.load_workbook(shared("samples/peru-2025-census.xlsx"), read_only=True)
    born, surviving = (_departments(book[sheet]) for sheet in ("FEC1", "FEC3"))
    book.close()
    women, children = np.transpose(list(born.values()), (2, 0, 1))
    alive = np.array([surviving[name] for name in born])[..., 1]
    return Census(list(born), Survivorship(women, children, children - alive))


def _departments(sheet):
    """Columns B and L of the seven ages under each name in capitals."""
    rows, found = list(sheet.iter_rows(min_row=6, values_only=True)), {}
    for at, (name, *_) in enumerate(rows):
        if name and name.isupper() and name.strip() not in ("URBANA", "RURAL"):
            first = next(i for i in range(at, at + 5) if rows[i][0] == "De 15 a 19 años")
            found[name] = [(row[1], row[11]) for row in rows[first : first + 7]]
    return found


def thinned(tables, one_in, random):
    """Each child is kept with this chance. The women are thinned apart from their children."""
    women, alive, dead = (
        random.binomial(counts.astype(np.int64), 1 / one_in)
        for counts in (
            tables.women,
            tables.children_born - tables.children_dead,
            tables.children_dead,
        )
    )
    return Survivorship(np.maximum(women, alive + dead > 0), alive + dead, dead)
