"""Read the sheets of an Excel workbook as a person sees them, into rows for the same reader as text."""

import re
import zipfile
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import product
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import coordinate_to_tuple, get_column_letter, range_boundaries
from openpyxl.utils.escape import unescape

from iscedit.isc.values.amounts import likely_cause, plain_text
from iscedit.system.errors import IscError
from iscedit.system.text import printable
from iscedit.tables import words
from iscedit.tables.grid import Row
from iscedit.tables.units import ANY_UNIT, unit_cell
from iscedit.tables.workbook_parts import Parts

_MAX_TEXT = 300  # characters of a cell or a format; more is neither a heading nor a figure
_YES = ("1", "true")
_SUPERSCRIPTS = str.maketrans("0123456789-−+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺")
_ASIAN_DATES = (*range(27, 37), *range(50, 59), *range(71, 82))  # ECMA-376 part 1, 18.8.30
_FORMATS = {**BUILTIN_FORMATS, **dict.fromkeys(_ASIAN_DATES, "yyyy-mm-dd"), 67: "0%", 68: "0%"}
_LITERAL = r'"[^"]*"|(?:\\.)+|\[\$[^\]-]*'  # in a number format
_UNIT_IN_FORMAT = rf"(?i)(?<![^\W\d])({ANY_UNIT})\b"
_BAD_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
_BAD_CONTENT = (ParseError, ArithmeticError, LookupError, TypeError, ValueError)


class Sheet(NamedTuple):
    name: str
    is_hidden: bool
    rows: list[Row]


class _Cell(NamedTuple):
    text: str = ""
    is_number: bool = False
    address: str = ""


def read_sheets(path: Path) -> list[Sheet]:
    try:
        return list(_Workbook(Parts(path)).sheets())
    except (*_BAD_ARCHIVE, *_BAD_CONTENT) as error:
        raise IscError("The workbook is damaged. Open it in Excel and save it again.") from error


class _Workbook:
    def __init__(self, parts: Parts) -> None:
        main = parts.linked_from("")["officeDocument"]
        self._parts, self._book, self._links = parts, parts.tree(main), parts.linked_from(main)
        self._strings = [_rich_text(each) for each in self._linked("sharedStrings")]
        styles = self._linked("styles")
        own = styles.iterfind("{*}numFmts/*")
        formats = _FORMATS | {int(each.attrib["numFmtId"]): each.get("formatCode", "") for each in own}
        struck = {str(at) for at, font in enumerate(styles.iterfind("{*}fonts/*")) if _is_struck(font)}
        self._styles = {}  # each with its number format, and whether it strikes through
        for at, style in enumerate(styles.iterfind("{*}cellXfs/*")):
            number_format = formats.get(int(style.get("numFmtId", 0)), "")[:_MAX_TEXT]
            self._styles[str(at)] = number_format, style.get("fontId", "0") in struck
        # A program that cannot calculate stores zeros, and asks Excel to calculate on opening.
        self._is_uncalculated = any(each.get("fullCalcOnLoad") in _YES for each in self._book)

    def sheets(self) -> Iterator[Sheet]:
        for sheet in self._book.iterfind("{*}sheets/*"):
            name = printable(sheet.attrib["name"])
            (link,) = (each for key, each in sheet.items() if key.endswith("}id"))
            rows = list(self._rows(self._links[link], name)) if link else []  # a macro has no part
            yield Sheet(name, sheet.get("state", "visible") != "visible", rows)

    def _linked(self, key: str) -> Element:
        return self._parts.tree(self._links[key]) if key in self._links else Element("")

    def _rows(self, part: str, name: str) -> Iterator[Row]:
        """Yield the rows that show anything, each as wide as the columns that do."""
        cells, hidden, line = dict[tuple[int, int], _Cell](), set(), 0
        for element in self._parts.rows_and_root(part):
            if not element.tag.endswith("}row"):
                break  # the root, which lists the merged cells
            line, column = int(element.get("r", line + 1)), 0
            self._parts.spend(cells=sum(bool(len(each)) or not each.get("r") for each in element))
            for stored in element:
                column = coordinate_to_tuple(stored.attrib["r"])[1] if stored.get("r") else column + 1
                if len(stored) and (cell := self._cell(stored)).text:
                    cells[line, column] = cell._replace(address=f"{get_column_letter(column)}{line}")
                    hidden |= {line} if element.get("hidden") in _YES else set()
        (lines, columns), copies = _axes(cells), {}
        for merged in element.iterfind("{*}mergeCells/*"):
            left, top, right, bottom = (each or 0 for each in range_boundaries(merged.attrib["ref"]))
            down = lines[bisect_left(lines, top) : bisect_right(lines, bottom)]
            across = columns[bisect_left(columns, left) : bisect_right(columns, right)]
            self._parts.spend(area=(len(down) + 1) * (len(across) + 1) - 1)
            corner = cells.get((top, left), _Cell())
            is_for_each = words.is_figure(corner.text) or likely_cause(corner.text) or unit_cell(corner.text)
            for place in set(product(down, across)) - {(top, left)}:
                cells.pop(place, None)  # it may still hold an old value
                copies[place] = corner if is_for_each else _Cell()
        (lines, columns), cells = _axes(cells), copies | cells
        self._parts.spend(area=len(lines) * len(columns))
        for line in lines:
            own = [cells.get((line, column), _Cell()) for column in columns]
            texts, addresses = [cell.text for cell in own], [cell.address for cell in own]
            numbers = [place for place, cell in enumerate(own) if cell.is_number]
            yield Row(line, texts, True, name, addresses, numbers, line in hidden)

    def _cell(self, cell: Element) -> _Cell:
        texts = {child.tag.rpartition("}")[2]: child.text or "" for child in cell}
        kind, stored, formula = cell.get("t", "n"), texts.get("v"), texts.get("f")
        number_format, is_struck = self._styles.get(cell.get("s", "0"), ("", False))
        has_no_result = stored is None or (not stored and kind != "str")
        is_placeholder = stored == "0" or (not stored and '""' not in (formula or ""))
        if formula is not None and (has_no_result or (is_placeholder and self._is_uncalculated)):
            text = f"={formula or '…'}"  # lest it pass for an empty cell
        elif "is" in texts:
            text = "".join(map(_rich_text, cell))
        elif not stored or kind not in ("n", "s", "b"):
            text = unescape(stored or "")
        elif kind == "n":  # Excel too hides the noise of its arithmetic
            text = _number_text(float(stored if formula is None else f"{float(stored):.15g}"), number_format)
        else:
            text = self._strings[int(stored)] if kind == "s" else str(stored in _YES)
        text = plain_text(text[:_MAX_TEXT])
        return _Cell(f"~~{text}~~" if is_struck and text else text, kind == "n")


def _axes(cells: dict[tuple[int, int], _Cell]) -> tuple[list[int], list[int]]:
    return sorted({line for line, _ in cells}), sorted({column for _, column in cells})


def _is_struck(font: Element) -> bool:
    return any(each.get("val", "1") in _YES for each in font.iterfind(".//{*}strike"))


def _rich_text(item: Element) -> str:
    """Join a text's runs. Raised digits stay raised, or a footnote's would join its number."""
    text = item.findtext("{*}t", "")
    for run in item.iterfind("{*}r"):
        is_raised = run.find("*/{*}vertAlign[@val='superscript']") is not None
        own = run.findtext("{*}t", "").translate(_SUPERSCRIPTS if is_raised else {})
        text += f"~~{own}~~" if _is_struck(run) and own.strip() else own
    return unescape(text)


def _number_text(number: float, number_format: str) -> str:
    """Write a stored number with all its digits, so that what is shown as another cannot pass for one."""
    code = re.sub(_LITERAL, "", number_format)
    literals = " ".join(re.findall(_LITERAL, number_format)).replace("\\", "")
    if is_date_format(number_format):
        return str(date(1899, 12, 30) + timedelta(days=min(abs(number), 10**6)))
    if "%" in code:
        return f"{number * 100:g}%"
    text, units = repr(number).removesuffix(".0"), set(re.findall(_UNIT_IN_FORMAT, literals))
    is_scaled = re.search(r"[0#?],+(?![0#?,])", code) or re.search(r"[Ee×x*/^][-−+ ]?\d|⁻|\.\d", literals)
    if is_scaled or len(units) > 1 or (units and re.search(r"\[[<>=]", code)):
        return f"{text} in the format {number_format}"
    return " ".join([text, *units])
