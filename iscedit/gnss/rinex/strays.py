"""Keep out records that are dated far from the body of their file.

Merged and station files hold week rollovers, and the last messages of satellites long retired.
"""

import re
from collections import Counter, defaultdict
from datetime import date, timedelta

from iscedit.gnss.rinex.records import Record
from iscedit.gnss.rinex.summary import Broadcast, RecordContent, content_of
from iscedit.system.text import counted, listed

_BATCH = 1000
_MAX_GAP = timedelta(days=7)
_ANY_EPOCH = re.compile(rb"\n([A-Z])[ \d]\d ((?:19|20)\d\d) (0[1-9]|1[0-2]) ([0-2][0-9]|3[01]) ")


class StrayFilter:
    """A file's records, summed up by day, since only a file's end shows which days are its body."""

    def __init__(self, broadcast: Broadcast, opening: bytes) -> None:
        """Count the other systems' days in `opening` too, since all of our records may be strays."""
        self._broadcast = broadcast
        self._days: dict[date, Broadcast] = {}
        self._repeats: dict[tuple[date, int, RecordContent], list[Record]] = defaultdict(list)
        self._gathered = 0
        self._ours: Counter[date] = Counter()
        self._others = Counter(
            date(int(year), int(month), 1) + timedelta(days=int(day) - 1)
            for letter, year, month, day in _ANY_EPOCH.findall(opening)
            if letter.decode() != broadcast.system.letter
        )

    def add(self, record: Record) -> None:
        """Gather the record with its repeats, since summing each one up would double the reading time."""
        self._repeats[record.epoch.date(), record.prn, content_of(record)].append(record)
        self._gathered += 1
        if self._gathered % _BATCH == 0:
            self._sum_up()

    def finish(self) -> None:
        self._sum_up()
        body, strays = self._body(), []
        for day, part in sorted(self._days.items()):
            if day in body and part.day and day - part.day > _MAX_GAP:
                self._broadcast.late_days.add(day)
            elif day in body and body[0] > date.today() + _MAX_GAP:
                self._broadcast.future_parts.append(part)
            elif day in body:
                self._broadcast.merge(part)
            else:
                strays += [f"{part.system.prn_name(prn)} of {day}" for prn, _ in part.by_prn]
        if strays:
            records = counted(sum(self._ours[day] for day in self._days if day not in body), "stray record")
            self._broadcast.notes.append(
                f"Ignored {records}, dated more than a week from the rest of the file: {listed(strays)}."
            )

    def _sum_up(self) -> None:
        for (day, _, _), repeats in self._repeats.items():
            if day not in self._days:
                self._days[day] = self._broadcast.empty_copy()
            self._ours[day] += len(repeats)
            self._days[day].add(repeats)
        self._repeats.clear()

    def _body(self) -> list[date]:
        """Return the run of days with the most records; of equal ones, the latest that is not to come."""
        counts = self._ours + self._others
        runs: list[list[date]] = []
        for day in sorted(counts):
            if not runs or day - runs[-1][-1] > _MAX_GAP:
                runs.append([])
            runs[-1].append(day)
        today = date.today()
        return max(
            runs, key=lambda run: (sum(counts[day] for day in run), run[0] <= today, run[0]), default=[]
        )
