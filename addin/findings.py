"""What installing and diagnosing have to say."""

import subprocess
from dataclasses import dataclass

INSTALL = "Close the spreadsheet program, and run 'childmort addin install'"


@dataclass(frozen=True)
class Finding:
    text: str
    remedy: str = ""
    """Only a problem has one."""


def finding(well: object, good: str, bad: str, remedy: str) -> Finding:
    return Finding(good) if well else Finding(bad, remedy)


def import_trouble(python: str, module: str) -> str:
    """Why that interpreter cannot import the module, if it cannot."""
    try:
        done = subprocess.run(
            [python, "-E", "-c", f"import {module}"],
            capture_output=True,
            text=True,
            errors="replace",
            timeout=120,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired):
        return f"{python} cannot be started"
    last = "".join(done.stderr.strip().splitlines()[-1:])
    return f"{python} cannot import childmort ({last})" if done.returncode else ""
