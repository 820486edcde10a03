"""Propose the changes that bring a document up to date, from navigation files or the built-in values."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from decimal import Decimal

from iscedit.changes import report
from iscedit.changes.proposal import Change, Proposal, SourceValues
from iscedit.changes.update.built_in import known_values
from iscedit.changes.update.derived import add_derived_iscs
from iscedit.changes.update.identify import identified
from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.delays import HALF_STEP, LIMIT, LNAV_STEP, is_same
from iscedit.gnss.downloads import WHAT_DLR_ADDS
from iscedit.gnss.known import VALUES_TO_IDENTIFY, DailyValues
from iscedit.gnss.plausibility.limits import implausibility
from iscedit.gnss.plausibility.owners import distance_from_known, likely_owner
from iscedit.gnss.rinex.summary import Broadcast, SignalSummary, summarise
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.units import Unit
from iscedit.isc.document import Document
from iscedit.isc.provenance import update_comment, updates_of
from iscedit.knowledge.learning import ReceivedDay
from iscedit.system.text import listed

_DAY, _WEEK, _MONTH = (timedelta(days) for days in (1, 7, 30))


def propose_update(
    document: Document,
    constellation: Constellation,
    broadcast: Broadcast | None,
    assigned: Mapping[int, int] = {},
    built_in: bool = False,
    derive: bool = False,
) -> Proposal:
    """Propose a source's values, with those `built_in` or the ISCs that we can `derive` if asked to.

    `assigned` gives the SVN of PRNs where the user overrules the table.
    """
    proposal = Proposal(skipped=broadcast.refused + broadcast.skipped if broadcast else [])
    proposal.notes += broadcast.notes if broadcast else []
    if not (built_in or (broadcast and broadcast.by_prn)) or not proposal.can_change(document, constellation):
        return proposal
    proposal.warn_if_other_system(document, constellation)
    received = _received_values(broadcast, constellation, assigned, proposal) if broadcast else {}
    offered, names = {}, []
    if built_in:
        offered = known_values(document, constellation, proposal, received.keys())
        known = constellation.known_days()
        names.append(known.name)
        # Every value is at least as near to the file's day as the day that the comment names.
        day = max(known.days, key=lambda each: abs(each - (constellation.day or date.max)))
        proposal.comment = update_comment(constellation.system, day, known.name)
    if broadcast and broadcast.by_prn:
        for svn, source in received.items():
            changes = offered[svn].changes if svn in offered else {}
            offered[svn] = source._replace(changes=changes | source.changes)  # the user's files win
        if derive:
            add_derived_iscs(offered, document, constellation, proposal)
        _describe_source(proposal, document, constellation, broadcast, assigned, names, derive)
    if constellation.system is System.QZSS:
        proposal.notes.append("QZSS has the IGS's SVNs here: check them against your ODTK catalog.")
    for svn, source in sorted(offered.items()):
        # A new row without ISCs would only look filled in.
        if svn in document.rows_of_svn or source.changes.keys() - {Signal.TGD}:
            proposal.offer(document, svn, source)
    proposal.notes += report.held_back_notes(proposal.satellites)
    return proposal


def _received_values(
    broadcast: Broadcast, constellation: Constellation, assigned: Mapping[int, int], proposal: Proposal
) -> dict[int, SourceValues]:
    system, offered, other_tgds = broadcast.system, {}, []
    for svn, satellite in identified(broadcast, constellation, assigned, proposal).items():
        prn, block = system.prn_name(satellite.received.prn), satellite.block
        records, outliers = satellite.received.records(system)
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
        changes = {signal: _change(signal, each) for signal, each in summaries.items()}
        offered[svn] = SourceValues(prn, block, changes)
        days = {signal: each.record.time.date() for signal, each in summaries.items()}
        day = max((days[each] for each in days if each is not Signal.TGD), default=records[-1].time.date())
        daily = DailyValues(system, svn, day, {signal: each.value for signal, each in summaries.items()})
        # A value that was last heard on another day says nothing of this one.
        confirmed = {
            signal
            for signal, each in summaries.items()
            if each.is_confirmed and abs(day - days[signal]) <= _DAY
        }
        trusted = frozenset() if satellite.contradicts_table else frozenset(confirmed)
        proposal.received.append(ReceivedDay(daily, trusted, satellite.assignment))
    for place, received in enumerate(proposal.received):
        if doubt := _doubt(received.daily, [each.daily for each in proposal.received], constellation):
            proposal.cautions.append(f"{offered[received.daily.svn].prn} {doubt}.")
            proposal.received[place] = received._replace(confirmed=frozenset())
    if other_tgds:
        proposal.notes.append(
            f"{listed(sorted(other_tgds))}: LNAV's Tgd is not used, since it is another quantity here."
        )
    return offered


def _doubt(daily: DailyValues, source: list[DailyValues], constellation: Constellation) -> str | None:
    """Say why a satellite's values are not to be learnt, if they are another's or implausible."""

    def distance(each: DailyValues) -> Decimal:
        known = distance_from_known(each, constellation.history(each.svn))
        return LIMIT if known is None else known

    # Of two PRNs with the same values, the one whose own they are like is the original.
    twins = (
        other.svn
        for other in source
        if other is not daily
        and len(daily.values) >= VALUES_TO_IDENTIFY
        and other.values.items() >= daily.values.items()
        and distance(other) <= distance(daily)
    )
    if owner := likely_owner(daily, constellation, ()) or next(twins, None):
        return f"has the values of SVN {owner}: its records may be mislabelled"
    cause = daily.has_iscs and implausibility(daily, constellation.history(daily.svn))
    return f"is hard to believe, and will not be learnt. {cause}" if cause else None


def _describe_source(
    proposal: Proposal,
    document: Document,
    constellation: Constellation,
    broadcast: Broadcast,
    assigned: Mapping[int, int],
    other_sources: list[str],
    derive: bool,
) -> None:
    """Write the comment for the file, and the notes and cautions about the navigation files."""
    records = [record for each in broadcast.by_prn.values() for record in each.records(broadcast.system)[0]]
    # LNAV says nothing about ISCs, so it dates a source only if there is nothing else.
    modern = [record for record in records if record.message != "LNAV"]
    day = max(record.time for record in modern or records).date()  # a day's last epochs lie in the next
    svns = [each.svn for each, _, _ in proposal.received if each.has_iscs and day - each.day <= _WEEK]
    is_whole = svns and len(svns) >= LARGE_MAJORITY * len(constellation.in_service())
    names = listed([*sorted(set(broadcast.sources)), *other_sources], limit=2)
    proposal.comment = update_comment(constellation.system, day, names, None if is_whole else svns)
    proposal.notes[:0] = _notes(broadcast, day, assigned)
    if proposal.derived_svns or not modern:
        proposal.notes.insert(0, _lnav_note(proposal, broadcast.system, derive))
    proposal.cautions += _cautions(document, constellation, day, assigned)
    if constellation.newest_day() - day > _MONTH and abs((constellation.day or date.max) - day) > _MONTH:
        proposal.old_source_day = day


def _change(signal: Signal, summary: SignalSummary) -> Change:
    message, time = summary.record.message, summary.record.time
    rounding = LNAV_STEP / 2 if message == "LNAV" else HALF_STEP
    return Change(signal, None, summary.value, message, time, _variation(summary), rounding=rounding)


def _variation(summary: SignalSummary) -> str:
    if is_same(summary.lowest, summary.highest):
        return ""
    return (
        f"varied from {Unit.NANOSECONDS.amount(summary.lowest)} "
        f"to {Unit.NANOSECONDS.labelled(summary.highest)}"
    )


def _lnav_note(proposal: Proposal, system: System, derive: bool) -> str:
    """Say what is made of a source that lacks ISCs."""
    if proposal.derived_svns:
        return (
            "Where the source has only LNAV's Tgd, the ISCs are derived from it and the known values, "
            f"as a rule to within 1 cm. {WHAT_DLR_ADDS}"
        )
    can_derive = system is System.GPS and not derive
    hint = "--built-in also derives the ISCs that follow from it. " if can_derive else ""
    return f"The source has no CNAV records, so it holds no ISC, only Tgd. {hint}{WHAT_DLR_ADDS}"


def _notes(broadcast: Broadcast, day: date, assigned: Mapping[int, int]) -> Iterator[str]:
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
    updates = [
        each.day
        for each in updates_of(document)
        if (each.svns != frozenset() or each.derived_svns) and not each.is_from_known_values
    ]
    if updates and (newest := updates[-1]) > day and not constellation.day:
        yield f"This source ({day}) is older than the broadcast that the file was updated from ({newest})."
    if constellation.day and constellation.day - day > _MONTH:
        yield f"This source ({day}) is long before the day that the file is for ({constellation.day})."
    for prn, svn in sorted(assigned.items()):
        its_own = constellation._replace(day=day).prn(svn)
        if its_own and its_own != constellation.system.prn_name(prn):
            yield f"By the satellite table SVN {svn} is PRN {its_own}. Is it really the one?"
