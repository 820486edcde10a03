"""Keep out records that are dated far from the rest of their file.

Merged and station files hold week rollovers, and the last messages of satellites long retired. So the
days of a file are split into runs, wherever more than a week lies between two of them. The run with the
most records is the main one, and the records of all others are strays.
"""

import re
from collections import Counter, defaultdict
from datetime import date, timedelta

from iscedit.gnss.rinex.records import Record
from iscedit.gnss.rinex.summary import Broadcast, RecordContent, content_of
from iscedit.gnss.signals import System
from iscedit.system.text import counted, listed

_BATCH_SIZE = 1000  # records
_MAX_GAP = timedelta(days=7)
# The system letter, year, month and day in an epoch line such as "E01 2025 06 04 12 00 00".
_EPOCH_LINE = re.compile(rb"\n([A-Z])[ \d]\d ((?:19|20)\d\d) (0[1-9]|1[0-2]) ([0-2][0-9]|3[01]) ")


class StrayFilter:
    """Sums up a file's records by day, and at its end adds all but the strays to a broadcast.

    It must wait, since only the end of the file shows which run of days is the main one.
    """

    def __init__(self, broadcast: Broadcast, body_start: bytes) -> None:
        """Count the other systems' days in `body_start` too, since all of our records may be strays."""
        self._broadcast = broadcast
        # The records that are not summed up yet, by their day, PRN and content.
        self._batch: dict[tuple[date, int, RecordContent], list[Record]] = defaultdict(list)
        self._added_count = 0  # of all records so far
        self._part_of_day: dict[date, Broadcast] = {}  # the records that are summed up
        self._our_counts: Counter[date] = Counter()  # how many of those each day has
        self._other_counts = _count_other_systems(body_start, broadcast.system)

    def add(self, record: Record) -> None:
        """Gather the record with its repeats, since summing each one up would double the reading time."""
        self._batch[record.epoch.date(), record.prn, content_of(record)].append(record)
        self._added_count += 1
        if self._added_count % _BATCH_SIZE == 0:
            self._sum_up_batch()

    def finish(self) -> None:
        self._sum_up_batch()
        main_run = self._main_run()
        wanted_day = self._broadcast.day

        stray_days = []
        for day in sorted(self._part_of_day):
            if day not in main_run:
                stray_days.append(day)
            elif wanted_day and day - wanted_day > _MAX_GAP:
                self._broadcast.late_days.add(day)
            elif main_run[0] > date.today() + _MAX_GAP:
                self._broadcast.future_parts.append(self._part_of_day[day])
            else:
                self._broadcast.merge(self._part_of_day[day])

        self._report_strays(stray_days)

    def _sum_up_batch(self) -> None:
        for (day, _prn, _content), repeats in self._batch.items():
            if day not in self._part_of_day:
                self._part_of_day[day] = self._broadcast.empty_copy()
            self._part_of_day[day].add(repeats)
            self._our_counts[day] += len(repeats)
        self._batch.clear()

    def _main_run(self) -> list[date]:
        """Return the run of days with the most records; of equal ones, the latest that is not to come."""
        counts = self._our_counts + self._other_counts

        runs: list[list[date]] = []
        for day in sorted(counts):
            if runs and day - runs[-1][-1] <= _MAX_GAP:
                runs[-1].append(day)
            else:
                runs.append([day])

        today = date.today()

        def rank(run: list[date]) -> tuple[int, bool, date]:
            record_count = sum(counts[day] for day in run)
            first_day = run[0]
            has_begun = first_day <= today
            return record_count, has_begun, first_day

        return max(runs, key=rank, default=[])

    def _report_strays(self, stray_days: list[date]) -> None:
        names = []
        for day in stray_days:
            for received in self._part_of_day[day].by_prn.values():
                names.append(f"{self._broadcast.system.prn_name(received.prn)} of {day}")
        if not names:
            return

        records = counted(sum(self._our_counts[day] for day in stray_days), "stray record")
        self._broadcast.notes.append(
            f"Ignored {records}, dated more than a week from the rest of the file: {listed(names)}."
        )


def _count_other_systems(text: bytes, system: System) -> Counter[date]:
    """Count the records of all other systems, by the day of their epoch."""
    our_letter = system.letter.encode()
    counts: Counter[date] = Counter()
    for letter, year, month, day_of_month in _EPOCH_LINE.findall(text):
        if letter != our_letter:
            # The day is added to the month, so that a damaged date such as 30 February raises nothing.
            day = date(int(year), int(month), 1) + timedelta(days=int(day_of_month) - 1)
            counts[day] += 1
    return counts
