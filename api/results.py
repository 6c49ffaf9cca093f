"""What the functions return."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from ..analysis.blocks import Block, as_blocks, holds_floats, one_block, row_count
from ..analysis.rows import Listing, Record
from ..inputs.errors import InputError, choose
from ..inputs.files.saving import save
from ..inputs.surfaces import surface_in_use, worded_for
from ..words.in_use import shown
from ..words.text import Text, listed
from .outputs import ending, protect, table_format
from .text.formats import TEXT_FORMATS, as_html

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

Writer = Callable[[Path], Sequence[str]]
"""Writes a file of one kind, and returns the warnings that writing it has added."""

_LONGEST_TITLE = 60
_WARNINGS_SHOWN = 10
_CHARTS_OF_A_RATE = ("plot_estimates", "plot_direct", "plot_trend", "plot_study")


class ChildmortWarning(UserWarning):
    """The data are doubtful, or something was assumed. The result was still worked out.

    Examples
    --------
    To stop at any doubt, make these warnings errors:

    >>> import warnings
    >>> import childmort
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", childmort.ChildmortWarning)
    ...     childmort.model()  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    childmort.api.results.ChildmortWarning: The pace was taken to be ...
    """


class Document:
    """A workbook or a study file, ready to be saved. Its constructor is not public.

    Attributes
    ----------
    warnings : list of str
        What is doubtful, and what was assumed. Each was also issued as a `ChildmortWarning`.
    notes : list of str
        How the data were read, such as the column that was taken for each role.
    """

    def __init__(
        self,
        command: str,
        *,
        title: str,
        warnings: Iterable[str],
        write: Writer | None = None,
        text: Callable[[], str] | None = None,
    ) -> None:
        self.warnings = list(warnings)
        self.notes: list[str] = []
        self._command, self._title, self._write, self._text = command, title, write, text
        self._surface = surface_in_use()
        self._inputs: list[Path] = []

    def to_text(self) -> str:
        """What the command prints: tables to read, or a study file. A workbook has no text."""
        return self._text() if self._text else ""

    def save(self, output: str | PathLike[str]) -> None:
        """Write the file, whole or not at all. A file that was read is never written over.

        Parameters
        ----------
        output : path
            Its name ends in .xlsx for a workbook, and in .toml for a study file.
        """
        assert self._write
        self._save_by(self._write, Path(output))

    def _save_by(self, write: Writer, path: Path) -> None:
        saving = replace(self._surface, settings=None)
        with worded_for(saving):
            protect(path, self._inputs)
            added = write(path)
        for message in added:
            warnings.warn(shown(message), ChildmortWarning, stacklevel=3)

    def _summary(self) -> list[str]:
        title = self._title
        if len(title) > _LONGEST_TITLE:
            title = title[: _LONGEST_TITLE - 3] + "..."
        return [title] if title else []

    def _heading(self) -> str:
        parts = [*self._summary(), _counted(len(self.warnings), "warning")]
        return f"childmort {self._command}: {', '.join(parts)}"

    def __repr__(self) -> str:
        return f"<{self._heading()}>"

    def _repr_html_(self) -> str:
        remarks = [
            Text("Warning: {message}", message=message)
            for message in self.warnings[:_WARNINGS_SHOWN]
        ]
        remarks += [Text("Read {account}", account=note) for note in self.notes]
        items = "".join(f"<li>{escape(shown(remark))}</li>" for remark in remarks)
        heading = f"<p><strong>{escape(self._heading())}</strong></p>"
        return f"<div>{heading}{self._html_body()}<ul>{items}</ul></div>"

    def _html_body(self) -> str:
        return f"<pre>{escape(self.to_text())}</pre>"


class Result(Document):
    """The rows that a command gives. Its constructor is not public.

    Rates are probabilities in the rows, and deaths per 1,000 in the text and the chart.

    Attributes
    ----------
    warnings : list of str
        What is doubtful, and what was assumed. Each was also issued as a `ChildmortWarning`.
    notes : list of str
        How the data were read, such as the column that was taken for each role.

    Examples
    --------
    >>> import childmort
    >>> result = childmort.estimate(example="malawi", method="trussell")
    >>> result
    <childmort estimate: Malawi, 7 rows, no warnings>
    >>> result.to_frame()["age_group"].tolist()[:3]
    ['15-19', '20-24', '25-29']
    >>> axes = result.plot(rate="q1")
    >>> result.save("malawi.csv")
    """

    def __init__(
        self,
        command: str,
        *,
        title: str,
        rows: Callable[[], Sequence[Record]],
        text: Callable[[], str],
        warnings: Iterable[str],
        from_reading: Iterable[str] = (),
        chart: str = "",
        writers: Mapping[str, Writer] | None = None,
        blocks: Callable[[], Iterable[Block]] | None = None,
    ) -> None:
        """``from_reading`` are those of the warnings that no flag stands for. ``chart`` names a
        function of reports/plots. ``writers`` are for files that are no table, by their ending.
        ``blocks`` gives the same rows by columns, if the command holds them so."""
        super().__init__(command, title=title, warnings=warnings, text=text)
        self._make_rows, self._chart, self._writers = rows, chart, writers or {}
        self._from_reading = list(from_reading)
        self._make_blocks = blocks

    @cached_property
    def _rows(self) -> Sequence[Record]:
        return self._make_rows()

    def _blocks(self) -> Iterable[Block]:
        return self._make_blocks() if self._make_blocks else as_blocks(self._rows)

    def to_records(self) -> list[Record]:
        """The rows as dicts, as in the command's JSON. What does not exist is None."""
        return [dict(row) for row in self._rows]

    def to_frame(self) -> "DataFrame":
        """The rows with the command's columns. What does not exist is NaN. This needs pandas."""
        try:
            import pandas
        except ImportError as error:
            message = Text(
                "to_frame() needs pandas, which is missing. Run 'pip install pandas', or use "
                "to_records()."
            )
            raise ImportError(shown(message)) from error
        columns = one_block(list(self._blocks()))
        # From a list, pandas tells whole numbers and text by itself.
        frame = pandas.DataFrame(
            {
                name: column if holds_floats(column) else column.tolist()
                for name, column in columns.items()
            }
        )
        empty_columns = [name for name in frame if all(cell is None for cell in columns[name])]
        return frame.astype(dict.fromkeys(empty_columns, float))

    def plot(self, ax: "Axes | None" = None, *, rate: str | None = None) -> "Axes":
        """Draw the result.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. Default: a new figure.
        rate : {"q5", "q1"}, optional
            Under-five (the default) or infant mortality, for estimates, trends and reports.

        Returns
        -------
        matplotlib.axes.Axes
            The axes, to which you can add a title or more lines.
        """
        if not self._chart:
            raise InputError(
                "plot()", Text("this result has no numbers to draw"), Text("Use to_frame()")
            )
        options = {}
        if rate is not None:
            if self._chart not in _CHARTS_OF_A_RATE:
                raise InputError(
                    "`rate`", Text("this chart has no choice of rates"), Text("Leave it out")
                )
            options["rate"] = choose("`rate`", rate, ("q5", "q1"))
        from ..reports import plots

        if ax is None:
            from matplotlib import pyplot

            _, ax = pyplot.subplots(figsize=(8, 5), layout="constrained")
        getattr(plots, self._chart)(self._rows, ax, **options)
        return ax

    def save(self, output: str | PathLike[str], format: str | None = None) -> None:
        """Write a file, whole or not at all. A file that was read is never written over.

        Parameters
        ----------
        output : path
            The ending chooses the format: .csv, .json, .txt or .xlsx. For a result of `estimate`,
            .xlsx is the workbook of live formulas. For a result of `estimate` or `report`, .pdf,
            .docx and .html are the report.
        format : {"table", "csv", "csv-semicolon", "json", "xlsx"}, optional
            As the command's ``--format``. With "xlsx" the sheet holds the rows as plain values.
        """
        path = Path(output)
        if format is None and ending(path) in self._writers:
            self._save_by(self._writers[ending(path)], path)
        else:
            self._save_by(partial(self._write_table, wanted=format), path)

    def _write_table(self, path: Path, wanted: str | None) -> list[str]:
        chosen = table_format(self._command, path, wanted)
        if wanted is None and chosen == "table" and ending(path) != "txt":
            endings = dict.fromkeys(["csv", "json", "txt", "xlsx", *self._writers])
            remedy = Text(
                "End its name with {choices}. For a picture, use plot().figure.savefig()",
                choices=listed([f".{name}" for name in endings], "or"),
            )
            raise InputError(str(path), Text("its name does not tell a format"), remedy)
        if chosen == "xlsx":
            from ..workbooks.results_table import results_table

            save(path, results_table(str(path), self._rows, self.warnings))
        else:
            save(path, (piece.encode() for piece in formatted(self, chosen)))
        return []

    def _summary(self) -> list[str]:
        return [*super()._summary(), _counted(sum(map(row_count, self._blocks())), "row")]

    def _html_body(self) -> str:
        return as_html(self._rows)


def listing_result(
    command: str,
    listing: Listing,
    *,
    text: Callable[[Listing], str],
    chart: str,
    from_reading: Iterable[str] = (),
) -> Result:
    return Result(
        command,
        title=listing.title,
        rows=listing.records,
        text=partial(text, listing),
        warnings=listing.warnings,
        from_reading=from_reading,
        chart=chart,
    )


def formatted(result: Result, text_format: str) -> Iterable[str]:
    """The text in pieces, in any format but xlsx."""
    if text_format == "table":
        return [result.to_text()]
    return TEXT_FORMATS[text_format](result._blocks())


def reading_warnings(result: Result) -> list[str]:
    return result._from_reading


def record_origin(document: Document, inputs: Iterable[Path], notes: Iterable[str] = ()) -> None:
    """The files that it was made from, which it will not write over, and how they were read."""
    document._inputs += [path.absolute() for path in inputs]
    document.notes += notes


def _counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s" if count else f"no {noun}s"
