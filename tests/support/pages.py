"""A report's HTML and its words. The charts, which take most of the time, are not drawn."""

import html
import re

from childmort.reports.chapters.contents import chapters
from childmort.reports.page import report_html
from childmort.words.language import Language


def page_of(analysis, language="en"):
    """As it goes to print: without its charts."""
    return report_html(analysis, chapters(analysis), Language(language), for_screen=False)


def words(page, chapter=None):
    if chapter:
        page = page.partition(f'id="{chapter}">')[2].partition("</section>")[0]
    else:
        page = page.partition("<body")[2].partition(">")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())
