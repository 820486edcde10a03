"""What the current row means: its block and PRN, and the range error that each signal would have."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QScrollArea, QVBoxLayout, QWidget

from iscedit.gnss.delays import dual_frequency_term, is_in_range, is_real
from iscedit.gnss.signals import Block, Signal
from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.units import NOT_AVAILABLE_TEXT, Unit

_ISCS: list[Signal] = [signal for signal in Signal if signal is not Signal.TGD]
_PAIRED_WITH_L1CA = (Signal.L2C, Signal.L5I5, Signal.L5Q5)


class SatellitePanel(QScrollArea):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: object = None
        self.setAccessibleName("Satellite")
        self.title = theme.heading()
        self.prn = theme.plain_label(wrap=True)
        self.single = _Figures("−Tgd + ISC", [signal.value for signal in _ISCS])
        self.single.setToolTip("Added to the satellite's clock offset for this signal")
        self.dual = _Figures("Dual-frequency term: L1CA with", [signal.value for signal in _PAIRED_WITH_L1CA])
        self.dual.setToolTip("Added to the ionosphere-free range of the two signals")
        note = theme.plain_label("With this file's Tgd. ODTK takes its own from the catalog.", wrap=True)
        note.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        note.setContentsMargins(0, 10, 0, 0)
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(8, 6, 10, 4)
        for widget in (self.title, self.prn, self.single, self.dual, note):
            layout.addWidget(widget)
        layout.addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setMinimumWidth(content.minimumSizeHint().width() + 16)

    def show_row(self, row: int | None) -> None:
        session = self._session
        record = None if row is None else session.document.records[row]
        if (record, session.system, session.table) == self._shown:
            return
        self._shown = record, session.system, session.table
        satellite = session.table.satellite(session.system, record.svn) if record else None
        block = satellite.block if satellite else None
        if record is None or not record.svn:
            self.title.setText("No satellite")
            self.prn.setText("Select a row with an SVN.")
        else:
            self.title.setText(f"SVN {record.svn} · Block {block.name}" if block else f"SVN {record.svn}")
            self.prn.setText(satellite.last_prn_text() if satellite else "Not in the satellite table")
        for place, signal in enumerate(_ISCS):
            self.single.show_figure(
                place, _figure(record, block, lambda tgd, isc: isc - tgd, Signal.TGD, signal)
            )
        for place, signal in enumerate(_PAIRED_WITH_L1CA):
            term = partial(dual_frequency_term, signal)
            self.dual.show_figure(place, _figure(record, block, term, Signal.TGD, Signal.L1CA, signal))


def _figure(
    record: Entry | None, block: Block | None, formula: Callable[..., Decimal], *signals: Signal
) -> Decimal | str:
    """The formula applied to the signals' delays, or why it cannot be."""
    if record is None:
        return ""
    if block and not block.signals.issuperset(signals):
        return "not sent"
    values = [record.sure_value(COLUMN_OF[signal]) for signal in signals]
    delays = [value for value in values if value is not None and is_in_range(value)]
    if len(delays) < len(values):
        return "error"
    return formula(*delays) if all(map(is_real, delays)) else NOT_AVAILABLE_TEXT


class _Figures(QWidget):
    """A titled table with a row for each signal, in nanoseconds and metres."""

    def __init__(self, title: str, rows: list[str]) -> None:
        super().__init__()
        self.setAccessibleName(title)
        self._names = [theme.plain_label(row) for row in rows]
        self._numbers = [(theme.plain_label(), theme.plain_label()) for _ in rows]
        self._texts: list[tuple[str, str] | None] = [None] * len(rows)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 10, 0, 0)
        grid.setVerticalSpacing(4)
        grid.addWidget(theme.heading(title, 1), 0, 0, 1, 3)
        for row, (name, numbers) in enumerate(zip(self._names, self._numbers, strict=True), 1):
            grid.addWidget(name, row, 0)
            for column, label in enumerate(numbers, 1):
                label.setAlignment(Qt.AlignmentFlag.AlignRight)
                label.setFixedWidth(self.fontMetrics().horizontalAdvance("−000.000 ns"))
                label.setFixedHeight(self.fontMetrics().height())  # so that new text needs no new layout
                grid.addWidget(label, row, column)

    def show_figure(self, place: int, delay: Decimal | str) -> None:
        if isinstance(delay, str):
            texts = delay, ""
        else:
            texts = f"{Unit.NANOSECONDS.amount(delay)} ns", f"{Unit.METRES.amount(delay)} m"
        if self._texts[place] == texts:
            return
        self._texts[place] = texts
        role = QPalette.ColorRole.WindowText if texts[1] else QPalette.ColorRole.PlaceholderText
        for label, text in zip(self._numbers[place], texts, strict=True):
            label.setText(text)
        for label in (self._names[place], *self._numbers[place]):
            label.setForegroundRole(role)
