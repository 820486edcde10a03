"""Carry out Cut, Copy and Paste."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QApplication

from iscedit.gnss.delays import ZERO
from iscedit.gui.editing import try_edit
from iscedit.gui.session import Session
from iscedit.gui.spreadsheet import local_style
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_values
from iscedit.isc.export.text import copied
from iscedit.system.text import counted

# Pasting needs the reader of tables. That is loaded at its first use, so that the window starts sooner.
if TYPE_CHECKING:
    from iscedit.tables.opening import Tables


class _PasteOutcome(NamedTuple):
    document: Document
    report: str = ""
    table_to_review: "Tables | None" = None  # text with headings changes nothing until it is reviewed


class _CutCell(NamedTuple):
    """A cut cell goes by its SVN and not its row, since rows may move before the paste."""

    svn: int | None
    repeat: int  # which of the SVN's rows it is in, from 0, since a file may repeat one by mistake
    row_count: int  # of that SVN
    column: int


class Clipboard:
    """Cut works as in a spreadsheet: it changes nothing, and the next paste moves the values."""

    def __init__(self, table: IscTable, session: Session, review: Callable[["Tables"], None]) -> None:
        self._table = table
        self._session = session
        self._review = review

        # What the last cut put on the clipboard. Pasting any other text moves nothing.
        self._cut_text = ""
        # What each cut cell held.
        self._cut_tokens: dict[_CutCell, str | None] = {}

        table.escaped.connect(self._give_up_cut)
        session.opened.connect(self._cut_tokens.clear)

    def copy(self, with_headings: bool = False) -> None:
        self._cut_tokens.clear()
        self._put_on_clipboard(self._table.selected_cells(), with_headings)

    def cut(self) -> None:
        """Mark the values to be moved by the next paste. The SVN stays with its row."""
        cells = [(row, column) for row, column in self._table.selected_cells() if column != SVN]
        if not cells:
            self._session.tell("An SVN cannot be cut. Remove Satellite takes its row away.")
            return

        self._cut_tokens.clear()
        self._cut_text = self._put_on_clipboard(cells, with_headings=False)
        document = self._session.document
        for row, column in cells:
            self._cut_tokens[_as_cut_cell(document, row, column)] = document.records[row].token(column)

        values = counted(len(cells), "value")
        self._session.tell(f"Paste will move {values} and leave zero behind. Press Esc to cancel.")

    def paste(self) -> None:
        text = _clipboard_text()
        selection = self._table.selected_cells()
        shown_rows = self._table.shown_rows()

        # Text that is refused must be refused inside `try_edit`, which takes only the document from an edit.
        outcome = _PasteOutcome(self._session.document)

        def edit(document: Document) -> Document:
            nonlocal outcome
            outcome = self._outcome_of_pasting(document, text, selection, shown_rows)
            return outcome.document

        if not try_edit(self._table, self._session, "Paste", edit):
            return

        self._cut_tokens.clear()
        if outcome.table_to_review:
            self._review(outcome.table_to_review)
        else:
            self._session.tell(outcome.report)

    def _outcome_of_pasting(
        self, document: Document, text: str, selection: list[Cell], shown_rows: list[int]
    ) -> _PasteOutcome:
        from iscedit.changes.paste.pasting import pasted, pasted_table

        table = pasted_table(text)
        if table:
            return _PasteOutcome(document, table_to_review=table)

        result = pasted(document, text, selection, shown_rows, self._session.unit)

        # The cells that were cut become zero, except those that the paste has just filled.
        vacated_cells = self._cut_cells(result.document, text) - result.targets
        edited = with_values(result.document, dict.fromkeys(vacated_cells, ZERO))
        if vacated_cells:
            values = counted(len(vacated_cells), "value")
            return _PasteOutcome(edited, report=f"Moved {values}, leaving zero behind.")
        return _PasteOutcome(edited, report=result.report)

    def _put_on_clipboard(self, cells: list[Cell], with_headings: bool) -> str:
        """Copy the cells and return their text. If there is none, the clipboard stays as it is."""
        if not cells:
            return ""

        decimal_mark = local_style().decimal_mark
        text = copied(self._session.document, cells, self._table.shown_rows(), with_headings, decimal_mark)
        if text:
            QApplication.clipboard().setText(text)
        return text

    def _cut_cells(self, document: Document, pasted_text: str) -> set[Cell]:
        """Return the cut cells that have not been edited since."""
        if pasted_text != self._cut_text:
            return set()

        cells = set()
        for cut, token in self._cut_tokens.items():
            if cut.svn is None:  # such a row cannot be found again
                continue
            rows = document.rows_of_svn.get(cut.svn, [])
            if len(rows) != cut.row_count:  # the cut row may be the one that has gone
                continue
            row = rows[cut.repeat]
            if document.records[row].token(cut.column) == token:
                cells.add((row, cut.column))
        return cells

    def _give_up_cut(self) -> None:
        if self._cut_tokens:
            self._cut_tokens.clear()
            self._session.tell("Nothing will be moved; Paste now makes a copy.")


def _clipboard_text() -> str:
    from iscedit.changes.paste.stored_numbers import with_stored_numbers

    clipboard = QApplication.clipboard()
    contents = clipboard.mimeData()
    return with_stored_numbers(clipboard.text(), html=contents.html() if contents else "")


def _as_cut_cell(document: Document, row: int, column: int) -> _CutCell:
    svn = document.svns[row]
    rows = document.rows_of_svn.get(svn, [row]) if svn else [row]
    return _CutCell(svn, repeat=rows.index(row), row_count=len(rows), column=column)
