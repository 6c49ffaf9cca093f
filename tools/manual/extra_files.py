"""A MkDocs hook that adds files from outside docs/: the blank workbooks, and one script."""

from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import get_plugin_logger
from mkdocs.structure.files import File, Files

log = get_plugin_logger("extra_files")

ROOT = Path(__file__).resolve().parents[2]
OFFLINE_SEARCH = ROOT / ".venv/node/node_modules/iframe-worker/shim/index.js"


def on_files(files: Files, config: MkDocsConfig) -> None:
    blanks = (ROOT / "blank-workbooks").rglob("*.xlsx")
    sources = {path.relative_to(ROOT).as_posix(): path for path in blanks}
    if OFFLINE_SEARCH.exists():
        sources["assets/iframe-worker.js"] = OFFLINE_SEARCH
    else:
        log.warning("The script for the search is not installed. Run: python3 tasks.py docs")
    for address, path in sources.items():
        files.append(File.generated(config, address, abs_src_path=str(path)))


def on_page_markdown(markdown: str, **_: object) -> str:
    """The pages link to the workbooks of the repository. In the site they are one level nearer."""
    return markdown.replace("](../../blank-workbooks/", "](../blank-workbooks/")
