"""Read a RINEX navigation file that arrives in chunks. It may be several files, joined end to end."""

import re

from iscedit.gnss.rinex.body import MAX_LINE, Body
from iscedit.gnss.rinex.header import system_of_bare_prns
from iscedit.gnss.rinex.layouts import RINEX_2, RINEX_3, ends_midway, layout_of, without_comments
from iscedit.gnss.rinex.records import DamagedRecord
from iscedit.gnss.rinex.strays import StrayFilter
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.system.errors import IscError
from iscedit.system.text import counted

_MAX_HEADER = 2**20
_OPENING = 2**15  # of a body: it tells the layout, and which days the other systems speak of
_MAX_REPORTED = 20
_FIRST_LABEL, _LABEL_COLUMN = b"RINEX VERSION / TYPE", 60
_HEADER_END = re.compile(rb"END OF HEADER[^\n]*(?=\n)")


class RinexReader:
    def __init__(self, broadcast: Broadcast) -> None:
        self._broadcast = broadcast
        self._held = b""  # the last line, until it is whole
        self._opening = b""  # a header and the start of its body, until they can be read
        self._line = 1  # where that starts
        self._body: Body | None = None
        self._stray_filter = StrayFilter(broadcast, b"")
        self._damaged = 0
        self._is_truncated = False

    def feed(self, chunk: bytes) -> None:
        text = self._held + chunk
        if b"\r" in text:
            last_return = b"\r" if text.endswith(b"\r") else b""  # its LF may be in the next chunk
            text = text.removesuffix(b"\r").replace(b"\r\n", b"\n").replace(b"\r", b"\n") + last_return
        end = text.rfind(b"\n") + 1
        self._held = text[end:]
        self._take_lines(text[:end])
        self._refuse_long_lines(text)

    def finish(self, complete: bool) -> None:
        """Read what is left. `complete` is false if the compressed file around the text ended early."""
        self._take_lines(self._held.replace(b"\r", b"\n"))
        if not complete and self._line == 1 and not (self._body or _HEADER_END.search(self._opening)):
            raise IscError("The download was cut short before the first record. Download it again.")
        self._end_body()
        skipped = self._broadcast.skipped
        if self._damaged > _MAX_REPORTED:
            skipped.append(f"{self._damaged - _MAX_REPORTED} more damaged records were skipped.")
        if not complete or self._is_truncated:
            skipped.append(
                "The file is truncated: the download was cut short, so later values may be missing."
            )

    def _take_lines(self, text: bytes) -> None:
        done = searched = 0
        while b"/" in text and (label := text.find(_FIRST_LABEL, searched)) >= 0:  # one byte is found faster
            # The file before may lack its last line feed.
            start = max(text.rfind(b"\n", 0, label) + 1, label - _LABEL_COLUMN, done)
            searched = label + 1
            if label - start == _LABEL_COLUMN:
                self._take(text[done:start].removesuffix(b"\xef\xbb\xbf"))
                done = start
                if self._body or _HEADER_END.search(self._opening):
                    self._end_body()
        self._take(text[done:])

    def _take(self, text: bytes) -> None:
        if self._body:
            self._body.feed(text)
            return
        self._opening += text
        if len(self._opening) >= _OPENING:
            self._start_body(is_whole=False)

    def _start_body(self, is_whole: bool) -> Body | None:
        text, system = self._opening, self._broadcast.system
        bare_prns = system_of_bare_prns(text[:MAX_LINE])
        end = _HEADER_END.search(text + b"\n")
        if not end and (is_whole or len(text) > _MAX_HEADER):
            raise IscError("The RINEX header never ends: the file is damaged or truncated.")
        if not end or (len(text) < end.end() + _OPENING and not is_whole):
            return None
        opening = text[end.end() :][:_OPENING]
        layout = layout_of(opening)
        if not layout and len(without_comments(opening).strip()) > 80:
            raise IscError("Its header is that of RINEX, but its records are those of no RINEX version.")
        layout = layout or RINEX_3
        if layout is RINEX_2 and bare_prns is not system:
            layout = layout._replace(wanted_start=rb"(?!)")
        line = self._line + text.count(b"\n", 0, end.end())
        self._stray_filter = StrayFilter(self._broadcast, opening)
        self._body = Body(layout, system.letter.encode(), line, self._stray_filter.add, self._report_damage)
        self._opening = b""
        self._body.feed(text[end.end() :])
        return self._body

    def _end_body(self) -> None:
        if body := self._body or self._start_body(is_whole=True):
            body.feed(b"", is_last=True)
            self._stray_filter.finish()
            self._is_truncated |= ends_midway(body.tail, body.layout)
            self._line, self._body = body.line, None
            if body.unknown_cnav2:
                records = counted(body.unknown_cnav2, "CNAV2 record")
                self._broadcast.skipped.append(
                    f"{records}: their layout in this provisional RINEX is unknown."
                )

    def _report_damage(self, line: int, damage: DamagedRecord) -> None:
        self._damaged += 1
        if self._damaged <= _MAX_REPORTED:
            self._broadcast.skipped.append(f"The record at line {line} is damaged and was skipped: {damage}.")

    def _refuse_long_lines(self, text: bytes) -> None:
        for start in range(0, len(text) - MAX_LINE, MAX_LINE):
            if text.find(b"\n", start, start + MAX_LINE) < 0:
                if not self._body:
                    system_of_bare_prns(self._opening or text)  # it may be no RINEX file at all
                raise IscError(f"It has a line of over {MAX_LINE} characters, where RINEX has 80.")
