"""What happens around every call: from Python, from the command line and from a cell."""

import inspect
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial, wraps
from os import PathLike
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from ..inputs.surfaces import Arguments, Surface, surface_in_use, worded_for
from ..words.in_use import shown, warnings_about_variable
from .arguments import require_type
from .audience import Audience, heard_by
from .catalogue import FUNCTION_NAMES, command_name, function_named
from .results import ChildmortWarning, Document, record_origin

_Settings = ParamSpec("_Settings")
_Document = TypeVar("_Document", bound=Document)

_FILES_READ = (
    "data",
    "with_",
    "earlier",
    "standard",
    "coefficients",
    "template",
    "marriages",
    "births",
    "map",
)


def public(function: Callable[_Settings, _Document]) -> Callable[_Settings, _Document]:
    """Make a command's function fit for a Python user. The other surfaces use `call_from`."""
    signature = inspect.signature(function)

    @wraps(function)
    def from_python(*arguments: _Settings.args, **keywords: _Settings.kwargs) -> _Document:
        try:
            settings = signature.bind(*arguments, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        for message in warnings_about_variable():
            warnings.warn(shown(message), ChildmortWarning, stacklevel=2)
        audience = Audience()
        with worded_for(python_surface(function.__name__)), heard_by(audience):
            for name, value in settings.items():
                require_type(name, value, signature.parameters[name].annotation)
            result = function(*arguments, **keywords)
        record_origin(result, files_read(settings), audience.accounts)
        for message in result.warnings:
            warnings.warn(shown(message), ChildmortWarning, stacklevel=2)
        return result

    return from_python


def call_from(surface: Surface, function: Callable[..., _Document], **settings: Any) -> _Document:  # noqa: ANN401
    """Call a public function for another surface, which shows the warnings in its own way."""
    with worded_for(surface):
        return inspect.unwrap(function)(**settings)


def files_read(settings: Mapping[str, object]) -> list[Path]:
    values = [settings.get(name) for name in _FILES_READ]
    return [Path(value) for value in values if isinstance(value, str | PathLike)]


def python_surface(name: str) -> Surface:
    return Arguments(
        title=f"childmort.{name}()",
        settings=_settings_of(name),
        renamed={"file": "data"},
        others=partial(_others_in_python, name),
    )


def command_surface(name: str) -> Surface:
    """A command has the settings of its function. One that gives a table has those of save()."""
    settings = ["file" if setting == "data" else setting for setting in _settings_of(name)]
    if settings and "output" not in settings:
        settings += ["output", "format"]
    return Surface(
        title=f"'childmort {command_name(name)}'",
        settings=settings,
        others=partial(_others, name, command_surface),
    )


def surface_of_saved_report(name: str) -> Surface:
    """A result that is saved as a report sends the user to ``report`` for the settings it lacks."""
    surface_of = python_surface if isinstance(surface_in_use(), Arguments) else command_surface
    report = surface_of("report")
    return replace(surface_of(name), others=lambda: [report, *report.others()])


def _settings_of(name: str) -> Sequence[str]:
    return list(inspect.signature(function_named(name)).parameters)


def _others_in_python(name: str) -> Iterator[Surface]:
    yield Arguments(title="save()", settings=("output", "format"))
    yield from _others(name, python_surface)


def _others(name: str, surface_of: Callable[[str], Surface]) -> Iterator[Surface]:
    """A report has most of its settings in a study file. The rest are other commands'."""
    from ..inputs.study.surface import study_surface

    if name == "report":
        yield study_surface()
    for other in FUNCTION_NAMES:
        if other != name:
            yield surface_of(other)
    yield study_surface()
