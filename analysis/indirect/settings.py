"""The user's settings for the indirect methods, and the runs that they call for."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calc import Coefficients, Standard
from ...calc.castilla.fitting import POSSIBLE
from ...calc.indirect.brass import STEEPEST_DECLINE
from ...calc.indirect.multipliers import POSSIBLE_MEAN_AGES
from ...calc.lifetables.conversion import CONVERSIONS
from ...calc.lifetables.log_quadratic import PATTERNS
from ...calc.lifetables.models import FAMILIES
from ...inputs.errors import InputError, choose
from ...inputs.surfaces import setting
from ...words.text import Text, listed
from ..choices import chosen, require_between, require_design_effect
from .methods import AGE_COHORT, CHANGING, METHODS, USUAL_METHODS, Method


@dataclass(frozen=True, kw_only=True)
class Correction:
    """The settings of Fernandez Castilla's correction for young mothers.

    A value that is left as None is fitted to the parities of each table.

    Attributes
    ----------
    marriage_age : float or None
        The mean age at first marriage, in years.
    tfr : float or None
        The total fertility rate.
    pace : float or None
        A married woman's chance of a birth in two years.
    under : int
        Mothers below this age are corrected: 20, 25, 30, 35 or 40. The default is 25, because
        simulation shows no gain above it.

    Examples
    --------
    >>> from childmort.analysis import Correction, Settings, analyse, records
    >>> from childmort.inputs import read_example
    >>> settings = Settings(methods=["trussell"], correction=Correction(marriage_age=20, tfr=5))
    >>> rows = records(analyse(read_example("panama"), settings))
    >>> [row["age_group"] for row in rows if row["q5_corrected"] is not None]
    ['15-19', '20-24']
    """

    marriage_age: float | None = None
    tfr: float | None = None
    pace: float | None = None
    under: int = 25

    def __post_init__(self) -> None:
        for name, limits in POSSIBLE.items():
            require_between(name, getattr(self, name), *limits)
        if self.under not in range(20, 41, 5):
            cause = Text("{age} does not end an age group that the model corrects", age=self.under)
            raise InputError(setting("correct_under"), cause, Text("Give 20, 25, 30, 35 or 40"))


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
    cause = Text(
        "it belongs to the method {methods}, which was not chosen",
        methods=listed(given.methods, "or"),
    )
    remedy = Text("Give {setting}, or leave it out", setting=setting("method", given.methods[0]))
    return InputError(given.words, cause, remedy)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The settings of the indirect methods. They mean the same as those of ``estimate``.

    Attributes
    ----------
    methods : sequence of str
        Any of ``"feeney-worksheet"``, ``"feeney"``, ``"trussell"``, ``"palloni-heligman"``,
        ``"brass"``, ``"brass-decline"``, ``"trussell-changing"``, ``"first-birth"``,
        ``"marriage"`` and ``"maternal-age-cohort"``. ``"all"`` takes all that the data allow. The
        default is the first four, and for a table by duration, the method for that duration.
    families : sequence of str
        The families of model life tables, such as ``"north"``, or ``"all"``. A method that is
        given none of its families uses its default, which is West or General.
    convert : str
        How q(x) becomes q(1) and q(5): ``"interpolate"`` or ``"logit"``.
    mean_age : float or None
        The mean age at childbearing, for Palloni-Heligman. By default it comes from the parities.
    form_rounding : bool
        Whether to round each cell of Feeney's work form as he does.
    standard : Standard or None
        Your own life table, for the methods of Feeney (1980) and Brass.
    design_effect : float
        The factor by which the sample's design raises the variances.
    decline : float or None
        The yearly fall in the logit, which ``"brass-decline"`` needs.
    coefficients : Coefficients or None
        Your own coefficients, in place of the derived ones.
    correction : Correction or None
        If it is given, estimates that are corrected for the risks of young mothers are added.
    log_quadratic : str or None
        A pattern of the log-quadratic model, such as ``"a"`` or ``"sub-saharan-africa"``. If it
        is given, the model's neonatal and infant mortality are added.

    Raises
    ------
    InputError
        If a value cannot be used, or belongs to a method that was not chosen.

    Examples
    --------
    >>> from childmort.analysis import Settings
    >>> Settings(methods=["Trussell"], families=["North", "South"]).families
    ('north', 'south')
    """

    methods: Sequence[str] = ()
    families: Sequence[str] = ()
    convert: str = "interpolate"
    mean_age: float | None = None
    form_rounding: bool = False
    standard: Standard | None = None
    design_effect: float = 1.0
    decline: float | None = None
    coefficients: Coefficients | None = None
    correction: Correction | None = None
    log_quadratic: str | None = None

    def __post_init__(self) -> None:
        methods = chosen("method", self.methods, [*METHODS, "all"]) or USUAL_METHODS
        object.__setattr__(self, "methods", tuple(METHODS) if "all" in methods else methods)
        object.__setattr__(self, "families", chosen("family", self.families, [*FAMILIES, "all"]))
        object.__setattr__(self, "convert", choose(setting("convert"), self.convert, CONVERSIONS))
        if self.log_quadratic is not None:
            pattern = choose(setting("log_quadratic"), self.log_quadratic, tuple(PATTERNS))
            object.__setattr__(self, "log_quadratic", pattern)
        for given in self.method_settings():
            if set(given.methods).isdisjoint(self._methods_to_try):
                raise method_not_chosen(given)
        if "brass-decline" in self.methods and self.decline is None and not self.takes_all:
            cause = Text("it needs the rate of decline")
            remedy = Text(
                "Give {setting}, the yearly fall in the logit, such as 0.02",
                setting=setting("decline"),
            )
            raise InputError(setting("method", "brass-decline"), cause, remedy)

        youngest, oldest = POSSIBLE_MEAN_AGES
        if self.mean_age is not None and not youngest <= self.mean_age <= oldest:
            cause = Text("{age:g} cannot be a mean age at childbearing", age=self.mean_age)
            remedy = Text(
                "Give years, from {youngest:g} to {oldest:g}", youngest=youngest, oldest=oldest
            )
            raise InputError(setting("mean_age"), cause, remedy)
        require_between("decline", self.decline, 0, STEEPEST_DECLINE)
        require_design_effect(self.design_effect)

    @property
    def takes_all(self) -> bool:
        """A program that names every method of the first release also means all."""
        return set(self.methods) >= set(METHODS) - {AGE_COHORT}

    @property
    def groupings(self) -> tuple[str, ...]:
        """How records must be tabulated for these methods."""
        if self.takes_all:
            return ("all",)
        ways = ["cohort" if name == CHANGING else METHODS[name].grouped_by for name in self.methods]
        return tuple(dict.fromkeys(ways))

    def runs(self, grouped_by: str = "age") -> list[tuple[str, str]]:
        """Each method for such tables, with each of its families. "" stands for a standard."""
        runs = []
        for name in self._methods_to_try:
            lacks_decline = name == "brass-decline" and self.decline is None
            if METHODS[name].grouped_by == grouped_by and not lacks_decline:
                runs += [(name, family) for family in self._families_of(METHODS[name])]
        return runs

    def _families_of(self, method: Method) -> Sequence[str]:
        if not method.families:
            return [""]
        if "all" in self.families:
            return method.families
        asked_for = [family for family in self.families if family in method.families]
        return asked_for or method.families[:1]

    @property
    def _methods_to_try(self) -> Sequence[str]:
        """With the usual methods, a table by duration gets the method for that duration."""
        if self.methods == USUAL_METHODS:
            return (*self.methods, "first-birth", "marriage")
        return self.methods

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
            methods = [name for name, method in METHODS.items() if method.can_be_corrected]
            given.append(MethodSetting("correct", methods))
        return given
