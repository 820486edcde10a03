"""The Source panel: it follows the table, and edits any one line."""

import pytest

from iscedit.isc.syntax.quirks import Quirk
from tests.builders import ROWS, isc_text, record, token
from tests.gui.table.cells import L1CA, L2M, PLOT_TAB, SOURCE_TAB
from tests.isc.quirks import written_in


def current_line(user):
    """Return the number of the panel's current line, counted from 1."""
    return user.tabs.source.lines.currentIndex().row() + 1


def test_a_broken_file_is_mended_in_the_source_panel(launch, write):
    text = isc_text().replace(token(-71) + "\t", "") + "junk\r\n"
    user = launch(write("a.txt", text))

    user.press("F8")
    assert current_line(user) == 5

    user.press("Return", "Ctrl+A")
    user.paste(record(62, ROWS[62]))
    user.press("Return", "Down", "Down", "Del")
    assert user.text == isc_text()
    assert user.errors == []


def test_source_and_table_follow_each_other(launch, write):
    user = launch(write("a.txt", written_in({Quirk.WRAPPED})))

    user.press(SOURCE_TAB, "Down", "Down")
    assert user.table.current_cell() == (1, L1CA)

    user.click_cell(2, L2M)
    assert current_line(user) == 9


def test_the_source_panel_opens_on_the_current_satellite(user):
    user.press("Down", PLOT_TAB, SOURCE_TAB, "Del")

    assert list(user.steps) == [50, 74]


def test_the_source_follows_a_problem_in_the_cell_that_is_current_already(launch, write):
    text = isc_text().replace("6.4.0;", "6").replace(token(-11), "x")
    user = launch(write("a.txt", text))

    user.press("F8", "F8")

    assert current_line(user) == 4


def test_editing_a_line_keeps_its_invalid_bytes(launch, write):
    data = isc_text().encode().replace(b"Delays", "é\xa0".encode() + b"\xff\t")
    user = launch(write("a.txt", data))

    user.press(SOURCE_TAB, "Up", "Up", "F2", "End")
    user.type("?")
    user.press("Esc", "F2", "End")
    user.type("!")
    user.press("Ctrl+S")

    assert user.session.path.read_bytes() == data.replace(b"seconds", b"seconds!")


def test_open_typing_survives_the_file_being_deleted(user, isc_file):
    user.press(SOURCE_TAB, "Up", "Up", "F2", "End")
    user.type("!")

    isc_file.unlink()
    user.wait_for_message("deleted")
    user.press("Return")

    assert user.text == isc_text().replace("seconds", "seconds!")


@pytest.mark.parametrize("key", ["Shift+Return", "Alt+Return"])
def test_a_line_can_be_broken_in_the_source(user, key):
    user.press(SOURCE_TAB, "F2")
    user.type("// new")
    user.press(key, "Return")

    assert user.saved() == isc_text().replace("50\t", "// new\r\n50\t")


@pytest.mark.parametrize(
    "keys",
    [pytest.param(["F2", "/", "/", "Return"], id="commented out"), pytest.param(["Del"], id="deleted")],
)
def test_an_edit_that_removes_a_row_says_so(user, keys):
    user.press(SOURCE_TAB, *keys)

    assert "removed the row of SVN 50" in user.messages
