"""Saving where system calls fail as they do on network drives. strace makes the kernel give the errors."""

import os

import pytest

from tests.system.saving import SAVE, contents, list_of, needs_acl, needs_strace, run, set_list

pytestmark = needs_strace
CHOWN, CHMOD, XATTR, FSYNC = "/chown", "/chmod", "/xattr", "fsync"


@pytest.mark.parametrize("error", ["ENOSYS", "EOPNOTSUPP", "EINVAL"])
@pytest.mark.parametrize("calls", [[CHOWN], [CHMOD], [XATTR], [FSYNC], [CHOWN, CHMOD, XATTR, FSYNC]])
def test_a_mount_may_lack_calls(file, calls, error):
    file.chmod(0o600)
    assert run(SAVE, file, failing=dict.fromkeys(calls, error)) == ""
    assert (contents(file.parent), file.stat().st_mode & 0o777) == ([b"new"], 0o600)


@pytest.mark.parametrize("calls", [CHOWN, CHMOD, "/getxattr", "/setxattr"])
def test_a_mount_may_deny_calls(file, calls):
    file.chmod(0o644)
    os.setxattr(file, "user.origin", b"survey")
    assert run(f"os.umask(0o022); {SAVE}", file, failing={calls: "EPERM"}) == ""
    assert (contents(file.parent), file.stat().st_mode & 0o777) == ([b"new"], 0o644)


@pytest.mark.parametrize("calls", [CHOWN, CHMOD, XATTR, FSYNC])
def test_a_fault_is_not_taken_for_a_missing_call(file, calls):
    assert "Cannot be written: the disk is full" in run(SAVE, file, failing={calls: "ENOSPC"})
    assert contents(file.parent) == [b"old"]


@needs_acl
@pytest.mark.parametrize(
    ("entries", "left"),
    [
        ("u::rw,u:7002:rw,g::r,o::-", "user::rw-,group::r--,other::---"),
        ("u::rw,u:7002:-,g::r,o::r", "user::rw-,group::---,other::---"),
    ],
)
def test_a_list_that_cannot_be_set_gives_way_to_a_mode_that_is_no_wider(file, entries, left):
    set_list(file, entries)
    assert run(SAVE, file, failing={"/setxattr": "EOPNOTSUPP"}) == ""
    assert (list_of(file), file.read_bytes()) == (left, b"new")


def test_a_mount_that_would_publish_a_private_file_is_refused(file):
    file.chmod(0o600)
    ignore_mode = (
        "os.umask(0); create = os.open; os.open = lambda name, flags, mode: create(name, flags, 0o644)"
    )
    assert "more people access" in run(f"{ignore_mode}; {SAVE}", file, failing={CHMOD: "ENOSYS"})
    assert contents(file.parent) == [b"old"]
