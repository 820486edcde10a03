"""Present the document's records as a table."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from iscedit.gnss.delays import is_in_range, is_not_available, is_not_set
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit
from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.columns import COLUMN_OF, COLUMNS, DESCRIPTIONS, SIGNAL_IN, SVN
from iscedit.isc.document import Document, cell_name
from iscedit.isc.editing.cells import with_typed
from iscedit.isc.editing.notes import notes_by_row
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.values.typed import editable_text
from iscedit.system.errors import IscError
from iscedit.system.text import shortened

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()
SORT_ROLE = Role.UserRole + 1
FILTER_ROLE = Role.UserRole + 2
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_LAST = 1e300  # sorts what is no number after all numbers


class CellStyle(NamedTuple):
    """The text, colours and marks that a cell is painted with."""

    text: str
    labels: tuple[str, ...]  # beside the SVN: the PRN or why there is none, and the block
    has_note: bool
    is_svn: bool
    is_number: bool
    is_muted: bool
    is_changed: bool
    is_kept: bool
    mark: Severity | None
    tint: Severity | None


class IscModel(QAbstractTableModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self._records: list[Entry] = []
        self._saved: list[Entry | None] = []
        self._problems: dict[int, list[tuple[int, Problem]]] = {}  # by row, each with its column
        self._styles: dict[int, list[CellStyle]] = {}
        self._notes: dict[int, str] = {}
        self._kept: dict[int, dict[int, str]] = {}  # the reasons, by row and column
        self._typed: tuple[object, Document] = None, session.document  # kept from the last key for Enter
        self._setting = session.unit, session.constellation
        session.changed.connect(self._follow)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._records)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS if index.isValid() else Qt.ItemFlag.NoItemFlags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if (
            role not in _HEADER_ROLES
            or orientation != Qt.Orientation.Horizontal
            or not 0 <= section < len(COLUMNS)
        ):
            return None
        text = _HEADER_ROLES[role][section]
        return f"{text} ({self.session.unit})" if role == Role.DisplayRole and section != SVN else text

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        getter = _GETTERS.get(role)
        return getter(self, index.row(), index.column()) if getter and index.isValid() else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or not index.isValid():
            return False
        try:
            edited = self.after_typing(index, str(value))
        except IscError as error:
            self.session.tell(f"The value was refused: {error}.", "error")
            return False
        self.session.edit(f"Edit {cell_name(self._records[index.row()], index.column())}", edited)
        return True

    def after_typing(self, index: Index, text: str) -> Document:
        """Return the document with the text in the cell, or raise IscError if the text is invalid."""
        session, cell = self.session, (index.row(), index.column())
        if self.is_as_shown(*cell, text):  # it may be rounded, so it must not be read back
            return session.document
        if self._typed[0] != (typing := (cell, text, session.unit)):
            self._typed = typing, with_typed(session.document, {cell: text}, session.unit)
        return self._typed[1]

    def is_as_shown(self, row: int, column: int, text: str) -> bool:
        return text == self._editable(row, column)

    def cell_style(self, row: int, column: int) -> CellStyle:
        if row not in self._styles:
            self._styles[row] = [self._cell_style(row, each) for each in range(len(COLUMNS))]
        return self._styles[row][column]

    def _cell_style(self, row: int, column: int) -> CellStyle:
        record = self._records[row]
        value = record.value(column)
        problems = self._problems_at(row, column)
        mark = min((problem.severity for problem in problems), default=None)  # "error" sorts first
        satellite = self.session.constellation.satellite(record.svn) if column == SVN else None
        day = self.session.constellation.day
        prn = satellite and (satellite.prn_on(day) or ("retired" if satellite.is_retired(day) else "not yet"))
        is_filler = value is not None and (not value or is_not_available(value))
        return CellStyle(
            self._shown(row, column),
            (prn, satellite.block.name) if satellite and prn else (),
            column == SVN and row in self._notes,
            column == SVN,
            value is not None,
            not mark and (is_filler or prn in ("retired", "not yet") or column == COLUMN_OF[Signal.TGD]),
            self._is_changed(row, column),
            column in self._kept.get(row, ()),
            mark,
            mark if record.is_complete else Severity.ERROR,
        )

    def _shown(self, row: int, column: int) -> str:
        record, unit = self._records[row], self.session.unit
        value = record.value(column)
        if value is None or (unit is Unit.SECONDS and not is_not_available(value)):
            return shortened(record.token(column) or "")
        return unit.shown(value)

    def _spoken(self, row: int, column: int) -> str:
        record = self._records[row]
        value = record.value(column)
        shown = self._shown(row, column) if value is None else self.session.unit.labelled(value)
        return f"{cell_name(record, column)}: {shown}"

    def _editable(self, row: int, column: int) -> str:
        record, unit = self._records[row], self.session.unit
        value = record.value(column)
        if value is None or not is_in_range(value) or (unit is Unit.SECONDS and not is_not_available(value)):
            return shortened(record.token(column) or "", 120)
        return editable_text(value, unit)

    def _remarks(self, row: int, column: int) -> str:
        remarks = [
            f"{problem.severity.title()}: {problem.message}" for problem in self._problems_at(row, column)
        ]
        record, saved = self._records[row], self._saved[row]
        if column == SVN and row in self._notes:
            remarks.append(
                "Note: " + "\n".join(shortened(line, 300) for line in self._notes[row].split("\n")[:20])
            )
        elif column != SVN and is_not_set(SIGNAL_IN[column], record.value(column)):
            block = self.session.constellation.block(record.svn)
            is_sent = not block or SIGNAL_IN[column] in block.signals
            remarks.append(
                "Not set: no figure has been entered"
                if is_sent
                else "Not set: the satellite has no such signal"
            )
        if (reason := self._kept.get(row, {}).get(column)) is not None:
            kept = f"Kept: {shortened(reason, 300)}" if reason else "Kept"
            remarks.append(f"{kept}\nRight-click to stop keeping it.")
        if saved is None:
            remarks.append("New, not saved yet")
        elif self._is_changed(row, column):
            value = saved.value(column)
            was = shortened(saved.token(column) or "nothing")
            if value is not None and self.session.unit is not Unit.SECONDS:
                was = f"{self.session.unit.labelled(value)} ({was})"
            remarks.append(f"Changed, not saved yet: was {was}")
        return "\n".join(remarks)

    def _tooltip(self, row: int, column: int) -> str | None:
        remarks = self._remarks(row, column)
        return theme.tooltip(remarks) if remarks else None

    def _sort_key(self, row: int, column: int) -> float:
        record = self._records[row]
        key: int | Decimal | None = record.svn if column == SVN else record.value(column)
        return _LAST if key is None or is_not_available(Decimal(key)) else float(key)

    def _filter_text(self, row: int, _column: int) -> str:
        return " ".join([str(self._records[row].svn or ""), *self.cell_style(row, SVN).labels])

    def _problems_at(self, row: int, column: int) -> list[Problem]:
        return [problem for place, problem in self._problems.get(row, ()) if place == column]

    def _is_changed(self, row: int, column: int) -> bool:
        saved = self._saved[row]
        return saved is None or saved.token(column) != self._records[row].token(column)

    def _follow(self) -> None:
        """Tell the views of just the rows that differ, so that selection and scrolling stay."""
        session = self.session
        self._typed = None, session.document
        self._match_row_count(session.document.records)
        problems: dict[int, list[tuple[int, Problem]]] = {}
        for problem in session.problems:
            for row, column in problem.cells:
                problems.setdefault(row, []).append((column, problem))
        kept: dict[int, dict[int, str]] = {}
        for (row, column), mark in session.document.kept.items():
            kept.setdefault(row, {})[column] = mark.reason
        notes = notes_by_row(session.document)
        setting = session.unit, session.constellation
        old_rows = self._row_states()
        self._records, self._saved = session.document.records, session.saved_rows
        self._problems, self._notes, self._kept = problems, notes, kept
        changed = [row for row, state in enumerate(self._row_states()) if state != old_rows[row]]
        if setting != self._setting:
            self._setting, changed = setting, list(range(len(old_rows)))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(COLUMNS) - 1)
        before = [self._styles.pop(row, None) for row in changed]
        columns = list(range(len(COLUMNS)))
        if len(changed) == 1 and (old := before[0]):  # the usual edit, which need not repaint a whole row
            columns = [each for each in columns if self.cell_style(changed[0], each) != old[each]] or columns
        if changed:
            self.dataChanged.emit(self.index(changed[0], columns[0]), self.index(changed[-1], columns[-1]))

    def _row_states(self) -> list[tuple[object, ...]]:
        """Return for each row all that its look depends on."""
        rows = range(len(self._records))
        by_row = (map(each.get, rows) for each in (self._problems, self._notes, self._kept))
        return list(zip(self._records, self._saved, *by_row, strict=True))

    def _match_row_count(self, new: list[Entry]) -> None:
        """Insert or remove rows at the first place where the satellites differ."""
        old, saved = self._records, self._saved
        surplus = len(new) - len(old)
        if not surplus:
            return
        self._styles.clear()
        shared = min(len(old), len(new))
        first = next((row for row in range(shared) if old[row].svn != new[row].svn), shared)
        end = first + abs(surplus)
        if surplus > 0:
            self.beginInsertRows(NO_PARENT, first, end - 1)
            self._records = old[:first] + new[first:end] + old[first:]
            self._saved = saved[:first] + self.session.saved_rows[first:end] + saved[first:]
            self.endInsertRows()
        else:
            self.beginRemoveRows(NO_PARENT, first, end - 1)
            self._records, self._saved = old[:first] + old[end:], saved[:first] + saved[end:]
            self.endRemoveRows()


_GETTERS: dict[int, Callable[[IscModel, int, int], object]] = {
    Role.DisplayRole: IscModel._shown,
    Role.EditRole: IscModel._editable,
    Role.ToolTipRole: IscModel._tooltip,
    Role.AccessibleTextRole: IscModel._spoken,
    Role.AccessibleDescriptionRole: IscModel._remarks,
    SORT_ROLE: IscModel._sort_key,
    FILTER_ROLE: IscModel._filter_text,
}
_HEADER_ROLES: dict[int, tuple[str, ...]] = {
    Role.DisplayRole: COLUMNS,
    Role.ToolTipRole: tuple(map(theme.tooltip, DESCRIPTIONS)),
    Role.AccessibleDescriptionRole: DESCRIPTIONS,
}
