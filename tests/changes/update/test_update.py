"""Which broadcast value reaches which cell, and what the user is told. See `values` for the satellites."""

from datetime import date, datetime, timedelta
from itertools import permutations

import pytest

from iscedit.changes.proposal import changes_tgd
from iscedit.gnss.signals import System
from tests.builders import EPOCH, HEADER, NA, ROWS, SENT, STEP, isc_text, nav_record, steps_of, token
from tests.changes.update.values import RECORD_TGD, SVN_62_AS_IN_FILE, SVN_62_MOVED, UNKNOWN_TIME, tgds_of

NO_L5 = (12, -13, 0, 0)
STEPS_PER_LNAV_STEP = 16


# From record to cell


def test_every_field_reaches_its_own_column(update):
    _, document = update(nav_record("G04", "CNV2"))

    assert steps_of(document) == ROWS | {74: [-101, 12, -17, 16, -13, 14, -15, 33, -34]}


@pytest.mark.parametrize(
    "unknown",
    [
        pytest.param(None, id="blank"),
        pytest.param(9.999e9, id="9.999e9"),
        pytest.param("0.9999e9", id="0.9999e9"),
        pytest.param(5000, id="above the range"),
        pytest.param(-5000, id="below the range"),
        pytest.param(NA, id="not available"),
    ],
)
def test_unknown_never_replaces_a_value(update, unknown):
    earlier = nav_record("G04", iscs=(1, None, None, None), sent=SENT - 60)
    later = nav_record("G04", tgd=unknown, iscs=(unknown, unknown, 14, unknown))

    proposal, document = update(earlier + later)

    assert steps_of(document)[74] == [-101, 1, 21, -22, 114, 14, -48, 33, -34]
    assert not proposal.skipped


def test_fields_may_be_cut_off_at_the_end_of_a_line(update):
    _, document = update(nav_record("G04", iscs=(12, -13)))

    l2c_and_l5 = steps_of(document)[74][4:7]
    assert l2c_and_l5 == [-13, -49, -48]


def test_what_a_block_lacks_is_left_alone(update):
    _, document = update(nav_record("G05", iscs=NO_L5))

    assert steps_of(document) == ROWS | {50: [-101, 12, 0, 0, -13, NA, NA, 0, 0]}


def test_new_rows_go_in_order_with_their_blanks(update):
    _, document = update(nav_record("G07", iscs=NO_L5) + nav_record("G24", iscs=(12, None, 14, -15)))

    rows = steps_of(document)
    assert list(rows) == [48, 50, 62, 65, 74]
    assert rows[48] == [-101, 12, 0, 0, -13, NA, NA, 0, 0]
    assert rows[65] == [-101, 12, 0, 0, 0, 14, -15, 0, 0]


def test_values_within_half_a_step_keep_their_bytes(update):
    _, document = update(nav_record("G25", tgd=192.4 * STEP, iscs=(-71.6 * STEP, -180, -13, -30)))

    assert token(192) in document.text()
    assert token(-71) not in document.text()


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(isc_text().replace(token(-71), ""), id="short record"),
        pytest.param(isc_text().replace("50\t", "62\t"), id="repeated SVN"),
        pytest.param(isc_text().replace("L1M\tL2M", "L2M\tL1M"), id="misordered header"),
    ],
)
def test_rows_whose_columns_are_unclear_are_not_updated(update, text):
    proposal, document = update(nav_record("G25"), text=text)

    assert document.text() == text
    assert "Mend it first" in proposal.skipped[0]


def test_qzss_into_an_empty_file(update):
    _, document = update(nav_record("J07", "CNV2") + nav_record("G04"), text="", system=System.QZSS)

    assert steps_of(document) == {3: [-101, 12, -17, 16, -13, 14, -15, 0, 0]}
    assert document.text().startswith("ODTK.V.6.4.0;\r\n")


# Several records of one satellite


def test_the_last_transmitted_wins_in_any_order(update):
    latest_epoch = nav_record("G04", tgd=1, sent=SENT - 50, epoch=EPOCH + timedelta(hours=2))
    last_transmitted = nav_record("G04", tgd=-2, sent=SENT)
    last_week = nav_record("G04", "CNV2", tgd=3, sent=SENT + 86400, epoch=EPOCH - timedelta(days=7))

    for records in permutations([latest_epoch, last_transmitted, last_week]):
        in_one_file = ["".join(records)]
        for files in (records, in_one_file):
            proposal, document = update(*files)

            assert steps_of(document)[74][:4] == [-2, 12, -17, 16]
            assert proposal.satellites[0].changes[0].remark == "varied from −0.058 to 0.087 ns"


@pytest.mark.parametrize(
    ("hours_later", "tgd"),
    [pytest.param(-1, 176, id="the timed one is later"), pytest.param(1, 192, id="the untimed one is later")],
)
def test_a_record_without_a_transmission_time_goes_by_the_epochs(update, hours_later, tgd):
    timed = nav_record("G25", epoch=EPOCH, sent=SENT - 3600, **SVN_62_MOVED)
    untimed = nav_record(
        "G25", epoch=EPOCH + timedelta(hours=hours_later), sent=UNKNOWN_TIME, **SVN_62_AS_IN_FILE
    )

    for files in permutations([timed, untimed]):
        _, document = update(*files)

        assert tgds_of(document)[62] == tgd


def test_variation_is_told_even_if_nothing_changes(update):
    proposal, _ = update(nav_record("G04", tgd=-150, sent=SENT - 1) + nav_record("G04", tgd=-160))

    assert "SVN 74, Tgd varied" in proposal.notes[0]


# LNAV


def test_lnav_serves_only_existing_rows_without_cnav(update):
    late_lnav = [nav_record(prn, "LNAV", tgd=-48, sent=SENT + 60) for prn in ("G04", "G25", "G24")]

    proposal, document = update(nav_record("G04"), *late_lnav)

    assert tgds_of(document) == {50: -352, 62: -48, 74: RECORD_TGD}
    assert not proposal.notes


def test_lnav_alone_says_where_iscs_are(update):
    proposal, _ = update(nav_record("G25", "LNAV", tgd=16))

    assert "no ISC" in proposal.notes[0]
    assert "BRD400DLR" in proposal.notes[0]


def test_lnav_does_not_coarsen_a_finer_tgd(update):
    text = isc_text({62: [44, *ROWS[62][1:]]})

    proposal, _ = update(nav_record("G25", "LNAV", tgd=48), text=text)

    assert not proposal.satellites


@pytest.mark.parametrize(
    ("lnav_steps", "tgd"),
    [
        pytest.param(127, 2032, id="the highest is taken"),
        pytest.param(-127, -2032, id="the lowest is taken"),
        pytest.param(128, 192, id="one above is ignored"),
        pytest.param(-128, 192, id="one below is ignored"),
        pytest.param(233, 192, id="108 ns is ignored"),
    ],
)
def test_lnav_has_eight_bits(update, lnav_steps, tgd):
    _, document = update(nav_record("G25", "LNAV", tgd=lnav_steps * STEPS_PER_LNAV_STEP))

    assert tgds_of(document)[62] == tgd


@pytest.mark.parametrize(
    ("prn", "svn", "tgd"),
    [
        pytest.param("J02", 2, 1, id="SVN 2 is left alone"),
        pytest.param("J04", 5, 1, id="SVN 5 is left alone"),
        pytest.param("J08", 7, 32, id="SVN 7 is updated"),
    ],
)
def test_the_lnav_tgd_of_older_qzss_blocks_is_another_quantity(update, prn, svn, tgd):
    _, document = update(nav_record(prn, "LNAV", tgd=32), text=isc_text({svn: [1] * 9}), system=System.QZSS)

    assert tgds_of(document)[svn] == tgd


# What the user is told


def test_an_update_leaves_one_comment_and_a_second_changes_nothing(update):
    _, document = update(nav_record("G25"))
    _, updated_again = update(nav_record("G25"), text=document.text())

    comment = f"// Updated on {date.today()} from the broadcast of 2025-06-04 in d?y0.rnx (GPS)\r\n"
    assert document.lines()[2:4] == [comment, HEADER + "\r\n"]
    assert updated_again == document


def test_a_change_of_tgd_is_recognised(update):
    with_new_tgd, _ = update(nav_record("G25"))
    with_same_tgd, _ = update(nav_record("G25", tgd=192))

    assert changes_tgd(with_new_tgd.satellites)
    assert not changes_tgd(with_same_tgd.satellites)


def test_a_source_newer_than_the_table_is_pointed_out(update):
    proposal, _ = update(nav_record("G04", epoch=datetime(2090, 6, 7)))

    assert "newer than the satellite table" in proposal.notes[0]
    assert "dated in the future" in proposal.notes[1]


def test_an_older_source_and_a_taken_svn_are_cautioned_against(update):
    _, document = update(nav_record("G25"))
    week_before = EPOCH - timedelta(days=7)
    older_g25 = nav_record("G25", tgd=1, epoch=week_before)

    proposal, _ = update(older_g25 + nav_record("G13"), text=document.text(), assigned={13: 80})
    assert "SVN 80 for G13, but the satellite table has that satellite as G01" in proposal.cautions[0]

    proposal, _ = update(older_g25 + nav_record("G13", epoch=week_before), text=document.text())
    assert "(2025-05-28) is older" in proposal.cautions[0]
