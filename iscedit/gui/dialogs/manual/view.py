"""Show one page of the manual, with the matches of a search highlighted."""

from collections.abc import Iterable

from PySide6.QtCore import QUrl
from PySide6.QtGui import QColor, QTextCharFormat, QTextCursor, QTextDocument, QTextTable, QTextTableFormat
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from iscedit.gui import theme
from iscedit.gui.dialogs.manual.pages import Page, anchor_of, heading_blocks
from iscedit.gui.dialogs.manual.search import Match, Result


class PageView(QTextBrowser):
    """Qt's browser loads the pages, follows their links, and remembers the way back."""

    def __init__(self) -> None:
        super().__init__()
        self._shown_file = ""  # Qt's `source` is still the old one while `sourceChanged` is emitted

        self.setAccessibleName("Page")
        self.document().setDocumentMargin(14)
        self.sourceChanged.connect(self._finish_page)

    def shows(self, page: Page) -> bool:
        return page.url.fileName() == self._shown_file

    def highlight(self, matches: Iterable[Match]) -> None:
        # Black on yellow stands out in the light and in the dark appearance.
        highlighted = QTextCharFormat()
        highlighted.setBackground(QColor(theme.ACCENTS["warning"]))
        highlighted.setForeground(QColor("black"))

        selections = []
        for match in matches:
            selection = QTextEdit.ExtraSelection()
            selection.cursor = self._cursor_at(match.start)
            selection.cursor.setPosition(match.end, QTextCursor.MoveMode.KeepAnchor)
            selection.format = highlighted
            selections.append(selection)
        self.setExtraSelections(selections)

    def go_to(self, result: Result) -> None:
        """Bring the section's heading to the top, but its first match no lower than the middle."""
        self.setTextCursor(self._cursor_at(result.matches[0].start))
        self.scrollToAnchor(anchor_of(result.section.heading))

        below_middle = self.cursorRect().top() - self.viewport().height() // 2
        if below_middle > 0:
            scroll_bar = self.verticalScrollBar()
            scroll_bar.setValue(scroll_bar.value() + below_middle)

    def _cursor_at(self, position: int) -> QTextCursor:
        cursor = QTextCursor(self.document())
        cursor.setPosition(position)
        return cursor

    def _finish_page(self, url: QUrl) -> None:
        """Add what Qt's Markdown lacks: room around tables and headings, and anchors for links."""
        self._shown_file = url.fileName()
        document = self.document()
        _space_out_tables(document)
        _space_out_headings(document)
        _add_anchors(document)

        # Qt lays out a long page bit by bit. Changes made meanwhile would leave some paragraphs blank.
        document.markContentsDirty(0, document.characterCount())
        self.scrollToAnchor(url.fragment())


def _space_out_tables(document: QTextDocument) -> None:
    for frame in document.rootFrame().childFrames():
        if not isinstance(frame, QTextTable):
            continue
        table_format = frame.format()
        table_format.setCellPadding(4)
        table_format.setBorderCollapse(False)
        table_format.setCellSpacing(0)
        table_format.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
        table_format.setBorderBrush(theme.colours().grid)
        table_format.setTopMargin(8)
        table_format.setBottomMargin(8)
        frame.setFormat(table_format)


def _space_out_headings(document: QTextDocument) -> None:
    for heading in heading_blocks(document)[1:]:  # the page's title needs no room above it
        block_format = heading.blockFormat()
        block_format.setTopMargin(16)
        block_format.setBottomMargin(4)
        QTextCursor(heading).setBlockFormat(block_format)


def _add_anchors(document: QTextDocument) -> None:
    for heading in heading_blocks(document):
        anchor = QTextCharFormat()
        anchor.setAnchor(True)
        anchor.setAnchorNames([anchor_of(heading.text())])

        cursor = QTextCursor(heading)
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        cursor.mergeCharFormat(anchor)
