"""List the results of a search, each under the title of its page."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from iscedit.gui.dialogs.manual.pages import Page
from iscedit.gui.dialogs.manual.search import PageResults, Result


class ResultList(QListWidget):
    chosen = Signal(object, object)  # the Page and the Result

    def __init__(self) -> None:
        super().__init__()
        self._result_in_row: dict[int, tuple[Page, Result]] = {}  # the other rows are titles

        self.setAccessibleName("Search results")
        self.setSpacing(3)
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(self._choose_current)
        self.clicked.connect(self._choose_current)  # leads back to the result after the user has read on

    def show_results(self, found: Sequence[PageResults]) -> None:
        """List the results, and choose the first."""
        self._result_in_row = {}
        self.clear()
        for on_page in found:
            self._add_title(on_page.page.title)
            for result in on_page.results:
                self._result_in_row[self.count()] = on_page.page, result
                is_under_title = result.section == on_page.page.sections[0]
                self.addItem("Introduction" if is_under_title else result.section.heading)

        if found:
            self.setCurrentRow(min(self._result_in_row))

    def step(self, distance: int) -> None:
        """Choose the next result for 1, or the previous for -1. After the last comes the first again."""
        rows = list(self._result_in_row)
        if rows:
            new_index = (rows.index(self.currentRow()) + distance) % len(rows)
            self.setCurrentRow(rows[new_index])

    def _add_title(self, title: str) -> None:
        font = self.font()
        font.setBold(True)
        item = QListWidgetItem(title, self)
        item.setFont(font)
        item.setForeground(self.palette().text())
        item.setFlags(Qt.ItemFlag.NoItemFlags)  # so that clicks and the arrow keys pass over it

    def _choose_current(self) -> None:
        if self.currentRow() in self._result_in_row:
            page, result = self._result_in_row[self.currentRow()]
            self.chosen.emit(page, result)
