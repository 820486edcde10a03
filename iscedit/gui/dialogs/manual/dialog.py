"""Show the manual: a search field and the list of pages on the left, and one page on the right."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QStackedWidget,
    QWidget,
)

from iscedit.gui import theme
from iscedit.gui.dialogs.manual.pages import Page, read_pages
from iscedit.gui.dialogs.manual.results import ResultList
from iscedit.gui.dialogs.manual.search import PageResults, Result, search
from iscedit.gui.dialogs.manual.view import PageView

_LIST_WIDTH_IN_LINES = 17  # in heights of a line of text, so that it follows the font


def show_manual(window: QWidget) -> None:
    """Show the window's one manual, at the page where it was left."""
    manual = window.findChild(ManualDialog) or ManualDialog(window)
    manual.show()
    manual.activateWindow()


class SearchField(QLineEdit):
    """The user can go through the results without leaving the field."""

    step_wanted = Signal(int)  # 1 for the next result, -1 for the previous

    def __init__(self) -> None:
        super().__init__(placeholderText="Search the manual (Ctrl+F)", clearButtonEnabled=True)
        self.setAccessibleName("Search the manual")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down):
            self.step_wanted.emit(1)
        elif event.key() == Qt.Key.Key_Up:
            self.step_wanted.emit(-1)
        else:
            super().keyPressEvent(event)


class ManualDialog(QDialog):
    """While the search field holds text, the results take the place of the list of pages."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("ISC Editor Manual")
        self._pages = read_pages()
        self._found: list[PageResults] = []

        self.search_field = SearchField()
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setSpacing(3)
        self.contents.setWordWrap(True)
        self.contents.addItems([page.title for page in self._pages])
        self.results = ResultList()
        self.page = PageView()
        self.summary = theme.plain_label()
        self._lists = QStackedWidget()
        self._lay_out()

        self.contents.currentRowChanged.connect(self._show_page)
        self.page.sourceChanged.connect(self._follow_page)
        self.search_field.textChanged.connect(self._search)
        self.search_field.step_wanted.connect(self.results.step)
        self.results.chosen.connect(self._show_result)
        for chooser in (self.contents, self.results):
            chooser.activated.connect(self.page.setFocus)

        QShortcut(QKeySequence("Ctrl+F"), self, self._start_search)
        QShortcut(QKeySequence("F3"), self, partial(self.results.step, 1))
        QShortcut(QKeySequence("Shift+F3"), self, partial(self.results.step, -1))
        QShortcut(QKeySequence("Alt+Left"), self, self.page.backward)

        self.contents.setCurrentRow(0)
        self.contents.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Let Esc end a search before it closes the window. Enter in a list does not close it either."""
        if event.key() == Qt.Key.Key_Escape and self.search_field.text():
            self.search_field.clear()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        """Follow a change between light and dark, which links and titles do not do by themselves."""
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.page.reload()
            self._search(self.search_field.text())

    def _lay_out(self) -> None:
        self._lists.addWidget(self.contents)
        self._lists.addWidget(self.results)
        for widget in (self.search_field, self._lists):
            widget.setFixedWidth(self.fontMetrics().height() * _LIST_WIDTH_IN_LINES)

        back_button = theme.button("&Back", self.page.backward)
        back_button.setAutoDefault(False)
        back_button.setEnabled(False)
        self.page.backwardAvailable.connect(back_button.setEnabled)
        bottom_row = QHBoxLayout()
        bottom_row.addWidget(self.summary, stretch=1)
        bottom_row.addWidget(back_button)
        bottom_row.addWidget(theme.dialog_buttons(self))

        # The numbers are the row and the column, and then how many of each are spanned.
        layout = QGridLayout(self)
        layout.addWidget(self.search_field, 0, 0)
        layout.addWidget(self._lists, 1, 0)
        layout.addWidget(self.page, 0, 1, 2, 1)
        layout.addLayout(bottom_row, 2, 0, 1, 2)
        theme.size_in_lines(self, width=72, height=50)

    def _show_page(self, row: int) -> None:
        page = self._pages[row]
        if not self.page.shows(page):
            self.page.setSource(page.url)

    def _follow_page(self) -> None:
        """Mark the page that a link has led to, and highlight its matches."""
        for row, page in enumerate(self._pages):
            if self.page.shows(page):
                self.contents.setCurrentRow(row)
        self._highlight_matches()

    def _start_search(self) -> None:
        self.search_field.setFocus()
        self.search_field.selectAll()

    def _search(self, query: str) -> None:
        is_searching = bool(query.strip())
        self._found = search(self._pages, query)
        self._lists.setCurrentWidget(self.results if is_searching else self.contents)
        self.summary.setText(_summary_of(self._found) if is_searching else "")
        self.results.show_results(self._found)
        self._highlight_matches()

    def _show_result(self, page: Page, result: Result) -> None:
        self.contents.setCurrentRow(self._pages.index(page))
        self.page.go_to(result)

    def _highlight_matches(self) -> None:
        matches = []
        for on_page in self._found:
            if self.page.shows(on_page.page):
                matches = on_page.matches
        self.page.highlight(matches)


def _summary_of(found: list[PageResults]) -> str:
    count = sum(len(on_page.results) for on_page in found)
    if count == 0:
        return "Nothing was found. Try fewer words, or the start of a word."
    if count == 1:
        return "Found in 1 section."
    return f"Found in {count} sections. Press F3 for the next."
