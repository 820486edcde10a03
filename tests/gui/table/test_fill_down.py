"""Fill Down, which works as in Excel."""

import pytest
from PySide6.QtCore import Qt

from tests.builders import NA, ROWS, isc_text, token
from tests.gui.table.cells import IN_METRES, L1CA, L2C, L5I5, SVN, steps_in_column, with_cells


def test_the_top_row_is_copied_down_each_column_in_one_step(user):
    user.click_cell(0, L2C)
    user.press("Shift+Right", "Shift+Down", "Shift+Down", "Ctrl+D")
    assert steps_in_column(user, L2C) == [186, 186, 186]
    assert steps_in_column(user, L5I5) == [NA, NA, NA]

    user.press("Ctrl+Z")
    assert user.text == isc_text()


def test_the_top_row_is_the_source_even_if_the_range_began_below(user):
    user.click_cell(2, L1CA)
    user.press("Shift+Up", "Ctrl+D")

    assert steps_in_column(user, L1CA) == [-11, -71, -71]


def test_one_row_gets_the_row_above_but_keeps_its_svn(user):
    user.press("Down", "Shift+Space", "Ctrl+D")

    assert user.text == isc_text({**ROWS, 62: ROWS[50]})


def test_every_digit_is_copied_whatever_the_unit(user):
    user.press(IN_METRES, "Down", "Ctrl+D")

    assert user.saved() == with_cells(svn62={L1CA: -11})


def test_each_area_of_a_selection_is_filled_by_itself(user):
    user.press("Shift+Down")
    user.click_cell(2, L2C, keys=Qt.KeyboardModifier.ControlModifier)
    user.press("Ctrl+D")

    assert user.text == with_cells(svn62={L1CA: -11}, svn74={L2C: -180})


def test_above_means_as_the_rows_are_sorted(user):
    user.press("Ctrl+Shift+O")  # SVNs 62, 50, 74
    user.click_cell(1, L1CA)
    user.press("Ctrl+D")

    assert steps_in_column(user, L1CA) == [-71, -71, -7]


def test_a_row_that_the_filter_hides_is_passed_over(user):
    user.press("Ctrl+F")
    user.enter("g04 iir")  # SVNs 50 and 74
    user.click_cell(0, L1CA)
    user.press("Shift+Down", "Ctrl+D")

    assert steps_in_column(user, L1CA) == [-11, -71, -11]


@pytest.mark.parametrize(
    "cell", [pytest.param((0, L1CA), id="in the first row"), pytest.param((1, SVN), id="on an SVN")]
)
def test_the_bar_says_if_there_is_nothing_to_fill(user, cell):
    user.click_cell(*cell)
    user.press("Ctrl+D")

    assert "Nothing was filled" in user.messages
    assert user.text == isc_text()


@pytest.mark.parametrize("bad_value", ["abc", "5.5"])
def test_a_value_that_could_not_be_typed_is_not_copied(launch, write, bad_value):
    text = isc_text().replace(token(-11), bad_value)
    user = launch(write("bad.txt", text))

    user.click_cell(0, L1CA)
    user.press("Shift+Right", "Shift+Down", "Ctrl+D")

    assert "Fill Down was refused, and nothing changed: SVN 50, L1CA" in user.messages
    assert user.text == text


def test_a_filled_value_is_checked(analyst):
    analyst.press("Down", "Ctrl+D")

    assert analyst.table.current_cell() in analyst.session.problems[0].cells
