"""Keep what each satellite is known to have broadcast, by day: built in, or learnt from updates.

On disk a row is `G050 -352 -13 - - 187 - - 2026-08-20 ...`: a satellite, its values from Tgd to L5Q5 in
steps with a dash for what was not sent, and the days on which that was its last word.
"""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from iscedit.gnss.delays import from_steps, to_steps
from iscedit.gnss.signals import M_CODE, SYSTEM_OF_LETTER, Signal, System
from iscedit.gnss.stored import Store
from iscedit.system.errors import IscError

_SIGNALS = [signal for signal in Signal if signal not in M_CODE]
_MAX_STEPS = 4095
_MIN_VALUES = 3  # fewer values than this do not tell satellites apart

Values = Mapping[Signal, Decimal]


class DatedValue(NamedTuple):
    day: date
    value: Decimal


class DailyValues(NamedTuple):
    system: System
    svn: int
    day: date
    values: Values


class History:
    """Of one satellite."""

    def __init__(self, days: Mapping[date, Values]) -> None:
        self.days = dict(sorted(days.items()))
        self._series: dict[Signal, list[DatedValue]] = {}

    @cached_property
    def last(self) -> dict[Signal, DatedValue]:
        return {signal: sent[-1] for signal in Signal if (sent := self.of(signal))}

    @cached_property
    def rows(self) -> dict[date, Values]:
        """What a file that was kept up to date would have held on each day."""
        rows, row = {}, dict[Signal, Decimal]()
        for day, values in self.days.items():
            row = rows[day] = {**row, **values}
        return dict(rows)

    def has_broadcast(self, steps: Mapping[Signal, int]) -> bool:
        """Whether these were all of its values on some day."""
        return any(row.items() <= steps.items() for row in self._rows_in_steps)

    @cached_property
    def _rows_in_steps(self) -> list[dict[Signal, int]]:
        rows = {tuple(row.items()) for row in self.rows.values() if len(row) >= _MIN_VALUES}
        return [{signal: to_steps(value) for signal, value in row} for row in rows]

    @cached_property
    def has_iscs(self) -> bool:
        return any(signal is not Signal.TGD for signal in self.last)

    def of(self, signal: Signal) -> list[DatedValue]:
        if signal not in self._series:
            self._series[signal] = [
                DatedValue(day, sent[signal]) for day, sent in self.days.items() if signal in sent
            ]
        return self._series[signal]


_NOTHING = History({})


class KnownBroadcasts:
    def __init__(self, daily_values: Iterable[DailyValues] = ()) -> None:
        """Of two daily_values on one day, the later in the list wins."""
        days: dict[System, dict[int, dict[date, Values]]] = {system: {} for system in System}
        for system, svn, day, values in daily_values:
            own = days[system].setdefault(svn, {})
            own[day] = {**own.get(day, {}), **values}
        self._histories = {
            system: {svn: History(own) for svn, own in sorted(satellites.items())}
            for system, satellites in days.items()
        }

    def histories(self, system: System) -> Mapping[int, History]:
        return self._histories[system]

    def history(self, system: System, svn: int | None) -> History:
        return self._histories[system].get(svn or 0, _NOTHING)

    def daily_values(self) -> list[DailyValues]:
        return [
            DailyValues(system, svn, day, values)
            for system, histories in self._histories.items()
            for svn, history in histories.items()
            for day, values in history.days.items()
        ]

    def joined(self, daily_values: Iterable[DailyValues]) -> "KnownBroadcasts":
        return KnownBroadcasts([*self.daily_values(), *daily_values])


def _rows(known: KnownBroadcasts) -> list[str]:
    days: dict[str, list[str]] = {}
    for system, svn, day, values in known.daily_values():
        steps = (str(to_steps(values[signal])) if signal in values else "-" for signal in _SIGNALS)
        days.setdefault(" ".join([f"{system.letter}{svn:03d}", *steps]), []).append(day.isoformat())
    return [" ".join([row, *its_days]) for row, its_days in days.items()]


def _parse(row: str) -> list[DailyValues]:
    name, *fields = row.split()
    texts, days = fields[: len(_SIGNALS)], fields[len(_SIGNALS) :]
    steps = {signal: int(text) for signal, text in zip(_SIGNALS, texts, strict=True) if text != "-"}
    if not days or max(map(abs, steps.values())) > _MAX_STEPS:
        raise ValueError(row)
    values = {signal: from_steps(count) for signal, count in steps.items()}
    return [
        DailyValues(SYSTEM_OF_LETTER[name[0]], int(name[1:]), date.fromisoformat(day), values) for day in days
    ]


BROADCASTS = Store(
    "broadcasts.txt",
    "iscedit-broadcasts 1",
    lambda rows: KnownBroadcasts(each for row in rows for each in _parse(row)),
    _rows,
)


def current_broadcasts() -> tuple[KnownBroadcasts, str]:
    """Return the built-in and the learnt broadcasts, and a complaint if the latter cannot be read."""
    try:
        return BROADCASTS.built_in().joined((BROADCASTS.stored() or KnownBroadcasts()).daily_values()), ""
    except IscError as error:
        return BROADCASTS.built_in(), f"Only the built-in broadcasts are known. {error}"


def remember_broadcasts(daily_values: Collection[DailyValues]) -> None:
    if daily_values:
        BROADCASTS.change(lambda old: (old or KnownBroadcasts()).joined(daily_values))


def forget_broadcasts(daily_values: Collection[DailyValues]) -> None:
    if days := {each[:3] for each in daily_values}:
        BROADCASTS.change(
            lambda old: KnownBroadcasts(
                each for each in (old.daily_values() if old else []) if each[:3] not in days
            )
        )
