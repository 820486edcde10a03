"""Show a plain list on a table view, which unlike Qt's list view never visits rows out of sight."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QObject
from PySide6.QtWidgets import QTableView

from iscedit.gui.table.model import NO_PARENT, Index


class ListingModel(QAbstractTableModel):
    def __init__(self, columns: int, parent: QObject) -> None:
        super().__init__(parent)
        self._columns, self._rows = columns, 0

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self._columns

    def renew(self, rows: int, changed: Sequence[int]) -> None:
        """Announce a new row count and changed rows. Unlike a reset, this keeps the scroll position."""
        if rows > self._rows:
            self.beginInsertRows(NO_PARENT, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()
        elif rows < self._rows:
            self.beginRemoveRows(NO_PARENT, rows, self._rows - 1)
            self._rows = rows
            self.endRemoveRows()
        if changed:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], self._columns - 1))


class Listing(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setMinimumHeight(self.fontMetrics().height() * 2)
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
