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

_ACCESS_LIST = "system.posix_acl_access"
# These vouch for the old content, so a write in place would not keep them either.
_TIED_TO_CONTENT = ("security.capability", "security.evm", "security.ima")
_READ_OR_WRITE_BY_NON_OWNERS = 0o066


@contextmanager
def create_replacement(path: Path, original: Path) -> Iterator[io.BufferedWriter]:
    """Create the file with as much of the original's rights as is allowed. Nobody gains access."""
    status = original.stat()
    attributes = _attributes_of(original)
    stored_list = attributes.pop(_ACCESS_LIST, None)
    access = Access.from_list(stored_list) if stored_list else Access.from_mode(status.st_mode)
    # Whoever opens the file now can read it later, so it starts with what is safe in any group.
    first_mode = access.for_new_group(status.st_gid).mode_without_list() | stat.S_IWUSR
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, first_mode)) as stream:
        file = stream.fileno()
        with _if_allowed():  # to a member of the group
            os.chown(file, -1, status.st_gid)
        with _if_allowed():  # to root
            os.chown(file, status.st_uid, -1)
        created = os.stat(file)
        special_bits = stat.S_IMODE(status.st_mode) & ~0o777
        if created.st_uid != status.st_uid:
            access, special_bits = access.for_new_owner(status.st_uid, _own_rights(original)), 0
        if created.st_gid != status.st_gid:
            access, special_bits = access.for_new_group(status.st_gid), 0
        _grant(file, access, special_bits)
        for name, value in attributes.items():  # last, because chmod rewrites an NFS access list
            with _if_allowed():
                os.setxattr(file, name, value)
        yield stream


def _grant(file: int, access: Access, special_bits: int) -> None:
    if _ACCESS_LIST in _attribute_names(file):  # from the folder's default list
        os.removexattr(file, _ACCESS_LIST)
    mode = access.mode_without_list()
    with _if_allowed():
        os.chmod(file, mode | special_bits)
    if access.mask is not None:
        with _if_allowed():
            os.setxattr(file, _ACCESS_LIST, access.to_list())
            return
    if os.stat(file).st_mode & ~mode & _READ_OR_WRITE_BY_NON_OWNERS:
        raise IscError("Cannot be written: this drive would give more people access to the saved file.")


def _own_rights(path: Path) -> int:
    return sum(right for right in (os.R_OK, os.W_OK, os.X_OK) if os.access(path, right, effective_ids=True))


def _attributes_of(path: Path) -> dict[str, bytes]:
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
    return if_supported(or_refused_with=(errno.EPERM, errno.EACCES, errno.ENODATA))
