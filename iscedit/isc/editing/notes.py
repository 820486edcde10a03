"""Read and edit a satellite's note: the comments right above its record, and one after it on its line."""

import re
from collections.abc import Iterable

from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Kind
from iscedit.system.errors import IscError

_DISABLED_RECORD = r"//\s*\d+(\s+\S*\d\S*){9}"


def note_start(document: Document, row: int) -> int:
    """Return the index of the first comment that is the row's own, or else of its record."""
    entries = document.entries
    record = start = document.record_indexes[row]
    while start and (above := entries[start - 1]).kind is Kind.COMMENT:
        if re.match(_DISABLED_RECORD, above.comment) or start - 1 in document.marks:
            break
        start -= 1
    if row or any(entry.kind is Kind.HEADER for entry in entries[:start]):
        return start
    # With no column header between, the first row's note must be told from the file's own comments.
    own = rf"//\s*SVN\W?{entries[record].svn}\b"
    return next((index for index in range(start, record) if re.match(own, entries[index].comment)), record)


def indexes_with_note(document: Document, row: int) -> range:
    """Return the indexes of the row's own comments and of its record."""
    return range(note_start(document, row), document.record_indexes[row] + 1)


def note_of(document: Document, row: int) -> str:
    entries = (document.entries[at] for at in indexes_with_note(document, row) if at not in document.marks)
    return "\n".join(_text(entry.comment) for entry in entries if entry.comment).strip()


def notes_by_row(document: Document) -> dict[int, str]:
    entries = document.entries
    near_comments = (
        row
        for row, at in enumerate(document.record_indexes)
        if entries[at].comment or entries[at - 1].comment
    )
    return {row: note for row in near_comments if (note := note_of(document, row))}


def with_note(document: Document, row: int, note: str) -> Document:
    """Set the row's note, or remove it if `note` is empty. Unchanged lines keep their bytes."""
    lines = [line.strip() for line in re.split("\r\n|\r|\n", note.strip())] if note.strip() else []
    for prefix in ("", f"SVN {document.records[row].svn}: "):
        wanted = [prefix + line for line in lines[:1]] + lines[1:]
        edited = _with_note_lines(document, row, wanted)
        if edited.svns == document.svns and note_of(edited, row) == "\n".join(wanted):
            return edited
    raise IscError("the note would be read as a column header, a record or a mark; word it differently")


def with_notes_parted(document: Document, rows: Iterable[int]) -> Document:
    """Add its SVN and a blank line to each note, so that it outlives its row as a comment."""
    texts = document.texts()
    for row in rows:
        start, index = note_start(document, row), document.record_indexes[row]
        record = document.entries[index]
        if start < index or record.comment:
            own_line = record.comment and record.comment + document.ending
            texts[index] = f"{own_line}// (of SVN {record.svn}, removed){document.ending * 2}{record.text}"
    return document.with_texts(texts)


def _with_note_lines(document: Document, row: int, lines: list[str]) -> Document:
    start, index = note_start(document, row), document.record_indexes[row]
    record, texts = document.entries[index], document.texts()
    has_own_comment = record.comment and index not in document.marks
    if has_own_comment and lines:  # the last line stays after the record
        *lines, last = lines
        if last != _text(record.comment):
            texts[index] = f"{record.body.removesuffix(record.comment)}// {last}{record.ending}"
    elif has_own_comment:
        texts[index] = record.body.removesuffix(record.comment).rstrip(" \t") + record.ending
    kept = {_text(entry.comment): entry.text for entry in document.entries[start:index]}
    texts[start:index] = [kept.get(line) or f"// {line}".rstrip() + document.ending for line in lines]
    return document.with_texts(texts)


def _text(comment: str) -> str:
    return comment.removeprefix("//").strip()
