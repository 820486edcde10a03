"""Say which values no real satellite would broadcast. The maintainers' page on accuracy has the evidence."""

from decimal import Decimal
from typing import NamedTuple

from iscedit.gnss.delays import CHANGE_PER_TGD, NANOSECOND, ZERO, is_real
from iscedit.gnss.known import DailyValues, History, Values
from iscedit.gnss.plausibility.slips import Slips
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.units import Unit

_MAX_ISC = 15 * NANOSECOND
_MAX_TGD = Decimal("23.2") * NANOSECOND  # 15 ns between L1 and L2, by IS-GPS-200N 3.3.1.7.2
_in_ns = Unit.NANOSECONDS.labelled


class _Relation(NamedTuple):
    """On every GPS satellite, a signal lies within `tolerance_ns` of `factor` times the `base` signal."""

    base: Signal | None  # None if the signal simply lies near zero
    factor: Decimal
    tolerance_ns: Decimal


_RELATIONS = {
    Signal.L1CA: _Relation(base=None, factor=ZERO, tolerance_ns=Decimal("2.5")),
    Signal.L2C: _Relation(base=Signal.TGD, factor=CHANGE_PER_TGD[Signal.L2C], tolerance_ns=Decimal("2.5")),
    Signal.L5Q5: _Relation(base=Signal.L5I5, factor=Decimal(1), tolerance_ns=Decimal("3.5")),
}


def beyond_bounds(system: System, signal: Signal, value: Decimal) -> str | None:
    """Say which bound the value is beyond, if any."""
    if system is System.QZSS and signal is Signal.L1CA and value != 0:
        return f"QZSS measures its delays from L1 C/A, so this must be zero, not {_in_ns(value)}."

    limit = _MAX_TGD if signal is Signal.TGD else _MAX_ISC
    if abs(value) > limit:
        return f"{_in_ns(value)} is beyond the ±{float(limit / NANOSECOND):g} ns of real satellites."
    return None


def broken_relation(signal: Signal, values: Values) -> str | None:
    """Say which relation between a GPS satellite's signals the value breaks, if it breaks one.

    For example, a Tgd of -10 ns goes with an L2C near +6.5 ns, so an L2C of -6.5 ns breaks a relation.
    """
    relation = _RELATIONS.get(signal)
    if relation is None:
        return None
    base_value = values.get(relation.base) if relation.base else ZERO
    if base_value is None or not is_real(base_value):
        return None

    usual_value = relation.factor * base_value
    tolerance = relation.tolerance_ns * NANOSECOND
    if abs(values[signal] - usual_value) <= tolerance:
        return None

    value = _in_ns(values[signal])
    usual_range = f"{Unit.NANOSECONDS.amount(usual_value - tolerance)} to {_in_ns(usual_value + tolerance)}"
    if relation.base is None:
        return f"{value} is unusual. Real satellites send {usual_range}."
    return (
        f"{value} does not fit this row's {relation.base}. "
        f"Beside that {relation.base}, real satellites send {usual_range}. Check both values."
    )


def implausibility(daily: DailyValues, history: History) -> str | None:
    """Say why a day's broadcast cannot be believed, if it is beyond the limits or looks like a slip."""
    is_gps = daily.system is System.GPS
    slips = Slips(daily.values, history, daily.day, is_gps)

    for signal, value in daily.values.items():
        cause = beyond_bounds(daily.system, signal, value)
        # QZSS drifts through so many values that one may look like a slip by chance.
        if is_gps and not cause:
            cause = _slip_in(signal, slips) or broken_relation(signal, daily.values)
        if cause:
            return f"{signal}: {cause}"
    return None


def _slip_in(signal: Signal, slips: Slips) -> str | None:
    if other := slips.swapped_with(signal):
        return f"The value looks swapped with {other}."
    return slips.exact(signal) or slips.roughly_flipped(signal)
