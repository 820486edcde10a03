"""Show the table widget. Outside it, cells are always the document's, whatever the sorting and filter."""

from typing import cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.gui.table.cursor import ARROWS, ENTER_KEYS, TAB_KEYS, SheetView
from iscedit.gui.table.delegate import CellDelegate
from iscedit.gui.table.editor import CellEditor
from iscedit.gui.table.frozen import FrozenColumn
from iscedit.gui.table.model import Index, IscModel
from iscedit.gui.table.proxy import ShownRows
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Cell

_FIRST_ISC = 2
_FEWEST_ROWS = 5  # with the header
_NO_ROWS = "No satellites yet. Use Add, paste records, or Update from Broadcast."
_NO_MATCH = "No satellite matches the filter."


class IscTable(SheetView):
    filter_cleared = Signal()
    fill_wanted = Signal(str)
    escaped = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._place: tuple[int | None, int] = None, 0
        session.changed.connect(self._note_place)
        self.source = IscModel(session, self)
        self._proxy = ShownRows(self.source)
        self.setModel(self._proxy)
        self._delegate = CellDelegate(self.source, self._proxy, self)
        self._delegate.left_by_key.connect(self.move_on)
        self._delegate.fill_wanted.connect(self.fill_wanted)
        self.setItemDelegate(self._delegate)
        self.frozen = FrozenColumn(self, self._delegate)
        self.frozen.heading_clicked.connect(lambda: self.cycle_sorting(SVN))
        self.frozen.row_clicked.connect(self._click_svn)
        self.setAccessibleName("Satellites")
        self.setAccessibleDescription("Type or press F2 to edit a value. F6 leaves the table.")
        trigger = QTableView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.setMinimumHeight(self.verticalHeader().defaultSectionSize() * _FEWEST_ROWS)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setHighlightSections(False)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self._width = 0
        self._svns: list[int | None] = []
        session.changed.connect(self._follow)
        session.opened.connect(self._reset)
        session.editors.append(self)

    def editor(self) -> CellEditor | None:
        return cast(CellEditor | None, self.indexWidget(self.currentIndex()))

    def is_editing(self) -> bool:
        return self.editor() is not None

    def finish_editing(self) -> bool:
        editor = self.editor()
        if editor and not self._delegate.finish(editor):
            editor.setFocus()
            return False
        return True

    def current_cell(self) -> Cell | None:
        row, column = self._proxy.cell_at(self.active_index())
        # Rows are removed from the model after they have left the document.
        return (row, column) if 0 <= row < len(self._session.document.records) else None

    def current_svn(self) -> int | None:
        return self._session.document.svns[cell[0]] if (cell := self.current_cell()) else None

    def selected_cells(self) -> list[Cell]:
        """Return the selected cells in the order shown."""
        indexes = sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column()))
        return [self._proxy.cell_at(index) for index in indexes]

    def shown_rows(self) -> list[int]:
        return self._proxy.rows()

    def go_to(self, row: int, column: int) -> None:
        if self.finish_editing():
            if not self._proxy.index_of(row, column).isValid():
                self._clear_filter()
            self.select(self._proxy.index_of(row, column))

    def set_filter(self, text: str) -> None:
        if self.finish_editing():
            self._proxy.set_filter(text)
            self._keep_a_cell_current()

    def cycle_sorting(self, column: int | None = None) -> None:
        """Sort ascending, descending, then the file's order, as clicks on the header do."""
        column = self.active_index().column() if column is None else column
        if column != self._proxy.sortColumn():
            self.sortByColumn(column, Qt.SortOrder.AscendingOrder)
        elif self._proxy.sortOrder() == Qt.SortOrder.AscendingOrder:
            self.sortByColumn(column, Qt.SortOrder.DescendingOrder)
        else:
            self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._may_handle(event):
            return
        is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if (
            event.text()
            or event.key() in (Qt.Key.Key_F2, *TAB_KEYS)
            or (event.key() in ARROWS and not is_shifted)
        ):
            self.return_to_active_cell()
        if event.key() in (*ENTER_KEYS, *TAB_KEYS):
            self.move_on(event)
            return
        if event.key() == Qt.Key.Key_Escape:
            self.escaped.emit()
        super().keyPressEvent(event)
        if editor := self.editor():
            editor.arrows_leave = event.key() != Qt.Key.Key_F2
            editor.end(False)

    def _may_handle(self, event: QKeyEvent) -> bool:
        """Tell whether a key may act on the table. While an editor is open, only paging may."""
        if not self.editor():
            return True
        return event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown) and self.finish_editing()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if self._delegate.is_finishing:  # Qt would repaint every cell after each edit
            self.update(self.currentIndex())
        else:
            super().focusInEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.finish_editing():
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self.editor():
            super().mouseMoveEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._width = event.size().width()  # of the viewport
        self._fit_columns()
        super().resizeEvent(event)
        self._follow_with_svns()
        bottom = self.visualRect(self.currentIndex()).bottom()
        if event.size().height() < bottom <= event.oldSize().height():  # a panel has pushed it out of view
            self.scrollTo(self.currentIndex())

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._follow_with_svns()

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        super().scrollTo(index, hint)
        covered = self.columnWidth(SVN) - self.columnViewportPosition(index.column())
        if index.column() > SVN and covered > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - covered)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._delegate.begin_repaint()
        super().paintEvent(event)
        if not self._proxy.rowCount():
            theme.paint_placeholder(self.viewport(), _NO_MATCH if self.source.rowCount() else _NO_ROWS)

    def _follow_with_svns(self) -> None:
        bar = self.horizontalScrollBar()
        bar.setValue(round(bar.value() / bar.singleStep()) * bar.singleStep())
        self.frozen.follow()

    def _click_svn(self, shown_row: int) -> None:
        if self.finish_editing():
            self.select(self._proxy.index(shown_row, SVN))
            self.setFocus()

    def _note_place(self) -> None:
        """Note the current satellite and column, before the model follows a change."""
        row, column = self._proxy.cell_at(self.currentIndex())
        self._place = self._svns[row] if row >= 0 else None, column

    def _follow(self) -> None:
        width = self.columnWidth(_FIRST_ISC)
        self._fit_columns()
        if self.columnWidth(_FIRST_ISC) != width:  # with another unit
            self.updateGeometries()
            self.scrollTo(self.active_index())
        self._follow_with_svns()
        if self._session.document.svns != self._svns:
            self._svns = self._session.document.svns
            self._proxy.arrange_again()
            # Rows may have come and gone anywhere, so the cursor finds its satellite again.
            svn, column = self._place
            row = self._svns.index(svn) if svn and self._svns.count(svn) == 1 else -1
            own = self._proxy.index_of(row, column)
            self.select(own if own.isValid() else self.currentIndex())
        self._keep_a_cell_current()

    def _keep_a_cell_current(self) -> None:
        if not self.selectionModel().hasSelection():
            current = self.currentIndex()
            self.select(current if current.isValid() else self._proxy.index(0, _FIRST_ISC))
        self.current_cell_changed.emit()

    def _clear_filter(self) -> None:
        self.set_filter("")
        self.filter_cleared.emit()

    def _reset(self) -> None:
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self._clear_filter()
        self.select(self._proxy.index(0, _FIRST_ISC))

    def _fit_columns(self) -> None:
        painter = self._delegate.cell_painter()
        svn_width, needed = painter.svn_width, painter.value_width
        room = self._width - svn_width
        # Only whole columns show, since half a number may have lost its sign.
        share, spare = divmod(max(room, needed), min(max(room // needed, 1), len(COLUMNS) - 1))
        self.setColumnWidth(SVN, svn_width + spare)
        for column in range(1, len(COLUMNS)):
            self.setColumnWidth(column, share)
        self.horizontalScrollBar().setSingleStep(share)
