"""Show the status bar: the current cell in every unit, and facts about the file."""

from PySide6.QtWidgets import QStatusBar

from iscedit.gnss.units import in_all_units
from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.document import Cell, Document, cell_name
from iscedit.system.text import counted, shortened

_LINE_ENDING_NAMES = {"\r\n": "CRLF", "\n": "LF", "\r": "CR"}


class StatusBar(QStatusBar):
    def __init__(self, session: Session, table: IscTable) -> None:
        super().__init__()
        self._session = session
        self._table = table

        self.cell = theme.plain_label()  # on the left: the current cell's name and value
        self.cell.setMinimumWidth(1)
        self.cell.setIndent(4)
        self.addWidget(self.cell, stretch=1)

        self.facts = theme.plain_label()  # on the right, such as "31 satellites · GPS · ASCII · CRLF"
        self.addPermanentWidget(self.facts)

        session.changed.connect(self._show_facts)
        table.current_cell_changed.connect(self._show_cell)

    def _show_cell(self) -> None:
        cell = self._table.current_cell()
        self.cell.setText(_describe_cell(self._session.document, cell) if cell else "")

    def _show_facts(self) -> None:
        session = self._session
        document = session.document
        facts = (
            counted(len(document.records), "satellite"),
            session.system,
            _encoding_name(document),
            _LINE_ENDING_NAMES[document.ending],
        )
        self.facts.setText(" · ".join(facts) if session.is_open else "")


def _describe_cell(document: Document, cell: Cell) -> str:
    """Name the cell. If it has a value, give that as the file spells it, and then in the other units."""
    row, column = cell
    record = document.records[row]
    name = cell_name(record, column)
    value = record.value(column)
    if value is None:
        return name

    spelling = shortened(record.token(column) or "")
    return f"{name}:  {spelling} s = {in_all_units(value)}"


def _encoding_name(document: Document) -> str:
    encoding = document.encoding
    if encoding.bom:
        return f"{encoding.name} with BOM"
    if encoding.name == "UTF-8" and document.text().isascii():
        return "ASCII"
    return encoding.name
