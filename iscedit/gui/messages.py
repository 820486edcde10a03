"""Show the bar above the table, for messages that need not interrupt."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QPushButton, QSizePolicy, QToolButton, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import show_text

Buttons = Mapping[str, Callable[[], object]]
_ButtonsOrMenus = Mapping[str, Callable[[], object] | Buttons]
RESULT = "result"  # the outcome of the last command; it goes at the next change
_URGENCY = ("info", "warning", "error")
_LINES = 2


class MessageBar(QWidget):
    """The bar holds at most one message for each topic, and shows one at a time.

    Its height never changes, so the table does not move under the pointer.
    """

    focus_released = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._messages: list[_Message] = []  # the first is shown
        self.verdict = theme.plain_label(wrap=True)  # shown while there is no message
        self.verdict.setIndent(12)
        self.verdict.setMinimumWidth(1)
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.verdict)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * _LINES + 8)

    def post(
        self,
        topic: str,
        kind: str,
        text: str,
        buttons: _ButtonsOrMenus | None = None,
        is_low_priority: bool = False,
    ) -> None:
        """Show a message, whose `kind` is info, warning or error.

        Only the answer to a command covers a more urgent message, and an aside covers none.
        """
        self.clear(topic)
        message = _Message(topic, kind, text, buttons or {})
        message.close_button.clicked.connect(lambda: self.clear(topic))
        message.next_button.clicked.connect(self._show_next)
        more_urgent = (
            is_low_priority or _URGENCY.index(each.kind) > _URGENCY.index(kind) for each in self._messages
        )
        place = next((at for at, stays in enumerate(more_urgent) if not stays), len(self._messages))
        self._layout.addWidget(message)
        self._messages.insert(0 if topic == RESULT else place, message)
        self._arrange()

    def clear(self, topic: str) -> None:
        if message := next((each for each in self._messages if each.topic == topic), None):
            self._messages.remove(message)
            self._hide(message)
            message.deleteLater()
            self._arrange()

    def text_of(self, topic: str) -> str:
        return next((each.accessibleDescription() for each in self._messages if each.topic == topic), "")

    def panes(self) -> list[QWidget]:
        return [*self._messages[:1]]

    def texts(self) -> list[str]:
        return [message.accessibleDescription() for message in self._messages]

    def _show_next(self) -> None:
        self._messages.append(self._messages.pop(0))
        self._arrange()
        self._messages[0].next_button.setFocus()

    def _arrange(self) -> None:
        self.verdict.setVisible(not self._messages)
        for message in self._messages[1:]:
            self._hide(message)
        for message in self._messages[:1]:
            message.next_button.setText(f"{len(self._messages) - 1} more")
            message.next_button.setVisible(len(self._messages) > 1)
            message.show()

    def _hide(self, message: QWidget) -> None:
        if message.isAncestorOf(self.window().focusWidget()):
            self.focus_released.emit()
        message.hide()


class _Message(QWidget):
    def __init__(self, topic: str, kind: str, text: str, buttons: _ButtonsOrMenus) -> None:
        super().__init__()
        self.topic, self.kind = topic, kind
        self.setAccessibleName(f"{kind.capitalize()} message")
        self.setAccessibleDescription(text)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 0, 6, 0)
        mark = QLabel()
        mark.setPixmap(theme.icon(kind).pixmap(16))
        layout.addWidget(mark)
        self._label = theme.plain_label(text, wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._label.setFixedHeight(self.fontMetrics().lineSpacing() * _LINES)
        layout.addWidget(self._label, 1)
        self._read_all = theme.button("Read All…", lambda: show_text(self.window(), text, kind))
        self.next_button = QToolButton()
        self.next_button.setToolTip("Show the next message")
        self.close_button = QToolButton()
        self.close_button.setIcon(theme.icon("close"))
        self.close_button.setAutoRaise(True)
        self.close_button.setAccessibleName("Dismiss the message")
        self.close_button.setToolTip("Dismiss")
        own = [_button(title, action) for title, action in buttons.items()]
        for each in (self._read_all, *own, self.next_button, self.close_button):
            layout.addWidget(each)
        self._read_all.hide()
        self.setFocusProxy(own[0] if own else self.close_button)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        label = self._label
        width = label.width() + (self._read_all.width() if self._read_all.isVisibleTo(self) else 0)
        needed = label.fontMetrics().boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, label.text())
        is_cut = needed.height() > label.height() or needed.width() > width
        self._read_all.setVisible(is_cut)
        label.setAlignment(Qt.AlignmentFlag.AlignTop if is_cut else Qt.AlignmentFlag.AlignVCenter)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colours().tints[self.kind])
            painter.fillRect(0, 0, 4, self.height(), QColor(theme.ACCENTS[self.kind]))


def _button(title: str, action: Callable[[], object] | Buttons) -> QPushButton:
    if callable(action):
        return theme.button(title, action)
    button = QPushButton(title, autoDefault=True)
    menu = QMenu(button)
    for its_title, each in action.items():
        menu.addAction(its_title, each)
    button.setMenu(menu)
    return button
