"""The Edit menu's commands on rows, values and notes."""

from PySide6.QtWidgets import QPlainTextEdit

from tests.builders import NA, ROWS, isc_text
from tests.gui.table.cells import (
    L1CA,
    L2C,
    SVN,
    TGD,
    shown_svns,
    steps_in_cell,
    steps_in_column,
    style_of,
    tooltip_of,
)
from tests.gui.user import click


def test_rows_are_added_and_removed(user):
    user.will_type(55)
    user.press("Ctrl+I")
    assert user.steps[55] == [-368, -7, 0, 0, 213, NA, NA, 0, 0]
    assert user.table.current_cell() == (1, TGD)

    user.will_type(75)
    user.press("Ctrl+I")
    assert list(user.steps) == [50, 55, 62, 74, 75]

    user.press("Shift+Up", "Ctrl+Del")
    assert list(user.steps) == [50, 55, 62]

    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.text == isc_text()


def test_a_selection_is_set_and_reverted(user):
    user.press("Shift+Down", "Del")
    assert steps_in_column(user, L1CA) == [0, 0, -7]

    user.press("Ctrl+Shift+N")
    assert steps_in_column(user, L1CA) == [NA, NA, -7]

    user.press("Ctrl+R")
    assert user.text == isc_text()


def test_edits_hit_the_satellite_shown(user):
    # Sorted by L1CA, an edit moves no row, neither in the view nor in the file.
    user.press("Ctrl+Shift+O")
    assert shown_svns(user) == ["62", "50", "74"]
    user.click_cell(0, L1CA)
    user.enter("99 lsb")
    assert steps_in_cell(user, 62, L1CA) == 99
    assert user.shown(0, SVN) == "62"
    assert list(user.steps) == [50, 62, 74]

    # A paste passes over the row that the filter hides.
    user.press("Ctrl+F")
    user.enter("g04 iir")
    assert shown_svns(user) == ["50", "74"]
    user.click_cell(0, L2C)
    user.paste("1 lsb\n2 lsb\n")
    assert steps_in_column(user, L2C) == [1, -180, 2]

    # Adding a satellite that the filter would hide clears the filter.
    user.will_type(63)
    user.press("Ctrl+I")
    assert user.panels.controls.filter.text() == ""
    assert user.table.current_cell() == (2, TGD)


def test_a_note_is_added_shown_and_removed_with_its_satellite(user):
    def write_note(dialog):
        dialog.findChild(QPlainTextEdit).setPlainText("<b>from the factory")
        click(dialog, "OK")

    user.expect(write_note)
    user.press("Down", "Shift+F2")
    assert user.saved() == isc_text().replace("62\t", "// <b>from the factory\r\n62\t")
    assert tooltip_of(user, 1, SVN) == "Note: <b>from the factory"
    assert user.panels.satellite.note.text() == "Note: <b>from the factory"
    assert style_of(user, 1, SVN).has_note

    # The satellite goes and the note stays, without becoming the next satellite's.
    user.will_answer("Keep Note")
    user.press("Ctrl+Del")
    assert "factory" in user.text
    assert not style_of(user, 1, SVN).has_note

    # Both go.
    user.press("Ctrl+Z")
    user.click_cell(1, L1CA)
    user.will_answer("Remove Note", asked="from the factory")
    user.press("Ctrl+Del")
    assert user.text == isc_text({50: ROWS[50], 74: ROWS[74]})

    # Only the note goes.
    user.press("Ctrl+Z")
    user.click_cell(1, L1CA)
    user.expect(lambda dialog: click(dialog, "Remove Note"))
    click(user.panels.satellite, "Note")
    assert user.saved() == isc_text()
