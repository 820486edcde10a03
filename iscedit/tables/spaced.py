"""Split text whose cells are separated only by spaces, as when it is copied from a PDF.

Spaces also stand inside cells, and an empty cell leaves no trace. So words are joined where they plainly
belong together, and a short row is spread over the columns only where its place is beyond doubt.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from iscedit.isc.syntax.parser import split_lines
from iscedit.isc.values.amounts import plain_text
from iscedit.system.text import quoted
from iscedit.tables import words
from iscedit.tables.grid import Row
from iscedit.tables.units import unit_alone

_MOST_WORDS_IN_A_CELL = 9  # as in "6.1 x 10^-10 ± 0.5 x 10^-10 s"
_MOST_RULER_LINES = 50  # that are compared with a short row

# Text between gaps of two spaces or more. The spaces around a ± are no gap.
_CHUNK = r"[^ \t\r\n]+(?:(?: +± +| (?=[^ \t\r\n]))[^ \t\r\n]+)*"
_SPACE_BETWEEN_THOUSANDS = r"(?<![\d.,])[1-9]\d{0,2} \d{3} ?(ps|lsb|step|[cm]m)"  # "1 250 ps"
_EXCEL_TEXT = r'="([^"]*)"'
_ASSIGNMENT = r"=|(?<=\w):(?=[^\d]|\d+[.,])"  # in "L1M = 0.5" and "L1M: 0.5", but not in "12:30"
_NUMBERED_WORD = r"(?i)(rev\.?|revision|issue|version|lot|run|note) \d+"  # "Rev 2", whose 2 is no figure
_WORD_WITH_UNIT = r"(?P<word>[^\W\d]+) [(\[][^()\[\]]*[)\]]"  # "Sigma (ns)"


class _Piece(NamedTuple):
    """A cell's text, and the characters of its line that it takes up."""

    text: str
    start: int
    end: int


def spaced_rows(text: str) -> list[Row]:
    """Split the text, keeping empty rows too. Each row starts in the first column."""
    return [
        _row(number, line, _texts(_pieces(line))) for number, line in enumerate(split_lines(text), start=1)
    ]


def aligned_rows(text: str) -> list[Row]:
    """Split the text, and give each short row its empty cells where it is clear which those are."""
    lines = split_lines(text)
    pieces_by_line = [_with_one_corner(_pieces(line)) for line in lines]

    width = _column_count(pieces_by_line)
    full_lines = [pieces for pieces in pieces_by_line if len(pieces) == width][:_MOST_RULER_LINES]
    is_lined_up = _is_lined_up(full_lines)

    rows = []
    for number, (line, pieces) in enumerate(zip(lines, pieces_by_line, strict=True), start=1):
        texts = _texts(pieces)
        if 0 < len(pieces) < width:
            if is_lined_up and (placed := _placed_under(full_lines, pieces)):
                texts = placed
            elif len(pieces) == width - 1:
                texts = _with_lost_first_cell(texts, full_lines)
        rows.append(_row(number, line, texts))
    return rows


def _row(number: int, line: str, texts: list[str]) -> Row:
    is_ambiguous = any(
        re.search(_SPACE_BETWEEN_THOUSANDS, plain_text(chunk)) for chunk in re.findall(_CHUNK, line)
    )
    defect = f"{quoted(plain_text(line))} could be one number or two" if is_ambiguous else ""
    return Row.of_texts(number, texts, defect)


def _texts(pieces: Sequence[_Piece]) -> list[str]:
    return [piece.text for piece in pieces]


def _has_figure(pieces: Sequence[_Piece]) -> bool:
    return any(words.is_figure(piece.text) for piece in pieces)


def _column_count(pieces_by_line: list[list[_Piece]]) -> int:
    """Count the cells in a whole row: as many as most lines have.

    But under "SVN Signal ISC", most rows may be one short, since only a satellite's first row has its SVN.
    """
    rows = [pieces for pieces in pieces_by_line if _has_figure(pieces) and len(pieces) > 1]
    row_widths = {len(pieces) for pieces in rows}
    lines_by_width = Counter(len(pieces) for pieces in pieces_by_line)
    usual_width = max(row_widths, default=0, key=lambda width: (lines_by_width[width], width))

    width_with_svn = usual_width + 1
    longer_lines = [pieces for pieces in pieces_by_line if len(pieces) == width_with_svn]
    longer_rows = [pieces for pieces in rows if len(pieces) == width_with_svn]
    has_svn_heading = any(words.heading(pieces[0].text).is_svn for pieces in longer_lines)
    has_signal_after_svn = any(words.is_signal(pieces[1].text) for pieces in longer_rows)
    return width_with_svn if has_svn_heading and has_signal_after_svn else usual_width


# One line into cells


def _pieces(line: str) -> list[_Piece]:
    """Split a line at its wide gaps, and then at single spaces where those divide known things.

    For example, between wide gaps "74 0.61" is two cells, but "see page 2" is one.
    """
    chunks = list(re.finditer(_CHUNK, line))
    pieces = []
    for chunk in chunks:
        texts = _cells_in(chunk[0])
        if len(chunks) > 1 and not all(words.is_known(text) for text in texts):
            texts = [plain_text(chunk[0])]

        # A text that was tidied is not found again, and is then taken to start where the last one ended.
        start = chunk.start()
        for text in texts:
            start = max(line.find(text, start, chunk.end()), start)
            pieces.append(_Piece(text, start, start + len(text)))
            start += len(text)
    return pieces


def _cells_in(chunk: str) -> list[str]:
    """Split at spaces, but not the words of a heading, nor a number from its tolerance or unit."""
    text = plain_text(re.sub(_EXCEL_TEXT, r"\1", chunk))
    text = re.sub(_ASSIGNMENT, " ", f"{text} ").removeprefix("//")
    remaining = [plain_text(word) for word in text.split(" ") if word]

    cells = []
    start = 0
    while start < len(remaining):
        count = _words_in_first_cell(remaining[start : start + _MOST_WORDS_IN_A_CELL])
        cells.append(" ".join(remaining[start : start + count]))
        start += count
    return cells


def _words_in_first_cell(following: list[str]) -> int:
    if all(words.is_figure(word) for word in following[:2]):
        return 1
    for count in range(len(following), 1, -1):
        if _is_one_cell(following[:count]):
            return count
    return 1


def _is_one_cell(parts: list[str]) -> bool:
    text = " ".join(parts)
    if words.is_figure(text) or words.is_satellite(text) or re.fullmatch(_NUMBERED_WORD, text):
        return True
    if len(parts) == 2 and parts[0] == "−":  # unlike a dash, a minus sign is no empty cell
        return True
    if text[0] in "([" and unit_alone(text):
        return True

    heading = words.heading(text)
    has_figure_in_brackets = words.resembles_figure(heading.unit) and not unit_alone(f"({heading.unit})")
    if has_figure_in_brackets:  # as in "L1M (0.42)"
        return False
    if heading.signal or heading.is_svn:
        return not any(words.is_blank(part) or "##" in part for part in parts)
    word_with_unit = re.fullmatch(_WORD_WITH_UNIT, text)
    return bool(word_with_unit and heading.unit and not unit_alone(word_with_unit["word"]))


def _with_one_corner(pieces: list[_Piece]) -> list[_Piece]:
    """Join the words before a run of satellites, as in "Signal name SVN 74 SVN 75"."""
    corner = [piece for piece in pieces if not words.is_satellite(piece.text)]
    satellites = pieces[len(corner) :]
    if len(corner) < 2 or len(satellites) < 2 or corner != pieces[: len(corner)] or _has_figure(corner):
        return pieces
    return [_Piece(" ".join(_texts(corner)), corner[0].start, corner[-1].end), *satellites]


# A short row into its columns


def _spans(full_lines: list[list[_Piece]]) -> list[tuple[int, int]]:
    """Return where each column starts and ends."""
    columns = zip(*full_lines, strict=True)
    return [(min(piece.start for piece in column), max(piece.end for piece in column)) for column in columns]


def _is_lined_up(full_lines: list[list[_Piece]]) -> bool:
    """Tell whether the columns stand clear of each other, and were padded to do so."""
    is_padded = any(right.start - left.end > 1 for pieces in full_lines for left, right in pairwise(pieces))
    if not is_padded:
        return False
    return all(end < next_start for (_, end), (next_start, _) in pairwise(_spans(full_lines)))


def _placed_under(full_lines: list[list[_Piece]], pieces: list[_Piece]) -> list[str] | None:
    """Place each cell in the one column that it stands in, or return None if one is not plainly in any.

    A cell is plainly in a column if it touches no other, and starts or ends just where a cell of it does.
    """
    spans = _spans(full_lines)
    texts = [""] * len(spans)
    for piece in pieces:
        touched = [
            column for column, (start, end) in enumerate(spans) if piece.start < end and start < piece.end
        ]
        if len(touched) != 1 or texts[touched[0]]:
            return None
        column = touched[0]
        if not any(line[column].start == piece.start or line[column].end == piece.end for line in full_lines):
            return None
        texts[column] = piece.text
    return texts


def _with_lost_first_cell(texts: list[str], full_lines: list[list[_Piece]]) -> list[str]:
    """Add an empty cell to a row that is one short, if it starts with what never stands in the first column.

    For example, "L2M -0.25" below "74 L1M 0.50" lacks its SVN, and "(ns) (ps)" above it lacks its corner.
    """
    first_cells = [pieces[0].text for pieces in full_lines if _has_figure(pieces)]
    if not any(map(words.is_signal, first_cells)):
        is_first_cell_lost = words.is_signal(texts[0]) or bool(unit_alone(texts[0]))
        return ["", *texts] if is_first_cell_lost else texts

    first, *rest = texts
    are_all_svns = all(text.isdecimal() or words.is_satellite(text) for text in rest)
    if rest and words.is_satellite(first) and are_all_svns:
        return ["", first, *(f"SVN {text}" if text.isdecimal() else text for text in rest)]  # "SVN 74 75"
    return ["", *texts] if all(map(unit_alone, texts)) else texts
