import os
import runpy
import sys

import pytest
from hypothesis import HealthCheck, settings
from PySide6.QtCore import QCoreApplication, Qt

from iscedit.cli import main
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import BROADCASTS, KnownBroadcasts
from iscedit.gnss.satellites import SATELLITES
from iscedit.gnss.signals import System
from iscedit.gui.window.main_window import MainWindow
from tests.builders import REAL_DATA, ROOT, current_rows, isc_text
from tests.gui.user import Dialogs, User

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=200,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

if sys.platform == "win32":
    runpy.run_path(str(ROOT / "packaging" / "wine_hook.py"))
else:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Keeps settings and recovery files out of the user's own folder."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ISCEDIT_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def table():
    return SATELLITES.built_in()


@pytest.fixture(scope="session")
def gps(table):
    """With no broadcasts known, so that made-up values raise no doubts."""
    return Constellation(System.GPS, table, KnownBroadcasts())


@pytest.fixture(scope="session")
def known(table):
    """The GPS constellation with the built-in broadcasts."""
    return Constellation(System.GPS, table, KnownBroadcasts(BROADCASTS.built_in()))


@pytest.fixture
def real_data():
    if not REAL_DATA.is_dir():
        pytest.skip("the real data is absent; set ISCEDIT_TEST_DATA to its folder")
    return REAL_DATA


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file in the test's own folder, and gives its path."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def isc_file(write):
    return write("GPS_ISC.txt", isc_text())


@pytest.fixture
def run(capsys):
    """Runs a command line, and gives its exit status, standard output and standard error."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return status, captured.out, captured.err

    return run


@pytest.fixture
def launch(qtbot):
    """Opens windows, and gives a user for each."""
    users = []
    dialogs = Dialogs()

    def launch(path=None):
        window = MainWindow(path)
        if path:
            window.resize(1280, 680)
        window.show()

        user = User(window, qtbot, dialogs)
        users.append(user)
        user.activate()
        return user

    yield launch

    dialogs.stop()
    for user in users:
        user.window.hide()
        user.window.deleteLater()
    qtbot.wait(1)
    assert not dialogs.expected, "a dialog that was expected did not open"


@pytest.fixture
def user(launch, isc_file):
    """A user with the three made-up rows of ROWS open, on SVN 50's L1CA."""
    return launch(isc_file)


@pytest.fixture
def current_file(write):
    return write("current.txt", isc_text(current_rows()))


@pytest.fixture
def analyst(launch, current_file):
    """A user with the whole, current constellation open, on SVN 50's L2C."""
    user = launch(current_file)
    user.go_to(50, "L2C")
    return user
