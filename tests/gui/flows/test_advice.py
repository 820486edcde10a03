"""The window of a user for whom the broadcast values are known."""

import pytest
from PySide6.QtWidgets import QApplication, QMenu

from iscedit.gnss.delays import from_steps
from iscedit.gnss.signals import System
from iscedit.gnss.units import Unit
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


@pytest.mark.parametrize(
    ("unit", "title"),
    [(Unit.NANOSECONDS, "ns"), (Unit.METRES, "metres"), (Unit.STEPS, "steps")],
)
def test_a_file_in_another_unit_is_mended_in_one_step(launch, write, unit, title):
    right = current_rows() | {43: [-400, *[0] * 8]}  # no value of SVN 43 is known
    lines = (
        f"{svn} {' '.join(unit.amount(from_steps(each)) for each in row)}\n" for svn, row in right.items()
    )
    user = launch(write("a.txt", text := "ODTK.V.6.4.0;\n" + "".join(lines).replace("−", "-")))
    user.press("F8")
    click(user.window.messages, f"Read as {title} (all 141)")
    assert (user.steps, user.session.problems) == (right, [])
    user.press("Ctrl+Z")
    assert user.text == text


def test_all_iscs_can_follow_the_catalogs_tgds_at_once(analyst):
    analyst.go_to(48, "Tgd")
    analyst.paste("\n".join(token(row[0] + 16) for row in current_rows().values()))
    analyst.press("F8")
    (menu,) = analyst.window.messages.findChildren(QMenu)
    take, follow = menu.actions()
    assert (take.text(), follow.text()) == ("Take the known values (all 28)", "Let the ISCs follow (all 28)")
    follow.trigger()
    assert (analyst.steps[83][:5], analyst.session.problems) == ([-272, -4, 0, 0, 171], [])


def test_lines_are_deleted_together_without_harm_to_the_others(launch, write):
    user = launch(write("a.txt", isc_text().replace("62\t", "one\r\ntwo\r\n62\t") + "three\r\n"))
    user.press("F8")
    user.window.messages.findChild(QMenu).actions()[1].trigger()
    assert user.text == isc_text()


def test_a_wrong_digit_is_pointed_out_while_it_is_typed(analyst):
    analyst.go_to(83, "L2C")
    analyst.type("4.2677933126688E-09")
    hint = QApplication.focusWidget().hint.text()
    assert ("does not fit the rest of the row" in hint, "5.268 ns" in hint) == (True, True)
    analyst.press("Return", "F8")
    click(analyst.window.messages, "Take 5.268 ns")
    assert analyst.text == CURRENT
