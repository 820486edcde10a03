"""Define how the records of each RINEX version start.

The body tells which it is, since headers can be wrong.
"""

import re
from typing import NamedTuple

from iscedit.gnss.rinex.records import WIDTH

_NO_COMMENT = rb"(?![^\n]*COMMENT)"
_COMMENT_LINE = re.compile(rb"\n[^\n]*COMMENT *(?=\n|$)")
# Below the line that names the message. Of a kind that is not listed, any length is believed.
_FEWEST_LINES = {
    kind: count
    for count, kinds in (
        (2, b"STO ION"),
        (3, b"EOP"),
        (4, b"FDMA SBAS"),
        (8, b"LNAV INAV FNAV D1 D2"),
        (9, b"CNAV CNV3"),
        (10, b"CNV1 CNV2"),
    )
    for kind in kinds.split()
} | {b"LXOC": 1}


class Layout(NamedTuple):
    sign: bytes  # a pattern that only this layout has
    any_start: bytes
    wanted_start: bytes  # with %b for the system's letter
    name_line: bytes | None = None  # the line above the epoch line, where there is one
    indent: int = 4

    def starts(self, letter: bytes) -> tuple[re.Pattern[bytes], re.Pattern[bytes]]:
        """Compile patterns for the line feed before any record, and before one of the system's."""
        wanted = self.wanted_start.replace(b"%b", letter)
        return re.compile(self.any_start + _NO_COMMENT), re.compile(wanted + _NO_COMMENT)


_NAME = rb"(?P<satellite>[GJ][ \d]\d) +(?P<message>[A-Z][A-Z0-9]{1,4})(\s|\*|$)"
# A bare epoch line is wanted too: it has lost its start, and must be reported.
RINEX_4 = Layout(rb"\n> ", rb"\n>", rb"\n(?:> EPH )?%b", rb"> EPH " + _NAME)
PROVISIONAL = Layout(
    rb"\n[A-Z]\d\d +[A-Z][A-Z0-9]{1,4}[ *]*\n", rb"\n(?![A-Z][ \d]\d [ \d]\d)\S", rb"\n%b", _NAME
)
RINEX_3 = Layout(rb"\n[A-Z][ \d]\d [ \d]\d", rb"\n\S", rb"\n%b")  # and the QZSS files of RINEX 2.12
RINEX_2 = Layout(rb"\n[ \d]\d [ \d]\d [ \d]\d ", rb"\n ?\S", rb"\n[ \d]\d ", indent=3)


def layout_of(opening: bytes) -> Layout | None:
    opening = without_comments(opening)
    return next(
        (each for each in (RINEX_4, PROVISIONAL, RINEX_3, RINEX_2) if re.search(each.sign, opening)), None
    )


def without_comments(text: bytes) -> bytes:
    return _COMMENT_LINE.sub(b"", text) if b"COMMENT" in text else text


def ends_midway(tail: bytes, layout: Layout) -> bool:
    """Tell whether a body stops inside a field or a record, of whichever system."""
    tail = without_comments(tail)
    last_line = tail.rpartition(b"\n")[2]
    if last_line and all((len(each) - layout.indent) % WIDTH for each in (last_line, last_line.rstrip())):
        return True
    starts = [match.end() - 1 for match in re.finditer(layout.any_start, tail)]
    if not starts:
        return False
    first, *rest = tail[starts[-1] :].rstrip().split(b"\n")
    if layout.name_line:
        return len(rest) < min(
            (_FEWEST_LINES[word] for word in first.split() if word in _FEWEST_LINES), default=1
        )
    return len(rest) < (3 if first[:1] in b"RS" else 7)
