import shutil
import subprocess
import sys
from datetime import date, timedelta

import pytest

from iscedit.changes.built_in import age_caution
from iscedit.gnss.delays import from_steps
from iscedit.gnss.known import (
    BROADCASTS,
    DailyValues,
    KnownBroadcasts,
    current_broadcasts,
    remember_broadcasts,
)
from iscedit.gnss.signals import Signal, System
from iscedit.system import folders
from tests.builders import ROOT, nav_record, nav_text

FORMAT_1 = (
    "iscedit-broadcasts 1\nG050 -352 - - - 190 - - 2026-08-20 2026-11-01\nJ002 1 0 2 3 4 5 6 2026-11-02\n"
)


def test_format_1_stays_readable_and_wins_over_the_built_in_day(home):
    (home / "broadcasts.txt").write_text(FORMAT_1)
    known, complaint = current_broadcasts()
    history = known.history(System.GPS, 50)
    assert [sent.value for sent in history.of(Signal.L2C)[-2:]] == [from_steps(190)] * 2
    assert (history.last[Signal.L1CA], complaint) == ((date(2026, 8, 20), from_steps(-13)), "")
    assert BROADCASTS.text(BROADCASTS.stored()) == FORMAT_1


def test_what_is_learnt_adds_up(home):
    for svn in (50, 52):
        remember_broadcasts([DailyValues(System.GPS, svn, date(2026, 11, 1), {Signal.TGD: from_steps(svn)})])
    assert [each.svn for each in BROADCASTS.read(home / "broadcasts.txt").daily_values()] == [50, 52]


@pytest.mark.parametrize(
    "text",
    [
        "",
        FORMAT_1[:-4],
        FORMAT_1.replace("190", "9999"),
        FORMAT_1.replace("G050", "R050"),
        FORMAT_1 + "\nG1\n",
    ],
)
def test_a_damaged_store_leaves_the_built_in_values(home, known, text):
    (home / "broadcasts.txt").write_text(text)
    used, complaint = current_broadcasts()
    assert (used.daily_values(), "damaged" in complaint) == (known.known.daily_values(), True)


@pytest.mark.parametrize(("days", "is_old"), [(364, False), (367, True)])
def test_values_over_a_year_old_are_called_so(gps, days, is_old):
    daily = DailyValues(System.GPS, 50, date.today() - timedelta(days=days), {Signal.L2C: from_steps(1)})
    assert ("more than a year old" in age_caution(gps._replace(known=KnownBroadcasts([daily])))) == is_old


def test_the_task_adds_days_and_keeps_the_credit(write, tmp_path):
    before = shutil.copy(folders.resources() / "broadcasts.txt", tmp_path / "before")
    after = shutil.copy(before, tmp_path / "after")
    nav = write("nav", nav_text(nav_record("G04"), nav_record("J02", "CNV2"), nav_record("G25", "LNAV")))
    command = [sys.executable, ROOT / "packaging" / "known_broadcasts.py", nav, "--into", after]
    subprocess.run(command, check=True, stdin=subprocess.DEVNULL, capture_output=True)
    assert sorted(set(after.read_text().splitlines()) ^ set(before.read_text().splitlines())) == [
        "G074 -101 12 - - -13 14 -15 2025-06-04",
        "J002 -101 12 -17 16 -13 14 -15 2025-06-04",
    ]
