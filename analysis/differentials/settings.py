"""The user's settings for the mortality index."""

import re
from dataclasses import dataclass
from typing import Any

from ...calc import Coefficients
from ...calc.differentials.index import LEVELS
from ...calc.lifetables.models import COALE_DEMENY_FAMILIES
from ...inputs import Dataset, Women
from ...inputs.errors import choose
from ...inputs.surfaces import setting
from ..choices import require_between, require_design_effect


@dataclass(frozen=True, kw_only=True)
class IndexSettings:
    """The settings of the mortality index. They mean the same as those of ``index``.

    Attributes
    ----------
    family : str
        The Coale-Demeny family of the standard: ``"west"``, ``"north"``, ``"east"`` or ``"south"``.
    level : float or None
        The level of the standard. Preston and Haines use 13. By default, it is the level at which
        the index of all the women together is 1.
    ages : str or None
        The women who count, such as ``"20-49"`` by age or ``"0-14"`` by duration. By default, all
        the groups that have a multiplier count.
    coefficients : Coefficients or None
        Your own coefficients, for women by duration of marriage.
    design_effect : float
        The factor by which the sample's design raises the variances, if the data have no clusters.

    Raises
    ------
    InputError
        If a value cannot be used.

    Examples
    --------
    >>> from childmort.analysis import IndexSettings
    >>> IndexSettings(family="North", level=13).family
    'north'
    """

    family: str = "west"
    level: float | None = None
    ages: str | None = None
    coefficients: Coefficients | None = None
    design_effect: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "family", choose(setting("family"), self.family, COALE_DEMENY_FAMILIES)
        )
        require_between("level", self.level, *LEVELS)
        require_design_effect(self.design_effect)


def stored_index_settings(data: Dataset | Women | None, **given: Any) -> IndexSettings:  # noqa: ANN401
    """The settings that are given, completed from the workbook that the data were read from.

    ``given`` are fields of :class:`IndexSettings`, and one that is None counts as not given.
    """
    stored: dict[str, Any] = {}
    if isinstance(data, Dataset):
        names = ("family", "level", "ages", "design_effect")
        stored = {name: data.choices[name] for name in names if name in data.choices}
        if span := re.fullmatch(r"(\d\d)-(\d\d)", stored.get("ages", "")):
            # The workbook may have rows for more age groups than were filled.
            oldest = 14 + 5 * max(len(table.counts.age_groups) for table in data.tables)
            stored["ages"] = f"{span[1]}-{min(int(span[2]), oldest)}"
    given = {name: value for name, value in given.items() if value is not None}
    return IndexSettings(**(stored | given))
