"""What the checks on values need to know beside the record itself."""

from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_real
from iscedit.gnss.known import Sent
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.provenance import last_broadcast, stated_system
from iscedit.isc.syntax.entries import Entry


class Facts(NamedTuple):
    constellation: Constellation
    is_overruled: bool  # the file says that it is of the other system
    columns_in_doubt: bool
    last_broadcast: str  # as the file's comments have it

    @classmethod
    def of(cls, document: Document, constellation: Constellation) -> "Facts":
        is_overruled = stated_system(document, constellation) not in (None, constellation.system)
        return cls(constellation, is_overruled, document.columns_in_doubt, last_broadcast(document))

    def is_foreign(self, record: Entry) -> bool:
        """Whether the row is of the other system. A Block I shares its SVN with QZSS, but has no ISCs."""
        system = self.constellation.system
        if self.constellation.system_of(record.svn) in (None, system):
            return False
        iscs = (value for signal, value in record.delays().items() if signal not in (Signal.TGD, Signal.L1CA))
        return system is System.QZSS or self.is_overruled or any(value and is_real(value) for value in iscs)

    def can_judge(self, record: Entry) -> bool:
        """Not where one other problem says it all."""
        return not (self.columns_in_doubt or self.is_foreign(record) or self.other_owner(record))

    def other_owner(self, record: Entry) -> int | None:
        """The satellite whose values this row holds in place of its own."""
        return _other_owner(record, self.constellation) if self.constellation.satellite(record.svn) else None

    def is_newer_than(self, sent: Sent) -> bool:
        return self.last_broadcast > sent.day.isoformat()


@lru_cache(maxsize=512)  # every row is asked after every edit
def _other_owner(record: Entry, constellation: Constellation) -> int | None:
    return constellation.other_owner(record.delays(), record.svn)
