"""Say which values no real satellite would broadcast. The manual's page on the checks has the evidence."""

from decimal import Decimal

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import CHANGE_PER_TGD, LARGE_CHANGE, NANOSECOND, ZERO, is_real
from iscedit.gnss.known import VALUES_TO_IDENTIFY, DailyValues, History, Values
from iscedit.gnss.plausibility.slips import SMALL_CHANGE, Slips
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.units import Unit

_MAX_ISC = 15 * NANOSECOND
_MAX_TGD = Decimal("23.2") * NANOSECOND  # 15 ns between L1 and L2, by IS-GPS-200N 3.3.1.7.2
# On every GPS satellite a signal lies within so many nanoseconds of a multiple of another.
_RELATIONS = {
    Signal.L1CA: (None, ZERO, Decimal("2.5")),
    Signal.L2C: (Signal.TGD, CHANGE_PER_TGD[Signal.L2C], Decimal("2.5")),
    Signal.L5Q5: (Signal.L5I5, Decimal(1), Decimal("3.5")),
}
_ns = Unit.NANOSECONDS.labelled


def beyond_bounds(system: System, signal: Signal, value: Decimal) -> str | None:
    if system is System.QZSS and signal is Signal.L1CA and value:
        return f"QZSS refers its delays to L1 C/A, so this must be zero, not {_ns(value)}"
    limit = _MAX_TGD if signal is Signal.TGD else _MAX_ISC
    if abs(value) > limit:
        return f"{_ns(value)} is beyond the ±{float(limit / NANOSECOND):g} ns of real satellites"
    return None


def broken_relation(signal: Signal, values: Values) -> str | None:
    """Say which relation between a GPS satellite's signals the value breaks, if it breaks one."""
    if signal not in _RELATIONS:
        return None
    other, factor, limit = _RELATIONS[signal]
    base = values.get(other) if other else ZERO
    if base is None or not is_real(base) or abs(values[signal] - factor * base) <= limit * NANOSECOND:
        return None
    misfit = f"does not fit its {other}, so check both" if other else "is unusual"
    return (
        f"{_ns(values[signal])} {misfit}: other satellites would be within {limit} ns of {_ns(factor * base)}"
    )


def distance_from_known(daily: DailyValues, history: History) -> Decimal | None:
    """Return how far the values are from the satellite's own around that day, or None if it has none."""
    expected = history.expected(daily.day)
    return max(
        (expected[each].distance(value) for each, value in daily.values.items() if each in expected),
        default=None,
    )


def likely_owner(daily: DailyValues, constellation: Constellation) -> int | None:
    """Find the satellite whose values these are: exactly, or very nearly while far from their own."""
    if owner := constellation.true_owner(daily.values, daily.svn):
        return owner
    own = distance_from_known(daily, constellation.history(daily.svn))
    if (
        daily.system is not System.GPS
        or own is None
        or own <= LARGE_CHANGE
        or len(daily.values) < VALUES_TO_IDENTIFY
    ):
        return None
    for svn, history in constellation.broadcasts.histories(daily.system).items():
        other = distance_from_known(daily, history)
        if other is not None and other <= SMALL_CHANGE:
            return svn
    return None


def implausibility(daily: DailyValues, history: History) -> str | None:
    """Say why a day's broadcast cannot be believed, if it is beyond the limits or looks like a slip."""
    slips = Slips(daily.values, history, daily.day, daily.system is System.GPS)
    for signal, value in daily.values.items():
        cause = beyond_bounds(daily.system, signal, value)
        if daily.system is System.GPS and not cause:
            other = slips.swapped_with(signal)
            cause = f"it looks swapped with {other}" if other else slips.exact(signal)
            cause = cause or slips.roughly_flipped(signal) or broken_relation(signal, daily.values)
        if cause:
            return f"{signal}: {cause}"
    return None
