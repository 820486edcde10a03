"""Carry out what the Edit menu does to the table's selection."""

from collections.abc import Callable, Sequence
from functools import partial

from iscedit.gui.dialogs.prompts import ask, ask_for_line
from iscedit.gui.dialogs.rows import ask_for_note, ask_for_svn
from iscedit.gui.editing import attempt
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Cell, Edit, cell_name
from iscedit.isc.editing.cells import with_typed
from iscedit.isc.editing.marks import with_kept, without_kept
from iscedit.isc.editing.notes import note_of, with_note
from iscedit.isc.editing.revert import reverted
from iscedit.isc.editing.rows import with_duplicate, with_known_rows, without_satellites
from iscedit.system.text import counted, listed, shortened

KEEP_VALUE = "Keep This Value…"
_KEEP_NOTE = "&Keep Note"


class TableCommands:
    def __init__(self, table: IscTable, session: Session) -> None:
        self._table, self._session = table, session
        table.fill_wanted.connect(self.fill)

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

    def fill(self, text: str) -> None:
        typed = {cell: text for cell in self._table.selected_cells() if cell[1] != SVN}
        self._attempt(
            f"Set to {shortened(text, 24)}", lambda document: with_typed(document, typed, self._session.unit)
        )

    def revert(self) -> None:
        cells = self._table.selected_cells()
        before = self._session.document
        self._attempt("Revert", lambda document: reverted(document, cells, self._session.saved))
        if self._session.document is not before:
            self._session.tell(
                "The selected cells have their saved values again. Undo brings your edits back."
            )

    def keep_selected(self) -> None:
        """Keep the selected values, with the other cells that their warnings are about."""
        selected = self._table.selected_cells()
        cells = [cell for cell in selected if cell[1] != SVN] or selected
        warnings = (each for each in self._session.problems if each.can_be_kept and {*each.cells} & {*cells})
        self.keep(sorted({*cells, *(cell for each in warnings for cell in each.cells)}))

    def keep(self, cells: Sequence[Cell]) -> None:
        session = self._session
        errors = {cell for each in session.problems if each.affects_values for cell in each.cells}
        if any(cell in errors or (cell[0], SVN) in errors for cell in cells):
            session.tell("An error cannot be kept: mend it first.", "error")
            return
        first = cell_name(session.document.records[cells[0][0]], cells[0][1])
        others = f" and {counted(len(cells) - 1, 'other cell')}" if len(cells) > 1 else ""
        question = (
            f"{first}{others} will get no warning, and updates will not change it unasked.\n"
            "A comment in the file says so. Add your reason, if you like:"
        )
        if (reason := ask_for_line(self._table, "Keep This Value", question)) is not None:
            self._attempt("Keep Value", lambda document: with_kept(document, cells, reason))

    def stop_keeping(self) -> None:
        self._attempt("Stop Keeping", lambda document: without_kept(document, self._table.selected_cells()))

    def add(self) -> None:
        if svn := ask_for_svn(self._table, self._session, "Add Satellite", fills_in=True):
            self._add(svn, lambda document: with_known_rows(document, self._session.constellation, [svn]))

    def duplicate(self) -> None:
        cell = self._table.current_cell()
        if cell and (svn := ask_for_svn(self._table, self._session, "Duplicate Satellite", fills_in=False)):
            self._add(svn, lambda document: with_duplicate(document, cell[0], svn))

    def remove(self) -> None:
        rows = {row for row, _ in self._table.selected_cells()}
        document, answer = self._session.document, None
        if noted := [
            f"SVN {document.svns[row]}: {shortened(note, 60)}"
            for row in sorted(rows)
            if (note := note_of(document, row))
        ]:
            question = "Remove the note too? If it is kept, it stays in the file as a comment of its own."
            if not (answer := ask(self._table, f"{question}\n\n{listed(noted)}", "&Remove Note", _KEEP_NOTE)):
                return
        label = f"Remove {counted(len(rows), 'Satellite')}"
        self._attempt(label, lambda old: without_satellites(old, rows, keep_notes=answer == _KEEP_NOTE))

    def edit_note(self) -> None:
        if not self._session.finish_editing() or not (cell := self._table.current_cell()):
            return
        row, document = cell[0], self._session.document
        note = old = note_of(document, row)
        while (typed := ask_for_note(self._table, document.svns[row], note)) not in (None, old):
            note = typed or ""
            if self._attempt("Edit Note", partial(with_note, row=row, note=note)):
                return

    def _add(self, svn: int, edit: Edit) -> None:
        if self._attempt(f"Add SVN {svn}", edit):
            self._table.go_to(self._session.document.rows_of_svn[svn][0], 1)
            self._table.setFocus()

    def _attempt(self, label: str, edit: Edit) -> bool:
        return attempt(self._table, self._session, label, edit)
