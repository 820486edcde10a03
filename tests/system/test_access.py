"""A save keeps who may do what, and never lets anyone do more."""

import os
import subprocess

import pytest

from iscedit.system.files import write_atomically
from tests.system.saving import SAVE, contents, linux_only, list_of, needs_acl, needs_root, run, set_list

pytestmark = linux_only
ANN, BOB, EVE, TEAM, GUESTS = 7001, 7002, 7003, 7100, 7101
SHARED = f"user::rw-,user:{BOB}:rw-,group::r--,mask::rw-,other::---"


@needs_acl
def test_the_access_list_and_attributes_are_kept(file):
    set_list(file, SHARED)
    os.setxattr(file, "user.origin", b"\x00survey")
    write_atomically(file, b"new")
    assert (list_of(file), os.getxattr(file, "user.origin")) == (SHARED, b"\x00survey")
    assert contents(file.parent) == [b"new"]


@needs_acl
@pytest.mark.parametrize("entries", ["user::rw-,group::r--,other::---", SHARED])
def test_the_folders_default_list_reaches_only_new_files(file, entries):
    set_list(file, entries)
    set_list(file.parent, f"u::rw,u:{EVE}:rw,g::rw,o::r", "--default")
    write_atomically(file, b"new")
    write_atomically(file.with_name("another"), b"new")
    assert list_of(file) == entries
    assert f"user:{EVE}:rw-" in list_of(file.with_name("another"))


@needs_root
def test_root_keeps_owner_group_and_mode(file):
    os.chown(file, ANN, TEAM)
    file.chmod(0o2660)
    write_atomically(file, b"new")
    assert (file.stat().st_uid, file.stat().st_gid, file.stat().st_mode & 0o7777) == (ANN, TEAM, 0o2660)


@needs_root
def test_a_member_keeps_the_group(file):
    os.chown(file, ANN, TEAM)
    file.chmod(0o660)
    assert run(SAVE, file, BOB, [TEAM]) == ""
    assert (file.stat().st_uid, file.stat().st_gid, file.stat().st_mode & 0o777) == (BOB, TEAM, 0o660)


@needs_root
@needs_acl
def test_owner_and_group_keep_their_access_when_a_named_user_saves(file):
    os.chown(file, ANN, TEAM)
    set_list(file, SHARED)
    assert run(SAVE, file, BOB) == ""
    assert [_rights(file, *person) for person in ((ANN, ANN), (EVE, TEAM), (EVE, BOB))] == ["rw", "r", ""]


@needs_root
@needs_acl
@pytest.mark.parametrize(
    ("saver", "entries"),
    [
        (ANN, "u::rw,g::rw,o::-"),
        (ANN, "u::rw,g::rw,o::r"),
        (ANN, "u::rw,g::-,o::r"),
        (ANN, f"u::rw,g::r,g:{GUESTS}:-,o::r"),
        (ANN, f"u::rw,u:{BOB}:r,g::r,m::-,o::r"),
        (BOB, "u::rwx,g::r,o::rw"),
        (BOB, f"u::rwx,u:{BOB}:rw,g::rwx,m::rw,o::-"),
    ],
)
def test_nobody_gains_access_when_the_group_cannot_be_kept(file, saver, entries):
    os.chown(file, ANN, TEAM)
    set_list(file, entries)
    people = [(saver, saver), (EVE, EVE), (EVE, TEAM), (EVE, saver), (EVE, saver, TEAM), (EVE, saver, GUESTS)]
    before = [_rights(file, *person) for person in people]
    assert run(SAVE, file, saver) == ""
    assert (file.stat().st_gid, file.read_bytes()) == (saver, b"new")
    after = [_rights(file, *person) for person in people]
    assert after[0] == before[0]
    assert [set(now) - set(then) for now, then in zip(after, before, strict=True)] == [set()] * len(people)


def _rights(file, user, *groups):
    """As the kernel judges them."""
    script = 'for right in r w x; do if /usr/bin/test -$right "$0"; then printf $right; fi; done'
    return subprocess.check_output(
        ["sh", "-c", script, file], user=user, group=groups[0], extra_groups=groups, cwd="/", text=True
    )
