"""Sort and filter the rows, which changes only the view."""

from PySide6.QtCore import QModelIndex, QRegularExpression, QSortFilterProxyModel

from iscedit.gui.table.model import FILTER_ROLE, SORT_ROLE, Index, IscModel
from iscedit.isc.document import Cell
from iscedit.isc.values.amounts import plain_text

UNSORTED = -1  # the sort column by which Qt means the file's own order


class ShownRows(QSortFilterProxyModel):
    """The proxy translates between the view's indexes and the document's cells."""

    def __init__(self, source: IscModel) -> None:
        super().__init__(source)
        self._source = source
        self.setSourceModel(source)
        self.setSortRole(SORT_ROLE)
        self.setFilterRole(FILTER_ROLE)
        self.setDynamicSortFilter(False)  # a row must not jump away while it is being edited

    def cell_at(self, index: Index) -> Cell:
        """Return the document's cell for an index of the view. An invalid index gives (-1, -1)."""
        return self.mapToSource(index).row(), index.column()

    def index_of(self, row: int, column: int) -> QModelIndex:
        """Return a cell's index in the view, which is invalid if the filter hides the row."""
        return self.mapFromSource(self._source.index(row, column))

    def rows(self) -> list[int]:
        """Return the document's rows, in the order shown."""
        return [self.mapToSource(self.index(shown_row, 0)).row() for shown_row in range(self.rowCount())]

    def set_filter(self, text: str) -> None:
        """Show the satellites whose SVN, block or PRN starts with any of the words.

        For example, "g04, iir" shows PRN G04 and all of Blocks IIR and IIR-M.
        """
        words = plain_text(text).replace(",", " ").split()
        any_word = "|".join(QRegularExpression.escape(word) for word in words)
        word_start_pattern = f"(^| )({any_word})" if words else ""
        ignore_case = QRegularExpression.PatternOption.CaseInsensitiveOption
        self.setFilterRegularExpression(QRegularExpression(word_start_pattern, ignore_case))

    def arrange_again(self) -> None:
        """Sort and filter afresh, which does not happen by itself after an edit."""
        is_sorted = self.sortColumn() != UNSORTED
        is_filtered = self.filterRegularExpression().pattern() != ""
        if is_sorted or is_filtered:
            self.invalidate()
            self.sort(self.sortColumn(), self.sortOrder())
