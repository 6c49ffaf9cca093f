"""The .oxt file, made from the declarations."""

import json
import sys
from importlib.resources import files
from xml.sax.saxutils import escape

from ...analysis.version import product_version
from ...inputs.files.packages import zipped
from ...words.in_use import LANGUAGES
from ...words.language import Language
from ...words.text import Text
from ..declare import WorksheetFunction
from ..functions import FUNCTIONS
from ..menu.commands import COMMANDS

EXTENSION_NAME, IDENTIFIER = "childmort.oxt", "org.childmort.calc"
SERVICE = "org.childmort.Functions"
"""Users' files name each function by this and its method, so neither may change."""
MENU_SERVICE = "org.childmort.Menu"

_PACKAGE = "childmort.addin.libreoffice"
_ROWS = "sequence< sequence< any > >"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
# LibreOffice's reader of type libraries also takes their source, so no compiler is needed.
_MEDIA_TYPES = {
    "functions.idl": "uno-typelibrary;type=RDB",
    "functions.xcu": "configuration-data",
    "component.py": "uno-component;type=Python",
    "menu.xcu": "configuration-data",
    "menu_component.py": "uno-component;type=Python",
}


def stored_name(name: str) -> str:
    """Return the name that a formula has in a file. People see and type the short name."""
    return f"{SERVICE}.{_identifier(name)}".upper()


def extension() -> bytes:
    """Return the extension's file. It will start the worker in the Python that is running now."""
    failed = Text(
        "childmort's Python ({python}) does not answer. Run: childmort addin doctor",
        python=sys.executable,
    )
    settings = {
        "command": [sys.executable, "-E", "-P", "-m", f"{_PACKAGE}.worker"],
        "service": SERVICE,
        "menu": [sys.executable, "-E", "-P", "-m", f"{_PACKAGE}.host"],
        "menu_service": MENU_SERVICE,
        "menu_failed": {code: Language(code).say(failed) for code in LANGUAGES},
        "functions": {
            _identifier(name): [name, bool(declared.columns)]
            for name, declared in FUNCTIONS.items()
        },
    }
    parts = {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _description(),
        "functions.idl": _interface(),
        "functions.xcu": _registration(),
        "menu.xcu": _menu(),
        "settings.json": json.dumps(settings, indent=1),
    }
    for name in ("component.py", "menu_component.py"):
        parts[name] = files(_PACKAGE).joinpath(name).read_text(encoding="utf-8")
    return zipped(parts)


def _identifier(name: str) -> str:
    first, *rest = name.lower().split("_")
    return first + "".join(map(str.capitalize, rest))


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:media-type="application/vnd.sun.star.{kind}" '
        f'manifest:full-path="{name}"/>'
        for name, kind in _MEDIA_TYPES.items()
    )
    space = 'xmlns:manifest="http://openoffice.org/2001/manifest"'
    return f"{_XML}<manifest:manifest {space}>{entries}</manifest:manifest>"


def _description() -> str:
    return (
        f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{IDENTIFIER}"/><version value="{product_version()}"/>'
        '<display-name><name lang="en">childmort worksheet functions</name></display-name>'
        "</description>"
    )


def _interface() -> str:
    """Only an argument of the type any can be left out. Calc itself passes the workbook."""
    methods = "".join(
        f"  {_ROWS if declared.columns else 'any'} {_identifier(name)}("
        + "[in] com::sun::star::beans::XPropertySet book, "
        + ", ".join(f"[in] any {_identifier(argument)}" for argument in declared.arguments)
        + ");\n"
        for name, declared in FUNCTIONS.items()
    )
    return f"module org {{ module childmort {{ interface XFunctions {{\n{methods}}}; }}; }};\n"


def _registration() -> str:
    functions = "\n".join(map(_function, FUNCTIONS.values()))
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        'oor:name="CalcAddIns" oor:package="org.openoffice.Office"><node oor:name="AddInInfo">'
        f'<node oor:name="{SERVICE}" oor:op="replace"><node oor:name="AddInFunctions">\n'
        f"{functions}\n</node></node></node></oor:component-data>"
    )


def _function(declared: WorksheetFunction) -> str:
    parameters = "".join(_node(name, declared.help_for(name)) for name in declared.arguments)
    rest = '<prop oor:name="Category"><value>Add-In</value></prop>'
    rest += f'<node oor:name="Parameters">{parameters}</node>'
    return _node(declared.name, declared.help, rest)


def _node(name: str, meaning: str, rest: str = "") -> str:
    texts = "".join(
        f'<prop oor:name="{key}"><value xml:lang="en">{escape(text)}</value></prop>'
        for key, text in (("DisplayName", name), ("Description", meaning))
    )
    return f'<node oor:name="{_identifier(name)}" oor:op="replace">{texts}{rest}</node>'


def _menu() -> str:
    """LibreOffice shows the titles in the language of its own menus."""
    languages = [Language(code) for code in LANGUAGES]
    in_calc = _property("Context", "com.sun.star.sheet.SpreadsheetDocument")
    items = ""
    for number, (name, command) in enumerate(COMMANDS.items(), 1):
        titles = "".join(
            f'<value xml:lang="{words.code}">{escape(words.say(command.label))}</value>'
            for words in languages
        )
        items += (
            f'<node oor:name="m{number:02}" oor:op="replace">'
            f"{_property('URL', f'service:{MENU_SERVICE}?{name}')}{_property('Target', '_self')}"
            f'<prop oor:name="Title" oor:type="xs:string">{titles}</prop>{in_calc}</node>\n'
        )
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        'xmlns:xs="http://www.w3.org/2001/XMLSchema" oor:name="Addons" '
        'oor:package="org.openoffice.Office"><node oor:name="AddonUI">'
        f'<node oor:name="OfficeMenuBar"><node oor:name="{IDENTIFIER}" oor:op="replace">'
        f'{_property("Title", "childmort")}{in_calc}<node oor:name="Submenu">\n{items}'
        "</node></node></node></node></oor:component-data>"
    )


def _property(name: str, value: str) -> str:
    return f'<prop oor:name="{name}" oor:type="xs:string"><value>{value}</value></prop>'
