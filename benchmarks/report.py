"""A whole report as PDF, from starting the command to its end, beside WeasyPrint alone.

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

from support.studies import full_study

RUNS, DISTRICTS = 5, (100, 1000)


def seconds(*arguments: str | Path) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    print("| Districts | Pages | `report`, PDF | `report`, HTML | WeasyPrint alone |")
    print("|---:|---:|---:|---:|---:|")
    for count in DISTRICTS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            report = ("childmort.cli", "report", full_study(folder, count), "-o")
            pdf, html = folder / "report.pdf", folder / "report.html"
            commands = [(*report, pdf), (*report, html), ("weasyprint", html, folder / "bare.pdf")]
            runs = [[seconds(*command) for command in commands] for _ in range(RUNS)]
            times = " | ".join(f"{statistics.median(own):.1f} s" for own in zip(*runs, strict=True))
            print(f"| {count:,} | {len(PdfReader(pdf).pages)} | {times} |")


if __name__ == "__main__":
    main()
