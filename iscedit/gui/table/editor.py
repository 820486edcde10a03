"""The editor inside a cell, which says what will be written or why nothing can be."""

from PySide6.QtCore import QEvent, QPersistentModelIndex, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from iscedit.gui import theme
from iscedit.gui.table.model import IscModel
from iscedit.isc.units import in_all_units
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised

_MOVES = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide)


class CellEditor(QLineEdit):
    def __init__(self, parent: QWidget, model: IscModel, index: QPersistentModelIndex) -> None:
        super().__init__(parent)
        self._model, self._index = model, index
        self.error = ""
        # A child of the window, so that it is not cut off at the table's edge.
        self.hint = theme.plain_label()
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
        """Whether the text may enter the document. If not, the reason turns red."""
        if self.error:
            self._say(f"{self.error}.\nCorrect it, or press Esc to leave the cell as it was.", "error")
        return not self.error

    def event(self, event: QEvent) -> bool:
        if event.type() in _MOVES:
            self._place_hint()
        return super().event(event)

    def _judge(self) -> None:
        try:
            edited = self._model.after_typing(self._index, self.text())
        except IscError as error:
            self.error = capitalised(str(error))
            self._say(f"{self.error}.", "warning")
            return
        self.error = ""
        record, column = edited.records[self._index.row()], self._index.column()
        value = record.value(column)
        if edited is self._model.session.document:
            self._say("Unchanged" if value is None else f"Unchanged: {in_all_units(value)}", "info")
        elif value is None:
            self._say(f"Will write SVN {record.svn}", "info")
        else:
            self._say(f"Will write {record.token(column)}\n{in_all_units(value)}", "info")

    def _say(self, text: str, kind: str) -> None:
        palette = self.hint.palette()
        palette.setColor(QPalette.ColorRole.Window, theme.colours().tints[kind])
        self.hint.setPalette(palette)
        self.hint.setText(text)
        self.hint.adjustSize()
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
