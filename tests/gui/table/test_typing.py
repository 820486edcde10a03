"""Typing into a cell: what the editor shows, and what is written."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest

from tests.builders import isc_text, many_rows, token
from tests.gui.table.cells import (
    IN_METRES,
    IN_NANOSECONDS,
    IN_SECONDS,
    IN_STEPS,
    L1CA,
    L1CP,
    L2C,
    TGD,
    VALUE_COLUMNS,
    steps_in_cell,
    with_cells,
)


def test_typing_and_saving_changes_one_number(user, isc_file):
    user.enter("-0.844")
    assert user.window.isWindowModified()
    assert user.table.current_cell() == (1, L1CA)

    user.press("Ctrl+S")
    assert isc_file.read_bytes().decode() == isc_text().replace(token(-11), "-8.4400000000000E-10")
    assert not user.window.isWindowModified()


def test_double_click_edits_and_a_click_elsewhere_commits(user):
    user.click_cell(1, L2C)
    user.click_cell(1, L2C, QTest.mouseDClick)
    user.type("7 lsb")
    user.click_cell(0, TGD)

    assert steps_in_cell(user, 62, L2C) == 7
    assert user.table.current_cell() == (0, TGD)


@pytest.mark.parametrize(
    ("unit_key", "shown"),
    [
        pytest.param(IN_NANOSECONDS, "−0.320", id="nanoseconds"),
        pytest.param(IN_SECONDS, token(-11), id="seconds"),
        pytest.param(IN_METRES, "−0.096", id="metres"),
        pytest.param(IN_STEPS, "−11", id="steps"),
    ],
)
def test_opening_every_cell_changes_no_byte(launch, write, unit_key, shown):
    text = (
        isc_text()
        .replace(token(21), "1.23456789012345678d-9")  # more digits than are shown
        .replace(token(33), "5e-30")  # rounds to zero
        .replace(token(-22), "0.5")  # out of range
        .replace(token(-34), "junk")
    )
    user = launch(write("a.txt", text))
    user.press(unit_key)
    assert user.shown(0, L1CA) == shown

    cell_count = 30
    for _ in range(cell_count):
        user.press("F2")
        assert user.table.is_editing()
        user.press("Tab")

    assert user.session.undo_stack.count() == 0


def test_the_editor_shows_what_will_be_written_whatever_the_locale(user):
    QLocale.setDefault(QLocale("de_DE"))
    user.type("1.250")
    QLocale.setDefault(QLocale.system())

    assert user.table.editor().hint.text().startswith("Will write 1.2500000000000E-09")


@pytest.mark.parametrize("key", ["Return", "Tab", "Up", "PgDown", "Ctrl+S", "Ctrl+Q", IN_METRES, "F8"])
def test_bad_input_keeps_the_editor_open(user, key):
    user.type("500")
    user.press(key)
    user.click_cell(2, L1CA)

    editor = user.table.editor()
    assert editor.text() == "500"
    assert editor.hint.isVisible()
    assert "beyond" in editor.hint.text()
    assert user.text == isc_text()

    user.press("Esc")
    assert not user.table.is_editing()


def test_typing_scrolls_its_cell_into_view(launch, write):
    user = launch(write("a.txt", isc_text(many_rows(100))))
    user.table.scrollToBottom()

    user.type("1")

    assert user.table.viewport().rect().contains(user.table.editor().geometry())


def test_arrows_accept_an_edit_that_was_begun_by_typing(user):
    user.press(IN_STEPS)

    for text, key in (("5", "Right"), ("12", "Down"), ("7", "Left"), ("8", "Return")):
        user.type(text)
        user.press(key)

    assert user.saved() == with_cells(svn50={L1CA: 5, L1CP: 12}, svn62={L1CP: 7, L1CA: 8})


@pytest.mark.parametrize(
    ("opening_keys", "steps"),
    [
        pytest.param(["F2"], -151, id="opened by F2 on -11"),
        pytest.param(["1", "2", "F2"], 152, id="F2 after typing 12"),
    ],
)
def test_after_f2_arrows_move_the_caret(user, opening_keys, steps):
    user.press(IN_STEPS, *opening_keys)

    user.press("Up", "Down", "Left", "5", "Return")

    assert user.saved() == with_cells(svn50={L1CA: steps})


def test_ctrl_enter_fills_a_selected_column_or_row(user):
    user.press(IN_STEPS, "Ctrl+Space", "7", "Ctrl+Return")
    assert len(user.table.selected_cells()) == 3
    assert user.session.undo_stack.count() == 1

    user.press("Down", "Shift+Space", "3", "Ctrl+Return")
    all_threes = dict.fromkeys(VALUE_COLUMNS, 3)
    assert user.saved() == with_cells(svn50={L1CA: 7}, svn62=all_threes, svn74={L1CA: 7})


def test_filling_from_a_rounded_display_copies_the_full_value(user):
    user.press(IN_METRES, "Ctrl+Space", "F2", "Ctrl+Return")

    assert user.saved() == with_cells(svn62={L1CA: -11}, svn74={L1CA: -11})
