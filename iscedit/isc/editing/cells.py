"""Edit cells. Each function takes a document and returns a new one."""

from collections.abc import Mapping
from decimal import Decimal

from iscedit.gnss.delays import NOT_AVAILABLE, canonical, is_not_available
from iscedit.gnss.units import Unit
from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell, Document, cell_name
from iscedit.isc.editing.marks import without_ended_keeps
from iscedit.isc.editing.notes import with_notes_retained
from iscedit.isc.editing.style import style_of
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.syntax.fields import Field
from iscedit.isc.syntax.numbers import MINUSES, read_svn
from iscedit.isc.values.amounts import plain_text
from iscedit.isc.values.typed import read_typed, to_delay
from iscedit.system.errors import IscError


def with_typed(document: Document, typed: Mapping[Cell, str], unit: Unit) -> Document:
    """Enter text into cells as a user does. Any bad text refuses it all."""
    values: dict[Cell, Decimal] = {}
    svn_tokens: dict[Cell, str] = {}
    for (row, column), text in typed.items():
        try:
            if column == SVN:
                svn = read_svn(plain_text(text))
                if svn != document.records[row].svn:
                    svn_tokens[row, column] = str(svn)
            else:
                values[row, column] = read_typed(text, unit)
        except IscError as error:
            if len(typed) == 1:  # the user knows which cell it is
                raise
            raise IscError(f"{cell_name(document.records[row], column)}: {error}") from error

    renumbered = with_tokens(document, svn_tokens)
    return with_values(renumbered, values)


def with_copies(document: Document, sources: Mapping[Cell, Cell]) -> Document:
    """Give each cell the value of its source. A value that could not be typed refuses it all."""
    values = {}
    for cell, (row, column) in sources.items():
        record = document.records[row]
        value = record.sure_value(column)
        try:
            if value is None:
                raise IscError("its value cannot be read; mend it first")
            values[cell] = to_delay(value, Unit.SECONDS)
        except IscError as error:
            raise IscError(f"{cell_name(record, column)}: {error}") from error
    return with_values(document, values)


def with_values(document: Document, values: Mapping[Cell, Decimal]) -> Document:
    """Set the cells. A cell that has its value already keeps its spelling."""
    style = style_of(document)
    tokens = {}
    for (row, column), value in values.items():
        record = document.records[row]
        old = record.value(column)
        new = NOT_AVAILABLE if is_not_available(value) else value
        is_unchanged = old is not None and new in (old, canonical(old))
        if not is_unchanged:
            tokens[row, column] = style.between(record.gaps()).spell(new)
    return with_tokens(document, tokens)


def with_tokens(document: Document, tokens: Mapping[Cell, str]) -> Document:
    """Replace the text of fields, and make sure that nothing else reads differently afterwards."""
    if not tokens:
        return document

    tokens_by_row: dict[int, dict[int, str]] = {}
    for (row, column), token in tokens.items():
        tokens_by_row.setdefault(row, {})[column] = token

    texts = document.texts()
    for row, row_tokens in tokens_by_row.items():
        texts[document.record_indexes[row]] = _rewritten_record(document.records[row], row_tokens)
    edited = document.with_texts(texts)

    for row, row_tokens in tokens_by_row.items():
        _require_read_as_meant(document, edited, row, row_tokens)
        if SVN in row_tokens:
            _require_unique_svn(edited, row)

    # A note may be labelled with the old SVN, and a mark may keep the old value.
    renumbered_rows = {row: row for row, column in tokens if column == SVN}
    edited = with_notes_retained(document, edited, renumbered_rows)
    return without_ended_keeps(document, edited)


def _rewritten_record(record: Entry, tokens: Mapping[int, str]) -> str:
    """Return the record's text with new tokens, which are given by column."""
    if max(tokens) >= len(record.fields):  # filling up the end would hide that values are shifted
        raise IscError(f"{cell_name(record, None)} has too few fields; mend its line in the Source tab")

    # From right to left, so that the offsets of the fields that are still to come stay true.
    text = record.text
    for column in sorted(tokens, reverse=True):
        text = _with_field_replaced(text, record.fields[column], tokens[column])
    return text


def _with_field_replaced(text: str, field: Field, token: str) -> str:
    if field.sign_at is None:
        return text[: field.start] + token + text[field.end :]

    # The line break between the sign and the digits stays.
    digits = token.lstrip(MINUSES)
    sign = token.removesuffix(digits)
    line_break = text[field.sign_at + 1 : field.start]
    return text[: field.sign_at] + sign + line_break + digits + text[field.end :]


def _require_read_as_meant(before: Document, after: Document, row: int, tokens: Mapping[int, str]) -> None:
    """Refuse an edit after which the row reads as anything but its old tokens with the new ones put in."""
    expected = [tokens.get(column, old_token) for column, old_token in enumerate(before.records[row].tokens)]
    has_same_rows = len(after.records) == len(before.records)
    if not has_same_rows or after.records[row].tokens != expected:
        line, _ = before.position(row)
        raise IscError(f"line {line} is too damaged to edit in the table; mend it in the Source tab")


def _require_unique_svn(document: Document, row: int) -> None:
    svn = document.records[row].svn
    if svn is not None and len(document.rows_of_svn[svn]) > 1:
        raise IscError(f"SVN {svn} is in the file already")
