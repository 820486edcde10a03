import os
import subprocess
import sys

import pytest

from iscedit import __version__
from iscedit.isc.storage import read_document
from tests.builders import NA, ROOT, ROWS, isc_text, nav_record, nav_text, sinex_bytes, steps_of, token


def process(*arguments, **environment):
    clean = {
        name: value for name, value in os.environ.items() if not name.endswith(("DISPLAY", "QPA_PLATFORM"))
    }
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=ROOT, env=clean | environment, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )


def test_check(run, write, isc_file, tmp_path):
    warned, broken = (
        write("warned", isc_text({999: [1] * 9})),
        write("broken", isc_text().replace(token(-71), "x")),
    )
    assert run("check", isc_file) == (0, "", "")
    assert run("check", warned)[0] == 0
    assert run("check", broken, isc_file)[:2] == (
        1,
        f'{broken}:5:24: error: SVN 62, L1CA: "x" is not a number\n',
    )
    status, out, err = run("check", tmp_path / "absent", broken)
    assert (status, "broken" in out, "does not exist" in err) == (2, True, True)


def test_the_name_or_the_option_says_qzss(run, write):
    text = isc_text({2: [1, 0, 2, 3, 4, 5, 6, 0, 0]})
    assert (
        run("check", write("my_qzss.txt", text))[1]
        == run("check", write("a", text), "--system", "qzss")[1]
        == ""
    )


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
    nav = write("nav", nav_text(nav_record("G13")))
    status, _, err = run("update", isc_file, nav)
    assert (status, "--assign G13=SVN" in err) == (1, True)
    for option in (["--assign", "G13=83"], ["--metadata", write("snx", sinex_bytes())]):
        status, out, _ = run("update", isc_file, nav, *option)
        assert (status, "G13 -> SVN 83" in out) == (0, True)
    assert run("update", isc_file, nav, "--assign", "J13=83")[0] == 2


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
    assert "iscedit.cli.commands" in imports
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
