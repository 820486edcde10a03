"""What version 1.4.0 released. Later versions may add to it, but these tests never change.

The folder `home-1.4.0` holds a file with adjusted ISCs, and the comment on them, as that version wrote it.
"""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from iscedit import IscFile
from tests.builders import STEP, isc_text

HOME = Path(__file__).with_name("home-1.4.0")
BROADCAST_SIGNALS = ("Tgd", "L1CA", "L2C", "L5I5", "L5Q5")

# In steps. Each Tgd is 32 steps from that of 2026-08-20, and the ISCs were adjusted to it.
ADJUSTED_VALUES = {
    62: {"Tgd": 160, "L1CA": -65, "L2C": -143, "L5I5": -11, "L5Q5": 47},
    83: {"Tgd": -256, "L1CA": -4, "L2C": 160, "L5I5": 32, "L5Q5": 42},
}


@pytest.fixture(autouse=True)
def files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(HOME / "adjusted.txt", "adjusted")
    write("good", isc_text())
    write("rivals", "SVN,Signal,ISC (ns),New ISC (ns)\n74,L1M,2,1.25\n")
    write("unnamed", "Signal,ISC (ns)\nL1M,1.25\n")
    write("bare", "74,L1M,1.25,ns,7\n")
    write("by-prn", "Number,L1M (ns)\n4,1.25\n")  # PRN 4 is SVN 74
    write("one-value", "SVN,Delay (ns)\n74,1.25\n")


def values_of(file, svn):
    opened = IscFile(file)
    return {signal: round(float(opened.get(svn, signal)) / STEP) for signal in BROADCAST_SIGNALS}


def test_a_file_with_adjusted_iscs_has_no_problem(run):
    status, problems, _ = run("check", "--strict", "adjusted")

    assert status == 0
    assert problems == ""


@pytest.mark.parametrize("svn", ADJUSTED_VALUES)
def test_the_comment_keeps_older_built_in_values_from_replacing_adjusted_ones(run, svn):
    status, _, _ = run("update", "adjusted", "--built-in", "--in-place")

    assert status == 0
    assert values_of("adjusted", svn) == ADJUSTED_VALUES[svn]


def test_without_the_comment_the_built_in_values_replace_them(run, write):
    lines = Path("adjusted").read_text().splitlines(keepends=True)
    write("plain", "".join(line for line in lines if not line.startswith("// Adjusted on ")))

    run("update", "plain", "--built-in", "--in-place")

    assert values_of("plain", 62) != ADJUSTED_VALUES[62]


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        pytest.param("rivals", ["--column", "New ISC (ns)=value"], id="a column by its heading"),
        pytest.param("rivals", ["--column", "4=value"], id="a column by its number"),
        pytest.param("rivals", ["--column", "3=ignore"], id="ignore"),
        pytest.param("by-prn", ["--column", "Number=prn"], id="prn"),
        pytest.param("one-value", ["--column", "2=L1M"], id="a signal"),
        pytest.param("unnamed", ["--column", "2=SVN74"], id="a satellite"),
        pytest.param(
            "bare",
            [f"--column={role}" for role in ("1=svn", "2=signal", "3=value", "4=unit", "5=ignore")],
            id="every column",
        ),
        pytest.param("unnamed", ["--svn", "74"], id="--svn"),
    ],
)
def test_the_flags_say_how_to_read_a_table(run, table, flags):
    status, _, _ = run("import", "good", table, *flags, "--in-place")

    assert status == 0
    assert IscFile("good").get(74, "L1M") == Decimal("1.25e-9")


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        pytest.param("rivals", [], id="two columns of values"),
        pytest.param("unnamed", [], id="no satellite"),
        pytest.param("rivals", ["--column", "4"], id="no role"),
        pytest.param("rivals", ["--column", "4=colour"], id="an unknown role"),
        pytest.param("rivals", ["--column", "Absent=value"], id="an unknown heading"),
        pytest.param("rivals", ["--column", "9=value"], id="a number beyond the last column"),
        pytest.param("unnamed", ["--svn", "many"], id="an SVN that is no number"),
    ],
)
def test_a_reading_that_is_left_open_writes_nothing(run, table, flags):
    status, _, _ = run("import", "good", table, *flags, "--in-place")

    assert status == 2
    assert Path("good").read_bytes() == isc_text().encode()
