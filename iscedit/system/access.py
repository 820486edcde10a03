"""Describe who may read and write a file on POSIX: its mode and its access list, as one value."""

import struct
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_
from typing import Self

# Linux stores an access list as a version and then entries, ordered by tag and number.
_VERSION = struct.pack("<I", 2)
_ENTRY = struct.Struct("<HHI")  # tag, rights, number of the user or group
_OWNER, _USER, _OWNING_GROUP, _GROUP, _MASK, _OTHERS = 1, 2, 4, 8, 16, 32
_UNNAMED = 0xFFFFFFFF


@dataclass(frozen=True)
class Access:
    """Rights are the three bits rwx. Only a file with an access list has a mask, and named entries."""

    owner: int
    group: int
    others: int
    mask: int | None
    users: dict[int, int]
    groups: dict[int, int]

    @classmethod
    def from_mode(cls, mode: int) -> Self:
        return cls(mode >> 6 & 7, mode >> 3 & 7, mode & 7, None, {}, {})

    @classmethod
    def from_list(cls, stored: bytes) -> Self:
        entries = list(_ENTRY.iter_unpack(stored[len(_VERSION) :]))
        by_tag = {tag: rights for tag, rights, _ in entries}
        users, groups = (
            {number: rights for tag, rights, number in entries if tag == kind} for kind in (_USER, _GROUP)
        )
        return cls(by_tag[_OWNER], by_tag[_OWNING_GROUP], by_tag[_OTHERS], by_tag.get(_MASK), users, groups)

    def to_list(self) -> bytes:
        entries = [
            (_OWNER, self.owner, _UNNAMED),
            *((_USER, rights, number) for number, rights in sorted(self.users.items())),
            (_OWNING_GROUP, self.group, _UNNAMED),
            *((_GROUP, rights, number) for number, rights in sorted(self.groups.items())),
            *([] if self.mask is None else [(_MASK, self.mask, _UNNAMED)]),
            (_OTHERS, self.others, _UNNAMED),
        ]
        return _VERSION + b"".join(_ENTRY.pack(*entry) for entry in entries)

    def mode_without_list(self) -> int:
        """Return the widest mode that gives nobody more than the list, whose entries may deny."""
        group = self._common(self.group, *self.users.values())
        named = [*self.users.values(), *self.groups.values()]
        others = self.others & self._common(*named) if named else self.others
        return self.owner << 6 | group << 3 | others

    def for_new_owner(self, former_owner: int, rights: int) -> Self:
        """Let the new owner keep the `rights` that they had, and give a list an entry for the former one."""
        users = self.users if self.mask is None else self.users | {former_owner: self.owner}
        return replace(self, owner=rights, users=users)

    def for_new_group(self, former_group: int) -> Self:
        """Narrow the rights, since anyone may be in the new group and the former one counts as others."""
        groups = self.groups if self.mask is None else {former_group: self.group} | self.groups
        others = self.others & self._common(self.group)
        return replace(self, group=others & self._common(*groups.values()), others=others, groups=groups)

    def _common(self, *rights: int) -> int:
        return reduce(and_, rights, 0o7 if self.mask is None else self.mask)
