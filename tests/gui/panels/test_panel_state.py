"""What the panels remember and say in their rarer states."""

from PySide6.QtWidgets import QApplication

from tests.builders import isc_text
from tests.gui.table.cells import SOURCE_TAB


def test_a_fold_that_was_refused_is_not_remembered(user):
    user.press(SOURCE_TAB)
    user.table.setFocus()
    user.type("abc")

    user.tabs.fold_button.click()

    assert not user.tabs.is_folded
    assert user.window.settings.choice("panel", ("open", "folded")) == "open"


def test_typing_a_comment_stays_one_undo_step_when_it_converts_the_file(launch, write):
    data = isc_text().replace("Delays", "Délais").encode("cp1252")
    user = launch(write("latin.txt", data))
    user.press("Ctrl+H")
    user.panels.header.form.comments.setFocus()

    user.type("a")
    user.will_answer("Convert to UTF-8")
    QApplication.clipboard().setText("測")
    user.press("Ctrl+V")
    user.type("b")

    assert "a測b" in user.text
    assert user.session.undo_stack.count() == 1


def test_an_empty_history_has_no_name(launch, write):
    user = launch(write("empty.txt", isc_text({999: [0] * 9})))

    assert user.panels.satellite.moves.accessibleName() == ""
