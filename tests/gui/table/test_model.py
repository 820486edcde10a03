"""The table's model follows the document, and marks the cells."""

from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import Qt

from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_tokens
from iscedit.isc.editing.lines import with_leading_comments, with_line
from iscedit.isc.editing.rows import blank_row, with_new_rows, without_rows
from iscedit.isc.editing.tidy import tidied
from tests.builders import NA, ROWS, current_rows, isc_text, many_rows, token
from tests.gui.table.cells import L1CA, L2C, L5I5, SOURCE_TAB, SVN, TGD, shown_svns, style_of, tooltip_of


def test_the_modified_mark_follows_the_disk(user):
    user.enter("1")

    user.press("Ctrl+S", "Ctrl+Z")
    assert user.window.isWindowModified()
    assert style_of(user, 0, L1CA).is_changed

    user.press("Ctrl+Y")
    assert not user.window.isWindowModified()
    assert not style_of(user, 0, L1CA).is_changed


def test_marks_give_their_reason_as_text(launch, write):
    real_row = current_rows()[62]
    _, l1ca, _, _, l2c, *_ = real_row
    text = isc_text(ROWS | {62: real_row}).replace(token(l1ca), "<b>x").replace(token(l2c), token(NA))
    user = launch(write("a.txt", text))

    user.enter("1")

    assert '"<b>x" is not a number' in tooltip_of(user, 1, L1CA)
    assert "marked not available" in tooltip_of(user, 1, L2C)
    assert "was −0.320 ns" in tooltip_of(user, 0, L1CA)
    assert user.shown(1, L1CA, Qt.ItemDataRole.AccessibleDescriptionRole).startswith("Error")

    assert style_of(user, 1, L1CA).mark == "error"
    assert style_of(user, 1, L2C).mark == "warning"
    assert style_of(user, 1, L5I5).mark is None
    assert style_of(user, 1, SVN).labels == ("G25", "IIF")

    tgd_tooltip = user.table.model().headerData(TGD, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole)
    assert "ODTK ignores" in tgd_tooltip


def test_a_row_is_repainted_when_only_its_saved_value_changes(user):
    user.enter("1")
    assert style_of(user, 0, L1CA).is_changed

    user.press("Ctrl+S")
    assert not style_of(user, 0, L1CA).is_changed


def test_a_row_is_repainted_when_only_its_problem_changes(launch, write):
    svn_50_twice = isc_text().replace("74\t", "50\t")
    user = launch(write("a.txt", svn_50_twice))
    assert style_of(user, 2, SVN).mark == "error"

    user.go_to(50, "SVN")  # in the first of the two rows
    user.enter("52")
    assert style_of(user, 2, SVN).mark != "error"


def test_the_models_keep_qts_rules(user, qtmodeltester):
    user.press(SOURCE_TAB)
    models = [
        user.table.source,
        user.table.model(),
        user.tabs.problems.model(),
        user.tabs.source.lines.model(),
    ]

    for model in models:
        qtmodeltester.check(model)
        user.session.edit("Add", with_new_rows(user.session.document, {60: blank_row(None)}))
        user.session.edit("Remove", without_rows(user.session.document, [0, 2]))
        user.press("Ctrl+Z", "Ctrl+Z")

    assert user.text == isc_text()


# Edits of every kind. Each takes any number from 0 to 50, and picks its row or value by that.


def set_a_value(document, number):
    row = number % len(document.records)
    return with_tokens(document, {(row, TGD): f"{number}e-10"})


def add_a_row(document, number):
    new_svn = max(document.rows_of_svn) + number + 1
    return with_new_rows(document, {new_svn: blank_row(None)})


def remove_a_row(document, number):
    return without_rows(document, [number % len(document.records)])


def spoil_a_line(document, number):
    line = number % document.line_count + 1
    return with_line(document, line, f"{number + 1} 0,5")


def replace_the_comments(document, number):
    return with_leading_comments(document, ["x"] * (number % 3))


def tidy(document, _number):
    return tidied(document)


ANY_EDIT = st.sampled_from([set_a_value, add_a_row, remove_a_row, spoil_a_line, replace_the_comments, tidy])


@settings(max_examples=25)
@given(st.lists(st.tuples(ANY_EDIT, st.integers(0, 50)), max_size=8))
def test_any_edits_all_undone_give_the_original(user, edits):
    session = user.session
    original = isc_text(many_rows(12)).encode("utf-16")
    session.open(Document.from_bytes(original), None, session.system)

    for edit, number in edits:
        session.edit("Step", edit(session.document, number))
        assert shown_svns(user) == [entry.token(SVN) for entry in session.document.records]

    session.undo_stack.setIndex(0)
    assert session.document.to_bytes() == original
    assert not user.window.isWindowModified()
