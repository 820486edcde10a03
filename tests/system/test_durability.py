"""What is on disk after a save, or after its failure, and what the user is told of it."""

import os
import re
import subprocess
import sys

import pytest

from tests.builders import ROOT
from tests.system.saving import SAVE, contents, needs_root, needs_strace, run

pytestmark = needs_strace
COLLEAGUE, USER, TEAM = 7001, 7002, 7100


def synced(statement, path):
    """The renames, and the paths that are synced, in their order."""
    program = (
        f"import pathlib; from iscedit.system import files; path = pathlib.Path({str(path)!r}); {statement}"
    )
    command = ["strace", "-y", "--trace=fsync,/rename", sys.executable, "-B", "-c", program]
    calls = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    return [path or "rename" for path in re.findall(r"^(?:fsync\(\d+<(.*)>|rename)", calls, re.MULTILINE)]


def test_the_folder_is_synced_after_the_rename(file):
    assert synced(SAVE, file)[1:] == ["rename", str(file.parent)]


def test_a_new_folder_is_synced_into_its_parent(file):
    assert synced("files.make_folder(path)", file.with_name("new")) == [str(file.parent)]


def test_a_folder_that_cannot_be_synced_is_not_called_unchanged(file):
    assert "DiskChanged: The new content is in" in run(SAVE, file, failing={"fsync": "EIO:when=2"})
    assert contents(file.parent) == [b"new"]


@pytest.fixture
def colleagues_file(file):
    file.write_bytes(b"older")
    for path, mode in ((file, 0o664), (file.parent, 0o1775)):
        os.chown(path, COLLEAGUE, TEAM)
        path.chmod(mode)
    return file


@needs_root
def test_a_colleagues_file_in_a_sticky_folder_is_written_in_place(colleagues_file):
    assert run(SAVE, colleagues_file, USER, [TEAM]) == ""
    assert (contents(colleagues_file.parent), colleagues_file.stat().st_uid) == ([b"new"], COLLEAGUE)


@needs_root
def test_a_write_in_place_that_fails_is_taken_back(colleagues_file):
    assert ".IscError: Cannot be written" in run(SAVE, colleagues_file, USER, [TEAM], {"fsync": "EIO:when=3"})
    assert contents(colleagues_file.parent) == [b"older"]


@needs_root
def test_if_that_fails_too_the_safe_copy_is_kept_and_named(colleagues_file):
    message = run(SAVE, colleagues_file, USER, [TEAM], {"fsync": "EIO:when=3+"})
    (copy,) = colleagues_file.parent.glob("*.tmp")
    assert ("DiskChanged" in message, str(copy) in message, copy.read_bytes()) == (True, True, b"new")


@pytest.fixture
def shared_file(file):
    """As administrators set it up: anyone may write the file, but nobody its folder."""
    file.chmod(0o666)
    file.parent.chmod(0o755)
    return file


@needs_root
def test_a_file_in_a_closed_folder_is_written_in_place(shared_file, open_home):
    assert run(SAVE, shared_file, USER) == ""
    assert (contents(shared_file.parent), contents(open_home)) == ([b"new"], [])


@needs_root
def test_its_safe_copy_is_private_and_in_the_programs_folder(shared_file, open_home):
    message = run(SAVE, shared_file, USER, failing={"fsync": "EIO:when=3+"})
    (copy,) = open_home.iterdir()
    assert (str(copy) in message, copy.read_bytes(), copy.stat().st_mode & 0o077) == (True, b"new", 0)


@needs_root
def test_with_no_place_for_a_safe_copy_it_is_not_written(shared_file):
    assert "its folder is read-only for you, and so is" in run(SAVE, shared_file, USER)
    assert contents(shared_file.parent) == [b"old"]


def test_a_file_that_is_mounted_by_itself_is_written_in_place(file):
    assert run(SAVE, file, failing={"/rename": "EBUSY"}) == ""
    assert contents(file.parent) == [b"new"]
