"""Read the sheets of an Excel workbook as a person sees them.

We parse the XML ourselves, because openpyxl's readers cannot do this job. The full one has no limits, and
took 216 MB for a file of 102 KB. The streaming one does not tell of merged cells or hidden rows and columns,
and gives either a formula or its result. Both refuse sound workbooks over an odd font or print title.
"""

import zipfile
import zlib
from bisect import bisect_left, bisect_right
from itertools import product
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape

from iscedit.isc.values.amounts import likely_cause, plain_text
from iscedit.system.errors import IscError
from iscedit.system.text import printable
from iscedit.tables import words
from iscedit.tables.grid import Cell, Grid, Row
from iscedit.tables.number_formats import BUILT_IN_FORMATS, HIDDEN_ZERO, number_cell
from iscedit.tables.units import unit_alone
from iscedit.tables.workbook_parts import Limit, Parts, TooLarge, is_row

_MAX_TEXT = 300  # characters of a cell or a format; more is neither a heading nor a figure
_TRUE = ("1", "true")
_SUPERSCRIPTS = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
_NO_RESULT = "it is a formula with no stored result; open and save the workbook in Excel"
_BAD_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
_BAD_CONTENT = (ParseError, ArithmeticError, LookupError, TypeError, ValueError)

_Cells = dict[tuple[int, int], Cell]  # by the sheet's row and column, both from 1


class Sheets(NamedTuple):
    grids: list[Grid]  # in the workbook's order
    causes_by_unread_sheet: dict[str, str]


class _Style(NamedTuple):
    number_format: str = ""
    is_struck: bool = False


def read_sheets(path: Path) -> Sheets:
    try:
        return _Workbook(Parts(path)).sheets()
    except (*_BAD_ARCHIVE, *_BAD_CONTENT) as error:
        raise IscError("The workbook is damaged. Open it in Excel and save it again.") from error


class _Workbook:
    """What all sheets share.

    Attributes:
        _links: The name of each part that the workbook refers to, by its id and by its kind.
        _strings: The texts that cells refer to by number.
        _styles: The styles that cells refer to, by their number as it is written.
        _is_uncalculated: The program that wrote the file cannot calculate. It then stores zeros, and asks
            Excel to calculate on opening.
    """

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        main_part = parts.linked_from("")["officeDocument"]
        self._book = parts.tree(main_part)
        self._links = parts.linked_from(main_part)
        self._strings = [_rich_text(item) for item in self._linked_tree("sharedStrings")]
        self._styles = _read_styles(self._linked_tree("styles"))
        self._is_uncalculated = any(element.get("fullCalcOnLoad") in _TRUE for element in self._book)

    def _linked_tree(self, kind: str) -> Element:
        return self._parts.tree(self._links[kind]) if kind in self._links else Element("")

    def sheets(self) -> Sheets:
        part_of_sheet = {}
        for sheet in self._book.iterfind("{*}sheets/*"):
            (link,) = (value for attribute, value in sheet.items() if attribute.endswith("}id"))
            if link:  # a macro has no part
                part_of_sheet[sheet] = self._links[link]

        # The smallest come first, so that a large sheet of raw data cannot use up their share of the limits.
        grid_of_sheet = {}
        causes = {}
        for sheet in sorted(part_of_sheet, key=lambda sheet: self._parts.size_of(part_of_sheet[sheet])):
            name = printable(sheet.attrib["name"])
            try:
                grid = self._grid(part_of_sheet[sheet])
            except TooLarge as error:
                causes[name] = str(error)
                continue
            grid_of_sheet[sheet] = grid._replace(
                sheet=name, is_hidden=sheet.get("state", "visible") != "visible"
            )
        return Sheets([grid_of_sheet[sheet] for sheet in part_of_sheet if sheet in grid_of_sheet], causes)

    def _grid(self, part: str) -> Grid:
        cells: _Cells = {}
        hidden_lines = set()
        uncalculated_ranges = []
        line = 0
        for element in self._parts.rows_and_root(part):
            if not is_row(element):
                break
            line = int(element.get("r", line + 1))
            self._parts.spend(Limit.CELLS, sum(len(stored) > 0 or not stored.get("r") for stored in element))

            column = 0
            for stored in element:
                column = coordinate_to_tuple(stored.attrib["r"])[1] if stored.get("r") else column + 1
                cell = self._cell(stored) if len(stored) > 0 else Cell()
                if not cell.text:
                    continue
                cells[line, column] = cell
                if element.get("hidden") in _TRUE:
                    hidden_lines.add(line)
                if cell.defect == _NO_RESULT and (array := stored.find("{*}f[@t='array'][@ref]")) is not None:
                    uncalculated_ranges.append(array.attrib["ref"])

        root = element  # it says what is merged and hidden
        cells = self._with_false_zeros_marked(cells, root, uncalculated_ranges)
        return self._laid_out(cells, root, hidden_lines)

    def _with_false_zeros_marked(
        self, cells: _Cells, root: Element, uncalculated_ranges: list[str]
    ) -> _Cells:
        """Mark the zeros that a sheet is set not to show, and those that only pad an array formula."""
        marked = dict(cells)
        if any(view.get("showZeros") in ("0", "false") for view in root.iterfind("{*}sheetViews/*")):
            for address, cell in cells.items():
                if cell.is_stored_number and cell.text.split()[0] == "0":
                    marked[address] = cell._replace(defect=HIDDEN_ZERO)

        lines, columns = _axes(cells)
        for cell_range in uncalculated_ranges:
            for address in self._addresses_in(cell_range, lines, columns):
                if address in cells:
                    marked[address] = cells[address]._replace(defect=_NO_RESULT)
        return marked

    def _laid_out(self, cells: _Cells, root: Element, hidden_lines: set[int]) -> Grid:
        """Make the grid of the rows and columns that show anything."""
        lines, columns = _axes(cells)
        covered: _Cells = {}
        for merged in root.iterfind("{*}mergeCells/*"):
            left, top, _, _ = _boundaries(merged.attrib["ref"])
            first = cells.get((top, left), Cell())
            holds_for_each = words.is_figure(first.text) or likely_cause(first.text) or unit_alone(first.text)
            for address in self._addresses_in(merged.attrib["ref"], lines, columns):
                if address != (top, left):
                    covered[address] = first._replace(merged_from=(top, left)) if holds_for_each else Cell()

        # A cell under a merged one may still hold an old value, which nobody sees.
        visible = {address: cell for address, cell in cells.items() if address not in covered}
        lines, columns = _axes(visible)
        self._parts.spend(Limit.AREA, len(lines) * len(columns))

        shown = covered | visible
        empty = Cell()
        rows = []
        for previous_line, line in zip([0, *lines], lines, strict=False):
            row_cells = [shown.get((line, column), empty) for column in columns]
            follows_gap = 0 < previous_line < line - 1
            rows.append(Row(line, row_cells, follows_gap, is_hidden=line in hidden_lines))
        return Grid(rows, sheet_columns=columns, hidden_columns=self._hidden_columns(root, columns))

    def _hidden_columns(self, root: Element, columns: list[int]) -> frozenset[int]:
        """Return the indexes, among the given columns of the sheet, of those that are hidden."""
        hidden: set[int] = set()
        for span in root.iterfind("{*}cols/*"):
            if span.get("hidden") in _TRUE or span.get("width") == "0":
                indexes = range(
                    bisect_left(columns, int(span.attrib["min"])),
                    bisect_right(columns, int(span.attrib["max"])),
                )
                self._parts.spend(Limit.AREA, len(indexes))
                hidden.update(indexes)
        return frozenset(hidden)

    def _addresses_in(self, cell_range: str, lines: list[int], columns: list[int]) -> list[tuple[int, int]]:
        """List the cells of a range such as "B2:C5", in those rows and columns that hold anything."""
        left, top, right, bottom = _boundaries(cell_range)
        lines_in_range = lines[bisect_left(lines, top) : bisect_right(lines, bottom)]
        columns_in_range = columns[bisect_left(columns, left) : bisect_right(columns, right)]
        self._parts.spend(Limit.AREA, (len(lines_in_range) + 1) * (len(columns_in_range) + 1) - 1)
        return list(product(lines_in_range, columns_in_range))

    def _cell(self, stored: Element) -> Cell:
        style = self._styles.get(stored.get("s", "0"), _Style())
        cell = self._content(stored, style.number_format)
        return cell._replace(
            text=plain_text(cell.text[:_MAX_TEXT]), is_struck=cell.is_struck or style.is_struck
        )

    def _content(self, stored: Element, number_format: str) -> Cell:
        children = {child.tag.rpartition("}")[2]: child for child in stored}
        kind = stored.get("t", "n")  # n: number, s: shared string, b: truth value, str: a formula's text
        value = (children["v"].text or "") if "v" in children else None
        formula = (children["f"].text or "") if "f" in children else None

        if formula is not None and self._lacks_result(formula, value, kind):
            return Cell(f"={formula or '…'}", defect=_NO_RESULT)
        if "is" in children:
            return _rich_text(children["is"])
        if not value or kind not in ("n", "s", "b"):
            return Cell(unescape(value or ""))
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return Cell(str(value in _TRUE))

        # Excel too hides the noise of its arithmetic, which lies beyond 15 digits.
        number = float(value) if formula is None else float(f"{float(value):.15g}")
        return number_cell(number, number_format)

    def _lacks_result(self, formula: str, value: str | None, kind: str) -> bool:
        if value is None or (value == "" and kind != "str"):
            return True
        is_placeholder = value == "0" or (value == "" and '""' not in formula)
        return is_placeholder and self._is_uncalculated


def _read_styles(styles: Element) -> dict[str, _Style]:
    formats = dict(BUILT_IN_FORMATS)
    for number_format in styles.iterfind("{*}numFmts/*"):
        formats[int(number_format.attrib["numFmtId"])] = number_format.get("formatCode", "")
    struck_fonts = {
        str(number) for number, font in enumerate(styles.iterfind("{*}fonts/*")) if _is_struck(font)
    }

    return {
        str(number): _Style(
            number_format=formats.get(int(style.get("numFmtId", 0)), "")[:_MAX_TEXT],
            is_struck=style.get("fontId", "0") in struck_fonts,
        )
        for number, style in enumerate(styles.iterfind("{*}cellXfs/*"))
    }


def _boundaries(cell_range: str) -> tuple[int, int, int, int]:
    left, top, right, bottom = (boundary or 0 for boundary in range_boundaries(cell_range))
    return left, top, right, bottom


def _axes(cells: _Cells) -> tuple[list[int], list[int]]:
    """Return the rows and the columns that hold anything, in order."""
    return sorted({line for line, _ in cells}), sorted({column for _, column in cells})


def _is_struck(font: Element) -> bool:
    return any(strike.get("val", "1") in _TRUE for strike in font.iterfind(".//{*}strike"))


def _rich_text(item: Element) -> Cell:
    """Join a text's runs. Raised digits stay raised, or a footnote's would join its number."""
    text = item.findtext("{*}t", "")
    is_struck = False
    for run in item.iterfind("{*}r"):
        run_text = run.findtext("{*}t", "")
        is_raised = run.find("*/{*}vertAlign[@val='superscript']") is not None
        text += run_text.translate(_SUPERSCRIPTS) if is_raised else run_text
        is_struck |= _is_struck(run) and bool(run_text.strip())
    return Cell(unescape(text), is_struck=is_struck)
