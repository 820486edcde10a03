"""Keep what each satellite is known to have broadcast, by day: built in, or learnt from updates.

On disk a row is `G050 -352 -13 - - 187 - - 2026-08-20 ...`: a satellite, its values from Tgd to L5Q5 in
steps with a dash for what was not sent, and the days on which those were its last values.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from iscedit.gnss.delays import ZERO, from_steps, is_same, to_steps
from iscedit.gnss.signals import M_CODE, SYSTEM_OF_LETTER, Signal, System
from iscedit.gnss.stored import Store

YEAR = timedelta(days=365)
_SIGNALS = [signal for signal in Signal if signal not in M_CODE]
_MAX_STEPS = 4095
VALUES_TO_IDENTIFY = 3  # fewer values than this do not tell satellites apart

Values = Mapping[Signal, Decimal]


def is_future(day: date) -> bool:
    """Tell whether the day has not begun yet, neither here nor in GPS time."""
    return day > max(date.today(), datetime.now(UTC).date())


class DailyValues(NamedTuple):
    system: System
    svn: int
    day: date
    values: Values

    @property
    def has_iscs(self) -> bool:
        return any(signal is not Signal.TGD for signal in self.values)


class DatedValue(NamedTuple):
    day: date
    value: Decimal
    is_learnt: bool = False
    is_derived: bool = False  # from that day's row, for another Tgd

    @property
    def when(self) -> str:
        return f"{self.day} (learnt)" if self.is_learnt else str(self.day)


class Expected(NamedTuple):
    """A signal's known values around a day. Where only one side is known, both are that one."""

    nearest: DatedValue
    other: DatedValue
    is_long_before: bool = False  # the day is over a year before the first known one

    def distance(self, value: Decimal) -> Decimal:
        """Return how far the value lies outside the two. A satellite may have passed through all between."""
        low, high = sorted((self.nearest.value, self.other.value))
        return max(low - value, value - high, ZERO)


class History:
    """The known days of one satellite."""

    def __init__(self, days: Mapping[date, Values], learnt_days: Collection[date] = ()) -> None:
        self.days, self.learnt_days = dict(sorted(days.items())), learnt_days
        self._expected: dict[date | None, dict[Signal, Expected]] = {}

    @cached_property
    def series(self) -> dict[Signal, list[DatedValue]]:
        """Return each signal's values, oldest first."""
        series: dict[Signal, list[DatedValue]] = {signal: [] for signal in Signal}
        for day, values in self.days.items():
            for signal, value in values.items():
                series[signal].append(DatedValue(day, value, day in self.learnt_days))
        return series

    def expected(self, day: date | None) -> dict[Signal, Expected]:
        """Return each signal's known values around the day, or its last one if the day is None."""
        if day not in self._expected:
            self._expected[day] = {
                signal: _around(series, day or date.max) for signal, series in self.series.items() if series
            }
        return self._expected[day]

    def until(self, last_day: date | None) -> "History":
        """Return the history up to the day, or an empty one for None."""
        days = {day: values for day, values in self.days.items() if last_day and day <= last_day}
        return History(days, self.learnt_days)

    def last_time(self, signal: Signal, value: Decimal) -> DatedValue | None:
        """Find the last day on which the satellite broadcast this value."""
        return next((each for each in reversed(self.series[signal]) if is_same(value, each.value)), None)

    def has_broadcast(self, steps: Mapping[Signal, int]) -> bool:
        """Tell whether these were all of the satellite's values on some day."""
        return any(row.items() <= steps.items() for row in self._rows_in_steps)

    @cached_property
    def rows(self) -> dict[date, Values]:
        """Return what a file that was kept up to date would have held on each day."""
        rows, row = {}, dict[Signal, Decimal]()
        for day, values in self.days.items():
            row = rows[day] = {**row, **values}
        return dict(rows)

    @cached_property
    def _rows_in_steps(self) -> list[dict[Signal, int]]:
        rows = {tuple(row.items()) for row in self.rows.values() if len(row) >= VALUES_TO_IDENTIFY}
        return [{signal: to_steps(value) for signal, value in row} for row in rows]


def _around(series: list[DatedValue], day: date) -> Expected:
    before = series[max(bisect_right(series, day, key=attrgetter("day")) - 1, 0)]
    after = series[min(bisect_left(series, day, key=attrgetter("day")), len(series) - 1)]
    nearest, other = sorted((before, after), key=lambda each: abs(each.day - day))
    return Expected(nearest, other, series[0].day - day > YEAR)


_NOTHING = History({})


class KnownBroadcasts:
    def __init__(self, built_in: Iterable[DailyValues] = (), learnt: Iterable[DailyValues] = ()) -> None:
        """Join the days by satellite. A learnt day never replaces a built-in one."""
        self.built_in = list(built_in)
        given, added = _by_satellite(self.built_in), _by_satellite(learnt)
        self._histories: dict[System, dict[int, History]] = {system: {} for system in System}
        for system, svn in sorted(given.keys() | added.keys()):
            own, more = given.get((system, svn), {}), added.get((system, svn), {})
            self._histories[system][svn] = History(more | own, more.keys() - own.keys())

    def histories(self, system: System) -> Mapping[int, History]:
        return self._histories[system]

    def history(self, system: System, svn: int | None) -> History:
        return self._histories[system].get(svn or 0, _NOTHING)


def _by_satellite(days: Iterable[DailyValues]) -> dict[tuple[System, int], dict[date, Values]]:
    """Group the days. Of two values for one signal and day, the later in the list wins."""
    grouped: dict[tuple[System, int], dict[date, Values]] = {}
    for system, svn, day, values in days:
        own = grouped.setdefault((system, svn), {})
        own[day] = {**own.get(day, {}), **values}
    return grouped


def _to_rows(days: list[DailyValues]) -> list[str]:
    rows: dict[str, list[str]] = {}
    for (system, svn), own in sorted(_by_satellite(days).items()):
        for day, values in sorted(own.items()):
            steps = (str(to_steps(values[signal])) if signal in values else "-" for signal in _SIGNALS)
            rows.setdefault(" ".join([f"{system.letter}{svn:03d}", *steps]), []).append(day.isoformat())
    return [" ".join([row, *its_days]) for row, its_days in rows.items()]


def _from_row(row: str) -> list[DailyValues]:
    name, *fields = row.split()
    texts, days = fields[: len(_SIGNALS)], fields[len(_SIGNALS) :]
    steps = {signal: int(text) for signal, text in zip(_SIGNALS, texts, strict=True) if text != "-"}
    if not days or max(map(abs, steps.values())) > _MAX_STEPS:
        raise ValueError(row)
    values = {signal: from_steps(count) for signal, count in steps.items()}
    system, svn = SYSTEM_OF_LETTER[name[0]], int(name[1:])
    return [DailyValues(system, svn, date.fromisoformat(day), values) for day in days]


BROADCASTS = Store(
    "broadcasts.txt",
    "iscedit-broadcasts 1",
    lambda rows: [day for row in rows for day in _from_row(row)],
    _to_rows,
)
