"""Decide which satellite each PRN of a broadcast is, and refuse what does not fit."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from iscedit.changes.proposal import Proposal
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import CHANGE_PER_TGD, LARGE_CHANGE, NANOSECOND
from iscedit.gnss.plausibility.owners import exact_owner
from iscedit.gnss.plausibility.slips import against
from iscedit.gnss.rinex.summary import Broadcast, PrnRecords, summarise
from iscedit.gnss.satellites import PrnAssignment
from iscedit.gnss.signals import L5, Block, Signal, System, block_named
from iscedit.system.text import listed

_TABLE_LAG = timedelta(days=90)  # a table may not show yet what happened this long before its date
_WHERE_TO_FORGET = "under Tools > What Was Learnt, or with iscedit learnt --forget DAY"
# Moved to a Tgd of zero, L5I5 was +3.0 to +12.4 ns on every IIF, and -8.6 to -3.4 ns on every GPS III.
_BELOW_ANY_IIF = Decimal("-2.5") * NANOSECOND


class IdentifiedSatellite(NamedTuple):
    received: PrnRecords
    block: Block | None
    assignment: PrnAssignment | None  # if the user gave the SVN
    contradicts_table: bool  # though the table should know


def identified(
    broadcast: Broadcast, constellation: Constellation, assigned: Mapping[int, int], proposal: Proposal
) -> dict[int, IdentifiedSatellite]:
    """Group the records by SVN. If a satellite used several PRNs, the latest one names it."""
    system = constellation.system
    all_received = sorted(broadcast.by_prn.values(), key=lambda received: (received.last_epoch, received.prn))
    objections = {
        (each.prn, each.svn): _block_mismatch(each, each.svn, constellation) for each in all_received
    }
    given = {(each.prn, each.svn) for each in constellation.table.assignments if each.system is system}
    by_svn: dict[int, IdentifiedSatellite] = {}
    for received in all_received:
        svn, objection, assignment = received.svn, objections[received.prn, received.svn], None
        block = constellation.block(svn)
        advice = _advice(received, constellation, proposal) if objection else ""
        uses = [each for each in all_received if each.prn == received.prn]
        # Where nothing is in doubt, the user's SVN is meant for the PRN's latest use alone.
        is_in_doubt = any(objections[each.prn, each.svn] for each in uses)
        if received.prn in assigned and (objection or (received is uses[-1] and not is_in_doubt)):
            svn, advice = assigned[received.prn], "Check the SVN."
            objection = (
                _block_mismatch(received, svn, constellation)
                or _clash(received, assigned, broadcast)
                or (_contradiction(received, svn, constellation) if svn != received.svn else "")
            )
            since = datetime.combine(received.first_epoch, time())
            holds_until = max(constellation.table.issued, since.date())
            new_block = _block_of_new_satellite(received, system)
            assignment = PrnAssignment(system, received.prn, svn, since, new_block, holds_until)
            block = constellation.block(svn) or block_named(new_block)
        elif (received.prn, svn) in given:
            proposal.notes.append(
                f"{system.prn_name(received.prn)} is SVN {svn} because you said so. If that was a mistake, "
                f"remove that row and forget the PRN {_WHERE_TO_FORGET}."
            )
        if svn is None or objection:
            proposal.skipped.append(f"{system.prn_name(received.prn)}: {objection}. {advice}")
        else:
            joined = by_svn[svn].received if svn in by_svn else PrnRecords(received.prn, svn)
            joined.merge(received)
            joined.prn = received.prn
            is_doubtful = svn != received.svn and _table_should_know(received, svn, constellation)
            is_doubtful |= svn in by_svn and by_svn[svn].contradicts_table
            by_svn[svn] = IdentifiedSatellite(joined, block, assignment, is_doubtful)
    proposal.unresolved_prns = sorted(set(proposal.unresolved_prns))
    return by_svn


def _table_should_know(received: PrnRecords, svn: int, constellation: Constellation) -> bool:
    """Tell whether the table is newer than the records, or gives the satellite another PRN on their day."""
    day = received.last_epoch.date()
    return day < constellation.table.issued or bool(constellation._replace(day=day).prn(svn))


def _advice(received: PrnRecords, constellation: Constellation, proposal: Proposal) -> str:
    """Say what to do about a refused PRN, and ask for its SVN if the table may be out of date."""
    issued, day = constellation.table.issued, received.last_epoch.date()
    mislabelled = f"The record is older than the satellite table ({issued}), so it is probably mislabelled."
    if day < issued - _TABLE_LAG:
        return mislabelled
    proposal.unresolved_prns.append(received.prn)
    if day < issued:
        return f"{mislabelled} If the PRN has passed to another satellite after all, give the SVN."
    return "The table is out of date: give the SVN, or load newer IGS metadata."


def _last_values(received: PrnRecords, system: System) -> dict[Signal, Decimal]:
    return {signal: series.value for signal, series in summarise(received.records(system)[0]).items()}


def _block_mismatch(received: PrnRecords, svn: int | None, constellation: Constellation) -> str:
    """Say why a satellite of this SVN's block cannot have sent the records, or return nothing."""
    if svn is None:
        return f"the satellite table gives this PRN to no satellite on {received.last_epoch:%Y-%m-%d}"
    block = constellation.block(svn)
    if block is None:
        return ""
    records, _ = received.records(constellation.system)
    messages, last = {record.message for record in records}, _last_values(received, constellation.system)
    has_l5 = any(value for record in records for signal, value in record.delays if signal in L5)
    l5, tgd = last.get(Signal.L5I5), last.get(Signal.TGD)
    is_like_iii = (
        l5 is not None and tgd is not None and l5 - CHANGE_PER_TGD[Signal.L5I5] * tgd < _BELOW_ANY_IIF
    )
    for sent, is_sent, is_possible in (
        ("CNAV", messages != {"LNAV"}, block.sends_cnav),
        ("L5 corrections", has_l5, Signal.L5I5 in block.signals),
        ("CNAV-2", "CNV2" in messages, Signal.L1CD in block.signals),
        ("the delays of a GPS III", is_like_iii, block.name != "IIF"),
    ):
        if is_sent and not is_possible:
            return f"this PRN broadcasts {sent}, and so cannot be SVN {svn}, a Block {block.name}"
    return ""


def _clash(received: PrnRecords, assigned: Mapping[int, int], broadcast: Broadcast) -> str:
    """Object to the user's SVN if that satellite broadcast under another PRN on the same day."""
    svn = assigned[received.prn]
    for other in broadcast.by_prn.values():
        is_same_day = other.last_epoch.date() == received.last_epoch.date()
        if other.prn != received.prn and is_same_day and assigned.get(other.prn, other.svn) == svn:
            return f"SVN {svn} is {broadcast.system.prn_name(other.prn)} in the same data"
    return ""


def _contradiction(received: PrnRecords, svn: int, constellation: Constellation) -> str:
    """Say how the values differ from all that the satellite is known to broadcast, if they do."""
    values, history = _last_values(received, constellation.system), constellation.history(svn)
    if owner := exact_owner(values, svn, constellation):
        advice = _if_learnt_by_mistake(owner, constellation)
        return f"this PRN broadcasts the very values of SVN {owner}, not those of SVN {svn}{advice}"
    for signal, (nearest, _, _) in history.around(received.last_epoch.date()).items():
        is_far = signal in values and all(
            abs(values[signal] - sent.value) > LARGE_CHANGE for sent in history.series[signal]
        )
        if is_far and constellation.system is System.GPS:
            advice = _if_learnt_by_mistake(svn, constellation)
            difference = f"for {signal} {against(values[signal], nearest)}"
            return f"this PRN's values are not those of SVN {svn}: {difference}{advice}"
    return ""


def _if_learnt_by_mistake(svn: int, constellation: Constellation) -> str:
    """Say how to forget a satellite's values, if they were learnt and so may rest on a wrong SVN."""
    if not (days := sorted(constellation.history(svn).learnt_days)):
        return ""
    return f". If SVN {svn} was given by mistake, forget {listed(days)} {_WHERE_TO_FORGET}"


def _block_of_new_satellite(received: PrnRecords, system: System) -> str:
    """Take a satellite that no table lists for the newest block that has its signals."""
    if system is System.GPS:
        return "GPS-IIIA"
    return "QZS-2" if _last_values(received, system).get(Signal.L2C) else "QZS-3"
