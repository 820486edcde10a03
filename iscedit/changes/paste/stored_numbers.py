"""Recover the digits that LibreOffice Calc does not show.

Calc puts two things on the clipboard: text with the numbers as they are shown, and HTML in which a number's
cell also has the stored number, as in <td sdval="5.4471E-09">5.45E-09</td>.
"""

import re
from collections import deque
from dataclasses import dataclass
from decimal import Decimal
from html.parser import HTMLParser

from iscedit.changes.rounding import SHOWN_DIGITS
from iscedit.isc.syntax.numbers import NUMBER, number_or_none
from iscedit.isc.values.amounts import plain_text

_MAX_HTML_LENGTH = 5_000_000  # characters, which is some 30,000 cells
_SMALLEST_PLAIN_NUMBER = Decimal("1e-4")  # smaller ones are written with an exponent


def with_stored_numbers(text: str, html: str) -> str:
    """Return the text with each shown number replaced by the stored one, if the HTML has those."""
    if "sdval" not in html or len(html) > _MAX_HTML_LENGTH:
        return text
    reader = _CellReader()
    reader.feed(html)
    cells = deque(cell for cell in reader.cells if cell.shown and not cell.has_line_break)

    # Both forms have the same cells in the same order.
    pieces = []
    for piece in re.split(r"([\t\r\n])", text):
        is_next_cell = bool(cells) and plain_text(piece) == cells[0].shown
        replacement = _with_all_digits(cells.popleft()) if is_next_cell else ""
        pieces.append(replacement or piece)

    # If a cell was not found, the two differ, and no digit of the HTML is trusted.
    return text if cells else "".join(pieces)


@dataclass
class _HtmlCell:
    stored: Decimal | None
    content: str = ""
    has_line_break: bool = False

    @property
    def shown(self) -> str:
        return plain_text(self.content)


class _CellReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.cells: list[_HtmlCell] = []
        self._is_in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "td":
            self.cells.append(_HtmlCell(stored=number_or_none(dict(attrs).get("sdval") or "")))
            self._is_in_cell = True
        elif tag == "br" and self._is_in_cell:
            self.cells[-1].has_line_break = True

    def handle_endtag(self, tag: str) -> None:
        if tag == "td":
            self._is_in_cell = False

    def handle_data(self, data: str) -> None:
        if self._is_in_cell:
            self.cells[-1].content += data


def _with_all_digits(cell: _HtmlCell) -> str:
    """Write the stored number with the unit that is shown, or return "" to leave the cell as it is.

    A cell is left if it shows something other than its rounded number, such as a date or a percentage.
    """
    match = re.fullmatch(rf"(?P<number>{NUMBER})(?P<unit> ?[a-z]*)", cell.shown)
    shown = number_or_none(match["number"]) if match else None
    if match is None or shown is None or cell.stored is None:
        return ""

    last_shown_place = shown.adjusted() - len(shown.as_tuple().digits) + 1
    is_rounded_to_shown = abs(cell.stored - shown) <= Decimal("0.5").scaleb(last_shown_place)
    if not is_rounded_to_shown or cell.stored == 0:
        return ""

    if abs(cell.stored) < _SMALLEST_PLAIN_NUMBER:
        # With only three digits, 5.44E-09 would pass for the old value rounded, though it was typed so.
        decimals = max(len(cell.stored.as_tuple().digits) - 1, SHOWN_DIGITS)
        return f"{cell.stored:.{decimals}E}{match['unit']}"
    if cell.stored == shown:
        return ""
    # A further zero keeps the point of 1.255 from passing for a thousands separator.
    digits = f"{cell.stored:f}"
    return digits + ("0" if re.search(r"\.\d{3}$", digits) else "") + match["unit"]
