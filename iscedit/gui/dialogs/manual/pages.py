"""Read the manual's pages, and divide each into its sections."""

import re
from typing import NamedTuple

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextBlock, QTextDocument

from iscedit.system import folders

# The files in resources/manual that Help shows, in its order. Those in maintainers/ are not for users.
PAGE_NAMES = (
    "first-steps",
    "terms",
    "editing",
    "checks",
    "updating",
    "tables",
    "marks",
    "saving",
    "shortcuts",
    "command-line",
    "format",
    "installing",
)


class Section(NamedTuple):
    """A heading, and the text down to the next one. The positions are those in the page's document."""

    heading: str
    start: int
    end: int


class Page(NamedTuple):
    url: QUrl
    document: QTextDocument
    sections: list[Section]  # the first one begins with the page's title

    @property
    def title(self) -> str:
        return self.sections[0].heading


def read_pages() -> list[Page]:
    return [_read_page(name) for name in PAGE_NAMES]


def heading_blocks(document: QTextDocument) -> list[QTextBlock]:
    blocks = (document.findBlockByNumber(number) for number in range(document.blockCount()))
    return [block for block in blocks if block.blockFormat().headingLevel() > 0]


def anchor_of(heading: str) -> str:
    """Name a heading as links do, here and on the web: "PRN and SVN" is `#prn-and-svn`."""
    without_punctuation = re.sub(r"[^\w -]", "", heading)
    return without_punctuation.lower().replace(" ", "-")


def _read_page(name: str) -> Page:
    path = folders.resources() / "manual" / f"{name}.md"
    document = QTextDocument()
    document.setMarkdown(path.read_text("utf-8"))

    headings = heading_blocks(document)
    starts = [heading.position() for heading in headings]
    ends = [*starts[1:], document.characterCount()]
    sections = [
        Section(heading.text(), start, end)
        for heading, start, end in zip(headings, starts, ends, strict=True)
    ]
    return Page(QUrl.fromLocalFile(path), document, sections)
