"""A MkDocs hook that turns the equations into MathML, which browsers show without any script."""

import html
import re

from latex2mathml.converter import convert
from mkdocs.plugins import get_plugin_logger
from mkdocs.structure.pages import Page

log = get_plugin_logger("equations")

# What pymdownx.arithmatex makes of $...$ (a span) and of $$...$$ (a div).
EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
# The converter leaves no space around "ln" in "2 ln q", or around the other names of functions.
FUNCTION_NAME = re.compile(r"<mi>(ln|log|exp)</mi>")


def on_page_content(content: str, page: Page, **_: object) -> str:
    def as_mathml(match: re.Match[str]) -> str:
        tag, latex = match[1], html.unescape(match[2]).strip()
        latex = latex.replace("{aligned}", "{align*}")  # The converter knows only the second name.
        mathml = convert(latex, display="block" if tag == "div" else "inline")
        if "\\" in mathml:  # The converter leaves a command that it does not know as text.
            log.warning("%s has an equation with an unknown command: %s", page.file.src_uri, latex)
        mathml = FUNCTION_NAME.sub(r'<mo lspace="0.17em" rspace="0.17em">\1</mo>', mathml)
        return f'<{tag} class="arithmatex">{mathml}</{tag}>'

    return EQUATION.sub(as_mathml, content)
