"""Decide which satellite each PRN of a broadcast is, and skip what does not fit.

The satellite table gives a PRN's SVN at each moment. Over a long source one PRN can therefore have several
*uses*, each by another satellite, and one satellite can have several PRNs.
"""

from collections.abc import Mapping
from datetime import datetime, time, timedelta
from typing import NamedTuple

from iscedit.changes.proposal import Remarks
from iscedit.changes.update.mismatches import (
    WHERE_TO_FORGET,
    block_mismatch,
    last_values,
    lnav_mismatch,
    other_prn_mismatch,
    value_mismatch,
)
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.rinex.summary import Broadcast, PrnRecords
from iscedit.gnss.satellites import PrnAssignment
from iscedit.gnss.signals import Block, Signal, System, block_named

_TABLE_LAG = timedelta(days=90)  # a table may not show yet what happened this long before its date


class IdentifiedSatellite(NamedTuple):
    svn: int
    prn_records: PrnRecords
    block: Block | None
    assignment: PrnAssignment | None = None  # if the user gave the SVN
    contradicts_table: bool = False  # though the table should know


class Identification(NamedTuple):
    satellites: list[IdentifiedSatellite]
    unresolved_prns: list[int]  # whose SVN the user is asked for
    remarks: Remarks


def identify(
    broadcast: Broadcast, constellation: Constellation, assigned: Mapping[int, int]
) -> Identification:
    """Find the satellite of each PRN. `assigned` gives the SVN of PRNs where the user overrules the table."""
    uses = sorted(broadcast.by_prn.values(), key=lambda use: (use.last_epoch, use.prn))
    mismatches = [
        block_mismatch(use, use.svn, constellation) or lnav_mismatch(use, use.svn, constellation)
        for use in uses
    ]
    prns_in_doubt = {use.prn for use, mismatch in zip(uses, mismatches, strict=True) if mismatch}
    latest_use = {use.prn: use for use in uses}

    satellites = []
    unresolved_prns = set()
    notes = []
    skipped = []
    for use, mismatch in zip(uses, mismatches, strict=True):
        prn_name = constellation.system.prn_name(use.prn)
        if mismatch and _table_may_be_outdated(use, constellation):
            unresolved_prns.add(use.prn)

        # The user's SVN is meant for the uses that do not fit. If all fit, it is meant for the latest.
        is_meant = mismatch is not None if use.prn in prns_in_doubt else use is latest_use[use.prn]
        if use.prn in assigned and is_meant:
            if cause := _mismatch_with_assigned(use, assigned, broadcast, constellation):
                skipped.append(f"{prn_name}: {cause} Check the SVN.")
            else:
                satellites.append(_as_assigned(use, assigned[use.prn], constellation))
            continue

        if _was_assigned_earlier(use, constellation):
            notes.append(
                f"{prn_name} is taken for SVN {use.svn}, as you answered earlier. If that was a mistake, "
                f"remove that row and forget the PRN {WHERE_TO_FORGET}."
            )
        if use.svn is None or mismatch:
            skipped.append(f"{prn_name}: {mismatch} {_advice(use, constellation)}")
        else:
            satellites.append(IdentifiedSatellite(use.svn, use, constellation.block(use.svn)))

    return Identification(_joined(satellites), sorted(unresolved_prns), Remarks(notes, skipped=skipped))


def _table_may_be_outdated(use: PrnRecords, constellation: Constellation) -> bool:
    return use.last_epoch.date() >= constellation.table.issued - _TABLE_LAG


def _advice(use: PrnRecords, constellation: Constellation) -> str:
    """Say what to do about records that do not fit the table's satellite."""
    issued = constellation.table.issued
    if use.last_epoch.date() >= issued:
        return "The satellite table may be out of date: give the SVN, or load newer IGS metadata."

    mislabelled = f"The satellite table of {issued} covers that day, so the record is probably mislabelled."
    if _table_may_be_outdated(use, constellation):
        return f"{mislabelled} If the PRN has passed to another satellite after all, give the SVN."
    return mislabelled


def _was_assigned_earlier(use: PrnRecords, constellation: Constellation) -> bool:
    return any(
        assignment.system is constellation.system and assignment.prn == use.prn and assignment.svn == use.svn
        for assignment in constellation.table.assignments
    )


def _mismatch_with_assigned(
    use: PrnRecords, assigned: Mapping[int, int], broadcast: Broadcast, constellation: Constellation
) -> str | None:
    svn = assigned[use.prn]
    if cause := block_mismatch(use, svn, constellation) or other_prn_mismatch(use, assigned, broadcast):
        return cause
    if svn == use.svn:  # the user confirms the table, so a change of values is the satellite's own
        return None
    return value_mismatch(use, svn, constellation)


def _as_assigned(use: PrnRecords, svn: int, constellation: Constellation) -> IdentifiedSatellite:
    first_day = use.first_epoch.date()
    assignment = PrnAssignment(
        constellation.system,
        use.prn,
        svn,
        since=datetime.combine(first_day, time()),
        igs_block=_block_of_new_satellite(use, svn, constellation),
        holds_until=max(constellation.table.issued, first_day),
    )
    block = constellation.block(svn) or block_named(assignment.igs_block)
    contradicts_table = svn != use.svn and _table_should_know(use, svn, constellation)
    return IdentifiedSatellite(svn, use, block, assignment, contradicts_table)


def _block_of_new_satellite(use: PrnRecords, svn: int, constellation: Constellation) -> str:
    """Take a satellite that no table lists for the newest block that has its signals."""
    if constellation.system is System.GPS:
        return "GPS-IIIA"
    return "QZS-2" if last_values(use, svn, constellation).get(Signal.L2C) else "QZS-3"


def _table_should_know(use: PrnRecords, svn: int, constellation: Constellation) -> bool:
    """Tell whether the table is newer than the records, or gives the satellite another PRN on their day."""
    day = use.last_epoch.date()
    has_other_prn = bool(constellation.as_of(day).prn(svn))
    return day < constellation.table.issued or has_other_prn


def _joined(satellites: list[IdentifiedSatellite]) -> list[IdentifiedSatellite]:
    """Join the records of each satellite that used several PRNs. The latest PRN names it."""
    by_svn: dict[int, IdentifiedSatellite] = {}
    for satellite in satellites:
        earlier = by_svn.get(satellite.svn)
        if earlier is None:
            by_svn[satellite.svn] = satellite
            continue

        all_records = PrnRecords(satellite.prn_records.prn, satellite.svn)
        all_records.merge(earlier.prn_records)
        all_records.merge(satellite.prn_records)
        by_svn[satellite.svn] = satellite._replace(
            prn_records=all_records,
            contradicts_table=earlier.contradicts_table or satellite.contradicts_table,
        )
    return list(by_svn.values())
