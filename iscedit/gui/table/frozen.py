"""Keep the SVN column in place while the table scrolls sideways."""

from PySide6.QtCore import QRect, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QStyleOptionViewItem, QTableView, QWidget

from iscedit.gui import theme
from iscedit.gui.table.delegate import CellDelegate
from iscedit.isc.columns import SVN


class FrozenColumn(QWidget):
    """A copy of the SVN column that stays at the table's left edge. A click scrolls back."""

    heading_clicked = Signal()
    row_clicked = Signal(int)  # the row as shown, or -1 below the last

    def __init__(self, table: QTableView, delegate: CellDelegate) -> None:
        super().__init__(table)
        self._table = table
        self._delegate = delegate

    def follow(self) -> None:
        """Cover the table's left edge from the heading down, but only while it is scrolled sideways."""
        table = self._table
        viewport = table.viewport().geometry()
        top = table.frameWidth()
        height = viewport.bottom() + 1 - top
        self.setGeometry(viewport.left(), top, table.columnWidth(SVN), height)
        self.setVisible(table.horizontalScrollBar().value() > 0)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        header_height = self._table.horizontalHeader().height()
        if event.position().y() < header_height:
            self.heading_clicked.emit()
        else:
            viewport_y = event.position().toPoint().y() - header_height
            self.row_clicked.emit(self._table.rowAt(viewport_y))

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Paint the column. Qt repaints it with the cells below, since it is not declared opaque."""
        header = self._table.horizontalHeader()
        heading_area = QRect(0, 0, self.width(), header.height())
        right_border = QRect(self.width() - 1, 0, 1, self.height())

        self._delegate.begin_repaint()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._table.palette().base())
            self._paint_cells(painter)
            header.paintSection(painter, heading_area, SVN)
            painter.fillRect(right_border, theme.colours().muted)

    def _paint_cells(self, painter: QPainter) -> None:
        """Paint the SVNs that are in sight, each with a grid line below it."""
        table = self._table
        header_height = table.horizontalHeader().height()
        first_row_in_sight = max(table.rowAt(0), 0)
        option = QStyleOptionViewItem()

        for row in range(first_row_in_sight, table.model().rowCount()):
            top = header_height + table.rowViewportPosition(row)
            if top > self.height():
                break
            option.rect = QRect(0, top, self.width() - 1, table.rowHeight(row) - 1)
            self._delegate.paint(painter, option, table.model().index(row, SVN))

            grid_line = QRect(0, option.rect.bottom() + 1, self.width(), 1)
            painter.fillRect(grid_line, theme.colours().grid)
