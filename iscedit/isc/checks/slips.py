"""Explain a value by a slip of the hand: a lost sign, a wrong exponent, two columns swapped."""

from collections.abc import Iterable
from decimal import Decimal
from math import log10

from iscedit.gnss.delays import HALF_STEP, NANOSECOND, is_real, is_same
from iscedit.gnss.known import DatedValue, History, Values
from iscedit.gnss.signals import Signal
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.units import Unit

_NEAR = Decimal("0.15") * NANOSECOND  # so close to the last value, a slip cannot be told from a real move
_NOTHING = Decimal("1e-30")
_EXACTLY = Decimal("0.02")
_ROUGHLY = Decimal("0.2")


def against(value: Decimal, sent: DatedValue) -> str:
    """Quote the known value: "the satellite broadcast 5.442 ns on 2026-08-20 (3.3 m off)"."""
    text = f"the satellite broadcast {Unit.NANOSECONDS.labelled(sent.value)} on {sent.day}"
    if not is_real(value):
        return text
    metres = Unit.METRES.from_seconds(abs(value - sent.value))
    return f"{text} ({metres:.{1 if metres >= 1 else 2}f} m off)"


def day_of(value: Decimal, signal: Signal, history: History) -> DatedValue | None:
    """Find the last day on which the satellite broadcast this value."""
    return next((sent for sent in reversed(history.of(signal)) if is_same(value, sent.value)), None)


def is_unknown_value(value: Decimal, signal: Signal, history: History) -> bool:
    last = history.last.get(signal)
    return last is not None and abs(value - last.value) > _NEAR and not day_of(value, signal, history)


def exact_slip(value: Decimal, signal: Signal, history: History) -> str | None:
    """Name the slip that turns a known value into exactly this one, if there is one."""
    if not is_unknown_value(value, signal, history):
        return None
    known = dict.fromkeys(sent.value for sent in history.of(signal))
    return _slip(value, ((each, min(HALF_STEP, abs(each) * _EXACTLY)) for each in known))


def likely_slip(value: Decimal, signal: Signal, history: History) -> str | None:
    """Name the slip that roughly explains a value which is far from the known one."""
    for other, sent in history.last.items():
        if is_same(value, sent.value):
            return f"this looks like its {other}, in the wrong column"
    last = history.last[signal].value
    return _slip(value, [(last, abs(last) * _ROUGHLY)])


def _slip(value: Decimal, candidates: Iterable[tuple[Decimal, Decimal]]) -> str | None:
    for known, tolerance in candidates:
        if not known or abs(value) < _NOTHING:
            continue
        if abs(value + known) <= tolerance:
            return "the sign looks flipped"
        places = round(log10(abs(value / known)))
        if places and abs(value.scaleb(-places) - known) <= tolerance:
            return "the exponent or the decimal point looks wrong"
    return None


def swapped_with(signal: Signal, values: Values, history: History) -> Signal | None:
    """Return the column that has changed places with this one."""
    value = values[signal]
    if signal not in history.last or day_of(value, signal, history):
        return None
    is_blank, is_unknown = not value or not is_real(value), is_unknown_value(value, signal, history)
    for row in reversed(history.rows.values()):
        for other, its_value in values.items():
            if other is signal or signal not in row or not is_same(its_value, row[signal]):
                continue
            if other in row:
                fits = is_unknown and is_same(value, row[other])
            else:  # a factory value may equal a broadcast one by chance, so it counts only next door
                is_next = abs(COLUMN_OF[other] - COLUMN_OF[signal]) == 1
                fits = bool(its_value) and (is_blank or (is_unknown and is_next))
            if fits:
                return other
    return None


def history_up_to_matching_day(values: Values, history: History) -> History:
    """Cut the history off at the last day that the row matches in all but two values."""
    for day, row in reversed(history.rows.items()):
        alike = sum(signal in values and is_same(values[signal], row[signal]) for signal in row)
        if alike >= max(len(row) - 2, 2):
            return History({each: sent for each, sent in history.days.items() if each <= day})
    return History({})
