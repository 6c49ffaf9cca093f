"""The chapters in their order. Each is there only if the data give it something to say."""

from ...analysis.study.result import StudyAnalysis
from ...words.text import Text
from ..document import Chapter
from .annex import annex
from .areas import areas
from .differentials import differentials
from .findings import findings
from .inputs import inputs
from .levels import levels
from .methods import methods
from .sensitivity import sensitivity
from .sources import sources
from .trends import trends

_CHAPTERS = (
    (findings, Text("Key findings")),
    (sources, Text("Sources and their quality")),
    (levels, Text("Levels")),
    (trends, Text("Trends")),
    (differentials, Text("Differentials")),
    (areas, Text("Areas")),
    (sensitivity, Text("Sensitivity to method and model")),
    (methods, Text("Methods and references")),
    (annex, Text("Annex tables")),
    (inputs, Text("Inputs and version")),
)


def chapters(analysis: StudyAnalysis) -> list[Chapter]:
    """A chapter's key, which an office's templates may use, is the name of its function."""
    every = (Chapter(make.__name__, title, list(make(analysis))) for make, title in _CHAPTERS)
    return [chapter for chapter in every if chapter.blocks]
