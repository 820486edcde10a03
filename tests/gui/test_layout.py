"""The table gets the room, and keys go where the user clicked."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from iscedit.gui.panels.tabs import PROBLEMS, SOURCE
from tests.builders import current_rows, isc_text, token

FOLDED = 5  # a panel that is lower than this many pixels is folded away


def click_on(user, widget, position=None):
    """Click through the window, as a mouse does, by default in the middle of the widget."""
    in_window = widget.mapTo(user.window, position or widget.rect().center())
    QTest.mouseClick(user.window.windowHandle(), Qt.MouseButton.LeftButton, pos=in_window)


def click_on_tab(user, tab):
    tab_bar = user.tabs.tabBar()
    click_on(user, tab_bar, tab_bar.tabRect(tab).center())


def panel_height(user):
    user.qtbot.wait(10)
    return user.tabs.height() - user.tabs.tabBar().height()


def test_invalid_text_does_not_catch_the_keys_meant_for_the_filter(analyst):
    before = analyst.text
    analyst.type("5x5")
    click_on(analyst, analyst.panels.controls.filter)
    analyst.type("IIF")

    assert analyst.panels.controls.filter.text() == "IIF"
    assert not analyst.table.is_editing()
    assert analyst.text == before
    assert analyst.messages.startswith('SVN 50, L2C is unchanged: "5x5" was not entered.')


def test_valid_text_is_entered_by_a_click_on_the_filter(analyst):
    analyst.type("188 lsb")
    click_on(analyst, analyst.panels.controls.filter)
    analyst.type("IIF")

    assert analyst.panels.controls.filter.text() == "IIF"
    assert analyst.steps_in(50, "L2C") == 188


def test_the_lower_panel_is_as_tall_as_its_problems_need(analyst):
    assert panel_height(analyst) < FOLDED

    analyst.enter("-5.442")
    assert 0 <= panel_height(analyst) - analyst.tabs.problems.rowHeight(0) < 20

    analyst.press("Ctrl+Z")
    assert panel_height(analyst) < FOLDED

    analyst.press("Alt+1")
    assert panel_height(analyst) > 20


def test_the_user_can_fold_the_panel_and_it_stays_so(user, launch, isc_file):
    click_on_tab(user, PROBLEMS)
    user.enter("50")
    assert panel_height(user) < FOLDED
    assert panel_height(launch(isc_file)) < FOLDED

    user.press("Ctrl+J")
    assert panel_height(user) > 20
    assert user.tabs.problems.hasFocus()

    user.press("Ctrl+J")
    assert user.table.hasFocus()

    click_on_tab(user, SOURCE)
    assert panel_height(user) > 50
    assert user.tabs.source.isVisible()


def test_each_problem_has_its_own_height(launch, write):
    text = isc_text(current_rows() | {64: [0] * 9}).replace(token(187), "x")
    user = launch(write("a.txt", text))
    user.window.resize(1000, 700)
    user.qtbot.wait(10)

    two_lines = 2 * user.table.fontMetrics().lineSpacing()
    assert user.tabs.problems.rowHeight(0) < two_lines
    assert user.tabs.problems.rowHeight(1) > two_lines


@pytest.mark.parametrize(
    ("answer", "line_index"),
    [pytest.param("Move Them Up", 2, id="moved"), pytest.param("Leave Them", 4, id="left")],
)
def test_tidy_offers_to_move_notes_above_the_records(launch, write, answer, line_index):
    user = launch(write("a.txt", isc_text().replace("62\t", "// mine\r\n62\t")))
    user.will_answer(answer, asked="ODTK may not read these")
    user.press("Ctrl+T")

    assert "mine" in user.text.splitlines()[line_index]
    assert user.table.source.cell_style(row=1, column=0).has_note
