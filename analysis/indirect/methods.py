"""The indirect methods, and what each needs."""

from dataclasses import dataclass

from ...calc.lifetables.models import COALE_DEMENY_FAMILIES, UN_FAMILIES
from ...words.text import Text


@dataclass(frozen=True)
class Method:
    name: str
    families: tuple[str, ...] = ()
    """Its families, with the default first. A method that rests on a standard has none."""
    grouped_by: str = "age"
    allows_for_young_mothers: bool = False
    """Whether its own equations allow for the higher risks of young mothers' children."""

    @property
    def can_be_corrected(self) -> bool:
        return self.grouped_by == "age" and not self.allows_for_young_mothers


CHANGING = "trussell-changing"
AGE_COHORT = "maternal-age-cohort"
METHODS = {
    "feeney-worksheet": Method("Feeney 1976"),
    "feeney": Method("Feeney 1980"),
    "trussell": Method("Trussell", COALE_DEMENY_FAMILIES),
    "palloni-heligman": Method("Palloni-Heligman", UN_FAMILIES),
    "brass": Method("Brass"),
    "brass-decline": Method(Text("Brass, known decline")),
    CHANGING: Method(Text("Trussell, changing fertility"), COALE_DEMENY_FAMILIES),
    "first-birth": Method(Text("Time since first birth"), COALE_DEMENY_FAMILIES, "first-birth"),
    "marriage": Method(Text("Duration of marriage"), COALE_DEMENY_FAMILIES, "marriage"),
    AGE_COHORT: Method(
        Text("Maternal age cohort"), COALE_DEMENY_FAMILIES, allows_for_young_mothers=True
    ),
}
USUAL_METHODS = ("feeney-worksheet", "feeney", "trussell", "palloni-heligman")
"""These are the default for women by age."""
WORKBOOK_METHODS = (*USUAL_METHODS, AGE_COHORT)
