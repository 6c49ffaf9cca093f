"""Every sentence that is marked as a Text, and the catalogues that translate them."""

import ast
import re
import tomllib

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from childmort.inputs.examples import EXAMPLES
from childmort.words.in_use import LANGUAGES
from support.needs import ROOT
from support.unmarked import source_files

TRANSLATED = [code for code in LANGUAGES if code != "en"]
FIELD = re.compile(r"\{[^{}]*\}")
_HEAD = """# The words of childmort's outputs and messages. The translations are model-made.
# Keep each {field} exactly as it is. To add new entries: python3 tasks.py generate"""
_PUNCTUATED = (
    "“{name}”",
    "{name}: {span}",
    "{subject}: {text}",
    "{subject} ({names}): {text}",
    "{name}: {span:l}",
    "{place}: {cause}. {remedy}.",
    "{place}: {cause}.",
)
"""These have no words, but other quotation marks or spaces in other languages."""


def in_code():
    for path in source_files():
        calls = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        calls = [c for c in calls if isinstance(c, ast.Call) and ast.unparse(c.func) == "Text"]
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            if call.args and isinstance(call.args[0], ast.Constant):
                yield call.args[0].value, path.relative_to(ROOT).as_posix()


def in_data():
    texts = [example.title for example in EXAMPLES.values()]
    for path in sorted((ROOT / "inputs" / "examples").glob("*.toml")):
        study = tomllib.loads(path.read_text(encoding="utf-8"))
        texts += [study["title"], *(source.get("name", "") for source in study["source"])]
        texts += [
            exclusion["reason"]
            for source in study["source"]
            for exclusion in source.get("exclude", ())
        ]
    yield from ((text, "inputs/examples") for text in texts)


def messages():
    """Each with the first file that has it."""
    found = {}
    for text, path in (*in_code(), *in_data()):
        if re.search(r"[A-Za-z]", FIELD.sub("", text)) or text in _PUNCTUATED:
            found.setdefault(text, path)
    return found


def path_of(code):
    return ROOT / "templates" / f"{code}.po"


def translations(code):
    if not path_of(code).exists():
        return {}
    with path_of(code).open("rb") as stream:
        return {message.id: message.string for message in read_po(stream) if message.id}


def write_catalogue(code, known=None):
    """A sentence that is new or changed gets an empty entry, which a test then finds."""
    known, catalogue = known or translations(code), Catalog()
    for text, path in messages().items():
        catalogue.add(text, known.get(text, ""), [(path, None)]).flags.clear()
    with path_of(code).open("wb") as stream:
        header = f'"Language: {code}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"'
        stream.write(f'{_HEAD}\nmsgid ""\nmsgstr ""\n{header}\n\n'.encode())
        write_po(stream, catalogue, width=100, omit_header=True)
