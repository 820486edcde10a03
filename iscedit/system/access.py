"""Describe who may read and write a file on POSIX: its mode and its access list, as one value."""

import struct
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Self

_ALL_RIGHTS = 0o7  # rwx

# Linux stores an access list as a version and then entries, ordered by tag and number.
_VERSION = struct.pack("<I", 2)
_ENTRY = struct.Struct("<HHI")  # tag, rights, number of the user or group
_NO_NUMBER = 0xFFFFFFFF  # in the entries that name no user or group


class _Tag(IntEnum):
    """Whom an entry of an access list is for."""

    OWNER = 1
    NAMED_USER = 2
    OWNING_GROUP = 4
    NAMED_GROUP = 8
    MASK = 16
    OTHERS = 32


@dataclass(frozen=True)
class Access:
    """Everyone's rights to one file, each as the three bits rwx.

    Only a file with an access list has a mask and named entries.
    """

    owner: int
    group: int  # the rights of the owning group
    others: int
    mask: int | None  # the most that the owning group and the named entries can give
    users: dict[int, int]  # the rights of each named user, by user ID
    groups: dict[int, int]  # the rights of each named group, by group ID

    @classmethod
    def from_mode(cls, mode: int) -> Self:
        return cls(
            owner=(mode >> 6) & _ALL_RIGHTS,
            group=(mode >> 3) & _ALL_RIGHTS,
            others=mode & _ALL_RIGHTS,
            mask=None,
            users={},
            groups={},
        )

    @classmethod
    def from_list(cls, stored: bytes) -> Self:
        """Read an access list in the form in which Linux stores it."""
        users = {}
        groups = {}
        rights_by_tag = {}
        for tag, rights, number in _ENTRY.iter_unpack(stored[len(_VERSION) :]):
            if tag == _Tag.NAMED_USER:
                users[number] = rights
            elif tag == _Tag.NAMED_GROUP:
                groups[number] = rights
            else:
                rights_by_tag[tag] = rights

        return cls(
            owner=rights_by_tag[_Tag.OWNER],
            group=rights_by_tag[_Tag.OWNING_GROUP],
            others=rights_by_tag[_Tag.OTHERS],
            mask=rights_by_tag.get(_Tag.MASK),
            users=users,
            groups=groups,
        )

    def to_list(self) -> bytes:
        """Return the access list in the form in which Linux stores it."""
        stored = _VERSION
        stored += _ENTRY.pack(_Tag.OWNER, self.owner, _NO_NUMBER)
        for user_id, rights in sorted(self.users.items()):
            stored += _ENTRY.pack(_Tag.NAMED_USER, rights, user_id)
        stored += _ENTRY.pack(_Tag.OWNING_GROUP, self.group, _NO_NUMBER)
        for group_id, rights in sorted(self.groups.items()):
            stored += _ENTRY.pack(_Tag.NAMED_GROUP, rights, group_id)
        if self.mask is not None:
            stored += _ENTRY.pack(_Tag.MASK, self.mask, _NO_NUMBER)
        stored += _ENTRY.pack(_Tag.OTHERS, self.others, _NO_NUMBER)
        return stored

    @property
    def has_list(self) -> bool:
        return self.mask is not None

    def mode_without_list(self) -> int:
        """Return the widest mode that gives nobody more than the list does.

        An entry may deny as well as grant. For example, everyone may read the file except one named
        user. A mode cannot single that user out, so neither the group nor the others may read.
        """
        # A named user may be a member of the owning group.
        group = self._common_rights(self.group, *self.users.values())

        # Without the list, named users and the members of named groups may count as others.
        others = self.others
        if self.users or self.groups:
            others &= self._common_rights(*self.users.values(), *self.groups.values())

        return (self.owner << 6) | (group << 3) | others

    def for_new_owner(self, former_owner: int, rights: int) -> Self:
        """Let the new owner keep the `rights` that they had, and give a list an entry for the former one."""
        users = self.users
        if self.has_list:
            users = users | {former_owner: self.owner}
        return replace(self, owner=rights, users=users)

    def for_new_group(self, former_group: int) -> Self:
        """Narrow the rights, since anyone may be in the new group and the former one counts as others.

        For example, rw-rw-r-- becomes rw-r--r--. A list also gets an entry for the former group,
        unless it has one already.
        """
        groups = self.groups
        if self.has_list and former_group not in groups:
            groups = groups | {former_group: self.group}

        others = self.others & self._common_rights(self.group)
        group = others & self._common_rights(*groups.values())
        return replace(self, group=group, others=others, groups=groups)

    def _common_rights(self, *entries: int) -> int:
        """Return the rights that every one of the entries gives, and that the mask lets through."""
        common = _ALL_RIGHTS if self.mask is None else self.mask
        for rights in entries:
            common &= rights
        return common
