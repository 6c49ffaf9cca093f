"""The analyst's choices, and the runs that they call for."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calc import Coefficients, Standard
from ...calc.castilla.fitting import POSSIBLE
from ...calc.indirect.brass import STEEPEST_DECLINE
from ...calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ...calc.lifetables.conversion import CONVERSIONS
from ...calc.lifetables.models import FAMILIES
from ...inputs.errors import InputError, choose, listed
from ..choices import chosen, require_between, require_design_effect
from .methods import CHANGING, METHODS, USUAL_METHODS


@dataclass(frozen=True, kw_only=True)
class Correction:
    """Fernandez Castilla's correction for young mothers. What is None is fitted to the parities."""

    marriage_age: float | None = None
    tfr: float | None = None
    pace: float | None = None
    under: int = 25
    """The age below which mothers are corrected. Above it, simulation shows no gain."""

    def __post_init__(self) -> None:
        for name, limits in POSSIBLE.items():
            require_between(f"--{name.replace('_', '-')}", getattr(self, name), *limits)
        if self.under not in range(20, 41, 5):
            cause = f"{self.under} does not end an age group that the model corrects"
            raise InputError("--correct-under", cause, "Give 20, 25, 30, 35 or 40")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The command line's options of the same names. Raises ``InputError`` if they conflict."""

    methods: Sequence[str] = ()
    """Empty means the usual four, or a duration's own. "all" is all that the data allow."""
    families: Sequence[str] = ()
    """A method that is given none of its own uses its default; ``"all"`` gives all nine."""
    convert: str = "interpolate"
    mean_age: float | None = None
    form_rounding: bool = False
    standard: Standard | None = None
    design_effect: float = 1.0
    decline: float | None = None
    coefficients: Coefficients | None = None
    correction: Correction | None = None

    def __post_init__(self) -> None:
        methods = chosen("--method", self.methods, [*METHODS, "all"]) or USUAL_METHODS
        object.__setattr__(self, "methods", tuple(METHODS) if "all" in methods else methods)
        object.__setattr__(self, "families", chosen("--family", self.families, [*FAMILIES, "all"]))
        object.__setattr__(self, "convert", choose("--convert", self.convert, CONVERSIONS))
        for option, owners in self.owners().items():
            if not set(owners) & {*self.methods, *self._by_default}:
                cause = f"it belongs to the method {listed(owners, 'or')}, which was not chosen"
                raise InputError(option, cause, f"Add --method {owners[0]}, or leave it out")
        if "brass-decline" in self.methods and self.decline is None and not self.takes_all:
            remedy = "Give --decline, the yearly fall in the logit, such as 0.02"
            raise InputError("--method brass-decline", "it needs the rate of decline", remedy)

        youngest, oldest = POSSIBLE_MEAN_AGES
        if self.mean_age is not None and not youngest <= self.mean_age <= oldest:
            cause = f"{self.mean_age:g} cannot be a mean age at childbearing"
            raise InputError("--mean-age", cause, f"Give years, from {youngest:g} to {oldest:g}")
        require_between("--decline", self.decline, 0, STEEPEST_DECLINE)
        require_design_effect(self.design_effect)

    @property
    def takes_all(self) -> bool:
        return len(self.methods) == len(METHODS)

    @property
    def groupings(self) -> tuple[str, ...]:
        """How records must be tabulated for these methods."""
        ways = ["cohort" if m == CHANGING else METHODS[m].grouped_by for m in self.methods]
        return ("all",) if self.takes_all else tuple(dict.fromkeys(ways))

    def runs(self, grouped_by: str = "age") -> list[tuple[str, str]]:
        """Each method for such tables, with each of its families; "" stands for a standard."""
        runs = []
        for method in (*self.methods, *self._by_default):
            own, lacking = METHODS[method], method == "brass-decline" and self.decline is None
            wanted = [f for f in self.families if f in own.families] or own.families[:1]
            if own.grouped_by == grouped_by and not lacking:
                families = own.families if "all" in self.families else wanted
                runs += [(method, family) for family in families or [""]]
        return runs

    @property
    def _by_default(self) -> tuple[str, ...]:
        return ("first-birth", "marriage") if self.methods == USUAL_METHODS else ()

    def owners(self) -> dict[str, list[str]]:
        """The options that were given, and the methods that would use each."""
        owners = {
            f"--family {family}": [m for m, own in METHODS.items() if family in own.families]
            for family in self.families
            if family != "all"
        }
        by_marriage = self.coefficients and self.coefficients.grouped_by == "marriage"
        by_age = [method for method, own in METHODS.items() if own.grouped_by == "age"]
        options = {
            "--mean-age": (self.mean_age, ["palloni-heligman"]),
            "--form-rounding": (self.form_rounding or None, ["feeney-worksheet"]),
            "--standard": (self.standard, ["feeney", "brass", "brass-decline"]),
            "--decline": (self.decline, ["brass-decline"]),
            "--coefficients": (self.coefficients, ["marriage" if by_marriage else CHANGING]),
            "--correct": (self.correction, by_age),
        }
        return owners | {name: own for name, (value, own) in options.items() if value is not None}
