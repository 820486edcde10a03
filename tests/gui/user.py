"""Works the real window as a user does: keys to the focused widget, clicks, answers to dialogs."""

import warnings

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QProgressDialog

from iscedit.isc.columns import COLUMNS
from tests.builders import steps_of


class Dialogs:
    """Hands each modal dialog, in turn, to the function that expects it.

    A progress dialog is left alone, unless the next function has a true attribute `wants_progress`.
    """

    def __init__(self):
        self.expected = []  # a function for each dialog that is still to come, in order
        self._seen = []  # the dialogs that were handed over already
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._look_for_a_dialog)
        self._timer.start()

    def stop(self):
        self._timer.stop()

    def _look_for_a_dialog(self):
        dialog = QApplication.activeModalWidget()
        if not dialog or any(dialog is seen for seen in self._seen):
            return
        if isinstance(dialog, QProgressDialog) and not self._expects_progress():
            return

        self._seen.append(dialog)
        QTimer.singleShot(0, lambda: self._handle(dialog))  # so that this timer goes on in nested dialogs

    def _expects_progress(self):
        return bool(self.expected) and getattr(self.expected[0], "wants_progress", False)

    def _handle(self, dialog):
        try:
            assert self.expected, f"unexpected dialog: {_describe(dialog)}"
            answer = self.expected.pop(0)
            answer(dialog)
        except BaseException:
            dialog.reject()  # or the test would wait for ever
            raise


def _describe(dialog):
    text = dialog.text() if hasattr(dialog, "text") else ""
    return f"{dialog.windowTitle()} {text}"


def click(parent, title):
    """Click the one visible button with that title, which is given without its &, ellipsis and key."""
    buttons = parent.findChildren(QAbstractButton)
    (button,) = [button for button in buttons if _plain_title(button) == title and button.isVisible()]
    assert button.isEnabled()
    button.click()


def choose(box, title):
    """Open the drop-down, and pick the item with that title."""
    index = box.findText(title)
    assert index >= 0
    assert box.isVisible()
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(index, 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)


def apply(review):
    QTest.qWait(1)
    click(review, "Apply")


def notes(review):
    """Return all the review's remarks, after unfolding its notes."""
    review.notes.unfold_notes()
    return "\n".join(shown_remarks(review.notes))


def shown_remarks(view):
    return [view.list.item(row).text() for row in range(view.list.count())]


def _plain_title(control):
    return control.text().replace("&", "").removesuffix(" (F9)").rstrip("…")


class User:
    """Someone at one window.

    A modal dialog blocks the call that opens it. So a test first says how the user will answer, with
    `expect` or one of the `will_` methods, and then does what opens the dialog.
    """

    def __init__(self, window, qtbot, dialogs):
        self.window = window
        self.session = window.session
        self.panels = window.workspace
        self.table = self.panels.table
        self.tabs = self.panels.tabs
        self.qtbot = qtbot
        self._dialogs = dialogs

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(lambda: QApplication.activeWindow() is self.window)

    def press(self, *keys):
        for key in keys:
            self.activate()
            combination = QKeySequence(key)[0]
            QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        self.activate()
        for character in text:
            QTest.keyClick(QApplication.focusWidget(), character)

    def enter(self, text):
        self.type(text)
        self.press("Return")

    def menu(self, title):
        actions = self.window.menuBar().findChildren(QAction)
        (action,) = [action for action in actions if _plain_title(action) == title]
        assert action.isEnabled()
        action.trigger()
        QApplication.processEvents()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def go_to(self, svn, signal):
        row = self.session.document.rows_of_svn[svn][0]
        self.table.go_to(row, COLUMNS.index(signal))

    def click_cell(self, row, column, how=QTest.mouseClick, keys=Qt.KeyboardModifier.NoModifier):
        area = self.table.visualRect(self.table.model().index(row, column))
        position = self.table.viewport().mapTo(self.window, area.center())
        how(self.window.windowHandle(), Qt.MouseButton.LeftButton, keys, position)

    def drop(self, *paths, on=None):
        """Drag the files onto the window, or onto the widget `on`."""
        target = on or self.window
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        drag = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)

        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # Qt 6.9 has no other
            QApplication.sendEvent(target, QDragEnterEvent(QPoint(300, 300), *drag))
        QApplication.sendEvent(target, QDropEvent(QPointF(300, 300), *drag))
        self.qtbot.wait(1)

    def expect(self, answer):
        """Have `answer` called with the next dialog, which it must close."""
        self._dialogs.expected.append(answer)

    def will_answer(self, title, asked=""):
        """Click the button of that title in the next message box, whose text must hold `asked`."""

        def answer(box):
            assert asked in box.text()
            assert box.textFormat() == Qt.TextFormat.PlainText
            click(box, title)

        self.expect(answer)

    def will_type(self, text):
        """Type into the next dialog's field, such as a file name, and press Enter."""

        def answer(dialog):
            field = dialog.findChild(QLineEdit)
            field.setText(str(text))
            QTest.keyClick(field, Qt.Key.Key_Return)
            assert not dialog.isVisible()

        self.expect(answer)

    def will_apply(self, check=lambda dialog: None):
        """Apply the next review, after `check` has been called with it."""

        def answer(dialog):
            check(dialog)
            apply(dialog)

        self.expect(answer)

    def saved(self):
        """Save, and give the text on disk."""
        self.press("Ctrl+S")
        return self.session.path.read_bytes().decode()

    def shown(self, row, column, role=Qt.ItemDataRole.DisplayRole):
        return self.table.model().index(row, column).data(role)

    def steps_in(self, svn, signal):
        """One value of the document, in steps."""
        signals = COLUMNS[1:]
        return self.steps[svn][signals.index(signal)]

    def wait_for_message(self, part):
        self.qtbot.waitUntil(lambda: part in self.messages)

    @property
    def messages(self):
        return "\n".join(self.window.messages.texts())

    @property
    def news(self):
        """The messages, without the standing offer of an update that a made-up file gets."""
        return "\n".join(
            text for text in self.window.messages.texts() if "This file can be updated" not in text
        )

    @property
    def errors(self):
        return [problem.message for problem in self.session.problems if problem.severity == "error"]

    @property
    def text(self):
        return self.session.document.text()

    @property
    def steps(self):
        """The document's values in steps, as a list for each SVN."""
        return steps_of(self.session.document)
