"""ReplaceFileW's documented failures, staged on real files, and the real call where there is one."""

import os
import time
from pathlib import Path

import pytest

from iscedit.system.errors import IscError
from iscedit.system.files import write_atomically
from iscedit.system.windows_replace import replace
from tests.system.saving import contents

windows_only = pytest.mark.skipif(os.name != "nt", reason="needs Windows")

# The error codes of Windows.
DENIED = 5
SHARING = 32
NOT_SUPPORTED = 50
DISK_FULL = 112
UNABLE_TO_REMOVE_REPLACED = 1175
UNABLE_TO_MOVE_REPLACEMENT = 1176
UNABLE_TO_MOVE_REPLACEMENT_2 = 1177  # the original has been moved to the backup by then

TRANSIENT_ERRORS = [
    pytest.param(DENIED, id="access denied"),
    pytest.param(SHARING, id="sharing violation"),
    pytest.param(UNABLE_TO_REMOVE_REPLACED, id="original not removed"),
    pytest.param(UNABLE_TO_MOVE_REPLACEMENT, id="replacement not moved"),
    pytest.param(UNABLE_TO_MOVE_REPLACEMENT_2, id="stopped half-way"),
]
MORE_THAN_ARE_TRIED = 100


@pytest.fixture
def replacement(file):
    path = file.with_name("replacement.tmp")
    path.write_bytes(b"new")
    return path


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda seconds: None)


def windows_error(code):
    error = OSError(f"Windows error {code}")
    error.winerror = code
    return error


def failing_with(code, times):
    """A ReplaceFileW that gives the error so many times, leaving the files as documented, then succeeds."""
    failures_left = times

    def replace_file(target, replacement, backup):
        nonlocal failures_left
        if failures_left > 0:
            failures_left -= 1
            if code == UNABLE_TO_MOVE_REPLACEMENT_2:
                target.rename(backup)
            raise windows_error(code)

        target.rename(backup)
        replacement.rename(target)

    return replace_file


def unequal_lists(path):
    return path.name.encode()


def equal_lists(path):
    return b""


@pytest.mark.parametrize("code", TRANSIENT_ERRORS)
def test_a_passing_failure_is_outwaited(file, replacement, code):
    replace(replacement, file, failing_with(code, times=2), unequal_lists)
    assert file.read_bytes() == b"new"
    assert contents(file.parent) == [b"new"]


@pytest.mark.parametrize("code", TRANSIENT_ERRORS)
def test_the_original_survives_a_lasting_failure(file, replacement, code):
    with pytest.raises(OSError, match=f"error {code}"):
        replace(replacement, file, failing_with(code, times=MORE_THAN_ARE_TRIED), unequal_lists)
    assert file.read_bytes() == b"old"
    assert set(file.parent.iterdir()) == {file, replacement}


def test_the_original_survives_a_full_disk_which_is_not_tried_again(file, replacement):
    with pytest.raises(OSError, match=f"error {DISK_FULL}"):
        replace(replacement, file, failing_with(DISK_FULL, times=1), unequal_lists)
    assert file.read_bytes() == b"old"
    assert set(file.parent.iterdir()) == {file, replacement}


def test_an_original_that_cannot_be_moved_back_is_kept_and_named(file, replacement):
    folder = file.with_name("folder")
    folder.mkdir()
    target = file.rename(folder / "target")

    def replace_file(target, replacement, backup):
        target.rename(backup)
        folder.rmdir()
        raise windows_error(UNABLE_TO_MOVE_REPLACEMENT_2)

    with pytest.raises(IscError, match="unchanged") as failure:
        replace(replacement, target, replace_file, unequal_lists)

    _, _, named_path = str(failure.value).removesuffix(".").partition("is now ")
    assert Path(named_path).read_bytes() == b"old"


def test_a_backup_that_cannot_be_removed_does_not_fail_the_save(file, replacement, caplog):
    def replace_file(target, replacement, backup):
        replacement.replace(target)
        backup.mkdir()

    replace(replacement, file, replace_file, unequal_lists)
    assert file.read_bytes() == b"new"
    assert "replacement.old" in caplog.text


@pytest.mark.parametrize(
    ("code", "access_list"),
    [
        pytest.param(NOT_SUPPORTED, unequal_lists, id="the drive lacks the call"),
        pytest.param(DENIED, equal_lists, id="the lists are equal"),
    ],
)
def test_a_rename_stands_in_where_no_list_can_be_lost(file, replacement, code, access_list):
    replace(replacement, file, failing_with(code, times=MORE_THAN_ARE_TRIED), access_list)
    assert file.read_bytes() == b"new"
    assert contents(file.parent) == [b"new"]


@windows_only
def test_a_save_outwaits_a_scanner_that_holds_the_file(file, monkeypatch):
    with file.open("rb") as scanner:
        monkeypatch.setattr(time, "sleep", lambda seconds: scanner.close())
        write_atomically(file, b"new")
        assert scanner.closed
    assert contents(file.parent) == [b"new"]


@windows_only
@pytest.mark.parametrize(
    "is_new", [pytest.param(False, id="existing file"), pytest.param(True, id="new file")]
)
def test_a_scanner_that_holds_the_replacement_is_outwaited(file, replacement, monkeypatch, is_new):
    from iscedit.system.windows_calls import access_list, replace_file

    if is_new:
        file.unlink()
    with replacement.open("rb") as scanner:
        monkeypatch.setattr(time, "sleep", lambda seconds: scanner.close())
        replace(replacement, file, replace_file, access_list)
        assert scanner.closed

    assert file.read_bytes() == b"new"
    assert contents(file.parent) == [b"new"]


@windows_only
def test_access_lists_are_read_for_comparing(file, replacement):
    from iscedit.system.windows_calls import access_list

    assert access_list(file) == access_list(replacement)
    assert access_list(replacement) != access_list(file.parent)
    with pytest.raises(FileNotFoundError):
        access_list(file.with_name("absent"))
