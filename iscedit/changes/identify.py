"""Decides which satellite each PRN of a broadcast is, and refuses what does not fit."""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from iscedit.changes.proposal import Proposal
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import FAR, NANOSECOND
from iscedit.gnss.rinex.summary import Broadcast, Sender, series_of
from iscedit.gnss.satellites import Holder
from iscedit.gnss.signals import L5, Block, Signal, System, block_named
from iscedit.isc.checks.slips import against

_TABLE_LAG = timedelta(days=90)  # a table may not show yet what happened this long before its date
# L5I5 + 0.793 Tgd was +3.0 to +12.4 ns on every IIF, and -8.6 to -3.4 ns on every GPS III.
_L5_FACTOR, _BELOW_ANY_IIF = Decimal("0.793"), Decimal("-2.5") * NANOSECOND


class Identified(NamedTuple):
    sender: Sender
    block: Block | None


def identified(
    broadcast: Broadcast, constellation: Constellation, assigned: Mapping[int, int], proposal: Proposal
) -> dict[int, Identified]:
    """By SVN. One satellite may have sent under several PRNs; the latest one names it."""
    system = constellation.system
    senders = sorted(broadcast.senders.values(), key=lambda sender: (sender.last_epoch, sender.prn))
    objections = {id(sender): _misfit(sender, sender.svn, constellation) for sender in senders}
    by_svn: dict[int, Identified] = {}
    for sender in senders:
        svn, objection = sender.svn, objections[id(sender)]
        block = constellation.block(svn)
        advice = _advice(sender, constellation, proposal) if objection else ""
        uses = [each for each in senders if each.prn == sender.prn]
        # Where nothing is in doubt, the user's SVN is meant for the PRN's latest use alone.
        is_meant = objection or (sender is uses[-1] and not any(objections[id(each)] for each in uses))
        if sender.prn in assigned and is_meant:
            svn, advice = assigned[sender.prn], "Check the SVN."
            objection = (
                _misfit(sender, svn, constellation)
                or _clash(sender, assigned, broadcast)
                or (_contradiction(sender, svn, constellation) if svn != sender.svn else "")
            )
            since = datetime.combine(sender.first_epoch, time())
            holder = Holder(system, sender.prn, svn, since, _block_of_a_newcomer(sender, system))
            block = constellation.block(svn) or block_named(holder.igs_block)
            proposal.holders += [] if objection else [holder]
        if svn is None or objection:
            proposal.skipped.append(f"{system.prn_name(sender.prn)}: {objection}. {advice}")
        else:
            joined = by_svn.setdefault(svn, Identified(Sender(sender.prn, svn), block)).sender
            joined.absorb(sender)
            joined.prn = sender.prn
    proposal.doubtful_prns = sorted(set(proposal.doubtful_prns))
    return by_svn


def _advice(sender: Sender, constellation: Constellation, proposal: Proposal) -> str:
    """Also notes the PRN as one to ask about, unless the table must know better."""
    issued, day = constellation.table.issued, sender.last_epoch.date()
    mislabelled = f"The record is older than the satellite table ({issued}), so it is probably mislabelled."
    if day < issued - _TABLE_LAG:
        return mislabelled
    proposal.doubtful_prns.append(sender.prn)
    if day < issued:
        return f"{mislabelled} If the PRN has passed to another satellite after all, give the SVN."
    return "The table is out of date: give the SVN, or load newer IGS metadata."


def _last_values(sender: Sender, system: System) -> dict[Signal, Decimal]:
    return {signal: series.value for signal, series in series_of(sender.records(system)[0]).items()}


def _misfit(sender: Sender, svn: int | None, constellation: Constellation) -> str:
    """Why this satellite cannot be the sender, if it cannot."""
    if svn is None:
        return f"the satellite table gives this PRN to no satellite on {sender.last_epoch:%Y-%m-%d}"
    block = constellation.block(svn)
    if block is None:
        return ""
    records, _ = sender.records(constellation.system)
    messages, last = {record.message for record in records}, _last_values(sender, constellation.system)
    has_l5 = any(value for record in records for signal, value in record.delays if signal in L5)
    l5, tgd = last.get(Signal.L5I5), last.get(Signal.TGD)
    is_like_iii = l5 is not None and tgd is not None and l5 + _L5_FACTOR * tgd < _BELOW_ANY_IIF
    for sent, is_sent, is_possible in (
        ("CNAV", messages != {"LNAV"}, block.sends_cnav),
        ("L5 corrections", has_l5, Signal.L5I5 in block.signals),
        ("CNAV-2", "CNV2" in messages, Signal.L1CD in block.signals),
        ("the delays of a GPS III", is_like_iii, block.name != "IIF"),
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


def _contradiction(sender: Sender, svn: int, constellation: Constellation) -> str:
    """How the values differ from all that the satellite is known to send."""
    values, history = _last_values(sender, constellation.system), constellation.history(svn)
    if owner := constellation.other_owner(values, svn):
        return f"it sends the very values of SVN {owner}, not those of SVN {svn}"
    for signal, last in history.last.items():
        is_far = signal in values and all(
            abs(values[signal] - sent.value) > FAR for sent in history.of(signal)
        )
        if is_far and constellation.system is System.GPS:
            return f"its values are not those of SVN {svn}: for {signal} {against(values[signal], last)}"
    return ""


def _block_of_a_newcomer(sender: Sender, system: System) -> str:
    """A satellite that no table lists is of the newest block that sends its signals."""
    if system is System.GPS:
        return "GPS-IIIA"
    return "QZS-2" if _last_values(sender, system).get(Signal.L2C) else "QZS-3"
