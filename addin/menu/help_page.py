"""The page that the command Help shows."""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader

from ...analysis.version import product_version
from ...words.language import Language
from ...words.text import Text
from ..examples import EXAMPLES
from ..functions import FUNCTIONS

_WORDS = {
    "title": Text("Help"),
    "commands": Text("Commands"),
    "functions": Text("Worksheet functions"),
    "advice": Text(
        "Rates are probabilities: multiply them by 1,000. An argument in brackets can be left out. "
        "Your spreadsheet may need semicolons between arguments. The list is in English."
    ),
}


def help_page(language: Language, commands: Sequence[tuple[Text, Text]]) -> str:
    """``commands`` gives each one's label and meaning."""
    environment = Environment(loader=PackageLoader("childmort.templates", "."), autoescape=True)
    return environment.get_template("help.html").render(
        language=language.code,
        version=product_version(),
        words={name: language.say(text) for name, text in _WORDS.items()},
        commands=[(language.say(label), language.say(meaning)) for label, meaning in commands],
        examples=[(FUNCTIONS[example.name], example.formula()) for example in EXAMPLES],
    )
