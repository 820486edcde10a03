"""Find one system's ephemeris records below one header.

Nineteen records in twenty belong to other systems, so it searches for the starts of the wanted ones and
never splits the rest into lines.
"""

import re
from collections.abc import Callable

from iscedit.gnss.rinex.layouts import PROVISIONAL, RINEX_2, Layout, without_comments
from iscedit.gnss.rinex.records import MESSAGES, DamagedRecord, Record, parse_record

MAX_LINE = 4096
_MAX_RECORD = 16 * MAX_LINE


class Body:
    def __init__(
        self,
        layout: Layout,
        letter: bytes,
        line: int,
        deliver: Callable[[Record], None],
        report_damage: Callable[[int, DamagedRecord], None],
    ) -> None:
        """Start below the header, whose last line has the number `line`."""
        self.line = line  # the line that `_pending` starts in
        self.unknown_cnav2 = 0
        self.layout, self._deliver, self._report_damage = layout, deliver, report_damage
        self._any_start, self._wanted_start = layout.starts(letter)
        self._name_line = layout.name_line and re.compile(layout.name_line)
        self._landmark = b"\n" if layout is RINEX_2 else letter
        self._pending = b""  # always starts at a line feed
        self.tail = b""

    def feed(self, chunk: bytes, is_last: bool = False) -> None:
        """Deliver the whole records that there are by now."""
        self.tail = (self.tail + chunk[-MAX_LINE:])[-MAX_LINE:]
        text = self._pending + chunk
        done, end = len(text) if is_last else max(text.rfind(b"\n"), 0), 0
        while (start := self._next_wanted(text, end, done)) >= 0:
            following = self._any_start.search(text, start + 1, min(start + _MAX_RECORD, done))
            if not following and not is_last and done < start + _MAX_RECORD:
                done = start
                break
            end = following.start() if following else start + _MAX_RECORD
            try:
                self._read_record(without_comments(text[start:end])[1:].rstrip().split(b"\n"))
            except DamagedRecord as damage:
                self._report_damage(self.line + text.count(b"\n", 0, start + 1), damage)
        self.line += _line_feeds(text) - text.count(b"\n", done)
        self._pending = text[done:]

    def _next_wanted(self, text: bytes, position: int, end: int) -> int:
        """Find the next record of the system by its letter, which is much faster than by a pattern."""
        while (found := text.find(self._landmark, position, end)) >= 0:
            start = text.rfind(b"\n", position, found + 1)
            if start >= 0 and self._wanted_start.match(text, start):
                return start
            if (position := text.find(b"\n", found + 1)) < 0:
                break
        return -1

    def _read_record(self, lines: list[bytes]) -> None:
        message, is_provisional = "LNAV", self.layout is PROVISIONAL
        if self._name_line:
            name = self._name_line.match(lines.pop(0))
            if not name:
                raise DamagedRecord("its start is missing or names no satellite and message")
            message = name["message"].decode()
            if is_provisional and message in ("CNAV2", "CNV2"):
                self.unknown_cnav2 += 1
                return
            if message not in MESSAGES:
                return
            if lines and lines[0][:3].replace(b" ", b"0") != name["satellite"].replace(b" ", b"0"):
                raise DamagedRecord("its first two lines name different satellites")
        self._deliver(parse_record(lines, message, self.layout.indent, is_provisional))


def _line_feeds(text: bytes) -> int:
    """Count the line feeds. This is faster than `bytes.count`."""
    return len(text) - len(text.replace(b"\n", b""))
