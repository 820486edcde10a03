"""Show the manual's pages."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor, QTextDocument, QTextTable, QTextTableFormat
from PySide6.QtWidgets import QDialog, QGridLayout, QListWidget, QTextBrowser, QWidget

from iscedit.gui import theme
from iscedit.system import folders

# The files in resources/manual that the dialog shows, in its order.
PAGES = (
    "editing",
    "tables",
    "checks",
    "marks",
    "updating",
    "format",
    "command-line",
    "installing",
    "building",
)


def show_manual(window: QWidget) -> None:
    """Show the window's one manual, at the page where it was left."""
    manual = window.findChild(ManualDialog) or ManualDialog(window)
    manual.show()
    manual.activateWindow()


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("ISC Editor Manual")
        folder = folders.resources() / "manual"
        self._texts = [(folder / f"{page}.md").read_text("utf-8") for page in PAGES]

        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setSpacing(3)
        self.contents.addItems([_title_of(text) for text in self._texts])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.contents.currentRowChanged.connect(self._show_page)

        self.page = QTextBrowser()
        self.page.setAccessibleName("Page")
        self.page.setOpenLinks(False)
        self.page.anchorClicked.connect(self._follow_link)
        self.page.document().setDocumentMargin(14)

        layout = QGridLayout(self)
        layout.addWidget(self.contents, 0, 0)
        layout.addWidget(self.page, 0, 1)
        # The Close button has the second row, across both columns.
        layout.addWidget(theme.dialog_buttons(self), 1, 0, 1, 2, Qt.AlignmentFlag.AlignRight)
        theme.size_in_lines(self, width=72, height=50)
        self.contents.setCurrentRow(0)

    def _follow_link(self, link: QUrl) -> None:
        page = link.path().removesuffix(".md")
        if page in PAGES:
            self.contents.setCurrentRow(PAGES.index(page))

    def _show_page(self, row: int) -> None:
        document = self.page.document()
        self.page.setMarkdown(self._texts[row])
        # Qt's Markdown sets tables and headings tight.
        _space_out_tables(document)
        _space_out_headings(document)


def _title_of(markdown: str) -> str:
    first_line, _, _ = markdown.partition("\n")
    return first_line.lstrip("# ")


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
    block = document.begin().next()  # the page's title needs no room above it
    while block.isValid():
        block_format = block.blockFormat()
        if block_format.headingLevel() > 0:
            block_format.setTopMargin(16)
            block_format.setBottomMargin(4)
            QTextCursor(block).setBlockFormat(block_format)
        block = block.next()
