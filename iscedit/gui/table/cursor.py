"""Move a table view's cursor and selection as a spreadsheet does."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from iscedit.gui.table.model import Index
from iscedit.isc.columns import SVN

_Move = QTableView.CursorAction
_Select = QItemSelectionModel.SelectionFlag

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
TAB_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
ARROWS: dict[int, QTableView.CursorAction] = {
    Qt.Key.Key_Up: _Move.MoveUp,
    Qt.Key.Key_Down: _Move.MoveDown,
    Qt.Key.Key_Left: _Move.MoveLeft,
    Qt.Key.Key_Right: _Move.MoveRight,
}


class SheetView(QTableView):
    """The view has an active cell, as a spreadsheet does, beside Qt's current cell.

    The two differ while a range is selected. The active cell is where the range was begun, and typing
    goes there. Qt's current cell is the range's moving end.
    """

    current_cell_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._active = QPersistentModelIndex()
        self._is_extending = False  # the cursor is stretching a range, so the active cell stays behind
        self._tab_start_column: int | None = None  # where a run of Tabs began, which Enter returns to

    def active_index(self) -> QModelIndex:
        """Return the active cell, or the current one if the active cell is no longer selected."""
        active = self.model().index(self._active.row(), self._active.column())
        return active if self.selectionModel().isSelected(active) else self.currentIndex()

    def select(
        self, index: QModelIndex, command: QItemSelectionModel.SelectionFlag = _Select.ClearAndSelect
    ) -> None:
        """Make the cell both active and current, and scroll to it. `NoUpdate` leaves the selection be."""
        if not index.isValid():
            return
        self._is_extending = False
        self._active = QPersistentModelIndex(index)
        self.selectionModel().setCurrentIndex(index, command)
        self.scrollTo(index)

    def return_to_active_cell(self) -> None:
        active = self.active_index()
        if active != self.currentIndex():
            self.select(active, _Select.NoUpdate)

    def select_rows(self) -> None:
        self._widen_selection(_Select.Rows)

    def select_columns(self) -> None:
        self._widen_selection(_Select.Columns)

    def move_on(self, event: QKeyEvent) -> None:
        """Move the cursor for Enter or Tab, or for an arrow that ends an edit."""
        key = event.key()
        is_shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        is_backward = is_shifted or key == Qt.Key.Key_Backtab

        if key in ARROWS:
            self.select(self._index_after(ARROWS[key]))
        elif len(self.selectedIndexes()) > 1:
            self._move_within_selection(is_backward, by_columns=key in ENTER_KEYS)
        elif key in TAB_KEYS:
            self._move_for_tab(is_backward)
        else:
            self._move_for_enter(is_backward)

    def selectionCommand(
        self, index: Index, event: QEvent | None = None
    ) -> QItemSelectionModel.SelectionFlag:
        """Note whether a range is being stretched, and make the selection follow keys such as Ctrl+End."""
        command = super().selectionCommand(index, event)
        # Qt's flag `Current` means "replace the range that is being made", as for Shift or a drag.
        self._is_extending = bool(command & _Select.Current)

        # For some keys Qt would move the cursor alone.
        leaves_selection_behind = isinstance(event, QKeyEvent) and command == _Select.NoUpdate
        return _Select.ClearAndSelect if leaves_selection_behind else command

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._tab_start_column = None
        if not self._is_extending:
            self._active = QPersistentModelIndex(current)
        self.current_cell_changed.emit()

    def _move_within_selection(self, is_backward: bool, by_columns: bool) -> None:
        """Go to the next selected cell, and from the last to the first. SVNs are passed over if possible."""
        selected = self.selectedIndexes()
        value_cells = [index for index in selected if index.column() != SVN]
        stops = value_cells or selected

        current = self.currentIndex()
        if current not in stops:
            stops.append(current)  # only to find which stop comes after it

        if by_columns:
            stops.sort(key=lambda index: (index.column(), index.row()))
        else:
            stops.sort(key=lambda index: (index.row(), index.column()))

        step = -1 if is_backward else 1
        next_stop = stops[(stops.index(current) + step) % len(stops)]
        self.select(next_stop, _Select.NoUpdate)

    def _move_for_tab(self, is_backward: bool) -> None:
        start_column = self._tab_start_column  # read first, since every move clears it
        if start_column is None:
            start_column = self.currentIndex().column()

        if is_backward:
            self.select(self._index_after(_Move.MovePrevious))
        else:
            self.select(self._index_after(_Move.MoveNext))
            # Past the end of a row, the next number typed is a value, and must not replace an SVN.
            if self.currentIndex().column() == SVN:
                self.select(self._index_after(_Move.MoveRight))

        self._tab_start_column = start_column

    def _move_for_enter(self, is_backward: bool) -> None:
        """Go up or down. After L1M, Tab, L2M, Enter, the cursor is on the next row's L1M."""
        if is_backward:
            self.select(self._index_after(_Move.MoveUp))
            return

        target = self._index_after(_Move.MoveDown)
        is_in_next_row = target.row() != self.currentIndex().row()
        if is_in_next_row and self._tab_start_column is not None:
            target = target.siblingAtColumn(self._tab_start_column)
        self.select(target)

    def _index_after(self, move: QTableView.CursorAction) -> QModelIndex:
        """Return where the move would take the cursor. Despite its name, Qt's method moves nothing."""
        return self.moveCursor(move, Qt.KeyboardModifier.NoModifier)

    def _widen_selection(self, rows_or_columns: QItemSelectionModel.SelectionFlag) -> None:
        self.return_to_active_cell()
        selection_model = self.selectionModel()
        selection_model.select(selection_model.selection(), _Select.ClearAndSelect | rows_or_columns)
