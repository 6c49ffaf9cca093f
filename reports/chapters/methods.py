"""The methods that the report uses, their limits, and where they come from."""

from collections.abc import Iterator

from ...analysis.cautions import cautions, direct_cautions
from ...analysis.study.result import StudyAnalysis
from ...calc import Flag
from ...calc.flags import any_of
from ...words.text import Text
from ..document import Block, Heading, Paragraph
from ..terms import family_name, method_name
from .error_words import trend_method
from .log_quadratic import model_method

_DESCRIPTIONS = {
    "dhs": Text(
        "The chances of dying in eight short spans of age are measured in each period, and chained "
        "together, as the Demographic and Health Surveys do."
    ),
    "person-time": Text(
        "Deaths in each span of age are divided by the time that children lived in it during the "
        "period."
    ),
    "lexis": Text(
        "Deaths and births are shared between calendar periods as Somoza shares them, and give the "
        "life table of each period."
    ),
    "cohort": Text(
        "The children born in each period are followed from birth to their death or to the survey, "
        "as Somoza follows them. A cohort is dated to the middle of its first year of life."
    ),
    "feeney-worksheet": Text(
        "A work form, which reads the mean age at childbearing from the numbers of children per "
        "woman, and gets an infant mortality rate and its date from each age group."
    ),
    "feeney": Text(
        "Straight-line trends in infant mortality are found that would each give the observed "
        "proportion dead. They cross at nearly one point, which gives the rate and its date."
    ),
    "trussell": Text(
        "Regression equations, fitted to a family of Coale-Demeny model life tables, turn each "
        "proportion dead into the chance of dying by an exact age, and date it."
    ),
    "palloni-heligman": Text(
        "Like Trussell’s method, but fitted to a family of United Nations model life tables, and "
        "with the mean age at childbearing."
    ),
    "brass": Text(
        "Multipliers from a model of fertility turn each proportion dead into the chance of dying "
        "by an exact age."
    ),
    "brass-decline": Text(
        "Given the pace at which mortality has fallen, it finds the age by which the chance of "
        "dying equals each proportion dead."
    ),
    "trussell-changing": Text(
        "The multipliers come from the same women’s numbers of children at two dates, so fertility "
        "need not have been steady."
    ),
    "first-birth": Text(
        "Mothers are grouped by the years since their first birth, and not by age."
    ),
    "marriage": Text("Women are grouped by the years since their first marriage, and not by age."),
    "maternal-age-cohort": Text(
        "Regression equations, fitted to the birth histories of many surveys, turn each proportion "
        "dead into under-five mortality, and date it. Infant mortality comes from a model life "
        "table. The authors’ effects for single countries are left out, and the coefficients were "
        "read in one public copy. Any errors that a trend allows for were measured on other "
        "indirect methods, and are borrowed for this one."
    ),
}
_SMOOTHING = Text(
    "Each area’s deaths are set against those expected at the mortality of the whole population. "
    "A Bayesian model takes the logarithm of that ratio to be the sum of an effect of the area, "
    "one of its region if areas are nested, and one shared with its neighbours if there is a map. "
    "The data decide how large each kind of effect is, and a few areas may be true exceptions. The "
    "smoothed ratio is the mean that the model gives. Its interval, the interval of the rank and "
    "the chance of being above the whole come from joint draws of all the areas."
)
_EXPECTED_DEATHS = Text(
    "Where mothers report only their children born and surviving, the expected deaths allow for "
    "how early each area’s women have their children."
)
_SOMOZA = (
    "Somoza, J. L. (1980). Illustrative Analysis: Infant and Child Mortality in Colombia. World "
    "Fertility Survey, Scientific Reports 10."
)
_REFERENCES = {
    "Feeney, G. (1976). Estimating infant mortality rates from child survivorship data by age of "
    "mother. Asian and Pacific Census Newsletter 3(2).": {"feeney-worksheet"},
    "Feeney, G. (1980). Estimating infant mortality trends from child survivorship data. "
    "Population Studies 34(1), 109–128.": {"feeney", "feeney-worksheet", "brass", "brass-decline"},
    "Fernandez Castilla, R. E. (1985). The Influence of Differentials in Child Mortality by Age of "
    "the Mother, Birth Order, and Birth Spacing on Indirect Estimation Methods. PhD thesis, "
    "University of London.": {"correction", "risk"},
    "Guillot, M., Romero Prieto, J., Verhulst, A. and Gerland, P. (2022). Modeling age patterns of "
    "under-5 mortality: results from a log-quadratic model applied to high-quality vital "
    "registration data. Demography 59(1), 321–347.": {"log-quadratic"},
    "IUSSP (2013). Tools for Demographic Estimation, chapter 16.": {
        "palloni-heligman",
        "first-birth",
    },
    "Preston, S. H. and Haines, M. R. (1991). Fatal Years: Child Mortality in Late "
    "Nineteenth-Century America, appendix C. Princeton University Press.": {"index"},
    "Rajaratnam, J. K., Tran, L. N., Lopez, A. D. and Murray, C. J. L. (2010). Measuring "
    "under-five mortality: validation of new low-cost methods. PLoS Medicine 7(4), e1000253.": {
        "maternal-age-cohort"
    },
    _SOMOZA: {"checks", "lexis", "cohort", "trussell-changing", "brass-decline"},
    "The DHS Program. Guide to DHS Statistics.": {"dhs"},
    "UN Inter-agency Group for Child Mortality Estimation (UN IGME). Database of observations, and "
    "estimates. childmortality.org.": {"trend"},
    "United Nations (1983). Manual X: Indirect Techniques for Demographic Estimation.": {
        "trussell"
    },
    "United Nations (1990). Step-by-Step Guide to the Estimation of Child Mortality.": {
        "trussell",
        "published",
        "first-birth",
        "marriage",
        "maternal-age-cohort",
        "index",
    },
    "Verhulst, A., Romero-Prieto, J. and Guillot, M. (2025). Modeling Age Patterns of Under-5 "
    "Mortality: A Comprehensive Model Life Table Approach for Low- and Middle-Income Countries. "
    "University of Pennsylvania.": {"log-quadratic"},
}
_SAID_OF_ALL = Flag.YOUNG_MOTHERS | Flag.OLDER_MOTHERS | Flag.NO_EARLIER_PARITY


def methods(analysis: StudyAnalysis) -> Iterator[Block]:
    all_evidence = [source.found for source in analysis.sources]
    used = {
        run[0]
        for evidence in all_evidence
        for run in (evidence.run, *evidence.by_run, *evidence.rivals)
    }
    yield Paragraph(
        [
            Text(
                "Neonatal, infant and under-five mortality are the chances that a child born alive "
                "dies within the first month, the first year and the first five years. "
                "Post-neonatal mortality is infant less neonatal mortality. Mortality at ages 1 to "
                "4 is that of children alive at their first birthday."
            )
        ]
    )
    yield Heading(Text("Estimation"))
    for method in (method for method in _DESCRIPTIONS if method in used):
        yield Paragraph([_DESCRIPTIONS[method]], method_name((method, "")))
    yield from _further(analysis, used)
    if analysis.trends:
        used.add("trend")
        yield from trend_method(analysis)
    yield from _cautions(analysis)
    yield Heading(Text("References"))
    for reference, owners in _REFERENCES.items():
        if owners & used:
            yield Paragraph([reference], style="reference", language="en")
    copies = Text(
        "The coefficients and life tables of the United Nations and IUSSP were taken from public "
        "copies."
    )
    if used - {"dhs", "person-time", "lexis", "cohort", "checks", "trend"}:
        yield Paragraph([copies], style="note")


def _further(analysis: StudyAnalysis, used: set[str]) -> Iterator[Block]:
    """Describe the further methods, and add their names to ``used`` for the references."""
    all_evidence = [source.found for source in analysis.sources]
    breakdowns = analysis.breakdowns
    if any(evidence.checks for evidence in all_evidence):
        used.add("checks")
    if any(breakdown.measure == "risk" for breakdown in breakdowns):
        used.add("risk")
    if any(evidence.settings.correction for evidence in all_evidence):
        used.add("correction")
        told = Text(
            "The estimates from the youngest mothers are corrected, by Fernandez Castilla’s model, "
            "for the higher risks of first births and of births to young women."
        )
        yield Paragraph([told], Text("Young mothers"))
    if any(
        breakdown.source.found.kind == "indirect" and breakdown.measure != "risk"
        for breakdown in breakdowns
    ):
        used.add("index")
        told = Text(
            "The index of Preston and Haines divides a group’s dead children by the number "
            "expected from its mothers’ ages. Under-five mortality is taken to be in proportion "
            "to it. All groups are assumed to time their births alike."
        )
        yield Paragraph([told], Text("Mortality index"))
    if paragraph := model_method(analysis):
        used.add("log-quadratic")
        yield paragraph
    if analysis.areas:
        sentences = [_SMOOTHING]
        if any(areas.source.found.kind == "indirect" for areas in analysis.areas):
            used.add("index")
            sentences.append(_EXPECTED_DEATHS)
        yield Paragraph(sentences, Text("Small areas"))
    if families := {evidence.run[1] for evidence in all_evidence if evidence.run[0] == "published"}:
        told = Text(
            "Where only one of infant and under-five mortality is given, the other comes from the "
            "model life tables ({families:and}).",
            families=[*map(family_name, sorted(families))],
        )
        yield Paragraph([told], method_name(("published", "")))
    intervals = []
    if any(evidence.clustered for evidence in all_evidence):
        intervals.append(
            Text(
                "Where a survey’s clusters are known, the estimates are made again without each "
                "in turn."
            )
        )
    if any(
        not (evidence.clustered or evidence.series) and evidence.kind != "registered"
        for evidence in all_evidence
    ):
        intervals.append(
            Text(
                "Without clusters, the births count as a simple random sample, allowing for any "
                "design effect in the settings. Such intervals are too narrow for a cluster "
                "sample, or for counts weighted up to a population."
            )
        )
    if intervals:
        yield Paragraph(intervals, Text("Sampling intervals"))


def _cautions(analysis: StudyAnalysis) -> Iterator[Block]:
    all_evidence = [source.found for source in analysis.sources]
    flags = {
        kind: any_of(
            [p.flags for evidence in all_evidence if evidence.kind == kind for p in evidence.points]
        )
        for kind in ("direct", "indirect")
    }
    yield Heading(Text("Cautions"))
    if any(evidence.kind != "registered" for evidence in all_evidence):
        missed = Text(
            "Censuses and surveys miss the children of women who have died or left, and any dead "
            "children that mothers do not report. Both tend to make the estimates too low, most of "
            "all where HIV is common."
        )
        yield Paragraph([missed])
    if any(evidence.kind == "registered" for evidence in all_evidence):
        yield Paragraph(
            [
                Text(
                    "Registered rates are too low where deaths are less fully registered than "
                    "births."
                )
            ]
        )
    if any(evidence.kind == "indirect" for evidence in all_evidence):
        assumed = Text(
            "Most indirect methods assume steady fertility and a smooth change in mortality. The "
            "children of mothers under 25 die more often than others, so an upturn at the end of a "
            "series is no evidence that mortality rose."
        )
        yield Paragraph([assumed])
    raised = [*direct_cautions(flags["direct"]), *cautions(flags["indirect"] & ~_SAID_OF_ALL)]
    yield from (Paragraph([caution.meaning], caution.heading) for caution in raised)
