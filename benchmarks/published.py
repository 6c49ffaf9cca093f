"""Reading two tables of nested blocks, at about the size of Peru's of 2025 and at ten times that.

The baseline is the csv module, which only splits the same two files into cells.
"""

import csv
import tempfile
import time
from pathlib import Path

import numpy as np

from childmort.inputs import read_example, read_table

AREAS = (29, 290)
SCHOOLING = [f"Level {letter}" for letter in "ABCDEFGHIJ"]


def write_tables(folder: Path, areas: int) -> tuple[Path, Path]:
    """The whole country, then each area, each with a block for every level of schooling."""
    base, random = read_example("panama").tables[0].counts, np.random.default_rng(1)
    usual = np.array([base.women, base.children_born, base.children_born - base.children_dead])
    counts = (usual * random.uniform(1, 50, (areas, len(SCHOOLING), 1, 7))).astype(int)
    named = [("Country", counts.sum(axis=0))]
    named += [(f"Area {number}", parts) for number, parts in enumerate(counts)]
    paths = folder / "born.csv", folder / "surviving.csv"
    for path, (place, header) in zip(paths, enumerate(("CEB", "Surviving"), 1), strict=True):
        rows: list[list[object]] = [["Province and age", "Women", header]]
        for area, parts in named:
            for name, block in [(area, parts.sum(axis=0)), *zip(SCHOOLING, parts, strict=True)]:
                cells = block[[0, place]].T
                rows.append([name, *cells.sum(axis=0)])
                rows += [[age, *row] for age, row in zip(base.age_groups, cells, strict=True)]
        with path.open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows(rows)
    return paths


def main() -> None:
    print("| Blocks | childmort | For each block | The csv module |\n|---|---|---|---|")
    for areas in AREAS:
        with tempfile.TemporaryDirectory() as folder:
            born, surviving = write_tables(Path(folder), areas)
            start = time.process_time()
            blocks = len(read_table(born, with_=surviving).tables)
            ours = time.process_time() - start
            for path in (born, surviving):
                list(csv.reader(path.read_text(encoding="utf-8").splitlines()))
            baseline = time.process_time() - start - ours
        print(f"| {blocks:,} | {ours:.1f} s | {1000 * ours / blocks:.1f} ms | {baseline:.3f} s |")


if __name__ == "__main__":
    main()
