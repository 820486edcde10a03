"""The table widget. Outside it, cells are always the document's, whatever the sorting and filter."""

from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QRegularExpression,
    QSortFilterProxyModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.gui.table.delegate import CellDelegate
from iscedit.gui.table.editor import CellEditor
from iscedit.gui.table.model import FILTER_ROLE, NO_PARENT, SORT_ROLE, Index, IscModel
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.edits import Cell

_FIRST_ISC = 2
_Move = QTableView.CursorAction
_MOVES: dict[int, QTableView.CursorAction] = {
    Qt.Key.Key_Tab: _Move.MoveNext,
    Qt.Key.Key_Backtab: _Move.MovePrevious,
    Qt.Key.Key_Up: _Move.MoveUp,
}


class IscTable(QTableView):
    current_cell_changed = Signal()
    filter_cleared = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._place: tuple[int | None, int] = None, 0
        session.changed.connect(self._note_place)
        self.source = IscModel(session, self)
        self._proxy = QSortFilterProxyModel(self)
        self._proxy.setSourceModel(self.source)
        self._proxy.setSortRole(SORT_ROLE)
        self._proxy.setFilterRole(FILTER_ROLE)
        self._proxy.setDynamicSortFilter(False)  # a row must not jump away while it is being edited
        self.setModel(self._proxy)
        self._delegate = CellDelegate(self.source, self._proxy, self)
        self._delegate.left_by_key.connect(self._move_on)
        self.setItemDelegate(self._delegate)
        self.setAccessibleName("Satellites")
        self.setAccessibleDescription("Type or press F2 to edit a value. F6 leaves the table.")
        trigger = QTableView.EditTrigger
        self.setEditTriggers(trigger.DoubleClicked | trigger.EditKeyPressed | trigger.AnyKeyPressed)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setHighlightSections(False)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self._width = 0
        self._svns: list[int | None] = []
        session.changed.connect(self._follow)
        session.opened.connect(self._start_afresh)
        session.typing_places.append(self)

    def editor(self) -> CellEditor | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, CellEditor) else None

    def is_editing(self) -> bool:
        return self.editor() is not None

    def finish_editing(self) -> bool:
        editor = self.editor()
        if editor and not self._delegate.finish(editor):
            editor.setFocus()
            return False
        return True

    def current_cell(self) -> Cell | None:
        index = self._proxy.mapToSource(self.currentIndex())
        # Rows are removed from the model after they have left the document.
        is_there = index.isValid() and index.row() < len(self._session.document.records)
        return (index.row(), index.column()) if is_there else None

    def selected_cells(self) -> list[Cell]:
        """In the order shown."""
        indexes = sorted(self.selectedIndexes(), key=lambda index: (index.row(), index.column()))
        return [(index.row(), index.column()) for index in map(self._proxy.mapToSource, indexes)]

    def shown_rows(self) -> list[int]:
        return [
            self._proxy.mapToSource(self._proxy.index(row, 0)).row() for row in range(self._proxy.rowCount())
        ]

    def go_to(self, row: int, column: int) -> None:
        if not self.finish_editing():
            return
        source = self.source.index(row, column)
        if not self._proxy.mapFromSource(source).isValid():
            self._clear_filter()
        self._select(self._proxy.mapFromSource(source))

    def set_filter(self, text: str) -> None:
        """Show the satellites whose SVN, block or PRN starts with any of the words."""
        if not self.finish_editing():
            return
        words = "|".join(map(QRegularExpression.escape, text.replace(",", " ").split()))
        option = QRegularExpression.PatternOption.CaseInsensitiveOption
        self._proxy.setFilterRegularExpression(QRegularExpression(f"(^| )({words})" if words else "", option))
        self._keep_a_cell_current()

    def cycle_sorting(self) -> None:
        """Ascending, descending, then the file's order, as clicks on the header do."""
        column = self.currentIndex().column()
        if column != self._proxy.sortColumn():
            self.sortByColumn(column, Qt.SortOrder.AscendingOrder)
        elif self._proxy.sortOrder() == Qt.SortOrder.AscendingOrder:
            self.sortByColumn(column, Qt.SortOrder.DescendingOrder)
        else:
            self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)

    def selectionCommand(
        self, index: Index, event: QEvent | None = None
    ) -> QItemSelectionModel.SelectionFlag:
        """Qt lets Ctrl+End move the cursor away from the selection, which is what Del and Paste act on."""
        command = super().selectionCommand(index, event)
        is_parting = isinstance(event, QKeyEvent) and command == QItemSelectionModel.SelectionFlag.NoUpdate
        return QItemSelectionModel.SelectionFlag.ClearAndSelect if is_parting else command

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.current_cell_changed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._may_handle(event):
            return
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._move_on(event)
        else:
            super().keyPressEvent(event)

    def _may_handle(self, event: QKeyEvent) -> bool:
        """Of the keys that an open editor passes up, only paging may act on the table."""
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
        bottom = self.visualRect(self.currentIndex()).bottom()
        if event.size().height() < bottom <= event.oldSize().height():  # a message has pushed it out of view
            self.scrollTo(self.currentIndex())

    def paintEvent(self, event: QPaintEvent) -> None:
        self._delegate.begin_repaint()
        super().paintEvent(event)
        if not self._proxy.rowCount():
            text = "No satellites yet. Use Add, paste records, or Update from Broadcast."
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.colours().muted)
                text = "No satellite matches the filter." if self.source.rowCount() else text
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)

    def _move_on(self, event: QKeyEvent) -> None:
        is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        move = _MOVES.get(event.key(), _Move.MoveUp if is_shifted else _Move.MoveDown)
        self._select(self.moveCursor(move, Qt.KeyboardModifier.NoModifier))

    def _select(self, index: QModelIndex) -> None:
        if index.isValid():
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            self.scrollTo(index)

    def _note_place(self) -> None:
        """Before the model follows a change, while rows are still the old document's."""
        index = self._proxy.mapToSource(self.currentIndex())
        self._place = (self._svns[index.row()], index.column()) if index.isValid() else (None, 0)

    def _follow(self) -> None:
        self._fit_columns()
        svns = self._session.document.svns
        if svns != self._svns:
            self._svns = svns
            if self._proxy.sortColumn() >= 0 or self._proxy.filterRegularExpression().pattern():
                self._proxy.invalidate()
                self._proxy.sort(self._proxy.sortColumn(), self._proxy.sortOrder())
            # Rows may have come and gone anywhere, so the cursor finds its satellite again.
            svn, column = self._place
            is_there = svn and svns.count(svn) == 1
            own = (
                self._proxy.mapFromSource(self.source.index(svns.index(svn), column))
                if is_there
                else NO_PARENT
            )
            self._select(own if own.isValid() else self.currentIndex())
        self._keep_a_cell_current()

    def _keep_a_cell_current(self) -> None:
        if not self.selectionModel().hasSelection():
            current = self.currentIndex()
            self._select(current if current.isValid() else self._proxy.index(0, _FIRST_ISC))
        self.current_cell_changed.emit()

    def _clear_filter(self) -> None:
        self.set_filter("")
        self.filter_cleared.emit()

    def _start_afresh(self) -> None:
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self._clear_filter()
        self._select(self._proxy.index(0, _FIRST_ISC))

    def _fit_columns(self) -> None:
        painter = self._delegate.cell_painter()
        svn_width, needed = painter.svn_width, painter.value_width
        share, spare = divmod(self._width - svn_width, len(COLUMNS) - 1)
        self.setColumnWidth(SVN, svn_width + (spare if share >= needed else 0))
        for column in range(1, len(COLUMNS)):
            self.setColumnWidth(column, max(share, needed))
