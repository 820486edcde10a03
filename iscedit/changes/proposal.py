"""List changes for the user to review, and apply the chosen ones."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import LARGE_CHANGE, ZERO, canonical, is_not_set, is_real
from iscedit.gnss.known import Values
from iscedit.gnss.signals import Block, Signal
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Cell, Document, new_file_lines
from iscedit.isc.editing.cells import with_values
from iscedit.isc.editing.lines import with_comment_above_header, with_insertions
from iscedit.isc.editing.rows import blank_row, with_new_rows, without_satellites
from iscedit.isc.numbering import svns_of_prn_rows
from iscedit.isc.provenance import UpdateComment, is_of_other_system, nearer_broadcast, with_derived_svns
from iscedit.isc.syntax.entries import Entry
from iscedit.knowledge.learning import ReceivedDay
from iscedit.system.text import shortened

TGD_REMINDER = "Tgd changes here, but ODTK takes Tgd from its GNSS catalog: update the catalog too."


class Action(Enum):
    EDIT = auto()
    ADD = auto()
    REMOVE = auto()


class Change(NamedTuple):
    signal: Signal
    old: Decimal | None  # None in a new row, and where the cell cannot be read
    new: Decimal
    message: str = ""  # the broadcast message that it came in
    time: date | None = None  # with the time of day, if that is known
    remark: str = ""
    held_back: str = ""  # why it is not made unless the user ticks it
    is_derived: bool = False  # from the satellite's Tgd, and not read from a broadcast
    rounding: Decimal = ZERO  # of its source: a cell that is so near has the value already

    @property
    def is_in_cell(self) -> bool:
        if self.difference is not None and abs(self.difference) <= self.rounding:
            return True
        return self.old is not None and canonical(self.old) == canonical(self.new)

    @property
    def difference(self) -> Decimal | None:
        return (
            self.new - self.old if self.old is not None and is_real(self.old) and is_real(self.new) else None
        )

    @property
    def size(self) -> Decimal:
        """Return how much ODTK's value may change, since it may take the n/a marker for −35.7 m."""
        return ZERO if self.old is None else abs(self.new - self.old)

    @property
    def is_large(self) -> bool:
        return self.size > LARGE_CHANGE


class SourceValues(NamedTuple):
    """A source's values for one satellite, as changes that lack the old value."""

    prn: str
    block: Block | None
    changes: dict[Signal, Change]

    @classmethod
    def of(cls, values: Values, block: Block | None) -> "SourceValues":
        return cls("", block, {signal: Change(signal, None, value) for signal, value in values.items()})


class SatelliteChanges(NamedTuple):
    svn: int
    action: Action
    changes: tuple[Change, ...] = ()
    block: Block | None = None
    prn: str = ""

    @property
    def title(self) -> str:
        return f"{self.prn} → SVN {self.svn}" if self.prn else f"SVN {self.svn}"


@dataclass
class Proposal:
    satellites: list[SatelliteChanges] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)  # signs that the user has made a mistake
    skipped: list[str] = field(default_factory=list)
    unresolved_prns: list[int] = field(default_factory=list)  # skipped until the user gives their SVN
    question: str = ""  # that must be answered before anything can be proposed
    comment: str = ""  # goes into the file if anything is applied
    received: list[ReceivedDay] = field(default_factory=list)  # whether it changes a cell or not
    derived_svns: set[int] = field(default_factory=set)  # whose ISCs are offered as derived
    old_source_day: date | None = None  # the user is asked whether the file is for that day

    def ticked(self) -> list[SatelliteChanges]:
        """Return the changes that are made unless the user chooses otherwise."""
        return [
            each._replace(changes=changes)
            for each in self.satellites
            if (changes := tuple(change for change in each.changes if not change.held_back))
            or not each.changes
        ]

    def comment_on(self, chosen: Iterable[SatelliteChanges]) -> str:
        """Return the comment, naming the satellites that will hold derived ISCs if any of those is chosen."""
        taken = _with_derived_changes(chosen)
        unchanged = self.derived_svns - _with_derived_changes(self.satellites)
        return with_derived_svns(self.comment, taken | unchanged) if taken else self.comment

    def offer(self, document: Document, svn: int, source: SourceValues) -> None:
        """Add those of a satellite's values that the file lacks. What its marks protect is left unticked."""
        record = None
        if svn in document.rows_of_svn and not (record := self.usable_record(document, svn)):
            return
        changes = []
        for change in filter(None, map(source.changes.get, Signal)):
            change = change._replace(old=record.value(COLUMN_OF[change.signal]) if record else None)
            if mark := document.mark_keeping(svn, change.signal):
                reason = f" ({shortened(mark.reason, 80)})" if mark.reason else ""
                change = change._replace(held_back=f"it is kept{reason}")
            elif not record and document.is_partial:
                change = change._replace(held_back="the file is for only these satellites")
            if not change.is_in_cell:
                changes.append(change)
            elif change.remark:
                self.notes.append(
                    f"SVN {svn}, {change.signal} {change.remark}; the last value is the one in this file."
                )
        if changes:
            action = Action.EDIT if record else Action.ADD
            self.satellites.append(SatelliteChanges(svn, action, tuple(changes), source.block, source.prn))

    def accepts(self, document: Document, whose: str = "this file") -> bool:
        if document.has_misordered_header:
            self.skipped.append(
                f"Everything: the column header of {whose} is in the wrong order. Mend it first."
            )
        return not document.has_misordered_header

    def can_change(self, document: Document, constellation: Constellation) -> bool:
        """Tell whether it is clear where values go. If not, everything is listed as skipped."""
        if svns_of_prn_rows(document, constellation):
            self.skipped.append("Everything: the first column of this file holds PRNs. Mend it first.")
            return False
        return self.accepts(document)

    def warn_if_other_system(
        self, document: Document, constellation: Constellation, whose: str = "This file"
    ) -> None:
        if is_of_other_system(document, constellation):
            self.cautions.append(
                f"{whose} is for {constellation.system.other}, but is taken for {constellation.system} here: "
                "the two systems would be mixed, and one file must hold only one."
            )

    def usable_record(self, document: Document, svn: int, whose: str = "this file") -> Entry | None:
        """Return the satellite's record, or list it as skipped if it is repeated or incomplete."""
        first, *others = document.rows_of_svn[svn]
        if not others and document.records[first].is_complete:
            return document.records[first]
        fault = "is repeated" if others else "has too few or too many fields"
        self.skipped.append(f"SVN {svn}: its record in {whose} {fault}. Mend it first.")
        return None


def held_for_nearer_broadcast(
    updates: Iterable[UpdateComment],
    constellation: Constellation,
    svn: int,
    signal: Signal,
    own: Decimal | None,
) -> str:
    """Say why the known values are not to replace the file's own, if it has that from a nearer broadcast."""
    known = constellation.nearest_values(svn).get(signal, ZERO)
    if own is None or not is_real(own) or is_not_set(signal, own) or (not own and abs(known) > LARGE_CHANGE):
        return ""  # the cell was never filled
    if not (day := nearer_broadcast(updates, constellation, svn, signal, own)):
        return ""
    return f"the file was updated from a {'nearer' if constellation.day else 'later'} broadcast ({day})"


def _with_derived_changes(satellites: Iterable[SatelliteChanges]) -> set[int]:
    return {each.svn for each in satellites if any(change.is_derived for change in each.changes)}


def changes_tgd(satellites: Iterable[SatelliteChanges]) -> bool:
    return any(change.signal is Signal.TGD for each in satellites for change in each.changes)


def applied(document: Document, chosen: Iterable[SatelliteChanges], comment: str = "") -> Document:
    values: dict[Cell, Decimal] = {}
    added, removed = {}, []
    for each in chosen:
        if each.action is Action.ADD:
            given = {change.signal: change.new for change in each.changes}
            added[each.svn] = [given.get(*pair) for pair in zip(Signal, blank_row(each.block), strict=True)]
        elif each.action is Action.REMOVE:
            removed += document.rows_of_svn[each.svn]
        else:
            row = document.rows_of_svn[each.svn][0]
            values |= {(row, COLUMN_OF[change.signal]): change.new for change in each.changes}
    if not (values or added or removed):
        return document
    if not document.text().strip():
        document = with_insertions(document, {0: new_file_lines(None)})
    document = with_new_rows(
        without_satellites(with_values(document, values), removed, keep_notes=True), added
    )
    return with_comment_above_header(document, comment) if comment else document
