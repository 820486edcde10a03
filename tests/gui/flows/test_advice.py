"""The window of a user for whom the broadcast values are known."""

import re

import pytest
from PySide6.QtWidgets import QApplication, QMenu, QPushButton

from iscedit.gnss.delays import from_steps
from iscedit.gnss.signals import System
from iscedit.gnss.units import Unit
from iscedit.isc.columns import COLUMNS
from tests.builders import ROWS, current_rows, isc_text, token
from tests.gui.user import click
from tests.isc.checks.test_values import by_prn

CURRENT = isc_text(current_rows())


def test_a_current_file_opens_without_a_word(analyst):
    assert analyst.messages == ""
    assert analyst.session.problems == []
    assert analyst.window.messages.verdict.text().startswith("No problems found")


def test_a_slip_is_pointed_out_while_typing_on_saving_and_is_mended(analyst):
    analyst.type("5.4")
    assert analyst.table.editor().hint.text().endswith("Known: 5.442 ns on 2026-08-20")

    analyst.press("Esc")
    analyst.type("-5.442")
    assert "The sign looks flipped. The satellite broadcast 5.442 ns" in analyst.table.editor().hint.text()

    analyst.press("Return")
    assert analyst.saved() == CURRENT.replace(token(187), "-5.4420000000000E-09")
    assert analyst.messages.startswith("Saved, with 1 new warning. SVN 50, L2C")

    click(analyst.window.messages, "Show and Fix")
    click(analyst.window.messages, "Take 5.442 ns")
    assert analyst.saved() == CURRENT
    assert analyst.messages == ""


def test_a_doubt_that_was_saved_before_is_not_repeated(analyst):
    analyst.enter("50")
    analyst.saved()
    analyst.enter("8.3")
    analyst.saved()

    assert analyst.messages == ""


def test_swapped_cells_are_both_marked(launch, write):
    l5i5 = token(-36)
    l5q5 = token(22)
    user = launch(write("a.txt", CURRENT.replace(f"{l5i5}\t{l5q5}", f"{l5q5}\t{l5i5}")))
    row = user.session.document.rows_of_svn[62][0]

    def mark_of(signal):
        return user.table.source.cell_style(row, COLUMNS.index(signal)).mark

    assert mark_of("L2C") is None
    assert mark_of("L5I5") == "warning"
    assert mark_of("L5Q5") == "warning"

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
    assert list(user.steps) == list(current_rows())
    assert user.session.problems == []

    m_code = slice(7, None)  # L1M and L2M, which no broadcast has
    assert user.steps[74][m_code] == ROWS[74][m_code]


def test_a_new_qzss_file_stays_one_under_any_name(launch, tmp_path):
    user = launch()
    click(user.window, "Make a Current QZSS File")
    user.will_type(tmp_path / "michibiki")
    user.press("Ctrl+S")
    again = launch(tmp_path / "michibiki.txt")
    assert again.session.system == "QZSS"
    assert again.steps == current_rows(System.QZSS)
    assert again.session.problems == []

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

    row, _ = analyst.table.current_cell()
    assert analyst.table.source.cell_style(row, COLUMNS.index("SVN")).labels == ("retired", "IIF")


def test_a_fix_does_not_outlive_a_line_that_was_being_typed(launch, write):
    user = launch(write("a.txt", CURRENT + "junk\r\n"))
    user.press("F8", "Up", "F2")
    user.type("// new")
    user.tabs.source.editor.insert("\n")
    click(user.window.messages, "Delete the Line")

    assert list(user.steps) == list(current_rows())
    assert "junk" in user.text


@pytest.mark.parametrize(
    ("unit", "title"),
    [
        pytest.param(Unit.NANOSECONDS, "nanoseconds", id="nanoseconds"),
        pytest.param(Unit.METRES, "metres", id="metres"),
        pytest.param(Unit.STEPS, "steps", id="steps"),
    ],
)
def test_a_file_in_another_unit_is_mended_in_one_step(launch, write, unit, title):
    rows = current_rows() | {43: [-400, *[0] * 8]}  # no value of SVN 43 is known
    text = "ODTK.V.6.4.0;\n"
    for svn, row in rows.items():
        values = " ".join(unit.amount(from_steps(steps)) for steps in row)
        text += f"{svn} {values}\n".replace("−", "-")
    user = launch(write("a.txt", text))

    user.press("F8")
    assert f"This file is in {title}, but ODTK reads seconds." in user.messages
    click(user.window.messages, "Convert to Seconds")
    assert user.steps == rows
    assert user.session.problems == []

    user.press("Ctrl+Z")
    assert user.text == text


def test_a_file_in_nanoseconds_shows_its_numbers_as_written_and_has_one_fix(launch, write):
    text = re.sub(r"\S+E[-+]\d\d", lambda seconds: f"{float(seconds[0]) * 1e9:.4f}", CURRENT)
    user = launch(write("a.txt", text))
    l2c = COLUMNS.index("L2C")

    assert user.shown(1, l2c) == "5.4424"
    assert user.table.source.cell_style(1, l2c).mark == "error"
    assert user.errors == ["This file is in nanoseconds, but ODTK reads seconds."]

    user.press("F8")
    titles = [
        button.text() for button in user.window.messages.findChildren(QPushButton) if button.isVisible()
    ]
    assert titles == ["Convert to Seconds (F9)"]

    click(user.window.messages, "Convert to Seconds")
    assert user.shown(1, l2c) == "5.442"
    assert user.session.problems == []


def test_renumbering_prns_changes_no_tgd_for_the_catalog(launch, write, known):
    user = launch(write("a.txt", isc_text(by_prn(known, current_rows()))))

    user.press("F8")
    click(user.window.messages, "Renumber by SVN for today")
    assert user.saved() == CURRENT
    assert "catalog" not in user.messages

    user.go_to(50, "Tgd")
    user.enter("-10.710")
    user.saved()
    assert "catalog" in user.messages


def test_all_iscs_can_follow_the_catalogs_tgds_at_once(analyst):
    new_tgds = [token(tgd + 16) for tgd, *_ in current_rows().values()]
    analyst.go_to(48, "Tgd")
    analyst.paste("\n".join(new_tgds))
    analyst.press("F8")
    (menu,) = analyst.window.messages.findChildren(QMenu)
    restore, adjust = menu.actions()
    assert restore.text() == "Restore Tgd (all 28)"
    assert adjust.text() == "Adjust the ISCs (all 28)"

    adjust.trigger()
    assert analyst.steps[83][:5] == [-272, -4, 0, 0, 171]
    assert analyst.session.problems == []


def test_lines_are_deleted_together_without_harm_to_the_others(launch, write):
    user = launch(write("a.txt", isc_text().replace("62\t", "one\r\ntwo\r\n62\t") + "three\r\n"))
    user.press("F8")
    delete_all = user.window.messages.findChild(QMenu).actions()[1]
    delete_all.trigger()

    assert user.text == isc_text()


def test_a_wrong_digit_is_pointed_out_while_it_is_typed(analyst):
    analyst.go_to(83, "L2C")
    analyst.type("4.2677933126688E-09")
    hint = QApplication.focusWidget().hint.text()
    assert "mistyped or out of date" in hint
    assert "5.268 ns" in hint

    analyst.press("Return", "F8")
    click(analyst.window.messages, "Take 5.268 ns")
    assert analyst.text == CURRENT
