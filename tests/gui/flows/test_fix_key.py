"""F9, which applies the fix that F8 has offered."""

from PySide6.QtWidgets import QPushButton


def titles_with_key(user):
    buttons = user.window.messages.findChildren(QPushButton)
    return [button.text() for button in buttons if button.isVisible() and "F9" in button.text()]


def mistype_the_sign(analyst):
    analyst.press("F2", "Home")
    analyst.enter("-")
    assert analyst.session.problems


def test_the_fix_is_one_key_away_and_its_button_names_the_key(analyst):
    mistype_the_sign(analyst)
    fix = analyst.session.problems[0].fixes[0]

    analyst.press("F8")
    assert titles_with_key(analyst) == [f"{fix.label} (F9)"]

    analyst.press("F9")
    assert not analyst.session.problems
    assert analyst.table.hasFocus()


def test_the_key_works_while_the_source_has_the_focus(analyst):
    mistype_the_sign(analyst)

    analyst.press("F8", "Alt+2", "F9")

    assert not analyst.session.problems


def test_the_key_fixes_nothing_that_was_not_offered(analyst):
    mistype_the_sign(analyst)

    analyst.press("F9")

    assert analyst.session.problems
    assert "F8" in analyst.messages


def test_the_key_does_not_apply_a_fix_that_typing_has_overtaken(analyst):
    mistype_the_sign(analyst)
    analyst.press("F8")

    analyst.type("7 lsb")
    analyst.press("F9")

    assert analyst.steps_in(50, "L2C") == 7
