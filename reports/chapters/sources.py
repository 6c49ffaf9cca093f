"""The sources, the use that is made of each, and the checks of their quality."""

from collections.abc import Iterator

from ...analysis.checks.catalogue import CHECKS
from ...analysis.study.adjustment import ratio_of
from ...analysis.study.kinds import own_words
from ...analysis.study.points import SourceResult
from ...analysis.study.result import StudyAnalysis
from ...inputs.errors import printable
from ...words.text import Text, Words, joined
from .. import cells
from ..document import Block, Cell, Column, Heading, Paragraph, Row, Table
from ..terms import method_name, span
from .database import DATABASE, database
from .point_tables import RATES_NOTE

_VERDICTS = {
    "plausible": Text("Plausible"),
    "inconclusive": Text("Inconclusive"),
    "doubtful": Text("Doubtful"),
}


def sources(analysis: StudyAnalysis) -> Iterator[Block]:
    sentences = [
        Text(
            "The table lists the data behind this report, and the use that the trend makes of each "
            "source."
        )
    ]
    if any(source.repeats for source in analysis.sources):
        sentences.append(
            Text(
                "Where one survey gives several series, they count the same children. The trend "
                "takes one, and the others serve as a check on it."
            )
        )
    sentences += [
        Text(
            "Nothing says whether “{source}” is a census or a survey. It is taken for a census, "
            "whose errors are the larger.",
            source=source.name,
        )
        for source in analysis.sources
        if source.kind_assumed
    ]
    yield Paragraph(sentences)
    columns = [
        Column(Text("Source"), "label"),
        Column(Text("Data"), "text"),
        Column(Text("Method"), "text"),
        Column(Text("Date")),
        Column(Text("Use in the trend"), "text"),
    ]
    if analysis.own_sources:
        yield cells.table(Text("Sources"), columns, map(_row, analysis.own_sources))
    yield from database(analysis)
    yield from _adjustments(analysis)
    yield from _exclusions(analysis)
    checked = [source for source in analysis.sources if source.found.checks]
    if checked:
        yield Heading(Text("Checks of quality"))
        yield Paragraph(
            [
                Text(
                    "Each check sets the data against what is found where reporting is good. It is "
                    "doubtful if chance cannot explain a departure, and inconclusive if it can. No "
                    "single check proves the data right or wrong."
                )
            ]
        )
    for source in checked:
        yield from _checks(source)


def _row(source: SourceResult) -> Row:
    found = source.found
    used = max(len(source.counted(name)) for name in ("u5mr", "imr", "nnmr"))
    use = Text("Estimates used: {used:n} of {count:n}", used=used, count=len(found.points))
    if source.excluded:
        use = Text("Excluded")
    elif source.repeats:
        use = Text("None: the same survey as “{other}”", other=source.repeats.name)
    collected = source.dated and found.kind != "registered"
    date = cells.number(found.date) if collected else Cell("")
    if found.tables and found.tables[0].day:
        date = Cell(Text("{day}", day=found.tables[0].day))
    names = Cell(source.name), Cell(found.basis), Cell(method_name(found.run))
    return Row([*names, date, Cell(use)])


def _adjustments(analysis: StudyAnalysis) -> Iterator[Block]:
    for source in analysis.own_sources:
        keys, found = source.opened.keys, source.found
        if keys.completeness:
            yield Paragraph(
                [
                    Text(
                        "The rates of “{source}” have been raised to allow for a completeness of "
                        "{share:%0}.",
                        source=source.name,
                        share=keys.completeness,
                    )
                ]
            )
        if found.ratios:
            points = source.sound() or found.points
            ratios = [ratio_of(point, found.ratios) for point in points]
            divided = Text(
                "The rates of “{source}” have been divided by the ratios of reported to true "
                "mortality in {file}. For its estimates, these lie between {lowest:3} and "
                "{highest:3}. Differentials and areas are not adjusted.",
                source=source.name,
                file=found.ratios.source,
                lowest=min(ratios),
                highest=max(ratios),
            )
            yield Paragraph([divided])


def _exclusions(analysis: StudyAnalysis) -> Iterator[Block]:
    rows = []
    for source in {source.opened: source for source in analysis.sources}.values():
        for exclusion in source.opened.keys.exclude:
            heading, whose = source.found.heading, source.name
            if source.found.series:
                heading, whose = (
                    Text("Age of mothers"),
                    printable(exclusion.series or "") or DATABASE,
                )
            parts: list[Words] = [
                Text("{name}: {span}", name=name, span=span(str(given)))
                for name, given in (
                    (heading, exclusion.ages or exclusion.periods),
                    (Text("Years"), exclusion.years),
                )
                if given
            ]
            what = joined(parts, "; ") if parts else Text("All of it")
            rows.append(
                Row([*map(Cell, (whose, what, own_words(analysis.study, exclusion.reason)))])
            )
    if rows:
        columns = [Column(Text("Source"), "label"), Column(Text("Excluded"), "text")]
        yield Table(
            Text("Data that the authors exclude"), [*columns, Column(Text("Reason"), "text")], rows
        )


def _checks(source: SourceResult) -> Iterator[Block]:
    made = {name: source.found.checks[name] for name in CHECKS if name in source.found.checks}
    doubtful = [CHECKS[name] for name, outcome in made.items() if outcome.verdict == "doubtful"]
    counts = {
        verdict: sum(outcome.verdict == verdict for outcome in made.values())
        for verdict in _VERDICTS
    }
    tally = Text(
        "Checks plausible: {plausible:n}; inconclusive: {inconclusive:n}; doubtful: {doubtful:n}.",
        **counts,
    )
    if counts["plausible"] == len(made):
        tally = Text("The data pass every check that they allow.")
    yield Paragraph([tally, *(check.doubtful for check in doubtful)], source.name)
    rows = [
        Row(
            [*map(Cell, (CHECKS[name].expects, outcome.figure, _VERDICTS[outcome.verdict]))],
            "strong" if outcome.verdict == "doubtful" else "",
        )
        for name, outcome in made.items()
    ]
    columns = [
        Column(Text("What is expected"), "label"),
        Column(Text("What the data show"), "text"),
        Column(Text("Verdict"), "word"),
    ]
    title = Text("Checks of quality: {source}", source=source.name)
    scope = Text(
        "They serve the checks only. They are of all the children of the women concerned, whenever "
        "born, and so differ from the report’s main figures."
    )
    yield Table(title, columns, rows, [RATES_NOTE, scope])
