"""Cut, Copy and Paste. The readers for pasted text are imported when first needed."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from iscedit.gnss.delays import ZERO
from iscedit.gui.editing import attempt
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_values
from iscedit.isc.export import copied
from iscedit.system.text import counted


class Clipboard(QObject):
    table_pasted = Signal(object)  # a table with headings, for the review

    def __init__(self, table: IscTable, session: Session) -> None:
        super().__init__(table)
        self._table, self._session = table, session
        self._cut_text = ""
        self._cut: dict[tuple[int | None, int], str | None] = {}  # tokens, by SVN and column
        table.escaped.connect(self._give_up_cut)
        session.opened.connect(self._cut.clear)

    def copy(self, with_headings: bool = False) -> None:
        self._cut.clear()
        if cells := self._table.selected_cells():
            text = copied(self._session.document, cells, self._table.shown_rows(), with_headings)
            QApplication.clipboard().setText(text)

    def cut(self) -> None:
        """As in a spreadsheet, nothing is lost until the paste."""
        self.copy()
        records = self._session.document.records
        cells = [(records[row], column) for row, column in self._table.selected_cells() if column != SVN]
        self._cut.update({(record.svn, column): record.token(column) for record, column in cells})
        self._cut_text = QApplication.clipboard().text()
        moves = f"Paste moves {counted(len(cells), 'value')} and leaves zero behind. Esc gives that up."
        self._session.said.emit("info", moves if cells else "An SVN is only copied, never cut.")

    def paste(self) -> None:
        from iscedit.changes.paste import pasted, pasted_table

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
            self.table_pasted.emit(table)
        else:
            session.said.emit("info", report)

    def _cut_cells(self, document: Document, pasted_text: str) -> set[Cell]:
        """Those that still hold what was cut."""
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
            self._session.said.emit("info", "Nothing will be moved; Paste now makes a copy.")
