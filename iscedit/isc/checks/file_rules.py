"""Check the file as a whole: its version record, stray lines, header, repeats and syntax."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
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
from iscedit.system.text import capitalised, counted, quoted

TIDY = Fix("Tidy for ODTK", tidied)
ADD_VERSION = Fix("Add the Version Record", partial(with_version, version=DEFAULT_VERSION))

_VERSION_NUMBERS = r"[0-9]+(\.[0-9]+)+"  # such as 6.4.0
_SIGNED_EXPONENT = "[0-9][EeDd][^0-9A-Za-z ][0-9]"  # such as the "0E-1" of 8.440E-10, with any minus sign
_MOST_NUMBERS_IN_A_TITLE = 3
_VERSION_REACH = 40  # characters from the line's start; numbers farther on are not the version's


def version_record(document: Document) -> Iterator[Problem]:
    index = document.version_index
    if index is None:
        fault = "The version record is missing." if document.entries else "The file is empty."
        cause = f"{fault} ODTK needs one such as {DEFAULT_VERSION} on the first line."
        yield Problem(Severity.ERROR, cause, line=1, fixes=(ADD_VERSION,))
        return

    entry = document.entries[index]
    line = document.first_lines[index]
    if entry.kind is Kind.BAD_VERSION:
        yield _malformed_version(entry, line)

    if any(above.kind in (Kind.STRAY, Kind.RECORD, Kind.BAD_VERSION) for above in document.entries[:index]):
        cause = "The version record is below other text, such as a title. It must come first."
        yield Problem(Severity.ERROR, cause, line, fixes=(Fix("Move It to the Top", with_version_first),))


def _malformed_version(entry: Entry, line: int) -> Problem:
    cause = f'The version record {quoted(entry.body)} is malformed. It must look like "{DEFAULT_VERSION}".'
    if _holds_values(entry):  # rewriting the line would lose them
        return Problem(Severity.ERROR, cause, line, affects_values=True)

    # The fix keeps the version's numbers, and whatever follows them as a comment.
    if numbers := re.search(_VERSION_NUMBERS, entry.body[:_VERSION_REACH]):
        version = f"ODTK.V.{numbers[0]};"
        remark = entry.body[numbers.end() :].strip(' \t,;"/')
    else:
        version = DEFAULT_VERSION
        remark = entry.comment.lstrip("/ ")
    body = f"{version}\n// {remark}" if remark else version
    fix = Fix(f"Write {version}", partial(with_line, line=line, body=body))
    return Problem(Severity.ERROR, cause, line, fixes=(fix,))


def stray_lines(document: Document) -> Iterator[Problem]:
    for index in document.indexes_of(Kind.STRAY, Kind.BAD_VERSION, Kind.VERSION):
        if index == document.version_index:
            continue
        entry = document.entries[index]
        line = document.first_lines[index]

        holds_values = _holds_values(entry)
        if entry.kind is Kind.VERSION:
            fault = "is a second version record. A file has only one."
        elif holds_values:
            fault = "has numbers but is not a record. Its SVN is missing, or it is the rest of a broken line."
        else:
            fault = "is not a comment, a header or a record. A comment must start with //."

        fixes = (
            Fix("Make It a Comment", partial(with_line, line=line, body=f"// {entry.body}")),
            Fix("Delete the Line", partial(without_line, line=line)),
        )
        cause = f"{quoted(entry.body.strip())} {fault}"
        yield Problem(Severity.ERROR, cause, line, fixes=fixes, affects_values=holds_values)


def _holds_values(entry: Entry) -> bool:
    """Tell whether a line that is no record seems to hold delays, unlike a title such as "Issue 2 of 3"."""
    number_count = sum(looks_like_number(token) for token in entry.tokens)
    has_only_numbers = number_count == len(entry.fields)
    if number_count > _MOST_NUMBERS_IN_A_TITLE or has_only_numbers:
        return True
    return re.search(_SIGNED_EXPONENT, entry.text) is not None


def header_order(document: Document, context: CheckContext) -> Iterator[Problem]:
    """Report column headers in the wrong order. Each covers the rows down to the next header."""
    for index, next_index in pairwise([*document.indexes_of(Kind.HEADER), len(document.entries)]):
        names = document.entries[index].names
        # Rows that are numbered by PRN have a problem of their own, which covers the heading "PRN" too.
        if context.prns and names[0].upper() == "PRN":
            names = ("SVN", *names[1:])
        misplaced = misplaced_name(names)
        if not misplaced:
            continue

        first_row = bisect_left(document.record_indexes, index)
        end_row = bisect_left(document.record_indexes, next_index)
        found_name, right_name = misplaced
        yield Problem(
            Severity.ERROR,
            f"The column header has {quoted(found_name)} where ODTK reads {right_name}. "
            f"ODTK always reads the order {' '.join(COLUMNS)}.",
            document.first_lines[index],
            fixes=tuple(_header_fixes(document, index, names, range(first_row, end_row))),
            affects_values=True,
        )


def _header_fixes(document: Document, index: int, names: Sequence[str], rows: range) -> Iterator[Fix]:
    """Offer both readings of a wrong header: the values follow it, or only the header is wrong."""
    # An unknown name counts as a second SVN, so that the test below fails.
    named_columns = [column_named(name) or SVN for name in names]
    names_each_column_once = sorted(named_columns) == list(range(len(COLUMNS)))
    are_rows_readable = bool(rows) and all(document.records[row].is_readable for row in rows)
    if names_each_column_once and names[0].upper() == "SVN" and are_rows_readable:
        edit = partial(_reordered, index=index, rows=rows, named_columns=named_columns)
        yield Fix("Move the Values into ODTK's Order", edit)

    yield Fix("Correct Only the Header", partial(_with_default_header, index=index))


def _with_default_header(document: Document, index: int) -> Document:
    texts = document.texts()
    texts[index] = DEFAULT_HEADER + document.entries[index].ending
    return document.with_texts(texts)


def _reordered(document: Document, index: int, rows: range, named_columns: list[int]) -> Document:
    """Move each value to the column that the header names above it."""
    tokens = {}
    for row in rows:
        for column, token in zip(named_columns[1:], document.records[row].tokens[1:], strict=True):
            tokens[row, column] = token
    return with_tokens(_with_default_header(document, index), tokens)


def repeated_svns(document: Document) -> Iterator[Problem]:
    if len(set(document.svns)) == len(document.svns):  # a quick way out, for the usual file
        return
    for svn, (first_row, *repeats) in document.rows_of_svn.items():
        for row in repeats:
            first_line, _ = document.position(first_row)
            line, character = document.position(row, SVN)
            yield Problem(
                Severity.ERROR,
                f"SVN {svn} is repeated. It is on line {first_line} already.",
                line,
                character,
                row=row,
                column=SVN,
                fixes=(Fix("Remove This Row", partial(without_rows, rows=[row])),),
                affects_values=True,
            )


def half_character(document: Document) -> Iterator[Problem]:
    """Report a UTF-16 file that was cut off within a character."""
    if document.encoding.tail:
        cause = f"The {document.encoding.name} file ends in half a character, so it may have been cut short."
        last_line = max(document.line_count, 1)
        yield Problem(Severity.ERROR, cause, last_line, fixes=(TIDY,), affects_values=True)


def unusual_syntax(document: Document) -> Iterator[Problem]:
    """Report each form that we read but ODTK may not, once, at its first line."""
    lines_by_quirk = quirks_in(document)
    for quirk in Quirk:
        if lines := lines_by_quirk.get(quirk):
            elsewhere = f" (and in {counted(len(lines) - 1, 'more place')})" if len(lines) > 1 else ""
            cause = f"{capitalised(quirk.value)}{elsewhere}. ODTK may not read this."
            yield Problem(Severity.WARNING, cause, lines[0], fixes=(TIDY,))
