"""The window of a user for whom the broadcast values are known."""

from iscedit.gnss.signals import System
from tests.builders import ROWS, current_rows, isc_text, token
from tests.gui.user import click

CURRENT = isc_text(current_rows())


def test_a_current_file_opens_without_a_word(analyst):
    assert (analyst.messages, analyst.session.problems) == ("", [])
    assert analyst.window.messages.verdict.text().startswith("No problems found")


def test_a_slip_is_pointed_out_while_typing_on_saving_and_is_mended(analyst):
    analyst.type("5.4")
    assert analyst.table.editor().hint.text().endswith("Known: 5.442 ns on 2026-08-20")
    analyst.press("Esc")
    analyst.type("-5.442")
    assert "The sign looks flipped; the satellite broadcast 5.442 ns" in analyst.table.editor().hint.text()
    analyst.press("Return")
    assert analyst.saved() == CURRENT.replace(token(187), "-5.4420000000000E-09")
    assert analyst.messages.startswith("Saved, with 1 new doubtful value. SVN 50, L2C")
    click(analyst.window.messages, "Show and Fix")
    click(analyst.window.messages, "Take 5.442 ns")
    assert (analyst.saved(), analyst.messages) == (CURRENT, "")


def test_a_doubt_that_was_saved_before_is_not_repeated(analyst):
    analyst.enter("50")
    analyst.saved()
    analyst.enter("8.3")
    analyst.saved()
    assert analyst.messages == ""


def test_swapped_cells_are_both_marked(launch, write):
    user = launch(write("a.txt", CURRENT.replace(f"{token(-36)}\t{token(22)}", f"{token(22)}\t{token(-36)}")))
    row = user.session.document.rows_of_svn[62][0]
    assert [user.table.source.cell_style(row, column).mark for column in (5, 6, 7)] == [
        None,
        "warning",
        "warning",
    ]
    user.press("F8", "F6", "Return")
    assert user.text == CURRENT


def test_an_old_file_is_current_in_two_clicks(launch, isc_file):
    user = launch(isc_file)
    assert "built-in values of 2026-08-20" in user.messages
    user.enter("-13 lsb")
    user.wait_for_message("5 changed values")
    user.will_apply()
    click(user.window.messages, "Review Update")
    user.qtbot.waitUntil(lambda: "built-in" not in user.messages)
    assert (list(user.steps), user.session.problems) == (list(current_rows()), [])
    assert user.steps[74][7:] == ROWS[74][7:]


def test_a_new_qzss_file_stays_one_under_any_name(launch, tmp_path):
    user = launch()
    click(user.window, "New QZSS Constellation")
    user.will_type(tmp_path / "michibiki")
    user.press("Ctrl+S")
    again = launch(tmp_path / "michibiki.txt")
    assert (again.session.system, again.steps, again.session.problems) == (
        "QZSS",
        current_rows(System.QZSS),
        [],
    )
    again.menu("GPS")
    assert "one file must hold one system" in again.messages


def test_an_empty_file_keeps_its_system(launch, tmp_path):
    user = launch()
    user.press("Ctrl+N")
    user.menu("QZSS")
    user.will_type(tmp_path / "empty")
    user.press("Ctrl+S")
    assert launch(tmp_path / "empty.txt").session.system == "QZSS"


def test_a_satellite_is_added_with_what_is_known_and_shown_as_retired(analyst):
    analyst.will_type(63)
    analyst.press("Ctrl+I")
    assert analyst.steps[63] == [160, -12, 0, 0, -87, 247, 250, 0, 0]
    assert analyst.table.source.cell_style(analyst.table.current_cell()[0], 0).labels == ("retired", "IIF")


def test_a_fix_does_not_outlive_a_line_that_was_being_typed(launch, write):
    user = launch(write("a.txt", CURRENT + "junk\r\n"))
    user.press("F8", "Up", "F2")
    user.type("// new")
    user.tabs.source.editor.insert("\n")
    click(user.window.messages, "Delete the line")
    assert (list(user.steps), "junk" in user.text) == (list(current_rows()), True)
