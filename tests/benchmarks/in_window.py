"""Times editing and opening in a real window."""

import statistics
import time

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from iscedit.gui.window.main_window import MainWindow


def _painted():
    """Painting follows layout, which follows the change, each in a turn of the event loop."""
    for _ in range(3):
        QApplication.processEvents()


def _window(path):
    window = MainWindow(path)
    window.show()
    QTest.qWaitForWindowActive(window)
    QTest.qWait(50)
    return window


def _dispose(window):
    window.session.undo_stack.setIndex(0)
    window.close()
    window.deleteLater()
    QTest.qWait(50)


def _time_edits(table):
    """The median time from Enter in a cell's editor to the end of the repaint."""
    table.setFocus()
    times = []
    for count in range(30):
        table.setCurrentIndex(table.model().index(73 + count % 4, 2))
        QTest.keyClick(table, "1")
        editor = table.indexWidget(table.currentIndex())
        editor.setText(text := f"1.{count + 101}")
        index = table.currentIndex()
        QTest.qWait(20)
        start = time.perf_counter()
        QTest.keyClick(editor, Qt.Key.Key_Return)
        _painted()
        times.append(time.perf_counter() - start)
        assert index.data() == text
    return (statistics.median(times),)


def bare_edit_seconds(rows):
    table = QTableWidget(rows, 10)
    for cell in range(rows * 10):
        table.setItem(cell // 10, cell % 10, QTableWidgetItem("-0.844"))
    table.resize(1276, 684)
    table.show()
    QTest.qWaitForWindowActive(table)
    seconds = _time_edits(table)
    table.close()
    return seconds


def edit_seconds(path, tab):
    """With the header, the Satellite panel and one tab open."""
    window = _window(path)
    panels = window.workspace
    panels.header.toggle.click()
    panels.show_tab(tab)
    assert (panels.tabs.problems, panels.tabs.source, panels.tabs.plot)[tab].isVisible()
    seconds = _time_edits(panels.table)
    _dispose(window)
    return seconds


def open_seconds(path):
    window = _window(None)
    window.files.new()
    QTest.qWait(50)
    start = time.perf_counter()
    window.files.open(path)
    _painted()
    seconds = time.perf_counter() - start
    assert window.session.path == path
    _dispose(window)
    return seconds
