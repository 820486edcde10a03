"""The cursor and the selection move as a spreadsheet's user expects."""

import pytest
from PySide6.QtTest import QTest

from tests.builders import ROWS, isc_text, record
from tests.gui.table.cells import IN_STEPS, L1CA, L1CP, L1M, L2M, TGD, steps_in_cell, with_cells


def type_all(user, script):
    """Type the script's numbers, and press the keys that it names between them."""
    for word in script.split():
        if word.isdigit():
            user.type(word)
        else:
            user.press(word)


def drag(user, start, end):
    user.click_cell(*start, QTest.mousePress)
    end_centre = user.table.visualRect(user.table.model().index(*end)).center()
    QTest.mouseMove(user.window.windowHandle(), user.table.viewport().mapTo(user.window, end_centre))
    user.click_cell(*end, QTest.mouseRelease)


def test_keys_move_as_in_a_spreadsheet(user):
    for text, key, next_cell in (
        ("1 lsb", "Tab", (0, L1CP)),
        ("2 lsb", "Down", (1, L1CP)),
        ("3 lsb", "Shift+Backtab", (1, L1CA)),
        ("4 lsb", "Esc", (1, L1CA)),
    ):
        user.type(text)
        user.press(key)
        assert user.table.current_cell() == next_cell
        assert not user.table.is_editing()

    assert steps_in_cell(user, 50, L1CA) == 1
    assert steps_in_cell(user, 50, L1CP) == 2
    assert steps_in_cell(user, 62, L1CP) == 3
    assert steps_in_cell(user, 62, L1CA) == -71, "Esc leaves the value as it was"


def test_the_cursor_stays_on_its_satellite_when_rows_come_and_go(user):
    user.press("Down")

    user.paste(f"{record(49, ROWS[50])}\n{record(70, ROWS[62])}")
    assert user.table.current_cell() == (2, L1CA)
    assert user.table.selected_cells() == [(2, L1CA)]

    user.press("Ctrl+Z")
    assert user.table.current_cell() == (1, L1CA)
    assert user.table.selected_cells() == [(1, L1CA)]


@pytest.mark.parametrize("key", ["Ctrl+End", "Ctrl+Home", "Ctrl+Down", "Ctrl+Right"])
def test_the_selection_goes_where_the_cursor_does(user, key):
    user.press(key)

    assert user.table.current_cell() != (0, L1CA)
    assert user.table.selected_cells() == [user.table.current_cell()]


def test_undo_shows_the_cell_that_it_changed(user):
    user.enter("1")

    user.press("Ctrl+End", "Ctrl+Z")

    assert user.text == isc_text()
    assert user.table.current_cell() == (0, L1CA)


def test_typing_into_a_dragged_range_starts_at_its_start_and_stays_inside(user):
    user.press(IN_STEPS)

    drag(user, start=(0, L1M), end=(1, L1M))
    assert user.table.selected_cells() == [(0, L1M), (1, L1M)]
    assert user.table.current_cell() == (0, L1M)

    type_all(user, "1 Return 2 Return 3 Return")
    assert user.saved() == with_cells(svn50={L1M: 3}, svn62={L1M: 2})


def test_tab_runs_through_a_range_by_rows(user):
    user.click_cell(0, L1M)
    user.press(IN_STEPS, "Shift+Right", "Shift+Down")

    type_all(user, "1 Tab 2 Tab 3 Tab 4 Return")

    assert user.saved() == with_cells(svn50={L1M: 1, L2M: 2}, svn62={L1M: 3, L2M: 4})


def test_enter_after_tabs_returns_to_the_first_column_and_tab_never_renames(user):
    user.click_cell(0, L1M)
    user.press(IN_STEPS)

    type_all(user, "1 Tab 2 Return 3 Tab 4 Tab 5 Return")

    assert user.saved() == with_cells(svn50={L1M: 1, L2M: 2}, svn62={L1M: 3, L2M: 4}, svn74={TGD: 5})
