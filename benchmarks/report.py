"""A whole report as PDF, from starting the command to its end, beside WeasyPrint alone.
Then the trend through many series, beside that through one.

Usage: python3 tasks.py benchmark-report
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pypdf import PdfReader

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from childmort.analysis import analyse_study
from childmort.analysis.study.trend import counted_points, trends_of
from childmort.inputs import read_study
from support.igme_files import DHS, direct, indirect, register, write_database
from support.studies import full_study, write_study

RUNS, DISTRICTS = 5, (100, 1000)


def seconds(*arguments: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def time_trends() -> None:
    series = [indirect("Census", year) for year in range(1960, 2020, 4)]
    series += [direct(DHS, year) for year in range(1978, 2020, 3)]
    series.append(register("Registry", 1970, 2019))
    print("| Series | Estimates | Fitting the trends, with their yearly bands |")
    print("|---:|---:|---:|")
    for count in (1, len(series)):
        with tempfile.TemporaryDirectory() as name:
            write_database(Path(name, "igme.csv"), [row for rows in series[:count] for row in rows])
            analysis = analyse_study(read_study(write_study(Path(name), 'file = "igme.csv"')))
        points, runs = counted_points(analysis.sources), []
        for _ in range(RUNS):
            start = time.perf_counter()
            for trend in trends_of(points).values():
                trend.levels(analysis.years(trend))
            runs.append(time.perf_counter() - start)
        estimates = sum(len(source.counted()) for source in points)
        print(f"| {count} | {estimates} | {statistics.median(runs):.2f} s |")


def time_reports() -> None:
    print("| Districts | Pages | `report`, PDF | `report`, HTML | WeasyPrint alone |")
    print("|---:|---:|---:|---:|---:|")
    for count in DISTRICTS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            report = ("childmort.cli", "report", full_study(folder, count), "-o")
            pdf, html = folder / "report.pdf", folder / "report.html"
            commands = [(*report, pdf), (*report, html), ("weasyprint", html, folder / "bare.pdf")]
            runs = [[seconds(*command) for command in commands] for _ in range(RUNS)]
            times = " | ".join(
                f"{statistics.median(taken):.1f} s" for taken in zip(*runs, strict=True)
            )
            print(f"| {count:,} | {len(PdfReader(pdf).pages)} | {times} |")


if __name__ == "__main__":
    time_reports()
    print()
    time_trends()
