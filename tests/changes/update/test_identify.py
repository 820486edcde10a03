"""Which satellite a PRN is taken for, by the table or by the user's word. See `values` for the file."""

from datetime import datetime, timedelta

import pytest

from iscedit.gnss.sinex import parse_metadata
from tests.builders import EPOCH, ROWS, isc_text, nav_record, sinex_bytes, steady, steps_of
from tests.changes.update.values import RECORD_TGD, SVN_73, UNKNOWN_TIME, tgds_of

ZERO_ROW = [0] * 9


@pytest.fixture
def handover_table():
    """A satellite table by which G13 passed from SVN 43 to SVN 83 on 2025-04-10."""
    return parse_metadata(sinex_bytes())


def noon_after_issue(table, days):
    return datetime.combine(table.issued, EPOCH.time()) + timedelta(days=days)


# By the table


def test_each_record_is_looked_up_at_its_own_epoch(update, handover_table):
    before_handover = nav_record("G13", "LNAV", tgd=16, epoch=datetime(2025, 4, 9))
    after_handover = nav_record("G13")

    _, document = update(before_handover, after_handover, text=isc_text({43: ZERO_ROW}), table=handover_table)

    assert tgds_of(document) == {43: 16, 83: RECORD_TGD}


@pytest.mark.parametrize(
    ("days_after_table", "advice", "asked_prns"),
    [
        pytest.param(7, "out of date", [25], id="after the table"),
        pytest.param(-7, "give the SVN", [25], id="shortly before the table"),
        pytest.param(-700, "mislabelled", [], id="long before the table"),
    ],
)
def test_a_misfit_is_blamed_on_the_table_only_if_that_may_be_old(
    update, table, days_after_table, advice, asked_prns
):
    epoch = noon_after_issue(table, days_after_table)
    like_a_gps_iii = nav_record("G25", tgd=-304, iscs=(-10, 194, -19, -23), epoch=epoch, sent=None)

    proposal, document = update(like_a_gps_iii)

    assert document.text() == isc_text()
    assert proposal.unresolved_prns == asked_prns
    assert "delays of a GPS III" in proposal.skipped[0]
    assert advice in proposal.skipped[0]


def test_another_satellites_very_values_are_cautioned_against(update, known):
    proposal, _ = update(nav_record("G25", **SVN_73), known=known.broadcasts)

    assert "the values of SVN 73" in proposal.cautions[0]


# By the user's word


@pytest.mark.parametrize(
    ("record", "prn", "cause"),
    [
        pytest.param(nav_record("G13"), 13, "broadcasts CNAV, so it cannot be SVN 43", id="CNAV from a IIR"),
        pytest.param(nav_record("G05"), 5, "broadcasts L5", id="L5 from a IIR-M"),
        pytest.param(nav_record("G25", "CNV2"), 25, "broadcasts CNAV-2", id="CNAV-2 from a IIF"),
        pytest.param(nav_record("G40"), 40, "no satellite", id="unused PRN"),
    ],
)
def test_a_misfit_applies_nothing_until_its_svn_is_given(update, record, prn, cause):
    text = isc_text({43: ZERO_ROW} | ROWS)
    files = [record, nav_record(f"G{prn:02d}", "LNAV", tgd=16)]

    proposal, document = update(*files, text=text)
    assert document.text() == text
    assert cause in proposal.skipped[0]

    proposal, document = update(*files, text=text, assigned={prn: 84})
    assert steps_of(document)[84][:2] == [RECORD_TGD, 12]
    assert steps_of(document)[43] == ZERO_ROW
    assert proposal.skipped == []


@pytest.mark.parametrize(
    ("svn", "cause"),
    [
        pytest.param(43, "cannot be SVN 43", id="its block sends no CNAV"),
        pytest.param(74, "SVN 74 is G04", id="it has another PRN in the same file"),
    ],
)
def test_an_impossible_svn_from_the_user_is_refused(update, svn, cause):
    proposal, document = update(nav_record("G13", tgd=9) + nav_record("G04"), assigned={13: svn})

    assert cause in proposal.skipped[0]
    assert tgds_of(document) == {50: -352, 62: 192, 74: RECORD_TGD}


@pytest.mark.parametrize(
    ("svn", "values", "cause"),
    [
        pytest.param(
            63, {"tgd": -288, "iscs": (-4, 181, 57, 67)}, "cannot be SVN 63", id="a III's values for a IIF"
        ),
        pytest.param(
            81,
            {"tgd": -288, "iscs": (-4, 181, 57, 67)},
            "exactly the values of SVN 83",
            id="another satellite's very values",
        ),
        pytest.param(
            74, {"tgd": -290, "iscs": (-4, 180, 57, 67)}, "not those of SVN 74", id="far from those of a III"
        ),
        pytest.param(
            63, {"tgd": 16, "iscs": (1, 2, 3, 4)}, "not those of SVN 63", id="far from those of a IIF"
        ),
    ],
)
def test_a_given_svn_is_checked_against_what_it_is_known_to_send(update, known, svn, values, cause):
    proposal, document = update(nav_record("G40", **values), assigned={40: svn}, known=known.broadcasts)

    assert document.text() == isc_text()
    assert proposal.received == []
    assert cause in proposal.skipped[0]


def test_a_given_svn_is_only_for_the_latest_use_of_a_prn(update, handover_table):
    """Both records fit the table, so neither is in doubt."""
    before_handover = nav_record("G13", "LNAV", tgd=16, epoch=datetime(2025, 4, 9))
    after_handover = nav_record("G13")
    text = isc_text({43: ZERO_ROW})

    proposal, document = update(
        before_handover, after_handover, text=text, table=handover_table, assigned={13: 84}
    )

    assert tgds_of(document) == {43: 16, 84: RECORD_TGD}
    assert proposal.skipped == []


@pytest.mark.parametrize(
    ("svn", "days_after_table", "may_be_learnt"),
    [
        pytest.param(84, 7, True, id="the table cannot know the satellite yet"),
        pytest.param(84, -7, False, id="the table is newer than the records"),
        pytest.param(83, 7, False, id="the table gives the satellite another PRN"),
    ],
)
def test_values_under_a_given_svn_may_be_learnt_only_if_the_table_cannot_know_better(
    update, table, svn, days_after_table, may_be_learnt
):
    epoch = noon_after_issue(table, days_after_table)
    records = steady("G40", tgd=-240, iscs=(-5, 150, 30, 33), epoch=epoch, sent=UNKNOWN_TIME)

    proposal, document = update(records, assigned={40: svn})

    (received,) = proposal.received
    assert tgds_of(document)[svn] == -240
    assert bool(received.confirmed) == may_be_learnt
