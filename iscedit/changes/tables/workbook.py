"""Read the sheets of an Excel workbook as rows of text, so that they go through the same reader as text."""

import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape
from openpyxl.utils.exceptions import InvalidFileException

# The read-only sheet hides which rows are hidden, and pads each row to its width. Its parser does neither.
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.units import unit_cell
from iscedit.changes.tables.workbook_limits import MAX_CELLS, MAX_FILE, TOO_LARGE, slimmed
from iscedit.isc.editing.amounts import plain_text
from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most
from iscedit.system.text import printable

_MAX_AREA = 5 * MAX_CELLS  # in cells, counting the empty ones between the others
_MAX_TEXT = 300  # characters of a cell; more is neither a heading nor a figure
# openpyxl lets out whatever a damaged part causes.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, ParseError, InvalidFileException),
    *(ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError),
)


class Sheet(NamedTuple):
    name: str
    is_hidden: bool
    rows: list[Row]


def read_sheets(path: Path) -> list[Sheet]:
    data = read_at_most(path, MAX_FILE + 1)
    try:
        with warnings.catch_warnings(action="ignore"):  # about features that do not bear on the values
            slim = slimmed(data)
            # A program that cannot calculate stores zeros, and asks Excel to calculate on opening.
            is_uncalculated = re.search(rb'fullCalcOnLoad="(1|true)"', slim.getvalue()) is not None
            book = load_workbook(slim, read_only=True, data_only=True, keep_links=False)
            sheets: list[Sheet] = []
            for sheet in book.worksheets:
                sheets.append(
                    Sheet(
                        printable(sheet.title),
                        sheet.sheet_state != "visible",
                        [*_rows(sheet, is_uncalculated)],
                    )
                )
                if sum(len(each.rows) * len(each.rows[0].cells) for each in sheets if each.rows) > _MAX_AREA:
                    raise IscError(TOO_LARGE)
            return sheets
    except _DAMAGE as error:
        raise IscError("The workbook is damaged. Open it in Excel and save it again.") from error


class _Parser(WorkSheetParser):
    is_uncalculated = False

    def parse_cell(self, element: Element) -> Any:
        """Give a formula its own text where it has no stored result, lest it pass for an empty cell."""
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        has_no_result = cell["value"] is None or (cell["value"] == 0 and self.is_uncalculated)
        if formula is not None and has_no_result and element.get("t") != "str":
            cell["value"] = f"={formula.text or '…'}"
        elif formula is not None and isinstance(cell["value"], float):
            cell["value"] = float(f"{cell['value']:.15g}")  # Excel too hides the noise of its arithmetic
        return cell


def _rows(sheet: Any, is_uncalculated: bool) -> Iterator[Row]:
    """Yield the rows that hold anything, each as wide as the columns that do."""
    texts: dict[int, dict[int, str]] = {}
    with sheet._get_source() as source:
        parser = _Parser(source, sheet._shared_strings, data_only=True)
        parser.is_uncalculated = is_uncalculated
        for line, cells in parser.parse():
            for cell in cells:
                if cell["value"] is not None and (text := _text(ReadOnlyCell(sheet, **cell))):
                    texts.setdefault(line, {})[cell["column"]] = text
    columns = sorted({column for row in texts.values() for column in row})
    if len(columns) * len(texts) > _MAX_AREA:
        raise IscError(TOO_LARGE)
    letters = list(map(get_column_letter, columns))
    for line, row in sorted(texts.items()):
        is_hidden = parser.row_dimensions.get(str(line), {}).get("hidden") in ("1", "true")
        yield Row(
            line,
            [row.get(column, "") for column in columns],
            True,
            printable(sheet.title),
            [f"{each}{line}" for each in letters],
            (),
            is_hidden,
        )


def _text(cell: ReadOnlyCell) -> str:
    """Write the stored value so that a number keeps all its digits, and what is none cannot pass for one."""
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return plain_text(unescape(str(value)[:_MAX_TEXT]))
    if cell.is_date:
        return f"{datetime(1899, 12, 30) + timedelta(days=min(abs(value), 10**6)):%Y-%m-%d}"
    shown = cell.number_format or ""
    if "%" in re.sub(r'"[^"]*"|\\.', "", shown):
        return f"{value * 100:g}%"
    text = str(int(value)) if value == int(value) and abs(value) < 10**15 else repr(value)
    if re.search(r"\.\d{3}$", text):  # in text, 1.255 could be a German's thousand and more
        text += "0"
    literals = re.findall(r'"[^"]*"|(?:\\.)+', shown)
    units = filter(unit_cell, (each.replace("\\", "").strip('" ') for each in literals))
    return f"{text} {next(units, '')}".strip()
