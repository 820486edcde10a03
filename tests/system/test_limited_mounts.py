"""Saving where system calls fail as they do on network drives. strace makes the kernel give the errors."""

import os

import pytest

from tests.system.saving import SAVE, contents, list_of, mode_of, needs_acl, needs_strace, run, set_list

pytestmark = needs_strace

# To strace, a leading slash means every call that has the word in its name, such as fchown.
CHOWN = "/chown"
CHMOD = "/chmod"
XATTR = "/xattr"
FSYNC = "fsync"


@pytest.mark.parametrize("error", ["ENOSYS", "EOPNOTSUPP", "EINVAL"])
@pytest.mark.parametrize(
    "calls",
    [
        pytest.param([CHOWN], id="chown"),
        pytest.param([CHMOD], id="chmod"),
        pytest.param([XATTR], id="xattr"),
        pytest.param([FSYNC], id="fsync"),
        pytest.param([CHOWN, CHMOD, XATTR, FSYNC], id="all four"),
    ],
)
def test_a_mount_may_lack_calls(file, calls, error):
    file.chmod(0o600)
    assert run(SAVE, file, failing=dict.fromkeys(calls, error)) == ""
    assert contents(file.parent) == [b"new"]
    assert mode_of(file) == 0o600


@pytest.mark.parametrize("calls", [CHOWN, CHMOD, "/getxattr", "/setxattr"])
def test_a_mount_may_deny_calls(file, calls):
    file.chmod(0o644)
    os.setxattr(file, "user.origin", b"survey")

    assert run(f"os.umask(0o022); {SAVE}", file, failing={calls: "EPERM"}) == ""
    assert contents(file.parent) == [b"new"]
    assert mode_of(file) == 0o644


@pytest.mark.parametrize("calls", [CHOWN, CHMOD, XATTR, FSYNC])
def test_a_fault_is_not_taken_for_a_missing_call(file, calls):
    assert "It cannot be written: the disk is full" in run(SAVE, file, failing={calls: "ENOSPC"})
    assert contents(file.parent) == [b"old"]


@needs_acl
@pytest.mark.parametrize(
    ("entries", "entries_after"),
    [
        pytest.param("u::rw,u:7002:rw,g::r,o::-", "user::rw-,group::r--,other::---", id="a user let in"),
        pytest.param("u::rw,u:7002:-,g::r,o::r", "user::rw-,group::---,other::---", id="a user shut out"),
    ],
)
def test_a_list_that_cannot_be_set_gives_way_to_a_mode_that_is_no_wider(file, entries, entries_after):
    set_list(file, entries)
    assert run(SAVE, file, failing={"/setxattr": "EOPNOTSUPP"}) == ""
    assert list_of(file) == entries_after
    assert file.read_bytes() == b"new"


def test_a_mount_that_would_publish_a_private_file_is_refused(file):
    file.chmod(0o600)
    # As on a mount that gives every new file the same mode.
    ignore_mode = (
        "os.umask(0); create = os.open; os.open = lambda name, flags, mode: create(name, flags, 0o644)"
    )
    assert "more people would get access" in run(f"{ignore_mode}; {SAVE}", file, failing={CHMOD: "ENOSYS"})
    assert contents(file.parent) == [b"old"]
