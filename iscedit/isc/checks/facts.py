"""What the checks on values need to know beside the record itself."""

from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_real
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.provenance import Update, is_of_other_system, updates_of
from iscedit.isc.syntax.entries import Entry


class Standing(NamedTuple):
    is_foreign: bool = False  # the row is of the other system
    other_owner: int | None = None  # the satellite whose values it holds in place of its own


class Facts(NamedTuple):
    constellation: Constellation
    is_overruled: bool  # the file says that it is of the other system
    columns_in_doubt: bool
    updates: tuple[Update, ...]

    @classmethod
    def of(cls, document: Document, constellation: Constellation) -> "Facts":
        is_overruled = is_of_other_system(document, constellation)
        return cls(constellation, is_overruled, document.columns_in_doubt, updates_of(document))

    def standing(self, record: Entry) -> Standing:
        return _standing(record, self.constellation, self.is_overruled)

    def can_judge(self, record: Entry) -> bool:
        """Not where one other problem says it all."""
        return not (self.columns_in_doubt or any(self.standing(record)))


@lru_cache(maxsize=512)  # the row of every known satellite is asked after every edit
def _standing(record: Entry, constellation: Constellation, is_overruled: bool) -> Standing:
    system = constellation.system
    if record.svn in constellation.svns_of(system.other):
        # A Block I shares its SVN with QZSS, but has no ISCs.
        iscs = (value for signal, value in record.delays().items() if signal not in (Signal.TGD, Signal.L1CA))
        if system is System.QZSS or is_overruled or any(value and is_real(value) for value in iscs):
            return Standing(is_foreign=True)
    if not constellation.satellite(record.svn):
        return Standing()
    return Standing(other_owner=constellation.other_owner(record.delays(), record.svn))
