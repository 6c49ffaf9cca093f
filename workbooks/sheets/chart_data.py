"""The native trend charts, and the sheet of points that they draw.

A chart draws an empty formula as zero, and the usual cure, NA(), fills a blank workbook with
errors. So a missing point repeats its neighbour, and a series with no points lies below the axis.
"""

from collections.abc import Sequence

from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import (
    AxDataSource,
    NumData,
    NumDataSource,
    NumRef,
    NumVal,
    StrData,
    StrRef,
    StrVal,
)
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.chart.text import Text as ChartText
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, RegularTextRun

from ...analysis.display import METHOD_COLOURS
from ...calc import Flag
from ...calc.indirect.survivorship import CHILDBEARING_GROUPS
from ...words.text import Text
from ..xlsx import styles
from ..xlsx.sheet import Ref, Sheet
from .results import CHARTS_ROW, DATE, INFANT, UNDER_FIVE, YEARS, Listing

BELOW_THE_AXIS = -100

(_LEFT_OUT,) = Flag.OUTSIDE_METHOD_RANGE.codes
_MARKERS = {
    "feeney-worksheet": "triangle",
    "feeney": "diamond",
    "trussell": "circle",
    "palloni-heligman": "square",
    "maternal-age-cohort": "dash",
}
_PANELS = ((Text("Infant mortality"), INFANT, "A"), (Text("Under-five mortality"), UNDER_FIVE, "G"))
_HEADERS = (
    Text("Method"),
    Text("Infant: date"),
    Text("Infant: rate"),
    Text("Under five: date"),
    Text("Under five: rate"),
)


def write_charts(
    results: Sheet, points: Sheet, listings: Sequence[Listing], looks: Sequence[str] = ()
) -> None:
    """Each series has its method's colour and marker, unless ``looks`` names other methods."""
    looks = looks or [listing.outcome.series.method for listing in listings]
    points.begin(
        Text("Chart data"),
        Text(
            "What the charts draw. These are not results: a missing "
            "estimate repeats its neighbour, and a method with none is put below the axis. "
            "Without a census date, the dates count back from zero."
        ),
        [36, *[16] * 4],
    )
    points.headers(4, _HEADERS)
    for panel, (title, rate, anchor) in enumerate(_PANELS):
        chart = _empty_chart(results.say(title), results.say(Text("Deaths per 1,000 births")))
        for i, (look, listing) in enumerate(zip(looks, listings, strict=True)):
            corner = Ref(points.name, 5 + i * CHILDBEARING_GROUPS, 2 + 2 * panel)
            name = str(results.value_of(listing.name))
            points.formula(corner.row, 1, str(listing.name), name, styles.LABEL)
            block = _points(points, corner, results, listing, rate)
            chart.series.append(_series(points, block, look, listing.name, name))
        results.ws.add_chart(chart, f"{anchor}{CHARTS_ROW}")


def _points(sheet: Sheet, corner: Ref, results: Sheet, listing: Listing, rate: int) -> Ref:
    """Write dates and rates in two columns. A row that has no point repeats the one above."""
    numbers, outcome = listing.numbers, listing.outcome
    first_group = 1 if Flag.YOUNG_MOTHERS in outcome.series.flags(outcome.skipped) else 0
    groups = range(first_group, min(numbers.rows, CHILDBEARING_GROUPS))
    census_cell, year = outcome.rates.census_date, outcome.series.table.date

    def point(group: int, otherwise: Sequence[tuple[str, float]]) -> list[tuple[str, float]]:
        """Return the formula and the value of the point's date, and then those of its rate."""
        years, date, y = (numbers.cell(group, column) for column in (YEARS, DATE, rate))
        years_value, date_value, y_value = (results.value_of(c) for c in (years, date, y))
        (other_x, x_now), (other_y, y_now) = otherwise
        flags = listing.flags.cell(group)
        in_range = _LEFT_OUT not in str(results.value_of(flags))
        if isinstance(years_value, float) and isinstance(y_value, float) and in_range:
            x_now = date_value if isinstance(date_value, float) else -years_value
            y_now = y_value
        drawn = f'AND(COUNT({years},{y})=2,ISERROR(FIND("{_LEFT_OUT}",{flags})))'
        x = f"IF(ISNUMBER({date}),{date},-{years})"
        return [(f"IF({drawn},{x},{other_x})", x_now), (f"IF({drawn},{y},{other_y})", y_now)]

    # The first row has none above it, and takes the first point that exists below.
    previous = [(f"N({census_cell})", year or 0.0), (str(BELOW_THE_AXIS), float(BELOW_THE_AXIS))]
    for group in reversed(groups[1:]):
        previous = point(group, previous)
    for row, group in enumerate(groups, corner.row):
        look = styles.VALUE.showing("0.0")
        previous = [
            (str(sheet.formula(row, corner.column + i, formula, value, look)), value)
            for i, (formula, value) in enumerate(point(group, previous))
        ]
    return corner.to(corner.cell(len(groups) - 1, 1))


def _series(sheet: Sheet, block: Ref, method: str, name_cell: Ref, name: str) -> XYSeries:
    def numbers(column: int) -> NumRef:
        cells = block.column_at(column)
        values = [NumVal(i, v=sheet.value_of(cells.cell(i))) for i in range(cells.rows)]
        return NumRef(cells.absolute, NumData("General", len(values), values))

    colour = METHOD_COLOURS[method]
    label = StrRef(name_cell.absolute, StrData(1, [StrVal(0, name)]))
    dot = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    return XYSeries(
        tx=SeriesLabel(label),
        spPr=GraphicalProperties(ln=LineProperties(solidFill=colour, w=19_050)),
        marker=Marker(_MARKERS[method], 6, dot),  # pyright: ignore[reportArgumentType]
        xVal=AxDataSource(numbers(0)),
        yVal=NumDataSource(numbers(1)),
        smooth=False,
    )


def _title(text: str, size: int, bold: bool) -> Title:
    run = RegularTextRun(CharacterProperties(sz=100 * size, b=bold, solidFill=styles.NAVY), text)
    return Title(ChartText(rich=RichText(p=[Paragraph(r=[run])])), overlay=False)


def _empty_chart(title: str, unit: str) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.title = _title(title, 12, bold=True)
    chart.width, chart.height = 14, 9.4
    chart.roundedCorners = False
    if chart.legend:
        chart.legend.position, chart.legend.overlay = "b", False
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False
        axis.tickLblPos = "low"
        axis.crosses = "min"
        axis.number_format = "General"
    chart.x_axis.majorGridlines = None
    chart.y_axis.title = _title(unit, 9, bold=False)
    chart.y_axis.scaling.min = 0
    if gridlines := chart.y_axis.majorGridlines:
        gridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))
    return chart
