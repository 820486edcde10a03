"""The window right after its start, before any edit."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from iscedit.gui.window.main_window import MainWindow
from tests.builders import isc_text


@pytest.fixture
def fresh(qtbot, tmp_path):
    path = tmp_path / "isc.txt"
    path.write_bytes(isc_text().encode())
    window = MainWindow(path)
    qtbot.addWidget(window)
    window.resize(1280, 720)
    window.show()
    return window


def test_a_key_before_the_first_paint_finds_the_shortcuts(fresh):
    assert not fresh.menuBar().actions()
    QTest.keyClick(fresh.workspace.table, Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    assert fresh.menuBar().actions()


def test_short_problems_take_one_line(fresh, qtbot):
    with qtbot.waitSignal(fresh.equipped):
        pass
    problems = fresh.equipment().panels.tabs.problems
    qtbot.waitUntil(problems.isVisible)
    assert fresh.session.problems
    qtbot.waitUntil(lambda: problems.rowHeight(0) < 2 * problems.fontMetrics().lineSpacing(), timeout=1000)
