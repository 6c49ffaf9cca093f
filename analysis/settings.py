"""The analyst's choices, and the runs that they call for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..calc import Standard
from ..calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ..calc.lifetables.conversion import CONVERSIONS
from ..calc.lifetables.models import COALE_DEMENY_FAMILIES, UN_FAMILIES
from ..inputs.errors import InputError, choose

METHOD_NAMES = {
    "feeney-worksheet": "Feeney 1976",
    "feeney": "Feeney 1980",
    "trussell": "Trussell",
    "palloni-heligman": "Palloni-Heligman",
}
FAMILIES = {"trussell": COALE_DEMENY_FAMILIES, "palloni-heligman": UN_FAMILIES}
"""The families of each method that has a choice, the default first."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The command line's options of the same names. Raises ``InputError`` if they conflict."""

    methods: Sequence[str] = ()
    """Empty means all."""
    families: Sequence[str] = ()
    """A method that is given none of its own uses its default; ``"all"`` gives all nine."""
    convert: str = "interpolate"
    mean_age: float | None = None
    form_rounding: bool = False
    standard: Standard | None = None
    design_effect: float = 1.0

    def __post_init__(self) -> None:
        methods = chosen("--method", self.methods, list(METHOD_NAMES)) or tuple(METHOD_NAMES)
        families = chosen("--family", self.families, [*COALE_DEMENY_FAMILIES, *UN_FAMILIES, "all"])
        object.__setattr__(self, "methods", methods)
        object.__setattr__(self, "families", families)
        object.__setattr__(self, "convert", choose("--convert", self.convert, CONVERSIONS))

        needs = {f"--family {f}": m for m, own in FAMILIES.items() for f in families if f in own}
        if self.mean_age is not None:
            needs["--mean-age"] = "palloni-heligman"
        if self.form_rounding:
            needs["--form-rounding"] = "feeney-worksheet"
        if self.standard is not None:
            needs["--standard"] = "feeney"
        for option, method in needs.items():
            if method not in methods:
                cause = f"it belongs to the method {method}, which was not chosen"
                raise InputError(option, cause, f"Add --method {method}, or leave it out")

        youngest, oldest = POSSIBLE_MEAN_AGES
        if self.mean_age is not None and not youngest <= self.mean_age <= oldest:
            cause = f"{self.mean_age:g} cannot be a mean age at childbearing"
            raise InputError("--mean-age", cause, f"Give years, from {youngest:g} to {oldest:g}")
        require_design_effect(self.design_effect)

    def runs(self) -> list[tuple[str, str]]:
        """Each method with each of its families; Feeney's methods have the family ""."""
        runs = []
        for method in self.methods:
            own = FAMILIES.get(method, ("",))
            wanted = own if "all" in self.families else [f for f in self.families if f in own]
            runs += [(method, family) for family in wanted or own[:1]]
        return runs


def chosen(option: str, given: Sequence[str], choices: Sequence[str]) -> tuple[str, ...]:
    given = [given] if isinstance(given, str) else given
    return tuple(dict.fromkeys(choose(option, value, choices) for value in given))


def require_design_effect(design_effect: float) -> None:
    if not 0 < design_effect < math.inf:
        remedy = "Give 1 for a census or a simple random sample, and more for a cluster sample"
        raise InputError("--design-effect", "it must be above zero", remedy)
