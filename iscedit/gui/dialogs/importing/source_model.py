"""Present a grid's cells with a tick for each row, and mark the figures that will be taken."""

from collections.abc import Collection

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont

from iscedit.changes.table_import import TableReading
from iscedit.gui import theme
from iscedit.system.text import sentence, shortened
from iscedit.tables.grid import Cell, Grid, Position
from iscedit.tables.roles import Column, RowRole

TICK_COLUMN = 0  # the grid's columns follow it
_MAX_CELL_LENGTH = 200
_ROOT = QModelIndex()

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole


class SourceModel(QAbstractTableModel):
    """The model changes nothing itself: it emits `ticked`, and is then given the new reading."""

    ticked = Signal(list, bool)  # the rows, and whether they are to be used

    def __init__(self, grid: Grid, reading: TableReading) -> None:
        super().__init__()
        self.grid = grid
        self._column_count = reading.suggestion.header.width or grid.width
        self._take(reading)

    def show_reading(self, reading: TableReading) -> None:
        self._take(reading)
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))

    def _take(self, reading: TableReading) -> None:
        self._suggestion = reading.suggestion
        self._taken = {figure.position: figure for figure in reading.taken}

    def index_of(self, position: Position) -> QModelIndex:
        row, column = position
        return self.index(row, column + 1)

    def is_used(self, row: int) -> bool:
        return self._suggestion.roles.rows[row] is not RowRole.LEFT_OUT

    def is_prose(self, row: int) -> bool:
        """Tell whether the row is shown as one line across the columns, since it does not fit them."""
        cells = self.grid.rows[row].cells
        if self.grid.sheet:
            return not any(cell.text for cell in cells[1:])
        return len(cells) == 1 or any(cell.text for cell in cells[self._column_count :])

    def rows_like(self, index: QModelIndex) -> Collection[int]:
        """Return the rows that have the same text as this cell, in its column."""
        column = index.column() - 1
        text = self._cell(index).text
        return [number for number, row in enumerate(self.grid.rows) if row.cell(column).text == text]

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._column_count + 1

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsUserCheckable if index.column() == TICK_COLUMN else flags

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> str | None:
        is_row_heading = section == TICK_COLUMN and orientation is Qt.Orientation.Horizontal
        if role != _Role.DisplayRole:
            return None
        return ("Row" if self.grid.sheet else "Line") if is_row_heading else ""

    def setData(self, index: _Index, value: object, role: int = _Role.EditRole) -> bool:
        if role != _Role.CheckStateRole or index.column() != TICK_COLUMN:
            return False
        self.ticked.emit([index.row()], Qt.CheckState(value) is Qt.CheckState.Checked)
        return True

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        if not index.isValid():
            return None
        if role == _Role.ToolTipRole:
            explanation = self._explanation(index)
            return theme.tooltip(explanation) if explanation else None
        if role == _Role.AccessibleDescriptionRole:
            return self._explanation(index)
        if index.column() == TICK_COLUMN:
            return self._tick_data(index.row(), role)
        return self._cell_data(index, role)

    def _tick_data(self, row: int, role: int) -> object:
        if role == _Role.DisplayRole:
            return str(self.grid.rows[row].line)
        if role == _Role.CheckStateRole:
            return Qt.CheckState.Checked if self.is_used(row) else Qt.CheckState.Unchecked
        if role == _Role.DecorationRole and row in self._suggestion.row_doubts:
            return theme.icon("warning")
        return None

    def _cell_data(self, index: _Index, role: int) -> object:
        row = index.row()
        column = index.column() - 1
        is_taken = (row, column) in self._taken
        row_role = self._suggestion.roles.rows[row]

        if role == _Role.DisplayRole:
            return shortened(self._text(index), _MAX_CELL_LENGTH)
        if role == _Role.BackgroundRole and is_taken:
            return theme.colours().tints["info"]
        if role == _Role.FontRole:
            font = QFont()
            font.setBold(is_taken)  # a mark beside the colour
            font.setItalic(row_role in (RowRole.HEADING, RowRole.LABEL))
            font.setStrikeOut(self._cell(index).is_struck)
            return font
        if role == _Role.ForegroundRole:
            is_ignored = row_role is RowRole.DATA and self._suggestion.roles.columns[column] is Column.IGNORED
            return theme.colours().muted if is_ignored or row_role is RowRole.LEFT_OUT else None
        return None

    def _cell(self, index: _Index) -> Cell:
        return self.grid.rows[index.row()].cell(index.column() - 1)

    def _text(self, index: _Index) -> str:
        if not self.is_prose(index.row()):
            return self._cell(index).text
        texts = [cell.text for cell in self.grid.rows[index.row()].cells if cell.text]
        separator = " " if self.grid.is_split_by_spaces else "  |  "
        return separator.join(texts) if index.column() == 1 else ""

    def _explanation(self, index: _Index) -> str:
        row = index.row()
        if figure := self._taken.get((row, index.column() - 1)):
            prn = f" (PRN {figure.prn})" if figure.prn else ""
            return f"Taken as {figure.signal} of SVN {figure.svn}{prn}."
        if doubt := self._suggestion.row_doubts.get(row):
            return f"{sentence(doubt)} Tick the row to take it all the same."
        if self.grid.rows[row].is_hidden:
            return "This row is hidden in the sheet."
        return ""
