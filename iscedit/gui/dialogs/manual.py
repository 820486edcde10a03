"""Show the manual's pages."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QGridLayout, QListWidget, QTextBrowser, QWidget

from iscedit.gui import theme
from iscedit.system import folders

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
    manual = window.findChild(ManualDialog) or ManualDialog(window)
    manual.show()
    manual.activateWindow()


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("ISC Editor Manual")
        self._texts = [(folders.resources() / "manual" / f"{page}.md").read_text("utf-8") for page in PAGES]
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setSpacing(3)
        self.contents.addItems([text.partition("\n")[0].lstrip("# ") for text in self._texts])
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
        layout.addWidget(theme.dialog_buttons(self), 1, 0, 1, 2, Qt.AlignmentFlag.AlignRight)
        theme.size_in_lines(self, 72, 50)
        self.contents.setCurrentRow(0)

    def _follow_link(self, link: QUrl) -> None:
        page = link.path().removesuffix(".md")
        if page in PAGES:
            self.contents.setCurrentRow(PAGES.index(page))

    def _show_page(self, row: int) -> None:
        document = self.page.document()
        self.page.setMarkdown(self._texts[row])
        # Qt's Markdown sets headings and tables tight.
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setCellPadding(4)
                style.setBorderCollapse(False)
                style.setCellSpacing(0)
                style.setBorderStyle(style.BorderStyle.BorderStyle_Solid)
                style.setBorderBrush(theme.colours().grid)
                style.setTopMargin(8)
                style.setBottomMargin(8)
                frame.setFormat(style)
        block = document.begin().next()
        while block.isValid():
            spacing = block.blockFormat()
            if spacing.headingLevel():
                spacing.setTopMargin(16)
                spacing.setBottomMargin(4)
                QTextCursor(block).setBlockFormat(spacing)
            block = block.next()
