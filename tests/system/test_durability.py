"""What is on disk after a save, or after its failure, and what the user is told of it."""

import os
import re
import subprocess
import sys

import pytest

from tests.builders import ROOT
from tests.system.saving import SAVE, contents, mode_of, needs_root, needs_strace, run

pytestmark = needs_strace

COLLEAGUE = 7001
USER = 7002
TEAM = 7100

# A save by renaming syncs the temporary file, and then the folder.
FOLDER_SYNC_FAILS = {"fsync": "EIO:when=2"}
# A save in place syncs the safe copy, its folder and the file, and the file again if it is put back.
WRITE_IN_PLACE_FAILS = {"fsync": "EIO:when=3"}
PUTTING_BACK_FAILS_TOO = {"fsync": "EIO:when=3+"}

# The start of a line of strace, such as `fsync(3</tmp/folder>) = 0` or `rename("a", "b") = 0`.
SYNC_OR_RENAME = re.compile(r"^(?:fsync\(\d+<(?P<synced_path>.*)>|rename)", re.MULTILINE)


def synced(statement, path):
    """The renames, and the paths that are synced, in their order."""
    program = (
        f"import pathlib; from iscedit.system import files; path = pathlib.Path({str(path)!r}); {statement}"
    )
    command = ["strace", "-y", "--trace=fsync,/rename", sys.executable, "-B", "-c", program]
    calls = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    return [call["synced_path"] or "rename" for call in SYNC_OR_RENAME.finditer(calls)]


def test_the_folder_is_synced_after_the_rename(file):
    _temporary_file, *later_calls = synced(SAVE, file)
    assert later_calls == ["rename", str(file.parent)]


def test_a_new_folder_is_synced_into_its_parent(file):
    assert synced("files.make_folder(path)", file.with_name("new")) == [str(file.parent)]


def test_a_folder_that_cannot_be_synced_is_not_called_unchanged(file):
    assert "DiskChanged: The new content is in" in run(SAVE, file, failing=FOLDER_SYNC_FAILS)
    assert contents(file.parent) == [b"new"]


@pytest.fixture
def colleagues_file(file):
    """The team may write the file, but its sticky folder lets only the owner replace it."""
    file.write_bytes(b"older")
    os.chown(file, COLLEAGUE, TEAM)
    file.chmod(0o664)
    os.chown(file.parent, COLLEAGUE, TEAM)
    file.parent.chmod(0o1775)
    return file


@needs_root
def test_a_colleagues_file_in_a_sticky_folder_is_written_in_place(colleagues_file):
    assert run(SAVE, colleagues_file, user=USER, groups=[TEAM]) == ""
    assert contents(colleagues_file.parent) == [b"new"]
    assert colleagues_file.stat().st_uid == COLLEAGUE


@needs_root
def test_a_write_in_place_that_fails_is_taken_back(colleagues_file):
    message = run(SAVE, colleagues_file, user=USER, groups=[TEAM], failing=WRITE_IN_PLACE_FAILS)
    assert ".IscError: It cannot be written" in message
    assert contents(colleagues_file.parent) == [b"older"]


@needs_root
def test_if_taking_back_fails_too_the_safe_copy_is_kept_and_named(colleagues_file):
    message = run(SAVE, colleagues_file, user=USER, groups=[TEAM], failing=PUTTING_BACK_FAILS_TOO)
    (copy,) = colleagues_file.parent.glob("*.tmp")

    assert "DiskChanged" in message
    assert str(copy) in message
    assert copy.read_bytes() == b"new"


@pytest.fixture
def shared_file(file):
    """As administrators set it up: anyone may write the file, but nobody its folder."""
    file.chmod(0o666)
    file.parent.chmod(0o755)
    return file


@needs_root
def test_a_file_in_a_closed_folder_is_written_in_place(shared_file, open_home):
    assert run(SAVE, shared_file, user=USER) == ""
    assert contents(shared_file.parent) == [b"new"]
    assert contents(open_home) == []


@needs_root
def test_the_safe_copy_for_a_closed_folder_is_private_and_in_the_programs_folder(shared_file, open_home):
    message = run(SAVE, shared_file, user=USER, failing=PUTTING_BACK_FAILS_TOO)
    (copy,) = open_home.iterdir()

    assert str(copy) in message
    assert copy.read_bytes() == b"new"
    assert mode_of(copy) & 0o077 == 0


@needs_root
def test_with_no_place_for_a_safe_copy_it_is_not_written(shared_file):
    assert "its folder is read-only for you, and so is" in run(SAVE, shared_file, user=USER)
    assert contents(shared_file.parent) == [b"old"]


def test_a_file_that_is_mounted_by_itself_is_written_in_place(file):
    assert run(SAVE, file, failing={"/rename": "EBUSY"}) == ""
    assert contents(file.parent) == [b"new"]
