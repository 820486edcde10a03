"""Cut, Copy and Paste as a spreadsheet's user does them, judged by the bytes that are saved."""

import re

import pytest
from PySide6.QtCore import QMimeData, Qt
from PySide6.QtWidgets import QApplication

from tests.builders import ROWS, isc_text, token
from tests.gui.table.cells import IN_METRES, L1CA, L1CP, L1M, L2C, L2M, L5I5, steps_in_cell, with_cells
from tests.gui.user import choose, notes

CTRL = Qt.KeyboardModifier.ControlModifier
NUMBER_IN_SECONDS = re.compile(r"-?\d\.\d+E.\d\d")  # such as -3.2014213502400E-10


def rounded_as_by_a_spreadsheet(text):
    return NUMBER_IN_SECONDS.sub(lambda number: f"{float(number[0]):.2E}", text)


def select_cells(user, row, columns):
    first_column, *other_columns = columns
    user.click_cell(row, first_column)
    for column in other_columns:
        user.click_cell(row, column, keys=CTRL)


def test_copy_and_paste(user):
    user.press("Shift+Left", "Shift+Down", "Ctrl+C")
    assert QApplication.clipboard().text() == f"{token(-352)}\t{token(-11)}\n{token(192)}\t{token(-71)}"

    user.click_cell(1, L1M)
    user.press("Ctrl+V")
    assert [steps_in_cell(user, 62, column) for column in (L1M, L2M)] == [-352, -11]
    assert [steps_in_cell(user, 74, column) for column in (L1M, L2M)] == [192, -71]
    assert user.session.undo_stack.count() == 1

    user.paste("1\t2\n3\t400")
    assert user.session.undo_stack.count() == 1, "one bad value refuses the whole paste"
    assert "SVN 74, L2M: 400 ns is beyond" in user.messages


def test_copied_file_text_is_no_formula(launch, write):
    user = launch(write("a.txt", isc_text().replace(token(-11), "=1+1")))

    user.press("Ctrl+C")

    assert QApplication.clipboard().text() == "'=1+1"


def test_a_value_from_calc_has_all_its_digits(user):
    contents = QMimeData()
    contents.setText("5.45E-09\n")
    contents.setHtml('<table><tr><td sdval="0.0000000054471">5.45E-09</td></tr></table>')
    QApplication.clipboard().setMimeData(contents)
    user.go_to(50, "L2C")

    user.press("Ctrl+V")
    QApplication.clipboard().clear()  # or Qt would free the contents after Python has ended

    assert user.saved() == isc_text().replace(token(186), "5.4471000000000E-09")
    assert "rounded" not in user.messages


def test_through_a_spreadsheet_and_back_changes_one_cell(user):
    user.press("Ctrl+A", "Ctrl+C")
    in_spreadsheet = rounded_as_by_a_spreadsheet(QApplication.clipboard().text())

    user.paste(in_spreadsheet.replace("5.41E-09", "5.50E-09") + "\r\n")

    assert "set 1 cell" in user.messages
    assert "18 values differed only by rounding" in user.messages
    assert user.saved() == isc_text().replace(token(186), "5.5000000000000E-09")


@pytest.mark.parametrize(
    "target_columns",
    [pytest.param([L1CA, L2C], id="onto the same columns"), pytest.param([L1CA], id="onto the first cell")],
)
def test_scattered_cells_keep_their_columns(user, target_columns):
    select_cells(user, row=0, columns=[L1CA, L2C])
    user.press("Ctrl+C")

    select_cells(user, row=1, columns=target_columns)
    user.press("Ctrl+V")

    assert user.saved() == with_cells(svn62={L1CA: -11, L2C: 186})


def test_a_selection_of_another_shape_is_refused(user):
    user.press("Shift+Right", "Ctrl+C")

    user.click_cell(1, L1CA)
    user.click_cell(2, L2C, keys=CTRL)
    user.press("Ctrl+V")

    assert "do not match" in user.messages
    assert user.saved() == isc_text()


def test_cut_moves_once_and_in_one_step(user):
    QApplication.clipboard().setText("9")

    user.press("Ctrl+X", "Down", "Ctrl+V", "Down", "Ctrl+V")
    assert user.saved() == with_cells(svn50={L1CA: 0}, svn62={L1CA: -11}, svn74={L1CA: -11})

    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.text == isc_text()


def test_a_cut_onto_itself_or_given_up_loses_nothing(user):
    # Two cells move down by one row, so the first lands on the second.
    user.press("Shift+Down", "Ctrl+X")
    user.click_cell(1, L1CA)
    user.press("Ctrl+V")
    assert user.text == with_cells(svn50={L1CA: 0}, svn62={L1CA: -11}, svn74={L1CA: -71})

    # After Esc the paste is a copy.
    user.press("Ctrl+Z", "Ctrl+X", "Esc", "Right", "Ctrl+V")
    assert user.saved() == with_cells(svn62={L1CP: -71})


def test_a_whole_row_is_cut_without_its_svn(user):
    user.press("Down", "Shift+Space", "Ctrl+X")
    user.press("Down", "Shift+Space", "Ctrl+V")

    assert user.saved() == isc_text(ROWS | {62: [0] * 9, 74: ROWS[62]})


def test_a_cut_cell_that_is_edited_before_the_paste_keeps_its_new_value(user):
    user.press("Ctrl+X")
    user.enter("5 lsb")
    user.press("Ctrl+V")

    assert steps_in_cell(user, 50, L1CA) == 5
    assert steps_in_cell(user, 62, L1CA) == -11


def test_svns_are_not_pasted_as_delays(user):
    user.paste("74\t0.61\n75\t0.58")

    assert "look like SVNs" in user.messages
    assert user.saved() == isc_text()


def test_the_unit_is_in_sight(user):
    user.press(IN_METRES)
    assert user.table.model().headerData(L1CA, Qt.Orientation.Horizontal) == "L1CA (m)"

    user.paste("0.61")
    assert user.news == "The paste set 1 cell, in metres."

    user.paste("0.61")
    assert "changed nothing" in user.messages


def test_headings_are_copied_and_then_win_over_the_cursor(user):
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == f"SVN\tL1CA (s)\n50\t{token(-11)}"

    user.press("Del", "Ctrl+End")
    user.will_apply()
    user.press("Ctrl+V")
    assert user.saved() == isc_text()


def test_the_review_asks_for_the_unit_of_a_pasted_list(user):
    def choose_unit(review):
        assert review.headline.text().startswith("Which unit")
        assert not review.apply.isEnabled()
        choose(review.unit_choice.box, "broadcast steps")
        assert "There is a value here, but a Block IIR-M" in notes(review)

    user.will_apply(choose_unit)
    user.paste("L1M 5\nL5I5 6")

    assert user.saved() == with_cells(svn50={L1M: 5, L5I5: 6})
