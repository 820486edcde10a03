"""Edit whole lines: any line of the source, the version record, the leading comments.

A line's *body* is its text without the line ending.
"""

import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from iscedit.isc.document import Document
from iscedit.isc.editing.notes import end_of_file_comments
from iscedit.isc.syntax.entries import Kind
from iscedit.isc.syntax.parser import LINE_BREAK, VERSION
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_COMMENT_START = re.compile(r".*?// ?")  # "// " or "  //"


class _LeadingComment(NamedTuple):
    """A comment above the first record."""

    line_index: int  # in `Document.lines()`
    height: int  # in lines; more than one if it starts a wrapped header
    prefix: str  # all up to its text, slashes included
    text: str


def with_line(document: Document, line: int, body: str) -> Document:
    """Replace a line, which keeps its ending. Line breaks in `body` become the file's own."""
    lines = document.lines()
    old_line = lines[line - 1]
    ending = old_line.removeprefix(old_line.rstrip("\r\n"))
    lines[line - 1] = document.ending.join(re.split(LINE_BREAK, body)) + ending
    return document.with_texts(lines)


def without_line(document: Document, line: int) -> Document:
    lines = document.lines()
    del lines[line - 1]
    return document.with_texts(lines)


def with_insertions(document: Document, bodies_before: Mapping[int, Sequence[str]]) -> Document:
    """Insert lines before the entries at the given indexes."""
    texts = document.texts()
    for index in sorted(bodies_before, reverse=True):  # from the end, so that the other indexes stay true
        texts[index:index] = _lines_to_insert(texts, index, bodies_before[index], document.ending)
    return document.with_texts(texts)


def _lines_to_insert(texts: Sequence[str], index: int, bodies: Sequence[str], ending: str) -> list[str]:
    """Give the bodies line endings for insertion at `index`. A file with no final ending gets none."""
    is_after_last_line = len(texts) > 0 and index == len(texts)
    if is_after_last_line and not texts[-1].endswith(("\r", "\n")):
        return [ending + body for body in bodies]
    return [body + ending for body in bodies]


def version_text(document: Document) -> str:
    """Return the version record, or what was meant as one, or else an empty text."""
    if document.version_index is None:
        return ""
    entry = document.entries[document.version_index]
    return entry.fields[0].text if entry.kind is Kind.VERSION else entry.body_without_comment


def with_version(document: Document, version: str) -> Document:
    version = version.strip()
    if not VERSION.fullmatch(version):
        raise IscError(f'{quoted(version)} is not a version record; write it like "ODTK.V.6.4.0;"')
    if document.version_index is None:
        return with_insertions(document, {0: [version]})

    entry = document.entries[document.version_index]
    if entry.kind is Kind.BAD_VERSION and entry.comment:
        version += " "  # the space before the comment is replaced along with the bad version

    texts = document.texts()
    texts[document.version_index] = entry.text.replace(version_text(document), version, 1)
    return document.with_texts(texts)


def with_comment_above_header(document: Document, comment: str) -> Document:
    return with_insertions(document, {end_of_file_comments(document): [f"// {comment}"]})


def leading_comments(document: Document) -> list[str]:
    """Return the comment lines above the first record, without their slashes."""
    return [comment.text for comment in _find_leading_comments(document)]


def with_leading_comments(document: Document, comments: Sequence[str]) -> Document:
    """Replace the comments above the first record. Unchanged and blank lines keep their bytes."""
    old_comments = _find_leading_comments(document)
    matcher = SequenceMatcher(None, [comment.text for comment in old_comments], comments, autojunk=False)

    # Go through the stretches that differ from the end, so that the indexes of earlier lines stay true.
    lines = document.lines()
    for action, old_start, old_end, new_start, new_end in reversed(matcher.get_opcodes()):
        if action == "equal":
            continue
        replaced = old_comments[old_start:old_end]
        new_texts = comments[new_start:new_end]

        # Texts beyond the number of old comments get new lines.
        added = [f"// {text}" for text in new_texts[len(replaced) :]]
        index = _insertion_line_index(document, old_comments, old_end)
        lines[index:index] = _lines_to_insert(lines, index, added, document.ending)

        # The other texts take over the old comments' lines.
        for comment, text in zip(replaced, new_texts, strict=False):
            ending = lines[comment.line_index].removeprefix(comment.prefix + comment.text)
            lines[comment.line_index] = comment.prefix + text + ending

        # Old comments that are left over go, with the other lines of a wrapped header.
        for comment in replaced[len(new_texts) :]:
            lines[comment.line_index : comment.line_index + comment.height] = [""] * comment.height

    return document.with_texts(lines)


def _insertion_line_index(document: Document, comments: Sequence[_LeadingComment], position: int) -> int:
    """Return where in `Document.lines()` a comment goes that is to be at `position` among the comments."""
    if position < len(comments):
        return comments[position].line_index
    if comments:
        return comments[-1].line_index + comments[-1].height
    return document.first_lines[document.start_of_records] - 1


def _find_leading_comments(document: Document) -> list[_LeadingComment]:
    comments = []
    for index, entry in enumerate(document.entries[: document.start_of_records]):
        if entry.kind not in (Kind.COMMENT, Kind.HEADER) or not entry.comment:
            continue
        line = document.first_lines[index]
        body = document.line_text(line)
        if start := _COMMENT_START.match(body):
            comments.append(
                _LeadingComment(line - 1, height=entry.height, prefix=start[0], text=body[start.end() :])
            )
    return comments
