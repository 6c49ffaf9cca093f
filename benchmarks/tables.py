"""Many tables in one call, beside a call for each; and the command, beside importing pandas."""

import csv
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from childmort.calc import Estimates, Survivorship, feeney, trussell
from childmort.inputs import read_example

SIZES = (10_000, 100_000)
ALONE = 1_000
"""The tables for which a call each is timed."""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median(work: Callable[[], object], runs: int) -> float:
    return statistics.median(seconds(work) for _ in range(runs))


def districts(count: int) -> Survivorship:
    """Panama's table, with other parities, and from a third to three times its mortality."""
    base, random = read_example("panama").tables[0].counts, np.random.default_rng(1)
    born = base.children_born * random.uniform(0.9, 1.1, (count, 7))
    dead = born * base.proportion_dead * 3 ** random.uniform(-1, 1, (count, 1))
    return Survivorship(base.women, born, dead)


def shown(time: float) -> str:
    return f"{1000 * time:.1f} ms" if time < 1 else f"{time:,.1f} s"


def method_rows(name: str, method: Callable[[Survivorship], Estimates], runs: int) -> None:
    for count in SIZES:
        many = districts(count)
        few = [
            Survivorship(many.women[i], many.children_born[i], many.children_dead[i])
            for i in range(ALONE)
        ]
        start = time.perf_counter()
        alone = [method(table).q5 for table in few]
        each = (time.perf_counter() - start) / ALONE
        np.testing.assert_allclose(method(many).q5[:ALONE], alone, rtol=1e-9)
        ours = median(partial(method, many), runs)
        print(f"| {name} | {count:,} | {shown(ours)} | {shown(each)} | {shown(each * count)} |")


def command_row(folder: Path, count: int) -> None:
    counts, path = districts(count), folder / "census.csv"
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow(["district", "age_group", "women", "children_born", "children_dead"])
        for i, j in np.ndindex(count, 7):
            cells = (
                values[i, j]
                for values in (counts.women, counts.children_born, counts.children_dead)
            )
            writer.writerow([i, counts.age_groups[j], *map(round, cells)])
    commands = (
        ["-m", "childmort.cli", "estimate", path, "--date", "1976.7", "--by", "district"],
        ["-c", "import numpy, pandas"],
    )
    works = [
        partial(subprocess.run, [sys.executable, *command], check=True, capture_output=True)
        for command in commands
    ]
    runs = [[seconds(work) for work in works] for _ in range(11)]
    ours, baseline = map(statistics.median, zip(*runs, strict=True))
    print(f"| {count} | {ours:.2f} s | {baseline:.2f} s | {ours / baseline:.2f} |")


def main() -> None:
    print("| Method | Tables | One call | One table alone | A call for each |")
    print("|---|---:|---:|---:|---:|")
    method_rows("Trussell, with q(5)", trussell, 21)
    method_rows("Feeney 1980", feeney, 3)
    print("\n| Tables | `childmort estimate` | Importing numpy and pandas | Ratio |")
    print("|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        for count in (1, 10):
            command_row(Path(folder), count)


if __name__ == "__main__":
    main()
