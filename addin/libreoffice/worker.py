"""Answers the extension: a line of JSON for each call, until LibreOffice closes the pipe.

An extension stays installed when the product is upgraded, so both forms of request must go on
working: a list of the name and the arguments, and that list with the workbook's day zero.
"""

import json
import sys
from datetime import date
from typing import Any

from ..functions import FUNCTIONS
from ..messages import error_text
from ..results import Result


def answer(request: list[Any] | dict[str, Any]) -> Result:
    if isinstance(request, dict):
        name, *given = request["call"]
        day_zero = date(*request["day_zero"])
    else:
        name, *given = request
        day_zero = None
    if name not in FUNCTIONS:
        return [[error_text(f"this childmort has no {name}. Run: childmort addin install")]]
    declared = FUNCTIONS[name]
    # Calc passes an empty cell, by itself, as 0. No optional argument can otherwise be 0,
    # but for FALSE, which is the default.
    values = [
        None if value == 0 and argument not in declared.required else value
        for argument, value in zip(declared.arguments, given, strict=False)
    ]
    return declared.answer(*values, day_zero=day_zero)


def main() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    for line in sys.stdin.buffer:
        replies.write(json.dumps(answer(json.loads(line))).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    main()
