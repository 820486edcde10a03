"""No input may teach the program to call a wrong value right."""

import subprocess
import sys
from datetime import date, datetime, timedelta

import pytest

from iscedit.gnss.known import BROADCASTS, KnownBroadcasts
from iscedit.isc.loading import read_document
from iscedit.knowledge.learning import judged
from tests.builders import ROOT, current_rows, isc_text, marked, nav_text, steady, steps_of, token

CURRENT = current_rows()
SEPTEMBER = datetime(2026, 9, 1, 12)
MOVED = {"tgd": 192, "iscs": (-65, -100, -36, 22), "epoch": SEPTEMBER, "sent": 9.999e8}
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
STORED_POISON = {
    "G050 -352 -13 - - -187 - - 2026-09-01": "sign looks flipped",
    "G062 192 -65 - - -164 3400 3400 2026-09-01": "beyond",
    "G062 80 -28 - - -16 364 379 2026-09-01": "values of SVN 73",
    "G050 -368 - - - - - - 2026-12-16": "only a Tgd",
    "G062 192 -65 - - -100 -36 22 2190-01-01": "future",
    "G062 16 1 - - -9 200 210 2026-09-01\nG064 16 1 - - -9 200 210 2026-09-01": "values of SVN",
}


@pytest.fixture
def is_unharmed(run, write):
    def is_unharmed():
        right, empty = write("right", isc_text(CURRENT)), write("empty", isc_text({}))
        run("update", empty, "--built-in", "--in-place")
        is_built_in = "broadcast of 2026-08-20 in the built-in values" in empty.read_text()
        return (
            run("check", "--strict", right)[0] == 0
            and steps_of(read_document(empty)) == CURRENT
            and is_built_in
        )

    return is_unharmed


@pytest.mark.parametrize("name", POISON)
def test_what_does_not_deserve_trust_is_written_but_not_learnt(run, write, current_file, is_unharmed, name):
    out = current_file.with_name("out")
    assert run("update", current_file, write("nav", nav_text(POISON[name])), "-o", out)[0] == 0
    assert (BROADCASTS.stored(), is_unharmed()) == (None, True)
    assert run("check", "--strict", out)[0] == (name != "LNAV")


def test_the_review_says_what_it_does_not_believe(run, write, current_file):
    assert (
        "not be learnt. L2C: the sign"
        in run("update", current_file, write("a", nav_text(POISON["a lost sign"])))[2]
    )


def test_an_svn_against_a_table_that_should_know_teaches_nothing(run, write, current_file):
    nav = write("nav", nav_text(steady("G40", tgd=-240, iscs=(-5, 150, 30, 33), epoch=SEPTEMBER)))
    assert "1 new satellite" in run("update", current_file, nav, "--assign", "G40=84", "--in-place")[1]
    assert BROADCASTS.stored() is None


@pytest.mark.parametrize("rows", STORED_POISON)
def test_a_poisoned_store_is_kept_but_does_no_harm(run, write, current_file, home, is_unharmed, rows):
    (home / "broadcasts.txt").write_text(f"iscedit-broadcasts 1\n{rows}\n")
    assert is_unharmed()
    assert STORED_POISON[rows] in run("learnt")[1].partition("not used")[2]
    run(
        "update",
        current_file,
        write("nav", nav_text(steady("G04", tgd=-176, iscs=(-7, 124, -36, -35), epoch=SEPTEMBER))),
        "--in-place",
    )
    assert rows in (home / "broadcasts.txt").read_text()


def test_a_learnt_value_is_called_learnt(run, write, current_file):
    run(
        "update",
        current_file,
        write("nav", nav_text(steady("G25", **MOVED))),
        "-o",
        current_file.with_name("out"),
    )
    slipped = write("a", isc_text(CURRENT).replace(token(-164), token(100)))
    assert "-2.910 ns on 2026-09-01 (learnt; 1.7 m off)" in run("check", slipped)[1]
    assert "learnt 2026-09-01" in run("update", current_file, "--built-in", "--in-place")[1]
    assert "broadcast of 2026-08-20 in the built-in and learnt values" in current_file.read_text()


def test_the_other_values_of_a_row_with_a_kept_one_are_learnt(run, write):
    file = write("a", marked(isc_text(CURRENT), f"keep SVN 62 L1CA {token(-65)}"))
    run(
        "update",
        file,
        write("nav", nav_text(steady("G25", **MOVED | {"iscs": (-60, -100, -36, 22)}))),
        "--in-place",
    )
    assert (list(BROADCASTS.stored()[0].values), run("check", "--strict", file)[0]) == (
        ["Tgd", "L2C", "L5I5", "L5Q5"],
        0,
    )


def test_old_iscs_are_not_dated_by_a_later_record_without_any(run, write, current_file):
    march = steady("G20", tgd=-304, iscs=(-5, 187, 123, 122), epoch=datetime(2026, 3, 10, 12), sent=9.999e8)
    later = steady("G20", tgd=-288, iscs=(None,) * 4, epoch=SEPTEMBER)
    run("update", current_file, write("a", nav_text(march)), write("b", nav_text(later)), "--in-place")
    assert [(each.day.month, "Tgd" in each.values) for each in BROADCASTS.stored()] == [(3, False)]


@pytest.mark.parametrize(
    ("prn", "tgd", "iscs"), [("G09", 0, (-20, -15, 187, 206)), ("G21", -320, (-3, 203, -6, -8))]
)
def test_an_ordinary_step_of_tgd_is_no_slip_where_it_ends_at_zero_or_flips_a_sign(
    run, write, current_file, prn, tgd, iscs
):
    run(
        "update",
        current_file,
        write("a", nav_text(steady(prn, tgd=tgd, iscs=iscs, epoch=SEPTEMBER))),
        "--in-place",
    )
    assert len(BROADCASTS.stored()) == 1
    run("learnt", "--forget", "all")
    assert run("check", "--strict", current_file)[0] == 0


def test_every_real_day_would_be_learnt_from_the_days_before_it(known):
    days = known.broadcasts.built_in
    first_days = known._replace(broadcasts=KnownBroadcasts(each for each in days if each.day.year == 2022))
    assert [
        (each[:3], why)
        for each, why in judged([each for each in days if each.day.year > 2022], first_days)
        if why
    ] == []


def test_lnav_does_not_make_a_source_later(run, write, isc_file):
    run(
        "update",
        isc_file,
        write("a", nav_text(steady("G25", **MOVED))),
        write("b", nav_text(POISON["LNAV"])),
        "--in-place",
    )
    assert "broadcast of 2026-09-01 in a, b (GPS, SVN 62)" in isc_file.read_text()


def test_old_values_under_a_false_stamp_do_not_block_an_update(run, write):
    stamp = "// Updated on 2026-12-17 from the broadcast of 2026-12-16 in the built-in values (GPS)\r\n"
    file = write("a", isc_text(current_rows(day=date(2026, 7, 19))).replace("// SVN", stamp + "// SVN"))
    run("update", file, "--built-in", "--in-place")
    assert steps_of(read_document(file)) == CURRENT


def test_what_was_learnt_is_listed_and_forgotten(run, write, current_file, home):
    assert run("learnt") == (0, "", "Nothing is learnt.\n")
    for days in (0, 1):
        nav = write(
            "nav", nav_text(steady("G25", **MOVED | {"epoch": SEPTEMBER + timedelta(days), "sent": 9.999e8}))
        )
        run("update", current_file, nav, "--in-place")
    assert [line.split()[0] for line in run("learnt")[1].splitlines()] == ["2026-09-01", "2026-09-02"]
    assert run("learnt", "--forget", "2026-244")[1] == "forgot 2026-09-01  Broadcast  GPS SVN 62\n"
    assert run("learnt")[1] == "2026-09-02  Broadcast  GPS SVN 62\n"
    (home / "satellites.txt").write_text("damaged")
    assert (run("learnt")[0], run("learnt", "--forget", "ALL")[0], run("learnt")[:2]) == (2, 0, (0, ""))
    assert (run("check", "--strict", current_file)[0], run("learnt", "--forget", "soon")[0]) == (1, 2)


def test_processes_side_by_side_lose_nothing():
    program = (
        "import sys, datetime, decimal; from iscedit.knowledge.learning import *\n"
        "from iscedit.gnss.signals import Signal\n"
        "for day in range(1, 16):\n"
        "    values = {Signal.L2C: decimal.Decimal(0)}\n"
        "    daily = DailyValues(System.GPS, int(sys.argv[1]), datetime.date(2026, 9, day), values)\n"
        "    remember(Learnt([daily]))"
    )
    commands = ([sys.executable, "-c", program, str(svn)] for svn in range(62, 66))
    processes = [subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL) for command in commands]
    assert ([each.wait() for each in processes], len(BROADCASTS.stored())) == ([0] * 4, 60)


NEWCOMER = nav_text(steady("G25", tgd=-240, iscs=(-5, 150, 30, 33), epoch=datetime(2026, 12, 2, 12)))


def test_a_mistyped_svn_holds_for_its_run_only(run, write, current_file):
    for svn in (85, 84):
        assert (
            run("update", current_file, write("nav", NEWCOMER), "--assign", f"G25={svn}", "--in-place")[0]
            == 0
        )
    assert run("learnt")[1] == ""


def test_a_refusal_that_rests_on_a_learnt_day_says_how_to_forget_it(run, write, current_file, home):
    (home / "broadcasts.txt").write_text("iscedit-broadcasts 1\nG085 -240 -5 - - 150 30 33 2026-12-02\n")
    command = "update", current_file, write("nav", NEWCOMER), "--assign", "G25=84"
    assert "by mistake, forget 2026-12-02 under Tools > What Was Learnt" in run(*command)[2]
    run("learnt", "--forget", "2026-12-02")
    assert run(*command)[0] == 0
