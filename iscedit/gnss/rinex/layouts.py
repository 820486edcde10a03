"""Define how the records of each RINEX version start.

The body tells which version it is, since headers can be wrong. A record starts like this:

    RINEX 4        > EPH G04 CNAV              the name line
                   G04 2025 06 04 12 00 00     the epoch line
    provisional    G04 CNAV
                   G04 2025 06 04 12 00 00
    RINEX 3        G04 2025 06 04 12 00 00
    RINEX 2         4 25  6  4 12  0  0.0
"""

import re
from typing import NamedTuple

from iscedit.gnss.rinex.records import FIELD_WIDTH

_NOT_A_COMMENT = rb"(?![^\n]*COMMENT)"  # the rest of the line lacks the label COMMENT
_COMMENT_LINE = re.compile(rb"\n[^\n]*COMMENT *(?=\n|$)")  # a line that ends with that label
_SATELLITE_AND_MESSAGE = rb"(?P<satellite>[GJ][ \d]\d) +(?P<message>[A-Z][A-Z0-9]{1,4})(\s|\*|$)"  # G04 CNAV
_MATCHES_NOTHING = rb"(?!)"

# The fewest lines that a record has below its name line, by the words in that line.
_FEWEST_LINES = {
    b"LXOC": 1,
    b"STO": 2,
    b"ION": 2,
    b"EOP": 3,
    b"FDMA": 4,
    b"SBAS": 4,
    b"LNAV": 8,
    b"INAV": 8,
    b"FNAV": 8,
    b"D1": 8,
    b"D2": 8,
    b"CNAV": 9,
    b"CNV3": 9,
    b"CNV1": 10,
    b"CNV2": 10,
}
# The orbit lines of a record in the layouts that have no name line.
_ORBIT_LINES = 7
_ORBIT_LINES_OF_GLONASS_AND_SBAS = 3


class Layout(NamedTuple):
    """The patterns of one layout. All but `name_line` begin with the line feed before a record."""

    signature: bytes  # the start of a record as only this layout has it
    any_start: bytes  # the start of a record of any system
    wanted_start: bytes  # the start of a record of one system, with %b for its letter
    name_line: bytes | None = None  # the line above the epoch line, where there is one
    indent: int = 4  # the blanks before the first field of an orbit line

    def any_start_pattern(self) -> re.Pattern[bytes]:
        return re.compile(self.any_start + _NOT_A_COMMENT)

    def wanted_start_pattern(self, letter: bytes) -> re.Pattern[bytes]:
        return re.compile(self.wanted_start.replace(b"%b", letter) + _NOT_A_COMMENT)

    def wanting_nothing(self) -> "Layout":
        """Return the layout for a body in which all records belong to another system."""
        return self._replace(wanted_start=_MATCHES_NOTHING)


RINEX_4 = Layout(
    signature=rb"\n> ",
    any_start=rb"\n>",
    # A bare epoch line is wanted too: it has lost its name line, and must be reported.
    wanted_start=rb"\n(?:> EPH )?%b",
    name_line=rb"> EPH " + _SATELLITE_AND_MESSAGE,
)
PROVISIONAL = Layout(
    signature=rb"\n[A-Z]\d\d +[A-Z][A-Z0-9]{1,4}[ *]*\n",  # "G04 CNAV" or "G04 CNAV   *", alone on its line
    any_start=rb"\n(?![A-Z][ \d]\d [ \d]\d)\S",  # a line that is neither indented nor an epoch line
    wanted_start=rb"\n%b",
    name_line=_SATELLITE_AND_MESSAGE,
)
# The QZSS files of RINEX 2.12 have this layout too.
RINEX_3 = Layout(
    signature=rb"\n[A-Z][ \d]\d [ \d]\d",  # "G04 20", or "J 8 25"
    any_start=rb"\n\S",
    wanted_start=rb"\n%b",
)
RINEX_2 = Layout(
    signature=rb"\n[ \d]\d [ \d]\d [ \d]\d ",  # " 4 25  6 "
    any_start=rb"\n ?\S",
    wanted_start=rb"\n[ \d]\d ",  # any PRN, since only the header tells the system
    indent=3,
)


def layout_of(body_start: bytes) -> Layout | None:
    body_start = without_comments(body_start)
    # The order matters: the epoch lines of the first two look like records of RINEX 3.
    for layout in (RINEX_4, PROVISIONAL, RINEX_3, RINEX_2):
        if re.search(layout.signature, body_start):
            return layout
    return None


def without_comments(text: bytes) -> bytes:
    return _COMMENT_LINE.sub(b"", text) if b"COMMENT" in text else text


def ends_midway(tail: bytes, layout: Layout) -> bool:
    """Tell whether a body stops inside a field or a record, of whichever system."""
    tail = without_comments(tail)
    return _ends_inside_field(tail, layout) or _ends_inside_record(tail, layout)


def _ends_inside_field(tail: bytes, layout: Layout) -> bool:
    _, _, unfinished_line = tail.rpartition(b"\n")
    if not unfinished_line:
        return False

    def has_whole_fields(line: bytes) -> bool:
        return (len(line) - layout.indent) % FIELD_WIDTH == 0

    # Blanks at its end may be an empty field, or mere padding.
    return not has_whole_fields(unfinished_line) and not has_whole_fields(unfinished_line.rstrip())


def _ends_inside_record(tail: bytes, layout: Layout) -> bool:
    starts = list(re.finditer(layout.any_start, tail))
    if not starts:
        return False

    first_character = starts[-1].end() - 1
    first_line, *other_lines = tail[first_character:].rstrip().split(b"\n")
    return len(other_lines) < _fewest_lines_below(first_line, layout)


def _fewest_lines_below(first_line: bytes, layout: Layout) -> int:
    """Return how many more lines a whole record with this first line has, at the least."""
    if layout.name_line:
        # In "> ION G04 LNAV" two words are listed, and the smaller count is the true one.
        # Of a kind that is not listed, any length is believed.
        counts = [_FEWEST_LINES[word] for word in first_line.split() if word in _FEWEST_LINES]
        return min(counts, default=1)
    if first_line.startswith((b"R", b"S")):
        return _ORBIT_LINES_OF_GLONASS_AND_SBAS
    return _ORBIT_LINES
