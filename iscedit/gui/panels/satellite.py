"""Show the current row's satellite, its note, its known values and its range errors."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from itertools import groupby
from operator import attrgetter

from PySide6.QtCore import Qt
from PySide6.QtCore import Signal as QtSignal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QToolButton, QVBoxLayout, QWidget

from iscedit.gnss.delays import dual_frequency_term, is_not_set, is_real
from iscedit.gnss.known import DatedValue, History, Values
from iscedit.gnss.signals import Block, Signal
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.gui import theme
from iscedit.gui.panels.value_table import Line, ValueTable
from iscedit.gui.session import Session
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.document import Cell
from iscedit.isc.editing.notes import note_of
from iscedit.system.text import shortened

_ISCS: list[Signal] = [signal for signal in Signal if signal is not Signal.TGD]
_PAIRED_WITH_L1CA = (Signal.L2C, Signal.L5I5, Signal.L5Q5)
_MAX_MOVES = 5
_MAX_NOTE_LINES = 6
_NOT_SET = "not set"
_ns = Unit.NANOSECONDS


class SatellitePanel(QScrollArea):
    note_wanted = QtSignal()
    _became_due = QtSignal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._cell: Cell | None = None
        self._is_due = False
        self._became_due.connect(self._show, Qt.ConnectionType.QueuedConnection)  # before the next repaint
        self.setAccessibleName("Satellite")
        self.title = theme.heading()
        self.prn = theme.plain_label(wrap=True)
        self.note = theme.plain_label(wrap=True)
        self.note.setMinimumWidth(1)
        self.note_button = QToolButton()
        self.note_button.setText("Note…")
        self.note_button.setToolTip("Add, change or remove the note (Shift+F2)")
        self.note_button.clicked.connect(self.note_wanted)
        self.known = ValueTable(["−00.000", "−00.000", "Trend"])
        self.known.setToolTip(
            "The file's values beside the satellite's known ones that are nearest to the file's day"
        )
        self.moves = ValueTable(["−00.000"])
        self.single, self.dual = (ValueTable(["−000.000 ns", "−00.000 m"]) for _ in range(2))
        self.single.setToolTip("Added to the satellite's clock offset for this signal")
        self.dual.setToolTip("Added to the ionosphere-free range of the two signals")
        caveat = theme.plain_label("With this file's Tgd. ODTK takes its own from the catalog.", wrap=True)
        caveat.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        top = QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.note_button)
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(3)
        layout.addLayout(top)
        for widget in (self.prn, self.note, self.known, self.moves, self.single, self.dual, caveat):
            layout.addWidget(widget)
        layout.addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width())

    def show_cell(self, cell: Cell | None) -> None:
        """Show the cell's satellite before the next repaint, once, however often the cursor has moved."""
        self._cell = cell
        if not self._is_due:
            self._is_due = True
            self._became_due.emit()

    def _show(self) -> None:
        self._is_due = False
        cell, document, constellation = self._cell, self._session.document, self._session.constellation
        record = document.records[cell[0]] if cell else None
        svn, values = (record.svn, record.delays()) if record else (None, {})
        satellite, block = constellation.satellite(svn), constellation.block(svn)
        if svn:
            self.title.setText(f"SVN {svn} · {block.name}" if block else f"SVN {svn}")
            self.prn.setText(
                satellite.prn_text(constellation.day) if satellite else "Not in the satellite table"
            )
        else:
            self.title.setText("No satellite")
            self.prn.setText("Select a row with an SVN.")
        note = note_of(document, cell[0]) if cell else ""
        lines = [shortened(line, 200) for line in note.split("\n")[:_MAX_NOTE_LINES]]
        self.note.setText("Note: " + "\n".join(lines))
        self.note.setVisible(bool(note))
        self.note_button.setEnabled(cell is not None)
        self._show_known(
            values,
            constellation.history(svn),
            constellation.nearest(svn),
            SIGNAL_IN.get(cell[1]) if cell else None,
        )
        term = partial(_term, values, block)
        single = [term(lambda tgd, isc: isc - tgd, Signal.TGD, signal) for signal in _ISCS]
        dual = [
            term(partial(dual_frequency_term, each), Signal.TGD, Signal.L1CA, each)
            for each in _PAIRED_WITH_L1CA
        ]
        self.single.show_lines("−Tgd + ISC", single if record else [])
        self.dual.show_lines("Dual-frequency: L1CA with", dual if record else [])

    def _show_known(
        self, values: Values, history: History, known: dict[Signal, DatedValue], current: Signal | None
    ) -> None:
        lines = [
            Line(
                signal,
                (_own_text(signal, values.get(signal)), _ns.amount(nearest.value)),
                trend=tuple(float(each.value) * 1e9 for each in history.series[signal]),
            )
            for signal, nearest in known.items()
        ]
        signal = current if current in known else next(iter(known), None)
        heading = Line("ns", ("File", "Known", "Trend"), is_muted=True)
        self.known.show_lines(
            f"Known on {known[signal].when}" if signal else "", [heading, *lines] if lines else []
        )
        runs = groupby(history.series[signal] if signal else [], key=attrgetter("value", "is_learnt"))
        moves = [Line(_days_text(list(run)), (_ns.amount(value),)) for (value, _), run in runs]
        self.moves.show_lines(f"{signal} on the known days (ns)", moves[-_MAX_MOVES:])


def _days_text(run: list[DatedValue]) -> str:
    """Name the first and last known day of a value. When it began or ended is not known."""
    first, last = run[0], run[-1]
    return last.when if first is last or last.is_learnt else f"{first.day} … {last.day}"


def _own_text(signal: Signal, value: Decimal | None) -> str:
    return "error" if value is None else _NOT_SET if is_not_set(signal, value) else _ns.shown(value)


def _term(values: Values, block: Block | None, formula: Callable[..., Decimal], *signals: Signal) -> Line:
    """Apply the formula to the signals' delays, or say why not. The last signal names the line."""
    if block and not block.signals.issuperset(signals):
        reason = "not sent"
    elif not all(signal in values for signal in signals):
        reason = "error"
    elif any(is_not_set(signal, values[signal]) for signal in signals):
        reason = _NOT_SET
    elif not all(is_real(values[signal]) for signal in signals):
        reason = NOT_AVAILABLE_TEXT
    else:
        delay = formula(*(values[signal] for signal in signals))
        return Line(signals[-1], (f"{_ns.amount(delay)} ns", f"{Unit.METRES.amount(delay)} m"))
    return Line(signals[-1], (reason,), is_muted=True)
