"""Split the data part of a line, which is all before any comment, into fields that know where they stand."""

import re
from typing import NamedTuple

from iscedit.isc.syntax.numbers import looks_like_number
from iscedit.isc.syntax.quirks import Quirk

# Page breaks, no-break, thin and zero-width spaces, the last as a Windows-1252 byte.
ODD_SPACES = "\f\v\xa0\u2002\u2003\u2007\u2008\u2009\u200a\u200b\u202f\u3000\ufeff\udca0"
SPACES = " \t" + ODD_SPACES

_WORD = f'[^{SPACES},;"]++'
_PIECE = re.compile(
    '"(?P<quoted>[^"]*+)"'  # "1,5E-09"
    "|(?P<delimiter>[,;])"
    f'|(?:{_WORD}|")(?:,?{_WORD})*+'  # 1,5E-09 or 62,0,0: what the commas mean is decided later
)
_QUOTED_LINE = f'[{SPACES}]*+"(?P<inside>[^"]*+)"[{SPACES},;]*+'  # "62 5.5E-09 0 0",,
_SCIENTIFIC_WITH_COMMA = r"\D?\d,\d+[EeDd]"  # the start of -1,5E-09


class Field(NamedTuple):
    text: str  # without any quotes
    start: int  # this and the next are offsets in the entry's text
    end: int
    sign_at: int | None = None  # where its minus sign is, if that was left on the line before


def split_fields(data: str) -> tuple[list[Field], set[Quirk]]:
    """Split at any run of spaces, and at delimiters, of which two in a row enclose an empty field."""
    quirks = spacing_quirks(data)

    # A spreadsheet may have taken the record for one cell, and quoted all of it.
    quoted_line = re.fullmatch(_QUOTED_LINE, data) if '"' in data else None
    if quoted_line:
        quirks.add(Quirk.QUOTES)
        pieces = list(_PIECE.finditer(data, *quoted_line.span("inside")))
    else:
        pieces = list(_PIECE.finditer(data))
    is_only_piece = sum(not piece["delimiter"] for piece in pieces) == 1

    fields: list[Field] = []
    is_field_due = True  # at the start of the line, and after a delimiter
    for piece in pieces:
        text = piece[0]
        if piece["delimiter"]:
            quirks.add(Quirk.COMMAS if text == "," else Quirk.SEMICOLONS)
            if is_field_due:
                fields.append(Field("", piece.start(), piece.start()))
        elif piece["quoted"] is not None:
            quirks.add(Quirk.QUOTES)
            fields.append(_quoted_field(piece))
        elif "," not in text or _has_decimal_comma(text, is_only_piece):
            fields.append(Field(text, piece.start(), piece.end()))
        else:
            quirks.add(Quirk.COMMAS)
            fields += _split_at_commas(text, piece.start())
        is_field_due = bool(piece["delimiter"])

    # A spreadsheet pads the line with its empty columns.
    while fields and not fields[-1].text:
        fields.pop()
    return fields, quirks


def _quoted_field(piece: re.Match[str]) -> Field:
    """Return the field between the quotes, without the spaces around it."""
    inside = piece["quoted"]
    leading_spaces = len(inside) - len(inside.lstrip(SPACES))
    start = piece.start("quoted") + leading_spaces
    text = inside.strip(SPACES)
    return Field(text, start, start + len(text))


def _has_decimal_comma(text: str, is_only_piece: bool) -> bool:
    """Tell whether the comma in the text is a decimal mark, and not a delimiter.

    Among other fields, "62,5" is one number. Alone on its line it is rather an SVN and a value, and
    only a form such as "1,5E-09" is one number.
    """
    if not looks_like_number(text):
        return False
    return not is_only_piece or re.match(_SCIENTIFIC_WITH_COMMA, text) is not None


def _split_at_commas(text: str, start: int) -> list[Field]:
    fields = []
    for part in text.split(","):
        fields.append(Field(part, start, start + len(part)))
        start += len(part) + len(",")
    return fields


def spacing_quirks(text: str) -> set[Quirk]:
    return {Quirk.ODD_SPACES} if any(space in text for space in ODD_SPACES) else set()


def spelling_quirks(fields: list[Field]) -> set[Quirk]:
    """Return what is unusual in the way that the numbers among the fields are written."""
    numbers = "".join(field.text for field in fields if looks_like_number(field.text))
    quirks = set()
    if "," in numbers:
        quirks.add(Quirk.DECIMAL_COMMA)
    if "D" in numbers or "d" in numbers:
        quirks.add(Quirk.D_EXPONENT)
    if not numbers.isascii():
        quirks.add(Quirk.UNICODE_MINUS)
    return quirks
