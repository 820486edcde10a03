import re
import subprocess
import sys

from PySide6.QtCore import QUrl
from PySide6.QtGui import QAction

from iscedit import __version__
from iscedit.gui.dialogs.manual import PAGES, ManualDialog
from iscedit.system import folders
from tests.builders import ROOT

MANUAL = folders.resources() / "manual"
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


def test_f1_shows_every_page_and_follows_links(user):
    user.press("F1")
    manual = user.window.findChild(ManualDialog)
    assert sorted(PAGES) == sorted(path.stem for path in MANUAL.glob("*.md"))
    for page in PAGES:
        manual.page.anchorClicked.emit(QUrl(f"{page}.md"))
        assert manual.page.toPlainText().startswith(manual.contents.item(PAGES.index(page)).text())
        assert set(re.findall(r"\]\(([\w-]+)\.md", (MANUAL / f"{page}.md").read_text("utf-8"))) <= set(PAGES)


def test_the_manual_lists_every_shortcut(user):
    page = (MANUAL / "editing.md").read_text("utf-8")
    keys = {action.shortcut().toString() for action in user.window.menuBar().findChildren(QAction)}
    assert [key for key in keys if key not in page] == []


def test_about(user):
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
    assert done.returncode == 7
    assert "ZeroDivisionError" in (home / "iscedit.log").read_text("utf-8")


def test_large_libraries_wait_until_they_are_needed():
    program = (
        "import sys, iscedit.gui.application; sys.exit(any(map(sys.modules.get, ['numpy', 'openpyxl'])))"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT, stdin=subprocess.DEVNULL).returncode == 0
