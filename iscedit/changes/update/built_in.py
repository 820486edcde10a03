"""Offer the known broadcasts as the source of an update."""

from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import NamedTuple

from iscedit.changes.offering import SourceValues
from iscedit.changes.proposal import Change, Remarks
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import HALF_STEP, LARGE_CHANGE, LARGE_CHANGE_TEXT, ZERO, is_not_set, is_real
from iscedit.gnss.signals import Signal
from iscedit.isc.document import Document
from iscedit.isc.provenance import UpdateComment, nearer_broadcast, updates_of
from iscedit.system.text import listed


class KnownValues(NamedTuple):
    sources: dict[int, SourceValues]  # by SVN
    remarks: Remarks


def known_values(
    document: Document, constellation: Constellation, received_svns: Collection[int]
) -> KnownValues:
    """Take each satellite's nearest known day, for the file's satellites and those in service.

    `received_svns` are those that a navigation file covers too, so that their known values matter less.
    """
    in_service = constellation.in_service()
    svns = [svn for svn in constellation.histories() if svn in document.rows_of_svn or svn in in_service]
    unlaunched = [svn for svn in svns if not constellation.is_launched(svn)]

    updates = updates_of(document)
    sources = {svn: _source(svn, document, constellation, updates) for svn in svns if svn not in unlaunched}

    notes = []
    known_days = constellation.known_days()
    if constellation.day:
        where = " where the navigation data has none" if received_svns else ""
        notes.append(f"The ISC file is for {constellation.day}, so the update uses {known_days}{where}.")
    if unlaunched:
        notes.append(f"SVN {listed(unlaunched, 8)} had not been launched by then, and will not be changed.")

    cautions = []
    uncovered = [svn for svn in sources if svn not in received_svns and document.wants(svn)]
    in_doubt = [svn for svn in uncovered if _changed_around_the_day(svn, constellation)]
    if in_doubt:
        cautions.append(
            f"SVN {listed(in_doubt, 8)}: The known values before and after {constellation.day} differ "
            f"by over {LARGE_CHANGE_TEXT}. The nearer ones are offered, and may be that far off. "
            "DLR's file for that day has the real values."
        )

    # The caution advises a navigation file, which is no help for the satellites that one covers already.
    uncovered_in_service = [svn for svn in uncovered if svn in in_service]
    if uncovered_in_service and (caution := constellation.known_days(uncovered_in_service).caution):
        cautions.append(caution)
    return KnownValues(sources, Remarks(notes, cautions))


def _source(
    svn: int, document: Document, constellation: Constellation, updates: Iterable[UpdateComment]
) -> SourceValues:
    in_file = document.delays_of(svn)
    changes = {
        signal: Change(
            signal,
            old=None,
            new=known.value,
            message="learnt" if known.is_learnt else "built-in",
            time=known.day,
            held_back=_held_for_nearer_broadcast(updates, constellation, svn, signal, in_file.get(signal)),
            rounding=HALF_STEP,
        )
        for signal, known in constellation.nearest(svn).items()
    }
    return SourceValues(constellation.prn(svn), constellation.block(svn), changes)


def _changed_around_the_day(svn: int, constellation: Constellation) -> bool:
    return any(
        abs(around.nearest.value - around.other_side.value) > LARGE_CHANGE
        for around in constellation.around(svn).values()
    )


def _held_for_nearer_broadcast(
    updates: Iterable[UpdateComment],
    constellation: Constellation,
    svn: int,
    signal: Signal,
    in_file: Decimal | None,
) -> str:
    """Say why the known value is not to replace the file's, if the file has that from a nearer broadcast."""
    if in_file is None or not is_real(in_file) or is_not_set(signal, in_file):
        return ""
    # A zero may be a real value, but not where the satellite is known to send something far from it.
    known = constellation.nearest_values(svn).get(signal, ZERO)
    if in_file == 0 and abs(known) > LARGE_CHANGE:
        return ""

    day = nearer_broadcast(updates, constellation, svn, signal, in_file)
    if day is None:
        return ""
    return f"the file was updated from a {'nearer' if constellation.day else 'later'} broadcast ({day})"
