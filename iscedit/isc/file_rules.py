"""Checks on the file as a whole: version record, stray lines, header, repeats, form."""

import re
from collections.abc import Iterator
from functools import partial

from iscedit.isc.columns import COLUMNS, SVN, column_named
from iscedit.isc.document import DEFAULT_HEADER, DEFAULT_VERSION, Document
from iscedit.isc.edits import with_tokens, without_rows
from iscedit.isc.entries import Entry, Kind
from iscedit.isc.forms import Form
from iscedit.isc.headers import misplaced_name
from iscedit.isc.line_edits import with_line, with_version, without_line
from iscedit.isc.numbers import looks_like_number
from iscedit.isc.problems import Fix, Problem, Severity
from iscedit.isc.tidy import forms_in, tidied, with_version_first
from iscedit.system.text import counted, printable, quoted

TIDY = Fix("Tidy for ODTK", tidied)
ADD_VERSION = Fix("Add the version record", partial(with_version, version=DEFAULT_VERSION))
_error = partial(Problem, Severity.ERROR)


def version_record(document: Document) -> Iterator[Problem]:
    index = document.version_index
    if index is None:
        missing = "the version record is missing" if document.entries else "the file is empty"
        yield _error(
            f"{missing}: a version record such as {DEFAULT_VERSION} must come first", 1, fixes=(ADD_VERSION,)
        )
        return
    entry, line = document.entries[index], document.first_lines[index]
    if entry.kind is Kind.BAD_VERSION:
        numbers = re.search(r"[0-9]+(\.[0-9]+)+", entry.body[:40])
        version = f"ODTK.V.{numbers[0]};" if numbers else DEFAULT_VERSION
        holds_data = _holds_values(entry)
        yield _error(
            f"the version record {quoted(entry.body)} is malformed: it must look like {DEFAULT_VERSION}",
            line,
            fixes=() if holds_data else (Fix(f"Write {version}", partial(with_version, version=version)),),
            casts_doubt=holds_data,
        )
    if any(above.kind in (Kind.STRAY, Kind.RECORD, Kind.BAD_VERSION) for above in document.entries[:index]):
        yield _error(
            "the version record stands below other text, such as a title: it must come first",
            line,
            fixes=(Fix("Move it to the top", with_version_first),),
        )


def stray_lines(document: Document) -> Iterator[Problem]:
    for index in document.indexes_of(Kind.STRAY, Kind.BAD_VERSION, Kind.VERSION):
        if index == document.version_index:
            continue
        entry, line = document.entries[index], document.first_lines[index]
        holds_data = _holds_values(entry)
        if entry.kind is Kind.VERSION:
            cause = "is a second version record"
        elif holds_data:
            cause = "has numbers but is no record: its SVN is missing, or it is the rest of a broken line"
        else:
            cause = "is no comment, header or record"
        fixes = (
            Fix("Make it a comment", partial(with_line, line=line, body=f"// {printable(entry.body)}")),
            Fix("Delete the line", partial(without_line, line=line)),
        )
        yield _error(f"{quoted(entry.body.strip())} {cause}", line, fixes=fixes, casts_doubt=holds_data)


def _holds_values(entry: Entry) -> bool:
    numbers = [token for token in entry.tokens if looks_like_number(token)]
    if len(numbers) > 3 or len(numbers) == len(entry.fields):
        return True
    return re.search("[0-9][EeDd][^0-9A-Za-z ][0-9]", entry.text) is not None


def header_order(document: Document) -> Iterator[Problem]:
    for index in document.indexes_of(Kind.HEADER):
        words = document.entries[index].words
        if not (misplaced := misplaced_name(words)):
            continue
        column, name = misplaced
        fixes = [Fix("Correct only the header", partial(_with_default_header, index=index))]
        order = [column_named(word) for word in words]
        is_permutation = len(order) == len(COLUMNS) and set(order) == set(range(len(COLUMNS)))
        if is_permutation and order[0] == SVN and all(map(_is_readable, document.records)):
            fixes.insert(0, Fix("Move the values into ODTK's order", partial(_reordered, index=index)))
        expected = COLUMNS[column] if column < len(COLUMNS) else "nothing"
        yield _error(
            f"the column header has {quoted(name)} where ODTK reads {expected}: "
            f"the order is fixed as {' '.join(COLUMNS)}",
            document.first_lines[index],
            fixes=tuple(fixes),
            casts_doubt=True,
        )


def _is_readable(record: Entry) -> bool:
    return record.is_complete and None not in record.values[1:]


def _with_default_header(document: Document, index: int) -> Document:
    texts = document.texts()
    texts[index] = DEFAULT_HEADER + document.entries[index].ending
    return document.with_texts(texts)


def _reordered(document: Document, index: int) -> Document:
    order = [column_named(word) or SVN for word in document.entries[index].words]
    tokens = {
        (row, column): token
        for row, record in enumerate(document.records)
        for column, token in zip(order[1:], record.tokens[1:], strict=True)
    }
    return _with_default_header(with_tokens(document, tokens), index)


def repeated_svns(document: Document) -> Iterator[Problem]:
    if len(set(document.svns)) == len(document.svns):
        return
    for svn, rows in document.rows_of_svn.items():
        for row in rows[1:]:
            yield _error(
                f"SVN {svn} is repeated: it is on line {document.position(rows[0])[0]} already",
                *document.position(row, SVN),
                row=row,
                column=SVN,
                fixes=(Fix("Remove this row", partial(without_rows, rows=[row])),),
                casts_doubt=True,
            )


def half_character(document: Document) -> Iterator[Problem]:
    if document.encoding.tail:
        message = f"the {document.encoding.name} file ends in half a character: it may be truncated"
        yield _error(message, max(document.line_count, 1), fixes=(TIDY,), casts_doubt=True)


def unusual_forms(document: Document) -> Iterator[Problem]:
    found = forms_in(document)
    for form in Form:
        if lines := found.get(form):
            more = f" (and in {counted(len(lines) - 1, 'more place')})" if len(lines) > 1 else ""
            message = f"{form.value}{more}; ODTK may not read this"
            yield Problem(Severity.WARNING, message, lines[0], fixes=(TIDY,))


RULES = (version_record, stray_lines, header_order, repeated_svns, half_character, unusual_forms)
