"""Find one system's ephemeris records below one header.

Nineteen records in twenty belong to other systems, so it searches for the starts of the wanted ones and
never splits the rest into lines. A record "starts" at the line feed before its first line.
"""

import re
from collections.abc import Callable

from iscedit.gnss.rinex.layouts import PROVISIONAL, RINEX_2, Layout, without_comments
from iscedit.gnss.rinex.records import MESSAGES, DamagedRecord, Record, parse_record

MAX_LINE = 4096
_MAX_RECORD = 16 * MAX_LINE
_NOT_FOUND = -1


class Body:
    """The part of a file below its header, which arrives in chunks.

    Attributes:
        layout: How its records start.
        line: The number of the line in which the text that is still to be read starts.
        tail: The last bytes that have come, which show whether the file is truncated.
        unknown_cnav2: How many CNAV2 records were passed over, since their layout is unknown.
    """

    def __init__(
        self,
        layout: Layout,
        letter: bytes,
        line: int,
        deliver: Callable[[Record], None],
        report_damage: Callable[[int, DamagedRecord], None],
    ) -> None:
        """Start below the header, whose last line has the number `line`.

        Each record of the system with this `letter` goes to `deliver`. If it cannot be read, its line
        number and the cause go to `report_damage`.
        """
        self.layout = layout
        self.line = line
        self.tail = b""
        self.unknown_cnav2 = 0

        self._deliver = deliver
        self._report_damage = report_damage
        self._pending = b""  # the text that is still to be read; it always starts at a line feed

        self._any_start = layout.any_start_pattern()
        self._wanted_start = layout.wanted_start_pattern(letter)
        self._name_line = re.compile(layout.name_line) if layout.name_line else None
        # A byte that the start of every wanted record has. RINEX 2 has no system letters.
        self._search_byte = b"\n" if layout is RINEX_2 else letter

    def feed(self, chunk: bytes, is_last: bool = False) -> None:
        """Deliver the whole records that there are by now, and keep the rest for the next chunk."""
        self.tail = (self.tail + chunk[-MAX_LINE:])[-MAX_LINE:]
        text = self._pending + chunk
        # The text from here on waits for the next chunk. At the least, that is its unfinished last line.
        pending_from = len(text) if is_last else max(text.rfind(b"\n"), 0)

        end = 0  # of the record before, where the search goes on
        while (start := self._next_wanted_start(text, end, pending_from)) != _NOT_FOUND:
            # A record ends where the next one starts, of whichever system.
            latest_end = start + _MAX_RECORD
            next_start = self._any_start.search(text, start + 1, min(latest_end, pending_from))
            if next_start:
                end = next_start.start()
            elif is_last or latest_end <= pending_from:
                end = latest_end  # nothing follows it, or it is too long to wait for its end
            else:  # the record may go on in the next chunk
                pending_from = start
                break

            try:
                self._read_record(text[start:end])
            except DamagedRecord as damage:
                record_line = self.line + text.count(b"\n", 0, start + 1)
                self._report_damage(record_line, damage)

        self.line += _count_line_feeds(text) - text.count(b"\n", pending_from)
        self._pending = text[pending_from:]

    def _next_wanted_start(self, text: bytes, position: int, end: int) -> int:
        """Find the next record of the system by its letter, which is much faster than by a pattern."""
        while (found := text.find(self._search_byte, position, end)) != _NOT_FOUND:
            line_start = text.rfind(b"\n", position, found + 1)
            if line_start != _NOT_FOUND and self._wanted_start.match(text, line_start):
                return line_start

            position = text.find(b"\n", found + 1)
            if position == _NOT_FOUND:
                break
        return _NOT_FOUND

    def _read_record(self, text: bytes) -> None:
        """Deliver the record, unless its message carries no delays that can be read."""
        lines = without_comments(text)[1:].rstrip().split(b"\n")  # [1:] drops the line feed at its start
        is_provisional = self.layout is PROVISIONAL
        message = "LNAV"  # the only one in the layouts that name none

        if self._name_line:  # "> EPH G04 CNAV" in RINEX 4, or "G04 CNAV" in the provisional layout
            name = self._name_line.match(lines.pop(0))
            if not name:
                raise DamagedRecord(
                    "its first line is missing, or does not name a satellite and a message type"
                )

            message = name["message"].decode()
            if is_provisional and message in ("CNAV2", "CNV2"):
                self.unknown_cnav2 += 1
                return
            if message not in MESSAGES:
                return

            # The epoch line names the satellite again. Either line may write G04 as "G 4".
            if lines and lines[0][:3].replace(b" ", b"0") != name["satellite"].replace(b" ", b"0"):
                raise DamagedRecord("its first two lines name different satellites")

        self._deliver(parse_record(lines, message, self.layout.indent, is_provisional))


def _count_line_feeds(text: bytes) -> int:
    """Count the line feeds. This is faster than `bytes.count`."""
    return len(text) - len(text.replace(b"\n", b""))
