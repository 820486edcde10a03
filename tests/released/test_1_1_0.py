"""What version 1.1.0 released. Later versions may add to it, but these tests never change.

The folder `home-1.1.0` holds the learnt broadcasts just as that version wrote them.
"""

import re
import shutil
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest

from iscedit import IscFile
from tests.builders import ROWS, STEP, current_rows, isc_text, nav_text, steady, token

HOME = Path(__file__).with_name("home-1.1.0")
MOVED = {"tgd": 192, "iscs": (-65, -100, -36, 22), "epoch": datetime(2026, 12, 2, 12)}


@pytest.fixture(autouse=True)
def files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("good", isc_text())
    write("current", isc_text(current_rows()))
    write("warned", isc_text({999: [1] * 9}))
    write("broken", isc_text().replace(token(-71), "x"))
    write("untidy", isc_text().replace("E-", "D-").encode("utf-16"))
    write("table", "SVN,L1M (ns)\n74,1.25\n")
    write("bare", "SVN,L1M\n74,1.25\n")
    write("half", "SVN,L1M (ns)\n74,1.25\n62,x\n")
    write("nav", nav_text(steady("G25", **MOVED)))


def steps(file, svn, signal):
    return round(float(IscFile(file).get(svn, signal)) / STEP)


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("check current --strict", 0),
        ("check --strict current warned", 1),
        ("check --strict broken", 1),
        ("check --strict absent", 2),
        ("update good --built-in", 0),
        ("update good nav --built-in -o out", 0),
        ("update --built-in --in-place good --system gps", 0),
        ("update absent --built-in", 2),
        ("import good table", 0),
        ("import good table --system gps -o out", 0),
        ("import --in-place good table", 0),
        ("import good bare --unit NS", 0),
        ("import good half", 1),
        ("import good bare --unit s", 1),
        ("import good bare", 2),
        ("import good bare --unit furlong", 2),
        ("import good absent", 2),
        ("import good table -o out --in-place", 2),
        ("import good", 2),
        ("tidy good", 0),
        ("tidy untidy -o out", 0),
        ("tidy --in-place untidy", 0),
        ("tidy broken", 1),
        ("tidy absent", 2),
    ],
)
def test_the_commands_flags_and_exit_codes(run, command, status):
    actual_status, _, _ = run(*command.split())

    assert actual_status == status


@pytest.mark.parametrize(
    ("unit", "seconds"),
    [
        ("ns", "1.25e-9"),
        ("nanoseconds", "1.25e-9"),
        ("ps", "1.25e-12"),
        ("m", "4.169551189977e-9"),
        ("lsb", "3.637978807092e-11"),
    ],
)
def test_import_writes_in_the_unit_given(run, unit, seconds):
    _, out, _ = run("import", "good", "bare", "--unit", unit, "-o", "out")

    assert out.endswith("\n1 changed value\n")
    assert IscFile("out").get(74, "L1M") == Decimal(seconds)
    assert Path("good").read_bytes() == isc_text().encode()


def test_tidy_writes_the_plain_form(run):
    _, out, _ = run("tidy", "untidy", "--in-place")
    assert out.endswith("tidied; no value changes\n")
    assert Path("untidy").read_bytes() == isc_text().encode()

    _, out, _ = run("tidy", "untidy")
    assert out == "no changes\n"


def test_the_built_in_update_fills_the_file_and_leaves_factory_values(run):
    run("update", "good", "--built-in", "--in-place")

    assert IscFile("good").svns == list(current_rows())
    assert steps("good", 74, "L1M") == ROWS[74][7]
    assert re.fullmatch(
        rf"// Updated on {date.today()} from the broadcast of [-\d]{{10}} in the built-in values \(GPS\)",
        Path("good").read_text().splitlines()[2],
    )


def test_the_update_comment_is_written_the_same(run):
    run("update", "current", "nav", "--in-place")

    assert Path("current").read_text().splitlines()[2] == (
        f"// Updated on {date.today()} from the broadcast of 2026-12-02 in nav (GPS, SVN 62)"
    )


@pytest.mark.parametrize(
    ("scope", "stays"),
    [
        pytest.param("GPS", True, id="all satellites"),
        pytest.param("GPS, SVN 50 62", True, id="this satellite"),
        pytest.param("GPS, SVN 50", False, id="another satellite"),
        pytest.param("GPS, Tgd only", False, id="no ISCs"),
    ],
)
def test_the_update_comment_is_read_the_same(run, write, scope, stays):
    comment = f"// Updated on 2126-01-02 from the broadcast of {date.today()} in day.rnx ({scope})\r\n"
    write("later", isc_text(current_rows() | {62: ROWS[62]}).replace("// SVN", comment + "// SVN"))

    status, _, _ = run("update", "later", "--built-in", "--in-place")

    assert status == 0
    has_stayed = steps("later", 62, "L1CA") == ROWS[62][1]
    assert has_stayed == stays


def test_the_update_comment_tells_the_system(run, write):
    write("empty", "ODTK.V.6.4.0;\n// Updated on 2026-03-11 from the broadcast of 2026-03-09 in a (QZSS)\n")

    run("update", "empty", "--built-in", "--in-place")

    assert 2 in IscFile("empty").svns


def test_the_learnt_broadcasts_open_whole(run, write, home):
    shutil.copytree(HOME, home, dirs_exist_ok=True)
    write("qzss", isc_text({2: [0] * 9}))

    # They serve updates and checks.
    for file in ("good", "qzss"):
        status, _, _ = run("update", file, "--built-in", "--in-place")
        assert status == 0
    assert steps("good", 62, "L2C") == -100
    assert steps("qzss", 2, "L1Cd") == -10

    status, out, _ = run("check", "--strict", "good")
    assert status == 0
    assert out == ""

    # They all stay when another day is learnt.
    write("newer", nav_text(steady("G05", tgd=-336, iscs=(-13, 177, 0, 0), epoch=datetime(2026, 12, 9, 12))))
    run("update", "good", "newer", "--in-place")

    before = set((HOME / "broadcasts.txt").read_text().splitlines())
    after = set((home / "broadcasts.txt").read_text().splitlines())
    assert after == before | {"G050 -336 -13 - - 177 - - 2026-12-09"}
