"""Times editing and opening in a real window."""

import gc
import statistics
import time

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from iscedit.gui.window.main_window import MainWindow


def _painted():
    """Painting follows layout, which follows the change, each in a turn of the event loop."""
    for _ in range(3):
        QApplication.processEvents()


def _window(path):
    window = MainWindow(path)
    window.show()
    QTest.qWaitForWindowActive(window)
    window.equipment()
    QTest.qWait(50)
    gc.freeze()  # as the program does once it has started
    return window


def _dispose(window):
    window.session.undo_stack.setIndex(0)
    window.close()
    window.deleteLater()
    QTest.qWait(50)


def edit_seconds(path, tab):
    """From Enter in a cell's editor to the end of the repaint, with the header and one tab open."""
    window = _window(path)
    panels = window.equipment().panels
    table = panels.table
    panels.header.toggle.click()
    panels.show_tab(tab)
    tabs = panels.tabs
    assert (tabs.problems, tabs.source, tabs.plot)[tab].isVisible()
    table.setFocus()
    times = []
    for count in range(60):
        table.go_to(73 + count % 4, 2)
        QTest.keyClick(table, "1")
        table.editor().setText(f"1.{count + 1}")
        QTest.qWait(20)
        start = time.perf_counter()
        QTest.keyClick(table.editor(), Qt.Key.Key_Return)
        _painted()
        times.append(time.perf_counter() - start)
    assert window.session.undo_stack.count() >= 50
    _dispose(window)
    return statistics.median(times)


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
