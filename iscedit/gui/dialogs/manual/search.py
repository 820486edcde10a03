"""Find the sections of the manual that hold what the user has typed."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRegularExpression
from PySide6.QtGui import QTextDocument

from iscedit.gui.dialogs.manual.pages import Page, Section


class Match(NamedTuple):
    """Where a search term stands in a page's document."""

    start: int
    end: int
    term: str


class Result(NamedTuple):
    section: Section
    matches: list[Match]  # in the order of the text


class PageResults(NamedTuple):
    page: Page
    results: list[Result]  # the best first
    matches: list[Match]  # all on the page, also in sections that are no result


def search(pages: Sequence[Page], query: str) -> list[PageResults]:
    """Look for the query as a phrase. If it stands nowhere, look for sections that have all its words.

    For example, "set to zero" finds the command and not every "to", while "catalog tgd" still finds
    "Tgd from its catalog". The page with the best result comes first.
    """
    words = query.lower().split()
    if not words:
        return []
    phrase = " ".join(words)
    return _with_all_terms(pages, {phrase}) or _with_all_terms(pages, set(words))


def _with_all_terms(pages: Sequence[Page], terms: set[str]) -> list[PageResults]:
    found = []
    for page in pages:
        matches = sorted(match for term in terms for match in _matches(page.document, term))

        results = []
        for section in page.sections:
            in_section = [match for match in matches if section.start <= match.start < section.end]
            if {match.term for match in in_section} == terms:
                results.append(Result(section, in_section))

        if results:
            results.sort(key=_relevance, reverse=True)
            found.append(PageResults(page, results, matches))

    return sorted(found, key=lambda on_page: _relevance(on_page.results[0]), reverse=True)


def _matches(document: QTextDocument, term: str) -> list[Match]:
    """Find the term in any letter case, where a word begins: "past" finds "Paste", but "ns" not "means"."""
    start_of_word = r"\b" if term[0].isascii() and term[0].isalnum() else ""
    pattern = QRegularExpression(start_of_word + QRegularExpression.escape(term))

    matches = []
    cursor = document.find(pattern)
    while not cursor.isNull():
        matches.append(Match(cursor.selectionStart(), cursor.selectionEnd(), term))
        cursor = document.find(pattern, cursor)
    return matches


def _relevance(result: Result) -> tuple[float, int]:
    """Rank a section by how much of its heading matches, and then by its number of matches."""
    heading = result.section.heading
    heading_end = result.section.start + len(heading)
    matched_length = sum(len(match.term) for match in result.matches if match.start < heading_end)
    return matched_length / len(heading), len(result.matches)
