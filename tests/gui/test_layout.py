"""The table gets the room, and keys go where the user clicked."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.builders import current_rows, isc_text, token


def click_on(user, widget, place=None):
    place = widget.mapTo(user.window, place or widget.rect().center())
    QTest.mouseClick(user.window.windowHandle(), Qt.MouseButton.LeftButton, pos=place)


def panel_height(user):
    user.qtbot.wait(10)
    return user.tabs.height() - user.tabs.tabBar().height()


def test_invalid_text_does_not_catch_the_keys_meant_for_the_filter(analyst):
    before = analyst.text
    analyst.type("5x5")
    click_on(analyst, analyst.panels.controls.filter)
    analyst.type("IIF")
    assert (analyst.panels.controls.filter.text(), analyst.table.is_editing(), analyst.text) == (
        "IIF",
        False,
        before,
    )
    assert analyst.messages.startswith('SVN 50, L2C is unchanged: "5x5" was not entered.')


def test_valid_text_is_entered_by_a_click_on_the_filter(analyst):
    analyst.type("188 lsb")
    click_on(analyst, analyst.panels.controls.filter)
    analyst.type("IIF")
    assert (analyst.panels.controls.filter.text(), analyst.steps[50][4]) == ("IIF", 188)


def test_the_lower_panel_is_as_tall_as_its_problems_need(analyst):
    assert panel_height(analyst) < 5
    analyst.enter("-5.442")
    assert 0 <= panel_height(analyst) - analyst.tabs.problems.rowHeight(0) < 20
    analyst.press("Ctrl+Z")
    assert panel_height(analyst) < 5
    analyst.press("Alt+1")
    assert panel_height(analyst) > 20


def test_the_user_can_fold_the_panel_and_it_stays_so(user, launch, isc_file):
    click_on(user, user.tabs.tabBar(), user.tabs.tabBar().tabRect(0).center())
    user.enter("50")
    assert (panel_height(user) < 5, panel_height(launch(isc_file)) < 5) == (True, True)
    user.press("Ctrl+J")
    assert (panel_height(user) > 20, user.tabs.problems.hasFocus()) == (True, True)
    user.press("Ctrl+J")
    assert user.table.hasFocus()
    click_on(user, user.tabs.tabBar(), user.tabs.tabBar().tabRect(1).center())
    assert (panel_height(user) > 50, user.tabs.source.isVisible()) == (True, True)


def test_each_problem_has_its_own_height(launch, write):
    user = launch(write("a.txt", isc_text(current_rows() | {64: [0] * 9}).replace(token(187), "x")))
    user.window.resize(1000, 700)
    user.qtbot.wait(10)
    line, problems = user.table.fontMetrics().lineSpacing(), user.tabs.problems
    assert problems.rowHeight(0) < 2 * line < problems.rowHeight(1)


@pytest.mark.parametrize(("answer", "line"), [("Move Them Up", 2), ("Leave Them", 4)])
def test_tidy_offers_to_move_notes_above_the_records(launch, write, answer, line):
    user = launch(write("a.txt", isc_text().replace("62\t", "// mine\r\n62\t")))
    user.will_answer(answer, asked="untried with ODTK")
    user.press("Ctrl+T")
    assert "mine" in user.text.splitlines()[line]
    assert user.table.source.cell_style(1, 0).has_note
