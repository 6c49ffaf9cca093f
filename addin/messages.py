"""Messages in a cell. The layers below name the command line's options; here they are arguments."""

import re

ERROR_PREFIX = "#childmort: "
LONGEST_TEXT = 255
"""What Excel takes as a description, and passes on in an array."""

_REWORDED = {
    r"Name yours with .*": "Rename the headers, or leave them out and keep to the usual order.",
    r'--column "(\w+)=([^"]*)"': r"'\2' the header \1",
    r"give --not-stated [^.]*": "correct the counts",
    r", or name another column with --column \w+=NAME": "",
    r"--column '?(\w+)=(?:[^']*'|\w+)": r"a column headed \1",
    r"give --decimal \w+": "store the counts as numbers",
    r"'childmort direct'": "CM_DIRECT",
    r"'childmort estimate'": "CM_TRUSSELL",
    r"'estimate --method trussell-changing'": "CM_CHANGING_FERTILITY",
    r"in the same file or with --earlier FILE": "in the same range or in earlier_table",
    r"--date\b": "census_date",
    r"--by\b": "group_by",
    r"--regress\b": "categories",
    r"--slope\b": "slopes",
    r"--correct\b(?!-)": "correction",
    r"\bfile\b": "range",
}


def reworded(message: str) -> str:
    for pattern, words in _REWORDED.items():
        message = re.sub(pattern, words, message)
    return re.sub(r"--([a-z-]+)", lambda match: match[1].replace("-", "_"), message)


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 3] + "..."


def error_text(message: str) -> str:
    return shortened(ERROR_PREFIX + reworded(message))
