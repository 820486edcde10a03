"""Edit a cell, and show what will be written and what the satellite is known to broadcast."""

from PySide6.QtCore import QEvent, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from iscedit.gnss.units import Unit, in_all_units
from iscedit.gui import theme
from iscedit.gui.table.model import IscModel
from iscedit.isc.columns import SIGNAL_IN
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised

_MOVES = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide)


class CellEditor(QLineEdit):
    def __init__(self, parent: QWidget, model: IscModel, index: QPersistentModelIndex) -> None:
        super().__init__(parent)
        self._model, self._index = model, index
        self.error = ""
        self.arrows_leave = False  # as in a spreadsheet, while the edit was begun by typing
        # A child of the window, so that it is not cut off at the table's edge.
        self.hint = theme.plain_label(wrap=True)
        self.hint.setParent(parent.window())
        self.hint.setFrameShape(QFrame.Shape.Box)
        self.hint.setMargin(5)
        self.hint.setAutoFillBackground(True)
        self.hint.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.destroyed.connect(self.hint.deleteLater)
        self.setAccessibleName(index.data(Qt.ItemDataRole.AccessibleTextRole))
        self.setAcceptDrops(False)
        self.setText(index.data(Qt.ItemDataRole.EditRole))
        self.textChanged.connect(self._judge)
        self._judge()

    def accept(self) -> bool:
        """Tell whether the text may enter the document. If not, the reason turns red."""
        if self.error:
            self._say(f"{self.error}.\nCorrect it, or press Esc to leave the cell as it was.", "error")
        return not self.error

    def event(self, event: QEvent) -> bool:
        if event.type() in _MOVES:
            self._place_hint()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_F2:
            self.arrows_leave = not self.arrows_leave
        elif event.key() == Qt.Key.Key_Up:
            self.home(False)
        elif event.key() == Qt.Key.Key_Down:
            self.end(False)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.arrows_leave = False
        super().mousePressEvent(event)

    def _judge(self) -> None:
        try:
            edited = self._model.after_typing(self._index, self.text())
        except IscError as error:
            self.error = capitalised(str(error))
            self._say(f"{self.error}.{self._known_value()}", "warning")
            return
        self.error = ""
        record, column = edited.records[self._index.row()], self._index.column()
        value = record.value(column)
        if edited is self._model.session.document:
            text = "Unchanged" if value is None else f"Unchanged: {in_all_units(value)}"
        elif value is None:
            text = f"Will write SVN {record.svn}"
        else:
            text = f"Will write {record.token(column)}\n{in_all_units(value)}"
        signal = SIGNAL_IN.get(column)
        warnings = self._model.session.validator.row_warnings(edited, self._index.row()) if signal else []
        if cause := next((each.cause for each in warnings if signal in (each.signal, each.partner)), None):
            self._say(f"{text}\n{capitalised(cause)}.", "warning")
        else:
            self._say(text + self._known_value(), "info")

    def _known_value(self) -> str:
        session, signal = self._model.session, SIGNAL_IN.get(self._index.column())
        known = session.constellation.nearest(session.document.svns[self._index.row()])
        if signal is None or signal not in known:
            return ""
        unit = Unit.NANOSECONDS if session.unit is Unit.SECONDS else session.unit
        return f"\nKnown: {unit.labelled(known[signal].value)} on {known[signal].when}"

    def _say(self, text: str, kind: str) -> None:
        palette = self.hint.palette()
        palette.setColor(QPalette.ColorRole.Window, theme.colours().tints[kind])
        self.hint.setPalette(palette)
        self.hint.setText(text)
        widest = max(map(self.hint.fontMetrics().horizontalAdvance, text.split("\n"))) + 16
        width = min(widest, self.window().width() - 8)
        self.hint.resize(width, self.hint.heightForWidth(width))
        self.setAccessibleDescription(text)
        self._place_hint()

    def _place_hint(self) -> None:
        window = self.window()
        corner = self.mapTo(window, self.rect().bottomLeft())
        below = corner.y() + 3
        fits_below = below + self.hint.height() <= window.height()
        top = below if fits_below else corner.y() - self.height() - self.hint.height()
        self.hint.move(max(0, min(corner.x(), window.width() - self.hint.width() - 4)), top)
        self.hint.setVisible(self.isVisible())
        self.hint.raise_()
