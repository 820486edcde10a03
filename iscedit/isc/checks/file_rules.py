"""Check the file as a whole: its version record, stray lines, header, repeats and syntax."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from iscedit.isc.checks.context import CheckContext
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.columns import COLUMNS, SVN, column_named
from iscedit.isc.document import DEFAULT_HEADER, DEFAULT_VERSION, Document
from iscedit.isc.editing.cells import with_tokens
from iscedit.isc.editing.lines import with_line, with_version, without_line
from iscedit.isc.editing.rows import without_rows
from iscedit.isc.editing.tidy import quirks_in, tidied, with_version_first
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.headers import misplaced_name
from iscedit.isc.syntax.numbers import looks_like_number
from iscedit.isc.syntax.quirks import Quirk
from iscedit.system.text import counted, quoted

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
        remark = entry.body[numbers.end() :].strip(' \t,;"/') if numbers else entry.comment.lstrip("/ ")
        mended = partial(with_line, line=line, body=f"{version}\n// {remark}" if remark else version)
        holds_data = _holds_values(entry)
        yield _error(
            f"the version record {quoted(entry.body)} is malformed: it must look like {DEFAULT_VERSION}",
            line,
            fixes=() if holds_data else (Fix(f"Write {version}", mended),),
            affects_values=holds_data,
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
            Fix("Make it a comment", partial(with_line, line=line, body=f"// {entry.body}")),
            Fix("Delete the line", partial(without_line, line=line)),
        )
        yield _error(f"{quoted(entry.body.strip())} {cause}", line, fixes=fixes, affects_values=holds_data)


def _holds_values(entry: Entry) -> bool:
    numbers = [token for token in entry.tokens if looks_like_number(token)]
    if len(numbers) > 3 or len(numbers) == len(entry.fields):
        return True
    return re.search("[0-9][EeDd][^0-9A-Za-z ][0-9]", entry.text) is not None


def header_order(document: Document, context: CheckContext) -> Iterator[Problem]:
    """Report column headers in the wrong order. Each covers the rows down to the next header."""
    for index, end in pairwise([*document.indexes_of(Kind.HEADER), len(document.entries)]):
        names = document.entries[index].names
        if context.prns and names[0].upper() == "PRN":  # that is a part of the rows' own problem
            names = ("SVN", *names[1:])
        if not (misplaced := misplaced_name(names)):
            continue
        fixes = [Fix("Correct only the header", partial(_with_default_header, index=index))]
        order = [column_named(name) or SVN for name in names]
        rows = range(bisect_left(document.record_indexes, index), bisect_left(document.record_indexes, end))
        is_permutation = sorted(order) == list(range(len(COLUMNS))) and names[0].upper() == "SVN"
        if is_permutation and rows and all(document.records[row].is_readable for row in rows):
            edit = partial(_reordered, index=index, rows=rows, order=order)
            fixes.insert(0, Fix("Move the values into ODTK's order", edit))
        yield _error(
            f"the column header has {quoted(misplaced[0])} where ODTK reads {misplaced[1]}: "
            f"the order is fixed as {' '.join(COLUMNS)}",
            document.first_lines[index],
            fixes=tuple(fixes),
            affects_values=True,
        )


def _with_default_header(document: Document, index: int) -> Document:
    texts = document.texts()
    texts[index] = DEFAULT_HEADER + document.entries[index].ending
    return document.with_texts(texts)


def _reordered(document: Document, index: int, rows: range, order: list[int]) -> Document:
    tokens = {
        (row, column): token
        for row in rows
        for column, token in zip(order[1:], document.records[row].tokens[1:], strict=True)
    }
    return with_tokens(_with_default_header(document, index), tokens)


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
                affects_values=True,
            )


def half_character(document: Document) -> Iterator[Problem]:
    if document.encoding.tail:
        message = f"the {document.encoding.name} file ends in half a character: it may be truncated"
        yield _error(message, max(document.line_count, 1), fixes=(TIDY,), affects_values=True)


def unusual_syntax(document: Document) -> Iterator[Problem]:
    found = quirks_in(document)
    for quirk in Quirk:
        if lines := found.get(quirk):
            more = f" (and in {counted(len(lines) - 1, 'more place')})" if len(lines) > 1 else ""
            message = f"{quirk.value}{more}; ODTK may not read this"
            yield Problem(Severity.WARNING, message, lines[0], fixes=(TIDY,))


RULES = (version_record, stray_lines, repeated_svns, half_character, unusual_syntax)
