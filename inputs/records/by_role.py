"""The columns of a file's records, by the roles that they fill."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ...calc.arrays import Bools, Floats, Ints, floats
from ...words.text import Text
from .. import surfaces
from ..errors import InputError
from ..formats.column import Column
from ..formats.tally import Request
from ..surfaces import offered, setting
from .groups import identities


@dataclass(frozen=True, eq=False)
class Records:
    source: str
    roles: Mapping[str, list[Column]]
    columns: Mapping[int, Column]
    request: Request | None = None
    """How records that are alike were merged, if they were."""

    def count(self, among: Bools) -> int:
        return self.first.count(among)

    def __contains__(self, role: str) -> bool:
        return role in self.roles

    def __getitem__(self, role: str) -> Column:
        if len(self.roles[role]) > 1:
            raise InputError(
                setting("column"),
                Text("{role} cannot be a sum of columns", role=role),
                Text("Name one"),
            )
        return self.roles[role][0]

    @property
    def first(self) -> Column:
        return next(iter(self.columns.values()))

    @cached_property
    def mothers(self) -> Ints | None:
        """Each record's mother, as :func:`identities` numbers her, if the file names them."""
        return identities(self.roles["mother"]) if "mother" in self else None

    def name(self, role: str) -> str:
        return "+".join(column.name for column in self.roles[role])

    def numbers(self, role: str, decimal: str | None) -> Floats:
        column = self[role]
        remedy = Text("Correct it")
        if offered("column"):
            remedy = Text(
                "Correct it, or name another column with {column}", column=surfaces.column(role)
            )
        return floats(column.refuse_unreadable(column.numbers(decimal), Text("a number"), remedy))
