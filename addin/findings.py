"""What installing and diagnosing have to say."""

import subprocess
from dataclasses import dataclass

from ..words.in_use import shown
from ..words.text import Text

INSTALL = Text("Close the spreadsheet program, and run 'childmort addin install'")

_SECONDS = 180


@dataclass(frozen=True)
class Finding:
    text: str
    remedy: str = ""
    """A finding has a remedy only if it is a problem."""

    def __str__(self) -> str:
        return " ".join(f"{shown(part)}." for part in (self.text, self.remedy) if part)


def finding(well: object, good: str, bad: str, remedy: str) -> Finding:
    return Finding(good) if well else Finding(bad, remedy)


def import_trouble(python: str, module: str) -> str:
    """Return why that interpreter cannot import the module, or an empty text if it can."""
    failed, said = last_words([python, "-E", "-P", "-c", f"import {module}"])
    return (
        Text("{python} cannot import childmort ({said})", python=python, said=said)
        if failed
        else ""
    )


def last_words(command: list[str]) -> tuple[bool, str]:
    """Run a program. Return whether it failed, and the last line of its errors or its output."""
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_SECONDS,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    except OSError as error:
        return True, Text("it cannot be started: {reason}", reason=error.strerror)
    except subprocess.TimeoutExpired:
        return True, Text("it did not answer in {count} seconds", count=_SECONDS)
    said = done.stderr if done.returncode else done.stdout
    return done.returncode != 0, said.strip().rpartition("\n")[2]
