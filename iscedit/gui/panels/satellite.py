"""Show the current row's satellite, its note, its known values and its range errors."""

from PySide6.QtCore import Qt
from PySide6.QtCore import Signal as QtSignal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QToolButton, QVBoxLayout, QWidget

from iscedit.gnss.signals import Signal
from iscedit.gui import theme
from iscedit.gui.panels.satellite_lines import (
    dual_frequency_lines,
    history_lines,
    known_value_lines,
    single_frequency_lines,
)
from iscedit.gui.panels.value_table import ValueTable
from iscedit.gui.session import Session
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.document import Cell
from iscedit.isc.editing.notes import note_of
from iscedit.isc.syntax.entries import Entry
from iscedit.system.text import shortened

_MAX_NOTE_LINES = 6
_MAX_NOTE_LINE_LENGTH = 200
_WIDEST_TERM_TEXTS = ("−000.000 ns", "−00.000 m")


class SatellitePanel(QScrollArea):
    """The panel beside the table.

    Attributes:
        title: The SVN and its block.
        prn: The satellite's PRN on the file's day.
        note: The start of the row's note.
        note_button: Asks for the note to be edited.
        known: The file's values beside the known ones.
        moves: How the current column's known value has moved over the years.
        single: The range error of each signal alone.
        dual: The range error of each pair of L1 C/A with another frequency.
    """

    note_wanted = QtSignal()
    _refresh_requested = QtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._cell: Cell | None = None
        self._is_refresh_pending = False
        # A queued call comes after all the cursor's moves, and before the next repaint.
        self._refresh_requested.connect(self._refresh, Qt.ConnectionType.QueuedConnection)
        self.setAccessibleName("Satellite")

        self.title = theme.heading()
        self.prn = theme.plain_label(wrap=True)
        self.note = theme.plain_label(wrap=True)
        self.note.setMinimumWidth(1)  # so that a long word does not widen the panel
        self.note_button = QToolButton()
        self.note_button.setText("Note…")
        self.note_button.setToolTip("Add, change or remove the note (Shift+F2)")
        self.note_button.clicked.connect(self.note_wanted)

        self.known = ValueTable(widest_texts=["−00.000", "−00.000", "Trend"])
        self.known.setToolTip(
            "The file's values, beside what the satellite broadcast on the nearest known day"
        )
        self.moves = ValueTable(widest_texts=["−00.000"])
        self.single = ValueTable(_WIDEST_TERM_TEXTS)
        self.single.setToolTip("Added to the satellite's clock offset for this signal")
        self.dual = ValueTable(_WIDEST_TERM_TEXTS)
        self.dual.setToolTip("Added to the ionosphere-free range of the two signals")

        self._lay_out()

    def _lay_out(self) -> None:
        caveat = theme.plain_label(
            "These use the Tgd in this file. ODTK uses the one in its catalog.", wrap=True
        )
        caveat.setForegroundRole(QPalette.ColorRole.PlaceholderText)

        title_line = QHBoxLayout()
        title_line.addWidget(self.title, stretch=1)
        title_line.addWidget(self.note_button)

        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(3)
        layout.addLayout(title_line)
        for widget in (self.prn, self.note, self.known, self.moves, self.single, self.dual, caveat):
            layout.addWidget(widget)
        layout.addStretch()

        # The panel scrolls only up and down, so it is never narrower than its content.
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width())

    def show_cell(self, cell: Cell | None) -> None:
        """Show the cell's satellite before the next repaint, once, however often the cursor has moved."""
        self._cell = cell
        if not self._is_refresh_pending:
            self._is_refresh_pending = True
            self._refresh_requested.emit()

    def _refresh(self) -> None:
        self._is_refresh_pending = False
        document = self._session.document

        record = None
        note = ""
        current_signal = None
        if self._cell is not None:
            row, column = self._cell
            record = document.records[row]
            note = note_of(document, row)
            current_signal = SIGNAL_IN.get(column)

        self._show_identity(record.svn if record else None)
        self._show_note(note)
        self.note_button.setEnabled(record is not None)
        self._show_known_values(record, current_signal)
        self._show_range_errors(record)

    def _show_identity(self, svn: int | None) -> None:
        if not svn:
            self.title.setText("No satellite")
            self.prn.setText("Select a row with an SVN.")
            return

        constellation = self._session.constellation
        block = constellation.block(svn)
        self.title.setText(f"SVN {svn} · {block.name}" if block else f"SVN {svn}")

        satellite = constellation.satellite(svn)
        self.prn.setText(satellite.prn_text(constellation.day) if satellite else "Not in the satellite table")

    def _show_note(self, note: str) -> None:
        lines = note.split("\n")[:_MAX_NOTE_LINES]
        self.note.setText("Note: " + "\n".join(shortened(line, _MAX_NOTE_LINE_LENGTH) for line in lines))
        self.note.setVisible(bool(note))

    def _show_known_values(self, record: Entry | None, current_signal: Signal | None) -> None:
        constellation = self._session.constellation
        svn = record.svn if record else None
        values = record.delays() if record else {}
        history = constellation.history(svn)
        known = constellation.nearest(svn)

        # The title's day and the moves are those of the current column, or else of the first known signal.
        signal = current_signal if current_signal in known else next(iter(known), None)
        title = f"Broadcast on {known[signal].when}" if signal else ""
        moves_title = f"{signal} on the known days (ns)" if signal else ""
        moves = history_lines(history, signal) if signal else []

        self.known.show_lines(title, known_value_lines(values, known, history))
        self.moves.show_lines(moves_title, moves)

    def _show_range_errors(self, record: Entry | None) -> None:
        single_lines = []
        dual_lines = []
        if record is not None:
            values = record.delays()
            block = self._session.constellation.block(record.svn)
            single_lines = single_frequency_lines(values, block)
            dual_lines = dual_frequency_lines(values, block)

        self.single.show_lines("Single-frequency: −Tgd + ISC", single_lines)
        self.dual.show_lines("Dual-frequency, with L1CA", dual_lines)
