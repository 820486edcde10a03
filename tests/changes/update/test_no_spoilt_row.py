"""No update spoils a row without saying so."""

import re
from datetime import date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from iscedit.changes.proposal import applied
from iscedit.changes.report import changed_tgds
from iscedit.changes.update.proposing import propose_update
from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.signals import System
from iscedit.isc.checks.validator import Validator
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date
from iscedit.isc.loading import read_document
from iscedit.knowledge.learning import Learnt, believed_constellation, learnable
from tests.builders import NA, current_rows, isc_text, marked, nav_record, nav_text, steady, steps_of, token
from tests.isc.checks.test_values import CURRENT, changed

NOVEMBER = datetime(2026, 11, 4, 12)
DECEMBER = datetime(2026, 12, 16, 12)
UNKNOWN_TIME = 9.999e8


def steps(path):
    return steps_of(read_document(path))


def lnav(prn, tgd, epoch=DECEMBER, count=3):
    return steady(prn, "LNAV", count=count, tgd=tgd, epoch=epoch, sent=UNKNOWN_TIME)


@pytest.fixture
def update(run, write, current_file):
    """Updates the current file in place from some records, and gives the status and the remarks."""

    def update(*records, flags=("--built-in",)):
        source = write("day.rnx", nav_text(*records))
        status, _, remarks = run("update", current_file, source, "--in-place", *flags)
        return status, remarks

    return update


def test_an_lnav_tgd_that_does_not_fit_a_settled_satellite_is_skipped(update, current_file):
    status, remarks = update(lnav("G25", -304))

    assert status == 1
    assert steps(current_file) == CURRENT
    assert "does not fit SVN 62" in remarks
    assert "--assign G25=SVN" in remarks


def test_the_user_overrules_that_by_giving_the_same_svn(update, current_file):
    status, remarks = update(lnav("G25", -304), flags=("--built-in", "--assign", "G25=62"))

    assert status == 0
    assert steps(current_file)[62][0] == -304
    assert "SVN 62: These ISCs are estimates" in remarks


def test_a_new_satellites_iscs_cannot_be_derived(update, current_file):
    _, remarks = update(lnav("G25", -304), flags=("--built-in", "--assign", "G25=84"))

    assert steps(current_file) == CURRENT
    assert "SVN 84: No ISC can be derived" in remarks
    assert "BRD400DLR_S_20263500000_01D_MN.rnx.gz" in remarks


def test_a_new_satellite_is_named_without_built_in_too(update):
    _, remarks = update(lnav("G25", -304), flags=("--assign", "G25=84"))

    assert "SVN 84" in remarks


def test_a_right_record_after_a_junk_one_is_used(update, current_file):
    new_tgd = CURRENT[53][0] + 16
    junk = lnav("G17", 0, DECEMBER - timedelta(hours=2), count=1)

    status, remarks = update(junk, lnav("G17", new_tgd, count=1))

    assert status == 0
    assert steps(current_file) == changed(CURRENT, 53, Tgd=new_tgd, L2C=CURRENT[53][4] - 10)
    assert "Only the last record" in remarks


@pytest.mark.parametrize(
    ("tgd", "cause"),
    [pytest.param(0, "Every Tgd in it is zero", id="all zero"), pytest.param(None, "", id="all blank")],
)
@pytest.mark.parametrize("flags", [(), ("--built-in",)], ids=["alone", "with the built-in values"])
def test_a_source_without_a_usable_value_is_an_error(update, current_file, tgd, cause, flags):
    status, remarks = update(*(lnav(prn, tgd) for prn in ("G05", "G13", "G25")), flags=flags)

    assert status == 2
    assert steps(current_file) == CURRENT
    assert "no usable GPS value" in remarks
    assert cause in remarks


def test_a_colleagues_row_is_moved_with_its_tgd(run, update, current_file):
    update(steady("G25", tgd=192, iscs=(-50, -150, -20, 40), epoch=NOVEMBER))
    run("learnt", "--forget", "all")  # as on another computer

    update(lnav("G25", 192 + 32))

    assert steps(current_file)[62] == [224, -50, 0, 0, -171, -45, 15, 0, 0]
    status, found, _ = run("check", "--strict", current_file)
    assert found == ""
    assert status == 0


def test_a_kept_tgd_holds_its_iscs_back(run, write):
    file = write("kept", marked(isc_text(CURRENT), f"keep SVN 62 Tgd {token(192)}"))

    run("update", file, write("day.rnx", nav_text(lnav("G25", 224))), "--built-in", "--in-place")

    assert steps(file) == CURRENT


def test_a_source_that_is_older_than_built_in_values_is_called_so(update):
    _, remarks = update(lnav("G05", -384, datetime(2024, 4, 1, 12)))

    assert "(2024-04-01) is older than the values in the file (2026-08-20)" in remarks


def test_before_2022_the_row_is_moved_and_called_unknown(update, current_file):
    _, remarks = update(
        lnav("G25", 128, datetime(2014, 12, 20, 12)), flags=("--built-in", "--date", "2014-12-20")
    )

    tgd_2022, _, _, _, l2c_2022, *_ = current_rows(day=date(2022, 1, 1))[62]
    assert steps(current_file)[62][4] == round(l2c_2022 - 0.647 * (128 - tgd_2022))
    assert "ISCs derived from Tgd for SVN 62" in current_file.read_text()
    assert "Nothing is known of the time before 2022" in remarks
    assert "DLR" not in remarks


def test_a_new_date_alone_can_bring_warnings_and_they_are_foreseen(update):
    record = lnav("G25", CURRENT[62][0], datetime(2023, 3, 12, 12))

    _, remarks = update(record, flags=("--date", "2023-03-12"))

    assert re.search(r"the checks will warn about SVN [\d, ]*\b79\b", remarks)
    assert 'warn about the file: "1 satellite in service on 2023-03-12' in remarks


@pytest.mark.parametrize(
    ("svns", "is_advised"),
    [pytest.param([62], False, id="all are covered"), pytest.param([50, 62], True, id="one is not")],
)
def test_a_navigation_file_is_advised_only_for_the_satellites_that_lack_one(run, write, svns, is_advised):
    rows = {svn: CURRENT[svn] for svn in svns}
    file = write("few", marked(isc_text(rows), "only these satellites"))
    source = write("day.rnx", nav_text(lnav("G25", 192, datetime(2014, 12, 20, 12))))

    _, _, remarks = run("update", file, source, "--built-in", "--date", "2014-12-20")

    assert ("A navigation file with that day's ISCs" in remarks) == is_advised


def test_renumbering_prns_changes_no_tgd(known):
    by_prn = Document(isc_text({int(known.prn(svn)[1:]): row for svn, row in CURRENT.items()}))
    renumber = Validator(known).problems(by_prn)[0].fixes[0]

    assert changed_tgds(by_prn, renumber.edit(by_prn), known) == {}


@st.composite
def odd_records(draw, constellation, rows):
    """Some satellites' records of some day: right, stepped, recalibrated, junk or under another's PRN."""
    epoch = draw(
        st.sampled_from(
            [
                DECEMBER,
                NOVEMBER,
                datetime(2025, 2, 15, 12),
                datetime(2024, 4, 1, 12),
                datetime(2014, 12, 20, 12),
            ]
        )
    )
    message = draw(st.sampled_from(["LNAV", "LNAV", "CNAV"]))
    prns = [constellation.prn(svn) for svn in rows]

    records = []
    for svn in draw(st.lists(st.sampled_from(list(rows)), min_size=1, max_size=4, unique=True)):
        tgd, l1ca, _, _, *other_iscs, _, _ = rows[svn]
        prn = draw(st.sampled_from([constellation.prn(svn)] * 5 + prns[:2]))
        tgd += draw(st.sampled_from([0, 0, 16, -32, 80, -496, -tgd, 1600]))
        offset = draw(st.sampled_from([0, 0, 25, -300]))
        iscs = [0 if isc == NA else isc + offset for isc in (l1ca, *other_iscs)]
        if draw(st.booleans()):
            junk_epoch = epoch - timedelta(hours=8)
            records.append(nav_record(prn, "LNAV", tgd=0, epoch=junk_epoch, sent=UNKNOWN_TIME))
        count = draw(st.sampled_from([1, 3]))
        records.append(steady(prn, message, count, epoch, UNKNOWN_TIME, tgd=tgd, iscs=iscs))
    return nav_text(*records)


@settings(max_examples=150)
@given(st.data())
def test_an_update_leaves_a_clean_file_clean_or_cautions_about_the_satellite(known, data):
    days = st.sampled_from([None, None, date(2026, 3, 9), date(2023, 3, 12)])
    day = data.draw(days)
    new_day = data.draw(st.one_of(st.just(day), days))
    rows = current_rows(day=day)
    document = with_date(Document(isc_text(rows)), day)
    assert Validator(known.as_of(day)).problems(document) == []
    with TemporaryDirectory() as folder:
        source = Path(folder, "day.rnx")
        source.write_text(data.draw(odd_records(known.as_of(day), rows)))
        broadcast = read_broadcast([source], System.GPS, known.table, new_day)
    built_in, derive = data.draw(st.sampled_from([(True, True), (False, True), (False, False)]))
    assume(broadcast.by_prn or built_in)  # or else nothing is written, not even the date
    constellation = known.as_of(new_day)

    proposal = propose_update(document, constellation, broadcast, built_in=built_in, derive=derive)

    updated = applied(document, proposal.ticked(), proposal.comment_on(proposal.ticked()))
    after_saving = believed_constellation(constellation, learnable(updated, proposal.received), Learnt())
    cautions = " ".join(proposal.cautions)
    svn_lists = re.findall(r"SVN ([\d, ]+)", cautions)
    cautioned = {int(svn) for svn in re.findall(r"\d+", " ".join(svn_lists))}
    for problem in Validator(after_saving).problems(updated):
        assert problem.cells or problem.message in cautions
        assert {updated.svns[row] for row, _ in problem.cells} <= cautioned, problem.message
