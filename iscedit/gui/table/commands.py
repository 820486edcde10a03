"""Carry out what the Edit menu does to the table's selection."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from iscedit.gnss.signals import Signal
from iscedit.gui.dialogs.prompts import ask, ask_for_line
from iscedit.gui.dialogs.rows import ask_for_note, ask_for_svn
from iscedit.gui.editing import try_edit
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import COLUMN_OF, COLUMNS, SVN
from iscedit.isc.document import Cell, Document, Edit, cell_name
from iscedit.isc.editing.cells import with_copies, with_typed
from iscedit.isc.editing.marks import with_kept, without_kept
from iscedit.isc.editing.notes import note_of, with_note
from iscedit.isc.editing.revert import reverted
from iscedit.isc.editing.rows import with_known_rows, without_satellites
from iscedit.isc.syntax.entries import Entry
from iscedit.system.text import counted, listed, shortened

KEEP_VALUE = "Keep This Value…"
_REMOVE_NOTE = "&Remove Note"
_KEEP_NOTE = "&Keep Note"
_MAX_TEXT_IN_UNDO_LABEL = 24
_MAX_NOTE_IN_QUESTION = 60


class TableCommands:
    def __init__(self, table: IscTable, session: Session) -> None:
        self._table = table
        self._session = session
        table.fill_wanted.connect(self.fill)

    def step_history(self, step: Callable[[], None]) -> None:
        """Undo or redo, and show the cell if that changed just one."""
        before = self._session.document.records
        step()
        after = self._session.document.records
        if len(before) != len(after):
            return

        changed_cells = _differing_cells(before, after)
        if len(changed_cells) == 1:
            self._table.go_to(*changed_cells[0])

    # Values

    def fill(self, text: str) -> None:
        """Enter the text, as if typed, into every selected cell but the SVNs."""
        texts = dict.fromkeys(_without_svns(self._table.selected_cells()), text)
        label = f"Set to {shortened(text, _MAX_TEXT_IN_UNDO_LABEL)}"
        self._attempt(label, lambda document: with_typed(document, texts, self._session.unit))

    def fill_down(self) -> None:
        """Copy the top selected value down each column but the SVN's. A single row gets the row above."""
        cells = _without_svns(self._table.selected_cells())
        if not cells:
            self._session.tell(
                "Nothing was filled, because Fill Down does not copy SVNs. Select some values."
            )
            return

        sources = _fill_down_sources(cells, self._table.shown_rows())
        if not sources:
            self._session.tell("Nothing was filled. Select the cells below this row too.")
            return
        self._attempt("Fill Down", lambda document: with_copies(document, sources))

    def revert(self) -> None:
        session = self._session
        cells = self._table.selected_cells()
        before = session.document
        self._attempt("Revert", lambda document: reverted(document, cells, session.saved))
        if session.document is not before:
            session.tell("The selected cells have their saved values again. Undo brings your edits back.")

    def keep_selected(self) -> None:
        """Keep the selected values, with the other cells that their warnings are about.

        Keeping an SVN keeps its whole row, so SVNs count only if nothing else is selected.
        """
        selection = self._table.selected_cells()
        chosen_cells = set(_without_svns(selection) or selection)

        cells_to_keep = set(chosen_cells)
        for problem in self._session.problems:
            if problem.can_be_kept and not chosen_cells.isdisjoint(problem.cells):
                cells_to_keep.update(problem.cells)
        self.keep(sorted(cells_to_keep))

    def keep(self, cells: Sequence[Cell]) -> None:
        """Ask for a reason, and mark the cells as meant to be so."""
        if self._is_any_unreadable(cells):
            self._session.tell("A value with an error cannot be kept. Mend the error first.", "error")
            return

        first_row, first_column = cells[0]
        names = cell_name(self._session.document.records[first_row], first_column)
        if len(cells) > 1:
            names += f" and {counted(len(cells) - 1, 'other cell')}"
        question = (
            f"Keep {names}? A kept value gets no warning, and updates leave it alone.\n"
            "A comment in the file records this. Add your reason, if you like:"
        )

        reason = ask_for_line(self._table, "Keep This Value", question)
        if reason is not None:
            self._attempt("Keep Value", lambda document: with_kept(document, cells, reason))

    def stop_keeping(self) -> None:
        self._attempt("Stop Keeping", lambda document: without_kept(document, self._table.selected_cells()))

    def _is_any_unreadable(self, cells: Sequence[Cell]) -> bool:
        """Tell whether an error leaves the value of any of the cells in doubt."""
        unreadable: set[Cell] = set()
        for problem in self._session.problems:
            if problem.affects_values:
                unreadable.update(problem.cells)

        # An error of a whole row is marked on its SVN.
        return any((row, column) in unreadable or (row, SVN) in unreadable for row, column in cells)

    # Satellites and their notes

    def add(self) -> None:
        """Ask for an SVN, add its row with the known values, and put the cursor on the first of them."""
        svn = ask_for_svn(self._table, self._session)
        if svn is None:
            return

        constellation = self._session.constellation
        if self._attempt(f"Add SVN {svn}", lambda document: with_known_rows(document, constellation, [svn])):
            row = self._session.document.rows_of_svn[svn][0]
            self._table.go_to(row, COLUMN_OF[Signal.TGD])
            self._table.setFocus()

    def remove(self) -> None:
        """Remove the selected satellites. If any has a note, ask what should become of it."""
        rows = {row for row, _ in self._table.selected_cells()}

        keep_notes = False
        notes = _named_notes(self._session.document, sorted(rows))
        if notes:
            question = "Remove the note too? If it is kept, it stays in the file as a comment of its own."
            answer = ask(self._table, f"{question}\n\n{listed(notes)}", _REMOVE_NOTE, _KEEP_NOTE)
            if answer is None:
                return
            keep_notes = answer == _KEEP_NOTE

        label = f"Remove {counted(len(rows), 'Satellite')}"
        self._attempt(label, lambda document: without_satellites(document, rows, keep_notes=keep_notes))

    def edit_note(self) -> None:
        if not self._session.finish_editing():
            return
        row = self._current_row()
        if row is None:
            return

        svn = self._session.document.svns[row]
        old_note = note_of(self._session.document, row)

        # If a note is refused, the dialog opens again with it, so that the typing is not lost.
        draft = old_note
        while True:
            new_note = ask_for_note(self._table, svn, draft)
            if new_note is None or new_note == old_note:
                return
            if self._attempt("Edit Note", partial(with_note, row=row, note=new_note)):
                return
            draft = new_note

    def _current_row(self) -> int | None:
        cell = self._table.current_cell()
        if cell is None:
            return None
        row, _ = cell
        return row

    def _attempt(self, label: str, edit: Edit) -> bool:
        return try_edit(self._table, self._session, label, edit)


def _without_svns(cells: list[Cell]) -> list[Cell]:
    return [(row, column) for row, column in cells if column != SVN]


def _fill_down_sources(selection: list[Cell], shown_rows: list[int]) -> dict[Cell, Cell]:
    """Return the cell that each cell is filled from. `selection` is in the order shown.

    As in Excel, each area of a scattered selection is filled by itself.
    """
    selected = set(selection)
    row_above = {lower: upper for upper, lower in pairwise(shown_rows)}
    row_below = dict(pairwise(shown_rows))

    sources: dict[Cell, Cell] = {}
    for row, column in selection:
        if row not in row_above:
            continue
        above = (row_above[row], column)
        is_top_of_area = above not in selected and (row_below.get(row), column) in selected
        if not is_top_of_area:
            sources[row, column] = sources.get(above, above)
    return sources


def _differing_cells(old_records: list[Entry], new_records: list[Entry]) -> list[Cell]:
    cells = []
    for row, (old, new) in enumerate(zip(old_records, new_records, strict=True)):
        if old is new:  # documents share the records that an edit has not touched
            continue
        for column in range(len(COLUMNS)):
            if old.token(column) != new.token(column):
                cells.append((row, column))
    return cells


def _named_notes(document: Document, rows: list[int]) -> list[str]:
    """Return the start of each note that the rows have, such as "SVN 62: from the factory"."""
    notes = []
    for row in rows:
        note = note_of(document, row)
        if note:
            notes.append(f"SVN {document.svns[row]}: {shortened(note, _MAX_NOTE_IN_QUESTION)}")
    return notes
