"""What the charts of the methods share: their figures, their look, and their small files."""

import csv
import io
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

Row = Mapping[str, Any]
Look = Mapping[str, Any]
"""Keywords for matplotlib's ``plot``."""

# Okabe and Ito's colours, which colour-blind readers can tell apart. Each has its own marker too.
BLUE: Look = {"color": "#0072B2", "marker": "o"}
RED: Look = {"color": "#D55E00", "marker": "s"}
GREEN: Look = {"color": "#009E73", "marker": "^"}
PINK: Look = {"color": "#CC79A7", "marker": "D"}
GREY = "#999999"

RATE_NAMES = {"q1": "Infant deaths per 1,000 births", "q5": "Under-five deaths per 1,000 births"}
STYLE: dict[Any, Any] = {
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "lines.markersize": 5,
}
COLOURS_IN_FILE = 64


def rows_of(command: str) -> list[Row]:
    """The CSV output of a childmort command, with its numbers as numbers."""
    arguments = [sys.executable, "-m", "childmort.cli", *shlex.split(command), "--format", "csv"]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise RuntimeError(f"childmort {command} failed: {done.stderr}")
    rows = csv.DictReader(io.StringIO(done.stdout))
    return [{name: _value(cell) for name, cell in row.items()} for row in rows]


def _value(cell: str) -> float | str | None:
    try:
        return float(cell)
    except ValueError:
        return cell or None


def where(rows: Sequence[Row], **wanted: object) -> list[Row]:
    """The rows that have these values. There must be some, or a line would silently go missing."""
    found = [row for row in rows if all(row[name] == value for name, value in wanted.items())]
    if not found:
        raise LookupError(f"no row has {wanted}")
    return found


def column(rows: Sequence[Row], name: str) -> list[Any]:
    return [row[name] for row in rows]


def per_1000(rows: Sequence[Row], name: str) -> list[float]:
    return [1000 * row[name] for row in rows]


def use_style() -> None:
    mpl.rcParams.update(STYLE)


def new_figure() -> Figure:
    return Figure(figsize=(7, 3.7), dpi=110, layout="constrained")


def dated_axes(figure: Figure, title: str, rate: str, place: int = 111) -> Axes:
    """Axes for a rate over time."""
    axes = figure.add_subplot(place, title=title, ylabel=RATE_NAMES[rate])
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return axes


def draw_series(axes: Axes, rows: Sequence[Row], rate: str, label: str, look: Look) -> None:
    """A line through the rows that have this rate."""
    rows = [row for row in rows if row[rate] is not None]
    axes.plot(column(rows, "date"), per_1000(rows, rate), label=label, **look)


def draw_limits(axes: Axes, rows: Sequence[Row], lower: str, upper: str, look: Look) -> None:
    dates = column(rows, "date")
    axes.vlines(dates, per_1000(rows, lower), per_1000(rows, upper), color=look["color"], lw=1)


def save(figure: Figure, path: Path) -> None:
    """As a PNG with a palette, which is about a third of the size of one in full colour."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = Image.frombytes("RGBA", canvas.get_width_height(), bytes(canvas.buffer_rgba()))
    small = image.convert("RGB").quantize(COLOURS_IN_FILE, Image.Quantize.MAXCOVERAGE)
    small.save(path, optimize=True)
