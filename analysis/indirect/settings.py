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
from ...inputs.surfaces import setting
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
            require_between(name, getattr(self, name), *limits)
        if self.under not in range(20, 41, 5):
            cause = f"{self.under} does not end an age group that the model corrects"
            raise InputError(setting("correct_under"), cause, "Give 20, 25, 30, 35 or 40")


@dataclass(frozen=True)
class MethodSetting:
    """A setting that the user gave, and that only some methods use."""

    name: str
    methods: Sequence[str]
    values: Sequence[str] = ()
    """The values that a message names with the setting."""

    @property
    def words(self) -> str:
        return setting(self.name, *self.values)


def method_not_chosen(given: MethodSetting) -> InputError:
    cause = f"it belongs to the method {listed(given.methods, 'or')}, which was not chosen"
    remedy = f"Give {setting('method', given.methods[0])}, or leave it out"
    return InputError(given.words, cause, remedy)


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
        methods = chosen("method", self.methods, [*METHODS, "all"]) or USUAL_METHODS
        object.__setattr__(self, "methods", tuple(METHODS) if "all" in methods else methods)
        object.__setattr__(self, "families", chosen("family", self.families, [*FAMILIES, "all"]))
        object.__setattr__(self, "convert", choose(setting("convert"), self.convert, CONVERSIONS))
        for given in self.method_settings():
            if {*self.methods, *self._by_default}.isdisjoint(given.methods):
                raise method_not_chosen(given)
        if "brass-decline" in self.methods and self.decline is None and not self.takes_all:
            remedy = f"Give {setting('decline')}, the yearly fall in the logit, such as 0.02"
            raise InputError(
                setting("method", "brass-decline"), "it needs the rate of decline", remedy
            )

        youngest, oldest = POSSIBLE_MEAN_AGES
        if self.mean_age is not None and not youngest <= self.mean_age <= oldest:
            cause = f"{self.mean_age:g} cannot be a mean age at childbearing"
            raise InputError(
                setting("mean_age"), cause, f"Give years, from {youngest:g} to {oldest:g}"
            )
        require_between("decline", self.decline, 0, STEEPEST_DECLINE)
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

    @property
    def method_of_coefficients(self) -> str:
        """The method that would use the user's own coefficients. Not public."""
        if self.coefficients and self.coefficients.grouped_by == "marriage":
            return "marriage"
        return CHANGING

    def method_settings(self) -> list[MethodSetting]:
        """The settings that were given and that only some methods use. Not public."""
        given = []
        for family in self.families:
            if family != "all":
                methods = [name for name, method in METHODS.items() if family in method.families]
                given.append(MethodSetting("family", methods, [family]))
        if self.mean_age is not None:
            given.append(MethodSetting("mean_age", ["palloni-heligman"]))
        if self.form_rounding:
            given.append(MethodSetting("form_rounding", ["feeney-worksheet"]))
        if self.standard is not None:
            given.append(MethodSetting("standard", ["feeney", "brass", "brass-decline"]))
        if self.decline is not None:
            given.append(MethodSetting("decline", ["brass-decline"]))
        if self.coefficients is not None:
            given.append(MethodSetting("coefficients", [self.method_of_coefficients]))
        if self.correction is not None:
            by_age = [name for name, method in METHODS.items() if method.grouped_by == "age"]
            given.append(MethodSetting("correct", by_age))
        return given
