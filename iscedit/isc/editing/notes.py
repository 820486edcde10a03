"""Read and edit a satellite's note.

It is the comments right above the record and one after it, or else comments above all the records that
start with the SVN, as in `// SVN 62: clock replaced`.
"""

import re
from collections.abc import Iterable, Mapping

from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Kind
from iscedit.system.errors import IscError

_DISABLED_RECORD = r"//\s*\d+(\s+\S*\d\S*){9}"
_LABEL = r"//\s*SVN (\d{1,9}):"


def note_start(document: Document, row: int) -> int:
    """Return the index of the first of the row's own comments right above it, or else of its record."""
    entries = document.entries
    record = start = document.record_indexes[row]
    while start and (above := entries[start - 1]).kind is Kind.COMMENT:
        label = re.match(_LABEL, above.comment)
        is_anothers = not row and label and int(label[1]) != entries[record].svn
        if re.match(_DISABLED_RECORD, above.comment) or is_anothers:
            break
        start -= 1
    if row or any(entry.kind is Kind.HEADER for entry in entries[:start]):
        return start
    # With no column header between, the first row's note must be told from the file's own comments.
    own = rf"//\s*SVN\W?{entries[record].svn}\b"
    return next((index for index in range(start, record) if re.match(own, entries[index].comment)), record)


def indexes_with_note(document: Document, row: int) -> list[int]:
    """Return the indexes of the row's own comments and of its record."""
    record = document.record_indexes[row]
    above = {*_labelled(document).get(document.svns[row], ()), *range(note_start(document, row), record)}
    return [*sorted(above - document.marks.keys()), record]


def note_of(document: Document, row: int) -> str:
    entries = (document.entries[at] for at in indexes_with_note(document, row) if at not in document.marks)
    return "\n".join(_text(entry.comment, document.svns[row]) for entry in entries if entry.comment).strip()


def notes_by_row(document: Document) -> dict[int, str]:
    entries, labelled = document.entries, _labelled(document)
    near_comments = (
        row
        for row, at in enumerate(document.record_indexes)
        if entries[at].comment or entries[at - 1].comment or entries[at].svn in labelled
    )
    return {row: note for row in near_comments if (note := note_of(document, row))}


def with_note(document: Document, row: int, note: str) -> Document:
    """Set the row's note, or remove it if `note` is empty. Unchanged lines keep their bytes."""
    svn = document.svns[row]
    typed = re.split("\r\n|\r|\n", note.strip()) if note.strip() else []
    lines = [_text(f"//{line}", svn) for line in typed]
    for is_labelled in (svn in _labelled(document), True):
        edited = _with_note_lines(document, row, lines, is_labelled)
        if edited.svns == document.svns and note_of(edited, row) == "\n".join(lines).strip():
            return edited
    raise IscError("the note would be read as a column header or a record; word it differently")


def with_notes_retained(before: Document, after: Document, old_rows: Mapping[int, int]) -> Document:
    """Label again the notes that an edit has cut loose. `old_rows` gives each row's number before it.

    That happens when a row's SVN changes, or when it becomes the first of a file with no column header.
    """
    for row, old_row in old_rows.items():
        note, svn = note_of(before, old_row), after.svns[row]
        if note and svn and note_of(after, row) != note:
            own = {
                before.entries[index].comment
                for index in indexes_with_note(before, old_row)
                if index not in before.marks
            }
            texts = after.texts()
            for index in range(after.record_indexes[row] - 1, -1, -1):
                if (entry := after.entries[index]).kind is Kind.COMMENT and entry.comment in own:
                    own.remove(entry.comment)
                    texts[index] = _line(_text(entry.comment, before.svns[old_row]), svn) + entry.ending
            after = after.with_texts(texts)
    return after


def comments_among_records(document: Document) -> list[int]:
    """Return the indexes of the comments that stand where ODTK's description promises none."""
    first = document.record_indexes[0] if document.records else len(document.entries)
    return [index for index in document.indexes_of(Kind.COMMENT) if index > first]


def with_comments_moved_up(document: Document) -> Document:
    """Move those comments above the records. A note is labelled with its SVN, and so stays that row's."""
    if not (indexes := comments_among_records(document)):
        return document
    owners = {at: svn for row, svn in enumerate(document.svns) for at in indexes_with_note(document, row)}
    texts, moved = document.texts(), []
    for index in indexes:
        entry, svn = document.entries[index], owners.get(index)
        moved.append((_line(_text(entry.comment, svn), svn) if svn else entry.body) + document.ending)
        texts[index] = ""
    at = end_of_file_comments(document)
    return document.with_texts([*texts[:at], *moved, *texts[at:]])


def end_of_file_comments(document: Document) -> int:
    """Return where a comment on the whole file goes: above the column header, or the first row."""
    end = document.record_indexes[0] if document.records else len(document.entries)
    headers = [index for index in document.indexes_of(Kind.HEADER) if index < end]
    return headers[-1] if headers else note_start(document, 0) if document.records else end


def with_notes_parted(document: Document, rows: Iterable[int]) -> Document:
    """Add its SVN and a blank line to each note, so that it outlives its row as a comment."""
    texts = document.texts()
    for row in rows:
        index, record = document.record_indexes[row], document.records[row]
        if note_of(document, row):
            own_line = (
                record.comment + document.ending if record.comment and index not in document.marks else ""
            )
            texts[index] = f"{own_line}// (of SVN {record.svn}, removed){document.ending * 2}{record.text}"
    return document.with_texts(texts)


def _with_note_lines(document: Document, row: int, lines: list[str], is_labelled: bool) -> Document:
    *above, index = indexes_with_note(document, row)
    record, texts = document.entries[index], document.texts()
    has_own_comment = record.comment and index not in document.marks
    if has_own_comment and lines:  # the last line stays after the record
        *lines, last = lines
        if last != _text(record.comment, record.svn):
            texts[index] = f"{record.body.removesuffix(record.comment)}// {last}{record.ending}"
    elif has_own_comment:
        texts[index] = record.body.removesuffix(record.comment).rstrip(" \t") + record.ending
    reusable = (at for at in above if not is_labelled or re.match(_LABEL, document.entries[at].comment))
    unchanged = {_text(document.entries[at].comment, record.svn): texts[at] for at in reusable}
    for at in above:
        texts[at] = ""
    new = (
        unchanged.get(line) or _line(line, record.svn if is_labelled else None) + document.ending
        for line in lines
    )
    texts.insert(min(above, default=index), "".join(new))
    return document.with_texts(texts)


def _labelled(document: Document) -> dict[int | None, list[int]]:
    """Return the indexes of the comments above the records that start with an SVN, by that SVN."""
    found: dict[int | None, list[int]] = {}
    for index, entry in enumerate(document.entries[: min(document.record_indexes[:1], default=0)]):
        if entry.kind is Kind.COMMENT and (label := re.match(_LABEL, entry.comment)):
            found.setdefault(int(label[1]), []).append(index)
    return found


def _line(text: str, svn: int | None) -> str:
    return (f"// SVN {svn}: {text}" if svn else f"// {text}").rstrip()


def _text(comment: str, svn: int | None) -> str:
    return comment.removeprefix("//").strip().removeprefix(f"SVN {svn}:").strip()
