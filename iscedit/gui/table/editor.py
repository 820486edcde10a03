"""Edit a cell, and show what will be written and what the satellite is known to broadcast."""

from PySide6.QtCore import QEvent, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QFrame, QLabel, QLineEdit, QWidget

from iscedit.gnss.units import Unit, in_all_units
from iscedit.gui import theme
from iscedit.gui.table.model import IscModel
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.document import Document
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised

_EVENTS_THAT_MOVE_THE_HINT = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide)

# The hint's sizes, in pixels.
_HINT_MARGIN = 5
_HINT_EXTRA_WIDTH = 16  # beyond that of its text, for the margins and the frame
_GAP_BELOW_EDITOR = 3
_GAP_TO_WINDOW_EDGE = 4


class CellEditor(QLineEdit):
    """The editor tries its text after every key, and tells the outcome in a hint.

    Attributes:
        hint: The box below the editor.
        error: Why the text cannot be entered. It is empty while the text is valid.
        arrows_leave: Whether an arrow key ends the edit, or only moves the caret. As in a spreadsheet,
            it ends an edit that was begun by typing, and F2 switches between the two.
    """

    def __init__(self, parent: QWidget, model: IscModel, index: QPersistentModelIndex) -> None:
        super().__init__(parent)
        self._model = model
        self._index = index  # in the model, so its row is the document's
        self.error = ""
        self.arrows_leave = False

        self.hint = _new_hint(parent.window())
        self.destroyed.connect(self.hint.deleteLater)

        self.setAccessibleName(index.data(Qt.ItemDataRole.AccessibleTextRole))
        self.setAcceptDrops(False)
        self.setText(index.data(Qt.ItemDataRole.EditRole))
        self.textChanged.connect(self._try_text)
        self._try_text()

    def check_text(self) -> bool:
        """Tell whether the text may enter the document. If not, the hint turns red."""
        if not self.error:
            return True
        self._show_hint(f"{self.error}.\nCorrect it, or press Esc to leave the cell as it was.", "error")
        return False

    def event(self, event: QEvent) -> bool:
        if event.type() in _EVENTS_THAT_MOVE_THE_HINT:
            self._position_hint()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_F2:
            self.arrows_leave = not self.arrows_leave
        elif event.key() == Qt.Key.Key_Up:
            self.home(False)  # without selecting
        elif event.key() == Qt.Key.Key_Down:
            self.end(False)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.arrows_leave = False
        super().mousePressEvent(event)

    def _try_text(self) -> None:
        """Work out what entering the text would do, and say so in the hint."""
        try:
            edited = self._model.after_typing(self._index, self.text())
        except IscError as error:
            self.error = capitalised(str(error))
            self._show_hint(f"{self.error}.{self._known_value_line()}", "warning")
            return

        self.error = ""
        outcome = self._describe_outcome(edited)
        cause = self._cause_of_warning(edited)
        if cause:
            self._show_hint(f"{outcome}\n{cause}", "warning")
        else:
            self._show_hint(outcome + self._known_value_line(), "info")

    def _describe_outcome(self, edited: Document) -> str:
        record = edited.records[self._index.row()]
        column = self._index.column()
        value = record.value(column)

        if edited is self._model.session.document:
            return "Unchanged" if value is None else f"Unchanged: {in_all_units(value)}"
        if value is None:  # of all valid texts, only an SVN is no delay
            return f"Will write SVN {record.svn}"
        return f"Will write {record.token(column)}\n{in_all_units(value)}"

    def _cause_of_warning(self, edited: Document) -> str | None:
        """Return the cause of the first warning that this cell would get."""
        row = self._index.row()
        column = self._index.column()
        if column not in SIGNAL_IN:
            return None
        for warning in self._model.session.validator.row_warnings(edited, row):
            if (row, column) in warning.cells:
                return warning.cause
        return None

    def _known_value_line(self) -> str:
        """Return a further line for the hint, with its line break, or nothing if no value is known."""
        session = self._model.session
        signal = SIGNAL_IN.get(self._index.column())
        svn = session.document.svns[self._index.row()]
        known_values = session.constellation.nearest(svn)
        if signal is None or signal not in known_values:
            return ""

        known = known_values[signal]
        unit = Unit.NANOSECONDS if session.unit is Unit.SECONDS else session.unit
        return f"\nKnown: {unit.labelled(known.value)} on {known.when}"

    def _show_hint(self, text: str, kind: str) -> None:
        """Show the text on the tint of its kind, which is "info", "warning" or "error"."""
        palette = self.hint.palette()
        palette.setColor(QPalette.ColorRole.Window, theme.colours().tints[kind])
        self.hint.setPalette(palette)
        self.hint.setText(text)

        # The text wraps only if the window is too narrow for it.
        metrics = self.hint.fontMetrics()
        text_width = max(metrics.horizontalAdvance(line) for line in text.split("\n"))
        room = self.window().width() - 2 * _GAP_TO_WINDOW_EDGE
        width = min(text_width + _HINT_EXTRA_WIDTH, room)
        self.hint.resize(width, self.hint.heightForWidth(width))

        self.setAccessibleDescription(text)
        self._position_hint()

    def _position_hint(self) -> None:
        """Put the hint below the editor, or above it if the window ends too soon."""
        window = self.window()
        bottom_left = self.mapTo(window, self.rect().bottomLeft())

        top = bottom_left.y() + _GAP_BELOW_EDITOR
        if top + self.hint.height() > window.height():
            top = bottom_left.y() - self.height() - self.hint.height()

        rightmost_start = window.width() - self.hint.width() - _GAP_TO_WINDOW_EDGE
        left = max(0, min(bottom_left.x(), rightmost_start))

        self.hint.move(left, top)
        self.hint.setVisible(self.isVisible())
        self.hint.raise_()


def _new_hint(window: QWidget) -> QLabel:
    """Make the hint as a child of the window, so that it is not cut off at the table's edge."""
    hint = theme.plain_label(wrap=True)
    hint.setParent(window)
    hint.setFrameShape(QFrame.Shape.Box)
    hint.setMargin(_HINT_MARGIN)
    hint.setAutoFillBackground(True)
    hint.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    return hint
