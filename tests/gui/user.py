"""Works the real window as a user does: keys to the focused widget, clicks, answers to dialogs."""

import warnings

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QProgressDialog, QRadioButton

from iscedit.gui.dialogs.dates import DateQuestion
from iscedit.isc.columns import COLUMNS
from tests.builders import steps_of


class Dialogs:
    """Hands each modal dialog, in turn, to the function that expects it."""

    def __init__(self):
        self.expected = []
        self._seen = []
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def stop(self):
        self._timer.stop()

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if not dialog or any(dialog is seen for seen in self._seen):
            return
        if isinstance(dialog, QProgressDialog) and not getattr(
            (self.expected or [0])[0], "wants_progress", False
        ):
            return
        self._seen.append(dialog)
        QTimer.singleShot(0, lambda: self._handle(dialog))  # so that this timer goes on in nested dialogs

    def _handle(self, dialog):
        try:
            assert self.expected, (
                f"unexpected dialog: {dialog.windowTitle()} {getattr(dialog, 'text', str)()}"
            )
            self.expected.pop(0)(dialog)
        except BaseException:
            dialog.reject()
            raise


def click(parent, title):
    (button,) = (
        each for each in parent.findChildren(QAbstractButton) if _plain(each) == title and each.isVisible()
    )
    assert button.isEnabled()
    button.click()


def apply(review):
    """Apply what is ticked. If the review asks about an old source's day, the file stays as it is."""
    if question := review.findChild(DateQuestion):
        choices = question.findChildren(QRadioButton)
        if not any(each.isChecked() for each in choices):
            choices[-1].click()
    QTest.qWait(1)
    click(review, "Apply")


def notes(review):
    return "\n".join(review.notes.item(row).text() for row in range(review.notes.count()))


def _plain(control):
    return control.text().replace("&", "").rstrip("…")


class User:
    def __init__(self, window, qtbot, dialogs):
        self.window, self.session, self.qtbot = window, window.session, qtbot
        self.panels = window.workspace
        self.table, self.tabs = self.panels.table, self.panels.tabs
        self.expect = dialogs.expected.append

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
        (action,) = (each for each in self.window.menuBar().findChildren(QAction) if _plain(each) == title)
        assert action.isEnabled()
        action.trigger()
        QApplication.processEvents()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def go_to(self, svn, signal):
        self.table.go_to(self.session.document.rows_of_svn[svn][0], COLUMNS.index(signal))

    def click_cell(self, row, column, how=QTest.mouseClick, keys=Qt.KeyboardModifier.NoModifier):
        area = self.table.visualRect(self.table.model().index(row, column))
        place = self.table.viewport().mapTo(self.window, area.center())
        how(self.window.windowHandle(), Qt.MouseButton.LeftButton, keys, place)

    def drop(self, *paths, on=None):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # Qt 6.9 has no other
            QApplication.sendEvent(on or self.window, QDragEnterEvent(QPoint(300, 300), *how))
        QApplication.sendEvent(on or self.window, QDropEvent(QPointF(300, 300), *how))
        self.qtbot.wait(1)

    def will_answer(self, title, asked=""):
        def answer(box):
            assert asked in box.text()
            assert box.textFormat() == Qt.TextFormat.PlainText
            click(box, title)

        self.expect(answer)

    def will_type(self, text):
        """Into the next dialog's field, such as a file name, and press Enter."""

        def answer(dialog):
            field = dialog.findChild(QLineEdit)
            field.setText(str(text))
            QTest.keyClick(field, Qt.Key.Key_Return)
            assert not dialog.isVisible()

        self.expect(answer)

    def will_apply(self, check=lambda dialog: None):
        def answer(dialog):
            check(dialog)
            apply(dialog)

        self.expect(answer)

    def saved(self):
        self.press("Ctrl+S")
        return self.session.path.read_bytes().decode()

    def shown(self, row, column, role=Qt.ItemDataRole.DisplayRole):
        return self.table.model().index(row, column).data(role)

    def wait_for_message(self, part):
        self.qtbot.waitUntil(lambda: part in self.messages)

    @property
    def messages(self):
        return "\n".join(self.window.messages.texts())

    @property
    def news(self):
        """The messages, without the standing offer of an update that a made-up file gets."""
        return "\n".join(text for text in self.window.messages.texts() if "can bring this file" not in text)

    @property
    def errors(self):
        return [each.message for each in self.session.problems if each.severity == "error"]

    @property
    def text(self):
        return self.session.document.text()

    @property
    def steps(self):
        return steps_of(self.session.document)
