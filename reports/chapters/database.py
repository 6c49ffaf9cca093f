"""What a report takes from UN IGME's database of observations."""

from collections.abc import Iterator

from ...analysis.study.from_database import CENSUS_SAMPLING, EXCLUDED_BY_IGME, SURVEY_SAMPLING
from ...analysis.study.matching import loses_adjustment, replaced_series
from ...analysis.study.points import SourceResult
from ...analysis.study.result import StudyAnalysis
from ...words.text import Text
from .. import cells
from ..document import Block, Cell, Column, Paragraph, Row, Table
from ..terms import COLUMNS, Terms
from .point_tables import RATES_NOTE, point_columns, point_row

DATABASE = Text("UN IGME’s database")
_ADJUSTMENTS = {"MM": Text("HIV"), "NN": Text("Neonatal deaths")}


def database(analysis: StudyAnalysis) -> Iterator[Block]:
    for opened in dict.fromkeys(source.opened for source in analysis.database_sources):
        sources = [source for source in analysis.sources if source.opened is opened]
        sentences = [
            Text(
                "Series taken from the database of the UN Inter-agency Group for Child Mortality "
                "Estimation (UN IGME) for {country}: {count:n}. The trend uses {used:n} of them.",
                country=opened.country.name if opened.country else "",
                count=len(sources),
                used=sum(bool(source.counted()) for source in sources),
            )
        ]
        if opened.keys.use_excluded:
            sentences.append(Text("The estimates that UN IGME excludes are used too."))
        else:
            sentences.append(Text("The estimates that UN IGME excludes are shown, but not used."))
        if opened.keys.adjusted is False:
            sentences.append(Text("Where UN IGME has adjusted a series, the original is taken."))
        else:
            sentences.append(
                Text("Where UN IGME has adjusted a series, as for HIV, the adjusted one is taken.")
            )
        sentences.append(
            Text(
                "Birth histories are taken in periods of about five years. A missing standard "
                "error is taken as {census:%0} of the rate for a census, and {survey:%0} for a "
                "survey.",
                census=CENSUS_SAMPLING,
                survey=SURVEY_SAMPLING,
            )
        )
        yield Paragraph([*sentences, *_replaced(sources)], DATABASE)
        columns = [Column(Text("Series"), "label"), Column(Text("Data"), "word")]
        columns += [Column(Text("Adjusted for"), "word"), Column(Text("Use in the trend"), "text")]
        yield cells.table(Text("Series from UN IGME’s database"), columns, map(_row, sources))


def _row(source: SourceResult) -> Row:
    found = source.found
    used = len(source.counted())
    assert found.series
    use = Text("Estimates used: {used:n} of {count:n}", used=used, count=len(found.points))
    if source.excluded:
        use = Text("Excluded")
    elif source.repeats:
        use = Text("None: it repeats another source")
    elif not used and not found.series.accepted and not source.opened.keys.use_excluded:
        use = EXCLUDED_BY_IGME
    adjustment = _ADJUSTMENTS.get(found.series.adjustment, "")
    return Row([*map(Cell, (source.name, found.basis, adjustment, use))], "" if used else "muted")


def _replaced(sources: list[SourceResult]) -> Iterator[Text]:
    for file, series in replaced_series(sources).items():
        yield Text(
            "The database also has “{source}”, as “{series}”. The trend uses the authors’ own "
            "file, and counts it once.",
            source=file.name,
            series=series.name,
        )
        if loses_adjustment(file, series):
            yield Text("That file lacks the adjustment that UN IGME makes to the series.")


def estimates_of_database(analysis: StudyAnalysis) -> Table:
    """The table leaves out any series that repeats another of the same survey."""
    terms = Terms(analysis)
    rows = []
    for source in analysis.database_sources:
        if not source.repeats:
            rows.append(cells.heading(source.name))
            for point in source.found.points:
                rows.append(point_row(terms, point, cells.with_limits(point.rate("u5mr"))))
    middle = [Column(COLUMNS["u5mr"]), cells.INTERVAL]
    columns = point_columns(terms, Text("Years, or group of mothers"), middle)
    return cells.table(Text("Estimates from UN IGME’s database"), columns, rows, [RATES_NOTE])
