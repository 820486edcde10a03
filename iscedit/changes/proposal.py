"""Define a proposal: the changes that the user reviews, and what is said beside them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from iscedit.gnss.delays import LARGE_CHANGE, ZERO, canonical, is_real
from iscedit.gnss.signals import Block, Signal
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Cell, Document, new_file_lines
from iscedit.isc.editing.cells import with_values
from iscedit.isc.editing.lines import with_comment_above_header, with_insertions
from iscedit.isc.editing.rows import blank_row, with_new_rows, without_satellites
from iscedit.isc.provenance import with_derived_svns
from iscedit.knowledge.learning import ReceivedDay

TGD_REMINDER = "ODTK takes Tgd from its GNSS catalog, not from this file, so update the catalog too."


class Action(Enum):
    EDIT = auto()
    ADD = auto()
    REMOVE = auto()


class Change(NamedTuple):
    """A new value for one cell."""

    signal: Signal
    old: Decimal | None  # None in a new row, and where the cell cannot be read
    new: Decimal
    message: str = ""  # the broadcast message that it came in
    time: date | None = None  # with the time of day, if that is known
    remark: str = ""
    held_back: str = ""  # why it is not made unless the user ticks it
    is_derived: bool = False  # from the satellite's Tgd, and not read from a broadcast
    rounding: Decimal = ZERO  # of its source: a cell that is so near has the value already
    changed_by: str = ""  # in a conflict: who has made the two sides differ

    @property
    def is_in_cell(self) -> bool:
        """Tell whether the cell has this value already."""
        if self.difference is not None and abs(self.difference) <= self.rounding:
            return True
        return self.old is not None and canonical(self.old) == canonical(self.new)

    @property
    def difference(self) -> Decimal | None:
        """Return new minus old, if both are real delays."""
        if self.old is None or not is_real(self.old) or not is_real(self.new):
            return None
        return self.new - self.old

    @property
    def size(self) -> Decimal:
        """Return how much ODTK's value may change, since it may take the n/a marker for −35.7 m."""
        return ZERO if self.old is None else abs(self.new - self.old)

    @property
    def is_large(self) -> bool:
        return self.size > LARGE_CHANGE


class SatelliteChanges(NamedTuple):
    svn: int
    action: Action
    changes: tuple[Change, ...] = ()  # none if the satellite is removed
    block: Block | None = None
    prn: str = ""
    remark: str = ""  # in a conflict: who has added or removed the satellite

    @property
    def title(self) -> str:
        return f"{self.prn} → SVN {self.svn}" if self.prn else f"SVN {self.svn}"

    @property
    def has_derived_changes(self) -> bool:
        return any(change.is_derived for change in self.changes)


@dataclass(frozen=True)
class Remarks:
    """What one step of the work has to tell the user. The steps' remarks are added up with +."""

    notes: Sequence[str] = ()
    cautions: Sequence[str] = ()  # signs that a value may be wrong
    skipped: Sequence[str] = ()  # parts of the source that were not used, each with its cause

    def __add__(self, other: "Remarks") -> "Remarks":
        return Remarks(
            [*self.notes, *other.notes], [*self.cautions, *other.cautions], [*self.skipped, *other.skipped]
        )


@dataclass
class Proposal:
    """All that a review shows. Only an update fills the fields from `comment` on."""

    satellites: list[SatelliteChanges] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    question: str = ""  # that must be answered before anything can be applied
    comment: str = ""  # goes into the file if anything is applied
    unresolved_prns: list[int] = field(default_factory=list)  # skipped until the user gives their SVN
    received: list[ReceivedDay] = field(default_factory=list)  # whether it changes a cell or not
    derived_svns: set[int] = field(default_factory=set)  # whose ISCs are offered as derived

    @classmethod
    def of(cls, remarks: Remarks, satellites: Iterable[SatelliteChanges] = ()) -> "Proposal":
        return cls(list(satellites), list(remarks.notes), list(remarks.cautions), list(remarks.skipped))

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.notes, self.cautions, self.skipped)

    def ticked(self) -> list[SatelliteChanges]:
        """Return the changes that are made unless the user chooses otherwise."""
        ticked = []
        for satellite in self.satellites:
            changes = tuple(change for change in satellite.changes if not change.held_back)
            if changes or satellite.action is Action.REMOVE:
                ticked.append(satellite._replace(changes=changes))
        return ticked

    def comment_on(self, chosen: Iterable[SatelliteChanges]) -> str:
        """Return the comment for the file. If derived ISCs are chosen, it names all that will hold such."""
        taken = {satellite.svn for satellite in chosen if satellite.has_derived_changes}
        if not taken:
            return self.comment
        offered = {satellite.svn for satellite in self.satellites if satellite.has_derived_changes}
        in_file_already = self.derived_svns - offered
        return with_derived_svns(self.comment, taken | in_file_already)


def changes_tgd(satellites: Iterable[SatelliteChanges]) -> bool:
    return any(change.signal is Signal.TGD for satellite in satellites for change in satellite.changes)


def applied(document: Document, chosen: Iterable[SatelliteChanges], comment: str = "") -> Document:
    """Make the chosen changes, and add the comment if there are any."""
    new_values: dict[Cell, Decimal] = {}
    new_rows: dict[int, list[Decimal]] = {}
    removed_rows: list[int] = []
    for satellite in chosen:
        if satellite.action is Action.ADD:
            new_rows[satellite.svn] = _new_row(satellite)
        elif satellite.action is Action.REMOVE:
            removed_rows += document.rows_of_svn[satellite.svn]
        else:
            row = document.rows_of_svn[satellite.svn][0]
            for change in satellite.changes:
                new_values[row, COLUMN_OF[change.signal]] = change.new
    if not (new_values or new_rows or removed_rows):
        return document

    if not document.text().strip():
        document = with_insertions(document, {0: new_file_lines(None)})
    document = with_values(document, new_values)
    document = without_satellites(document, removed_rows, keep_notes=True)
    document = with_new_rows(document, new_rows)
    return with_comment_above_header(document, comment) if comment else document


def _new_row(satellite: SatelliteChanges) -> list[Decimal]:
    given = {change.signal: change.new for change in satellite.changes}
    blanks = zip(Signal, blank_row(satellite.block), strict=True)
    return [given.get(signal, blank) for signal, blank in blanks]
