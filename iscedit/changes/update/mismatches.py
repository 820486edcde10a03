"""Say why the records of a PRN cannot be those of a given satellite. Each test gives the cause, or None."""

from collections.abc import Mapping
from decimal import Decimal

from iscedit.changes.update.sifting import believed_records
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import CHANGE_PER_TGD, LARGE_CHANGE, NANOSECOND
from iscedit.gnss.known import YEAR, Values
from iscedit.gnss.plausibility.owners import exact_owner
from iscedit.gnss.plausibility.slips import against
from iscedit.gnss.rinex.summary import Broadcast, PrnRecords, summarise
from iscedit.gnss.signals import L5, Signal, System
from iscedit.gnss.units import Unit
from iscedit.system.text import listed

WHERE_TO_FORGET = "under Tools > What Was Learnt, or with iscedit learnt --forget DAY"

# Moved to a Tgd of zero, L5I5 was +3.0 to +12.4 ns on every IIF, and -8.6 to -3.4 ns on every GPS III.
_BELOW_ANY_IIF = Decimal("-2.5") * NANOSECOND

# Steps of Tgd over 1.5 ns were seen only in a satellite's first two years.
_TIME_TO_SETTLE = 2 * YEAR


def last_values(prn_records: PrnRecords, svn: int | None, constellation: Constellation) -> Values:
    records = believed_records(prn_records, svn, constellation).records
    return {signal: summary.value for signal, summary in summarise(records).items()}


def block_mismatch(prn_records: PrnRecords, svn: int | None, constellation: Constellation) -> str | None:
    """Find something in the records that a satellite of this SVN's block does not send."""
    if svn is None:
        return f"The satellite table gives this PRN to no satellite on {prn_records.last_epoch:%Y-%m-%d}."
    block = constellation.block(svn)
    if block is None:
        return None

    records = believed_records(prn_records, svn, constellation).records
    messages = {record.message for record in records}
    has_l5 = any(value != 0 for record in records for signal, value in record.delays if signal in L5)

    if messages != {"LNAV"} and not block.sends_cnav:
        unexpected = "CNAV"
    elif has_l5 and Signal.L5I5 not in block.signals:
        unexpected = "L5 corrections"
    elif "CNV2" in messages and Signal.L1CD not in block.signals:
        unexpected = "CNAV-2"
    elif block.name == "IIF" and _is_like_gps_iii(last_values(prn_records, svn, constellation)):
        unexpected = "the delays of a GPS III"
    else:
        return None
    return f"This PRN broadcasts {unexpected}, so it cannot be SVN {svn}, a Block {block.name}."


def _is_like_gps_iii(values: Values) -> bool:
    if Signal.L5I5 not in values or Signal.TGD not in values:
        return False
    l5_at_zero_tgd = values[Signal.L5I5] - CHANGE_PER_TGD[Signal.L5I5] * values[Signal.TGD]
    return l5_at_zero_tgd < _BELOW_ANY_IIF


def lnav_mismatch(prn_records: PrnRecords, svn: int | None, constellation: Constellation) -> str | None:
    """Find that a Tgd from LNAV is too far from a settled satellite's to be its own.

    LNAV cannot show a satellite's block, so this is the only sign that the PRN has passed to a new one.
    """
    records = believed_records(prn_records, svn, constellation).records
    tgd = last_values(prn_records, svn, constellation).get(Signal.TGD)
    if constellation.system is not System.GPS or tgd is None or records[-1].message != "LNAV":
        return None

    day = prn_records.last_epoch.date()
    history = constellation.history(svn)
    around = history.around(day).get(Signal.TGD)
    satellite = constellation.satellite(svn)
    is_settled = satellite is not None and satellite.is_launched(day - _TIME_TO_SETTLE)
    if around is None or day < min(history.days) or not is_settled:
        return None
    if any(abs(tgd - known) <= LARGE_CHANGE for known in around.both):
        return None

    in_ns = Unit.NANOSECONDS.labelled
    return (
        f"Its Tgd of {in_ns(tgd)} does not fit SVN {svn}, "
        f"which broadcast {in_ns(around.nearest.value)} on {around.nearest.when}."
    )


def other_prn_mismatch(
    prn_records: PrnRecords, assigned: Mapping[int, int], broadcast: Broadcast
) -> str | None:
    """Find that the satellite which the user named broadcast under another PRN on the same day."""
    svn = assigned[prn_records.prn]
    for other in broadcast.by_prn.values():
        is_same_day = other.last_epoch.date() == prn_records.last_epoch.date()
        other_svn = assigned.get(other.prn, other.svn)
        if other.prn != prn_records.prn and is_same_day and other_svn == svn:
            return f"SVN {svn} is {broadcast.system.prn_name(other.prn)} in the same data."
    return None


def value_mismatch(prn_records: PrnRecords, svn: int, constellation: Constellation) -> str | None:
    """Find that the values are another satellite's, or far from all that this one is known to broadcast."""
    values = last_values(prn_records, svn, constellation)
    if owner := exact_owner(values, svn, constellation):
        advice = _if_learnt_by_mistake(owner, constellation)
        return f"This PRN broadcasts exactly the values of SVN {owner}, not those of SVN {svn}.{advice}"
    if constellation.system is not System.GPS:  # QZSS drifts, so distance says nothing
        return None

    history = constellation.history(svn)
    for signal, around in history.around(prn_records.last_epoch.date()).items():
        if signal not in values:
            continue
        if all(abs(values[signal] - known.value) > LARGE_CHANGE for known in history.series[signal]):
            advice = _if_learnt_by_mistake(svn, constellation)
            difference = against(values[signal], around.nearest, signal)
            return f"This PRN's values are not those of SVN {svn}. {difference}{advice}"
    return None


def _if_learnt_by_mistake(svn: int, constellation: Constellation) -> str:
    """Say how to forget a satellite's values, if they were learnt and so may rest on a wrong SVN."""
    days = sorted(constellation.history(svn).learnt_days)
    if not days:
        return ""
    return f" If SVN {svn} was given by mistake, forget {listed(days)} {WHERE_TO_FORGET}."
