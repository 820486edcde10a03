"""No input may teach the program to call a wrong value right.

G05 is SVN 50, G25 is SVN 62 and G04 is SVN 74. The `iscs` of a record are L1CA, L2C, L5I5 and L5Q5, in steps.
"""

import subprocess
import sys
from datetime import date, datetime, timedelta

import pytest

from iscedit.gnss.known import BROADCASTS, KnownBroadcasts
from iscedit.isc.loading import read_document
from iscedit.knowledge.belief import judged
from tests.builders import ROOT, current_rows, isc_text, marked, nav_text, steady, steps_of, token

CURRENT = current_rows()
SEPTEMBER = datetime(2026, 9, 1, 12)  # after the last built-in day
UNKNOWN_TIME = 9.999e8  # how RINEX says that the time of transmission is not known
# SVN 62's L2C has moved from -164 to -100, which can be believed.
MOVED = {"tgd": 192, "iscs": (-65, -100, -36, 22), "epoch": SEPTEMBER, "sent": UNKNOWN_TIME}
# G25 sends the values of a satellite that no table lists yet.
NEWCOMER = steady("G25", tgd=-240, iscs=(-5, 150, 30, 33), epoch=datetime(2026, 12, 2, 12))

# Records that must not be learnt.
POISON = {
    "one record": steady("G25", count=1, **MOVED),
    "one record, twice": steady("G25", count=1, **MOVED) * 2,
    "a lost sign": steady("G05", tgd=-352, iscs=(-13, -187, 0, 0), epoch=SEPTEMBER),
    "a small lost sign": steady("G05", tgd=-352, iscs=(13, 187, 0, 0), epoch=SEPTEMBER),
    "swapped columns": steady("G25", tgd=192, iscs=(-65, -164, 22, -36), epoch=SEPTEMBER),
    "99 ns": steady("G25", tgd=192, iscs=(-65, -164, 3400, 3400), epoch=SEPTEMBER),
    "a broken relation": steady("G25", tgd=192, iscs=(-65, -164, -36, 300), epoch=SEPTEMBER),
    "another satellite's": steady("G25", tgd=80, iscs=(-28, -16, 364, 379), epoch=SEPTEMBER),
    "nearly another's": steady("G05", tgd=-464, iscs=(-9, 285, 0, 0), epoch=SEPTEMBER),
    "a copy of another PRN": steady("G05", tgd=-448, iscs=(-9, 274, 0, 0), epoch=SEPTEMBER)
    + steady("G31", count=1, tgd=-448, iscs=(-9, 274, 0, 0), epoch=SEPTEMBER),
    "signs lost from values that moved": steady("G04", tgd=-160, iscs=(-7, 114, 51, 50), epoch=SEPTEMBER),
    "LNAV": steady("G05", "LNAV", tgd=-352, epoch=datetime(2026, 12, 16, 12)),
    "the future": steady("G25", **MOVED | {"epoch": datetime(2190, 1, 6)}),
}


@pytest.fixture
def nav(write):
    """Writes records as a navigation file, and gives its path."""

    def nav(records, name="nav"):
        return write(name, nav_text(records))

    return nav


@pytest.fixture
def check_status(run):
    """Gives the exit status of a strict check, which is 1 if the file gets any warning."""

    def check_status(file):
        status, _, _ = run("check", "--strict", file)
        return status

    return check_status


@pytest.fixture
def assert_unharmed(run, write, check_status):
    """Asserts that the built-in values are still called right, and are still what an update gives."""

    def assert_unharmed():
        empty = write("empty", isc_text({}))
        run("update", empty, "--built-in", "--in-place")

        assert steps_of(read_document(empty)) == CURRENT
        assert "broadcast of 2026-08-20 in the built-in values" in empty.read_text()
        assert check_status(write("right", isc_text(CURRENT))) == 0

    return assert_unharmed


# What is not learnt


@pytest.mark.parametrize("name", POISON)
def test_what_does_not_deserve_trust_is_written_but_not_learnt(
    run, nav, current_file, check_status, assert_unharmed, name
):
    updated = current_file.with_name("out")

    status, _, _ = run("update", current_file, nav(POISON[name]), "-o", updated)

    assert status == 0
    assert BROADCASTS.stored() is None
    assert_unharmed()
    # The LNAV records have the Tgd that the file has, so they alone leave it right.
    assert check_status(updated) == (0 if name == "LNAV" else 1)


def test_the_review_says_what_it_does_not_believe(run, nav, current_file):
    _, _, err = run("update", current_file, nav(POISON["a lost sign"]))

    assert "not learnt. L2C: The sign" in err


def test_an_svn_against_a_table_that_should_know_teaches_nothing(run, nav, current_file):
    records = steady("G40", tgd=-240, iscs=(-5, 150, 30, 33), epoch=SEPTEMBER)

    _, out, _ = run("update", current_file, nav(records), "--assign", "G40=84", "--in-place")

    assert "1 new satellite" in out
    assert BROADCASTS.stored() is None


def test_a_mistyped_svn_holds_for_its_run_only(run, nav, current_file):
    mistyped_status, _, _ = run("update", current_file, nav(NEWCOMER), "--assign", "G25=85", "--in-place")
    corrected_status, _, _ = run("update", current_file, nav(NEWCOMER), "--assign", "G25=84", "--in-place")
    _, listing, _ = run("learnt")

    assert mistyped_status == 0
    assert corrected_status == 0
    assert listing == ""


@pytest.mark.parametrize(
    ("stored_rows", "cause"),
    [
        pytest.param("G050 -352 -13 - - -187 - - 2026-09-01", "sign looks flipped", id="a lost sign"),
        pytest.param("G062 192 -65 - - -164 3400 3400 2026-09-01", "beyond", id="99 ns"),
        pytest.param("G062 80 -28 - - -16 364 379 2026-09-01", "values of SVN 73", id="another satellite's"),
        pytest.param("G050 -368 - - - - - - 2026-12-16", "a Tgd but no ISCs", id="LNAV"),
        pytest.param("G062 192 -65 - - -100 -36 22 2190-01-01", "future", id="the future"),
        pytest.param(
            "G062 16 1 - - -9 200 210 2026-09-01\nG064 16 1 - - -9 200 210 2026-09-01",
            "values of SVN",
            id="two satellites with the same values",
        ),
    ],
)
def test_a_poisoned_store_is_kept_but_does_no_harm(
    run, nav, current_file, home, assert_unharmed, stored_rows, cause
):
    store = home / "broadcasts.txt"
    store.write_text(f"iscedit-broadcasts 1\n{stored_rows}\n")

    assert_unharmed()

    _, listing, _ = run("learnt")
    _, _, causes = listing.partition("not used")
    assert cause in causes

    # Learning something else writes the store again.
    sound_records = steady("G04", tgd=-176, iscs=(-7, 124, -36, -35), epoch=SEPTEMBER)
    run("update", current_file, nav(sound_records), "--in-place")
    assert stored_rows in store.read_text()


# What is learnt


def test_a_learnt_value_is_called_learnt(run, write, nav, current_file):
    run("update", current_file, nav(steady("G25", **MOVED)), "-o", current_file.with_name("out"))

    slipped = write("a", isc_text(CURRENT).replace(token(-164), token(100)))
    _, problems, _ = run("check", slipped)
    assert "-2.910 ns on 2026-09-01 (learnt), so this value is 1.7 m off" in problems

    _, report, _ = run("update", current_file, "--built-in", "--in-place")
    assert "learnt 2026-09-01" in report
    assert "broadcast of 2026-08-20 in the built-in and learnt values" in current_file.read_text()


def test_the_other_values_of_a_row_with_a_kept_one_are_learnt(run, write, nav, check_status):
    file = write("a", marked(isc_text(CURRENT), f"keep SVN 62 L1CA {token(-65)}"))
    l1ca_moved_too = MOVED | {"iscs": (-60, -100, -36, 22)}

    run("update", file, nav(steady("G25", **l1ca_moved_too)), "--in-place")

    assert list(BROADCASTS.stored()[0].values) == ["Tgd", "L2C", "L5I5", "L5Q5"]
    assert check_status(file) == 0


@pytest.mark.parametrize(
    ("prn", "tgd", "iscs"),
    [
        pytest.param("G09", 0, (-20, -15, 187, 206), id="Tgd ends at zero"),
        pytest.param("G21", -320, (-3, 203, -6, -8), id="the signs of L5 flip"),
    ],
)
def test_an_ordinary_step_of_tgd_is_no_slip_where_it_ends_at_zero_or_flips_a_sign(
    run, nav, current_file, check_status, prn, tgd, iscs
):
    run("update", current_file, nav(steady(prn, tgd=tgd, iscs=iscs, epoch=SEPTEMBER)), "--in-place")
    assert len(BROADCASTS.stored()) == 1

    run("learnt", "--forget", "all")
    assert check_status(current_file) == 0


def test_every_real_day_would_be_learnt_from_the_days_before_it(known):
    first_days = [daily for daily in known.broadcasts.built_in if daily.day.year == 2022]
    later_days = [daily for daily in known.broadcasts.built_in if daily.day.year > 2022]

    verdicts = judged(later_days, known._replace(broadcasts=KnownBroadcasts(first_days)))

    assert [(daily, cause) for daily, cause in verdicts if cause] == []


LEARN_FIFTEEN_DAYS = """
import sys
from datetime import date
from decimal import Decimal

from iscedit.gnss.known import DailyValues
from iscedit.gnss.signals import Signal, System
from iscedit.knowledge.learning import Learnt, remember

svn = int(sys.argv[1])
for day in range(1, 16):
    remember(Learnt([DailyValues(System.GPS, svn, date(2026, 9, day), {Signal.L2C: Decimal(0)})]))
"""


def test_processes_side_by_side_lose_nothing():
    commands = [[sys.executable, "-c", LEARN_FIFTEEN_DAYS, svn] for svn in ("62", "63", "64", "65")]

    processes = [subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL) for command in commands]
    statuses = [process.wait() for process in processes]

    assert statuses == [0, 0, 0, 0]
    assert len(BROADCASTS.stored()) == 4 * 15


# The day of a value


def test_old_iscs_are_not_dated_by_a_later_record_without_any(run, nav, current_file):
    march = steady(
        "G20", tgd=-304, iscs=(-5, 187, 123, 122), epoch=datetime(2026, 3, 10, 12), sent=UNKNOWN_TIME
    )
    september = steady("G20", tgd=-288, iscs=(None,) * 4, epoch=SEPTEMBER)

    run("update", current_file, nav(march, name="a"), nav(september, name="b"), "--in-place")

    (learnt,) = BROADCASTS.stored()
    assert learnt.day.month == 3
    assert "Tgd" not in learnt.values


def test_lnav_does_not_make_a_source_later(run, nav, isc_file):
    september = nav(steady("G25", **MOVED), name="a")
    december = nav(POISON["LNAV"], name="b")

    run("update", isc_file, september, december, "--in-place")

    assert "broadcast of 2026-09-01 in a, b (GPS, SVN 62)" in isc_file.read_text()


def test_old_values_under_a_false_stamp_do_not_block_an_update(run, write):
    stamp = "// Updated on 2026-12-17 from the broadcast of 2026-12-16 in the built-in values (GPS)\r\n"
    july_rows = current_rows(day=date(2026, 7, 19))
    file = write("a", isc_text(july_rows).replace("// SVN", stamp + "// SVN"))

    run("update", file, "--built-in", "--in-place")

    assert steps_of(read_document(file)) == CURRENT


# Forgetting


def test_what_was_learnt_is_listed_and_forgotten(run, nav, current_file, check_status, home):
    assert run("learnt") == (0, "", "Nothing has been learnt yet.\n")

    # Two days are learnt.
    for epoch in (SEPTEMBER, SEPTEMBER + timedelta(days=1)):
        values = MOVED | {"epoch": epoch}
        run("update", current_file, nav(steady("G25", **values)), "--in-place")
    _, listing, _ = run("learnt")
    assert [line.split()[0] for line in listing.splitlines()] == ["2026-09-01", "2026-09-02"]

    # One is forgotten, by its day of the year.
    _, out, _ = run("learnt", "--forget", "2026-244")
    assert out == "forgot 2026-09-01  Broadcast  GPS SVN 62\n"
    _, listing, _ = run("learnt")
    assert listing == "2026-09-02  Broadcast  GPS SVN 62\n"

    # A damaged store cannot be listed, but can be forgotten with all the rest.
    (home / "satellites.txt").write_text("damaged")
    status, _, _ = run("learnt")
    assert status == 2
    status, _, _ = run("learnt", "--forget", "ALL")
    assert status == 0
    status, listing, _ = run("learnt")
    assert status == 0
    assert listing == ""

    # The moved value is no longer called right.
    assert check_status(current_file) == 1


def test_what_is_no_day_cannot_be_forgotten(run):
    status, _, _ = run("learnt", "--forget", "soon")

    assert status == 2


def test_a_refusal_that_rests_on_a_learnt_day_says_how_to_forget_it(run, nav, current_file, home):
    (home / "broadcasts.txt").write_text("iscedit-broadcasts 1\nG085 -240 -5 - - 150 30 33 2026-12-02\n")
    command = ["update", current_file, nav(NEWCOMER), "--assign", "G25=84"]

    _, _, err = run(*command)
    assert "by mistake, forget 2026-12-02 under Tools > What Was Learnt" in err

    run("learnt", "--forget", "2026-12-02")
    status, _, _ = run(*command)
    assert status == 0
