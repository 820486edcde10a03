"""The bar above the table, for messages that need not interrupt."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QToolButton, QVBoxLayout, QWidget

from iscedit.gui import theme

Buttons = Mapping[str, Callable[[], object]]
RESULT = "result"  # the outcome of the last command; it goes at the next change


class MessageBar(QWidget):
    """Holds at most one message for each topic."""

    focus_released = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._messages: dict[str, _Message] = {}
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(1)

    def post(self, topic: str, kind: str, text: str, buttons: Buttons | None = None) -> None:
        """`kind` is info, warning or error."""
        self.clear(topic)
        message = self._messages[topic] = _Message(kind, text, buttons or {})
        message.close_button.clicked.connect(lambda: self.clear(topic))
        self._layout.addWidget(message)
        message.show()

    def clear(self, topic: str) -> None:
        if message := self._messages.pop(topic, None):
            if message.isAncestorOf(self.window().focusWidget()):
                self.focus_released.emit()
            message.hide()
            message.deleteLater()

    def panes(self) -> list[QWidget]:
        """The newest first."""
        return list(reversed(self._messages.values()))


class _Message(QWidget):
    def __init__(self, kind: str, text: str, buttons: Buttons) -> None:
        super().__init__()
        self._kind = kind
        self.setAccessibleName(f"{kind.capitalize()} message")
        self.setAccessibleDescription(text)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 5, 6, 5)
        mark = QLabel()
        mark.setPixmap(theme.icon(kind).pixmap(16))
        layout.addWidget(mark)
        label = theme.plain_label(text, wrap=True)
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        label.setMinimumWidth(200)  # a long path must not widen the window
        layout.addWidget(label, 1)
        self.close_button = QToolButton()
        self.close_button.setIcon(theme.icon("close"))
        self.close_button.setAutoRaise(True)
        self.close_button.setAccessibleName("Dismiss the message")
        self.close_button.setToolTip("Dismiss")
        self.buttons: list[QWidget] = []
        for title, action in buttons.items():
            button = QPushButton(title)
            button.setAutoDefault(True)  # so that Enter presses it
            button.clicked.connect(lambda _checked=False, action=action: action())
            self.buttons.append(button)
        self.buttons.append(self.close_button)
        for each in self.buttons:
            layout.addWidget(each)
        self.setFocusProxy(self.buttons[0])

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colours().tints[self._kind])
            painter.fillRect(0, 0, 4, self.height(), QColor(theme.ACCENTS[self._kind]))
