import pytest
from PySide6.QtCore import QCoreApplication, Qt

from iscedit.gui.window import MainWindow
from tests.gui.user import Dialogs, User

QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture
def launch(qtbot):
    """Opens windows, and gives a user for each."""
    users, dialogs = [], Dialogs()

    def launch(path=None):
        window = MainWindow(path)
        if path:
            window.resize(1280, 680)
        window.show()
        users.append(User(window, qtbot, dialogs))
        users[-1].activate()
        return users[-1]

    yield launch
    dialogs.stop()
    for user in users:
        user.window.hide()
        user.window.deleteLater()
    qtbot.wait(1)
    assert not dialogs.expected, "a dialog that was expected did not open"


@pytest.fixture
def user(launch, isc_file):
    return launch(isc_file)
