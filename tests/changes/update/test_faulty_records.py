"""A damaged, misdated, empty or mislabelled record does no harm. See `values` for the satellites."""

import gzip
from datetime import timedelta

import pytest

from iscedit.gnss.signals import System
from tests.builders import EPOCH, ROWS, SENT, isc_text, nav_record, nav_text, steady, steps_of
from tests.changes.update.values import RECORD_TGD, SVN_62_AS_IN_FILE, SVN_62_MOVED, SVN_73, tgds_of


def hours_later(hours):
    """Return the times of a record that comes so long after the default one."""
    return {"epoch": EPOCH + timedelta(hours=hours), "sent": SENT + hours * 3600}


# Damage

SOUND_RECORD = nav_record("G25")
LINES = SOUND_RECORD.splitlines(keepends=True)
ORBIT_LINE = LINES[4]
ISC_LINE = LINES[8]
DAMAGED_RECORDS = {
    "number": nav_record("G25", iscs=(1, "1.2x4e-09", 3, 4)),
    "date": SOUND_RECORD.replace("2025 06", "2025 13"),
    "satellite": SOUND_RECORD.replace("\nG25", "\nG26"),
    "start": SOUND_RECORD.replace("G25 CNAV", "G2 CNAV"),
    "start lost": SOUND_RECORD.replace("> EPH G25 CNAV\n", ""),
    "line lost": SOUND_RECORD.replace(ORBIT_LINE, ""),
    "line twice": SOUND_RECORD.replace(ORBIT_LINE, ORBIT_LINE * 2),
    "shifted left": SOUND_RECORD.replace(ISC_LINE, ISC_LINE[1:]),
    "shifted right": SOUND_RECORD.replace(ISC_LINE, " " + ISC_LINE),
    "exponent cut": SOUND_RECORD.replace(ISC_LINE, ISC_LINE[:-2] + "\n"),
}


@pytest.mark.parametrize("damage", DAMAGED_RECORDS)
def test_a_damaged_record_is_skipped_with_its_line(update, damage):
    proposal, document = update(nav_record("E01") + DAMAGED_RECORDS[damage] + nav_record("G04"))

    (cause,) = proposal.skipped
    assert "line 13 is damaged" in cause
    assert steps_of(document)[62] == ROWS[62]
    assert tgds_of(document)[74] == RECORD_TGD


WHOLE_DOWNLOAD = nav_text(nav_record("G04"), nav_record("G25")).encode()
TRUNCATED_DOWNLOADS = {
    "gzip": gzip.compress(WHOLE_DOWNLOAD, compresslevel=0)[:-200],
    "in a line": WHOLE_DOWNLOAD[:-50],
    "between lines": WHOLE_DOWNLOAD[:-43],
}


@pytest.mark.parametrize("cut", TRUNCATED_DOWNLOADS)
def test_a_truncated_download_says_so_and_the_rest_is_used(update, cut):
    proposal, document = update(TRUNCATED_DOWNLOADS[cut])

    assert "truncated" in proposal.skipped[-1]
    assert steps_of(document)[62] == ROWS[62]
    assert tgds_of(document)[74] == RECORD_TGD


# Strays, which are dated far from the rest of their file


@pytest.mark.parametrize(
    "weeks",
    [
        pytest.param(1024, id="a rollover later"),
        pytest.param(-1024, id="a rollover earlier"),
        pytest.param(-39, id="nine months earlier"),
        pytest.param(2, id="two weeks later"),
    ],
)
def test_a_stray_is_ignored_and_does_not_date_the_source(update, weeks):
    stray = nav_record("G25", epoch=EPOCH + timedelta(weeks=weeks), **SVN_62_MOVED)
    at_the_end = steady("G04") + stray
    at_the_start = stray + steady("G04")
    among_other_systems = steady("E01") + stray + nav_record("G04")

    for records in (at_the_end, at_the_start, among_other_systems):
        proposal, document = update(records)

        assert steps_of(document)[62] == ROWS[62]
        assert proposal.skipped == []
        assert "stray" in proposal.notes[0]
        assert "broadcast of 2025-06-04" in proposal.comment


def test_a_systems_only_record_can_be_a_stray(update):
    stray = nav_record("G25", epoch=EPOCH - timedelta(weeks=39), **SVN_62_MOVED)

    proposal, document = update(steady("E01") + stray)

    assert document.text() == isc_text()
    assert "stray" in proposal.notes[0]


def test_a_long_file_and_joined_files_have_no_strays(update):
    weekly = [
        nav_record("G25", epoch=EPOCH + timedelta(weeks=week), **SVN_62_AS_IN_FILE) for week in range(4)
    ]
    last = nav_record("G25", epoch=EPOCH + timedelta(weeks=4), **SVN_62_MOVED)
    long_file = "".join(weekly) + last
    joined_files = (nav_text(steady("G25", **SVN_62_AS_IN_FILE)) + nav_text(last)).encode()

    for content in (long_file, joined_files):
        proposal, document = update(content)

        assert tgds_of(document)[62] == 176
        assert proposal.notes == []


def test_a_whole_file_from_the_future_loses_to_the_others(update):
    rolled_over = nav_record("G25", epoch=EPOCH + timedelta(weeks=1024), **SVN_62_MOVED)
    separate = [rolled_over, steady("G04")]
    joined = [(nav_text(steady("G04")) + nav_text(rolled_over)).encode()]

    for files in (separate, joined):
        proposal, document = update(*files)

        assert steps_of(document)[62] == ROWS[62]
        assert "broadcast of 2025-06-04" in proposal.comment


# Zeros


@pytest.mark.parametrize(
    "iscs", [pytest.param((0, 0, 0, 0), id="all zero"), pytest.param((0, 0, None, None), id="zero or blank")]
)
def test_a_gps_record_of_zeros_is_unknown(update, iscs):
    zeros = nav_record("G25", tgd=176, iscs=iscs, **hours_later(2)) + nav_record("G24", tgd=0, iscs=iscs)

    _, gps_document = update(steady("G25", **SVN_62_AS_IN_FILE) + zeros)
    _, qzss_document = update(nav_record("J02", tgd=7, iscs=iscs), text="", system=System.QZSS)

    assert gps_document.text() == isc_text()
    assert tgds_of(qzss_document)[2] == 7


@pytest.mark.parametrize(
    ("zeros", "row"),
    [
        pytest.param({"iscs": (0, 0, 0, 0)}, [-101, -7, -17, 16, 114, -49, -48], id="the ISCs of CNAV"),
        pytest.param({"l1c": (0, 0)}, [-101, 12, 21, -22, -13, 14, -15], id="the ISCs of L1C"),
        pytest.param({"iscs": (0, 0, 0, 0), "l1c": (0, 0)}, ROWS[74][:7], id="both groups"),
        pytest.param(
            {"iscs": (0, 0, 0, 1), "l1c": (0, 1)}, [-101, 0, 1, 0, 0, 0, 1], id="neither group is all zero"
        ),
    ],
)
def test_each_group_of_zeros_in_a_gps_cnv2_record_is_unknown(update, zeros, row):
    _, document = update(steady("G04", "CNV2", **zeros))

    assert steps_of(document)[74][:7] == row


@pytest.mark.parametrize(
    ("zeros", "tgd"),
    [
        pytest.param({"tgd": 0, "iscs": (0,) * 4, "l1c": (0, 0)}, -101, id="every value"),
        pytest.param({"tgd": 5, "iscs": (0,) * 4}, 5, id="the ISCs of CNAV"),
        pytest.param({"l1c": (0, 0)}, -101, id="the ISCs of L1C"),
    ],
)
def test_qzss_zeros_are_unknown_if_other_records_disagree(update, zeros, tgd):
    records = steady("J02", "CNV2") + nav_record("J02", "CNV2", **zeros, **hours_later(2))

    _, document = update(records, text="", system=System.QZSS)

    assert steps_of(document)[2][:7] == [tgd, 12, -17, 16, -13, 14, -15]


# Another satellite's records


@pytest.mark.parametrize(
    ("prn", "values_in_file"),
    [
        pytest.param("G25", SVN_62_AS_IN_FILE, id="IIF"),
        pytest.param("G05", {"tgd": -352, "iscs": (-11, 186, 0, 0)}, id="IIR-M"),
    ],
)
def test_a_last_record_that_alone_is_far_is_anothers(update, prn, values_in_file):
    sound = steady(prn, **values_in_file)
    mislabelled = nav_record(prn, **SVN_73, **hours_later(2))
    one_file = [sound + mislabelled]
    same_file_twice = one_file * 2
    two_files = [sound, mislabelled]

    for files in (one_file, same_file_twice, two_files):
        proposal, document = update(*files)

        assert document.text() == isc_text()
        assert proposal.skipped == []
        assert "probably another satellite's" in proposal.notes[0]


def test_a_stranger_before_the_last_record_does_not_discredit_it(update):
    stranger = nav_record("G25", **SVN_73, **hours_later(-1))

    _, document = update(steady("G25", **SVN_62_MOVED) + stranger)

    assert tgds_of(document)[62] == 176


@pytest.mark.parametrize(
    "earlier_records",
    [
        pytest.param("", id="alone"),
        pytest.param(steady("G25", **SVN_62_AS_IN_FILE, **hours_later(-4)), id="after the old values"),
    ],
)
def test_a_large_change_that_records_agree_on_is_applied_and_marked(update, earlier_records):
    proposal, document = update(earlier_records + steady("G25", count=2, **SVN_73))

    l5i5 = steps_of(document)[62][5]
    assert l5i5 == 364
    assert [change.signal for change in proposal.satellites[0].changes if not change.is_large] == ["L1CA"]
