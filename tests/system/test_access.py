"""A save keeps who may do what, and never lets anyone do more."""

import os
import subprocess

import pytest

from iscedit.system.files import write_atomically
from tests.system.saving import (
    SAVE,
    contents,
    linux_only,
    list_of,
    mode_of,
    needs_acl,
    needs_root,
    run,
    set_list,
)

pytestmark = linux_only

# Users, each of whom also has a group of the same number.
ANN = 7001
BOB = 7002
EVE = 7003
# Groups.
TEAM = 7100
GUESTS = 7101

SHARED = f"user::rw-,user:{BOB}:rw-,group::r--,mask::rw-,other::---"


@needs_acl
def test_the_access_list_and_attributes_are_kept(file):
    set_list(file, SHARED)
    os.setxattr(file, "user.origin", b"\x00survey")
    write_atomically(file, b"new")

    assert list_of(file) == SHARED
    assert os.getxattr(file, "user.origin") == b"\x00survey"
    assert contents(file.parent) == [b"new"]


@needs_acl
@pytest.mark.parametrize(
    "entries",
    [pytest.param("user::rw-,group::r--,other::---", id="mode only"), pytest.param(SHARED, id="shared")],
)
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

    assert file.stat().st_uid == ANN
    assert file.stat().st_gid == TEAM
    assert mode_of(file) == 0o2660


@needs_root
def test_a_member_keeps_the_group(file):
    os.chown(file, ANN, TEAM)
    file.chmod(0o660)

    assert run(SAVE, file, user=BOB, groups=[TEAM]) == ""
    assert file.stat().st_uid == BOB
    assert file.stat().st_gid == TEAM
    assert mode_of(file) == 0o660


@needs_root
@needs_acl
def test_owner_and_group_keep_their_access_when_a_named_user_saves(file):
    os.chown(file, ANN, TEAM)
    set_list(file, SHARED)

    assert run(SAVE, file, user=BOB) == ""
    assert _rights(file, ANN, groups=[ANN]) == "rw"
    assert _rights(file, EVE, groups=[TEAM]) == "r"
    assert _rights(file, EVE, groups=[BOB]) == ""


@needs_root
@needs_acl
@pytest.mark.parametrize(
    ("saver", "entries"),
    [
        pytest.param(ANN, "u::rw,g::rw,o::-", id="only the group may read"),
        pytest.param(ANN, "u::rw,g::rw,o::r", id="only the group may write"),
        pytest.param(ANN, "u::rw,g::-,o::r", id="the group is shut out"),
        pytest.param(ANN, f"u::rw,g::r,g:{GUESTS}:-,o::r", id="a named group is shut out"),
        pytest.param(ANN, f"u::rw,u:{BOB}:r,g::r,m::-,o::r", id="the mask denies all"),
        pytest.param(BOB, "u::rwx,g::r,o::rw", id="one of the others saves"),
        pytest.param(BOB, f"u::rwx,u:{BOB}:rw,g::rwx,m::rw,o::-", id="a named user saves"),
    ],
)
def test_nobody_gains_access_when_the_group_cannot_be_kept(file, saver, entries):
    os.chown(file, ANN, TEAM)
    set_list(file, entries)
    groups_of_eve = [(EVE,), (TEAM,), (saver,), (saver, TEAM), (saver, GUESTS)]
    savers_rights_before = _rights(file, saver, groups=[saver])
    eves_rights_before = {groups: _rights(file, EVE, groups) for groups in groups_of_eve}

    assert run(SAVE, file, user=saver) == ""

    assert file.stat().st_gid == saver
    assert file.read_bytes() == b"new"
    assert _rights(file, saver, groups=[saver]) == savers_rights_before
    for groups, rights_before in eves_rights_before.items():
        gained = set(_rights(file, EVE, groups)) - set(rights_before)
        assert gained == set(), f"Eve in the groups {groups}"


def _rights(file, user, groups):
    """The user's rights, such as "rw", as the kernel judges them."""
    script = 'for right in r w x; do if /usr/bin/test -$right "$0"; then printf $right; fi; done'
    return subprocess.check_output(
        ["sh", "-c", script, file], user=user, group=groups[0], extra_groups=groups, cwd="/", text=True
    )
