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
from iscedit.isc.syntax.numbers import MINUSES, read_svn
from iscedit.isc.values.amounts import plain_text
from iscedit.isc.values.typed import read_typed
from iscedit.system.errors import IscError


def with_typed(document: Document, typed: Mapping[Cell, str], unit: Unit) -> Document:
    """Enter text into cells as a user does. Any bad text refuses it all."""
    values, svns = {}, {}
    for (row, column), text in typed.items():
        try:
            if column != SVN:
                values[row, column] = read_typed(text, unit)
            elif (svn := read_svn(plain_text(text))) != document.records[row].svn:
                svns[row, column] = str(svn)
        except IscError as error:
            if len(typed) == 1:
                raise
            raise IscError(f"{cell_name(document.records[row], column)}: {error}") from error
    return with_values(with_tokens(document, svns), values)


def with_values(document: Document, values: Mapping[Cell, Decimal]) -> Document:
    """Set the cells. A cell that has its value already keeps its spelling."""
    style = style_of(document)
    tokens = {}
    for (row, column), new in values.items():
        record = document.records[row]
        old = record.value(column)
        new = NOT_AVAILABLE if is_not_available(new) else new
        if old is None or new not in (old, canonical(old)):
            tokens[row, column] = style.between(record.gaps()).spell(new)
    return with_tokens(document, tokens)


def with_tokens(document: Document, tokens: Mapping[Cell, str]) -> Document:
    """Replace the text of fields, and make sure that nothing else reads differently afterwards."""
    if not tokens:
        return document
    by_row: dict[int, dict[int, str]] = {}
    for (row, column), token in tokens.items():
        by_row.setdefault(row, {})[column] = token
    texts = document.texts()
    for row, row_tokens in by_row.items():
        texts[document.record_indexes[row]] = _rewritten(document.records[row], row_tokens)
    edited = document.with_texts(texts)
    for row, row_tokens in by_row.items():
        expected = dict(enumerate(document.records[row].tokens)) | row_tokens
        is_same_table = len(edited.records) == len(document.records)
        if not is_same_table or dict(enumerate(edited.records[row].tokens)) != expected:
            line, _ = document.position(row)
            raise IscError(f"line {line} is too damaged to edit by cell; mend it in the Source panel")
        svn = edited.records[row].svn
        if SVN in row_tokens and svn and len(edited.rows_of_svn[svn]) > 1:
            raise IscError(f"SVN {svn} is in the file already")
    renamed = {row: row for row, column in tokens if column == SVN}
    return without_ended_keeps(document, with_notes_retained(document, edited, renamed))


def _rewritten(record: Entry, tokens: Mapping[int, str]) -> str:
    text, fields = record.text, record.fields
    if max(tokens) >= len(fields):  # filling up the end would hide that values are shifted
        raise IscError(f"{cell_name(record, None)} has too few fields; mend its line in the Source panel")
    for column in sorted(tokens, reverse=True):
        field, token = fields[column], tokens[column]
        if field.sign_at is None:
            text = text[: field.start] + token + text[field.end :]
        else:  # the line break between the sign and the digits stays
            digits = token.lstrip(MINUSES)
            sign, line_break = token.removesuffix(digits), text[field.sign_at + 1 : field.start]
            text = text[: field.sign_at] + sign + line_break + digits + text[field.end :]
    return text
