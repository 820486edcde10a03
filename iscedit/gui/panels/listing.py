"""Show a plain list on a table view, which unlike Qt's list view never visits rows out of sight."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QObject
from PySide6.QtWidgets import QTableView

from iscedit.gui.table.model import NO_PARENT, Index

_ROW_PADDING = 6  # in pixels


class ListingModel(QAbstractTableModel):
    """The model knows only its size. A subclass supplies `data`, and calls `renew` when that changes."""

    def __init__(self, column_count: int, parent: QObject) -> None:
        super().__init__(parent)
        self._column_count = column_count
        self._row_count = 0

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self._column_count

    def renew(self, row_count: int, changed_rows: Sequence[int]) -> None:
        """Announce a new row count and changed rows. Unlike a reset, this keeps the scroll position.

        Rows come and go at the end. The changed ones must be in ascending order.
        """
        if row_count > self._row_count:
            self.beginInsertRows(NO_PARENT, self._row_count, row_count - 1)
            self._row_count = row_count
            self.endInsertRows()
        elif row_count < self._row_count:
            self.beginRemoveRows(NO_PARENT, row_count, self._row_count - 1)
            self._row_count = row_count
            self.endRemoveRows()

        if changed_rows:
            top_left = self.index(changed_rows[0], 0)
            bottom_right = self.index(changed_rows[-1], self._column_count - 1)
            self.dataChanged.emit(top_left, bottom_right)


class Listing(QTableView):
    """A table view that looks like a list: it has no grid or headings, and one row is selected at a time."""

    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self.setAccessibleName(accessible_name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)

        line_height = self.fontMetrics().height()
        self.setMinimumHeight(line_height * 2)
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(line_height + _ROW_PADDING)
