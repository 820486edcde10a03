"""How updates are offered: a navigation file comes first, and the built-in values say their age."""

import re

import pytest
from PySide6.QtWidgets import QLabel, QPushButton

from tests.builders import RECENTLY, nav_record, nav_text
from tests.gui.user import click

# The built-in values grow older as the clock runs, and from a year on get a caution in place of the note.
AGE = re.compile(r"(months|over a year) old\..* navigation file")


def text_in(widget):
    return " ".join(label.text() for label in widget.findChildren(QLabel) if label.isVisible())


def height_on_screen(widget):
    return widget.mapToGlobal(widget.rect().center()).y()


def test_the_update_dialog_leads_with_choosing_a_file(user):
    def look(dialog):
        buttons = sorted(dialog.findChildren(QPushButton), key=height_on_screen)
        titles = [button.text() for button in buttons]
        assert titles[0] == "&Choose Files…"
        assert titles.index("Open in Browser") < titles.index("Use &Known Values")
        assert dialog.focusWidget() is buttons[0]
        dialog.reject()

    user.expect(look)
    user.press("Ctrl+U")


def test_the_update_dialog_says_the_age(user):
    def look(dialog):
        assert AGE.search(dialog.built_in.text())
        dialog.reject()

    user.expect(look)
    user.press("Ctrl+U")


def test_the_start_page_says_the_age(launch):
    assert AGE.search(text_in(launch().window.start_page))


@pytest.mark.parametrize("system", ["GPS", "QZSS"])
def test_a_new_constellation_says_the_age(launch, system):
    user = launch()
    click(user.window, f"Make a Current {system} File")

    assert AGE.search(user.messages)


def test_the_offer_in_the_bar_says_the_age(user):
    assert AGE.search(user.messages)


def test_an_update_that_finds_nothing_says_the_age(analyst):
    analyst.expect(lambda dialog: click(dialog, "Use Known Values"))
    analyst.press("Ctrl+U")

    assert analyst.messages.startswith("Nothing to change")
    assert AGE.search(analyst.messages)


def test_cancelling_the_known_values_leaves_the_start_page(launch):
    user = launch()
    user.expect(lambda dialog: click(dialog, "Use Known Values"))
    user.expect(lambda review: click(review, "Cancel"))
    user.press("Ctrl+U")

    assert user.window.start_page.isVisible()


def test_cancelling_a_dropped_navigation_file_leaves_the_start_page(launch, write):
    user = launch()
    user.expect(lambda review: click(review, "Cancel"))
    user.drop(write("day.rnx", nav_text(nav_record("G25", epoch=RECENTLY))))

    assert user.window.start_page.isVisible()
