"""Read and edit a satellite's note.

A note is made of the comments that belong to one record. They can stand in three places:

    // SVN 62: clock replaced       anywhere above the records, *labelled* with the SVN
    ...
    // checked in March             right above the record
    62  5.5E-09 ...  // by hand     after the record

A mark is never part of a note.
"""

import re
from collections.abc import Iterable, Mapping

from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.parser import LINE_BREAK
from iscedit.system.errors import IscError

# "// 62" and nine numbers. Each is matched by its first digit only, or a short record would take minutes.
_DISABLED_RECORD = r"//\s*\d+(\s+[^\s\d]*\d\S*){9}"
_LABEL = r"//\s*SVN (?P<svn>\d{1,9}):"  # "// SVN 62:"


# Reading notes


def note_of(document: Document, row: int) -> str:
    """Return the row's note without slashes and labels, or an empty text if it has none."""
    svn = document.svns[row]
    lines = []
    for index in indexes_with_note(document, row):
        if _has_plain_comment(document, index):
            lines.append(_note_text(document.entries[index].comment, svn))
    return "\n".join(lines).strip()


def notes_by_row(document: Document) -> dict[int, str]:
    """Return the notes of the rows that have one."""
    entries = document.entries
    labelled = _labelled_comments(document)
    notes = {}
    for row, index in enumerate(document.record_indexes):
        # Most rows have no comment near them, and this is far quicker than looking for their note.
        may_have_note = entries[index].comment or entries[index - 1].comment or entries[index].svn in labelled
        if not may_have_note:
            continue
        if note := note_of(document, row):
            notes[row] = note
    return notes


def indexes_with_note(document: Document, row: int) -> list[int]:
    """Return the indexes of the comments above that make the row's note, and last that of its record."""
    record_index = document.record_indexes[row]
    labelled = _labelled_comments(document).get(document.svns[row], [])
    right_above = range(note_start(document, row), record_index)
    comment_indexes = {*labelled, *right_above} - document.marks.keys()
    return [*sorted(comment_indexes), record_index]


def note_start(document: Document, row: int) -> int:
    """Return the index of the first of the row's own comments right above it, or else of its record."""
    entries = document.entries
    record_index = document.record_indexes[row]
    svn = document.svns[row]
    is_first_row = row == 0

    start = record_index
    while start > 0 and _can_be_in_note(entries[start - 1], svn, is_first_row):
        start -= 1
    if not is_first_row or any(entry.kind is Kind.HEADER for entry in entries[:start]):
        return start

    # With no column header between, the first row's note must be told from the file's own comments.
    # It starts at the first comment that begins with the satellite, as in "// SVN 50" or "//SVN-50".
    begins_with_satellite = rf"//\s*SVN\W?{svn}\b"
    for index in range(start, record_index):
        if re.match(begins_with_satellite, entries[index].comment):
            return index
    return record_index


def _can_be_in_note(entry: Entry, svn: int | None, is_first_row: bool) -> bool:
    """Tell whether an entry right above the satellite's record, or above its note, belongs to that note."""
    if entry.kind is not Kind.COMMENT or re.match(_DISABLED_RECORD, entry.comment):
        return False
    if not is_first_row:
        return True

    # The labelled notes of all the other satellites stand above the first row too.
    return _labelled_svn(entry.comment) in (None, svn)


def _labelled_comments(document: Document) -> dict[int | None, list[int]]:
    """Return the indexes of the comments above the records that start with an SVN, by that SVN."""
    if not document.records:
        return {}

    indexes_by_svn: dict[int | None, list[int]] = {}
    for index, entry in enumerate(document.entries[: document.start_of_records]):
        if entry.kind is not Kind.COMMENT:
            continue
        svn = _labelled_svn(entry.comment)
        if svn is not None:
            indexes_by_svn.setdefault(svn, []).append(index)
    return indexes_by_svn


def _labelled_svn(comment: str) -> int | None:
    label = re.match(_LABEL, comment)
    return int(label["svn"]) if label else None


def _has_plain_comment(document: Document, index: int) -> bool:
    """Tell whether the entry has a comment that is no mark."""
    return bool(document.entries[index].comment) and index not in document.marks


def _note_text(comment: str, svn: int | None) -> str:
    """Return a comment without its slashes and this satellite's label."""
    return comment.removeprefix("//").strip().removeprefix(f"SVN {svn}:").strip()


def _note_comment(text: str, label_svn: int | None) -> str:
    """Return a line of a note as a comment, which is labelled if an SVN is given."""
    comment = f"// SVN {label_svn}: {text}" if label_svn else f"// {text}"
    return comment.rstrip()


# Editing a note


def with_note(document: Document, row: int, note: str) -> Document:
    """Set the row's note, or remove it if `note` is empty. Unchanged lines keep their bytes."""
    svn = document.svns[row]
    typed_lines = re.split(LINE_BREAK, note.strip()) if note.strip() else []
    lines = [_note_text(f"//{line}", svn) for line in typed_lines]
    expected_note = "\n".join(lines).strip()

    # Write the note in the form that it has now. If it does not read back like that, try it with labels.
    is_labelled_now = svn in _labelled_comments(document)
    for is_labelled in (is_labelled_now, True):
        edited = _with_note_lines(document, row, lines, is_labelled)
        if edited.svns == document.svns and note_of(edited, row) == expected_note:
            return edited
    raise IscError("the note would be read as a column header or a record; word it differently")


def _with_note_lines(document: Document, row: int, lines: list[str], is_labelled: bool) -> Document:
    *comment_indexes, record_index = indexes_with_note(document, row)
    record = document.entries[record_index]
    texts = document.texts()

    # If the note ends after the record, its last line stays there.
    lines_above = lines
    if _has_plain_comment(document, record_index):
        if lines:
            *lines_above, last_line = lines
            if last_line != _note_text(record.comment, record.svn):
                texts[record_index] = f"{record.body_without_comment}// {last_line}{record.ending}"
        else:
            texts[record_index] = record.body_without_comment.rstrip(" \t") + record.ending

    # Take out the old comments above, but remember the bytes of those that can be used again.
    old_text_of_line = {}
    for index in comment_indexes:
        entry = document.entries[index]
        if not is_labelled or re.match(_LABEL, entry.comment):
            old_text_of_line[_note_text(entry.comment, record.svn)] = entry.text
        texts[index] = ""

    # Put the new ones where the first of the old ones stood.
    label_svn = record.svn if is_labelled else None
    new_texts = [
        old_text_of_line.get(line, _note_comment(line, label_svn) + document.ending) for line in lines_above
    ]
    start = comment_indexes[0] if comment_indexes else record_index
    texts[start:start] = new_texts
    return document.with_texts(texts)


# Keeping notes through other edits


def with_notes_retained(before: Document, after: Document, old_rows: Mapping[int, int]) -> Document:
    """Label again the notes that an edit has cut loose. `old_rows` gives each row's number before it.

    That happens when a row's SVN changes, or when it becomes the first of a file with no column header.
    """
    for row, old_row in old_rows.items():
        note = note_of(before, old_row)
        svn = after.svns[row]
        if note and svn is not None and note_of(after, row) != note:
            after = _with_note_labelled(before, old_row, after, row)
    return after


def _with_note_labelled(before: Document, old_row: int, after: Document, row: int) -> Document:
    """Find the comments that were the row's note before an edit, and label them with its present SVN."""
    comments_to_find = {
        before.entries[index].comment
        for index in indexes_with_note(before, old_row)
        if index not in before.marks
    }

    # Search upwards from the record, so that of two equal comments the nearer one is taken.
    texts = after.texts()
    for index in reversed(range(after.record_indexes[row])):
        entry = after.entries[index]
        if entry.kind is Kind.COMMENT and entry.comment in comments_to_find:
            comments_to_find.remove(entry.comment)
            text = _note_text(entry.comment, before.svns[old_row])
            texts[index] = _note_comment(text, after.svns[row]) + entry.ending
    return after.with_texts(texts)


def with_notes_detached(document: Document, rows: Iterable[int]) -> Document:
    """Add its SVN and a blank line to each note, so that it outlives its row as a comment."""
    ending = document.ending
    texts = document.texts()
    for row in rows:
        if not note_of(document, row):
            continue
        index = document.record_indexes[row]
        record = document.records[row]
        comment_after_record = [record.comment] if _has_plain_comment(document, index) else []
        new_lines = [*comment_after_record, f"// (of SVN {record.svn}, removed)", ""]
        texts[index] = "".join(line + ending for line in new_lines) + record.text
    return document.with_texts(texts)


# Moving comments above the records


def comments_among_records(document: Document) -> list[int]:
    """Return the indexes of the comments that stand where ODTK's description promises none."""
    start_of_records = document.start_of_records
    return [index for index in document.indexes_of(Kind.COMMENT) if index > start_of_records]


def with_comments_moved_up(document: Document) -> Document:
    """Move those comments above the records. A note is labelled with its SVN, and so stays that row's."""
    indexes = comments_among_records(document)
    if not indexes:
        return document

    svn_of_index = {}
    for row, svn in enumerate(document.svns):
        for index in indexes_with_note(document, row):
            svn_of_index[index] = svn

    texts = document.texts()
    moved_texts = []
    for index in indexes:
        entry = document.entries[index]
        svn = svn_of_index.get(index)
        body = entry.body if svn is None else _note_comment(_note_text(entry.comment, svn), svn)
        moved_texts.append(body + document.ending)
        texts[index] = ""

    destination = end_of_file_comments(document)
    texts[destination:destination] = moved_texts
    return document.with_texts(texts)


def end_of_file_comments(document: Document) -> int:
    """Return where a comment on the whole file goes: above the column header, or the first row."""
    headers = [index for index in document.indexes_of(Kind.HEADER) if index < document.start_of_records]
    if headers:
        return headers[-1]
    if document.records:
        return note_start(document, 0)
    return len(document.entries)
