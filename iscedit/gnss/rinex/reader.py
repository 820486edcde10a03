"""Read a RINEX navigation file that arrives in chunks. It may be several files, joined end to end."""

import re
from codecs import BOM_UTF8
from collections.abc import Iterator

from iscedit.gnss.rinex.body import MAX_LINE, Body
from iscedit.gnss.rinex.header import check_first_line, system_of_bare_prns
from iscedit.gnss.rinex.layouts import RINEX_2, RINEX_3, Layout, ends_midway, layout_of, without_comments
from iscedit.gnss.rinex.records import DamagedRecord
from iscedit.gnss.rinex.strays import StrayFilter
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.system.errors import IscError
from iscedit.system.text import counted

_MAX_HEADER = 2**20
# This much of a body is awaited. It tells the layout, and which days the other systems speak of.
_SAMPLE_SIZE = 2**15
_MAX_REPORTED = 20  # any further damaged records are only counted
_LINE_LENGTH = 80
_FIRST_LABEL = b"RINEX VERSION / TYPE"
_LABEL_COLUMN = 60
_HEADER_END = re.compile(rb"END OF HEADER[^\n]*(?=\n)")  # the label and the rest of its line


class RinexReader:
    """Adds the records of one file to a broadcast, with remarks on whatever is skipped.

    Call `feed` with each chunk, and then `finish`. The reader gathers text until it has a header and a
    sample of the records below it. From then on the text goes to a `Body`, until another header starts.
    """

    def __init__(self, broadcast: Broadcast) -> None:
        self._broadcast = broadcast
        self._unfinished_line = b""  # the last line of the chunks so far, until it is whole
        self._gathered = b""  # a header and the start of its body, until they can be read
        self._header_line = 1  # the number of the line in which that header starts
        self._body: Body | None = None  # None while a header is being gathered
        self._stray_filter = StrayFilter(broadcast, b"")  # takes the body's records; each body gets a new one
        self._damaged_count = 0
        self._is_truncated = False  # whether any body has ended midway

    def feed(self, chunk: bytes) -> None:
        text = _with_line_feeds(self._unfinished_line + chunk)
        end_of_lines = text.rfind(b"\n") + 1
        self._unfinished_line = text[end_of_lines:]
        self._take_lines(text[:end_of_lines])
        self._refuse_long_lines(text)

    def finish(self, complete: bool) -> None:
        """Read what is left. `complete` is false if the compressed file around the text ended early."""
        self._take_lines(self._unfinished_line.replace(b"\r", b"\n"))
        is_in_first_header = self._header_line == 1 and not self._is_past_header()
        if is_in_first_header and not complete:
            raise IscError("The download was cut short before the first record. Download it again.")
        self._end_body()

        skipped = self._broadcast.skipped
        if self._damaged_count > _MAX_REPORTED:
            skipped.append(f"{self._damaged_count - _MAX_REPORTED} more damaged records were skipped.")
        if not complete or self._is_truncated:
            skipped.append("The file is truncated, so its last values may be missing. Download it again.")

    def _take_lines(self, text: bytes) -> None:
        """Pass the lines on, and end the body wherever the header of a joined file starts."""
        taken = 0
        for header_start in _header_starts(text):
            self._take(text[taken:header_start].removesuffix(BOM_UTF8))
            taken = header_start
            if self._is_past_header():
                self._end_body()
        self._take(text[taken:])

    def _take(self, text: bytes) -> None:
        """Give the text to the body, or gather it if the body has not started."""
        if self._body:
            self._body.feed(text)
            return

        self._gathered += text
        if len(self._gathered) >= _SAMPLE_SIZE:
            self._start_body(has_ended=False)

    def _is_past_header(self) -> bool:
        return self._body is not None or _HEADER_END.search(self._gathered) is not None

    def _start_body(self, has_ended: bool) -> None:
        """Start the body if enough is gathered. `has_ended` says that no more of this file will come."""
        text = self._gathered
        check_first_line(text[:MAX_LINE])

        # Wait for the end of the header, and then for a sample of the records.
        header_end = _HEADER_END.search(text + b"\n")
        if not header_end:
            if has_ended or len(text) > _MAX_HEADER:
                raise IscError(
                    "The RINEX header never ends, so the file is damaged or truncated. Download it again."
                )
            return
        header = text[: header_end.end()]
        body_text = text[header_end.end() :]
        if len(body_text) < _SAMPLE_SIZE and not has_ended:
            return

        sample = body_text[:_SAMPLE_SIZE]
        layout = self._choose_layout(text[:MAX_LINE], sample)
        self._stray_filter = StrayFilter(self._broadcast, sample)
        self._body = Body(
            layout,
            letter=self._broadcast.system.letter.encode(),
            line=self._header_line + header.count(b"\n"),
            deliver=self._stray_filter.add,
            report_damage=self._report_damage,
        )
        self._gathered = b""
        self._body.feed(body_text)

    def _choose_layout(self, file_start: bytes, sample: bytes) -> Layout:
        layout = layout_of(sample)
        if layout is None:
            if len(without_comments(sample).strip()) > _LINE_LENGTH:
                raise IscError("It has a RINEX header, but its records fit no RINEX version.")
            return RINEX_3  # the body is as good as empty, so any layout will do

        if layout is RINEX_2 and system_of_bare_prns(file_start) is not self._broadcast.system:
            return layout.wanting_nothing()
        return layout

    def _end_body(self) -> None:
        if self._body is None:  # a short file ends before the sample is full
            self._start_body(has_ended=True)
        body = self._body
        assert body is not None

        body.feed(b"", is_last=True)
        self._stray_filter.finish()
        if ends_midway(body.tail, body.layout):
            self._is_truncated = True
        if body.unknown_cnav2:
            records = counted(body.unknown_cnav2, "CNAV2 record")
            self._broadcast.skipped.append(
                f"{records}, because their layout in this early draft of RINEX 4 is unknown."
            )

        self._header_line = body.line
        self._body = None

    def _report_damage(self, line: int, damage: DamagedRecord) -> None:
        self._damaged_count += 1
        if self._damaged_count <= _MAX_REPORTED:
            self._broadcast.skipped.append(f"The record at line {line} is damaged and was skipped: {damage}.")

    def _refuse_long_lines(self, text: bytes) -> None:
        """Refuse text that has a long stretch without a line feed, which would pile up in memory."""
        for start in range(0, len(text) - MAX_LINE, MAX_LINE):
            if text.find(b"\n", start, start + MAX_LINE) < 0:
                if not self._body:
                    check_first_line(self._gathered or text)  # it may be no RINEX file at all
                raise IscError(f"It is damaged: a line has over {MAX_LINE} characters, where RINEX has 80.")


def _with_line_feeds(text: bytes) -> bytes:
    """Turn CR LF and CR into LF. A CR at the very end stays, since its LF may be in the next chunk."""
    if b"\r" not in text:
        return text
    last_return = b"\r" if text.endswith(b"\r") else b""
    return text.removesuffix(b"\r").replace(b"\r\n", b"\n").replace(b"\r", b"\n") + last_return


def _header_starts(text: bytes) -> Iterator[int]:
    """Yield each position at which a RINEX header starts.

    That is 60 characters before its first label. It need not be the start of a line, since the file before
    may lack its last line feed.
    """
    if b"/" not in text:  # one byte is found faster than the label, and records have none
        return

    label = text.find(_FIRST_LABEL)
    while label >= 0:
        line_start = text.rfind(b"\n", 0, label) + 1
        if label - line_start >= _LABEL_COLUMN:
            yield label - _LABEL_COLUMN
        label = text.find(_FIRST_LABEL, label + 1)
