"""Updates from LNAV in the window, and the fixes for a Tgd column that was pasted wrongly."""

from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from tests.builders import isc_text, marked, nav_text, token
from tests.changes.update.test_no_spoilt_row import lnav
from tests.gui.user import apply, click, notes
from tests.isc.checks.test_values import CURRENT, changed

# The Tgds of SVN 62 and 83 have each stepped by 32.
STEPPED = nav_text(lnav("G25", 160), lnav("G13", -256))
ONLY_62_UPDATED = changed(CURRENT, 62, Tgd=160, L2C=-143, L5I5=-11, L5Q5=47)
WHICH_VALUES = "This navigation file is from 2024-04-01. Which values do you want?"


def change_items(review, svn):
    """Return the items of the satellite's changes, by signal."""
    (satellite,) = review.tree.findItems(f"SVN {svn} ", Qt.MatchFlag.MatchContains)
    items = [satellite.child(index) for index in range(satellite.childCount())]
    return {item.text(0): item for item in items}


def toggle(review, svn, signal):
    review.tree.setCurrentItem(change_items(review, svn)[signal])
    QTest.keyClick(review.tree, Qt.Key.Key_Space)


def ticked_signals(review, svn):
    items = change_items(review, svn)
    return [signal for signal, item in items.items() if item.checkState(0) == Qt.CheckState.Checked]


@pytest.mark.parametrize("signal", ["Tgd", "L2C", "L5Q5"])
def test_a_tgd_and_its_derived_iscs_are_unticked_together(analyst, write, signal):
    analyst.will_apply(lambda review: toggle(review, 83, signal))

    analyst.drop(write("day.rnx", STEPPED))

    assert analyst.steps == ONLY_62_UPDATED
    assert "ISCs derived from Tgd for SVN 62 (" in analyst.text
    assert analyst.session.problems == []


@pytest.mark.parametrize("signal", ["Tgd", "L5I5"])
def test_a_tgd_and_its_derived_iscs_are_ticked_together(analyst, write, signal):
    def tick_one_change(review):
        click(review, "Tick None")
        toggle(review, 62, signal)

    analyst.will_apply(tick_one_change)
    analyst.drop(write("day.rnx", STEPPED))

    assert analyst.steps == ONLY_62_UPDATED


def test_a_kept_tgd_starts_unticked_with_its_iscs_and_brings_them_along(launch, write):
    user = launch(write("a.txt", marked(isc_text(CURRENT), f"keep SVN 62 Tgd {token(192)}")))

    def tick_the_tgd(review):
        assert ticked_signals(review, 62) == []
        toggle(review, 62, "Tgd")

    user.will_apply(tick_the_tgd)
    user.drop(write("day.rnx", STEPPED))

    assert user.steps[62] == ONLY_62_UPDATED[62]


def test_a_kept_isc_has_its_own_tick(launch, write):
    user = launch(write("a.txt", marked(isc_text(CURRENT), f"keep SVN 62 L2C {token(-164)}")))

    def untick_and_tick_the_tgd(review):
        toggle(review, 62, "Tgd")
        toggle(review, 62, "Tgd")

    user.will_apply(untick_and_tick_the_tgd)
    user.drop(write("day.rnx", STEPPED))

    assert user.steps[62] == changed(ONLY_62_UPDATED, 62, L2C=-164)[62]


def test_a_tgd_that_does_not_fit_is_skipped_until_the_svn_is_given(analyst, write):
    def give_a_new_svn(review):
        assert "does not fit SVN 62" in notes(review)
        QTest.keyClicks(review.findChild(QLineEdit), "84")
        assert "SVN 84: No ISC can be derived" in notes(review)
        apply(review)

    analyst.expect(give_a_new_svn)
    analyst.drop(write("day.rnx", nav_text(lnav("G25", -304), lnav("G13", -256))))

    assert analyst.steps[62] == CURRENT[62]
    assert 84 not in analyst.steps


@pytest.fixture
def old_station_file(real_data):
    return real_data / "nav" / "HERT00GBR_R_20240920000_01D_GN.rnx.gz"


@pytest.fixture
def user_with_new_file(launch):
    user = launch()
    user.menu("Current GPS File")
    return user


def test_the_newest_values_leave_a_new_file_as_it_is(user_with_new_file, old_station_file):
    user = user_with_new_file
    text = user.text

    user.will_answer("The newest (built in, 2026-08-20)", asked=WHICH_VALUES)
    user.drop(old_station_file)

    assert user.text == text
    assert user.messages.startswith("Nothing to change")


def test_the_old_values_date_a_new_file_and_leave_it_clean(user_with_new_file, old_station_file):
    user = user_with_new_file

    user.will_answer("Those of 2024-04-01, to reprocess that time", asked=WHICH_VALUES)
    user.will_apply()
    user.drop(old_station_file)

    assert user.session.document.day == date(2024, 4, 1)
    assert user.steps_in(48, "Tgd") == -384
    assert user.steps_in(48, "L2C") == 250
    assert user.session.problems == []


def test_a_tgd_column_that_is_pasted_one_row_too_low_is_moved_back(analyst):
    tgds = [token(tgd) for tgd, *_ in CURRENT.values()]
    analyst.go_to(50, "Tgd")
    analyst.paste("\n".join(tgds[:-1]))

    analyst.press("F8")
    assert "The Tgd column has slid down by one row" in analyst.messages

    analyst.press("F9")
    assert analyst.steps == CURRENT
