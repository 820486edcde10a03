"""Cutting from a satellite whose row is repeated."""

import pytest

from tests.builders import ROWS, isc_text, record
from tests.gui.table.cells import L1CA, L1M


@pytest.fixture
def user(launch, write):
    """A user whose file has SVN 74 in rows 2 and 3, with the same values."""
    return launch(write("repeated.txt", isc_text() + record(74, ROWS[74]) + "\r\n"))


@pytest.mark.parametrize(("cut_row", "other_row"), [(2, 3), (3, 2)])
def test_only_the_row_that_was_cut_becomes_zero(user, cut_row, other_row):
    user.click_cell(cut_row, L1CA)
    user.press("Ctrl+X")
    user.click_cell(0, L1M)
    user.press("Ctrl+V")

    records = user.session.document.records
    assert records[cut_row].value(L1CA) == 0
    assert records[other_row].body == record(74, ROWS[74])


def test_the_other_row_stays_whole_if_the_cut_one_is_removed(user):
    user.click_cell(2, L1CA)
    user.press("Ctrl+X", "Ctrl+Del")
    user.click_cell(0, L1M)
    user.press("Ctrl+V")

    assert user.steps[74] == ROWS[74]
