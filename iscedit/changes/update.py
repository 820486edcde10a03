"""Propose the changes that bring a document up to date, from navigation files or the built-in values."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from iscedit.changes.built_in import BUILT_IN, built_in_offers
from iscedit.changes.identify import identified
from iscedit.changes.proposal import Action, Change, Proposal, SatelliteChanges, SourceValues
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import HALF_STEP, LNAV_STEP, is_real, is_same
from iscedit.gnss.downloads import WHERE_TO_GET
from iscedit.gnss.known import DailyValues
from iscedit.gnss.rinex.summary import Broadcast, SignalSummary, summarise
from iscedit.gnss.signals import Signal, System
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.provenance import last_broadcast, update_comment, updates_of
from iscedit.isc.units import Unit
from iscedit.system.text import listed

_MOST = 0.75  # of the satellites; the comment on a source with fewer names them


def propose_update(
    document: Document,
    constellation: Constellation,
    broadcast: Broadcast | None,
    assigned: Mapping[int, int] = {},
    built_in: bool = False,
) -> Proposal:
    """Propose a source's values. `assigned` gives the SVN of PRNs where the user overrules the table."""
    proposal = Proposal(skipped=broadcast.refused + broadcast.skipped if broadcast else [])
    proposal.notes += broadcast.notes if broadcast else []
    if not (built_in or (broadcast and broadcast.by_prn)) or not proposal.accepts(document):
        return proposal
    proposal.warn_if_other_system(document, constellation)
    offers = built_in_offers(document, constellation, proposal) if built_in else {}
    sources = [BUILT_IN] * built_in
    in_service = constellation.in_service()
    day, covered = min(in_service.values(), default=None), None  # every built-in value is at least that new
    if broadcast and broadcast.by_prn:
        for svn, offer in _received_values(broadcast, constellation, assigned, proposal).items():
            known = offers[svn].changes if svn in offers else {}
            offers[svn] = offer._replace(changes=known | offer.changes)  # what the user gave always wins
        records = [
            record
            for received in broadcast.by_prn.values()
            for record in received.records(broadcast.system)[0]
        ]
        # By transmission, since the last epochs of a daily file lie in the next day.
        day = max(record.time for record in records).date()
        has_cnav = any(record.message != "LNAV" for record in records)
        with_iscs = [each.svn for each in proposal.received if each.values.keys() - {Signal.TGD}]
        covered = None if with_iscs and len(with_iscs) >= _MOST * len(in_service) else with_iscs
        sources[:0] = sorted(set(broadcast.sources))
        proposal.notes[:0] = _notes(broadcast, day, has_cnav, assigned)
        proposal.cautions += _cautions(document, constellation, day, assigned)
    if constellation.system is System.QZSS:
        proposal.notes.append("QZSS has the IGS's SVNs here: check them against your ODTK catalog.")
    for svn, offer in sorted(offers.items()):
        _propose(proposal, document, svn, offer)
    if day:
        proposal.comment = update_comment(constellation.system, day, listed(sources, limit=2), covered)
    return proposal


def _received_values(
    broadcast: Broadcast, constellation: Constellation, assigned: Mapping[int, int], proposal: Proposal
) -> dict[int, SourceValues]:
    system, offers, other_tgds = broadcast.system, {}, []
    for svn, (received, block) in identified(broadcast, constellation, assigned, proposal).items():
        prn = system.prn_name(received.prn)
        records, outliers = received.records(system)
        proposal.notes += [
            f"{prn}: ignored the last record ({record.epoch:%Y-%m-%d %H:%M}), which alone is over 1.5 ns "
            "from the earlier ones and so is probably another satellite's."
            for record in outliers
        ]
        if records[-1].message == "LNAV" and block and block.has_own_lnav_tgd:
            other_tgds.append(prn)
            continue
        summaries = {
            signal: each
            for signal, each in summarise(records).items()
            if not block or signal in block.signals
        }
        changes = {
            signal: Change(signal, None, each.value, each.record.message, each.record.time, _variation(each))
            for signal, each in summaries.items()
        }
        offers[svn] = SourceValues(prn, block, changes)
        values = {signal: each.value for signal, each in summaries.items()}
        if owner := constellation.true_owner(values, svn):
            proposal.cautions.append(
                f"{prn} has the very values of SVN {owner}: its records may be mislabelled."
            )
        proposal.received.append(DailyValues(system, svn, records[-1].time.date(), values))
    if other_tgds:
        proposal.notes.append(
            f"{listed(sorted(other_tgds))}: LNAV's Tgd is not used, since it is another quantity here."
        )
    return offers


def _propose(proposal: Proposal, document: Document, svn: int, offer: SourceValues) -> None:
    record = None
    if svn in document.rows_of_svn:
        if not (record := proposal.usable_record(document, svn)):
            return
    elif offer.changes.keys() <= {Signal.TGD}:  # a row without ISCs would only look filled in
        return
    changes = []
    for signal in Signal:
        if change := offer.changes.get(signal):
            old = record.value(COLUMN_OF[signal]) if record else None
            if not _is_held(old, change):
                changes.append(change._replace(old=old))
            elif change.remark:
                proposal.notes.append(
                    f"SVN {svn}, {signal} {change.remark}; the last value is the one in this file."
                )
    if changes:
        action = Action.EDIT if record else Action.ADD
        proposal.satellites.append(SatelliteChanges(svn, action, tuple(changes), offer.block, offer.prn))


def _is_held(old: Decimal | None, change: Change) -> bool:
    """Tell whether the cell has the value already, to within half a step of its message."""
    tolerance = LNAV_STEP / 2 if change.message == "LNAV" else HALF_STEP
    return old is not None and is_real(old) and abs(change.new - old) <= tolerance


def _variation(summary: SignalSummary) -> str:
    if is_same(summary.lowest, summary.highest):
        return ""
    return (
        f"varied from {Unit.NANOSECONDS.amount(summary.lowest)} "
        f"to {Unit.NANOSECONDS.labelled(summary.highest)}"
    )


def _notes(broadcast: Broadcast, day: date, has_cnav: bool, assigned: Mapping[int, int]) -> Iterator[str]:
    if not has_cnav:
        yield f"The source has no CNAV records, so it holds no ISC, only Tgd. {WHERE_TO_GET}"
    if day > broadcast.table.issued:
        yield (
            f"The source ({day}) is newer than the satellite table "
            f"({broadcast.table.issued}): a PRN may have passed to another satellite since."
        )
    for prn in sorted(assigned.keys() - {received.prn for received in broadcast.by_prn.values()}):
        yield f"{broadcast.system.prn_name(prn)} was given an SVN, but is not in the source."


def _cautions(
    document: Document, constellation: Constellation, day: date, assigned: Mapping[int, int]
) -> Iterator[str]:
    if (newest := last_broadcast(updates_of(document))) > day.isoformat():
        yield f"This source ({day}) is older than the broadcast that the file was updated from ({newest})."
    for prn, svn in sorted(assigned.items()):
        if (its_own := constellation.prn(svn)) not in ("", constellation.system.prn_name(prn)):
            yield f"By the satellite table SVN {svn} is PRN {its_own}. Is it really the one?"
