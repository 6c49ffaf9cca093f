"""Answers the extension: a line of JSON for each call, until LibreOffice closes the pipe.

An extension stays installed when the product is upgraded, so this exchange must not change.
"""

import json
import sys

from ..functions import FUNCTIONS
from ..messages import error_text
from ..results import Result


def answer(name: str, *given: object) -> Result:
    try:
        declared = FUNCTIONS[name]
        # Calc passes an empty cell, by itself, as 0. No optional argument can otherwise be 0,
        # but for FALSE, which is the default.
        pairs = zip(declared.arguments, given, strict=False)
        return declared(*(None if v == 0 and n not in declared.required else v for n, v in pairs))
    except Exception as error:  # One cell's fault must not stop the others.
        return [[error_text(f"{name} failed ({error!r}). Please report it.")]]


def main() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    for line in sys.stdin.buffer:
        replies.write(json.dumps(answer(*json.loads(line))).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    main()
