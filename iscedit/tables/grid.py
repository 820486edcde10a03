"""Hold a table's cells as a person sees them, whether they come from text or from a sheet."""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple

Position = tuple[int, int]  # the indexes of a cell's row and column in its grid


class Cell(NamedTuple):
    text: str = ""
    # The rest is for a workbook's cells.
    is_stored_number: bool = False  # so its point is never a thousands separator
    is_struck: bool = False  # wholly or in part
    defect: str = ""  # why its number cannot be taken, such as "it is a formula with no stored result"
    merged_from: tuple[int, int] | None = None  # the sheet's row and column of the cell that covers it


class Row(NamedTuple):
    line: int  # in the text or the sheet, from 1
    cells: Sequence[Cell]  # in text, rows may differ in length
    follows_gap: bool = False  # an empty line stands above it
    is_hidden: bool = False
    defect: str = ""  # why it is unclear how the line divides into cells

    @classmethod
    def of_texts(cls, line: int, texts: Sequence[str], defect: str = "") -> "Row":
        return cls(line, [Cell(text) for text in texts], defect=defect)

    @property
    def texts(self) -> list[str]:
        """Return the text of each cell. What is struck through is not read."""
        return ["" if cell.is_struck else cell.text for cell in self.cells]

    @property
    def text(self) -> str:
        """Return the whole row as one line of prose."""
        return " ".join(text for text in self.texts if text)

    def cell(self, column: int | None) -> Cell:
        """Return the cell in this column, or an empty one if there is no such column."""
        if column is None or column >= len(self.cells):
            return Cell()
        return self.cells[column]


class Grid(NamedTuple):
    """The rows that show anything. In a sheet, columns that show nothing are left out too."""

    rows: Sequence[Row]
    is_split_by_spaces: bool = False  # so an empty cell may have left no trace
    sheet: str = ""  # the name of a workbook's sheet
    sheet_columns: Sequence[int] = ()  # the number that each column has in the sheet, from 1
    hidden_columns: frozenset[int] = frozenset()
    is_hidden: bool = False

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    def column_number(self, column: int) -> int:
        """Return the number by which the user counts the column. In a sheet, column C is number 3."""
        return self.sheet_columns[column] if self.sheet else column + 1

    def column_name(self, column: int) -> str:
        """Return the column's letters in a sheet, or its number in text."""
        number = self.column_number(column)
        return _letters(number) if self.sheet else str(number)

    def origin(self, position: Position) -> tuple[int, int]:
        """Return the line and column number where a cell's text is written. A merged cell has one for all."""
        row, column = position
        return self.rows[row].cell(column).merged_from or (self.rows[row].line, self.column_number(column))

    def row_location(self, row: int) -> str:
        line = self.rows[row].line
        return f"{self.sheet}, row {line}" if self.sheet else f"Line {line}"

    def cell_location(self, position: Position) -> str:
        """Name the cell as the user would look for it: "Sheet2!C7", or its line in text."""
        line, column_number = self.origin(position)
        return f"{self.sheet}!{_letters(column_number)}{line}" if self.sheet else f"Line {line}"


def _letters(column_number: int) -> str:
    """Return a sheet's name for a column: A for 1, and AA for 27."""
    letters = ""
    while column_number > 0:
        column_number, index = divmod(column_number - 1, len(ascii_uppercase))
        letters = ascii_uppercase[index] + letters
    return letters
