"""A published table beside our figures."""

from dataclasses import dataclass

import numpy as np

EXACT = 1e-9


@dataclass
class Column:
    name: str
    printed: str
    computed: np.ndarray
    tolerance: float

    @property
    def published(self):
        return np.array(self.printed.split(), dtype=float)


@dataclass
class Comparison:
    title: str
    rows: tuple
    columns: list
    heading: str = "Mothers"


def markdown_table(header, rows):
    lines = [header, ["---"] + ["---:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def percent(share):
    return "" if np.isnan(share) else f"{100 * share:+z.0f}".replace("+0", "0").replace("-", "−")
