import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_tokens
from iscedit.isc.editing.lines import (
    with_leading_comments,
    with_line,
)
from iscedit.isc.editing.rows import blank_row, with_duplicate, with_new_rows, without_rows
from iscedit.isc.editing.tidy import tidied
from tests.builders import NA, ROWS, isc_text, many_rows, record, token

Role = Qt.ItemDataRole


def test_typing_and_saving_changes_one_number(user, isc_file):
    user.enter("-0.844")
    assert (user.window.isWindowModified(), user.table.current_cell()) == (True, (1, 2))
    user.press("Ctrl+S")
    assert isc_file.read_bytes().decode() == isc_text().replace(token(-11), "-8.4400000000000E-10")
    assert not user.window.isWindowModified()


def test_the_modified_mark_follows_the_disk(user):
    user.enter("1")
    user.press("Ctrl+S", "Ctrl+Z")
    assert (user.window.isWindowModified(), user.table.source.cell_style(0, 2).is_changed) == (True, True)
    user.press("Ctrl+Y")
    assert (user.window.isWindowModified(), user.table.source.cell_style(0, 2).is_changed) == (False, False)


def test_keys_move_as_in_a_spreadsheet(user):
    for text, key, cell in (
        ("1", "Tab", (0, 3)),
        ("2", "Down", (1, 3)),
        ("3", "Shift+Backtab", (1, 2)),
        ("4", "Esc", (1, 2)),
    ):
        user.type(f"{text} lsb")
        user.press(key)
        assert (user.table.current_cell(), user.table.is_editing()) == (cell, False)
    assert (user.steps[50][1:3], user.steps[62][1:3]) == ([1, 2], [-71, 3])


def test_double_click_edits_and_a_click_elsewhere_commits(user):
    user.click_cell(1, 5)
    user.click_cell(1, 5, QTest.mouseDClick)
    user.type("7 lsb")
    user.click_cell(0, 1)
    assert (user.steps[62][4], user.table.current_cell()) == (7, (0, 1))


@pytest.mark.parametrize(("unit", "shown"), [(1, "−0.320"), (2, token(-11)), (3, "−0.096"), (4, "−11")])
def test_opening_every_cell_changes_no_byte(launch, write, unit, shown):
    text = (
        isc_text()
        .replace(token(21), "1.23456789012345678d-9")
        .replace(token(33), "5e-30")
        .replace(token(-22), "0.5")
    )
    user = launch(write("a.txt", text.replace(token(-34), "junk")))
    user.press(f"Ctrl+{unit}")
    assert user.shown(0, 2) == shown
    for _ in range(30):
        user.press("F2")
        assert user.table.is_editing()
        user.press("Tab")
    assert user.session.undo_stack.count() == 0


def test_the_editor_shows_what_will_be_written_whatever_the_locale(user):
    QLocale.setDefault(QLocale("de_DE"))
    user.type("1.250")
    QLocale.setDefault(QLocale.system())
    assert user.table.editor().hint.text().startswith("Will write 1.2500000000000E-09")


@pytest.mark.parametrize("key", ["Return", "Tab", "Up", "PgDown", "Ctrl+S", "Ctrl+Q", "Ctrl+3", "F8"])
def test_bad_input_keeps_the_editor_open(user, key):
    user.type("500")
    user.press(key)
    user.click_cell(2, 2)
    editor = user.table.editor()
    assert (editor.text(), editor.hint.isVisible(), user.text) == ("500", True, isc_text())
    assert "beyond" in editor.hint.text()
    user.press("Esc")
    assert not user.table.is_editing()


def test_marks_give_their_reason_as_text(launch, write):
    user = launch(write("a.txt", isc_text().replace(token(-71), "<b>x").replace(token(-180), token(NA))))
    user.enter("1")
    tips = [
        QTextDocumentFragment.fromHtml(user.shown(*cell, Role.ToolTipRole)).toPlainText()
        for cell in ((1, 2), (1, 5), (0, 2))
    ]
    assert '"<b>x" is not a number' in tips[0]
    assert "marked not available" in tips[1]
    assert "was −0.320 ns" in tips[2]
    assert [user.table.source.cell_style(1, column).mark for column in (2, 5, 6)] == [
        "error",
        "warning",
        None,
    ]
    assert user.shown(1, 2, Role.AccessibleDescriptionRole).startswith("Error")
    assert user.table.source.cell_style(1, 0).labels == ("G25", "IIF")
    assert "ODTK ignores" in user.table.model().headerData(1, Qt.Orientation.Horizontal, Role.ToolTipRole)


def test_rows_are_added_duplicated_and_removed(user):
    user.will_type(55)
    user.press("Ctrl+I")
    assert (user.steps[55], user.table.current_cell()) == ([-368, -7, 0, 0, 213, NA, NA, 0, 0], (1, 1))
    user.press("Down")
    user.will_type(75)
    user.press("Ctrl+D")
    assert (list(user.steps), user.steps[75]) == ([50, 55, 62, 74, 75], ROWS[62])
    user.press("Shift+Up", "Ctrl+Del")
    assert list(user.steps) == [50, 55, 62]
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.text == isc_text()


def test_a_selection_is_set_and_reverted(user):
    user.press("Shift+Down", "Del")
    assert [row[1] for row in user.steps.values()] == [0, 0, -7]
    user.press("Ctrl+Shift+N")
    assert [row[1] for row in user.steps.values()] == [NA, NA, -7]
    user.press("Ctrl+R")
    assert user.text == isc_text()


def test_edits_hit_the_satellite_shown(user):
    user.press("Ctrl+Shift+O")
    assert [user.shown(row, 0) for row in range(3)] == ["62", "50", "74"]
    user.click_cell(0, 2)
    user.enter("99 lsb")
    assert (user.steps[62][1], user.shown(0, 0), list(user.steps)) == (99, "62", [50, 62, 74])
    user.press("Ctrl+F")
    user.enter("g04 iir")
    assert [user.shown(row, 0) for row in range(user.table.model().rowCount())] == ["50", "74"]
    user.click_cell(0, 5)
    user.paste("1 lsb\n2 lsb\n")
    assert [row[4] for row in user.steps.values()] == [1, -180, 2]
    user.will_type(63)
    user.press("Ctrl+I")
    assert (user.panels.controls.filter.text(), user.table.current_cell()) == ("", (2, 1))


def test_copy_and_paste(user):
    user.press("Shift+Left", "Shift+Down", "Ctrl+C")
    assert QApplication.clipboard().text() == f"{token(-352)}\t{token(-11)}\n{token(192)}\t{token(-71)}"
    user.click_cell(1, 8)
    user.press("Ctrl+V")
    assert (user.steps[62][7:], user.steps[74][7:], user.session.undo_stack.count()) == (
        [-352, -11],
        [192, -71],
        1,
    )
    user.paste("1\t2\n3\t400")
    assert user.session.undo_stack.count() == 1
    assert "SVN 74, L2M: 400 ns is beyond" in user.messages


def test_copied_file_text_is_no_formula(launch, write):
    launch(write("a.txt", isc_text().replace(token(-11), "=1+1"))).press("Ctrl+C")
    assert QApplication.clipboard().text() == "'=1+1"


def test_all_columns_fit_a_small_screen(launch, write):
    user = launch(write("a.txt", isc_text(many_rows(60))))
    user.qtbot.wait(20)
    assert user.table.horizontalHeader().length() == user.table.viewport().width()


def test_the_models_keep_qts_rules(user, qtmodeltester):
    user.press("Alt+2")
    for model in (
        user.table.source,
        user.table.model(),
        user.tabs.problems.model(),
        user.tabs.source.lines.model(),
    ):
        qtmodeltester.check(model)
        user.session.edit("Add", with_duplicate(user.session.document, 1, 60))
        user.session.edit("Remove", without_rows(user.session.document, [0, 2]))
        user.press("Ctrl+Z", "Ctrl+Z")
    assert user.text == isc_text()


STEPS = [
    lambda document, n: with_tokens(document, {(n % len(document.records), 1): f"{n}e-10"}),
    lambda document, n: with_new_rows(document, {max(document.rows_of_svn) + n + 1: blank_row(None)}),
    lambda document, n: without_rows(document, [n % len(document.records)]),
    lambda document, n: with_line(document, n % document.line_count + 1, f"{n + 1} 0,5"),
    lambda document, n: with_leading_comments(document, ["x"] * (n % 3)),
    lambda document, n: tidied(document),
]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.sampled_from(STEPS), st.integers(0, 50)), max_size=8))
def test_any_edits_all_undone_give_the_original(user, steps):
    session, original = user.session, isc_text(many_rows(12)).encode("utf-16")
    session.open(Document.from_bytes(original), None, session.system)
    for step, number in steps:
        session.edit("Step", step(session.document, number))
        assert [user.shown(row, 0) for row in range(user.table.model().rowCount())] == [
            each.token(0) for each in session.document.records
        ]
    session.undo_stack.setIndex(0)
    assert (session.document.to_bytes(), user.window.isWindowModified()) == (original, False)


def test_the_cursor_stays_on_its_satellite_when_rows_come_and_go(user):
    user.press("Down")
    user.paste(f"{record(49, ROWS[50])}\n{record(70, ROWS[62])}")
    assert user.table.selected_cells() == [user.table.current_cell()] == [(2, 2)]
    user.press("Ctrl+Z")
    assert user.table.selected_cells() == [user.table.current_cell()] == [(1, 2)]


@pytest.mark.parametrize("key", ["Ctrl+End", "Ctrl+Home", "Ctrl+Down", "Ctrl+Right"])
def test_the_selection_goes_where_the_cursor_does(user, key):
    user.press(key)
    assert user.table.selected_cells() == [user.table.current_cell()] != [(0, 2)]


def test_typing_scrolls_its_cell_into_view(launch, write):
    user = launch(write("a.txt", isc_text(many_rows(100))))
    user.table.scrollToBottom()
    user.type("1")
    assert user.table.viewport().rect().contains(user.table.editor().geometry())


def test_undo_shows_the_cell_that_it_changed(user):
    user.enter("1")
    user.press("Ctrl+End", "Ctrl+Z")
    assert (user.text, user.table.current_cell()) == (isc_text(), (0, 2))


def test_a_row_is_repainted_when_only_its_saved_value_changes(user):
    user.enter("1")
    assert user.table.source.cell_style(0, 2).is_changed
    user.press("Ctrl+S")
    assert not user.table.source.cell_style(0, 2).is_changed


def test_a_row_is_repainted_when_only_its_problem_changes(launch, write):
    user = launch(write("a.txt", isc_text().replace("74\t", "50\t")))
    assert user.table.source.cell_style(2, 0).mark == "error"
    user.go_to(50, "SVN")
    user.enter("52")
    assert user.table.source.cell_style(2, 0).mark != "error"
