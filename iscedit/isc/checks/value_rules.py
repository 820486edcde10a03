"""Check a row's values against its block and its satellite's broadcasts. A cell gets one warning."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import (
    LARGE_CHANGE,
    MARKER_AT_THREE_DIGITS,
    NOT_AVAILABLE,
    ZERO,
    is_not_set,
    is_real,
    is_same,
)
from iscedit.gnss.known import DatedValue, Values
from iscedit.gnss.plausibility.limits import beyond_bounds, broken_relation
from iscedit.gnss.plausibility.references import derived_row
from iscedit.gnss.plausibility.slips import Slips, against, in_metres, matching_day
from iscedit.gnss.signals import CNAV_ISCS, Signal, System
from iscedit.gnss.units import Unit
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.provenance import nearer_broadcast
from iscedit.isc.syntax.entries import Entry

TAKE_KNOWN_VALUES = "Take the known values"
_MISFIT = "it does not fit the rest of the row, so it looks mistyped"
_FOLLOW = "Let the ISCs follow"
_CATALOG_ROUNDING = Decimal("0.05e-9")  # of a Tgd that is copied with three digits
_ns = Unit.NANOSECONDS.labelled


class ValueFix(NamedTuple):
    label: str
    values: Values
    kind: str = ""


class ValueWarning(NamedTuple):
    signal: Signal | None  # None for the whole row
    cause: str
    fixes: tuple[ValueFix, ...] = ()
    partner: Signal | None = None


@lru_cache(maxsize=1)  # a row is checked while it is typed, and asked for again on Enter
def value_warnings(record: Entry, context: CheckContext) -> tuple[ValueWarning, ...]:
    row, warnings = _RowCheck(record, context), []
    explained: set[Signal | None] = set()
    if warning := row.never_filled():
        explained |= {signal for signal, value in row.values.items() if not value}
        warnings.append(warning)
    for signal in row.values:
        if signal not in explained and (warning := row.swapped(signal)) and warning.partner not in explained:
            explained |= {signal, warning.partner}
            warnings.append(warning)
    for signal, value in row.values.items():
        if signal not in explained and (warning := row.check(signal, value)):
            explained |= {mended for fix in warning.fixes for mended in fix.values}
            warnings.append(warning)
    return tuple(warnings)


class _RowCheck:
    def __init__(self, record: Entry, context: CheckContext) -> None:
        self.values, self._svn = record.delays(), record.svn or 0
        self._constellation = constellation = context.constellation
        self._updates = context.updates
        self._block, self._nearest = constellation.block(record.svn), constellation.nearest(record.svn)
        self._is_gps = constellation.system is System.GPS
        self._history, day = constellation.history(record.svn), constellation.day
        if not self._is_gps:  # it drifts through so many values that one may look like a slip by chance
            self._history, day = self._history.until(matching_day(self.values, self._history)), None
        kept = [signal for signal in self.values if (self._svn, COLUMN_OF[signal]) in context.kept]
        self._slips = Slips(self.values, self._history, day, self._is_gps, kept)

    def never_filled(self) -> ValueWarning | None:
        block = self._block
        if not block or not block.sends_cnav:
            return None
        if any(self.values.get(signal) != 0 for signal in CNAV_ISCS if signal in block.signals):
            return None
        has_others = any(self.values.get(signal) for signal in block.signals - {Signal.TGD})
        which = "broadcast ISCs" if has_others else "ISCs"
        cause = f"all {which} are zero, but a Block {block.name} sends them in CNAV"
        known = {signal: each.value for signal, each in self._nearest.items() if self.values.get(signal) == 0}
        if not any(known.values()):
            return ValueWarning(None, cause)
        worst = max(known, key=lambda signal: abs(known[signal]))
        cause += f"; for {worst} {against(ZERO, self._nearest[worst])}"
        return ValueWarning(None, cause, (ValueFix(TAKE_KNOWN_VALUES, known),))

    def swapped(self, signal: Signal) -> ValueWarning | None:
        if not (other := self._slips.swapped_with(signal)):
            return None
        cause = self._explained(
            f"it looks swapped with {other}", signal, self._slips.expected[signal].nearest
        )
        first, second = sorted((signal, other), key=COLUMN_OF.__getitem__)
        swapped = {signal: self.values[other], other: self.values[signal]}
        return ValueWarning(signal, cause, (ValueFix(f"Swap {first} and {second}", swapped),), other)

    def check(self, signal: Signal, value: Decimal) -> ValueWarning | None:
        if value == MARKER_AT_THREE_DIGITS:
            cause = "-119 ns looks like the not-available marker, rounded by a spreadsheet"
            return ValueWarning(signal, cause, (ValueFix("Set to n/a", {signal: NOT_AVAILABLE}),))
        block, nearest, fit = self._block, self._nearest.get(signal), self._slips.fit
        if block and signal not in block.signals:
            cause = f"has a value, but a Block {block.name} satellite does not send this signal"
            is_set = value and is_real(value)
            return ValueWarning(signal, cause, (ValueFix("Set to zero", {signal: ZERO}),)) if is_set else None
        if not is_real(value):
            cause = f"marked not available, but a Block {block and block.name} satellite sends this signal"
            return self._warning(signal, cause, nearest) if block else None
        is_odd = fit is not None and fit.odd_signal is signal
        if is_not_set(signal, value) or (nearest and is_same(value, nearest.value) and not is_odd):
            return None
        if expected := self._slips.expected.get(signal):
            known = fit.reference.value(signal) if fit and is_odd else expected.nearest
            if slip := self._slip(signal, known, is_misfit=bool(fit and is_odd and fit.is_wrong)):
                alone = self._tgd_alone(known) if signal is Signal.TGD and is_odd else None
                return alone or self._warning(signal, slip, known)
        oddity = beyond_bounds(self._constellation.system, signal, value) or self._unrelated(signal)
        return self._warning(signal, oddity, nearest) if oddity else None

    def _slip(self, signal: Signal, known: DatedValue, is_misfit: bool) -> str | None:
        """Name the cause if a slip explains the value exactly, or it is off its row or far from the known."""
        value, expected = self.values[signal], self._slips.expected[signal]
        if (value or self._is_gps) and (slip := self._slips.exact(signal)):
            return slip
        is_far = self._is_gps and not expected.is_long_before and expected.distance(value) > LARGE_CHANGE
        if not (is_misfit or is_far):
            return None
        if (once := self._history.last_time(signal, value)) and once.day != known.day:
            return f"this is {'an old' if once.day < known.day else 'a later'} value, from {once.when}"
        otherwise = _MISFIT if is_misfit else "the value is mistyped or out of date"
        return self._slips.likely(signal) or otherwise

    def _tgd_alone(self, known: DatedValue) -> ValueWarning | None:
        """Warn of a Tgd that may have been updated without its ISCs, and offer both ways out."""
        tgd, slip = self.values[Signal.TGD], self._slips.exact(Signal.TGD)
        if beyond_bounds(System.GPS, Signal.TGD, tgd) or (slip and abs(tgd - known.value) > LARGE_CHANGE):
            return None
        derived = derived_row(self._history, self._constellation.day, tgd)
        if not derived or abs(derived.values[Signal.TGD] - tgd) > _CATALOG_ROUNDING:
            return None  # a real Tgd is a whole step of LNAV
        compared = derived.values.keys() & self._slips.compared
        iscs = {each: derived.values[each] for each in CNAV_ISCS if each in compared}
        error = max((abs(value - self.values[signal]) for signal, value in iscs.items()), default=ZERO)
        own = f"the learnt {_ns(known.value)}" if known.is_learnt else _ns(known.value)
        cause = (
            f"it was updated without its ISCs, or {slip or 'is mistyped'}: they belong to {own}. "
            f"ODTK would join them with the catalog's new Tgd, up to {in_metres(error)} off"
        )
        return ValueWarning(Signal.TGD, cause, (_taking(Signal.TGD, known), ValueFix(_FOLLOW, iscs)))

    def _unrelated(self, signal: Signal) -> str | None:
        """Compare the value with the row's others, where no known value is near enough to judge by."""
        expected = self._slips.expected.get(signal)
        if not self._is_gps or not self.values[signal] or (expected and not expected.is_long_before):
            return None
        return broken_relation(signal, {each: value for each, value in self.values.items() if value})

    def _warning(self, signal: Signal, cause: str, known: DatedValue | None) -> ValueWarning:
        if not known:
            return ValueWarning(signal, cause)
        return ValueWarning(signal, self._explained(cause, signal, known), (_taking(signal, known),))

    def _explained(self, cause: str, signal: Signal, known: DatedValue) -> str:
        value, constellation = self.values[signal], self._constellation
        text = f"{cause}; {against(value, known)}"
        day = nearer_broadcast(self._updates, constellation, self._svn, signal, value)
        if day and value and is_real(value):
            which = "nearer" if constellation.day else "later"
            text += f". The change may be real: the file names a {which} broadcast ({day})"
        return text


def _taking(signal: Signal, known: DatedValue) -> ValueFix:
    verb = "Take the learnt" if known.is_learnt else "Take"
    return ValueFix(f"{verb} {_ns(known.value)}", {signal: known.value}, TAKE_KNOWN_VALUES)
