"""The rules of a broadcast update. G05 is SVN 50 (IIR-M), G25 is 62 (IIF), G04 is 74 (III)."""

import gzip
from datetime import date, datetime, timedelta
from itertools import permutations

import pytest

from iscedit.changes.proposal import applied, changes_tgd
from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.signals import System
from iscedit.gnss.sinex import parse_metadata
from iscedit.isc.document import Document
from tests.builders import (
    EPOCH,
    HEADER,
    NA,
    ROWS,
    SENT,
    STEP,
    isc_text,
    nav_record,
    nav_text,
    sinex_bytes,
    steady,
    steps_of,
    token,
)

NO_L5 = (12, -13, 0, 0)


@pytest.fixture
def update(write, table, gps):
    def update(*files, text=isc_text(), system=System.GPS, assigned={}, table=table, known=gps.broadcasts):  # noqa: B006, B008
        paths = [
            write(f"däy{number}.rnx", content if isinstance(content, bytes) else nav_text(content))
            for number, content in enumerate(files)
        ]
        proposal = propose_update(
            Document(text),
            Constellation(system, table, known),
            read_broadcast(paths, system, table),
            assigned,
        )
        return proposal, applied(Document(text), proposal.satellites, proposal.comment)

    return update


def test_every_field_reaches_its_own_column(update):
    _, document = update(nav_record("G04", "CNV2"))
    assert steps_of(document) == ROWS | {74: [-101, 12, -17, 16, -13, 14, -15, 33, -34]}


def test_the_last_transmitted_wins_in_any_order(update):
    records = [
        nav_record("G04", tgd=1, sent=SENT - 50, epoch=EPOCH + timedelta(hours=2)),
        nav_record("G04", tgd=-2, sent=SENT),
        nav_record("G04", "CNV2", tgd=3, sent=SENT + 86400, epoch=EPOCH - timedelta(days=7)),
    ]
    for order in permutations(records):
        for files in (order, ["".join(order)]):
            proposal, document = update(*files)
            assert steps_of(document)[74][:4] == [-2, 12, -17, 16]
            assert proposal.satellites[0].changes[0].remark == "varied from −0.058 to 0.087 ns"


def test_variation_is_told_even_if_nothing_changes(update):
    proposal, _ = update(nav_record("G04", tgd=-150, sent=SENT - 1) + nav_record("G04", tgd=-160))
    assert "SVN 74, Tgd varied" in proposal.notes[0]


@pytest.mark.parametrize("unknown", [None, 9.999e9, "0.9999e9", 5000, -5000, NA])
def test_unknown_never_replaces_a_value(update, unknown):
    earlier = nav_record("G04", iscs=(1, None, None, None), sent=SENT - 60)
    proposal, document = update(
        earlier + nav_record("G04", tgd=unknown, iscs=(unknown, unknown, 14, unknown))
    )
    assert steps_of(document)[74] == [-101, 1, 21, -22, 114, 14, -48, 33, -34]
    assert not proposal.skipped


def test_fields_may_be_cut_off_at_the_end_of_a_line(update):
    _, document = update(nav_record("G04", iscs=(12, -13)))
    assert steps_of(document)[74][4:7] == [-13, -49, -48]


def test_what_a_block_lacks_is_left_alone(update):
    _, document = update(nav_record("G05", iscs=NO_L5))
    assert steps_of(document) == ROWS | {50: [-101, 12, 0, 0, -13, NA, NA, 0, 0]}


def test_new_rows_go_in_order_with_their_blanks(update):
    _, document = update(nav_record("G07", iscs=NO_L5) + nav_record("G24", iscs=(12, None, 14, -15)))
    rows = steps_of(document)
    assert list(rows) == [48, 50, 62, 65, 74]
    assert (rows[48], rows[65]) == ([-101, 12, 0, 0, -13, NA, NA, 0, 0], [-101, 12, 0, 0, 0, 14, -15, 0, 0])


def test_lnav_serves_only_existing_rows_without_cnav(update):
    late_lnav = [nav_record(prn, "LNAV", tgd=-48, sent=SENT + 60) for prn in ("G04", "G25", "G24")]
    proposal, document = update(nav_record("G04"), *late_lnav)
    assert {svn: row[0] for svn, row in steps_of(document).items()} == {50: -352, 62: -48, 74: -101}
    assert not proposal.notes


def test_lnav_alone_says_where_iscs_are(update):
    proposal, _ = update(nav_record("G25", "LNAV", tgd=16))
    assert "no ISC" in proposal.notes[0]
    assert "BRD400DLR" in proposal.notes[0]


def test_lnav_does_not_coarsen_a_finer_tgd(update):
    proposal, _ = update(nav_record("G25", "LNAV", tgd=48), text=isc_text({62: [44, *ROWS[62][1:]]}))
    assert not proposal.satellites


@pytest.mark.parametrize(
    ("record", "prn", "cause"),
    [
        (nav_record("G13"), 13, "broadcasts CNAV, and so cannot be SVN 43"),
        (nav_record("G05"), 5, "broadcasts L5"),
        (nav_record("G25", "CNV2"), 25, "broadcasts CNAV-2"),
        (nav_record("G40"), 40, "no satellite"),
    ],
    ids=range(4),
)
def test_a_misfit_applies_nothing_until_its_svn_is_given(update, record, prn, cause):
    text = isc_text({43: [0] * 9} | ROWS)
    files = record, nav_record(f"G{prn:02d}", "LNAV", tgd=16)
    proposal, document = update(*files, text=text)
    assert document.text() == text
    assert cause in proposal.skipped[0]
    proposal, document = update(*files, text=text, assigned={prn: 84})
    assert (steps_of(document)[84][:2], steps_of(document)[43], proposal.skipped) == ([-101, 12], [0] * 9, [])


@pytest.mark.parametrize(("svn", "cause"), [(43, "cannot be SVN 43"), (74, "SVN 74 is G04")])
def test_an_impossible_svn_from_the_user_is_refused(update, svn, cause):
    proposal, document = update(nav_record("G13", tgd=9) + nav_record("G04"), assigned={13: svn})
    assert cause in proposal.skipped[0]
    assert {svn: row[0] for svn, row in steps_of(document).items()} == {50: -352, 62: 192, 74: -101}


def test_each_record_is_looked_up_at_its_own_epoch(update):
    before = nav_record("G13", "LNAV", tgd=16, epoch=datetime(2025, 4, 9))
    _, document = update(
        before, nav_record("G13"), text=isc_text({43: [0] * 9}), table=parse_metadata(sinex_bytes())
    )
    assert {svn: row[0] for svn, row in steps_of(document).items()} == {43: 16, 83: -101}


def test_a_source_newer_than_the_table_is_pointed_out(update):
    proposal, _ = update(nav_record("G04", epoch=datetime(2090, 6, 7)))
    assert "newer than the satellite table" in proposal.notes[0]
    assert "dated in the future" in proposal.notes[1]


def test_values_within_half_a_step_keep_their_bytes(update):
    _, document = update(nav_record("G25", tgd=192.4 * STEP, iscs=(-71.6 * STEP, -180, -13, -30)))
    assert token(192) in document.text()
    assert token(-71) not in document.text()


def test_an_update_leaves_one_comment_and_a_second_changes_nothing(update):
    _, document = update(nav_record("G25"))
    comment = f"// Updated on {date.today()} from the broadcast of 2025-06-04 in d?y0.rnx (GPS)\r\n"
    assert document.lines()[2:4] == [comment, HEADER + "\r\n"]
    assert update(nav_record("G25"), text=document.text())[1] == document


def test_a_change_of_tgd_is_recognised(update):
    assert changes_tgd(update(nav_record("G25"))[0].satellites)
    assert not changes_tgd(update(nav_record("G25", tgd=192))[0].satellites)


def damaged(change):
    lines = nav_record("G25").splitlines(keepends=True)
    change(lines)
    return "".join(lines)


@pytest.mark.parametrize(
    "record",
    [
        nav_record("G25", iscs=(1, "1.2x4e-09", 3, 4)),
        nav_record("G25").replace("2025 06", "2025 13"),
        nav_record("G25").replace("\nG25", "\nG26"),
        nav_record("G25").replace("G25 CNAV", "G2 CNAV"),
        nav_record("G25").replace("> EPH G25 CNAV\n", ""),
        damaged(lambda lines: lines.pop(4)),
        damaged(lambda lines: lines.insert(4, lines[4])),
        damaged(lambda lines: lines.insert(8, lines.pop(8)[1:])),
        damaged(lambda lines: lines.insert(8, " " + lines.pop(8))),
        damaged(lambda lines: lines.insert(8, lines.pop(8)[:-2] + "\n")),
    ],
    ids=[
        "number",
        "date",
        "satellite",
        "start",
        "start lost",
        "line lost",
        "line twice",
        "left",
        "right",
        "exponent cut",
    ],
)
def test_a_damaged_record_is_skipped_with_its_line(update, record):
    proposal, document = update(nav_record("E01") + record + nav_record("G04"))
    (reason,) = proposal.skipped
    assert "line 13 is damaged" in reason
    assert (steps_of(document)[62], steps_of(document)[74][0]) == (ROWS[62], -101)


@pytest.mark.parametrize("cut", ["gzip", "in a line", "between lines"])
def test_a_truncated_download_says_so_and_the_rest_is_used(update, cut):
    data = nav_text(nav_record("G04"), nav_record("G25")).encode()
    cuts = {"gzip": gzip.compress(data, 0)[:-200], "in a line": data[:-50], "between lines": data[:-43]}
    proposal, document = update(cuts[cut])
    assert "truncated" in proposal.skipped[-1]
    assert (steps_of(document)[62], steps_of(document)[74][0]) == (ROWS[62], -101)


@pytest.mark.parametrize(
    "text",
    [
        isc_text().replace(token(-71), ""),
        isc_text().replace("50\t", "62\t"),
        isc_text().replace("L1M\tL2M", "L2M\tL1M"),
    ],
    ids=["short", "repeated", "header"],
)
def test_rows_whose_columns_are_unclear_are_not_updated(update, text):
    proposal, document = update(nav_record("G25"), text=text)
    assert document.text() == text
    assert "Mend it first" in proposal.skipped[0]


def test_qzss_into_an_empty_file(update):
    _, document = update(nav_record("J07", "CNV2") + nav_record("G04"), text="", system=System.QZSS)
    assert steps_of(document) == {3: [-101, 12, -17, 16, -13, 14, -15, 0, 0]}
    assert document.text().startswith("ODTK.V.6.4.0;\r\n")


def test_an_older_source_and_a_taken_svn_are_cautioned_against(update):
    _, document = update(nav_record("G25"))
    older = nav_record("G25", tgd=1, epoch=EPOCH - timedelta(days=7)) + nav_record("G13")
    assert "SVN 80 is PRN G01" in update(older, text=document.text(), assigned={13: 80})[0].cautions[0]
    assert (
        "(2025-05-28) is older"
        in update(older.replace("06 04", "05 28"), text=document.text())[0].cautions[0]
    )


OWN = {"tgd": 192, "iscs": (-71, -180, -13, -30)}  # what SVN 62 has in the file
MOVED = {"tgd": 176, "iscs": (-71, -170, 0, -17)}
ANOTHERS = {"tgd": 80, "iscs": (-28, -16, 364, 379)}
LATER = {"epoch": EPOCH + timedelta(hours=2), "sent": SENT + 7200}


@pytest.mark.parametrize("weeks", [1024, -1024, -39, 2])
def test_a_stray_is_ignored_and_does_not_date_the_source(update, weeks):
    stray = nav_record("G25", epoch=EPOCH + timedelta(weeks=weeks), **MOVED)
    for text in (steady("G04") + stray, stray + steady("G04"), steady("E01") + stray + nav_record("G04")):
        proposal, document = update(text)
        assert (steps_of(document)[62], proposal.skipped) == (ROWS[62], [])
        assert ("stray" in proposal.notes[0], "broadcast of 2025-06-04" in proposal.comment) == (True, True)


def test_a_systems_only_record_can_be_a_stray(update):
    proposal, document = update(steady("E01") + nav_record("G25", epoch=EPOCH - timedelta(weeks=39), **MOVED))
    assert (document.text(), "stray" in proposal.notes[0]) == (isc_text(), True)


def test_a_long_file_and_joined_files_have_no_strays(update):
    month = [
        nav_record("G25", epoch=EPOCH + timedelta(weeks=week), **(MOVED if week == 4 else OWN))
        for week in range(5)
    ]
    joined = (nav_text(steady("G25", **OWN)) + nav_text(month[-1])).encode()
    for content in ("".join(month), joined):
        proposal, document = update(content)
        assert (steps_of(document)[62][0], proposal.notes) == (176, [])


def test_a_record_without_a_transmission_time_goes_by_the_epochs(update):
    timed = nav_record("G25", epoch=EPOCH, sent=SENT - 3600, **MOVED)
    for hours, tgd in ((-1, 176), (1, 192)):
        untimed = nav_record("G25", epoch=EPOCH + timedelta(hours=hours), sent=0.9999e9, **OWN)
        assert {steps_of(update(*files)[1])[62][0] for files in permutations([timed, untimed])} == {tgd}


@pytest.mark.parametrize("iscs", [(0, 0, 0, 0), (0, 0, None, None)])
def test_a_gps_record_of_zeros_is_unknown(update, iscs):
    zeros = nav_record("G25", tgd=176, iscs=iscs, **LATER) + nav_record("G24", tgd=0, iscs=iscs)
    assert update(steady("G25", **OWN) + zeros)[1].text() == isc_text()
    assert steps_of(update(nav_record("J02", tgd=7, iscs=iscs), text="", system=System.QZSS)[1])[2][0] == 7


@pytest.mark.parametrize(("steps", "tgd"), [(127, 2032), (-127, -2032), (128, 192), (-128, 192), (233, 192)])
def test_lnav_has_eight_bits(update, steps, tgd):
    assert steps_of(update(nav_record("G25", "LNAV", tgd=16 * steps))[1])[62][0] == tgd


@pytest.mark.parametrize(("prn", "svn", "tgd"), [("J02", 2, 1), ("J04", 5, 1), ("J08", 7, 32)])
def test_the_lnav_tgd_of_older_qzss_blocks_is_another_quantity(update, prn, svn, tgd):
    _, document = update(nav_record(prn, "LNAV", tgd=32), text=isc_text({svn: [1] * 9}), system=System.QZSS)
    assert steps_of(document)[svn][0] == tgd


@pytest.mark.parametrize(("prn", "own"), [("G25", OWN), ("G05", {"tgd": -352, "iscs": (-11, 186, 0, 0)})])
def test_a_last_record_that_alone_is_far_is_anothers(update, prn, own):
    day = steady(prn, **own) + nav_record(prn, **ANOTHERS, **LATER)
    for files in ([day], [day, day], [steady(prn, **own), nav_record(prn, **ANOTHERS, **LATER)]):
        proposal, document = update(*files)
        assert (document.text(), proposal.skipped) == (isc_text(), [])
        assert "probably another satellite's" in proposal.notes[0]


def test_a_stranger_before_the_last_record_does_not_discredit_it(update):
    stranger = nav_record("G25", epoch=EPOCH - timedelta(hours=1), sent=SENT - 3600, **ANOTHERS)
    assert steps_of(update(steady("G25", **MOVED) + stranger)[1])[62][0] == 176


@pytest.mark.parametrize(
    "before", ["", steady("G25", epoch=EPOCH - timedelta(hours=4), sent=SENT - 14400, **OWN)], ids=range(2)
)
def test_a_large_change_that_records_agree_on_is_applied_and_marked(update, before):
    proposal, document = update(before + steady("G25", count=2, **ANOTHERS))
    assert steps_of(document)[62][5] == 364
    assert [change.signal for change in proposal.satellites[0].changes if not change.is_large] == ["L1CA"]


@pytest.mark.parametrize(
    ("days", "advice", "asked"),
    [(7, "out of date", [25]), (-7, "give the SVN", [25]), (-700, "mislabelled", [])],
)
def test_a_misfit_is_blamed_on_the_table_only_if_that_may_be_old(update, table, days, advice, asked):
    epoch = datetime.combine(table.issued, EPOCH.time()) + timedelta(days=days)
    proposal, document = update(
        nav_record("G25", tgd=-304, iscs=(-10, 194, -19, -23), epoch=epoch, sent=None)
    )
    assert (document.text(), proposal.unresolved_prns) == (isc_text(), asked)
    assert "delays of a GPS III" in proposal.skipped[0]
    assert advice in proposal.skipped[0]


@pytest.mark.parametrize(
    ("svn", "values", "cause"),
    [
        (63, {"tgd": -288, "iscs": (-4, 181, 57, 67)}, "cannot be SVN 63"),
        (81, {"tgd": -288, "iscs": (-4, 181, 57, 67)}, "very values of SVN 83"),
        (74, {"tgd": -290, "iscs": (-4, 180, 57, 67)}, "not those of SVN 74"),
        (63, {"tgd": 16, "iscs": (1, 2, 3, 4)}, "not those of SVN 63"),
    ],
)
def test_a_given_svn_is_checked_against_what_it_is_known_to_send(update, known, svn, values, cause):
    proposal, document = update(nav_record("G40", **values), assigned={40: svn}, known=known.broadcasts)
    assert (document.text(), proposal.received, cause in proposal.skipped[0]) == (isc_text(), [], True)


def test_a_whole_file_from_the_future_loses_to_the_others(update):
    rolled_over = nav_record("G25", epoch=EPOCH + timedelta(weeks=1024), **MOVED)
    for files in ([rolled_over, steady("G04")], [(nav_text(steady("G04")) + nav_text(rolled_over)).encode()]):
        proposal, document = update(*files)
        assert (steps_of(document)[62], "broadcast of 2025-06-04" in proposal.comment) == (ROWS[62], True)


def test_another_satellites_very_values_are_cautioned_against(update, known):
    assert (
        "the values of SVN 73" in update(nav_record("G25", **ANOTHERS), known=known.broadcasts)[0].cautions[0]
    )


@pytest.mark.parametrize(
    ("zeros", "row"),
    [
        ({"iscs": (0, 0, 0, 0)}, [-101, -7, -17, 16, 114, -49, -48]),
        ({"l1c": (0, 0)}, [-101, 12, 21, -22, -13, 14, -15]),
        ({"iscs": (0, 0, 0, 0), "l1c": (0, 0)}, ROWS[74][:7]),
        ({"iscs": (0, 0, 0, 1), "l1c": (0, 1)}, [-101, 0, 1, 0, 0, 0, 1]),
    ],
)
def test_each_group_of_zeros_in_a_gps_cnv2_record_is_unknown(update, zeros, row):
    assert steps_of(update(steady("G04", "CNV2", **zeros))[1])[74][:7] == row


@pytest.mark.parametrize(
    ("zeros", "tgd"),
    [
        ({"tgd": 0, "iscs": (0,) * 4, "l1c": (0, 0)}, -101),
        ({"tgd": 5, "iscs": (0,) * 4}, 5),
        ({"l1c": (0, 0)}, -101),
    ],
)
def test_qzss_zeros_are_unknown_if_other_records_disagree(update, zeros, tgd):
    day = steady("J02", "CNV2") + nav_record("J02", "CNV2", **zeros, **LATER)
    assert steps_of(update(day, text="", system=System.QZSS)[1])[2][:7] == [tgd, 12, -17, 16, -13, 14, -15]


def test_a_given_svn_is_only_for_the_latest_use_of_a_prn(update):
    """By this table G13 passed from SVN 43 to SVN 83 on 2025-04-10, and the records fit both."""
    from_svn_43 = nav_record("G13", "LNAV", tgd=16, epoch=datetime(2025, 4, 9))
    from_its_successor = nav_record("G13", tgd=-101)

    proposal, document = update(
        from_svn_43,
        from_its_successor,
        text=isc_text({43: [0] * 9}),
        table=parse_metadata(sinex_bytes()),
        assigned={13: 84},
    )

    assert {svn: row[0] for svn, row in steps_of(document).items()} == {43: 16, 84: -101}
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
    epoch = datetime.combine(table.issued, EPOCH.time()) + timedelta(days=days_after_table)
    records = steady("G40", tgd=-240, iscs=(-5, 150, 30, 33), epoch=epoch, sent=9.999e8)

    proposal, document = update(records, assigned={40: svn})

    (received,) = proposal.received
    assert steps_of(document)[svn][0] == -240
    assert bool(received.confirmed) == may_be_learnt
