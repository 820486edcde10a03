"""Split the data part of a line into fields, remembering where each one stands."""

import re
from typing import NamedTuple

from iscedit.isc.syntax.numbers import looks_like_number
from iscedit.isc.syntax.quirks import Quirk

# Page breaks, no-break, thin and zero-width spaces, the last as a Windows-1252 byte.
ODD_SPACES = "\f\v\xa0\u2002\u2003\u2007\u2008\u2009\u200a\u200b\u202f\u3000\ufeff\udca0"
SPACES = " \t" + ODD_SPACES

_WORD = f'[^{SPACES},;"]++'
_PIECE = re.compile(f'"(?P<quoted>[^"]*+)"|(?P<delimiter>[,;])|(?:{_WORD}|")(?:,?{_WORD})*+')
_QUOTED_LINE = f'[{SPACES}]*+"([^"]*+)"[{SPACES},;]*+'
_ONE_DIGIT_THEN_COMMA = r"\D?\d,\d+[EeDd]"


class Field(NamedTuple):
    text: str
    start: int
    end: int
    sign_at: int | None = None  # where its minus sign is, if that was left on the line before


def split_fields(data: str) -> tuple[list[Field], set[Quirk]]:
    """Split at any run of spaces, and at delimiters, of which two in a row enclose an empty field."""
    quirks = spacing_quirks(data)
    # A spreadsheet may have taken the record for one cell.
    whole = '"' in data and re.fullmatch(_QUOTED_LINE, data)
    pieces = list(_PIECE.finditer(data, *whole.span(1)) if whole else _PIECE.finditer(data))
    if whole:
        quirks.add(Quirk.QUOTES)
    is_alone = sum(not piece["delimiter"] for piece in pieces) == 1
    fields: list[Field] = []
    after_delimiter = True
    for piece in pieces:
        text, start = piece[0], piece.start()
        if piece["delimiter"]:
            quirks.add(Quirk.COMMAS if text == "," else Quirk.SEMICOLONS)
            if after_delimiter:
                fields.append(Field("", start, start))
        elif (inside := piece["quoted"]) is not None:
            quirks.add(Quirk.QUOTES)
            start += 1 + len(inside) - len(inside.lstrip(SPACES))
            inside = inside.strip(SPACES)
            fields.append(Field(inside, start, start + len(inside)))
        elif "," not in text or _is_decimal_comma(text, is_alone):
            fields.append(Field(text, start, piece.end()))
        else:
            quirks.add(Quirk.COMMAS)
            for part in text.split(","):
                fields.append(Field(part, start, start + len(part)))
                start += len(part) + 1
        after_delimiter = bool(piece["delimiter"])
    while fields and not fields[-1].text:  # a spreadsheet's empty columns
        fields.pop()
    return fields, quirks


def _is_decimal_comma(text: str, is_alone: bool) -> bool:
    return looks_like_number(text) and (not is_alone or re.match(_ONE_DIGIT_THEN_COMMA, text) is not None)


def spacing_quirks(text: str) -> set[Quirk]:
    return {Quirk.ODD_SPACES} if any(space in text for space in ODD_SPACES) else set()


def spelling_quirks(fields: list[Field]) -> set[Quirk]:
    numbers = "".join(field.text for field in fields if looks_like_number(field.text))
    found = {
        Quirk.DECIMAL_COMMA: "," in numbers,
        Quirk.D_EXPONENT: "D" in numbers or "d" in numbers,
        Quirk.UNICODE_MINUS: not numbers.isascii(),
    }
    return {quirk for quirk, present in found.items() if present}
