"""From a census's person records to estimates, beside a bare GROUP BY. Each is a whole process."""

import csv
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

PERSONS, DISTRICTS = 50_000_000, 1_000
RUNS = {1: 9, 10: 3}
"""For each multiple of the census."""

_PERSONS = f"""
WITH drawn AS (
    SELECT i // 5 AS household, (i * {DISTRICTS} // {PERSONS})::INTEGER AS district,
        (1 + hash(i // 5) % 2)::INTEGER AS residence, (1 + hash(i, 1) % 2)::INTEGER AS sex,
        floor(-27 * ln(1 - 0.97 * (hash(i, 2) % 1000000) / 1e6))::INTEGER AS age,
        (hash(i, 3) % 4)::INTEGER AS education,
        (hash(i, 4) % 1000) / 1e3 AS u, (hash(i, 5) % 1000) / 1e3 AS v,
        (hash(i, 6) % 1000) / 1e3 AS w
    FROM range({PERSONS}) AS persons(i)
), bearing AS (
    SELECT *, CASE WHEN sex = 2 AND age >= 12
        THEN floor(0.4 * u * greatest(0, least(age, 45) - 16) + 0.5)::INTEGER END AS children_born
    FROM drawn
)
SELECT * EXCLUDE (u, v, w), children_born - least(children_born,
    floor(-(0.04 + age / 500) * children_born * ln(1 - v) + w))::INTEGER AS children_surviving
FROM bearing
"""
_BARE = """
import csv, duckdb, sys
duckdb.sql("SET enable_progress_bar = false")
rows = duckdb.sql(f'''
    SELECT district, age // 5, count(*), sum(children_born), sum(children_surviving)
    FROM '{sys.argv[1]}' WHERE sex = 2 AND age BETWEEN 15 AND 49 GROUP BY ALL''').fetchall()
with open(sys.argv[2], "w") as stream:
    csv.writer(stream).writerows(rows)
"""
_LIBRARY = """
import sys
from childmort.analysis import Settings, analyse
from childmort.inputs import read_table
analyse(read_table(sys.argv[1], by=["district"], date=2020.5), Settings(methods=["trussell"]))
"""


def measured(*arguments: str | Path) -> tuple[float, float]:
    """Seconds, and the peak of memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed: {arguments}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def require_agreement(ours: Path, bare: Path) -> None:
    sums = np.loadtxt(bare, delimiter=",")
    _, _, women, born, surviving = sums[np.lexsort(sums.T[1::-1])].T
    with ours.open(encoding="utf-8") as stream:
        found = [(row["mean_parity"], row["proportion_dead"]) for row in csv.DictReader(stream)]
    np.testing.assert_allclose(np.array(found, float).T, [born / women, 1 - surviving / born])


def row(file: Path, times: int) -> str:
    """A larger census is a folder of links to the one file."""
    folder, given, pattern = file.parent, file, file
    if times > 1:
        (given := folder / file.suffix[1:]).mkdir()
        pattern = given / f"*{file.suffix}"
        for part in range(times):
            (given / f"{part}{file.suffix}").hardlink_to(file)
    estimate = ("-m", "childmort.cli", "estimate", given, "--by", "district", "--date", "2020.5")
    commands = (
        ("-c", _BARE, pattern, folder / "bare.csv"),
        ("-c", _LIBRARY, given),
        (*estimate, "--method", "trussell", "-o", folder / "one.csv"),
        (*estimate, "-o", folder / "four.csv"),
    )
    runs = np.array([[measured(*command) for command in commands] for _ in range(RUNS[times])])
    require_agreement(folder / "one.csv", folder / "bare.csv")
    bare, *ours = map(statistics.median, runs[:, :, 0].T)
    cells = " | ".join(f"{seconds:.1f} s ({seconds / bare:.2f})" for seconds in ours)
    kind, peak = "CSV" if file.suffix == ".csv" else "Parquet", runs[:, 1:, 1].max()
    return (
        f"| {kind} | {times * PERSONS // 10**6} million | {bare:.1f} s | {cells} | {peak:.0f} MB |"
    )


def main() -> None:
    print("| Format | Persons | Bare GROUP BY | Python | Command | Command, 4 methods | Memory |")
    print("|---|---:|---:|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as name:
        files = [Path(name, f"census.{ending}") for ending in ("parquet", "csv")]
        # In a process of its own, whose memory the others would otherwise be charged with.
        for query, file in zip((_PERSONS, f"FROM '{files[0]}'"), files, strict=True):
            copy = f"SET enable_progress_bar = false; COPY ({query}) TO '{file}'"
            measured("-c", "import duckdb, sys; duckdb.execute(sys.argv[1])", copy)
        for file in files[::-1]:
            for times in RUNS:
                print(row(file, times), flush=True)


if __name__ == "__main__":
    main()
