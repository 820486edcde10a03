import shutil
import subprocess
import sys
from datetime import date, timedelta

import pytest

from iscedit.gnss.delays import from_steps
from iscedit.gnss.known import (
    BROADCASTS,
    DailyValues,
    KnownBroadcasts,
)
from iscedit.gnss.signals import Signal, System
from iscedit.knowledge.learning import load_constellation
from iscedit.system import folders
from tests.builders import ROOT, nav_record, nav_text

FORMAT_1 = (
    "iscedit-broadcasts 1\nG050 -352 - - - 190 - - 2026-08-20 2026-11-01\nJ002 1 0 2 3 4 5 6 2026-11-02\n"
)


def test_format_1_is_written_as_it_is_read(home):
    (home / "broadcasts.txt").write_text(FORMAT_1)
    assert BROADCASTS.text(BROADCASTS.stored()) == FORMAT_1


def test_a_learnt_day_adds_to_the_built_in_ones_and_replaces_none(home):
    (home / "broadcasts.txt").write_text(FORMAT_1)
    known, complaints = load_constellation()
    assert known.history(50).series[Signal.L2C][-2:] == [
        (date(2026, 8, 20), from_steps(187), False, False),
        (date(2026, 11, 1), from_steps(190), True, False),
    ]
    assert (known.nearest(50)[Signal.L1CA].when, complaints) == ("2026-08-20", [])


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
    used, (complaint,) = load_constellation()
    assert (used.nearest(50), "damaged" in complaint) == (known.nearest(50), True)


@pytest.mark.parametrize(("days", "is_old"), [(364, False), (367, True)])
def test_values_over_a_year_old_are_called_so(gps, days, is_old):
    daily = DailyValues(System.GPS, 50, date.today() - timedelta(days=days), {Signal.L2C: from_steps(1)})
    assert ("over a year" in gps._replace(broadcasts=KnownBroadcasts([daily])).known_days().caution) == is_old


@pytest.mark.parametrize(
    ("system", "day", "present", "absent"),
    [
        (System.GPS, date(2022, 1, 1), {63, 78}, {79, 80}),
        (System.GPS, date(2024, 4, 11), {63, 79}, {80}),
        (System.GPS, date(2024, 4, 12), {79}, {63, 80}),
        (System.GPS, None, {80, 83}, {63, 43}),
        (System.QZSS, date(2022, 1, 20), {1, 5}, {7}),
        (System.QZSS, date(2023, 3, 12), {2, 5}, {1, 7}),
        (System.QZSS, None, {2, 7}, {1, 8}),
    ],
)
def test_who_is_in_service_depends_on_the_day(known, system, day, present, absent):
    in_service = set(known._replace(system=system, day=day).in_service())
    assert (present - in_service, absent & in_service) == (set(), set())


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
