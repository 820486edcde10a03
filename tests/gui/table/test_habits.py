"""What a spreadsheet's user does without thinking, judged by the bytes that are saved."""

import re

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QRadioButton

from tests.builders import ROWS, isc_text, many_rows, token
from tests.gui.user import click, notes

CTRL = Qt.KeyboardModifier.ControlModifier


def with_cells(**rows):
    """The test file with other steps, given as svn50={column: steps}."""
    return isc_text(
        {
            svn: [rows.get(f"svn{svn}", {}).get(column, own) for column, own in enumerate(row, 1)]
            for svn, row in ROWS.items()
        }
    )


def test_through_a_spreadsheet_and_back_changes_one_cell(user):
    user.press("Ctrl+A", "Ctrl+C")
    shown = re.sub(
        r"-?\d\.\d+E.\d\d", lambda number: f"{float(number[0]):.2E}", QApplication.clipboard().text()
    )
    user.paste(shown.replace("5.41E-09", "5.50E-09") + "\r\n")
    assert ("set 1 cell" in user.messages, "Kept the full digits of 18 values" in user.messages) == (
        True,
        True,
    )
    assert user.saved() == isc_text().replace(token(186), "5.5000000000000E-09")


def test_arrows_accept_an_edit_that_was_begun_by_typing(user):
    user.press("Ctrl+4")
    for text, key in (("5", "Right"), ("12", "Down"), ("7", "Left"), ("8", "Return")):
        user.type(text)
        user.press(key)
    assert user.saved() == with_cells(svn50={2: 5, 3: 12}, svn62={3: 7, 2: 8})


@pytest.mark.parametrize(("start", "steps"), [(("F2",), -151), (("1", "2", "F2"), 152)])
def test_after_f2_arrows_move_the_caret(user, start, steps):
    user.press("Ctrl+4", *start, "Up", "Down", "Left", "5", "Return")
    assert user.saved() == with_cells(svn50={2: steps})


@pytest.mark.parametrize("target", [[2, 5], [2]])
def test_scattered_cells_keep_their_columns(user, target):
    for row, columns, key in ((0, [2, 5], "Ctrl+C"), (1, target, "Ctrl+V")):
        user.click_cell(row, columns[0])
        for column in columns[1:]:
            user.click_cell(row, column, keys=CTRL)
        user.press(key)
    assert user.saved() == with_cells(svn62={2: -11, 5: 186})


def test_a_selection_of_another_shape_is_refused(user):
    user.press("Shift+Right", "Ctrl+C")
    user.click_cell(1, 2)
    user.click_cell(2, 5, keys=CTRL)
    user.press("Ctrl+V")
    assert ("do not match" in user.messages, user.saved()) == (True, isc_text())


def test_cut_moves_once_and_in_one_step(user):
    QApplication.clipboard().setText("9")
    user.press("Ctrl+X", "Down", "Ctrl+V", "Down", "Ctrl+V")
    assert user.saved() == with_cells(svn50={2: 0}, svn62={2: -11}, svn74={2: -11})
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.text == isc_text()


def test_a_cut_onto_itself_or_given_up_loses_nothing(user):
    user.press("Shift+Down", "Ctrl+X")
    user.click_cell(1, 2)
    user.press("Ctrl+V")
    assert user.text == with_cells(svn50={2: 0}, svn62={2: -11}, svn74={2: -71})
    user.press("Ctrl+Z", "Ctrl+X", "Esc", "Right", "Ctrl+V")
    assert user.saved() == with_cells(svn62={3: -71})


def test_svns_are_not_pasted_as_delays(user):
    user.paste("74\t0.61\n75\t0.58")
    assert ("look like SVNs" in user.messages, user.saved()) == (True, isc_text())


def test_the_unit_is_in_sight(user):
    user.press("Ctrl+3")
    assert user.table.model().headerData(2, Qt.Orientation.Horizontal) == "L1CA (m)"
    user.paste("0.61")
    assert user.news == "The paste set 1 cell, in metres."
    user.paste("0.61")
    assert "changed nothing" in user.messages


def test_ctrl_enter_fills_a_selected_column_or_row(user):
    user.press("Ctrl+4", "Ctrl+Space", "7", "Ctrl+Return")
    assert (len(user.table.selected_cells()), user.session.undo_stack.count()) == (3, 1)
    user.press("Down", "Shift+Space", "3", "Ctrl+Return")
    assert user.saved() == with_cells(svn50={2: 7}, svn62=dict.fromkeys(range(10), 3), svn74={2: 7})


def test_filling_from_a_rounded_display_copies_the_full_value(user):
    user.press("Ctrl+3", "Ctrl+Space", "F2", "Ctrl+Return")
    assert user.saved() == with_cells(svn62={2: -11}, svn74={2: -11})


def test_headings_are_copied_and_then_win_over_the_cursor(user):
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == f"SVN\tL1CA (s)\n50\t{token(-11)}"
    user.press("Del", "Ctrl+End")
    user.will_apply()
    user.press("Ctrl+V")
    assert user.saved() == isc_text()


def test_the_review_asks_for_the_unit_of_a_pasted_list(user):
    def choose(review):
        assert (review.headline.text(), review.apply.isEnabled()) == ("Choose the unit", False)
        click(review, "Broadcast steps")
        assert "has a value, but a Block IIR-M" in notes(review)

    user.will_apply(choose)
    user.paste("L1M 5\nL5I5 6")
    assert user.saved() == with_cells(svn50={8: 5, 6: 6})


def test_an_unchosen_answer_can_be_seen_in_the_dark(user):
    def choose(review):
        answer = review.findChildren(QRadioButton)[-1]
        circle = answer.grab().toImage().copy(0, 0, 14, answer.height())
        lightness = [circle.pixelColor(x, y).lightness() for x in range(14) for y in range(circle.height())]
        assert max(lightness) - review.palette().window().color().lightness() > 60
        click(review, "Broadcast steps")

    user.menu("Dark")
    user.will_apply(choose)
    user.paste("L1M 5\nL5I5 6")
    user.menu("As the System")
    assert user.saved() == with_cells(svn50={8: 5, 6: 6})


def test_the_svn_stays_in_sight_when_the_table_scrolls_sideways(user):
    user.press("Ctrl+2", "End")
    frozen, table = user.table.frozen, user.table
    assert (frozen.isVisible(), table.columnViewportPosition(0) < -frozen.width()) == (True, True)
    seen = table.grab().toImage().copy(frozen.geometry().adjusted(0, 30, -8, 0))
    for _ in range(8):
        user.press("Left")
        assert table.visualRect(table.currentIndex()).left() >= frozen.width()
    table.horizontalScrollBar().setValue(230)
    assert frozen.width() in map(table.columnViewportPosition, range(10)), "no number is half covered"
    user.press("End")
    QTest.mouseClick(
        frozen,
        Qt.MouseButton.LeftButton,
        pos=QPoint(9, table.horizontalHeader().height() + table.rowHeight(0) + 5),
    )
    assert (table.current_cell(), frozen.isVisible()) == ((1, 0), False)
    assert len({seen.pixel(x, y) for x in range(seen.width()) for y in range(20)}) > 10, (
        "text is painted there"
    )


def test_the_svn_heading_shows_the_sorting_when_the_table_is_scrolled_sideways(user):
    frozen, header = user.table.frozen, user.table.horizontalHeader()
    headings = []
    for _ in range(2):
        user.press("Ctrl+2", "End")
        headings.append(frozen.grab().toImage().copy(0, 0, frozen.width(), header.height()))
        QTest.mouseClick(frozen, Qt.MouseButton.LeftButton, pos=QPoint(9, 5))
    assert headings[0] != headings[1]


def test_a_note_is_added_shown_and_removed_with_its_satellite(user):
    def write(dialog):
        dialog.findChild(QPlainTextEdit).setPlainText("<b>from the factory")
        click(dialog, "OK")

    user.expect(write)
    user.press("Down", "Shift+F2")
    assert user.saved() == isc_text().replace("62\t", "// <b>from the factory\r\n62\t")
    tooltip = QTextDocumentFragment.fromHtml(user.shown(1, 0, Qt.ItemDataRole.ToolTipRole)).toPlainText()
    assert tooltip == user.panels.satellite.note.text() == "Note: <b>from the factory"
    assert user.table.source.cell_style(1, 0).has_note
    user.will_answer("Keep Note")
    user.press("Ctrl+Del")
    assert ("factory" in user.text, user.table.source.cell_style(1, 0).has_note) == (True, False)
    user.press("Ctrl+Z")
    user.click_cell(1, 2)
    user.will_answer("Remove Note", asked="from the factory")
    user.press("Ctrl+Del")
    assert user.text == isc_text({50: ROWS[50], 74: ROWS[74]})
    user.press("Ctrl+Z")
    user.click_cell(1, 2)
    user.expect(lambda dialog: click(dialog, "Remove Note"))
    click(user.panels.satellite, "Note")
    assert user.saved() == isc_text()


def test_messages_never_move_the_table(launch, write):
    user = launch(write("a.txt", isc_text(many_rows(60))))
    user.window.resize(1024, 570)
    user.qtbot.wait(20)
    before = user.table.mapToGlobal(QPoint()), user.table.size()
    for topic in "abcd":
        user.window.messages.post(topic, "warning", "Many words. " * 90)
    user.qtbot.wait(20)
    assert (user.table.mapToGlobal(QPoint()), user.table.size()) == before
    assert user.table.viewport().height() >= 9 * user.table.rowHeight(0)
    user.will_answer("OK", asked="Many words. " * 90)
    click(user.window.messages, "Read All")
    shown = user.window.messages.panes()
    click(user.window.messages, "4 more")
    assert user.window.messages.panes() != shown


def test_a_whole_row_is_cut_without_its_svn(user):
    user.press("Down", "Shift+Space", "Ctrl+X", "Down", "Shift+Space", "Ctrl+V")
    assert user.saved() == isc_text(ROWS | {62: [0] * 9, 74: ROWS[62]})


def type_all(user, keys):
    for key in keys.split():
        user.type(key) if key.isdigit() else user.press(key)


def test_typing_into_a_dragged_range_starts_at_its_start_and_stays_inside(user):
    user.press("Ctrl+4")
    for row, how in ((0, QTest.mousePress), (1, None), (1, QTest.mouseRelease)):
        if how:
            user.click_cell(row, 8, how)
        else:
            place = user.table.visualRect(user.table.model().index(row, 8)).center()
            QTest.mouseMove(user.window.windowHandle(), user.table.viewport().mapTo(user.window, place))
    assert (user.table.selected_cells(), user.table.current_cell()) == ([(0, 8), (1, 8)], (0, 8))
    type_all(user, "1 Return 2 Return 3 Return")
    assert user.saved() == with_cells(svn50={8: 3}, svn62={8: 2})


def test_tab_runs_through_a_range_by_rows(user):
    user.click_cell(0, 8)
    type_all(user, "Ctrl+4 Shift+Right Shift+Down 1 Tab 2 Tab 3 Tab 4 Return")
    assert user.saved() == with_cells(svn50={8: 1, 9: 2}, svn62={8: 3, 9: 4})


def test_enter_after_tabs_returns_to_the_first_column_and_tab_never_renames(user):
    user.click_cell(0, 8)
    type_all(user, "Ctrl+4 1 Tab 2 Return 3 Tab 4 Tab 5 Return")
    assert user.saved() == with_cells(svn50={8: 1, 9: 2}, svn62={8: 3, 9: 4}, svn74={1: 5})


def test_a_cut_cell_that_is_edited_before_the_paste_keeps_its_new_value(user):
    user.press("Ctrl+X")
    user.enter("5 lsb")
    user.press("Ctrl+V")
    assert (user.steps[50][1], user.steps[62][1]) == (5, ROWS[50][1])
