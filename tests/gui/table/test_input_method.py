"""Typing through an input method, as with Chinese or Japanese."""
# ruff: noqa: RUF001  # the full-width characters are meant

import pytest
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication

from tests.builders import isc_text
from tests.gui.table.cells import IN_STEPS, L1CA, L1CP, shown_svns, steps_in_column


def send(preedit="", commit=""):
    event = QInputMethodEvent(preedit, [])
    event.setCommitString(commit)
    QApplication.sendEvent(QApplication.focusWidget(), event)


def commit_each_at_once(text):
    for character in text:
        send(commit=character)


def compose_and_commit(text):
    for length in range(1, len(text) + 1):
        send(preedit=text[:length])
    send(commit=text)


def commit_the_first_and_compose_the_rest(text):
    send(commit=text[0], preedit=text[1:])
    send(commit=text[1:])


@pytest.fixture(params=[commit_each_at_once, compose_and_commit, commit_the_first_and_compose_the_rest])
def type_text(request):
    return request.param


def test_the_first_character_is_kept(user, type_text):
    user.press(IN_STEPS)

    type_text("－１")
    user.press("Return")

    assert steps_in_column(user, L1CA) == [-1, -71, -7]


def test_in_a_range_the_value_goes_to_the_first_row(user, type_text):
    user.press(IN_STEPS, "Shift+Down", "Shift+Down")

    type_text("－１")
    user.press("Return")
    assert steps_in_column(user, L1CA) == [-1, -71, -7]

    type_text("－２")
    user.press("Ctrl+Return")
    assert steps_in_column(user, L1CA) == [-2, -2, -2]


def test_an_arrow_ends_the_edit(user, type_text):
    type_text("－１")
    user.press("Right")

    assert user.table.current_cell() == (0, L1CP)


def test_after_f2_an_arrow_still_moves_the_caret(user, type_text):
    user.press(IN_STEPS, "F2")

    type_text("００")
    user.press("Left", "Return")

    assert steps_in_column(user, L1CA) == [-1100, -71, -7]


@pytest.mark.parametrize("text", ["－０。８４４", "-0。844", "-0｡844"])
def test_an_ideographic_full_stop_is_a_decimal_point(user, type_text, text):
    type_text(text)
    user.press("Return")

    assert user.shown(0, L1CA) == "−0.844"


def test_a_composition_that_is_given_up_changes_nothing(user):
    send(preedit="１")
    send()
    user.press("Esc")

    assert not user.table.is_editing()
    assert user.text == isc_text()


def test_an_event_without_text_opens_no_editor(user):
    send()

    assert not user.table.is_editing()


def test_an_svn_to_add_may_have_full_width_digits(user):
    user.will_type("５５")
    user.press("Ctrl+I")

    assert 55 in user.steps


def test_the_filter_takes_full_width_digits(user):
    user.press("Ctrl+F")
    commit_each_at_once("６２")

    assert shown_svns(user) == ["62"]
