"""Times editing and opening in a real window."""

import statistics
import time

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from iscedit.gui.window.main_window import MainWindow

_COLUMN_COUNT = 10
_EDIT_COUNT = 30
_EDITED_ROWS = (73, 74, 75, 76)  # in turn
_EDITED_COLUMN = 2


def _wait_until_painted():
    """Painting follows layout, which follows the change, each in a turn of the event loop."""
    for _ in range(3):
        QApplication.processEvents()


def _open_window(path):
    window = MainWindow(path)
    window.show()
    QTest.qWaitForWindowActive(window)
    QTest.qWait(50)
    return window


def _dispose(window):
    window.session.undo_stack.setIndex(0)  # or closing would ask about the edits
    window.close()
    window.deleteLater()
    QTest.qWait(50)


def _time_edits(table):
    """The median time from Enter in a cell's editor to the end of the repaint."""
    table.setFocus()
    times = []
    for count in range(_EDIT_COUNT):
        row = _EDITED_ROWS[count % len(_EDITED_ROWS)]
        text = f"1.{count + 101}"  # a new value each time
        table.setCurrentIndex(table.model().index(row, _EDITED_COLUMN))
        QTest.keyClick(table, "1")  # opens the editor
        index = table.currentIndex()
        editor = table.indexWidget(index)
        editor.setText(text)
        QTest.qWait(20)

        start = time.perf_counter()
        QTest.keyClick(editor, Qt.Key.Key_Return)
        _wait_until_painted()
        times.append(time.perf_counter() - start)

        assert index.data() == text
    return statistics.median(times)


def bare_edit_seconds(row_count):
    """The time of an edit in Qt's own table, with nothing behind it."""
    table = QTableWidget(row_count, _COLUMN_COUNT)
    for row in range(row_count):
        for column in range(_COLUMN_COUNT):
            table.setItem(row, column, QTableWidgetItem("-0.844"))
    table.resize(1276, 684)
    table.show()
    QTest.qWaitForWindowActive(table)

    seconds = _time_edits(table)
    table.close()
    return seconds


def edit_seconds(path, tab):
    """The time of an edit with the header, the Satellite panel and one tab open."""
    window = _open_window(path)
    panels = window.workspace
    panels.header.toggle.click()
    panels.show_tab(tab)
    panel_by_tab = (panels.tabs.problems, panels.tabs.source, panels.tabs.plot)
    assert panel_by_tab[tab].isVisible()

    seconds = _time_edits(panels.table)
    _dispose(window)
    return seconds


def open_seconds(path):
    """The time to open and paint a file in a window that already shows an empty table."""
    window = _open_window(None)
    window.files.new()
    QTest.qWait(50)

    start = time.perf_counter()
    window.files.open(path)
    _wait_until_painted()
    seconds = time.perf_counter() - start

    assert window.session.path == path
    _dispose(window)
    return seconds
