"""Hands an analysis to the templates, which word the findings."""

import base64
import math
from string import ascii_lowercase

from jinja2 import Environment, PackageLoader, StrictUndefined

from ..analysis import Analysis
from ..analysis.cautions import cautions
from ..analysis.display import MISSING, fixed, per_1000
from ..analysis.findings import FEWEST_BIRTHS, findings, is_usable, objections
from ..analysis.version import product_version
from ..calc import Flag
from ..inputs.dataset import CHILDREN
from ..inputs.errors import printable
from .charts import trend_chart


def report_html(analysis: Analysis, title: str | None = None) -> str:
    analysis.require_usual_methods("report")
    dataset = analysis.dataset
    # These two hold for whole tables, and are said once rather than marked on every row.
    general = Flag.NO_DATE | Flag.MEAN_AGE_FROM_PARITIES
    marked = dict(zip(ascii_lowercase, cautions(analysis.flags & ~general), strict=False))
    parts = [
        {
            "name": name,
            "table": table,
            "series": own,
            "findings": findings(own),
            "objections": cautions(objections(own)),
            "chart": base64.b64encode(trend_chart(own)).decode(),
        }
        for name, table, own in zip(dataset.names(), dataset.tables, analysis.series, strict=True)
    ]
    environment = Environment(
        loader=PackageLoader("childmort.templates", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        fixed=fixed,
        per_1000=per_1000,
        in_prose=_in_prose,
        count=_count,
        ages=lambda group: group.replace("-", "–"),
        marks=lambda flags: " ".join(mark for mark, c in marked.items() if c.flag in flags),
    )
    environment.tests["known"] = lambda value: value is not None and not math.isnan(value)
    environment.globals.update(is_usable=is_usable, children=CHILDREN, fewest_births=FEWEST_BIRTHS)  # pyright: ignore
    return environment.get_template("report.html").render(
        title=printable(title or dataset.title),
        dataset=dataset,
        settings=analysis.settings,
        parts=parts,
        jackknifed=any(one.jackknifed.any() for own in analysis.series for one in own),
        marked=marked,
        general=cautions(analysis.flags & general),
        version=product_version(),
    )


def _in_prose(probability: float) -> str:
    """Whole deaths per 1,000, with a decimal only where one death is a tenth or more."""
    return per_1000(probability, 1 if probability < 0.01 else 0)


def _count(value: float) -> str:
    return MISSING if math.isnan(value) else f"{value:,.0f}"
