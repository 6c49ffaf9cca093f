"""The manual's page on the functions."""

from .examples import EXAMPLES, Example
from .functions import FUNCTIONS
from .lambdas import lambdas

_IN_THE_MANUAL = """<!-- Written from addin/functions by: python3 tasks.py generate -->

[The add-in](../how-to/addin.md) says how to install these, and what holds for them all."""


def reference(linked: bool = True) -> str:
    """``linked`` is for the copy among the other pages of the manual."""
    lines = ["# Function reference\n"]
    if linked:
        lines.append(_IN_THE_MANUAL)
    lines.append("Rates are probabilities. The examples' ranges are in the workbook check.xlsx.\n")
    also = lambdas()
    for title, tables in (("Single cells", False), ("Tables", True)):
        examples = [e for e in EXAMPLES if bool(FUNCTIONS[e.name].columns) == tables]
        links = ", ".join(f"[{example.name}](#{example.name.lower()})" for example in examples)
        lines += [f"## {title}\n", links + "\n", *(_entry(e, e.name in also) for e in examples)]
    return "\n".join(lines)


def _entry(example: Example, also_lambda: bool) -> str:
    declared = FUNCTIONS[example.name]
    lines = [f"### {declared.name}", "", f"    {declared.signature}", ""]
    lines += [f"{declared.help} Also a LAMBDA function." if also_lambda else declared.help, ""]
    lines += ["| Argument | Meaning |", "|---|---|"]
    lines += [f"| `{name}` | {declared.help_for(name)} |" for name in declared.arguments]
    if declared.columns:
        outcome = f"the columns `{', '.join(declared.columns)}`"
    else:
        outcome = f"{round(float(example.result()[0][0]), 4):.8g}"
    return "\n".join([*lines, "", f"`={example.formula()}` gives {outcome}.", ""])
