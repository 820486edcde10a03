"""The changes that bring a document up to date with a broadcast."""

import re
from bisect import insort
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal

from iscedit.changes.proposal import Action, Change, Proposal, SatelliteChanges
from iscedit.gnss.delays import HALF_STEP, is_real
from iscedit.gnss.rinex.broadcast import Broadcast, Sender, Series
from iscedit.gnss.rinex.header import WHERE_TO_GET
from iscedit.gnss.signals import L5, Block, Signal, System
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.units import Unit
from iscedit.system.text import listed

# LNAV counts Tgd in steps of 2^-31 s, so it cannot improve on a value that it rounds to.
_HALF_LNAV_STEP = 16 * HALF_STEP


def propose_update(document: Document, broadcast: Broadcast, assigned: Mapping[int, int] = {}) -> Proposal:
    """`assigned` gives the SVN of PRNs for which the user overrules the satellite table."""
    proposal = Proposal(skipped=broadcast.refused + broadcast.skipped)
    if not broadcast.senders or not proposal.accepts(document):
        return proposal
    for svn, sender in sorted(_senders_by_svn(broadcast, assigned, proposal).items()):
        block = broadcast.table.block(broadcast.system, svn)
        record = None
        if svn in document.rows_of_svn:
            record = proposal.sound_record(document, svn)
            if record is None:
                continue
        elif not sender.has_cnav:
            continue
        prn = broadcast.system.prn_name(sender.prn)
        heard = _usable(sender, block)
        if changes := tuple(_changes(heard, record)):
            proposal.satellites.append(
                SatelliteChanges(svn, Action.EDIT if record else Action.ADD, changes, block, prn)
            )
        unlisted = heard.keys() - {change.signal for change in changes}
        proposal.notes += [
            f"SVN {svn}, {signal} {remark}; the last value is the one in this file."
            for signal, series in heard.items()
            if signal in unlisted and (remark := _variation(series))
        ]
    day = _last_day(broadcast)
    proposal.notes[:0] = _notes(broadcast, day, assigned)
    proposal.cautions += _cautions(document, broadcast, day, assigned)
    proposal.comment = _comment(broadcast, day)
    return proposal


def _senders_by_svn(
    broadcast: Broadcast, assigned: Mapping[int, int], proposal: Proposal
) -> dict[int, Sender]:
    """One satellite may have sent under several PRNs; the latest one names it."""
    by_svn: dict[int, Sender] = {}
    for sender in sorted(broadcast.senders.values(), key=lambda sender: (sender.last_epoch, sender.prn)):
        svn, objection = sender.svn, _misfit(sender, sender.svn, broadcast)
        advice = "The table is out of date: give the SVN, or load newer IGS metadata."
        if objection and sender.prn not in proposal.doubtful_prns:
            insort(proposal.doubtful_prns, sender.prn)
        if sender.prn in assigned and (objection or _is_latest_of_a_sound_prn(sender, broadcast)):
            svn, advice = assigned[sender.prn], "Check the SVN."
            objection = _misfit(sender, svn, broadcast) or _clash(sender, assigned, broadcast)
        if svn is None or objection:
            proposal.skipped.append(f"{broadcast.system.prn_name(sender.prn)}: {objection}. {advice}")
        else:
            by_svn.setdefault(svn, Sender(sender.prn, svn)).absorb(sender)
            by_svn[svn].prn = sender.prn
    return by_svn


def _is_latest_of_a_sound_prn(sender: Sender, broadcast: Broadcast) -> bool:
    """Where nothing is in doubt, the user's SVN is meant for the PRN's latest use alone."""
    uses = [each for each in broadcast.senders.values() if each.prn == sender.prn]
    return all(
        each.last_epoch <= sender.last_epoch and not _misfit(each, each.svn, broadcast) for each in uses
    )


def _misfit(sender: Sender, svn: int | None, broadcast: Broadcast) -> str:
    """Why this satellite cannot be the sender, if it cannot."""
    if svn is None:
        return f"the satellite table gives this PRN to no satellite on {sender.last_epoch:%Y-%m-%d}"
    block = broadcast.table.block(broadcast.system, svn)
    if block is None:
        return ""
    has_l5 = any(each.lowest or each.highest for signal, each in sender.modern.items() if signal in L5)
    for sent, is_sent, is_possible in (
        ("CNAV", sender.has_cnav, block.sends_cnav),
        ("L5 corrections", has_l5, Signal.L5I5 in block.signals),
        ("CNAV-2", "CNV2" in sender.messages, Signal.L1CD in block.signals),
    ):
        if is_sent and not is_possible:
            return f"it sends {sent}, so it cannot be SVN {svn}, a Block {block.name}"
    return ""


def _clash(sender: Sender, assigned: Mapping[int, int], broadcast: Broadcast) -> str:
    """A mistyped SVN must not overwrite a satellite that was heard under its own PRN that day."""
    svn = assigned[sender.prn]
    for other in broadcast.senders.values():
        is_same_day = other.last_epoch.date() == sender.last_epoch.date()
        if other.prn != sender.prn and is_same_day and assigned.get(other.prn, other.svn) == svn:
            return f"SVN {svn} is {broadcast.system.prn_name(other.prn)} in the same data"
    return ""


def _usable(sender: Sender, block: Block | None) -> dict[Signal, Series]:
    heard = sender.modern if sender.has_cnav else sender.legacy
    return {
        signal: heard[signal]
        for signal in Signal
        if signal in heard and (not block or signal in block.signals)
    }


def _changes(heard: Mapping[Signal, Series], record: Entry | None) -> Iterator[Change]:
    for signal, series in heard.items():
        last = series.last
        old = record.value(COLUMN_OF[signal]) if record else None
        if not _is_same(old, last.value, _HALF_LNAV_STEP if last.message == "LNAV" else HALF_STEP):
            yield Change(signal, old, last.value, last.message, last.transmitted, _variation(series))


def _is_same(old: Decimal | None, new: Decimal, tolerance: Decimal) -> bool:
    return old is not None and is_real(old) and abs(new - old) <= tolerance


def _variation(series: Series) -> str:
    if _is_same(series.lowest, series.highest, HALF_STEP):
        return ""
    return (
        f"varied from {Unit.NANOSECONDS.amount(series.lowest)} to {Unit.NANOSECONDS.labelled(series.highest)}"
    )


def _last_day(broadcast: Broadcast) -> date:
    """By transmission, since the last epochs of a daily file lie in the next day."""
    senders = broadcast.senders.values()
    times = [
        series.last.transmitted
        for each in senders
        for series in (*each.modern.values(), *each.legacy.values())
    ]
    return max(times or [each.last_epoch for each in senders]).date()


def _notes(broadcast: Broadcast, day: date, assigned: Mapping[int, int]) -> Iterator[str]:
    senders = broadcast.senders.values()
    if not any(sender.has_cnav for sender in senders):
        yield f"The source has no CNAV records, so it holds no ISC, only Tgd. {WHERE_TO_GET}"
    if day > broadcast.table.issued:
        yield (
            f"The source ({day}) is newer than the satellite table "
            f"({broadcast.table.issued}): a PRN may have passed to another satellite since."
        )
    if broadcast.system is System.QZSS:
        yield "QZSS satellites are numbered as the IGS does: check the SVNs against your ODTK catalog."
    for prn in sorted(assigned.keys() - {sender.prn for sender in senders}):
        yield f"{broadcast.system.prn_name(prn)} was given an SVN, but is not in the source."


def _cautions(
    document: Document, broadcast: Broadcast, day: date, assigned: Mapping[int, int]
) -> Iterator[str]:
    earlier = re.findall(r"// Updated on \S+ from the broadcast of ([-0-9]{10})", document.text())
    if (newest := max(earlier, default="")) > day.isoformat():
        yield f"This source ({day}) is older than the broadcast that the file was updated from ({newest})."
    for prn, svn in sorted(assigned.items()):
        satellite = broadcast.table.satellite(broadcast.system, svn)
        if satellite and any(span.end is None and span.prn != prn for span in satellite.prns):
            yield f"By the satellite table SVN {svn} is {satellite.last_prn_text()}. Is it really the one?"


def _comment(broadcast: Broadcast, day: date) -> str:
    names = re.sub("[^ -~]", "?", listed(sorted(set(broadcast.sources)), limit=2))
    return f"Updated on {date.today()} from the broadcast of {day} in {names}"
