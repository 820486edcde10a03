"""Carry out Cut, Copy and Paste."""

from collections.abc import Callable

from PySide6.QtWidgets import QApplication

from iscedit.changes.paste.pasting import pasted, pasted_table
from iscedit.gnss.delays import ZERO
from iscedit.gui.editing import attempt
from iscedit.gui.session import Session
from iscedit.gui.spreadsheet import local_style
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_values
from iscedit.isc.export.text import copied
from iscedit.system.text import counted
from iscedit.tables.table import Table


class Clipboard:
    def __init__(self, table: IscTable, session: Session, review: Callable[[Table], None]) -> None:
        self._table, self._session, self._review = table, session, review
        self._cut_text = ""
        self._cut: dict[tuple[int | None, int], str | None] = {}  # tokens, by SVN and column
        table.escaped.connect(self._give_up_cut)
        session.opened.connect(self._cut.clear)

    def copy(self, with_headings: bool = False) -> None:
        self._put(self._table.selected_cells(), with_headings)

    def cut(self) -> None:
        """Mark the values to be moved by the next paste, as a spreadsheet does.

        The SVN stays with its row.
        """
        records = self._session.document.records
        if not (cells := [cell for cell in self._table.selected_cells() if cell[1] != SVN]):
            self._session.tell("An SVN cannot be cut. Remove Satellite takes its row away.")
            return
        self._cut_text = self._put(cells, with_headings=False)
        self._cut.update({(records[row].svn, column): records[row].token(column) for row, column in cells})
        moves = f"Paste moves {counted(len(cells), 'value')} and leaves zero behind. Esc gives that up."
        self._session.tell(moves)

    def paste(self) -> None:
        session, text = self._session, QApplication.clipboard().text()
        cells, rows = self._table.selected_cells(), self._table.shown_rows()
        table, report = None, ""

        def edit(document: Document) -> Document:
            nonlocal table, report
            if table := pasted_table(text, session.system):
                return document
            result = pasted(document, text, cells, rows, session.unit)
            left = self._cut_cells(result.document, text) - result.targets
            report = f"Moved {counted(len(left), 'value')}, leaving zero behind." if left else result.report
            return with_values(result.document, dict.fromkeys(left, ZERO))

        if not attempt(self._table, session, "Paste", edit):
            return
        self._cut.clear()
        if table:
            self._review(table)
        else:
            session.tell(report)

    def _put(self, cells: list[Cell], with_headings: bool) -> str:
        self._cut.clear()
        if not cells:
            return ""
        rows, mark = self._table.shown_rows(), local_style().decimal_mark
        text = copied(self._session.document, cells, rows, with_headings, mark)
        if text:
            QApplication.clipboard().setText(text)
        return text

    def _cut_cells(self, document: Document, pasted_text: str) -> set[Cell]:
        """Return the cut cells that have not been edited since."""
        if pasted_text != self._cut_text:
            return set()
        return {
            (row, column)
            for (svn, column), token in self._cut.items()
            for row in document.rows_of_svn.get(svn or 0, ())
            if document.records[row].token(column) == token
        }

    def _give_up_cut(self) -> None:
        if self._cut:
            self._cut.clear()
            self._session.tell("Nothing will be moved; Paste now makes a copy.")
