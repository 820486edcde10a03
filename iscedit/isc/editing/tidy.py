"""Rewrite every quirk the plain way, changing no value and losing no comment."""

import re

from iscedit.isc.document import Document
from iscedit.isc.editing.notes import with_notes_retained
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.fields import ODD_SPACES, SPACES
from iscedit.isc.syntax.numbers import PLAIN_SPELLING
from iscedit.isc.syntax.quirks import Quirk

_DELIMITED = {Quirk.COMMAS, Quirk.SEMICOLONS}
_LAYOUT_QUIRKS = {Quirk.WRAPPED, Quirk.QUOTES, *_DELIMITED}
_PLAIN_SPACES = str.maketrans(dict.fromkeys(ODD_SPACES, " "))
_HEADER_SEPARATORS = f'( ?\\([^()\r\n]*\\))|[{SPACES},;"\r\n]+'  # outside brackets
_QUOTED_CELL = r'((?:[^"]|"")*+)"(.*)'


def quirks_in(document: Document) -> dict[Quirk, list[int]]:
    """Return each quirk that the file has, with the lines where it starts."""
    found: dict[Quirk, list[int]] = {}
    if document.encoding.quirk:
        found[document.encoding.quirk] = [1]
    if _version_can_move_up(document):
        found[Quirk.ABOVE_VERSION] = [1]
    for entry, line in zip(document.entries, document.first_lines, strict=False):
        if entry.quirks and entry.kind not in (Kind.STRAY, Kind.BAD_VERSION):
            for quirk in entry.quirks:
                found.setdefault(quirk, []).append(line)
    return found


def tidied(document: Document) -> Document:
    """Rewrite every quirk, but leave damaged lines, since rewriting them would be a guess."""
    if document.encoding.quirk:
        document = document.in_utf8()
    if _version_can_move_up(document):
        document = with_version_first(document)
    from_spreadsheet = not _DELIMITED.isdisjoint(quirks_in(document))
    texts = []
    for entry in document.entries:
        bodies = _tidy_bodies(entry, from_spreadsheet)
        texts.append(entry.text if bodies is None else document.ending.join(bodies) + entry.ending)
    tidy = document.with_texts(texts)
    return with_notes_retained(document, tidy, {0: 0} if tidy.records and document.records else {})


def with_version_first(document: Document) -> Document:
    index = document.version_index or 0
    version = document.entries[index]
    above = [entry.text for entry in document.entries[:index] if entry.kind is not Kind.BLANK]
    return document.with_texts(
        [version.body, version.ending or document.ending, *above, *document.texts()[index + 1 :]]
    )


def _version_can_move_up(document: Document) -> bool:
    above = document.entries[: document.version_index or 0]
    return bool(above) and all(entry.kind in (Kind.BLANK, Kind.COMMENT, Kind.HEADER) for entry in above)


def _tidy_bodies(entry: Entry, from_spreadsheet: bool) -> list[str] | None:
    """Return the lines that replace an entry, or None to keep it."""
    is_note = entry.kind in (Kind.COMMENT, Kind.HEADER)
    if not entry.quirks and not (from_spreadsheet and is_note):
        return None
    own_line = [entry.comment] if Quirk.TRAILING_COMMENT in entry.quirks else []
    match entry.kind:
        case Kind.BLANK:
            return [""]
        case Kind.VERSION:
            return [entry.fields[0].text.upper(), *own_line]
        case Kind.COMMENT | Kind.HEADER if entry.kind is Kind.COMMENT or not entry.quirks:
            return [_plain_comment(entry, from_spreadsheet)]
        case Kind.HEADER:
            names = entry.body.replace(entry.comment, "", 1) if own_line else entry.body
            words = (
                re.sub(_HEADER_SEPARATORS, lambda match: match[1] or "\t", names)
                .strip("\t")
                .removeprefix("//")
                .lstrip("\t")
            )
            return [*own_line, "// " + words]
        case Kind.RECORD if entry.svn and entry.is_readable:
            if entry.quirks & _LAYOUT_QUIRKS:
                data = "\t".join(entry.tokens)
            else:
                data = entry.body.removesuffix(entry.comment).translate(_PLAIN_SPACES).rstrip()
            return [*own_line, data.translate(PLAIN_SPELLING)]
    return None


def _plain_comment(entry: Entry, from_spreadsheet: bool) -> str:
    comment = entry.comment
    if Quirk.QUOTES in entry.quirks and (cell := re.fullmatch(_QUOTED_CELL, comment)):
        comment = cell[1].replace('""', '"') + (cell[2] if cell[2].strip('",;\t') else "")
    padding = len(comment) - len(comment.rstrip(",;"))
    return comment[:-padding] if from_spreadsheet and padding > 2 else comment
