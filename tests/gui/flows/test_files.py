"""Opening, saving and closing in the window, and changes that others make on disk."""

import os
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QListWidget

from iscedit.gui.flows import files
from iscedit.isc.columns import COLUMNS
from iscedit.isc.export.text import to_csv
from iscedit.system import folders
from iscedit.system.errors import DiskChanged
from tests.builders import ROOT, ROWS, isc_text, nav_text, token
from tests.gui.user import click

# The file after the user has entered 1 in the first cell, and after another program has changed it.
EDITED = isc_text().replace(token(-11), "1.0000000000000E-09")
FOREIGN = isc_text().replace(token(-71), token(-72))


def on_disk(path):
    return path.read_bytes().decode()


def test_the_sample_opens_as_an_untitled_copy(launch, tmp_path):
    user = launch()
    click(user.window, "Try the Sample")
    assert user.session.path is None
    assert len(user.steps) == 13
    assert user.table.hasFocus()

    user.will_type(tmp_path / "mine")
    user.press("Ctrl+S")
    assert (tmp_path / "mine.txt").read_bytes() == (folders.resources() / "sample.txt").read_bytes()


def test_files_units_and_geometry_are_remembered(launch, isc_file):
    first = launch()
    first.will_type(isc_file)
    first.press("Ctrl+O", "Ctrl+3")
    first.window.resize(700, 500)
    first.press("Ctrl+Q")
    second = launch()
    assert second.window.height() == 500

    second.window.findChild(QListWidget).setFocus()
    second.press("Return")
    assert second.session.path == isc_file
    assert second.shown(0, COLUMNS.index("L1CA")) == "−0.096"


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(b"\xff\0[[[=", id="not an INI file"),
        pytest.param(
            b"[General]\nunit=ps\ngeometry=7\nrecent=@ByteArray(\\0)\nappearance=a,b\n",
            id="impossible values",
        ),
    ],
)
def test_damaged_settings_do_not_stop_the_start(launch, home, isc_file, content):
    (home / "settings.ini").write_bytes(content)
    assert launch(isc_file).shown(0, COLUMNS.index("L1CA")) == "−0.320"


def test_save_takes_in_the_cell_being_edited(user, isc_file):
    user.type("1")
    user.press("Ctrl+S")
    assert on_disk(isc_file) == EDITED


@pytest.mark.parametrize(
    ("answer", "stays_open", "text_on_disk"),
    [
        pytest.param("Save", False, EDITED, id="save"),
        pytest.param("Discard", False, isc_text(), id="discard"),
        pytest.param("Cancel", True, isc_text(), id="cancel"),
    ],
)
def test_closing_asks_about_the_cell_being_edited(user, isc_file, answer, stays_open, text_on_disk):
    user.type("1")
    user.will_answer(answer, asked="GPS_ISC.txt")
    user.window.close()

    assert user.window.isVisible() == stays_open
    assert on_disk(isc_file) == text_on_disk


def test_saving_with_errors_asks_first(launch, write):
    path = write("a.txt", isc_text() + "junk")
    user = launch(path)
    user.enter("1")

    user.will_answer("Cancel", asked="1 error")
    user.press("Ctrl+S")
    assert on_disk(path) == isc_text() + "junk"

    user.will_answer("Save Anyway", asked="1 error")
    user.press("Ctrl+S")
    assert on_disk(path) == EDITED + "junk"


def test_a_failed_save_offers_save_as(user, isc_file, tmp_path):
    other = tmp_path / "other.txt"
    isc_file.chmod(0o444)
    user.enter("1")

    user.will_answer("Save As", asked="read-only")
    user.will_type(other)
    user.press("Ctrl+S")

    assert on_disk(isc_file) == isc_text()
    assert on_disk(other) == EDITED
    assert user.session.path == other


def test_a_write_that_fails_midway_keeps_file_and_edits(user, isc_file):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    _, hard_limit = limits

    def answer(box):
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        assert "size limit" in box.text()
        click(box, "Cancel")

    user.enter("1")
    user.expect(answer)
    resource.setrlimit(resource.RLIMIT_FSIZE, (300, hard_limit))
    try:
        user.press("Ctrl+S")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    assert on_disk(isc_file) == isc_text()
    assert user.text == EDITED
    assert user.session.is_modified


def test_export_writes_csv_with_windows_line_endings(user, tmp_path):
    user.will_type(tmp_path / "out.csv")
    user.menu("Export")
    assert on_disk(tmp_path / "out.csv") == to_csv(user.session.document).replace("\n", "\r\n")


def test_a_dropped_file_opens_after_the_prompt(user, write):
    user.enter("1")
    user.will_answer("Discard")
    user.drop(write("my QZSS é.txt", isc_text({2: ROWS[62]})))

    assert list(user.steps) == [2]
    assert user.session.system == "QZSS"


def test_a_navigation_file_is_not_opened_but_offered_for_update(user, write):
    user.enter("1")
    user.will_type(write("day.rnx", nav_text()))
    user.press("Ctrl+O")
    assert "RINEX" in user.messages
    assert user.text == EDITED

    click(user.window.messages, "Update from It")
    assert "no usable GPS record" in user.messages


def test_a_change_on_disk_is_reloaded_when_there_are_no_edits(user, write, isc_file):
    isc_file.write_bytes(FOREIGN.encode())
    user.qtbot.waitUntil(lambda: user.text == FOREIGN)

    # Most editors save by replacing the file, and each time must be noticed.
    for text in (EDITED, FOREIGN):
        os.replace(write("new", text), isc_file)
        user.qtbot.waitUntil(lambda text=text: user.text == text)
    assert not user.session.is_modified


def test_a_change_on_disk_meets_edits(user, isc_file):
    user.type("1")
    isc_file.write_bytes(FOREIGN.encode())
    user.wait_for_message("Another program")
    user.press("Return")

    def review(dialog):
        assert "2 satellites" in dialog.headline.text()
        dialog.reject()

    user.expect(review)
    click(user.window.messages, "Compare")
    click(user.window.messages, "Load Theirs")
    assert user.text == FOREIGN
    assert not user.session.is_modified

    user.press("Ctrl+Z")
    assert user.text == EDITED
    assert user.session.is_modified


def test_keeping_ones_edits_lets_save_go_ahead(user, isc_file):
    user.enter("1")
    isc_file.write_bytes(FOREIGN.encode())
    user.wait_for_message("Another program")
    click(user.window.messages, "Keep Mine")
    user.press("Ctrl+S")

    assert on_disk(isc_file) == EDITED


def test_save_checks_the_disk_again(user, isc_file):
    user.enter("1")
    isc_file.write_bytes(FOREIGN.encode())

    user.will_answer("Cancel", asked="overwrite")
    user.press("Ctrl+S")
    assert on_disk(isc_file) == FOREIGN

    user.will_answer("Overwrite", asked="overwrite")
    user.press("Ctrl+S")
    assert on_disk(isc_file) == EDITED


def test_deletion_is_a_change(user, isc_file):
    isc_file.unlink()
    user.wait_for_message("deleted")
    assert user.window.isWindowModified()

    user.press("Ctrl+S")
    assert on_disk(isc_file) == isc_text()
    assert user.news == ""


def test_opening_the_open_file_again_shows_what_the_prompt_saved(user, isc_file):
    user.enter("1")
    user.will_answer("Save")
    user.drop(isc_file)

    assert user.text == EDITED
    assert not user.session.is_modified


def test_a_read_only_file_is_marked_on_opening(launch, isc_file, tmp_path):
    isc_file.chmod(0o444)
    user = launch(isc_file)
    assert "read-only" in user.messages
    assert "(read-only)" in user.window.windowTitle()

    user.will_type(tmp_path / "copy.txt")
    click(user.window.messages, "Save As")
    assert user.news == ""
    assert "read-only" not in user.window.windowTitle()


@pytest.mark.parametrize(
    ("command", "name"),
    [pytest.param("Save As", "other.txt", id="save as"), pytest.param("Export", "other.xlsx", id="export")],
)
def test_a_name_that_gets_its_suffix_later_is_not_replaced_unasked(user, write, command, name):
    other = write(name, "precious")
    user.will_type(other.with_suffix(""))
    user.will_answer("Cancel", asked=f"{name} exists")
    user.expect(lambda dialog: dialog.reject())
    user.menu(command)
    assert on_disk(other) == "precious"

    user.will_type(other.with_suffix(""))
    user.will_answer("Replace")
    user.menu(command)
    assert len(other.read_bytes()) > 500


def test_a_file_that_cannot_be_opened_at_the_start_says_why(launch, tmp_path):
    assert "does not exist" in launch(tmp_path / "absent.txt").messages


def test_a_change_on_disk_waits_for_an_open_review(user, write, isc_file):
    def review(dialog):
        isc_file.write_bytes(FOREIGN.encode())
        user.qtbot.wait(900)
        assert user.text == isc_text()
        dialog.reject()

    user.expect(review)
    user.drop(write("table.csv", "SVN,L1M (ns)\n74,1"))
    user.qtbot.waitUntil(lambda: user.text == FOREIGN)


def test_a_save_that_moved_the_file_aside_does_not_claim_that_nothing_changed(user, monkeypatch):
    def fail(path, data):
        raise DiskChanged("It is unchanged, and is now elsewhere.")

    def read(box):
        assert "is now elsewhere" in box.text()
        assert "Nothing on disk" not in box.text()
        click(box, "Cancel")

    monkeypatch.setattr(files, "write_atomically", fail)  # only Windows fails like that
    user.enter("1")
    user.expect(read)
    user.press("Ctrl+S")

    assert user.session.is_modified


CANCEL_ON_A_STALLED_DRIVE = """
import pathlib, sys, threading
import tests.conftest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from iscedit.cli import main
from iscedit.gnss.rinex import files
from iscedit.gui.window.main_window import MainWindow

def cancel_and_close(window):
    QTimer.singleShot(500, lambda: QApplication.activeModalWidget().reject())
    window.use_dropped([pathlib.Path("a")] * 3)
    window.close()

def show_and_go_on(window):
    show(window)
    QTimer.singleShot(0, lambda: cancel_and_close(window))

files.open_regular = lambda path: threading.Event().wait()
show = MainWindow.show
MainWindow.show = show_and_go_on
sys.exit(main([]))
"""


def test_a_stalled_reader_does_not_keep_the_process_alive():
    command = [sys.executable, "-c", CANCEL_ON_A_STALLED_DRIVE]
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, timeout=60)
    assert done.returncode == 0
