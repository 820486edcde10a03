"""Sort and filter the rows, which changes only the view."""

from PySide6.QtCore import QModelIndex, QRegularExpression, QSortFilterProxyModel

from iscedit.gui.table.model import FILTER_ROLE, SORT_ROLE, Index, IscModel
from iscedit.isc.document import Cell


class ShownRows(QSortFilterProxyModel):
    def __init__(self, source: IscModel) -> None:
        super().__init__(source)
        self._source = source
        self.setSourceModel(source)
        self.setSortRole(SORT_ROLE)
        self.setFilterRole(FILTER_ROLE)
        self.setDynamicSortFilter(False)  # a row must not jump away while it is being edited

    def cell_at(self, index: Index) -> Cell:
        return self.mapToSource(index).row(), index.column()

    def index_of(self, row: int, column: int) -> QModelIndex:
        """Return a cell's index in the view, which is invalid if the filter hides the row."""
        return self.mapFromSource(self._source.index(row, column))

    def rows(self) -> list[int]:
        """Return the document's rows, in the order shown."""
        return [self.cell_at(self.index(row, 0))[0] for row in range(self.rowCount())]

    def set_filter(self, text: str) -> None:
        """Show the satellites whose SVN, block or PRN starts with any of the words."""
        words = "|".join(map(QRegularExpression.escape, text.replace(",", " ").split()))
        option = QRegularExpression.PatternOption.CaseInsensitiveOption
        self.setFilterRegularExpression(QRegularExpression(f"(^| )({words})" if words else "", option))

    def arrange_again(self) -> None:
        if self.sortColumn() >= 0 or self.filterRegularExpression().pattern():
            self.invalidate()
            self.sort(self.sortColumn(), self.sortOrder())
