"""Rewrite every quirk the plain way, changing no value and losing no comment."""

import re

from iscedit.isc.document import Document
from iscedit.isc.editing.notes import with_notes_retained
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.fields import ODD_SPACES, SPACES
from iscedit.isc.syntax.numbers import PLAIN_SPELLING
from iscedit.isc.syntax.quirks import Quirk

_DELIMITER_QUIRKS = {Quirk.COMMAS, Quirk.SEMICOLONS}
_LAYOUT_QUIRKS = {Quirk.WRAPPED, Quirk.QUOTES, *_DELIMITER_QUIRKS}  # a record with these is laid out anew
_PLAIN_SPACES = str.maketrans(dict.fromkeys(ODD_SPACES, " "))
_MAX_OWN_PUNCTUATION = 2  # more commas or semicolons at a comment's end are a spreadsheet's padding

# What separates a header's names. Brackets, as in "Tgd (s, unused)", are matched so as to skip them.
_BRACKETS_OR_SEPARATOR = f'(?P<brackets> ?\\([^()\r\n]*\\))|[{SPACES},;"\r\n]+'
# A quoted cell whose opening quote stands before the comment, as in: // the ""new"" values",,
_REST_OF_QUOTED_CELL = r'(?P<inside>(?:[^"]|"")*+)"(?P<after>.*)'


def quirks_in(document: Document) -> dict[Quirk, list[int]]:
    """Return each quirk that the file has, with the lines where it starts."""
    lines_by_quirk: dict[Quirk, list[int]] = {}
    if document.encoding.quirk:
        lines_by_quirk[document.encoding.quirk] = [1]
    if _version_can_move_up(document):
        lines_by_quirk[Quirk.ABOVE_VERSION] = [1]

    for entry, line in zip(document.entries, document.first_lines, strict=False):
        if entry.quirks and entry.kind not in (Kind.STRAY, Kind.BAD_VERSION):
            for quirk in sorted(entry.quirks, key=list(Quirk).index):  # a set's order varies by run
                lines_by_quirk.setdefault(quirk, []).append(line)
    return lines_by_quirk


def tidied(document: Document) -> Document:
    """Rewrite every quirk, but leave damaged lines, since rewriting them would be a guess."""
    if document.encoding.quirk:
        document = document.in_utf8()
    if _version_can_move_up(document):
        document = with_version_first(document)

    is_from_spreadsheet = not _DELIMITER_QUIRKS.isdisjoint(quirks_in(document))
    texts = []
    for entry in document.entries:
        lines = _tidy_lines(entry, is_from_spreadsheet)
        if lines is None:
            texts.append(entry.text)
        else:
            texts.append(document.ending.join(lines) + entry.ending)
    tidy = document.with_texts(texts)

    # A comment after the first record now stands above it, and could be taken for one of the file's own.
    if tidy.records and document.records:
        return with_notes_retained(document, tidy, old_rows={0: 0})
    return tidy


def with_version_first(document: Document) -> Document:
    """Move the version record to the first line, and drop the blank lines that stood above it."""
    index = document.version_index or 0
    version = document.entries[index]
    version_line = version.body + (version.ending or document.ending)
    texts_above = [entry.text for entry in document.entries[:index] if entry.kind is not Kind.BLANK]
    texts_below = document.texts()[index + 1 :]
    return document.with_texts([version_line, *texts_above, *texts_below])


def _version_can_move_up(document: Document) -> bool:
    """Tell whether lines stand above the version record, and all are blank, comments or headers."""
    if document.version_index in (None, 0):
        return False
    entries_above = document.entries[: document.version_index]
    return all(entry.kind in (Kind.BLANK, Kind.COMMENT, Kind.HEADER) for entry in entries_above)


def _tidy_lines(entry: Entry, is_from_spreadsheet: bool) -> list[str] | None:
    """Return the lines that replace an entry, without their endings, or None to keep it."""
    if not entry.quirks:
        # A spreadsheet's padding is no quirk in a comment, since it reads as a part of the text.
        if is_from_spreadsheet and entry.kind in (Kind.COMMENT, Kind.HEADER):
            return [_plain_comment(entry, is_from_spreadsheet)]
        return None

    # A comment after other text gets a line of its own.
    comment_lines = [entry.comment] if Quirk.TRAILING_COMMENT in entry.quirks else []
    match entry.kind:
        case Kind.BLANK:
            return [""]
        case Kind.VERSION:
            return [entry.fields[0].text.upper(), *comment_lines]
        case Kind.COMMENT:
            return [_plain_comment(entry, is_from_spreadsheet)]
        case Kind.HEADER:
            return [*comment_lines, _plain_header(entry)]
        case Kind.RECORD if entry.svn is not None and entry.is_readable:
            return [*comment_lines, _plain_record(entry)]
    return None


def _plain_comment(entry: Entry, is_from_spreadsheet: bool) -> str:
    """Return the comment without a spreadsheet's quoting and padding."""
    comment = entry.comment

    cell = re.fullmatch(_REST_OF_QUOTED_CELL, comment) if Quirk.QUOTES in entry.quirks else None
    if cell:
        comment = cell["inside"].replace('""', '"')
        has_more_text = bool(cell["after"].strip('",;\t'))
        if has_more_text:
            comment += cell["after"]

    unpadded = comment.rstrip(",;")
    if is_from_spreadsheet and len(comment) - len(unpadded) > _MAX_OWN_PUNCTUATION:
        return unpadded
    return comment


def _plain_header(header: Entry) -> str:
    """Return the header as a comment on one line, with tabs between its words."""
    text = header.body
    if Quirk.TRAILING_COMMENT in header.quirks:
        text = text.replace(header.comment, "", 1)

    text = re.sub(_BRACKETS_OR_SEPARATOR, lambda match: match["brackets"] or "\t", text)
    return "// " + text.strip("\t").removeprefix("//").lstrip("\t")


def _plain_record(record: Entry) -> str:
    """Return the record on one line without its comment. Its spacing stays, if that can be."""
    if record.quirks & _LAYOUT_QUIRKS:
        data = "\t".join(record.tokens)
    else:
        data = record.body_without_comment.translate(_PLAIN_SPACES).rstrip()
    return data.translate(PLAIN_SPELLING)
