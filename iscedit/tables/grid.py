"""Split text into rows of cells."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from iscedit.isc.syntax.parser import split_lines
from iscedit.isc.values.amounts import plain_text
from iscedit.system.errors import IscError
from iscedit.system.text import quoted
from iscedit.tables import words
from iscedit.tables.units import unit_cell

BY_SPACES = " "
DELIMITERS = ("\t", ";", ",", "|", BY_SPACES)
_LONGEST_CELL = 9  # in words, as in "6.1 x 10^-10 ± 0.5 x 10^-10 s"
_SPACE_BETWEEN_THOUSANDS = r"(?<![\d.,])[1-9]\d{0,2} \d{3} ?(ps|lsb|step|[cm]m)"


class Row(NamedTuple):
    line: int
    cells: list[str]
    is_aligned: bool = True  # false where empty cells are lost, as among the spaces of a PDF
    sheet: str = ""  # these four are for a workbook's rows
    addresses: Sequence[str] = ()  # of the cells; a merged one has that of its corner
    numbers: Collection[int] = ()  # the places of the cells that store a number
    is_hidden: bool = False
    follows_gap: bool = False  # an empty row stands above it
    quoted_data: bool = False  # a cell spans lines of which one looks like a row of its own

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    def cell(self, place: int | None) -> str:
        return self.cells[place] if place is not None and place < len(self.cells) else ""

    def origin(self, place: int) -> int:
        """Return the place where the cell begins, which for a merged one may lie further left."""
        return self.addresses.index(self.addresses[place]) if self.sheet else place

    def where(self, place: int | None = None) -> str:
        """Name the row, or one of its cells, as the user would look for it."""
        if not self.sheet:
            return f"Line {self.line}"
        return f"{self.sheet}, row {self.line}" if place is None else f"{self.sheet}!{self.addresses[place]}"


def filled_rows(rows: list[Row]) -> list[Row]:
    """Leave out the empty rows, and those that only draw a rule."""
    gaps = {row.line + 1 for row in rows if not row.text}
    gaps |= {row.line for above, row in pairwise(rows) if row.sheet and row.line > above.line + 1}
    return [row._replace(follows_gap=row.line in gaps) for row in rows if row.text.strip("-=:_+ ")]


def rows_of(text: str, delimiter: str) -> list[Row]:
    """Split the text, keeping empty rows too."""
    text = re.sub(r"(?m)^\f+", "", text)  # a PDF's page breaks
    if delimiter == BY_SPACES:
        return [Row(line, _spaced_cells(body), False) for line, body in enumerate(split_lines(text), 1)]
    return list(_delimited_rows(text, delimiter))


def _delimited_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Split as CSV, except that a quote mark opens a field only if it closes at a field's end."""
    tab = delimiter if delimiter == "\t" else ""  # spreadsheets put none into a cell
    field = rf"""(?: [ ]*+ =? " (?! (?=[{delimiter}\r\n]) (?=[^"]*[{delimiter}]) [^"]*[\r\n] )  # no dittos
                     (?P<quoted> (?:[^"{tab}]|"")*+ ) " [ ]*+
                   | (?P<bare> [^{delimiter}\r\n]*+ )
                 ) (?P<end> [{delimiter}] | \r\n? | \n | \Z )"""
    cells, more_lines, line = [], [], 1
    for match in re.finditer(field, text, re.VERBOSE):
        cell = match["bare"] if match["quoted"] is None else match["quoted"].replace('""', '"')
        cells.append(plain_text(cell))
        more_lines += re.split("\r\n?|\n", cell)[1:]
        if match["end"] != delimiter and (match[0] or len(cells) > 1):
            yield Row(line, cells, quoted_data=any(_holds_a_row(each, delimiter) for each in more_lines))
            cells, more_lines, line = [], [], line + 1 + len(more_lines)


def _holds_a_row(line: str, delimiter: str) -> bool:
    cells = [plain_text(cell) for cell in line.split(delimiter)]
    labels = sum(bool(words.is_signal(cell) or words.satellite_label(cell)) for cell in cells)
    return (figures := sum(map(words.is_figure, cells))) > 0 and figures + labels > 1


def _spaced_cells(line: str) -> list[str]:
    """Split at spaces, but not the words of a heading, nor a number from its tolerance or unit."""
    line = plain_text(re.sub(r'="([^"]*)"', r"\1", line))
    if re.search(_SPACE_BETWEEN_THOUSANDS, line):
        raise IscError(f"{quoted(line)} could be one number or two")
    line = re.sub(r"=|(?<=\w):(?=[^\d]|\d+[.,])", " ", line).removeprefix("//")
    pieces = [plain_text(piece) for piece in line.split(" ") if piece]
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
    column, unit = words.heading(text)
    if unit and words.resembles_figure(unit) and not unit_cell(f"({unit})"):  # as in "L1M (0.42)"
        return False
    is_heading = column is not None and not any(map(words.is_blank, pieces)) and "##" not in text
    is_word_with_unit = pieces[0].isalpha() and not unit_cell(pieces[0]) and pieces[1][0] in "([" and unit
    has_unit = is_word_with_unit or (text[0] in "([" and unit_cell(text))
    is_negative = len(pieces) == 2 and pieces[0] == "−"  # unlike a dash, a minus sign is no empty cell
    return any((is_heading, has_unit, is_negative, words.is_figure(text), words.satellite_label(text)))
