"""Follow what one window knows: what is stored, and what its document would teach once it is saved."""

from collections.abc import Sequence

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.satellites import SatelliteTable
from iscedit.isc.document import Document
from iscedit.knowledge.learning import (
    Learnt,
    ReceivedDay,
    believed_constellation,
    built_in_constellation,
    learnable,
    read_learnt,
    remember,
)


class Learner:
    """The stores are read when a document is opened and when they change, never for an edit.

    Attributes:
        complaints: One sentence for each store that could not be read.
        _stored: What the stores held when they were last read.
        _received: What this document's updates brought, and is not stored yet.
        _table: The metadata that was loaded in this window. It serves even if it could not be stored.
        _unsaved: What saving would have taught when `known_with` was last asked.
        _constellation: That answer, which is given again while nothing changes.
    """

    def __init__(self) -> None:
        self._built_in = built_in_constellation()
        self._received: list[ReceivedDay] = []
        self._table: SatelliteTable | None = None
        self._unsaved = Learnt()
        self._constellation: Constellation | None = None
        self._read_stores()

    def known_with(self, document: Document) -> Constellation:
        """Return what is known, with what saving the document would teach."""
        unsaved = learnable(document, self._received)._replace(table=self._table)
        if self._constellation is None or unsaved != self._unsaved:
            self._constellation = believed_constellation(self._built_in, self._stored, unsaved)
            self._unsaved = unsaved
        return self._constellation

    def start_document(self) -> None:
        self._received = []
        self._read_stores()  # another process may have learnt or forgotten something meanwhile

    def receive(self, received: Sequence[ReceivedDay]) -> None:
        self._received += received

    def learn_from(self, saved: Document) -> None:
        """Store what a document that is on disk holds of what was received, or raise IscError."""
        new = learnable(saved, self._received)
        if new.is_empty:
            return
        remember(new)

        # What was not in this version of the document may be in the next one that is saved.
        self._received = [day for day in self._received if learnable(saved, [day]).is_empty]
        self._read_stores()

    def use_metadata(self, table: SatelliteTable) -> None:
        """Use the table from now on, or raise IscError if that holds for this window only."""
        self._table = table
        remember(Learnt(table=table))

    def reload(self) -> None:
        """Read the stores again, since something in them may have been forgotten."""
        self._table = None
        self._read_stores()

    def _read_stores(self) -> None:
        self._stored, self.complaints = read_learnt()
        self._constellation = None
