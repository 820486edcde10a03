"""Split text into rows of cells."""

import csv
import io
import re
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.isc.syntax.parser import split_lines
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

BY_SPACES = " "
DELIMITERS = ("\t", ";", ",", "|", BY_SPACES)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as Japanese keyboards type them
_TOLERANCE = r"(?<=[0-9]) ?(±|\+/-) ?[0-9]+\.[0-9]+([Ee][-+]?[0-9]+)?"
_LONGEST_CELL = 5  # in words, as in "ISC L1 C/A in ns"
_SPACE_BETWEEN_THOUSANDS = r"(?<![\d.,])[1-9]\d{0,2}\s\d{3}\s*(ps|lsb|step)"


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


def rows_of(text: str, delimiter: str) -> list[Row]:
    """Empty ones too."""
    text = re.sub(_TOLERANCE, "", text.translate(_FULL_WIDTH))
    if delimiter == BY_SPACES:
        return [Row(line, _spaced_cells(body)) for line, body in enumerate(split_lines(text), 1)]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        return [
            Row(reader.line_num, [cell.strip().strip("\u200b\ufeff") for cell in cells]) for cells in reader
        ]
    except csv.Error as error:
        raise IscError(f"line {reader.line_num} is not a table's row: {error}") from error


def _spaced_cells(line: str) -> list[str]:
    """Spaces separate cells, but not the words of a heading, nor a number from its unit."""
    if re.search(_SPACE_BETWEEN_THOUSANDS, line):
        raise IscError(f"{quoted(line.strip())} could be one number or two")
    pieces = re.sub(r"=|(?<=\w):(?=[^\d]|\d+[.,])", " ", line).removeprefix("//").split()
    cells, at = [], 0
    while at < len(pieces):
        may_go_on = not all(map(words.is_figure, pieces[at : at + 2]))
        lengths = range(min(_LONGEST_CELL, len(pieces) - at), 1, -1) if may_go_on else ()
        length = next((each for each in lengths if _is_one_cell(pieces[at : at + each])), 1)
        cells.append(" ".join(pieces[at : at + length]))
        at += length
    return cells


def _is_one_cell(pieces: list[str]) -> bool:
    text = " ".join(pieces)
    is_heading = words.heading(text).column is not None and not any(map(words.is_blank, pieces))
    return is_heading or words.is_figure(text) or words.satellite_label(text) is not None
