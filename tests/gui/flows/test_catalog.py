"""The reminder that ODTK takes Tgd from its catalog comes once, when changed Tgds are saved."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.builders import RECENTLY, nav_record, nav_text, token
from tests.gui.user import click, notes


@pytest.fixture
def edited(user):
    """A user who has changed SVN 50's Tgd, and has not saved yet."""
    user.go_to(50, "Tgd")
    user.enter("-368 lsb")
    return user


def change_an_isc(user):
    user.go_to(74, "L1M")
    user.enter("1")


def test_an_update_brings_one_reminder_from_its_review_to_the_save(user, write):
    def has_no_reminder(review):
        assert "catalog" not in notes(review)

    user.will_apply(has_no_reminder)
    user.drop(write("day.rnx", nav_text(nav_record("G25", epoch=RECENTLY))))
    assert "catalog" not in user.messages

    user.saved()
    assert user.messages.count("ODTK takes Tgd from its GNSS catalog") == 1


def test_the_reminder_outlasts_other_edits_and_copies_the_tgds(edited):
    edited.saved()
    change_an_isc(edited)
    assert "1 new or changed Tgd" in edited.messages

    click(edited.window.messages, "Copy Tgds")
    assert QApplication.clipboard().text() == f"SVN\tPRN\tTgd (s)\n50\tG05\t{token(-368)}\n"
    assert "catalog" not in edited.messages


def test_a_dismissed_reminder_does_not_return_for_the_same_tgds(edited):
    edited.saved()
    edited.window.messages.clear("catalog")

    change_an_isc(edited)
    edited.saved()

    assert "catalog" not in edited.messages


def test_tgds_that_were_copied_already_need_no_reminder(edited):
    edited.menu("Copy Changed Tgds")
    edited.saved()

    assert "catalog" not in edited.messages


def test_another_tgd_withdraws_the_reminder_until_it_is_saved_too(edited):
    edited.saved()

    edited.go_to(62, "Tgd")
    edited.enter("176 lsb")
    assert "catalog" not in edited.messages

    edited.saved()
    assert "2 new or changed Tgds" in edited.messages


def test_saving_on_the_way_out_reminds_in_a_box(edited):
    edited.will_answer("Save")
    edited.will_answer("Copy Tgds", asked="catalog")
    edited.window.close()

    assert token(-368) in QApplication.clipboard().text()
    assert not edited.window.isVisible()
