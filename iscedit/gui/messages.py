"""Show the bar above the table, for messages that need not interrupt."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QColor,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMenu, QPushButton, QSizePolicy, QToolButton, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import show_text
from iscedit.system.text import counted

Buttons = Mapping[str, Callable[[], object]]  # what each button does, by its title
_ButtonsOrMenus = Mapping[str, Callable[[], object] | Buttons]  # a nested mapping is a button's menu

RESULT = "result"  # the topic of the last command's outcome, which goes at the next change
FIX_KEY = "F9"  # presses the button of the fix that the bar offers

_URGENCY_OF_KIND = {"info": 0, "warning": 1, "error": 2}
_LINES_OF_TEXT = 2
_STRIPE_WIDTH = 4  # in pixels, of the coloured stripe at a message's left edge


class MessageBar(QWidget):
    """The bar holds at most one message for each topic, and shows one at a time.

    A topic is any string that the sender chooses, so that it can later replace or clear its message.
    The bar's height never changes, so the table does not move under the pointer.
    """

    focus_released = Signal()  # the message that has the focus is about to be hidden

    def __init__(self) -> None:
        super().__init__()
        self._messages: list[_Message] = []  # the first is shown, and the others wait behind it

        self.verdict = theme.plain_label(wrap=True)  # how the file stands; shown while there is no message
        self.verdict.setIndent(12)
        self.verdict.setMinimumWidth(1)

        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.verdict)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * _LINES_OF_TEXT + 8)

    def post(
        self,
        topic: str,
        kind: str,
        text: str,
        buttons: _ButtonsOrMenus | None = None,
        is_low_priority: bool = False,
        has_fix: bool = False,
    ) -> None:
        """Show a message, whose `kind` is info, warning or error. It replaces the last one of its topic.

        If it `has_fix`, that is its first button, which gets the fix key.
        """
        self.clear(topic)
        message = _Message(topic, kind, text, buttons or {}, has_fix)
        message.close_button.clicked.connect(lambda: self.clear(topic))
        message.next_button.clicked.connect(self._show_next)

        index = self._index_for(message, is_low_priority)
        self._layout.addWidget(message)
        self._messages.insert(index, message)
        self._show_first()
        if not is_low_priority:
            self.announce(message.spoken_text())

    def announce(self, text: str) -> None:
        """Have a screen reader say the text. It would not notice the bar, which does not take the focus."""
        if self.isVisible():
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))

    def press_fix(self) -> None:
        """Press the button that names the fix key, or say how to get one."""
        fix_button = self._messages[0].fix_button if self._messages else None
        if fix_button:
            fix_button.click()
        else:
            self.post(
                RESULT, "info", "No fix is on offer here. F8 goes to the next problem and offers its fix."
            )

    def clear(self, topic: str) -> None:
        message = self._find(topic)
        if message is None:
            return
        self._messages.remove(message)
        self._hide(message)
        message.deleteLater()
        self._show_first()

    def text_of(self, topic: str) -> str:
        """Return the text of the topic's message, or an empty string if there is none."""
        message = self._find(topic)
        return message.text if message else ""

    def texts(self) -> list[str]:
        return [message.text for message in self._messages]

    def panes(self) -> list[QWidget]:
        """Return the widgets that F6 stops at: the message that is shown, if there is one."""
        return [self._messages[0]] if self._messages else []

    def showEvent(self, event: QShowEvent) -> None:
        """Announce the message that was posted before the window first appeared."""
        if self._messages and not event.spontaneous():
            self.announce(self._messages[0].spoken_text())

    def _find(self, topic: str) -> "_Message | None":
        for message in self._messages:
            if message.topic == topic:
                return message
        return None

    def _index_for(self, message: "_Message", is_low_priority: bool) -> int:
        """Return where a new message joins the queue.

        The outcome of a command goes to the front, and a message of low priority to the back. Any other
        waits only behind more urgent ones: a warning covers an info or a warning, but not an error.
        """
        if message.topic == RESULT:
            return 0
        if not is_low_priority:
            for index, other in enumerate(self._messages):
                if _URGENCY_OF_KIND[other.kind] <= _URGENCY_OF_KIND[message.kind]:
                    return index
        return len(self._messages)

    def _show_next(self) -> None:
        """Send the message that is shown to the back of the queue."""
        shown = self._messages.pop(0)
        self._messages.append(shown)
        self._show_first()
        self._messages[0].next_button.setFocus()

    def _show_first(self) -> None:
        """Show the first message and hide the others. With none, show the verdict."""
        self.verdict.setVisible(not self._messages)
        if not self._messages:
            return

        first, *waiting = self._messages
        for message in waiting:
            self._hide(message)
        first.next_button.setText(counted(len(waiting), "More Message"))
        first.next_button.setVisible(bool(waiting))
        first.show()

    def _hide(self, message: QWidget) -> None:
        if message.isAncestorOf(self.window().focusWidget()):
            self.focus_released.emit()
        message.hide()


class _Message(QWidget):
    """One message: an icon, the text, the sender's buttons, and buttons to go on and to dismiss it."""

    def __init__(self, topic: str, kind: str, text: str, buttons: _ButtonsOrMenus, has_fix: bool) -> None:
        super().__init__()
        self.topic = topic
        self.kind = kind
        self.text = text
        self.setAccessibleName(f"{kind.capitalize()} message")
        self.setAccessibleDescription(text)

        icon = QLabel()
        icon.setPixmap(theme.icon(kind).pixmap(16))

        self._label = theme.plain_label(text, wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._label.setFixedHeight(self.fontMetrics().lineSpacing() * _LINES_OF_TEXT)

        self._read_all = theme.button("Read All…", lambda: show_text(self.window(), text, kind))
        self.next_button = QToolButton()
        self.next_button.setToolTip("Show the next message")
        self.close_button = QToolButton()
        self.close_button.setIcon(theme.icon("close"))
        self.close_button.setAutoRaise(True)
        self.close_button.setAccessibleName("Dismiss the message")
        self.close_button.setToolTip("Dismiss")
        action_buttons = [_button(title, action) for title, action in buttons.items()]

        self.fix_button = action_buttons[0] if has_fix else None
        if self.fix_button:
            self.fix_button.setText(f"{self.fix_button.text()} ({FIX_KEY})")

        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 0, 6, 0)
        layout.addWidget(icon)
        layout.addWidget(self._label, stretch=1)
        for button in (self._read_all, *action_buttons, self.next_button, self.close_button):
            layout.addWidget(button)

        self._read_all.hide()
        self.setFocusProxy(action_buttons[0] if action_buttons else self.close_button)

    def spoken_text(self) -> str:
        """Return the text with what is otherwise only seen: its kind, and the fix with its key."""
        text = self.text if self.kind == "info" else f"{self.kind.capitalize()}: {self.text}"
        return f"{text} {self.fix_button.text()}" if self.fix_button else text

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """Offer Read All only if the text would be cut off even without that button beside it."""
        label = self._label
        available_width = label.width()
        if self._read_all.isVisibleTo(self):
            available_width += self._read_all.width()

        metrics = label.fontMetrics()
        needed = metrics.boundingRect(0, 0, available_width, 0, Qt.TextFlag.TextWordWrap, label.text())
        is_cut_off = needed.height() > label.height() or needed.width() > available_width
        self._read_all.setVisible(is_cut_off)
        label.setAlignment(Qt.AlignmentFlag.AlignTop if is_cut_off else Qt.AlignmentFlag.AlignVCenter)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colours().tints[self.kind])
            painter.fillRect(0, 0, _STRIPE_WIDTH, self.height(), QColor(theme.ACCENTS[self.kind]))


def _button(title: str, action: Callable[[], object] | Buttons) -> QPushButton:
    """Make a button that runs the action, or that opens a menu if it is given several."""
    if callable(action):
        return theme.button(title, action)

    button = QPushButton(title, autoDefault=True)
    menu = QMenu(button)
    for item_title, item_action in action.items():
        menu.addAction(item_title, item_action)
    button.setMenu(menu)
    return button
