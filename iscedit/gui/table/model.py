"""Present the document's records as a table."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from iscedit.gnss.units import Unit
from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.gui.table.cell_content import CellContent, CellStyle
from iscedit.gui.table.rows import RowState, row_states
from iscedit.isc.columns import COLUMNS, DESCRIPTIONS, SVN
from iscedit.isc.document import Cell, Document, cell_name
from iscedit.isc.editing.cells import with_typed
from iscedit.system.errors import IscError

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()
SORT_ROLE = Role.UserRole + 1
FILTER_ROLE = Role.UserRole + 2

_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_ALL_COLUMNS = range(len(COLUMNS))
_CELL_DATA_BY_ROLE: dict[int, Callable[[CellContent], object]] = {
    Role.DisplayRole: CellContent.shown_text,
    Role.EditRole: CellContent.text_to_edit,
    Role.ToolTipRole: CellContent.tooltip,
    Role.AccessibleTextRole: CellContent.spoken_text,
    Role.AccessibleDescriptionRole: CellContent.remarks,
    SORT_ROLE: CellContent.sort_key,
}
_HEADER_TEXTS_BY_ROLE: dict[int, tuple[str, ...]] = {
    Role.DisplayRole: COLUMNS,
    Role.ToolTipRole: tuple(theme.tooltip(description) for description in DESCRIPTIONS),
    Role.AccessibleDescriptionRole: DESCRIPTIONS,
}


class _Typing(NamedTuple):
    """Text that stands in a cell's editor, with the unit that it is read in."""

    cell: Cell
    text: str
    unit: Unit


class IscModel(QAbstractTableModel):
    """The model has a row for each record, in the document's order."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session

        # What the views were last told of. `_follow` compares it with the session.
        self._rows: list[RowState] = []
        self._announced_unit = session.unit
        self._announced_constellation = session.constellation

        # The styles of each row that has been painted since it last changed.
        self._styles: dict[int, list[CellStyle]] = {}

        # The editor tries its text after every key. Enter then reuses the document of the last try.
        self._last_typing: _Typing | None = None
        self._document_after_typing = session.document

        session.changed.connect(self._follow)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS if index.isValid() else Qt.ItemFlag.NoItemFlags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role not in _HEADER_TEXTS_BY_ROLE:
            return None
        if orientation != Qt.Orientation.Horizontal or section not in _ALL_COLUMNS:
            return None

        text = _HEADER_TEXTS_BY_ROLE[role][section]
        if role == Role.DisplayRole and section != SVN:
            return f"{text} ({self.session.unit})"
        return text

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == FILTER_ROLE and index.isValid():
            return self._filter_text(index.row())

        get_data = _CELL_DATA_BY_ROLE.get(role)
        if get_data is None or not index.isValid():
            return None
        return get_data(self._content(index.row(), index.column()))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or not index.isValid():
            return False

        try:
            edited = self.after_typing(index, str(value))
        except IscError as error:
            self.session.tell(f"The value was refused: {error}.", "error")
            return False

        record = self._rows[index.row()].record
        self.session.edit(f"Edit {cell_name(record, index.column())}", edited)
        return True

    def after_typing(self, index: Index, text: str) -> Document:
        """Return the document with the text in the cell, or raise IscError if the text is invalid."""
        document = self.session.document
        cell = (index.row(), index.column())
        if self.is_as_shown(*cell, text):  # it may be rounded, so it must not be read back
            return document

        typing = _Typing(cell, text, self.session.unit)
        if typing != self._last_typing:
            self._document_after_typing = with_typed(document, {cell: text}, typing.unit)
            self._last_typing = typing
        return self._document_after_typing

    def is_as_shown(self, row: int, column: int, text: str) -> bool:
        """Tell whether the text is the one that the cell's editor opens with."""
        return text == self._content(row, column).text_to_edit()

    def cell_style(self, row: int, column: int) -> CellStyle:
        return self._row_styles(row)[column]

    def _row_styles(self, row: int) -> list[CellStyle]:
        if row not in self._styles:
            self._styles[row] = [self._content(row, column).style() for column in _ALL_COLUMNS]
        return self._styles[row]

    def _content(self, row: int, column: int) -> CellContent:
        return CellContent(self._rows[row], column, self.session.unit, self.session.constellation)

    def _filter_text(self, row: int) -> str:
        """Return the words that the filter can find the row by, such as "62 G25 IIF"."""
        svn = self._rows[row].record.svn
        svn_text = str(svn) if svn else ""
        return " ".join([svn_text, *self.cell_style(row, SVN).labels])

    def _follow(self) -> None:
        """Catch up with the session.

        The views are told of just the rows that differ. A reset would lose their selection and scrolling.
        """
        session = self.session
        self._last_typing = None  # it was tried on the document before this one
        self._document_after_typing = session.document

        # First the rows that have come or gone, so that old and new can be compared one to one.
        new_rows = row_states(session)
        self._match_row_count(new_rows)
        old_rows = self._rows
        self._rows = new_rows

        # Another unit or constellation can change any cell, and the headings name the unit.
        if session.unit != self._announced_unit or session.constellation != self._announced_constellation:
            self._announced_unit = session.unit
            self._announced_constellation = session.constellation
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(COLUMNS) - 1)
            changed_rows = list(range(len(new_rows)))
        else:
            changed_rows = [row for row, state in enumerate(new_rows) if state != old_rows[row]]

        if changed_rows:
            self._announce_changes(changed_rows)

    def _match_row_count(self, new_rows: list[RowState]) -> None:
        """Insert or remove one run of rows, at the first row where the satellites differ.

        For example, from SVNs 50, 62, 74 to 50, 55, 62, 74, a row is inserted after the first. If rows have
        come or gone elsewhere too, those in between are announced as changed afterwards.
        """
        old_rows = self._rows
        if len(new_rows) == len(old_rows):
            return

        self._styles.clear()  # they are stored by row, and the rows are about to move
        start = _first_row_with_other_svn(old_rows, new_rows)
        end = start + abs(len(new_rows) - len(old_rows))
        if len(new_rows) > len(old_rows):
            self.beginInsertRows(NO_PARENT, start, end - 1)
            self._rows = old_rows[:start] + new_rows[start:end] + old_rows[start:]
            self.endInsertRows()
        else:
            self.beginRemoveRows(NO_PARENT, start, end - 1)
            self._rows = old_rows[:start] + old_rows[end:]
            self.endRemoveRows()

    def _announce_changes(self, changed_rows: list[int]) -> None:
        """Forget the styles of the rows, and have the views repaint them."""
        first_row = changed_rows[0]
        old_styles = self._styles.get(first_row)
        for row in changed_rows:
            self._styles.pop(row, None)

        # The usual edit changes one cell, and need not repaint its whole row.
        columns = list(_ALL_COLUMNS)
        if len(changed_rows) == 1 and old_styles is not None:
            new_styles = self._row_styles(first_row)
            restyled_columns = [column for column in columns if new_styles[column] != old_styles[column]]
            if restyled_columns:
                columns = restyled_columns

        top_left = self.index(first_row, columns[0])
        bottom_right = self.index(changed_rows[-1], columns[-1])
        self.dataChanged.emit(top_left, bottom_right)


def _first_row_with_other_svn(old_rows: list[RowState], new_rows: list[RowState]) -> int:
    """Return the first row where the two lists differ in their SVN, or else where the shorter one ends."""
    shared_count = min(len(old_rows), len(new_rows))
    for row in range(shared_count):
        if old_rows[row].record.svn != new_rows[row].record.svn:
            return row
    return shared_count
