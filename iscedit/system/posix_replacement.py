"""Create the file that will take another's place, with its owner, access and extended attributes."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from iscedit.system.access import Access
from iscedit.system.errors import IscError, if_supported

assert sys.platform != "win32"

_ACCESS_LIST = "system.posix_acl_access"  # the extended attribute in which Linux stores it
# These vouch for the old content, so a write in place would not keep them either.
_TIED_TO_CONTENT = ("security.capability", "security.evm", "security.ima")
_READ_OR_WRITE_BY_NON_OWNERS = stat.S_IRGRP | stat.S_IWGRP | stat.S_IROTH | stat.S_IWOTH
_SPECIAL_BITS = stat.S_ISUID | stat.S_ISGID | stat.S_ISVTX
_UNCHANGED = -1  # as a user or group for chown


@contextmanager
def create_replacement(path: Path, original: Path) -> Iterator[io.BufferedWriter]:
    """Create the file with as much of the original's rights as is allowed. Nobody gains access."""
    original_status = original.stat()
    attributes = _attributes_of(original)
    stored_list = attributes.pop(_ACCESS_LIST, None)
    access = Access.from_list(stored_list) if stored_list else Access.from_mode(original_status.st_mode)

    # Whoever opens the file now can read it later, so it starts with what is safe in any group.
    first_mode = access.for_new_group(original_status.st_gid).mode_without_list() | stat.S_IWUSR

    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, first_mode)) as stream:
        descriptor = stream.fileno()
        with _if_allowed():  # only a member of the group may do this
            os.chown(descriptor, _UNCHANGED, original_status.st_gid)
        with _if_allowed():  # only root may give a file away
            os.chown(descriptor, original_status.st_uid, _UNCHANGED)

        # Where the owner or the group could not be kept, the same rights would reach other people.
        new_status = os.stat(descriptor)
        special_bits = original_status.st_mode & _SPECIAL_BITS
        if new_status.st_uid != original_status.st_uid:
            access = access.for_new_owner(original_status.st_uid, _rights_of_this_user(original))
            special_bits = 0
        if new_status.st_gid != original_status.st_gid:
            access = access.for_new_group(original_status.st_gid)
            special_bits = 0
        _set_access(descriptor, access, special_bits)

        # The other attributes come last, because chmod rewrites an NFS access list.
        for name, value in attributes.items():
            with _if_allowed():
                os.setxattr(descriptor, name, value)

        yield stream


def _set_access(descriptor: int, access: Access, special_bits: int) -> None:
    """Give the file its mode and access list. Raise an IscError if the drive leaves it more open."""
    if _ACCESS_LIST in _attribute_names(descriptor):  # inherited from the folder's default list
        os.removexattr(descriptor, _ACCESS_LIST)

    mode = access.mode_without_list()
    with _if_allowed():
        os.chmod(descriptor, mode | special_bits)

    if access.has_list:
        with _if_allowed():
            os.setxattr(descriptor, _ACCESS_LIST, access.to_list())
            return

    # The mode alone protects the file now, and the drive may have ignored it.
    unwanted_bits = os.stat(descriptor).st_mode & ~mode
    if unwanted_bits & _READ_OR_WRITE_BY_NON_OWNERS:
        raise IscError("It cannot be written: on this drive, more people would get access to the saved file.")


def _rights_of_this_user(path: Path) -> int:
    """Return the rights as the three bits rwx, which are the values of R_OK, W_OK and X_OK."""
    rights = 0
    for right in (os.R_OK, os.W_OK, os.X_OK):
        if os.access(path, right, effective_ids=True):
            rights |= right
    return rights


def _attributes_of(path: Path) -> dict[str, bytes]:
    """Return the extended attributes that a replacement should have too."""
    attributes = {}
    for name in _attribute_names(path):
        if name == _ACCESS_LIST:  # must be read: without it, the mask would pass for the group's rights
            attributes[name] = os.getxattr(path, name)
        elif name not in _TIED_TO_CONTENT:
            with _if_allowed():
                attributes[name] = os.getxattr(path, name)
    return attributes


def _attribute_names(file: Path | int) -> list[str]:
    if sys.platform == "linux":
        with _if_allowed():
            return os.listxattr(file)
    return []


def _if_allowed() -> AbstractContextManager[None]:
    """Leave the block if the drive lacks the call or refuses it, or if the attribute has gone."""
    return if_supported(or_refused_with=(errno.EPERM, errno.EACCES, errno.ENODATA))
