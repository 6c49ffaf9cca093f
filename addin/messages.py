"""Messages in a cell: they are short, and speak of a worksheet function's arguments."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ..api.calling import command_surface
from ..api.catalogue import FUNCTION_NAMES
from ..inputs.errors import quoted
from ..inputs.study.surface import study_surface
from ..inputs.surfaces import Surface, as_literal
from ..words.in_use import language_in_use, wording_of
from ..words.text import Text, Words, listed

ERROR_PREFIX = "#childmort: "
LONGEST_TEXT = 255
"""What Excel takes as a description, and passes on in an array."""

_ARGUMENT_OF_SETTING = {
    "at": "level_date",
    "by": "group_by",
    "date": "census_date",
    "earlier": "earlier_table",
    "grouped_by": "exposure",
    "q1": "infant",
    "q5": "under_five",
    "regress": "categories",
    "slope": "slopes",
    "with_": "with_table",
}
_FILE_AS_RANGE = {
    "en": (r"\bfile\b", "range"),
    "fr": (r"\bfichier\b", "tableau"),
    "es": (r"\barchivo\b", "rango"),
    "pt": (r"\barquivo\b", "intervalo"),
}
"""Each pair has one gender, so that the rest of the sentence still agrees with it."""
_FUNCTION_OF_COMMAND = {
    "estimate": "CM_TRUSSELL",
    "direct": "CM_DIRECT",
    "check": "CM_CHECK",
    "trend": "CM_TREND",
    "index": "CM_INDEX",
    "areas": "CM_AREAS",
    "family-size": "CM_FAMILY_SIZE",
}


class _Formula(Surface):
    """The arguments of one worksheet function."""

    def spell(self, name: str, values: Sequence[str]) -> str:
        if not values or values == ("FILE",):
            return name
        return Text(
            "{choices} as {name}",
            choices=listed([as_literal(value) for value in values], "or"),
            name=name,
        )

    def spell_column(self, role: str, header: str) -> str:
        if header == "NAME":
            return Text("the header {role}", role=role)
        return Text("the header {role} in place of {value}", role=role, value=quoted(header))

    def spell_command(self, name: str, settings: Mapping[str, str]) -> str:
        if settings == {"method": "trussell-changing"}:
            return "CM_CHANGING_FERTILITY"
        return _FUNCTION_OF_COMMAND.get(name) or super().spell_command(name, settings)


def formula_surface(function_name: str, arguments: Sequence[str]) -> Surface:
    return _Formula(
        title=function_name,
        settings=arguments,
        renamed={**_ARGUMENT_OF_SETTING, "file": arguments[0]},
        others=_commands,
    )


def _commands() -> Iterator[Surface]:
    """The functions that write files are left out, since xlwings Lite cannot load them."""
    for name in FUNCTION_NAMES:
        if name not in ("workbook", "study", "report"):
            yield command_surface(name)
    yield study_surface()


def of_a_range(message: Words) -> str:
    """The message in the language in use. The readers call what they read a file."""
    wording = wording_of(language_in_use())
    return re.sub(*_FILE_AS_RANGE[wording.code], wording.say(message))


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3] + "..."


def error_text(message: Words) -> str:
    return shortened(ERROR_PREFIX + of_a_range(message))
