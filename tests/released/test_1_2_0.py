"""What version 1.2.0 released. Later versions may add to it, but these tests never change.

The folder `home-1.2.0` holds the learnt PRNs and an exported workbook just as that version wrote them.
"""

import shutil
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl import load_workbook

from iscedit import IscFile
from tests.builders import ROWS, STEP, current_rows, isc_text, marked, nav_text, steady, workbook_bytes

HOME = Path(__file__).with_name("home-1.2.0")
DECEMBER = datetime(2026, 12, 2, 12)
THEN = current_rows(day=date(2023, 3, 12))
OWN = {50: [-352, -13, 0, 0, 187, -4096, -4096, 0, 0], 64: [0] * 9}
KEEPS = "keep SVN 50 L2C 7.5E-09 from our own calibration", "keep SVN 64 not used in this run"


@pytest.fixture(autouse=True)
def files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("good", isc_text())
    write("empty", isc_text({}))
    write("then", isc_text(THEN))
    write("noted", isc_text().replace("62\t", "// clock replaced\r\n62\t"))
    write("nav", nav_text(steady("G25", tgd=176, iscs=(-65, -154, -23, 35), epoch=DECEMBER)))
    write("book", workbook_bytes(Old=[["SVN", "L1M (ns)"], [74, 2]], New=[["SVN", "L1M (ns)"], [74, 1.25]]))


def steps(file, svn, signal):
    return round(float(IscFile(file).get(svn, signal)) / STEP)


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("check --strict then --date 2023-03-12", 0),
        ("check --strict --date 2023-071 then", 0),
        ("check --strict then --date today", 1),
        ("check then --date 03/12/2023", 2),
        ("update good --built-in --date 2023/03/12", 0),
        ("update good nav --date TODAY -o out", 0),
        ("import good book --sheet new", 0),
        ("import good book", 2),
        ("import good book --sheet absent", 2),
        ("tidy noted --move-notes", 0),
        ("export good -o out.xlsx", 0),
        ("export good -o out.xls", 2),
        ("export good -o good", 2),
        ("learnt", 0),
        ("learnt --forget all", 0),
        ("learnt --forget 2026-12-02", 0),
        ("learnt --forget soon", 2),
    ],
)
def test_the_commands_flags_and_exit_codes(run, command, status):
    actual_status, _, _ = run(*command.split())

    assert actual_status == status


def test_the_date_mark_is_written_read_and_removed_the_same(run):
    run("update", "empty", "--built-in", "--date", "2023-071", "--in-place")
    assert "// iscedit: date 2023-03-12" in Path("empty").read_text().splitlines()
    assert steps("empty", 79, "Tgd") == -48

    status, out, _ = run("check", "--strict", "empty")
    assert status == 0
    assert out == ""

    run("update", "empty", "--built-in", "--date", "today", "--in-place")
    assert "iscedit:" not in Path("empty").read_text()


def test_the_marks_for_partial_files_and_kept_values_are_read_the_same(run, write):
    text = marked(isc_text(OWN), "only these satellites", *KEEPS)
    write("own", text.replace("5.4424162954090E", "7.5E"))  # SVN 50's L2C gets the kept value

    status, out, _ = run("check", "--strict", "own")
    assert status == 0
    assert out == ""

    status, _, _ = run("update", "own", "--built-in", "--in-place")
    assert status == 0
    updated = IscFile("own")
    assert updated.svns == [50, 64]
    assert updated.get(50, "L2C") == Decimal("7.5e-9")
    assert updated.get(64, "L2C") == 0


def test_the_named_sheet_is_imported(run):
    run("import", "good", "book", "--sheet", "New", "--in-place")

    assert IscFile("good").get(74, "L1M") == Decimal("1.25e-9")


def test_notes_are_moved_up_with_their_svn(run):
    run("tidy", "noted", "--move-notes", "--in-place")

    assert Path("noted").read_text().splitlines()[2] == "// SVN 62: clock replaced"


def test_export_writes_the_same(run):
    for name in ("out.csv", "out.tsv", "out.xlsx"):
        status, out, _ = run("export", "noted", "-o", name)
        assert status == 0
        assert out == ""

    _, printed, _ = run("export", "noted")
    assert Path("out.csv").read_text() == printed
    assert Path("out.tsv").read_text() == printed.replace(",", "\t")

    new_cells = list(load_workbook("out.xlsx").active.values)
    released_cells = list(load_workbook(HOME / "exported.xlsx").active.values)
    assert new_cells == released_cells


def test_an_exported_workbook_opens_whole(run):
    status, _, _ = run("import", "empty", HOME / "exported.xlsx", "--in-place")
    assert status == 0

    status, out, _ = run("diff", "empty", "good")
    assert status == 0
    assert out == ""
    assert IscFile("empty").svns == list(ROWS)


def test_what_is_learnt_is_listed_and_forgotten_the_same(run):
    run("update", "good", "nav", "--in-place")

    _, out, _ = run("learnt")
    assert out == "2026-12-02  Broadcast  GPS SVN 62\n"

    _, out, _ = run("learnt", "--forget", "2026-336")
    assert out == "forgot 2026-12-02  Broadcast  GPS SVN 62\n"

    status, out, _ = run("learnt")
    assert status == 0
    assert out == ""


def test_the_learnt_prns_open_whole(run, write, home):
    shutil.copy(HOME / "prns.txt", home)
    write("new", nav_text(steady("G25", tgd=-240, iscs=(-5, 150, 30, 33), epoch=DECEMBER)))

    _, out, _ = run("learnt")
    assert out == "2026-12-02  PRN        G25 is SVN 84\n"

    status, _, _ = run("update", "good", "new", "--in-place")
    assert status == 0
    assert steps("good", 84, "L2C") == 150
    assert steps("good", 62, "L2C") == ROWS[62][4]
    assert (home / "prns.txt").read_bytes() == (HOME / "prns.txt").read_bytes()
