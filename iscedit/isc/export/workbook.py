"""Write the table as an Excel workbook."""

import io
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_not_available
from iscedit.gnss.units import NOT_AVAILABLE_TEXT
from iscedit.isc.columns import COLUMNS, SIGNAL_IN
from iscedit.isc.document import Document
from iscedit.isc.editing.notes import notes_by_row
from iscedit.system.text import printable

_WIDTHS = {"SVN": 7, "PRN": 7, "Block": 9, **{f"{name} (s)": 22 for name in COLUMNS[1:]}, "Note": 50}
_RIGHT = Alignment(horizontal="right")


def to_workbook(document: Document, constellation: Constellation) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = f"{constellation.system} ISC", "B2"

    def text(content: str) -> Cell:
        cell = Cell(sheet, 1, 1, "\n".join(map(printable, content.split("\n"))) or None)
        cell.data_type = "s"  # or openpyxl would write "=1+1" as a formula
        cell.quotePrefix = content.startswith(tuple("=+-@"))
        return cell

    def number(delay: Decimal | None) -> Cell:
        cell = text("" if delay is None else NOT_AVAILABLE_TEXT if is_not_available(delay) else f"{delay:E}")
        # A number goes as its own digits, since openpyxl rounds a float. One too long for Excel stays text.
        if delay is not None and not is_not_available(delay) and Decimal(repr(float(delay))) == delay:
            cell.data_type, cell.number_format, cell.quotePrefix = "n", "0.0000000000000E+00", False
        cell.alignment = _RIGHT
        return cell

    sheet.append(list(_WIDTHS))
    for place, (heading, width) in enumerate(_WIDTHS.items(), 1):
        sheet.column_dimensions[get_column_letter(place)].width = width
        sheet.cell(1, place).font = Font(bold=True)
        if heading == "SVN" or heading.endswith("(s)"):
            sheet.cell(1, place).alignment = _RIGHT
    notes = notes_by_row(document)
    for row, record in enumerate(document.records):
        block = constellation.block(record.svn)
        values = (number(record.sure_value(column)) for column in SIGNAL_IN)
        names = text(constellation.prn(record.svn)), text(block.name if block else "")
        sheet.append([record.svn, *names, *values, text(notes.get(row, ""))])
    book.save(stream := io.BytesIO())
    return stream.getvalue()
