"""A MkDocs hook that lays out the source as it is installed, for mkdocstrings to read.

The folder ``calc/`` installs as ``childmort.calc``. mkdocstrings reads files without importing
them, so it needs a folder named ``childmort`` that really holds the others.
"""

import shutil
import tomllib
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ROOT / "build" / "manual-source"


@event_priority(100)  # Before mkdocstrings looks for the folder.
def on_config(config: MkDocsConfig) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    shutil.rmtree(SOURCE, ignore_errors=True)
    for package, folder in project["tool"]["setuptools"]["package-dir"].items():
        shutil.copytree(
            ROOT / folder,
            SOURCE.joinpath(*package.split(".")),
            ignore=shutil.ignore_patterns("__pycache__"),
            dirs_exist_ok=True,
        )
    # Without this file, mkdocstrings would also read any other childmort that is installed.
    (SOURCE / "childmort" / "__init__.py").touch()
