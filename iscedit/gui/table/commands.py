"""What the Edit menu does to the table's selection."""

from collections.abc import Callable

from PySide6.QtWidgets import QApplication

from iscedit.gui.editing import attempt
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Edit
from iscedit.isc.editing.cells import reverted, with_typed
from iscedit.isc.editing.paste import pasted
from iscedit.isc.editing.rows import blank_row, with_duplicate, with_new_rows, without_rows
from iscedit.isc.export import plain_cell
from iscedit.system.text import counted


class TableCommands:
    def __init__(self, table: IscTable, session: Session) -> None:
        self._table, self._session = table, session

    def step_history(self, step: Callable[[], None]) -> None:
        """Undo or redo, and show the cell if that changed just one."""
        before = self._session.document.records
        step()
        after = self._session.document.records
        cells = [
            (row, column)
            for row, (old, new) in enumerate(zip(before, after, strict=False))
            if old is not new
            for column in range(len(COLUMNS))
            if old.token(column) != new.token(column)
        ]
        if len(cells) == 1 and len(before) == len(after):
            self._table.go_to(*cells[0])

    def copy(self) -> None:
        cells = self._table.selected_cells()
        records, selected = self._session.document.records, set(cells)
        columns = sorted({column for _, column in cells})
        lines = [
            "\t".join(
                plain_cell(records[row], column) if (row, column) in selected else "" for column in columns
            )
            for row in dict.fromkeys(row for row, _ in cells)
        ]
        if lines:
            QApplication.clipboard().setText("\n".join(lines))

    def paste(self) -> None:
        text, cells, rows = (
            QApplication.clipboard().text(),
            self._table.selected_cells(),
            self._table.shown_rows(),
        )
        self._attempt("Paste", lambda document: pasted(document, text, cells, rows, self._session.unit))

    def fill(self, text: str) -> None:
        typed = {cell: text for cell in self._table.selected_cells() if cell[1] != SVN}
        self._attempt(f"Set to {text}", lambda document: with_typed(document, typed, self._session.unit))

    def revert(self) -> None:
        cells = self._table.selected_cells()
        self._attempt("Revert", lambda document: reverted(document, cells, self._session.saved_rows))

    def add(self) -> None:
        if svn := self._ask_for_svn("Add Satellite"):
            rows = {svn: blank_row(self._session.block(svn))}
            self._add(svn, lambda document: with_new_rows(document, rows))

    def duplicate(self) -> None:
        cell = self._table.current_cell()
        if cell and (svn := self._ask_for_svn("Duplicate Satellite")):
            self._add(svn, lambda document: with_duplicate(document, cell[0], svn))

    def remove(self) -> None:
        rows = {row for row, _ in self._table.selected_cells()}
        label = f"Remove {counted(len(rows), 'Satellite')}"
        self._attempt(label, lambda document: without_rows(document, rows))

    def _ask_for_svn(self, title: str) -> int | None:
        from iscedit.gui.dialogs.svn import ask_for_svn

        return ask_for_svn(self._table, self._session, title)

    def _add(self, svn: int, edit: Edit) -> None:
        if self._attempt(f"Add SVN {svn}", edit):
            self._table.go_to(self._session.document.rows_of_svn[svn][0], 1)
            self._table.setFocus()

    def _attempt(self, label: str, edit: Edit) -> bool:
        return attempt(self._table, self._session, label, edit)
