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
DENIED, SHARING, NOT_SUPPORTED, DISK_FULL = 5, 32, 50, 112
UNABLE_TO_REMOVE_REPLACED, UNABLE_TO_MOVE_REPLACEMENT, UNABLE_TO_MOVE_REPLACEMENT_2 = 1175, 1176, 1177
PASSING = [
    DENIED,
    SHARING,
    UNABLE_TO_REMOVE_REPLACED,
    UNABLE_TO_MOVE_REPLACEMENT,
    UNABLE_TO_MOVE_REPLACEMENT_2,
]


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


def failing_with(*codes):
    """A ReplaceFileW that gives these errors, leaving the files as documented, and then succeeds."""
    waiting = list(codes)

    def replace_file(target, replacement, backup):
        code = waiting.pop(0) if waiting else None
        if code in (None, UNABLE_TO_MOVE_REPLACEMENT_2):
            target.rename(backup)
        if code:
            raise windows_error(code)
        replacement.rename(target)

    return replace_file


def unequal_lists(path):
    return path.name.encode()


@pytest.mark.parametrize("code", PASSING)
def test_a_passing_failure_is_outwaited(file, replacement, code):
    replace(replacement, file, failing_with(code, code), unequal_lists)
    assert (file.read_bytes(), contents(file.parent)) == (b"new", [b"new"])


@pytest.mark.parametrize(
    "codes", [*([code] * 100 for code in PASSING), [DISK_FULL]], ids=lambda codes: codes[0]
)
def test_the_original_survives_a_lasting_failure(file, replacement, codes):
    with pytest.raises(OSError, match=f"error {codes[0]}"):
        replace(replacement, file, failing_with(*codes), unequal_lists)
    assert (file.read_bytes(), set(file.parent.iterdir())) == (b"old", {file, replacement})


def test_an_original_that_cannot_be_moved_back_is_kept_and_named(file, replacement):
    (folder := file.with_name("folder")).mkdir()
    target = file.rename(folder / "target")

    def replace_file(target, replacement, backup):
        target.rename(backup)
        folder.rmdir()
        raise windows_error(UNABLE_TO_MOVE_REPLACEMENT_2)

    with pytest.raises(IscError, match="unchanged") as failure:
        replace(replacement, target, replace_file, unequal_lists)
    assert Path(str(failure.value).partition("is now ")[2].removesuffix(".")).read_bytes() == b"old"


def test_a_backup_that_cannot_be_removed_does_not_fail_the_save(file, replacement, caplog):
    def replace_file(target, replacement, backup):
        replacement.replace(target)
        backup.mkdir()

    replace(replacement, file, replace_file, unequal_lists)
    assert file.read_bytes() == b"new"
    assert "replacement.old" in caplog.text


@pytest.mark.parametrize(
    ("code", "access_list"), [(NOT_SUPPORTED, unequal_lists), (DENIED, lambda path: b"")]
)
def test_a_rename_stands_in_where_no_list_can_be_lost(file, replacement, code, access_list):
    replace(replacement, file, failing_with(*[code] * 100), access_list)
    assert (file.read_bytes(), contents(file.parent)) == (b"new", [b"new"])


@windows_only
def test_a_save_outwaits_a_scanner_that_holds_the_file(file, monkeypatch):
    with file.open("rb") as scanner:
        monkeypatch.setattr(time, "sleep", lambda seconds: scanner.close())
        write_atomically(file, b"new")
        assert scanner.closed
    assert contents(file.parent) == [b"new"]


@windows_only
@pytest.mark.parametrize("is_new", [False, True])
def test_a_scanner_that_holds_the_replacement_is_outwaited(file, replacement, monkeypatch, is_new):
    from iscedit.system.windows_calls import access_list, replace_file

    if is_new:
        file.unlink()
    with replacement.open("rb") as scanner:
        monkeypatch.setattr(time, "sleep", lambda seconds: scanner.close())
        replace(replacement, file, replace_file, access_list)
        assert scanner.closed
    assert (file.read_bytes(), contents(file.parent)) == (b"new", [b"new"])


@windows_only
def test_access_lists_are_read_for_comparing(file, replacement):
    from iscedit.system.windows_calls import access_list

    assert access_list(file) == access_list(replacement) != access_list(file.parent)
    with pytest.raises(FileNotFoundError):
        access_list(file.with_name("absent"))
