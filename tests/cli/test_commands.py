import os
import subprocess
import sys
from datetime import date, datetime, timedelta

import pytest

from iscedit import IscFile, __version__
from iscedit.changes.update.proposing import propose_update
from iscedit.cli import changing
from iscedit.gnss.signals import System
from iscedit.isc.loading import read_document
from iscedit.isc.syntax.quirks import Quirk
from tests.builders import (
    NA,
    ROOT,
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
from tests.isc.quirks import written_in


def process(*arguments, **environment):
    clean = {
        name: value for name, value in os.environ.items() if not name.endswith(("DISPLAY", "QPA_PLATFORM"))
    }
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=ROOT, env=clean | environment, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )


def test_check(run, write, current_file, tmp_path):
    warned, broken = (
        write("warned", isc_text({999: [1] * 9})),
        write("broken", isc_text(current_rows()).replace(token(-13), "x", 1)),
    )
    assert run("check", "--strict", current_file)[:2] == (0, "")
    assert (run("check", warned)[0], run("check", "--strict", warned)[0]) == (0, 1)
    assert run("check", broken, current_file)[:2] == (
        1,
        f'{broken}:5:25: error: SVN 50, L1CA: "x" is not a number\n',
    )
    status, out, err = run("check", tmp_path / "absent", broken)
    assert (status, "broken" in out, "does not exist" in err) == (2, True, True)


def test_a_qzss_file_is_known_under_any_name(run, write):
    file = write("michibiki.txt", isc_text(current_rows(System.QZSS)))
    assert run("check", "--strict", file)[:2] == (0, "")
    assert run("update", file, "--built-in")[1] == "no changes\n"
    assert "one system" in run("check", file, "--system", "gps")[1]
    assert "would be mixed" in run("update", file, "--built-in", "--system", "gps")[2]


def test_export(run, write, isc_file):
    status, clean, _ = run("export", isc_file)
    assert (status, clean.splitlines()[0]) == (0, "SVN,Tgd,L1CA,L1Cp,L1Cd,L2C,L5I5,L5Q5,L1M,L2M")
    assert clean.splitlines()[1].split(",")[6] == token(NA)
    status, out, err = run("export", write("titled", "A title\n" + isc_text()))
    assert (status, out, "error" in err) == (0, clean, True)
    assert run("export", write("bad", isc_text().replace(token(-71), "=1+1")))[:2] == (
        1,
        clean.replace(token(-71), ""),
    )


def test_update_prints_or_writes(run, write, isc_file, tmp_path):
    nav, out = write("nav", nav_text(nav_record("G25"))), tmp_path / "out"
    status, printed, notes = run("update", isc_file, nav)
    assert (status, isc_file.read_bytes().decode()) == (0, isc_text())
    assert " ".join(printed.split()).startswith(
        "G25 -> SVN 62 Tgd 5.588 -> -2.939 ns -8.527 ns -2.556 m CNAV 2025-06-04 11:00"
    )
    assert "catalog" in notes
    assert run("update", isc_file, nav, "--in-place")[0] == 0
    assert steps_of(read_document(isc_file))[62][0] == -101
    assert run("update", isc_file, nav, "-o", out)[:2] == (0, "no changes\n")
    assert out.read_bytes() == isc_file.read_bytes()


def test_update_with_a_table_that_is_out_of_date(run, write, isc_file):
    nav = write("nav", nav_text(nav_record("G13", tgd=-288, iscs=(-4, 181, 57, 67))))
    old_table = write("old", sinex_bytes("25:001:00000").replace(b"2025:100:43200", b"2030:100:43200"))
    status, _, err = run("update", isc_file, nav, "--metadata", old_table)
    assert (status, "--assign G13=SVN" in err) == (1, True)
    for option in (["--assign", "G13=83"], ["--metadata", write("snx", sinex_bytes())]):
        status, out, _ = run("update", isc_file, nav, *option)
        assert (status, "G13 -> SVN 83" in out) == (0, True)
    assert run("update", isc_file, nav, "--assign", "G13=63")[:2] == (1, "no changes\n")


def test_update_that_cannot_read_or_write(run, write, isc_file, tmp_path):
    nav = write("nav", nav_text(nav_record("G25")))
    assert run("update", isc_file, nav, write("login.gz", "<html>"), "--in-place")[0] == 2
    assert run("update", isc_file, nav, "-o", tmp_path / "absent" / "out")[0] == 2
    assert isc_file.read_bytes().decode() == isc_text()


def test_diff(run, write, isc_file, tmp_path):
    assert run("diff", isc_file, write("same", isc_text().replace("E-", "d-"))) == (0, "", "")
    status, out, _ = run(
        "diff", isc_file, write("other", isc_text({50: ROWS[50], 62: [-192, *ROWS[62][1:]]}))
    )
    assert (status, [line.split()[:3] for line in out.splitlines()]) == (
        1,
        [["SVN", "62", "Tgd"], ["SVN", "74", "removed"]],
    )
    assert run("diff", isc_file, write("bad", isc_text().replace(token(-71), "x")))[0] == 2
    assert run("diff", isc_file, tmp_path)[0] == 2


def test_version_help_and_a_mistyped_command():
    assert process("-m", "iscedit", "--version").stdout == f"iscedit {__version__}\n"
    assert "export" in process("-m", "iscedit", "--help").stdout
    assert process("-m", "iscedit", "chek", "file").returncode == 2


def test_subcommands_do_not_import_qt(isc_file):
    imports = process("-X", "importtime", "-m", "iscedit", "check", isc_file).stderr
    assert "iscedit.cli.reading" in imports
    assert "PySide6" not in imports


@pytest.mark.skipif(sys.platform != "linux", reason="about X11")
@pytest.mark.parametrize("environment", [{}, {"QT_QPA_PLATFORM": "xcb"}])
def test_no_display_is_explained(environment):
    done = process("-m", "iscedit", **environment)
    assert (done.returncode, "install" in done.stderr, "Traceback" in done.stderr) == (2, True, False)


@pytest.mark.skipif(sys.platform != "linux", reason="about shared libraries")
@pytest.mark.parametrize("library", ["libEGL.so.1", "libxcb-icccm.so.4"])
def test_a_broken_system_library_is_named(write, library):
    folder = write(library, b"").parent
    done = process("-m", "iscedit", QT_QPA_PLATFORM="xcb", LD_LIBRARY_PATH=str(folder))
    assert (done.returncode, "apt install" in done.stderr) == (2, True)
    assert "needs the system library" in done.stderr


def real_change():
    """SVN 62's L2C has moved by 1.9 ns, on a day after the built-in ones."""
    epoch = datetime.combine(date.today() - timedelta(days=2), datetime.min.time()) + timedelta(hours=12)
    return nav_text(steady("G25", tgd=192, iscs=(-65, -100, -36, 22), epoch=epoch, sent=9.999e8))


def test_built_in_values_add_no_retired_satellite_but_mend_one(run, write):
    for rows, svns in (({}, set()), ({63: ROWS[62]}, {63})):
        file = write("a", isc_text(rows))
        assert run("update", file, "--built-in", "--in-place")[0] == 0
        assert set(IscFile(file).svns) == set(current_rows()) | svns
        assert run("check", "--strict", file)[:2] == (0, "")
        assert run("update", file, "--built-in")[1] == "no changes\n"


def test_navigation_files_win_over_the_built_in_values_even_if_older(run, write, isc_file):
    run("update", isc_file, "--built-in", write("nav", nav_text(nav_record("G25"))), "--in-place")
    assert steps_of(read_document(isc_file))[62][:2] == [-101, 12]
    assert steps_of(read_document(isc_file))[50] == current_rows()[50]


def test_a_real_change_is_learnt_only_when_it_is_written(run, write, current_file, home):
    nav = write("nav", real_change())
    assert "1 change of over 1.5 ns: SVN 62 L2C" in run("update", current_file, nav)[2]
    assert not list(home.iterdir())
    run("update", current_file, nav, "--in-place")
    assert run("check", "--strict", current_file)[:2] == (0, "")
    assert run("update", current_file, "--built-in")[1] == "no changes\n"


def test_another_machine_warns_of_the_change_until_it_has_heard_it(run, write, current_file, home):
    run("update", current_file, nav := write("nav", real_change()), "--in-place")
    (home / "broadcasts.txt").unlink()
    (warning,) = run("check", current_file)[1].splitlines()
    assert ("SVN 62, L2C" in warning, "may be real" in warning) == (True, True)
    _, out, err = run("update", current_file, "--built-in")
    assert (out, "later broadcast" in err) == ("no changes\n", True)
    run("update", current_file, nav, "--in-place")
    assert run("check", current_file)[1] == ""


@pytest.mark.parametrize("content", [b"\xff", b"iscedit-broadcasts 2\n", None])
def test_a_bad_store_costs_a_message_and_never_the_update(run, write, current_file, home, content):
    store = home / "broadcasts.txt"
    store.write_bytes(content) if content else store.mkdir()
    status, _, err = run("update", current_file, write("nav", real_change()), "--in-place")
    assert (status, steps_of(read_document(current_file))[62][4]) == (0, -100)
    assert "will not be remembered" in err
    assert not content or store.read_bytes() == content


def test_a_day_in_the_future_is_not_learnt(run, write, current_file, home):
    nav = write("nav", nav_text(nav_record("G25", epoch=datetime(2190, 1, 6))))
    assert run("update", current_file, nav, "--in-place")[0] == 0
    assert not list(home.iterdir())


def test_patterns_are_expanded(run, write, isc_file, tmp_path):
    write("day[1].rnx", nav_text(nav_record("G25")))
    write("day[2].rnx", nav_text(nav_record("G04")))
    assert run("update", isc_file, tmp_path / "day[?].r*")[1].endswith("10 changed values\n")
    assert run("check", tmp_path / "*.txt")[1].startswith(str(isc_file))
    assert run("update", isc_file, tmp_path / "*.gz")[0] == 2


def test_import(run, write, isc_file, tmp_path):
    table = write("table.txt", "SVN L1M\nSVN74 1.25\n")
    status, out, err = run("import", isc_file, table, "--in-place")
    assert (status, out, "--unit" in err) == (2, "", True)
    assert run("import", isc_file, table, "--unit", "ns")[1].endswith("1 changed value\n")
    assert isc_file.read_bytes().decode() == isc_text()
    assert run("import", isc_file, table, "--unit", "NS", "--in-place")[0] == 0
    assert isc_file.read_bytes().decode() == isc_text().replace(token(33), "1.2500000000000E-09")
    assert run("import", isc_file, write("bad", "SVN,L1M (ns)\n74,x\n62,1"), "-o", tmp_path / "out")[0] == 1
    assert IscFile(tmp_path / "out").get(62, "L1M") * 10**9 == 1


def test_tidy(run, write, tmp_path):
    file = write("a", untidy := written_in({Quirk.WRAPPED}, "utf-16"))
    status, out, _ = run("tidy", file)
    assert (status, "UTF-16" in out, "wrapped" in out, file.read_bytes()) == (0, True, True, untidy)
    assert run("tidy", file, "--in-place")[0] == 0
    assert (file.read_bytes().decode(), run("tidy", file)[1]) == (isc_text(), "no changes\n")
    assert run("tidy", write("b", isc_text() + "75,1,2"), "-o", tmp_path / "out")[0] == 1
    assert run("tidy", tmp_path / "absent")[0] == 2


def test_a_later_broadcast_of_one_satellite_excuses_no_other(run, write, isc_file):
    run("update", isc_file, write("nav", real_change()), "--in-place")
    run("update", isc_file, "--built-in", "--in-place")
    assert steps_of(read_document(isc_file))[50] == current_rows()[50]
    isc_file.write_bytes(isc_file.read_bytes().replace(token(187).encode(), token(-187).encode()))
    assert "may be real" not in run("check", isc_file)[1]
    assert run("update", isc_file, "--built-in")[1].endswith("1 changed value\n")


def test_tidy_moves_notes_up_only_when_asked_to(run, write):
    file = write("a", text := isc_text().replace("62\t", "// mine\r\n62\t"))
    status, _, err = run("tidy", file, "--in-place")
    assert (status, "--move-notes" in err, file.read_bytes()) == (0, True, text.encode())
    run("tidy", file, "--in-place", "--move-notes")
    assert file.read_bytes().decode() == isc_text().replace("// SVN", "// SVN 62: mine\r\n// SVN")


def test_a_file_that_changes_during_an_update_is_not_overwritten(run, isc_file, monkeypatch):
    def while_a_colleague_saves(*arguments, **options):
        isc_file.write_bytes(b"theirs")
        return propose_update(*arguments, **options)

    monkeypatch.setattr(changing, "propose_update", while_a_colleague_saves)
    status, _, err = run("update", isc_file, "--built-in", "--in-place")
    assert (status, "changed on disk meanwhile" in err, isc_file.read_bytes()) == (2, True, b"theirs")
