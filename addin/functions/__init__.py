"""Every worksheet function, by name, in the order of the manual."""

from ..declare import WorksheetFunction
from . import comparisons, direct, indirect, steps

FUNCTIONS = {
    declared.name: declared
    for module in (steps, indirect, comparisons, direct)
    for declared in vars(module).values()
    if isinstance(declared, WorksheetFunction)
}
