"""Keep the SVN column in place while the table scrolls sideways."""

from PySide6.QtCore import QPoint, QRect, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QStyleOptionViewItem, QTableView, QWidget

from iscedit.gui import theme
from iscedit.gui.table.delegate import CellDelegate
from iscedit.isc.columns import SVN


class FrozenColumn(QWidget):
    """A copy of the SVN column that stays at the table's left edge. A click scrolls back."""

    heading_clicked = Signal()
    row_clicked = Signal(int)

    def __init__(self, table: QTableView, delegate: CellDelegate) -> None:
        super().__init__(table)
        self._table, self._delegate = table, delegate

    def follow(self) -> None:
        table, top = self._table, self._table.frameWidth()
        viewport = table.viewport().geometry()
        self.setGeometry(viewport.left(), top, table.columnWidth(SVN), viewport.bottom() + 1 - top)
        self.setVisible(table.horizontalScrollBar().value() > 0)
        self.update()

    def row_at(self, place: QPoint) -> int:
        return self._table.rowAt(place.y() - self._table.horizontalHeader().height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().y() < self._table.horizontalHeader().height():
            self.heading_clicked.emit()
        else:
            self.row_clicked.emit(self.row_at(event.position().toPoint()))

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint the column. Qt repaints it with the cells below, since it is not declared opaque."""
        table, header = self._table, self._table.horizontalHeader()
        self._delegate.begin_repaint()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), table.palette().base())
            cell = QStyleOptionViewItem()
            for row in range(max(table.rowAt(0), 0), table.model().rowCount()):
                top = header.height() + table.rowViewportPosition(row)
                if top > self.height():
                    break
                cell.rect = QRect(0, top, self.width() - 1, table.rowHeight(row) - 1)
                self._delegate.paint(painter, cell, table.model().index(row, SVN))
                painter.fillRect(0, cell.rect.bottom() + 1, self.width(), 1, theme.colours().grid)
            header.paintSection(painter, QRect(0, 0, self.width(), header.height()), SVN)
            painter.fillRect(self.width() - 1, 0, 1, self.height(), theme.colours().muted)
