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


def copies(home):
    return list(home.glob("recovery/*.json"))


def test_edits_survive_a_kill(launch, home, isc_file, qtbot):
    command = [sys.executable, "-c", TYPE_AND_WAIT, isc_file]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL) as process:
        try:
            qtbot.waitUntil(lambda: bool(copies(home)), timeout=60_000)
            assert launch().messages == "", "a running window's edits are its own"
        finally:
            process.kill()
    user = launch()
    assert launch().messages == "", "only one window is offered them"
    click(user.window.messages, "Recover")
    assert (user.text, user.session.path, user.session.is_modified) == (EDITED, isc_file, True)
    assert len(copies(home)) == 1
    user.press("Ctrl+S")
    assert (isc_file.read_bytes().decode(), list(home.glob("recovery/*"))) == (EDITED, [])


def test_a_proper_close_leaves_nothing(user, home):
    user.enter("1")
    user.qtbot.waitUntil(lambda: bool(copies(home)))
    user.will_answer("Discard")
    user.press("Ctrl+Q")
    assert not copies(home)


@pytest.fixture
def orphan(home, isc_file):
    """Format 1, which every later version must read."""
    content = {
        "format": 1,
        "path": str(isc_file),
        "system": "QZSS",
        "time": "2026-01-02T03:04:05",
        "edited": b64encode(EDITED.encode()).decode(),
        "saved": b64encode(isc_text().encode()).decode(),
    }
    (home / "recovery").mkdir()
    (path := home / "recovery" / "a.json").write_text(json.dumps(content))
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
    assert (user.text, user.session.system) == (EDITED, "QZSS")


@pytest.mark.parametrize(
    "content", [b"", b"\xff", b"[]", b'{"format": 1}', b'{"format": "x"}', b"[" * 10**5], ids=range(6)
)
def test_a_damaged_copy_is_set_aside(launch, orphan, content):
    orphan.write_bytes(content)
    assert "damaged" in launch().messages
    assert orphan.with_suffix(".damaged").read_bytes() == content


def test_a_newer_format_is_left_alone(launch, orphan):
    orphan.write_text('{"format": 2}')
    assert ("newer version" in launch().messages, orphan.exists()) == (True, True)


def test_the_user_is_told_if_no_copy_can_be_kept(launch, home, isc_file):
    (home / "recovery").write_text("a file where the folder should be")
    user = launch(isc_file)
    user.enter("1")
    user.wait_for_message("will not survive a crash")
    assert user.text == EDITED


@pytest.mark.parametrize("lock", ["", "4321\niscedit\nanother-host\n0123456789abcdef\nboot\n"])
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

show = MainWindow.show
MainWindow.show = lambda window: (show(window), QTimer.singleShot(0, lambda: type_and_be_ended(window)))
main(sys.argv[1:2])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_the_last_edit_survives_sigterm(launch, isc_file):
    command = [sys.executable, "-c", END_WHILE_TYPING, isc_file, str(int(signal.SIGTERM))]
    assert (
        subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, timeout=60).returncode == -signal.SIGTERM
    )
    user = launch()
    click(user.window.messages, "Recover")
    assert user.text == EDITED
