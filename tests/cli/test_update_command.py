"""The subcommand update, and what the program learns from it."""

import re
from datetime import date, datetime, time, timedelta

import pytest

from iscedit import IscFile
from iscedit.changes.update.proposing import propose_update
from iscedit.cli import changing
from iscedit.isc.loading import read_document
from tests.builders import (
    ROWS,
    current_rows,
    isc_text,
    nav_record,
    nav_text,
    sinex_bytes,
    steady,
    steps_of,
    token,
)

# Where a row of steps has these signals.
TGD = 0
L1CA = 1
L2C = 4
UNKNOWN_TIME = 9.999e8


def steps_in(path):
    return steps_of(read_document(path))


@pytest.fixture
def g25_nav(write):
    """One CNAV record of G25, which is SVN 62, from before the newest built-in day."""
    return write("nav", nav_text(nav_record("G25")))


@pytest.fixture
def real_change(write):
    """A navigation file in which SVN 62's L2C has moved by 1.9 ns, on a day after the built-in ones."""
    epoch = datetime.combine(date.today() - timedelta(days=2), time(12))
    records = steady("G25", tgd=192, iscs=(-65, -100, -36, 22), epoch=epoch, sent=UNKNOWN_TIME)
    return write("nav", nav_text(records))


def test_update_only_prints_unless_told_to_write(run, isc_file, g25_nav):
    status, out, err = run("update", isc_file, g25_nav)

    assert status == 0
    assert isc_file.read_bytes().decode() == isc_text()
    single_spaced = " ".join(out.split())
    assert single_spaced.startswith(
        "G25 -> SVN 62 Tgd 5.588 -> -2.939 ns -8.527 ns -2.556 m CNAV 2025-06-04 11:00"
    )
    assert "catalog" in err


def test_an_update_from_the_built_in_values_says_their_age(run, isc_file):
    _, _, err = run("update", isc_file, "--built-in")

    assert re.search(r"(months|over a year) old\..* navigation file", err)


def test_update_writes_in_place_or_to_another_file(run, isc_file, g25_nav, tmp_path):
    status, _, _ = run("update", isc_file, g25_nav, "--in-place")
    assert status == 0
    assert steps_in(isc_file)[62][TGD] == -101

    output = tmp_path / "out"
    status, out, _ = run("update", isc_file, g25_nav, "-o", output)
    assert status == 0
    assert out == "no changes\n"
    assert output.read_bytes() == isc_file.read_bytes()


def test_update_with_a_table_that_is_out_of_date(run, write, isc_file):
    # G13 sends SVN 83's values, but the old table gives it to SVN 43 until 2030.
    nav = write("nav", nav_text(nav_record("G13", tgd=-288, iscs=(-4, 181, 57, 67))))
    old_table = write("old", sinex_bytes("25:001:00000").replace(b"2025:100:43200", b"2030:100:43200"))
    new_table = write("snx", sinex_bytes())

    status, _, err = run("update", isc_file, nav, "--metadata", old_table)
    assert status == 1
    assert "--assign G13=SVN" in err

    for remedy in (["--assign", "G13=83"], ["--metadata", new_table]):
        status, out, _ = run("update", isc_file, nav, *remedy)
        assert status == 0
        assert "G13 -> SVN 83" in out

    status, out, _ = run("update", isc_file, nav, "--assign", "G13=63")
    assert status == 1
    assert out == "no changes\n"


def test_update_that_cannot_read_one_of_its_files(run, write, isc_file, g25_nav):
    status, _, _ = run("update", isc_file, g25_nav, write("login.gz", "<html>"), "--in-place")

    assert status == 2
    assert isc_file.read_bytes().decode() == isc_text()


def test_update_that_cannot_write(run, isc_file, g25_nav, tmp_path):
    status, _, _ = run("update", isc_file, g25_nav, "-o", tmp_path / "absent" / "out")

    assert status == 2
    assert isc_file.read_bytes().decode() == isc_text()


def test_a_file_that_changes_during_an_update_is_not_overwritten(run, isc_file, monkeypatch):
    def while_a_colleague_saves(*arguments, **options):
        isc_file.write_bytes(b"theirs")
        return propose_update(*arguments, **options)

    monkeypatch.setattr(changing, "propose_update", while_a_colleague_saves)

    status, _, err = run("update", isc_file, "--built-in", "--in-place")

    assert status == 2
    assert "changed it meanwhile" in err
    assert isc_file.read_bytes() == b"theirs"


def test_patterns_are_expanded(run, write, isc_file, tmp_path):
    write("day[1].rnx", nav_text(nav_record("G25")))
    write("day[2].rnx", nav_text(nav_record("G04")))

    _, out, _ = run("update", isc_file, tmp_path / "day[?].r*")
    assert out.endswith("10 changed values\n")

    _, out, _ = run("check", tmp_path / "*.txt")
    assert out.startswith(str(isc_file))

    status, _, _ = run("update", isc_file, tmp_path / "*.gz")
    assert status == 2


@pytest.mark.parametrize(
    ("rows", "retired_svns"),
    [
        pytest.param({}, set(), id="an empty file"),
        pytest.param({63: ROWS[62]}, {63}, id="a retired satellite with wrong values"),
    ],
)
def test_built_in_values_add_no_retired_satellite_but_mend_one(run, write, rows, retired_svns):
    file = write("a", isc_text(rows))

    status, _, _ = run("update", file, "--built-in", "--in-place")
    assert status == 0
    assert set(IscFile(file).svns) == set(current_rows()) | retired_svns

    status, out, _ = run("check", "--strict", file)
    assert status == 0
    assert out == ""

    _, out, _ = run("update", file, "--built-in")
    assert out == "no changes\n"


def test_navigation_files_win_over_the_built_in_values_even_if_older(run, isc_file, g25_nav):
    run("update", isc_file, "--built-in", g25_nav, "--in-place")

    steps = steps_in(isc_file)
    assert steps[62][TGD] == -101
    assert steps[62][L1CA] == 12
    assert steps[50] == current_rows()[50]


def test_a_real_change_is_learnt_only_when_it_is_written(run, current_file, real_change, home):
    _, _, err = run("update", current_file, real_change)
    assert "1 large change (over 1.5 ns, or between a number and n/a): SVN 62 L2C" in err
    assert not list(home.iterdir())

    run("update", current_file, real_change, "--in-place")

    status, out, _ = run("check", "--strict", current_file)
    assert status == 0
    assert out == ""

    _, out, _ = run("update", current_file, "--built-in")
    assert out == "no changes\n"


def test_another_machine_warns_of_the_change_until_it_has_heard_it(run, current_file, real_change, home):
    run("update", current_file, real_change, "--in-place")
    (home / "broadcasts.txt").unlink()  # as if the file had gone to another machine

    _, out, _ = run("check", current_file)
    (warning,) = out.splitlines()
    assert "SVN 62, L2C" in warning
    assert "may be real" in warning

    _, out, err = run("update", current_file, "--built-in")
    assert out == "no changes\n"
    assert "later broadcast" in err

    run("update", current_file, real_change, "--in-place")
    _, out, _ = run("check", current_file)
    assert out == ""


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(b"\xff", id="damaged"),
        pytest.param(b"iscedit-broadcasts 2\n", id="of a newer version"),
        pytest.param(None, id="a folder"),
    ],
)
def test_a_bad_store_costs_a_message_and_never_the_update(run, current_file, real_change, home, content):
    store = home / "broadcasts.txt"
    if content is None:
        store.mkdir()
    else:
        store.write_bytes(content)

    status, _, err = run("update", current_file, real_change, "--in-place")

    assert status == 0
    assert steps_in(current_file)[62][L2C] == -100
    assert "could not be remembered" in err
    if content is not None:
        assert store.read_bytes() == content


def test_a_day_in_the_future_is_not_learnt(run, write, current_file, home):
    nav = write("nav", nav_text(nav_record("G25", epoch=datetime(2190, 1, 6))))

    status, _, _ = run("update", current_file, nav, "--in-place")

    assert status == 0
    assert not list(home.iterdir())


def test_a_later_broadcast_of_one_satellite_excuses_no_other(run, isc_file, real_change):
    run("update", isc_file, real_change, "--in-place")
    run("update", isc_file, "--built-in", "--in-place")
    assert steps_in(isc_file)[50] == current_rows()[50]

    # Flip the sign of SVN 50's L2C.
    isc_file.write_bytes(isc_file.read_bytes().replace(token(187).encode(), token(-187).encode()))

    _, out, _ = run("check", isc_file)
    assert "may be real" not in out

    _, out, _ = run("update", isc_file, "--built-in")
    assert out.endswith("1 changed value\n")
