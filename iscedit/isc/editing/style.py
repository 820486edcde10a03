"""Find out how a file writes its numbers and rows, so that new ones can look the same."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeVar

from iscedit.gnss.delays import EXACT
from iscedit.isc.columns import COLUMNS
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_SAMPLE_ROWS = 24
_SCIENTIFIC = r"\D?\d(?:([.,])(\d*))?([EeDd])\D?(\d{1,3})"
_TABS = ("", *"\t" * (len(COLUMNS) - 1), "")
T = TypeVar("T")


class Style(NamedTuple):
    """A file's way of writing numbers and rows. The defaults are those of ODTK's example."""

    decimals: int = 13
    point: str = "."
    exponent_letter: str = "E"
    exponent_digits: int = 2
    zero: str = "0.000000000000E+00"
    gaps: Sequence[str] = _TABS
    widths: Sequence[int] = ()  # of each gap with the field after it, if spaces align the columns

    def spell(self, delay: Decimal) -> str:
        """Write the number, padded to the file's decimals and never rounded."""
        if not delay:
            return self.zero.replace(",", self.point)
        first, *rest = delay.normalize(EXACT).as_tuple().digits
        decimals = "".join(map(str, rest)).ljust(self.decimals, "0")
        mantissa = f"{'-' if delay < 0 else ''}{first}{self.point if decimals else ''}{decimals}"
        return f"{mantissa}{self.exponent_letter}{delay.adjusted():+0{self.exponent_digits + 1}d}"

    def between(self, gaps: Sequence[str]) -> "Style":
        """Return the style to use between these gaps, where a decimal comma may split a number in two."""
        return self._replace(point=".") if any("," in gap for gap in gaps) else self

    def row(self, tokens: Sequence[str]) -> str:
        gaps = list(self.gaps)
        for column, width in enumerate(self.widths):
            gaps[column] = " " * max(width - len(tokens[column]), 1 if column else 0)
        return "".join(gap + token for gap, token in zip(gaps, [*tokens, ""], strict=True))


def style_of(document: Document) -> Style:
    return _style_of(tuple(islice((each for each in document.records if each.is_complete), _SAMPLE_ROWS)))


@lru_cache(maxsize=1)  # asked for at every keystroke
def _style_of(records: tuple[Entry, ...]) -> Style:
    style = _number_style(records)
    unwrapped = [record for record in records if record.height == 1]
    if not unwrapped:
        return style
    gaps = _commonest(tuple(record.gaps()) for record in unwrapped)
    ends = {tuple(field.end for field in record.fields) for record in unwrapped}
    if len(ends) == 1 and not "".join(gaps).strip(" ") and any(len(gap) > 1 for gap in gaps[:-1]):
        (stops,) = ends
        style = style._replace(widths=[end - start for start, end in zip((0, *stops), stops, strict=False)])
    return style._replace(gaps=gaps).between(gaps)


def _number_style(records: Sequence[Entry]) -> Style:
    cells = [cell for record in records for cell in zip(record.fields, record.values, strict=False)]
    zeros = [field.text for field, value in cells if value == 0 and field.text[0] == "0"]
    found = [match for field, value in cells if value and (match := re.fullmatch(_SCIENTIFIC, field.text))]
    if not found and zeros and zeros[0] != Style().zero:
        found = [match for zero in zeros if (match := re.fullmatch(_SCIENTIFIC, zero))]
    style = Style()
    if found:
        decimals = _commonest(len(match[2] or "") for match in found)
        point = _commonest([match[1] for match in found if match[1]] or ["."])
        letter = _commonest(match[3] for match in found)
        digits = min(len(match[4]) for match in found)
        own = Style(decimals, point, letter, digits)
        if own != style:
            style = own._replace(zero=f"0{point}{'0' * max(decimals, 1)}{letter}+{'0' * digits}")
    return style._replace(zero=_commonest(zeros)) if zeros else style


def _commonest(items: Iterable[T]) -> T:
    return Counter(items).most_common(1)[0][0]
