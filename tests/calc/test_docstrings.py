"""The docstrings of calc's public names, from which the manual's reference is made."""

import doctest
import inspect
import re

import pytest

from childmort import calc

FUNCTIONS = [name for name in calc.__all__ if inspect.isfunction(getattr(calc, name))]
CLASSES = [name for name in calc.__all__ if name not in FUNCTIONS]


def entries(documented, heading):
    """The names or types that one section of a numpy-style docstring lists."""
    parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(documented), flags=re.MULTILINE)
    sections = dict(zip(parts[1::2], parts[2::2], strict=True))
    return re.findall(r"^\w+", sections.get(heading, ""), flags=re.MULTILINE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_parameters_and_its_result(name):
    function = getattr(calc, name)
    assert entries(function, "Parameters") == list(inspect.signature(function).parameters)
    assert entries(function, "Returns")
    assert "Examples\n--------\n" in inspect.getdoc(function)


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_the_attributes_that_it_adds(name):
    documented = getattr(calc, name)
    added = (
        documented.__members__ if documented is calc.Flag else inspect.get_annotations(documented)
    )
    assert sorted(entries(documented, "Attributes")) == sorted(added)


@pytest.mark.parametrize("name", calc.__all__)
def test_an_example_runs_as_it_is_printed(name):
    """In an empty namespace, as for a reader who copies it from the manual."""
    text = inspect.getdoc(getattr(calc, name))
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    result = doctest.DocTestRunner().run(example)
    assert not result.failed
    assert result.attempted or name in CLASSES
