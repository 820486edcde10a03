"""Show the status bar: the current cell in every unit, and facts about the file."""

from PySide6.QtWidgets import QStatusBar

from iscedit.gnss.units import in_all_units
from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.document import cell_name
from iscedit.system.text import counted, shortened

_ENDINGS = {"\r\n": "CRLF", "\n": "LF", "\r": "CR"}


class StatusBar(QStatusBar):
    def __init__(self, session: Session, table: IscTable) -> None:
        super().__init__()
        self._session, self._table = session, table
        self.cell, self.facts = theme.plain_label(), theme.plain_label()
        self.cell.setMinimumWidth(1)
        self.cell.setIndent(4)
        self.addWidget(self.cell, 1)
        self.addPermanentWidget(self.facts)
        session.changed.connect(self._show_facts)
        table.current_cell_changed.connect(self._show_cell)

    def _show_cell(self) -> None:
        text = ""
        if cell := self._table.current_cell():
            record, column = self._session.document.records[cell[0]], cell[1]
            text = cell_name(record, column)
            if (value := record.value(column)) is not None:
                text += f":  {shortened(record.token(column) or '')} s = {in_all_units(value)}"
        self.cell.setText(text)

    def _show_facts(self) -> None:
        session, document = self._session, self._session.document
        encoding = document.encoding.name + (" with BOM" if document.encoding.bom else "")
        if encoding == "UTF-8" and document.text().isascii():
            encoding = "ASCII"
        facts = (
            counted(len(document.records), "satellite"),
            session.system,
            encoding,
            _ENDINGS[document.ending],
        )
        self.facts.setText(" · ".join(facts) if session.is_open else "")
