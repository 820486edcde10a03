"""Move a table view's cursor and selection as a spreadsheet does."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from iscedit.gui.table.model import Index
from iscedit.isc.columns import SVN

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
TAB_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
_Move = QTableView.CursorAction
_Select = QItemSelectionModel.SelectionFlag
ARROWS: dict[int, QTableView.CursorAction] = {
    Qt.Key.Key_Up: _Move.MoveUp,
    Qt.Key.Key_Down: _Move.MoveDown,
    Qt.Key.Key_Left: _Move.MoveLeft,
    Qt.Key.Key_Right: _Move.MoveRight,
}


class SheetView(QTableView):
    """Qt's current cell is the moving end of a range. Typing goes to the active cell, where it was begun."""

    current_cell_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._active = QPersistentModelIndex()
        self._is_extending = False
        self._first_tabbed: int | None = None  # the column that Enter returns to

    def active_index(self) -> QModelIndex:
        active = self.model().index(self._active.row(), self._active.column())
        return active if self.selectionModel().isSelected(active) else self.currentIndex()

    def select(
        self, index: QModelIndex, command: QItemSelectionModel.SelectionFlag = _Select.ClearAndSelect
    ) -> None:
        if index.isValid():
            self._is_extending, self._active = False, QPersistentModelIndex(index)
            self.selectionModel().setCurrentIndex(index, command)
            self.scrollTo(index)

    def return_to_active_cell(self) -> None:
        if (active := self.active_index()) != self.currentIndex():
            self.select(active, _Select.NoUpdate)

    def select_rows(self) -> None:
        self._widen_selection(_Select.Rows)

    def select_columns(self) -> None:
        self._widen_selection(_Select.Columns)

    def move_on(self, event: QKeyEvent) -> None:
        """Move the cursor for Enter or Tab, or for an arrow that ends an edit."""
        key, start, first_tabbed = event.key(), self.currentIndex(), self._first_tabbed
        is_back = key == Qt.Key.Key_Backtab or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in ARROWS:
            self.select(self._moved(ARROWS[key]))
        elif len(self.selectedIndexes()) > 1:
            self.select(self._next_selected(is_back, by_columns=key in ENTER_KEYS), _Select.NoUpdate)
        elif key in TAB_KEYS:
            self.select(self._moved(_Move.MovePrevious if is_back else _Move.MoveNext))
            if self.currentIndex().column() == SVN and not is_back:  # the next number is no new name
                self.select(self._moved(_Move.MoveRight))
            self._first_tabbed = start.column() if first_tabbed is None else first_tabbed
        else:
            below = self._moved(_Move.MoveUp if is_back else _Move.MoveDown)
            returns = first_tabbed is not None and not is_back and below.row() != start.row()
            self.select(below.siblingAtColumn(first_tabbed or 0) if returns else below)

    def selectionCommand(
        self, index: Index, event: QEvent | None = None
    ) -> QItemSelectionModel.SelectionFlag:
        """Keep the selection with the cursor, which Qt lets Ctrl+End move away from it."""
        command = super().selectionCommand(index, event)
        self._is_extending = bool(command & _Select.Current)
        is_parting = isinstance(event, QKeyEvent) and command == _Select.NoUpdate
        return _Select.ClearAndSelect if is_parting else command

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._first_tabbed = None
        if not self._is_extending:
            self._active = QPersistentModelIndex(current)
        self.current_cell_changed.emit()

    def _moved(self, move: QTableView.CursorAction) -> QModelIndex:
        return self.moveCursor(move, Qt.KeyboardModifier.NoModifier)

    def _next_selected(self, is_back: bool, by_columns: bool) -> QModelIndex:
        current = self.currentIndex()
        cells = [each for each in self.selectedIndexes() if each.column() != SVN] or self.selectedIndexes()
        cells += [] if current in cells else [current]
        cells.sort(
            key=lambda cell: (cell.column(), cell.row()) if by_columns else (cell.row(), cell.column())
        )
        return cells[(cells.index(current) + (-1 if is_back else 1)) % len(cells)]

    def _widen_selection(self, to: QItemSelectionModel.SelectionFlag) -> None:
        self.return_to_active_cell()
        self.selectionModel().select(self.selectionModel().selection(), _Select.ClearAndSelect | to)
