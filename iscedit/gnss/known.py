"""Keep what each satellite is known to have broadcast, by day: built in, or learnt from updates.

On disk a line is `G050 -352 -13 - - 187 - - 2026-08-20 ...`: a satellite, its values from Tgd to L5Q5 in
steps with a dash for what was not sent, and the days on which those were its last values.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from iscedit.gnss.delays import ZERO, from_steps, is_same, to_steps
from iscedit.gnss.signals import M_CODE, SYSTEM_OF_LETTER, Signal, System
from iscedit.gnss.stored import Store

YEAR = timedelta(days=365)
VALUES_TO_IDENTIFY = 3  # fewer values than this do not tell satellites apart

_STORED_SIGNALS = [signal for signal in Signal if signal not in M_CODE]
_NOT_SENT = "-"
_MAX_STEPS = 4095

Values = Mapping[Signal, Decimal]


def is_future(day: date) -> bool:
    """Tell whether the day has not begun yet, neither here nor in GPS time."""
    return day > max(date.today(), datetime.now(UTC).date())


def time_between(known_day: date, day: date | None) -> timedelta:
    """Return how far a known day is from the day in question, to find the nearest.

    None stands for today, whenever that is. The latest day is then the nearest.
    """
    return abs(known_day - (day or date.max))


class DailyValues(NamedTuple):
    """What one satellite broadcast last on one day."""

    system: System
    svn: int
    day: date
    values: Values

    @property
    def has_iscs(self) -> bool:
        return any(signal is not Signal.TGD for signal in self.values)


class DatedValue(NamedTuple):
    """One known value, with the day on which it was broadcast."""

    day: date
    value: Decimal
    is_learnt: bool = False
    is_derived: bool = False  # from that day's row, for another Tgd

    @property
    def when(self) -> str:
        return f"{self.day} (learnt)" if self.is_learnt else str(self.day)


class ValuesAround(NamedTuple):
    """A signal's known values before and after a day. Where only one side is known, both are that one."""

    nearest: DatedValue
    other_side: DatedValue
    is_long_before: bool = False  # the day is over a year before the first known one

    @property
    def both(self) -> tuple[Decimal, Decimal]:
        return self.nearest.value, self.other_side.value

    def distance(self, value: Decimal) -> Decimal:
        """Return how far the value lies outside the two. A satellite may have passed through all between."""
        low, high = sorted(self.both)
        return max(low - value, value - high, ZERO)


class History:
    """The known days of one satellite.

    Attributes:
        days: What it broadcast on each day, oldest first. A learnt day may lack some signals.
        learnt_days: Those of the days that are not built in.
    """

    def __init__(self, days: Mapping[date, Values], learnt_days: Collection[date] = ()) -> None:
        self.days = dict(sorted(days.items()))
        self.learnt_days = learnt_days
        self._around_cache: dict[date | None, dict[Signal, ValuesAround]] = {}

    @cached_property
    def series(self) -> dict[Signal, list[DatedValue]]:
        """Return each signal's values, oldest first."""
        series: dict[Signal, list[DatedValue]] = {signal: [] for signal in Signal}
        for day, values in self.days.items():
            for signal, value in values.items():
                series[signal].append(DatedValue(day, value, is_learnt=day in self.learnt_days))
        return series

    @cached_property
    def rows(self) -> dict[date, Values]:
        """Return what a file that was kept up to date would have held on each day."""
        rows: dict[date, Values] = {}
        latest: Values = {}
        for day, values in self.days.items():
            latest = {**latest, **values}
            rows[day] = latest
        return rows

    def around(self, day: date | None) -> dict[Signal, ValuesAround]:
        """Return each signal's known values around the day, or its last one if the day is None."""
        if day not in self._around_cache:
            self._around_cache[day] = {
                signal: _around(series, day or date.max) for signal, series in self.series.items() if series
            }
        return self._around_cache[day]

    def until(self, last_day: date) -> "History":
        days = {day: values for day, values in self.days.items() if day <= last_day}
        return History(days, self.learnt_days)

    def last_time(self, signal: Signal, value: Decimal) -> DatedValue | None:
        """Find the last day on which the satellite broadcast this value."""
        for known in reversed(self.series[signal]):
            if is_same(value, known.value):
                return known
        return None

    def last_day_of(self, values: Values, ignored: Collection[Signal] = ()) -> date | None:
        """Find the last day on which the satellite broadcast just this row, but for the `ignored` signals."""
        for day, known in reversed(self.days.items()):
            compared = known.keys() - ignored
            matches = [signal in values and is_same(values[signal], known[signal]) for signal in compared]
            if len(matches) > 1 and all(matches):
                return day
        return None

    def has_broadcast(self, steps: Mapping[Signal, int]) -> bool:
        """Tell whether these were all of the satellite's values on some day."""
        return any(row.items() <= steps.items() for row in self._rows_in_steps)

    @cached_property
    def _rows_in_steps(self) -> list[dict[Signal, int]]:
        distinct_rows = {tuple(row.items()) for row in self.rows.values() if len(row) >= VALUES_TO_IDENTIFY}
        return [{signal: to_steps(value) for signal, value in row} for row in distinct_rows]


NO_HISTORY = History({})


def _around(series: list[DatedValue], day: date) -> ValuesAround:
    last_not_after = bisect_right(series, day, key=attrgetter("day")) - 1
    first_not_before = bisect_left(series, day, key=attrgetter("day"))
    before = series[max(last_not_after, 0)]
    after = series[min(first_not_before, len(series) - 1)]

    nearest, other_side = sorted((before, after), key=lambda known: abs(known.day - day))
    return ValuesAround(nearest, other_side, is_long_before=series[0].day - day > YEAR)


class KnownBroadcasts:
    """The histories of all satellites of both systems.

    Attributes:
        built_in: The days that came with the program.
    """

    def __init__(self, built_in: Iterable[DailyValues] = (), learnt: Iterable[DailyValues] = ()) -> None:
        """Join the days by satellite. A learnt day never replaces a built-in one."""
        self.built_in = list(built_in)
        self._learnt = list(learnt)
        self._histories: dict[System, dict[int, History]] = {system: {} for system in System}

        all_built_in = _by_satellite(self.built_in)
        all_learnt = _by_satellite(self._learnt)
        for system, svn in sorted(all_built_in.keys() | all_learnt.keys()):
            built_in_days = all_built_in.get((system, svn), {})
            learnt_days = all_learnt.get((system, svn), {})
            self._histories[system][svn] = History(
                learnt_days | built_in_days, learnt_days=learnt_days.keys() - built_in_days.keys()
            )

    def with_learnt(self, days: Sequence[DailyValues]) -> "KnownBroadcasts":
        return KnownBroadcasts(self.built_in, [*self._learnt, *days]) if days else self

    def histories(self, system: System) -> Mapping[int, History]:
        return self._histories[system]

    def history(self, system: System, svn: int | None) -> History:
        return self._histories[system].get(svn or 0, NO_HISTORY)


def _by_satellite(days: Iterable[DailyValues]) -> dict[tuple[System, int], dict[date, Values]]:
    """Group the days. Of two values for one signal and day, the later in the list wins."""
    grouped: dict[tuple[System, int], dict[date, Values]] = {}
    for daily in days:
        satellite_days = grouped.setdefault((daily.system, daily.svn), {})
        satellite_days[daily.day] = {**satellite_days.get(daily.day, {}), **daily.values}
    return grouped


def _to_lines(days: list[DailyValues]) -> list[str]:
    """Write one line for each set of values that a satellite sent, followed by all of its days."""
    days_by_start: dict[str, list[str]] = {}
    for (system, svn), satellite_days in sorted(_by_satellite(days).items()):
        for day, values in sorted(satellite_days.items()):
            steps = [
                str(to_steps(values[signal])) if signal in values else _NOT_SENT for signal in _STORED_SIGNALS
            ]
            start = " ".join([f"{system.letter}{svn:03d}", *steps])
            days_by_start.setdefault(start, []).append(day.isoformat())
    return [" ".join([start, *day_texts]) for start, day_texts in days_by_start.items()]


def _from_lines(lines: list[str]) -> list[DailyValues]:
    return [daily for line in lines for daily in _from_line(line)]


def _from_line(line: str) -> list[DailyValues]:
    satellite, *fields = line.split()
    step_texts = fields[: len(_STORED_SIGNALS)]
    day_texts = fields[len(_STORED_SIGNALS) :]

    steps = {
        signal: int(text)
        for signal, text in zip(_STORED_SIGNALS, step_texts, strict=True)
        if text != _NOT_SENT
    }
    if not day_texts or max(map(abs, steps.values())) > _MAX_STEPS:
        raise ValueError(line)

    system = SYSTEM_OF_LETTER[satellite[0]]
    svn = int(satellite[1:])
    values = {signal: from_steps(count) for signal, count in steps.items()}
    return [DailyValues(system, svn, date.fromisoformat(text), values) for text in day_texts]


BROADCASTS = Store("broadcasts.txt", "iscedit-broadcasts 1", _from_lines, _to_lines)
