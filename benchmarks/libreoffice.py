"""Single-cell calls in a real LibreOffice, beside native formulas that give the same numbers.

Usage: python3 tasks.py benchmark-calc
"""

import statistics
import sys
from pathlib import Path

import numpy as np

from childmort.calc.indirect.multipliers import coefficients

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from support.office import installed_profile, running_calc

RUNS = 5
A, B, C = (coefficients("west")[letter][3] for letter in "abc")
FORMULAS = {
    "CM_LOGIT": ("CM_LOGIT(A1)", "0.5*LN(A1/(1-A1))"),
    "CM_TRUSSELL_K": ('CM_TRUSSELL_K("30-34";A1;0.45)', f"{A}+{B}*A1+({C})*0.45"),
    "CM_CONVERT_QX": ("CM_CONVERT_QX(A1;5;1)", None),
}


def main() -> None:
    print("| Function | Calls | Recalculation | Native formula |")
    print("|---|---:|---:|---:|")
    with installed_profile() as profile, running_calc(profile) as sheet:
        for calls in (1000, 10_000):
            rows = range(1, calls + 1)
            sheet.fill(f"A1:A{calls}", [[0.05 + 0.2 * row / calls] for row in rows])
            for name, formulas in FORMULAS.items():
                times, results = [], []
                for formula in filter(None, formulas):
                    sheet.fill_down(f"B1:B{calls}", f"={formula}")
                    times.append(statistics.median(sheet.recalculate() for _ in range(RUNS)))
                    results.append(np.array(sheet.read(f"B1:B{calls}"), dtype=float))
                np.testing.assert_allclose(results[0], results[-1])
                shown = [*(f"{1000 * seconds:,.0f} ms" for seconds in times), "none"]
                print(f"| `{name}` | {calls:,} | {shown[0]} | {shown[1]} |", flush=True)


if __name__ == "__main__":
    main()
