"""Finds one system's ephemeris records in a RINEX navigation file that arrives in chunks.

Nineteen records in twenty belong to other systems, so the reader searches for the starts of
the wanted ones and never splits the rest into lines.
"""

import re
from collections.abc import Callable

from iscedit.gnss.rinex.header import WHERE_TO_GET, version_of
from iscedit.gnss.rinex.records import LAYOUTS, DamagedRecord, Record, parse_record
from iscedit.gnss.signals import System
from iscedit.system.errors import IscError

_MAX_LINE = 4096
_MAX_RECORD = 16 * _MAX_LINE
_MAX_HEADER = 2**20
_MAX_REPORTED = 20
# Below the ">" line, where that is not eight.
_FEWEST_LINES = {
    b"CNAV": 9,
    b"CNV1": 10,
    b"CNV2": 10,
    b"CNV3": 9,
    b"FDMA": 4,
    b"SBAS": 4,
    b"STO": 2,
    b"ION": 2,
    b"EOP": 3,
}
_HEADER_END = re.compile(rb"END OF HEADER[^\n]*(?=\n)")
_PROVISIONAL_START = re.compile(rb"\n[A-Z]\d\d +[A-Z][A-Z0-9]{1,3}\s")
_RECORD_HEADER = re.compile(rb"> EPH (?P<satellite>[GJ][ \d]\d) (?P<message>[A-Z0-9]{4})(\s|$)")


class RinexReader:
    def __init__(self, system: System, deliver: Callable[[Record], None]) -> None:
        self.skipped: list[str] = []
        self._system = system
        self._deliver = deliver
        self._version = 0  # until the header is read
        self._pending = b""  # in the body, always starts at a line feed
        self._line = 1  # the line that `_pending` starts in
        self._tail = b""
        self._held_return = b""
        self._damaged = 0
        self._body_checked = False

    def feed(self, chunk: bytes) -> None:
        chunk = self._with_line_feeds(chunk)
        self._pending += chunk
        self._tail = (self._tail + chunk[-_MAX_LINE:])[-_MAX_LINE:]
        if self._version or self._read_header(final=False):
            self._read_body(final=False)

    def finish(self, complete: bool) -> None:
        """`complete` is false if the compressed file around the text ended early."""
        if self._held_return:
            self._pending += b"\n"
            self._tail += b"\n"
        if not self._version:
            if not complete and not _HEADER_END.search(self._pending):
                raise IscError("The download was cut short before the first record. Download it again.")
            self._read_header(final=True)
        self._read_body(final=True)
        if self._damaged > _MAX_REPORTED:
            self.skipped.append(f"{self._damaged - _MAX_REPORTED} more damaged records were skipped.")
        if not complete or self._ends_midway():
            self.skipped.append(
                "The file is truncated: the download was cut short, so later values may be missing."
            )

    def _with_line_feeds(self, chunk: bytes) -> bytes:
        chunk, self._held_return = self._held_return + chunk, b""
        if b"\r" not in chunk:
            return chunk
        if chunk.endswith(b"\r"):  # its LF may be in the next chunk
            chunk, self._held_return = chunk[:-1], b"\r"
        return chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")

    def _read_header(self, final: bool) -> bool:
        text = self._pending
        if len(text) < _MAX_LINE and not final:
            return False
        version = version_of(text[:_MAX_LINE])
        end = _HEADER_END.search(text + b"\n" if final else text)
        if not end:
            _refuse_long_lines(text)
            if final or len(text) > _MAX_HEADER:
                raise IscError("The RINEX header never ends: the file is damaged or truncated.")
            return False
        self._version = version
        letter = self._system.letter.encode()
        wanted, self._any_start = {
            2: (rb"\n[ \d]\d " if self._system is System.GPS else rb"(?!)", re.compile(rb"\n ?\S")),
            3: (rb"\n" + letter, re.compile(rb"\n\S")),
            4: (rb"\n(?:> EPH )?" + letter, re.compile(rb"\n>")),  # a bare epoch line has lost its start
        }[version]
        self._wanted_start = re.compile(wanted)
        self._line += text.count(b"\n", 0, end.end())
        self._pending = text[end.end() :]
        return True

    def _read_body(self, final: bool) -> None:
        """Deliver the whole records that are pending."""
        text = self._pending
        _refuse_long_lines(text)
        if not self._body_checked:
            if len(text) < _MAX_LINE and not final:
                return
            self._refuse_other_layouts(text[:_MAX_LINE])
        done, end = max(text.rfind(b"\n"), 0), 0
        while (start := self._next_wanted(text, end)) >= 0:
            following = self._any_start.search(text, start + 1, start + _MAX_RECORD)
            if not following and not final and len(text) < start + _MAX_RECORD:
                done = start
                break
            end = following.start() if following else start + _MAX_RECORD
            try:
                self._read_record(text[start + 1 : end].rstrip().split(b"\n"))
            except DamagedRecord as damage:
                self._damaged += 1
                if self._damaged <= _MAX_REPORTED:
                    line = self._line + text.count(b"\n", 0, start + 1)
                    self.skipped.append(f"The record at line {line} is damaged and was skipped: {damage}.")
        self._line += text.count(b"\n", 0, done)
        self._pending = text[done:]

    def _next_wanted(self, text: bytes, position: int) -> int:
        """The system's letter is rare among numbers, and one byte is found far faster than a pattern."""
        landmark = b"\n" if self._version == 2 else self._system.letter.encode()
        while (found := text.find(landmark, position)) >= 0:
            start = text.rfind(b"\n", position, found + 1)
            if start >= 0 and self._wanted_start.match(text, start):
                return start
            if (position := text.find(b"\n", found + 1)) < 0:
                break
        return -1

    def _ends_midway(self) -> bool:
        """Whether the text stops inside a field or a record, of whichever system."""
        last_line = self._tail.rpartition(b"\n")[2]
        indent = 3 if self._version == 2 else 4
        if last_line and all((len(each) - indent) % 19 for each in (last_line, last_line.rstrip())):
            return True
        starts = [match.end() - 1 for match in self._any_start.finditer(self._tail)]
        if not starts or b"END OF HEADER" in self._tail[starts[-1] :]:
            return False
        record = self._tail[starts[-1] :].rstrip()
        if self._version == 4:
            kind = record[10:14] if record.startswith(b"> EPH") else record[2:5]
            return record.count(b"\n") < _FEWEST_LINES.get(kind, 8)
        return record.count(b"\n") + 1 < (4 if record[:1] in b"RS" else 8)

    def _read_record(self, lines: list[bytes]) -> None:
        message = "LNAV"
        if self._version == 4:
            header = _RECORD_HEADER.match(lines.pop(0))
            if not header:
                raise DamagedRecord("its start is missing or names no satellite and message")
            message = header["message"].decode()
            if message not in LAYOUTS:
                return
            if lines and lines[0][:3].replace(b" ", b"0") != header["satellite"].replace(b" ", b"0"):
                raise DamagedRecord("its first two lines name different satellites")
        self._deliver(parse_record(lines, message, self._version))

    def _refuse_other_layouts(self, start: bytes) -> None:
        self._body_checked = True
        if b"\n> " in start:
            if self._version < 4:
                raise IscError(f"The header says RINEX {self._version}, but the records are RINEX 4.")
        elif _PROVISIONAL_START.search(start):
            raise IscError(
                'This is the provisional "RINEX 4" (BRDX) of 2014 to 2021, which cannot be read. '
                f"DLR replaced it from 2022 on. {WHERE_TO_GET}"
            )
        elif self._version == 4 and len(start.strip()) > 80:
            raise IscError(f'The header says RINEX 4, but no record starts with ">". {WHERE_TO_GET}')


def _refuse_long_lines(text: bytes) -> None:
    for start in range(0, len(text) - _MAX_LINE, _MAX_LINE):
        if text.find(b"\n", start, start + _MAX_LINE) < 0:
            raise IscError(f"It has a line of over {_MAX_LINE} characters, where RINEX has 80.")
