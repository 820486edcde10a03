"""Compare the user's version with the file that another program has changed, and say who changed what."""

from dataclasses import replace
from decimal import Decimal

from iscedit.changes.compare import Sides, propose_comparison
from iscedit.changes.proposal import Action, Proposal, SatelliteChanges
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import canonical
from iscedit.gnss.signals import Signal
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document

_SIDES = Sides(ours="your version", theirs="the file on disk")
_YOU = "you"
_OTHER_PROGRAM = "the other program"
_BOTH = "both"


def propose_conflict(
    ours: Document, theirs: Document, base: Document, constellation: Constellation
) -> Proposal:
    """Propose the values on disk. `base` is the version that was last read or saved, where both began."""
    proposal = propose_comparison(ours, theirs, constellation, _SIDES)
    return replace(proposal, satellites=[_attributed(satellite, base) for satellite in proposal.satellites])


def _attributed(satellite: SatelliteChanges, base: Document) -> SatelliteChanges:
    was_in_base = satellite.svn in base.rows_of_svn
    if satellite.action is Action.ADD:  # only the file on disk has it
        remark = f"removed by {_YOU}" if was_in_base else f"added by {_OTHER_PROGRAM}"
        return satellite._replace(remark=remark)
    if satellite.action is Action.REMOVE:  # only the user's version has it
        remark = f"removed by {_OTHER_PROGRAM}" if was_in_base else f"added by {_YOU}"
        return satellite._replace(remark=remark)

    changes = []
    for change in satellite.changes:
        base_value = _value_in(base, satellite.svn, change.signal)
        if not was_in_base:
            changed_by = _BOTH
        elif _is_same(change.old, base_value):
            changed_by = _OTHER_PROGRAM
        elif _is_same(change.new, base_value):
            changed_by = _YOU
        else:
            changed_by = _BOTH
        changes.append(change._replace(changed_by=changed_by))
    return satellite._replace(changes=tuple(changes))


def _value_in(document: Document, svn: int, signal: Signal) -> Decimal | None:
    rows = document.rows_of_svn.get(svn)
    return document.records[rows[0]].value(COLUMN_OF[signal]) if rows else None


def _is_same(first: Decimal | None, second: Decimal | None) -> bool:
    """Compare two cells' values, of which None stands for one that cannot be read."""
    if first is None or second is None:
        return first is second
    return canonical(first) == canonical(second)
