"""Offer the known broadcasts as the source of an update."""

from datetime import date, timedelta

from iscedit.changes.proposal import Change, Proposal, SourceValues
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_real, is_same
from iscedit.isc.document import Document
from iscedit.isc.provenance import last_broadcast, updates_of
from iscedit.system.text import counted

BUILT_IN = "the built-in values"
_YEAR = timedelta(days=365)


def age_caution(constellation: Constellation) -> str:
    days = constellation.in_service().values()
    if not (old := [day for day in days if date.today() - day > _YEAR]):
        return ""
    return (
        f"The built-in values of {counted(len(old), 'satellite')} are more than a year old ({min(old)}). "
        "A recent navigation file gives today's."
    )


def built_in_offers(
    document: Document, constellation: Constellation, proposal: Proposal
) -> dict[int, SourceValues]:
    offers, kept = {}, 0
    updates, in_service = updates_of(document), constellation.in_service()
    for svn, history in constellation.known.histories(constellation.system).items():
        if svn not in document.rows_of_svn and svn not in in_service:
            continue
        held, updated = document.delays_of(svn), last_broadcast(updates, svn)
        offer = offers[svn] = SourceValues(constellation.prn(svn), constellation.block(svn), {})
        for signal, (day, value) in history.last.items():
            own = held.get(signal)
            if own and is_real(own) and updated > day.isoformat():  # it may well be the newer one
                kept += not is_same(own, value)
            else:
                offer.changes[signal] = Change(signal, None, value, "built-in", day)
    if kept:
        proposal.notes.append(
            f"Kept {counted(kept, 'value')} that differ from the built-in ones, "
            f"because the file was updated from a later broadcast ({last_broadcast(updates)})."
        )
    proposal.cautions += filter(None, [age_caution(constellation)])
    return offers
