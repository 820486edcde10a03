"""Unsaved edits outlive a crash, and are offered at the next start."""

import json
import signal
import subprocess
import sys
from base64 import b64encode

import pytest

from tests.builders import ROOT, isc_text, token
from tests.gui.user import click

EDITED = isc_text().replace(token(-11), "1.0000000000000E-09")
TYPE_AND_WAIT = """
import pathlib, sys
import tests.conftest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from iscedit.gui.window.main_window import MainWindow
application = QApplication([])
window = MainWindow(pathlib.Path(sys.argv[1]))
window.show()
QTest.keyClick(window.workspace.table, "1")
window.session.finish_editing()
application.exec()
"""


def recovery_copies(home):
    return list(home.glob("recovery/*.json"))


def test_edits_survive_a_kill(launch, home, isc_file, qtbot):
    command = [sys.executable, "-c", TYPE_AND_WAIT, isc_file]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL) as process:
        try:
            qtbot.waitUntil(lambda: bool(recovery_copies(home)), timeout=60_000)
            assert launch().messages == "", "a running window's edits are its own"
        finally:
            process.kill()
    user = launch()
    assert launch().messages == "", "only one window is offered them"

    click(user.window.messages, "Recover")
    assert user.text == EDITED
    assert user.session.path == isc_file
    assert user.session.is_modified
    assert len(recovery_copies(home)) == 1

    user.press("Ctrl+S")
    assert isc_file.read_bytes().decode() == EDITED
    assert list(home.glob("recovery/*")) == []


def test_a_proper_close_leaves_nothing(user, home):
    user.enter("1")
    user.qtbot.waitUntil(lambda: bool(recovery_copies(home)))
    user.will_answer("Discard")
    user.press("Ctrl+Q")

    assert not recovery_copies(home)


@pytest.fixture
def orphan(home, isc_file):
    """A recovery copy that no window owns, in format 1, which every later version must read."""
    content = {
        "format": 1,
        "path": str(isc_file),
        "system": "QZSS",
        "time": "2026-01-02T03:04:05",
        "edited": b64encode(EDITED.encode()).decode(),
        "saved": b64encode(isc_text().encode()).decode(),
    }
    (home / "recovery").mkdir()
    path = home / "recovery" / "a.json"
    path.write_text(json.dumps(content))
    return path


def test_an_offer_stays_until_it_is_answered(launch, orphan):
    launch().press("Ctrl+Q")
    click(launch().window.messages, "Discard")
    assert not orphan.exists()


def test_recovery_notices_that_the_file_has_changed_since(launch, orphan, isc_file):
    isc_file.write_text("ODTK.V.7.0.0;")
    user = launch()
    click(user.window.messages, "Recover")
    user.wait_for_message("Another program")

    assert user.text == EDITED
    assert user.session.system == "QZSS"


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(b"", id="empty"),
        pytest.param(b"\xff", id="not UTF-8"),
        pytest.param(b"[]", id="not an object"),
        pytest.param(b'{"format": 1}', id="fields missing"),
        pytest.param(b'{"format": "x"}', id="format is no number"),
        pytest.param(b"[" * 10**5, id="nested too deeply"),
    ],
)
def test_a_damaged_copy_is_set_aside(launch, orphan, content):
    orphan.write_bytes(content)
    assert "damaged" in launch().messages
    assert orphan.with_suffix(".damaged").read_bytes() == content


def test_a_newer_format_is_left_alone(launch, orphan):
    orphan.write_text('{"format": 2}')
    assert "newer version" in launch().messages
    assert orphan.exists()


def test_the_user_is_told_if_no_copy_can_be_kept(launch, home, isc_file):
    (home / "recovery").write_text("a file where the folder should be")
    user = launch(isc_file)
    user.enter("1")
    user.wait_for_message("No backup of unsaved edits")

    assert user.text == EDITED


@pytest.mark.parametrize(
    "lock",
    [
        pytest.param("", id="empty"),
        pytest.param("4321\niscedit\nanother-host\n0123456789abcdef\nboot\n", id="of another host"),
    ],
)
def test_a_lock_that_nobody_holds_hides_no_copy(launch, orphan, lock):
    orphan.with_suffix(".lock").write_text(lock)
    assert "were kept" in launch().messages


END_WHILE_TYPING = """
import os, signal, sys
import tests.conftest
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from iscedit.cli import main
from iscedit.gui.window.main_window import MainWindow

def type_and_be_ended(window):
    QTest.keyClick(window.workspace.table, "1")
    os.kill(os.getpid(), int(sys.argv[2]))

def show_and_go_on(window):
    show(window)
    QTimer.singleShot(0, lambda: type_and_be_ended(window))

show = MainWindow.show
MainWindow.show = show_and_go_on
main(sys.argv[1:2])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_the_last_edit_survives_sigterm(launch, isc_file):
    command = [sys.executable, "-c", END_WHILE_TYPING, isc_file, str(int(signal.SIGTERM))]
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, timeout=60)
    assert done.returncode == -signal.SIGTERM

    user = launch()
    click(user.window.messages, "Recover")
    assert user.text == EDITED
