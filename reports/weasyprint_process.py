"""The program that lays out a PDF. It runs by itself, and imports nothing of ours.

Standard input brings the paths to import from, the page, and later its figures. Standard output
takes the PDF.
"""

import gc
import os
import pickle
import sys
from functools import cache
from typing import Any

CANNOT_LOAD = 3
FIGURE = "figure:"
"""The start of a figure's address in the page. Its number follows."""


def main() -> None:
    gc.disable()  # A layout frees little, and looking for garbage would add a quarter to its time.
    output, sys.stdout = sys.stdout.buffer, sys.stderr
    sys.path[:] = pickle.load(sys.stdin.buffer)
    try:
        from weasyprint import HTML
        from weasyprint.urls import URLFetcher, URLFetcherResponse
    except (ImportError, OSError):
        sys.exit(CANNOT_LOAD)

    @cache
    def figures() -> dict[str, bytes]:
        return pickle.load(sys.stdin.buffer)

    class Fetcher(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:  # noqa: ANN401
            if not url.startswith(FIGURE):
                return super().fetch(url, headers)
            return URLFetcherResponse(url, figures()[url], {"Content-Type": "image/svg+xml"})

    page = HTML(
        string=pickle.load(sys.stdin.buffer), url_fetcher=Fetcher(allowed_protocols=["data"])
    )
    content = page.write_pdf()
    figures()  # A page without figures must still take them, or their sender would wait.
    output.write(content or b"")
    output.flush()
    os._exit(0)  # Freeing the layout would take another second.


if __name__ == "__main__":
    main()
