"""Going from a problem to its cell or line, and to its fix."""

from iscedit.gui.panels.tabs import PROBLEMS
from iscedit.isc.syntax.quirks import Quirk
from tests.builders import current_rows, isc_text, token
from tests.gui.table.cells import L2C, PROBLEMS_TAB
from tests.gui.user import click
from tests.isc.quirks import written_in


def test_a_problem_leads_to_its_cell_and_fix(launch, write):
    current = isc_text(current_rows())
    cut_short = token(187)[:-5]  # it has lost its exponent
    user = launch(write("a.txt", current.replace(token(187), cut_short)))
    assert user.tabs.tabText(PROBLEMS) == "Problems (1)"

    user.press(PROBLEMS_TAB, "Return")
    assert user.table.current_cell() == (1, L2C)
    assert user.table.hasFocus()

    user.press("F6", "Return")  # the fix, in the message bar
    assert user.text == current
    assert user.tabs.tabText(PROBLEMS) == "Problems (0)"
    assert user.news == ""
    assert user.table.hasFocus()


def test_tidy_is_offered_and_is_one_step(launch, write):
    data = written_in({Quirk.STRANDED_MINUS, Quirk.WRAPPED_HEADER}, "utf-16")
    user = launch(write("a.txt", data))

    click(user.window.messages, "Tidy for ODTK")
    assert user.session.document.to_bytes() == isc_text().encode()

    user.press("Ctrl+Z")
    assert user.session.document.to_bytes() == data
    assert "UTF-16" in user.messages

    user.press("Ctrl+N")
    assert user.news == ""


def test_an_empty_file_gets_its_version_with_one_click(launch, write):
    user = launch(write("a.txt", b""))

    click(user.window.messages, "Add the Version Record")

    assert user.text == "ODTK.V.6.4.0;\r\n"
    assert user.errors == []


def test_f8_tells_every_problem_in_turn(launch, write):
    text = isc_text().replace("6.4.0;", "6").replace(token(-71), "").replace(token(-7), "x")
    user = launch(write("a.txt", text))
    assert "3 errors" in user.messages
    user.press(PROBLEMS_TAB)

    # The three errors, then the warning, and round to the first again.
    for cause in ("malformed", "too few", "not a number", "no row", "malformed"):
        user.press("F8")
        assert cause in user.messages
        assert "\n" not in user.news, "each message replaces the one before"
