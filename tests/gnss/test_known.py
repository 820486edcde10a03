import shutil
import subprocess
import sys
from datetime import date, timedelta

import pytest

from iscedit.gnss.delays import from_steps
from iscedit.gnss.known import BROADCASTS, DailyValues, DatedValue, KnownBroadcasts
from iscedit.gnss.signals import Signal, System
from iscedit.knowledge.learning import load_constellation
from iscedit.system import folders
from tests.builders import ROOT, nav_record, nav_text

FORMAT_1 = """\
iscedit-broadcasts 1
G050 -352 - - - 190 - - 2026-08-20 2026-11-01
J002 1 0 2 3 4 5 6 2026-11-02
"""


def test_format_1_is_written_as_it_is_read(home):
    (home / "broadcasts.txt").write_text(FORMAT_1)

    assert BROADCASTS.text(BROADCASTS.stored()) == FORMAT_1


def test_a_learnt_day_adds_to_the_built_in_ones_and_replaces_none(home):
    (home / "broadcasts.txt").write_text(FORMAT_1)

    constellation, complaints = load_constellation()

    assert constellation.history(50).series[Signal.L2C][-2:] == [
        DatedValue(date(2026, 8, 20), from_steps(187), is_learnt=False, is_derived=False),
        DatedValue(date(2026, 11, 1), from_steps(190), is_learnt=True, is_derived=False),
    ]
    assert constellation.nearest(50)[Signal.L1CA].when == "2026-08-20"
    assert complaints == []


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("", id="empty"),
        pytest.param(FORMAT_1[:-4], id="cut short"),
        pytest.param(FORMAT_1.replace("190", "9999"), id="a value out of range"),
        pytest.param(FORMAT_1.replace("G050", "R050"), id="another system"),
        pytest.param(FORMAT_1 + "\nG1\n", id="rows without values"),
    ],
)
def test_a_damaged_store_leaves_the_built_in_values(home, known, text):
    (home / "broadcasts.txt").write_text(text)

    constellation, (complaint,) = load_constellation()

    assert constellation.nearest(50) == known.nearest(50)
    assert "damaged" in complaint


@pytest.mark.parametrize(
    ("age_in_days", "is_old"),
    [pytest.param(364, False, id="under a year"), pytest.param(367, True, id="over a year")],
)
def test_values_over_a_year_old_are_called_so(gps, age_in_days, is_old):
    day = date.today() - timedelta(days=age_in_days)
    daily = DailyValues(System.GPS, svn=50, day=day, values={Signal.L2C: from_steps(1)})

    caution = gps._replace(broadcasts=KnownBroadcasts([daily])).known_days().caution

    assert ("over a year" in caution) == is_old


@pytest.mark.parametrize(
    ("ages_in_days", "start"),
    [
        pytest.param([55], "", id="weeks"),
        pytest.param([125], "Those values are 4 months old", id="months"),
        pytest.param([10, 125], "Those values are up to 4 months old", id="only some are old"),
        pytest.param([400], "", id="over a year, which has its caution"),
    ],
)
def test_values_that_are_months_old_say_their_age(gps, ages_in_days, start):
    days = [date.today() - timedelta(days=age) for age in ages_in_days]
    values = {Signal.L2C: from_steps(1)}
    dailies = [DailyValues(System.GPS, svn, day, values) for svn, day in zip((50, 62), days, strict=False)]

    age_note = gps._replace(broadcasts=KnownBroadcasts(dailies)).known_days().age_note

    assert age_note.partition(".")[0] == start


def test_values_for_an_old_arc_have_no_age(known):
    assert known.as_of(date(2026, 8, 20)).known_days().age_note == ""


@pytest.mark.parametrize(
    ("system", "day", "present", "absent"),
    [
        pytest.param(System.GPS, date(2022, 1, 1), {63, 78}, {79, 80}, id="GPS before SVN 79"),
        pytest.param(System.GPS, date(2024, 4, 11), {63, 79}, {80}, id="GPS on SVN 63's last day"),
        pytest.param(System.GPS, date(2024, 4, 12), {79}, {63, 80}, id="GPS on the day after"),
        pytest.param(System.GPS, None, {80, 83}, {63, 43}, id="GPS today"),
        pytest.param(System.QZSS, date(2022, 1, 20), {1, 5}, {7}, id="QZSS with SVN 1"),
        pytest.param(System.QZSS, date(2023, 3, 12), {2, 5}, {1, 7}, id="QZSS after SVN 1"),
        pytest.param(System.QZSS, None, {2, 7}, {1, 8}, id="QZSS today"),
    ],
)
def test_who_is_in_service_depends_on_the_day(known, system, day, present, absent):
    in_service = set(known._replace(system=system, day=day).in_service())

    assert present <= in_service
    assert absent.isdisjoint(in_service)


def test_the_task_adds_days_and_keeps_the_credit(write, tmp_path):
    before = shutil.copy(folders.resources() / "broadcasts.txt", tmp_path / "before")
    after = shutil.copy(before, tmp_path / "after")
    nav = write("nav", nav_text(nav_record("G04"), nav_record("J02", "CNV2"), nav_record("G25", "LNAV")))

    command = [sys.executable, ROOT / "packaging" / "known_broadcasts.py", nav, "--into", after]
    subprocess.run(command, check=True, stdin=subprocess.DEVNULL, capture_output=True)

    differing_lines = set(after.read_text().splitlines()) ^ set(before.read_text().splitlines())
    assert sorted(differing_lines) == [
        "G074 -101 12 - - -13 14 -15 2025-06-04",
        "J002 -101 12 -17 16 -13 14 -15 2025-06-04",
    ]
