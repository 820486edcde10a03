"""What version 1.3.0 released. Later versions may add to it, but these tests never change.

The folder `home-1.3.0` holds a file with derived ISCs, and the comment on them, as that version wrote it.
"""

import re
import shutil
from datetime import datetime
from pathlib import Path

import pytest

from iscedit import IscFile
from tests.builders import STEP, isc_text, marked, nav_text, steady

HOME = Path(__file__).with_name("home-1.3.0")
DECEMBER = datetime(2026, 12, 16, 12)
BROADCAST_SIGNALS = ("Tgd", "L1CA", "L2C", "L5I5", "L5Q5")

# SVN 83 in steps: as it broadcast on 2026-08-20, and as derived for a Tgd that is 32 steps higher.
AUGUST_ROW = [-288, -4, 0, 0, 181, 57, 67, 0, 0]
AUGUST_VALUES = {"Tgd": -288, "L1CA": -4, "L2C": 181, "L5I5": 57, "L5Q5": 67}
DERIVED_VALUES = {"Tgd": -256, "L1CA": -4, "L2C": 160, "L5I5": 32, "L5Q5": 42}


@pytest.fixture(autouse=True)
def files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(HOME / "derived.txt", "derived")
    write("august", marked(isc_text({83: AUGUST_ROW}), "only these satellites"))
    write("lnav", nav_text(steady("G13", "LNAV", tgd=-256, epoch=DECEMBER, sent=9.999e8)))


def values_of_svn_83(file):
    opened = IscFile(file)
    return {signal: round(float(opened.get(83, signal)) / STEP) for signal in BROADCAST_SIGNALS}


def test_lnav_with_built_in_derives_the_iscs(run):
    status, _, _ = run("update", "august", "lnav", "--built-in", "--in-place")

    assert status == 0
    assert values_of_svn_83("august") == DERIVED_VALUES


def test_lnav_without_built_in_changes_only_tgd(run):
    status, _, _ = run("update", "august", "lnav", "--in-place")

    assert status == 0
    assert values_of_svn_83("august") == AUGUST_VALUES | {"Tgd": -256}


def test_the_comment_names_the_derived_iscs_the_same(run):
    run("update", "august", "lnav", "--built-in", "--in-place")

    comment = (
        r"// Updated on \S+ from the broadcast of 2026-12-16 in lnav, the built-in values; "
        r"ISCs derived from Tgd for SVN 83 \(GPS, Tgd only\)"
    )
    assert re.search(comment, Path("august").read_text())


def test_derived_iscs_are_not_learnt(run):
    run("update", "august", "lnav", "--built-in", "--in-place")

    _, listing, _ = run("learnt")
    assert listing == ""


def test_a_file_with_derived_iscs_has_no_problem(run):
    status, problems, _ = run("check", "--strict", "derived")

    assert status == 0
    assert problems == ""


def test_the_comment_keeps_older_built_in_values_from_replacing_derived_ones(run):
    status, _, _ = run("update", "derived", "--built-in", "--in-place")

    assert status == 0
    assert values_of_svn_83("derived") == DERIVED_VALUES
