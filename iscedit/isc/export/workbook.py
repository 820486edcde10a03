"""Write the table as an Excel workbook."""

import io
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_not_available
from iscedit.gnss.units import NOT_AVAILABLE_TEXT
from iscedit.isc.columns import COLUMNS, SIGNAL_IN
from iscedit.isc.document import Document
from iscedit.isc.editing.notes import notes_by_row
from iscedit.system.text import printable

_DELAY_HEADINGS = [f"{COLUMNS[column]} (s)" for column in SIGNAL_IN]
_WIDTH_OF_HEADING = {"SVN": 7, "PRN": 7, "Block": 9, **dict.fromkeys(_DELAY_HEADINGS, 22), "Note": 50}
_ALIGNED_RIGHT = Alignment(horizontal="right")
_DELAY_FORMAT = "0.0000000000000E+00"
_FORMULA_STARTS = ("=", "+", "-", "@")

# openpyxl's codes for the type of a cell
_STRING = "s"
_NUMERIC = "n"


def to_workbook(document: Document, constellation: Constellation) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = f"{constellation.system} ISC"
    sheet.freeze_panes = "B2"  # the headings and the SVNs stay in view
    _write_headings(sheet)

    notes = notes_by_row(document)
    for row, record in enumerate(document.records):
        block = constellation.block(record.svn)
        sheet.append(
            [
                record.svn,
                _text_cell(sheet, constellation.prn(record.svn)),
                _text_cell(sheet, block.name if block else ""),
                *(_delay_cell(sheet, record.sure_value(column)) for column in SIGNAL_IN),
                _text_cell(sheet, notes.get(row, "")),
            ]
        )

    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _write_headings(sheet: Worksheet) -> None:
    sheet.append(list(_WIDTH_OF_HEADING))
    for column, (heading, width) in enumerate(_WIDTH_OF_HEADING.items(), start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width
        cell = sheet.cell(row=1, column=column)
        cell.font = Font(bold=True)
        if heading == "SVN" or heading in _DELAY_HEADINGS:
            cell.alignment = _ALIGNED_RIGHT


def _text_cell(sheet: Worksheet, text: str) -> Cell:
    """Make a cell that is never run as a formula. It gets its true position when its row is appended."""
    printable_text = "\n".join(printable(line) for line in text.split("\n"))
    cell = Cell(sheet, row=1, column=1, value=printable_text or None)
    cell.data_type = _STRING  # or openpyxl would write "=1+1" as a formula
    cell.quotePrefix = text.startswith(_FORMULA_STARTS)
    return cell


def _delay_cell(sheet: Worksheet, delay: Decimal | None) -> Cell:
    if delay is None:
        cell = _text_cell(sheet, "")
    elif is_not_available(delay):
        cell = _text_cell(sheet, NOT_AVAILABLE_TEXT)
    else:
        # A number goes as its own digits, since openpyxl rounds a float. One too long for Excel stays text.
        cell = _text_cell(sheet, f"{delay:E}")
        fits_a_double = Decimal(repr(float(delay))) == delay
        if fits_a_double:
            cell.data_type = _NUMERIC
            cell.number_format = _DELAY_FORMAT
            cell.quotePrefix = False

    cell.alignment = _ALIGNED_RIGHT
    return cell
