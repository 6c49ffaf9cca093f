"""A MkDocs hook that turns the equations into MathML, which browsers show without any script."""

import html
import re

from mkdocs.plugins import get_plugin_logger
from mkdocs.structure.pages import Page

log = get_plugin_logger("equations")

# What pymdownx.arithmatex makes of $...$ (a span) and of $$...$$ (a div).
EQUATION = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_content(content: str, page: Page, **_: object) -> str:
    def as_mathml(match: re.Match[str]) -> str:
        from latex2mathml.converter import convert

        tag, latex = match[1], html.unescape(match[2]).strip()
        latex = latex.replace("{aligned}", "{align*}")  # The converter knows only the second name.
        mathml = convert(latex, display="block" if tag == "div" else "inline")
        if "\\" in mathml:  # The converter leaves a command that it does not know as text.
            log.warning("%s has an equation with an unknown command: %s", page.file.src_uri, latex)
        return f'<{tag} class="arithmatex">{mathml}</{tag}>'

    return EQUATION.sub(as_mathml, content)
