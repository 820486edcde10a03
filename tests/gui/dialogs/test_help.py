"""The About box, and what the user is shown of an unexpected exception."""

import subprocess
import sys

from iscedit import __version__
from tests.builders import ROOT

DETAILS_WERE_COPIED = 7  # the exit status of the program below, if all goes well
FAIL_WITHOUT_A_CONSOLE = """
import sys
import tests.conftest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from iscedit.cli import main
from iscedit.gui.window.main_window import MainWindow
from tests.gui.user import click

def copy_details():
    dialog = QApplication.activeModalWidget()
    click(dialog, "Copy Details")
    QApplication.exit(7 if "ZeroDivisionError" in QApplication.clipboard().text() else 1)

def fail():
    QTimer.singleShot(0, copy_details)
    1 / 0

MainWindow.show = lambda window: QTimer.singleShot(0, fail)
sys.stdout = sys.stderr = None
sys.exit(main([]))
"""
START_WITHOUT_LARGE_LIBRARIES = """
import sys
import iscedit.gui.application

assert "numpy" not in sys.modules
assert "openpyxl" not in sys.modules
"""


def test_about_names_the_version_the_table_and_the_licence(user):
    def read(dialog):
        assert str(user.session.table.issued) in dialog.facts.text()
        assert "LGPL" in dialog.facts.text()
        assert __version__ in dialog.title.text()
        dialog.reject()

    user.expect(read)
    user.menu("About ISC Editor")


def test_an_unexpected_exception_is_shown_and_logged(home):
    done = subprocess.run(
        [sys.executable, "-c", FAIL_WITHOUT_A_CONSOLE], cwd=ROOT, stdin=subprocess.DEVNULL, timeout=60
    )
    assert done.returncode == DETAILS_WERE_COPIED
    assert "ZeroDivisionError" in (home / "iscedit.log").read_text("utf-8")


def test_large_libraries_wait_until_they_are_needed():
    command = [sys.executable, "-c", START_WITHOUT_LARGE_LIBRARIES]
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL)
    assert done.returncode == 0
