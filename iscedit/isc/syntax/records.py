"""Recognise the fields of a satellite's record, and read its SVN and values."""

from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.fields import Field
from iscedit.isc.syntax.numbers import LONE_MINUSES, looks_like_number, number_or_none, svn_or_none
from iscedit.isc.syntax.quirks import Quirk


def is_record(fields: list[Field]) -> bool:
    """Tell whether the line gets a row. A damaged record does, but not a title with a number.

    For example, "62" and "62 5.5E-09 x 0" are records, and so is "G25" followed by nine numbers.
    "2024 values from the broadcast" is not.
    """
    if not fields:
        return False

    first = fields[0].text
    starts_with_svn = first.isascii() and first.isdigit()
    number_count = sum(looks_like_number(field.text) or field.text in LONE_MINUSES for field in fields[1:])
    is_half_numbers = 2 * number_count >= len(fields)

    if not starts_with_svn:
        return is_half_numbers and len(fields) >= len(COLUMNS) - 1
    if len(fields) == 1:
        return True
    if len(fields) == len(COLUMNS):
        return number_count > 0
    return is_half_numbers


def make_record(text: str, fields: list[Field], quirks: set[Quirk], comment: str, height: int = 1) -> Entry:
    numbers = [number_or_none(field.text) for field in fields[1 : len(COLUMNS)]]
    return Entry(
        text,
        Kind.RECORD,
        fields=tuple(fields),
        quirks=frozenset(quirks),
        comment=comment,
        svn=svn_or_none(fields[SVN].text),
        values=(None, *numbers),  # the SVN's column has no value
        height=height,
    )
