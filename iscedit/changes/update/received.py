"""Turn each identified satellite's records into values to offer, and decide which of them may be learnt."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from iscedit.changes.offering import SourceValues
from iscedit.changes.proposal import Change, Remarks
from iscedit.changes.update.identify import IdentifiedSatellite
from iscedit.changes.update.sifting import believed_records
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import HALF_STEP, LIMIT, LNAV_STEP, is_same
from iscedit.gnss.known import DailyValues
from iscedit.gnss.plausibility.limits import implausibility
from iscedit.gnss.plausibility.owners import distance_from_known, likely_owner
from iscedit.gnss.rinex.records import Record
from iscedit.gnss.rinex.summary import SignalSummary, summarise
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.units import Unit
from iscedit.knowledge.learning import ReceivedDay
from iscedit.system.text import listed

_DAY = timedelta(days=1)


class ReceivedValues(NamedTuple):
    sources: dict[int, SourceValues]  # by SVN
    days: list[ReceivedDay]  # the same values, in the form that is learnt
    remarks: Remarks


def received_values(
    satellites: Iterable[IdentifiedSatellite], constellation: Constellation
) -> ReceivedValues:
    """Take the last value of each signal that a satellite's block has."""
    system = constellation.system
    sources = {}
    days = []
    notes = []
    prns_with_unusable_tgd = []
    for satellite in satellites:
        prn = system.prn_name(satellite.prn_records.prn)
        block = satellite.block
        records, notes_on_records = believed_records(satellite.prn_records, satellite.svn, constellation)
        notes += notes_on_records
        has_only_lnav = records[-1].message == "LNAV"  # LNAV is left out wherever there is CNAV
        if has_only_lnav and block and block.has_own_lnav_tgd:
            prns_with_unusable_tgd.append(prn)
            continue

        summaries = {
            signal: summary
            for signal, summary in summarise(records).items()
            if block is None or signal in block.signals
        }
        changes = {signal: _change(signal, summary) for signal, summary in summaries.items()}
        sources[satellite.svn] = SourceValues(prn, block, changes)
        days.append(_received_day(satellite, system, summaries, records[-1]))

    if prns_with_unusable_tgd:
        prns = listed(sorted(prns_with_unusable_tgd))
        notes.append(f"{prns}: The Tgd in LNAV is not used. On these satellites it refers to another clock.")

    # What is in doubt is still offered, with a caution. It loses its confirmation, so it is not learnt.
    doubts = _doubts([day.daily for day in days], constellation)
    cautions = [f"{sources[svn].prn} {doubt}" for svn, doubt in doubts.items()]
    days = [day._replace(confirmed=frozenset()) if day.daily.svn in doubts else day for day in days]
    return ReceivedValues(sources, days, Remarks(notes, cautions))


def _change(signal: Signal, summary: SignalSummary) -> Change:
    remark = ""
    if not is_same(summary.lowest, summary.highest):
        unit = Unit.NANOSECONDS
        remark = f"varied from {unit.amount(summary.lowest)} to {unit.labelled(summary.highest)}"

    record = summary.record
    # The file's old value is filled in later, when the change is offered.
    return Change(
        signal,
        old=None,
        new=summary.value,
        message=record.message,
        time=record.time,
        remark=remark,
        rounding=LNAV_STEP / 2 if record.message == "LNAV" else HALF_STEP,
    )


def _received_day(
    satellite: IdentifiedSatellite, system: System, summaries: Mapping[Signal, SignalSummary], last: Record
) -> ReceivedDay:
    """Date the satellite's values by its last ISC, and say which of them two records confirm."""
    last_heard = {signal: summary.record.time.date() for signal, summary in summaries.items()}
    isc_days = [day for signal, day in last_heard.items() if signal is not Signal.TGD]
    day = max(isc_days, default=last.time.date())
    values = {signal: summary.value for signal, summary in summaries.items()}

    # A value that was last heard on another day says nothing of this one.
    confirmed = frozenset(
        signal
        for signal, summary in summaries.items()
        if summary.is_confirmed and abs(day - last_heard[signal]) <= _DAY
    )
    if satellite.contradicts_table:  # the user gave an SVN that the satellite table speaks against
        confirmed = frozenset()
    return ReceivedDay(DailyValues(system, satellite.svn, day, values), confirmed, satellite.assignment)


def _doubts(received: list[DailyValues], constellation: Constellation) -> dict[int, str]:
    """Say, by SVN, why a satellite's values are not to be learnt: they are another's, or implausible."""
    distances = {daily.svn: _distance_from_own(daily, constellation) for daily in received}

    doubts = {}
    for daily in received:
        # If two PRNs sent the same values, they belong to the one whose known values are nearer to them.
        # So only a satellite that is at least as near to its own can claim this one's.
        rivals = [
            other for other in received if other is not daily and distances[other.svn] <= distances[daily.svn]
        ]
        if owner := likely_owner(daily, constellation, rivals):
            doubts[daily.svn] = f"has the values of SVN {owner}, so its records may be mislabelled."
        elif daily.has_iscs and (cause := implausibility(daily, constellation.history(daily.svn))):
            doubts[daily.svn] = f"has values that look wrong, so they are not learnt. {cause}"
    return doubts


def _distance_from_own(daily: DailyValues, constellation: Constellation) -> Decimal:
    """Return the distance from the satellite's known values. If it has none, that is as far as can be."""
    distance = distance_from_known(daily, constellation.history(daily.svn))
    return LIMIT if distance is None else distance
