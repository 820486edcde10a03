"""What each satellite is known to have sent, by day: built in, and learnt from the user's updates.

On disk a row is `G050 -352 -13 - - 187 - - 2026-08-20 ...`: a satellite, its values from Tgd to L5Q5 in
steps with a dash for what was not sent, and the days on which that was its last word.
"""

import os
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.delays import from_steps, to_steps
from iscedit.gnss.signals import M_CODE, SYSTEM_OF_LETTER, Signal, System
from iscedit.gnss.stored import read_stored, write_stored
from iscedit.system import folders
from iscedit.system.errors import IscError

FILE_NAME = "broadcasts.txt"
_FORMAT = "iscedit-broadcasts 1"
_SIGNALS = [signal for signal in Signal if signal not in M_CODE]
_MAX_STEPS = 4095
_TELLING = 3  # fewer values than this do not tell satellites apart

Values = Mapping[Signal, Decimal]


class Sent(NamedTuple):
    day: date
    value: Decimal


class Sighting(NamedTuple):
    system: System
    svn: int
    day: date
    values: Values


class History:
    """Of one satellite."""

    def __init__(self, days: Mapping[date, Values]) -> None:
        self.days = dict(sorted(days.items()))
        self._series: dict[Signal, list[Sent]] = {}

    @cached_property
    def last(self) -> dict[Signal, Sent]:
        return {signal: sent[-1] for signal in Signal if (sent := self.of(signal))}

    @cached_property
    def rows(self) -> dict[date, Values]:
        """What a file that was kept up to date would have held on each day."""
        rows, row = {}, dict[Signal, Decimal]()
        for day, values in self.days.items():
            row = rows[day] = {**row, **values}
        return dict(rows)

    def has_sent(self, steps: Mapping[Signal, int]) -> bool:
        """Whether these were all of its values on some day."""
        return any(row.items() <= steps.items() for row in self._rows_in_steps)

    @cached_property
    def _rows_in_steps(self) -> list[dict[Signal, int]]:
        rows = {tuple(row.items()) for row in self.rows.values() if len(row) >= _TELLING}
        return [{signal: to_steps(value) for signal, value in row} for row in rows]

    @cached_property
    def has_iscs(self) -> bool:
        return any(signal is not Signal.TGD for signal in self.last)

    def of(self, signal: Signal) -> list[Sent]:
        if signal not in self._series:
            self._series[signal] = [
                Sent(day, sent[signal]) for day, sent in self.days.items() if signal in sent
            ]
        return self._series[signal]


_NOTHING = History({})


class KnownBroadcasts:
    def __init__(self, sightings: Iterable[Sighting] = ()) -> None:
        """Of two sightings on one day, the later in the list wins."""
        days: dict[System, dict[int, dict[date, Values]]] = {system: {} for system in System}
        for system, svn, day, values in sightings:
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

    def sightings(self) -> list[Sighting]:
        return [
            Sighting(system, svn, day, values)
            for system, histories in self._histories.items()
            for svn, history in histories.items()
            for day, values in history.days.items()
        ]

    def joined(self, sightings: Iterable[Sighting]) -> "KnownBroadcasts":
        return KnownBroadcasts([*self.sightings(), *sightings])

    def to_text(self, comments: Iterable[str] = ()) -> str:
        days: dict[str, list[str]] = {}
        for system, svn, day, values in self.sightings():
            steps = (str(to_steps(values[signal])) if signal in values else "-" for signal in _SIGNALS)
            days.setdefault(" ".join([f"{system.letter}{svn:03d}", *steps]), []).append(day.isoformat())
        rows = (" ".join([row, *its_days]) for row, its_days in days.items())
        return "".join(line + "\n" for line in (*comments, _FORMAT, *rows))


def read_known(path: Path) -> KnownBroadcasts:
    return read_stored(
        path, _FORMAT, lambda rows: KnownBroadcasts(each for row in rows for each in _parse(row))
    )


def _parse(row: str) -> list[Sighting]:
    name, *fields = row.split()
    texts, days = fields[: len(_SIGNALS)], fields[len(_SIGNALS) :]
    steps = {signal: int(text) for signal, text in zip(_SIGNALS, texts, strict=True) if text != "-"}
    if not days or max(map(abs, steps.values())) > _MAX_STEPS:
        raise ValueError(row)
    values = {signal: from_steps(count) for signal, count in steps.items()}
    return [
        Sighting(SYSTEM_OF_LETTER[name[0]], int(name[1:]), date.fromisoformat(day), values) for day in days
    ]


def bundled_broadcasts() -> KnownBroadcasts:
    return read_known(folders.resources() / FILE_NAME)


def current_broadcasts() -> tuple[KnownBroadcasts, str]:
    """The built-in ones with those learnt, and a complaint if the latter cannot be read."""
    try:
        learnt = _learnt().sightings()
    except IscError as error:
        return bundled_broadcasts(), f"Only the built-in broadcasts are known. {error}"
    return (bundled_broadcasts().joined(learnt) if learnt else bundled_broadcasts()), ""


def remember_broadcasts(sightings: Collection[Sighting]) -> list[Sighting]:
    """Returns those on a satellite's day that was not stored before."""
    if not sightings:
        return []
    learnt = _stored_anew(lambda old: old.joined(sightings))
    return [each for each in sightings if each.day not in learnt.history(each.system, each.svn).days]


def forget_broadcasts(sightings: Collection[Sighting]) -> None:
    if days := {each[:3] for each in sightings}:
        _stored_anew(lambda old: KnownBroadcasts(each for each in old.sightings() if each[:3] not in days))


def _stored_anew(change: Callable[[KnownBroadcasts], KnownBroadcasts]) -> KnownBroadcasts:
    """Returns the store as it was. An unreadable one is left alone, for it may be a newer version's."""
    try:
        learnt = _learnt()  # read again, for another window may have added to it
        if (text := change(learnt).to_text()) != learnt.to_text():
            write_stored(folders.user_data() / FILE_NAME, text)
    except IscError as error:
        raise IscError(f"The broadcast values will not be remembered for later checks. {error}") from error
    return learnt


def _learnt() -> KnownBroadcasts:
    path = folders.user_data() / FILE_NAME
    try:
        return read_known(path) if os.path.exists(path) else KnownBroadcasts()
    except IscError as error:
        raise IscError(f"{path}: {error} Delete it to start afresh.") from error
