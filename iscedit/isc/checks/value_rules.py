"""Check a row's values against its block and its satellite's broadcasts. A cell gets one warning at most.

The manual's page on the checks gives the measurements behind each limit.
"""

from collections.abc import Iterator
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple

from iscedit.gnss.delays import (
    FAR,
    MARKER_AT_THREE_DIGITS,
    NANOSECOND,
    NOT_AVAILABLE,
    ZERO,
    is_not_set,
    is_real,
    is_same,
)
from iscedit.gnss.known import DatedValue, Values
from iscedit.gnss.signals import CNAV_ISCS, Signal, System
from iscedit.isc.checks import slips
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.provenance import last_broadcast
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.units import Unit

TAKE_KNOWN_VALUES = "Take the known values"
_MAX_ISC = 15 * NANOSECOND
_MAX_TGD = Decimal("23.2") * NANOSECOND  # 15 ns between L1 and L2, by IS-GPS-200N 3.3.1.7.2
# On every GPS satellite a signal lies within so many nanoseconds of a multiple of another.
_RELATIONS = {
    Signal.L1CA: (None, ZERO, Decimal("2.5")),
    Signal.L2C: (Signal.TGD, Decimal("-0.647"), Decimal("2.5")),
    Signal.L5Q5: (Signal.L5I5, Decimal(1), Decimal("3.5")),
}
_ns = Unit.NANOSECONDS.labelled


class ValueWarning(NamedTuple):
    signal: Signal | None  # None for the whole row
    cause: str
    label: str = ""
    fixed_values: Values = MappingProxyType({})
    partner: Signal | None = None


def value_warnings(record: Entry, context: CheckContext) -> Iterator[ValueWarning]:
    row = _Row(record, context)
    explained: set[Signal | None] = set()
    if warning := row.never_filled():
        explained |= {signal for signal, value in row.values.items() if not value}
        yield warning
    for signal in row.values:
        if signal not in explained and (warning := row.swapped(signal)) and warning.partner not in explained:
            explained |= {signal, warning.partner}
            yield warning
    for signal, value in row.values.items():
        if signal not in explained and (warning := row.check(signal, value)):
            yield warning


class _Row:
    def __init__(self, record: Entry, context: CheckContext) -> None:
        self.values = record.delays()
        self._updated = last_broadcast(context.updates, record.svn)
        self._block = context.constellation.block(record.svn)
        self._is_gps = context.constellation.system is System.GPS
        history = context.constellation.history(record.svn)
        self._last = history.last
        # QZSS values drift through so many others that one of them may look like a slip by chance.
        self._history = history if self._is_gps else slips.history_up_to_matching_day(self.values, history)

    def never_filled(self) -> ValueWarning | None:
        block = self._block
        if not block or not block.sends_cnav:
            return None
        if any(self.values.get(signal) != 0 for signal in CNAV_ISCS if signal in block.signals):
            return None
        has_others = any(self.values.get(signal) for signal in block.signals - {Signal.TGD})
        cause = f"all {'broadcast ' * has_others}ISCs are zero, but a Block {block.name} sends them in CNAV"
        known = {signal: sent for signal, sent in self._last.items() if self.values.get(signal) == 0}
        if not any(sent.value for sent in known.values()):
            return ValueWarning(None, cause)
        worst = max(known, key=lambda signal: abs(known[signal].value))
        fixed_values = {signal: sent.value for signal, sent in known.items()}
        return ValueWarning(
            None, f"{cause}; for {worst} {slips.against(ZERO, known[worst])}", TAKE_KNOWN_VALUES, fixed_values
        )

    def swapped(self, signal: Signal) -> ValueWarning | None:
        if not (other := slips.swapped_with(signal, self.values, self._history)):
            return None
        ours, theirs = self.values[signal], self.values[other]
        cause = self._explained(f"it looks swapped with {other}", ours, self._history.last[signal])
        return ValueWarning(signal, cause, f"Swap {signal} and {other}", {signal: theirs, other: ours}, other)

    def check(self, signal: Signal, value: Decimal) -> ValueWarning | None:
        if value == MARKER_AT_THREE_DIGITS:
            cause = "-119 ns looks like the not-available marker, rounded by a spreadsheet"
            return ValueWarning(signal, cause, "Set to n/a", {signal: NOT_AVAILABLE})
        block, last = self._block, self._last.get(signal)
        if block and signal not in block.signals:
            cause = f"has a value, but a Block {block.name} satellite does not send this signal"
            return (
                ValueWarning(signal, cause, "Set to zero", {signal: ZERO})
                if value and is_real(value)
                else None
            )
        if not is_real(value):
            cause = (
                f"marked not available, but a Block {block.name} satellite sends this signal" if block else ""
            )
            return self._warning(signal, cause, last) if cause else None
        if is_not_set(signal, value) or (last and is_same(value, last.value)):
            return None
        if slip := self._against_the_known(signal, value):
            return self._warning(signal, slip, self._history.last[signal])
        oddity = self._impossible(signal, value) or (None if last else self._unrelated(signal, value))
        return self._warning(signal, oddity, last) if oddity else None

    def _against_the_known(self, signal: Signal, value: Decimal) -> str | None:
        history = self._history
        if slip := slips.exact_slip(value, signal, history):
            return slip
        if not self._is_gps or signal not in history.last:
            return None
        if not value and slips.is_unknown_value(value, signal, history):
            return "it is zero, as if it were not set"
        if abs(value - history.last[signal].value) <= FAR:
            return None
        if once := slips.day_of(value, signal, history):
            return f"this is an old value, from {once.day}"
        return slips.likely_slip(value, signal, history) or "the value is mistyped or out of date"

    def _impossible(self, signal: Signal, value: Decimal) -> str | None:
        if not self._is_gps and signal is Signal.L1CA and value:
            return f"QZSS refers its delays to L1 C/A, so this must be zero, not {_ns(value)}"
        limit = _MAX_TGD if signal is Signal.TGD else _MAX_ISC
        if abs(value) > limit:
            return f"{_ns(value)} is beyond the ±{float(limit / NANOSECOND):g} ns of real satellites"
        return None

    def _unrelated(self, signal: Signal, value: Decimal) -> str | None:
        """Say which relation between signals the value breaks, if it breaks one."""
        if not self._is_gps or not value or signal not in _RELATIONS:
            return None
        other, factor, limit = _RELATIONS[signal]
        base = self.values.get(other) if other else ZERO
        if base is None or not is_real(base) or (other and not base):
            return None
        if abs(value - factor * base) <= limit * NANOSECOND:
            return None
        misfit = f"does not fit its {other}, so check both" if other else "is unusual"
        return f"{_ns(value)} {misfit}: other satellites would be within {limit} ns of {_ns(factor * base)}"

    def _warning(self, signal: Signal, cause: str, known: DatedValue | None) -> ValueWarning:
        if not known:
            return ValueWarning(signal, cause)
        cause = self._explained(cause, self.values[signal], known)
        return ValueWarning(signal, cause, f"Take {_ns(known.value)}", {signal: known.value})

    def _explained(self, cause: str, value: Decimal, known: DatedValue) -> str:
        text = f"{cause}; {slips.against(value, known)}"
        if value and is_real(value) and self._updated > known.day.isoformat():
            text += f". The change may be real: the file names a later broadcast ({self._updated})"
        return text
