"""Whole commands on many areas, each beside the released commit in the same run.

Usage: python3 tasks.py benchmark-released [BIRTHS_FILE]

The released code is taken from git, and runs with today's libraries.
"""

import compileall
import csv
import io
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support import studies  # noqa: E402

RELEASED = "b431583"
FOLDERS = (
    "addin",
    "analysis",
    "api",
    "calc",
    "cli",
    "inputs",
    "reports",
    "templates",
    "words",
    "workbooks",
)
RUNS = int(os.environ.get("RUNS", "3"))

_DIRECT = """
import statistics, sys, timeit
from childmort.analysis import analyse_births
from childmort.inputs import read_births
births = read_births(sys.argv[1])
print(statistics.median(timeit.repeat(lambda: analyse_births(births), number=1, repeat=201)))
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float


def installed(source: Path, place: Path) -> Path:
    """A folder to put on Python's path, in which these sources are the package childmort."""
    package = place / "childmort"
    for folder in FOLDERS:
        if (source / folder).exists():
            shutil.copytree(source / folder, package / folder)
    (package / "__init__.py").touch()
    compileall.compile_dir(package, quiet=1)
    return place


def released_source(place: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(place, filter="data")
    return place


def run(code: Path, folder: Path, command: str) -> Run:
    """The whole process, from its start to its end."""
    arguments = [sys.executable, "-m", "childmort.cli", *command.split()]
    environment = {**os.environ, "PYTHONPATH": str(code)}
    start = time.perf_counter()
    process = subprocess.Popen(arguments, cwd=folder, env=environment, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed in {code.name}: {command}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(time.perf_counter() - start, megabytes)


def median(runs: Sequence[Run]) -> Run:
    return Run(statistics.median(r.seconds for r in runs), max(r.megabytes for r in runs))


def require_same_numbers(one: Path, other: Path) -> None:
    """In every column that the released commit writes."""
    with one.open(encoding="utf-8") as first, other.open(encoding="utf-8") as second:
        for before, now in zip(csv.DictReader(first), csv.DictReader(second), strict=True):
            for name, text in before.items():
                if text != now[name]:
                    # With no deaths, the release has a rounding error for a lower limit of 0.
                    np.testing.assert_allclose(float(now[name]), float(text), rtol=1e-9, atol=1e-15)


class Comparison:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._before = installed(released_source(scratch / "source"), scratch / "before")
        self._now = installed(ROOT, scratch / "now")

    def districts(self, count: int) -> Path:
        """A folder with districts.csv and map.geojson."""
        folder = self._scratch / str(count)
        if not folder.exists():
            folder.mkdir()
            studies.districts(folder, count)
        return folder

    def row(self, title: str, count: int, command: str, released_command: str = "") -> None:
        """In a command, {} stands for the name of the output."""
        folder, before, now = self.districts(count), [], []
        for _ in range(RUNS):
            before.append(run(self._before, folder, (released_command or command).format("before")))
            now.append(run(self._now, folder, command.format("now")))
        if command.startswith("estimate"):
            require_same_numbers(folder / "before.csv", folder / "now.csv")
        old, new = median(before), median(now)
        print(
            f"| {title} | {count:,} | {old.seconds:.1f} s, {old.megabytes:,.0f} MB "
            f"| {new.seconds:.1f} s, {new.megabytes:,.0f} MB | {old.seconds / new.seconds:.1f} |",
            flush=True,
        )

    def row_alone(self, title: str, count: int, command: str) -> None:
        """A larger size, to show how time and memory grow."""
        folder = self.districts(count)
        new = median([run(self._now, folder, command.format("now")) for _ in range(RUNS)])
        print(
            f"| {title} | {count:,} | | {new.seconds:.1f} s, {new.megabytes:,.0f} MB | |",
            flush=True,
        )

    def direct_row(self, births: Path) -> None:
        def milliseconds(code: Path) -> float:
            environment = {**os.environ, "PYTHONPATH": str(code)}
            command = [sys.executable, "-c", _DIRECT, births]
            return 1000 * float(subprocess.check_output(command, env=environment))

        runs = [(milliseconds(self._before), milliseconds(self._now)) for _ in range(RUNS)]
        old, new = map(statistics.median, zip(*runs, strict=True))
        title = f"Direct rates with the jackknife, in process: {births.name}"
        print(f"| {title} | | {old:.1f} ms | {new:.1f} ms | {old / new:.1f} |", flush=True)


def main() -> None:
    data = "districts.csv --by district --date 2015-06-30"
    estimate = f"estimate {data} -o {{}}.csv"
    areas = f"areas {data} --map map.geojson -o {{}}.csv"
    report = f"report {data} --map map.geojson -o {{}}.pdf"
    workbook = f"workbook {data} --kind districts -o {{}}.xlsx"
    print(f"| Work | Areas | Commit {RELEASED} | Now | Times as fast |")
    print("|---|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as scratch:
        comparison = Comparison(Path(scratch))
        comparison.row("`estimate --by`, CSV to CSV", 10_000, estimate)
        comparison.row_alone("The same", 30_000, estimate)
        comparison.row("`areas` with a map, beside the released `estimate`", 5_000, areas, estimate)
        comparison.row_alone("The same", 15_000, areas)
        comparison.row("`report` with a map, PDF", 3_000, report)
        comparison.row("`workbook --kind districts`", 300, workbook)
        for births in sys.argv[1:]:
            comparison.direct_row(Path(births))


if __name__ == "__main__":
    main()
