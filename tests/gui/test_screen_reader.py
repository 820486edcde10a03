"""What the window tells a screen reader."""

import ctypes
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QLibraryInfo
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from shiboken6 import Shiboken

from tests.builders import isc_text, token

# QAccessible::installUpdateHandler, where a screen reader's bridge would listen. PySide does not wrap it.
_INSTALL_UPDATE_HANDLER = "_ZN11QAccessible20installUpdateHandlerEPFvP16QAccessibleEventE"


@pytest.fixture
def announcements(qapp):
    """The texts that Qt is given to announce."""
    if sys.platform != "linux":
        pytest.skip("Qt's function is found by its name on Linux")
    texts = []

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p)
    def listen(address):
        event_type = ctypes.c_int.from_address(address + ctypes.sizeof(ctypes.c_void_p)).value
        if event_type == QAccessible.Event.Announcement.value:
            texts.append(Shiboken.wrapInstance(address, QAccessibleAnnouncementEvent).message())

    folder = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.LibrariesPath))
    install = ctypes.CDLL(str(folder / "libQt6Gui.so.6"))[_INSTALL_UPDATE_HANDLER]
    install(listen)
    yield texts
    install(None)


def test_a_typed_value_that_gets_a_warning_is_announced(analyst, announcements):
    analyst.enter("-5")

    assert len(announcements) == 1
    assert announcements[0].startswith("The file has 1 warning.")


def test_an_edit_that_brings_no_warning_is_not_announced(analyst, announcements):
    analyst.enter("-5")
    announcements.clear()

    analyst.press("Up")
    analyst.enter("-6")

    assert announcements == []


def test_the_problem_is_announced_with_the_key_of_its_fix(analyst, announcements):
    analyst.enter("-5")
    problem = analyst.session.problems[0]

    analyst.press("F8")

    assert announcements[-1].startswith("Warning: ")
    assert problem.message in announcements[-1]
    assert announcements[-1].endswith(f"{problem.fixes[0].label} (F9)")


def test_a_warning_that_comes_unasked_is_announced(user, isc_file, announcements):
    isc_file.unlink()
    user.wait_for_message("deleted")

    assert "deleted" in announcements[-1]


def test_an_error_at_the_start_is_announced_once_the_window_shows(launch, write, announcements):
    launch(write("bad.txt", isc_text().replace(token(-11), "abc")))

    assert len(announcements) == 1
    assert announcements[0].startswith("Error: ")
