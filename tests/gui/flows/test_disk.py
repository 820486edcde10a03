"""The window follows what other programs do to the open file and its folder."""

import shutil

import pytest

from tests.builders import isc_text
from tests.gui.table.cells import L1CA, with_cells


@pytest.fixture
def checkout(tmp_path):
    return tmp_path / "checkout"


def check_out(checkout, text):
    path = checkout / "data" / "c.txt"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())
    return path


def remove(checkout, user):
    def is_removed():
        shutil.rmtree(checkout, ignore_errors=True)
        return not checkout.exists()

    user.qtbot.waitUntil(is_removed)  # on Windows, a watched folder lingers until the watch has ended
    user.wait_for_message("deleted")


def test_a_file_whose_folder_is_made_again_is_reloaded(launch, checkout):
    user = launch(check_out(checkout, isc_text()))
    remove(checkout, user)

    checkout.mkdir()
    user.qtbot.wait(500)
    check_out(checkout, with_cells(svn50={L1CA: 5}))

    user.wait_for_message("Reloaded")
    assert "deleted" not in user.messages
    assert user.steps_in(50, "L1CA") == 5


def test_a_file_that_comes_back_unchanged_is_no_conflict(launch, checkout):
    user = launch(check_out(checkout, isc_text()))
    user.enter("5 lsb")
    remove(checkout, user)

    check_out(checkout, isc_text())

    user.qtbot.waitUntil(lambda: "deleted" not in user.messages)
    assert user.news == ""
    assert user.saved() == with_cells(svn50={L1CA: 5})


def test_undo_passes_over_a_half_written_file(user, isc_file):
    new_text = with_cells(svn50={L1CA: 5})
    with isc_file.open("wb", buffering=0) as stream:
        user.qtbot.waitUntil(lambda: user.text == "")
        stream.write(new_text[:300].encode())
        user.qtbot.waitUntil(lambda: user.text == new_text[:300])
        stream.write(new_text[300:].encode())
        user.qtbot.waitUntil(lambda: user.text == new_text)

    user.press("Ctrl+Z")
    assert user.text == isc_text()

    user.press("Ctrl+Y")
    assert user.text == new_text


def test_read_only_goes_once_the_file_is_writable(launch, isc_file):
    isc_file.chmod(0o444)
    user = launch(isc_file)
    user.qtbot.wait(500)

    isc_file.chmod(0o644)

    user.qtbot.waitUntil(lambda: "read-only" not in user.window.windowTitle())
    assert "read-only" not in user.messages


def test_read_only_comes_once_the_file_is_protected(user, isc_file):
    isc_file.chmod(0o444)

    user.wait_for_message("read-only")
    assert "read-only" in user.window.windowTitle()
