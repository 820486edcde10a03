"""What version 1.0.0 released. Later versions may add to it, but these tests never change.

The folder `home` holds the user's files just as that version wrote them.
"""

import inspect
import shutil
from datetime import date, datetime
from decimal import Decimal
from importlib import resources
from pathlib import Path

import pytest

import iscedit
from iscedit import IscError, IscFile, Problem
from tests.builders import ROWS, isc_text, nav_record, nav_text, sinex_bytes, token
from tests.gui.user import click

SIGNATURES = {
    "__init__": "(self, path=None, *, system=None)",
    "problems": "(self)",
    "get": "(self, svn, signal)",
    "set": "(self, svn, signal, value)",
    "add": "(self, svn)",
    "remove": "(self, svn)",
    "write": "(self, path)",
}
ZERO = "0.000000000000E+00"
NA = "-1.1920928955080E-07"
EXPORTED = (
    "SVN,Tgd,L1CA,L1Cp,L1Cd,L2C,L5I5,L5Q5,L1M,L2M\n"
    f"50,-1.0244548320770E-08,-3.2014213502410E-10,{ZERO},{ZERO},5.4133124649520E-09,{NA},{NA},{ZERO},{ZERO}\n"
)


def test_the_public_names():
    assert {"IscError", "IscFile", "Problem"} <= set(iscedit.__all__)
    assert Problem._fields == ("severity", "line", "column", "message")
    assert issubclass(IscError, Exception)
    assert (resources.files("iscedit") / "py.typed").is_file()


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_methods_take_the_same_arguments(name):
    parameters = inspect.signature(getattr(IscFile, name)).parameters.values()
    without_annotations = [parameter.replace(annotation=parameter.empty) for parameter in parameters]

    assert str(inspect.Signature(without_annotations)) == SIGNATURES[name]


def test_the_methods_do_the_same(isc_file):
    isc = IscFile(str(isc_file), system="GPS")
    assert isc.svns == [50, 62, 74]
    assert isc.get(50, "L5I5") is None
    assert isc.get(50, "l1ca") == Decimal("-3.201421350241e-10")

    isc.set(50, "L1CA", "-12 lsb")
    isc.set(50, "L2C", None)
    isc.set(50, "Tgd", 0.0)
    isc.remove(62)
    isc.add(55)
    isc.write(str(isc_file))

    rows = {
        50: [0, -12, 0, 0, -4096, -4096, -4096, 0, 0],
        55: [0, 0, 0, 0, 0, -4096, -4096, 0, 0],
        74: ROWS[74],
    }
    assert isc_file.read_bytes().decode() == isc_text(rows)
    assert {problem.severity for problem in isc.problems()} == {"warning"}
    with pytest.raises(IscError):
        isc.get(62, "L2C")


@pytest.fixture
def files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("good", isc_text({50: ROWS[50]}))
    write("warned", isc_text({999: [1] * 9}))
    write("broken", isc_text().replace(token(-71), "x"))
    write("qzss", isc_text({2: [1, 0, 2, 3, 4, 5, 6, 0, 0]}))
    write("nav", nav_text(nav_record("G04")))
    write("new-prn", nav_text(nav_record("G40")))
    write("g13", nav_text(nav_record("G13")))
    write("page", "<html>")
    write("snx", sinex_bytes())


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("--help", 0),
        ("--version", 0),
        ("check good warned", 0),
        ("check qzss --system QZSS", 0),
        ("check good broken --system gps", 1),
        ("check absent broken", 2),
        ("check", 2),
        ("export good --system gps", 0),
        ("export broken", 1),
        ("export absent", 2),
        ("update good nav nav --system gps", 0),
        ("update good -o out nav", 0),
        ("update --in-place good nav", 0),
        ("update good g13 --metadata snx", 0),
        ("update good new-prn --assign G40=99 --assign g41=98", 0),
        ("update good new-prn", 1),
        ("update good nav page", 2),
        ("update good nav -o out --in-place", 2),
        ("update good nav --assign J01=1", 2),
        ("update good", 2),
        ("diff good good", 0),
        ("diff good warned", 1),
        ("diff good broken", 2),
        ("diff good absent", 2),
    ],
)
def test_the_commands_flags_and_exit_codes(run, files, command, status):
    actual_status, _, _ = run(*command.split())

    assert actual_status == status


def test_what_export_prints(run, files):
    _, out, _ = run("export", "good")

    assert out == EXPORTED


def test_what_check_prints(run, files):
    _, out, _ = run("check", "broken")

    assert 'broken:5:24: error: SVN 62, L1CA: "x" is not a number\n' in out


def test_what_update_prints_and_writes(run, files):
    before = Path("good").read_bytes()

    _, out, _ = run("update", "good", "nav")
    assert out.endswith("\n1 new satellite\n")

    run("update", "good", "nav", "-o", "out")
    assert Path("good").read_bytes() == before
    assert IscFile("out").svns == [50, 74]

    run("update", "good", "nav", "--in-place")
    assert Path("good").read_bytes() == Path("out").read_bytes()


def test_the_users_files_open_whole(launch, home):
    shutil.copytree(Path(__file__).with_name("home"), home, dirs_exist_ok=True)

    user = launch()
    window = user.window
    session = user.session

    # The settings.
    assert session.unit == "steps"
    assert not user.panels.satellite.isVisible()
    assert window.settings.state("geometry").size() == 66
    if window.screen().size().width() == 800:  # Qt restores a geometry only on a screen like its own
        assert window.height() == 500
    assert window.palette().base().color().lightness() < 128
    assert window.settings.recent_files() == [Path("/data/GPS_ISC.txt"), Path("/data/old, ä.txt")]
    assert window.settings.text("downloads") == "/data/nav"

    # The satellite table.
    assert session.table.issued == date(2049, 1, 1)
    assert session.table.svn_at(session.system, 13, datetime(2025, 4, 10)) == 43
    assert session.table.svn_at(session.system, 13, datetime(2025, 4, 11)) == 83

    # The recovery file.
    click(window.messages, "Recover")
    assert session.path == Path("/data/GPS_ISC.txt")
    assert session.saved.text() == isc_text()
    assert user.text == isc_text().replace(token(-11), token(1))

    user.menu("As the System")  # so that the dark theme does not outlast the test
