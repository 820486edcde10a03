"""Edit whole lines: any line of the source, the version record, the leading comments."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from iscedit.isc.document import Document
from iscedit.isc.editing.notes import end_of_file_comments
from iscedit.isc.syntax.entries import Kind
from iscedit.isc.syntax.parser import VERSION
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_COMMENT_START = re.compile(r".*?// ?")


def with_line(document: Document, line: int, body: str) -> Document:
    lines = document.lines()
    old = lines[line - 1].rstrip("\r\n")
    body = document.ending.join(re.split("\r\n|\r|\n", body))
    lines[line - 1] = body + lines[line - 1][len(old) :]
    return document.with_texts(lines)


def without_line(document: Document, line: int) -> Document:
    lines = document.lines()
    del lines[line - 1]
    return document.with_texts(lines)


def with_insertions(document: Document, bodies_before: Mapping[int, Sequence[str]]) -> Document:
    """Insert lines before the entries at the given indexes."""
    texts = document.texts()
    for index, bodies in sorted(bodies_before.items(), reverse=True):
        _insert(texts, index, bodies, document.ending)
    return document.with_texts(texts)


def _insert(texts: list[str], index: int, bodies: Sequence[str], ending: str) -> None:
    if index == len(texts) and texts and not texts[-1].endswith(("\r", "\n")):
        texts += [ending + body for body in bodies]  # the file still has no final line ending
    else:
        texts[index:index] = [body + ending for body in bodies]


def version_text(document: Document) -> str:
    if document.version_index is None:
        return ""
    entry = document.entries[document.version_index]
    return entry.fields[0].text if entry.kind is Kind.VERSION else entry.body.removesuffix(entry.comment)


def with_version(document: Document, version: str) -> Document:
    version = version.strip()
    if not VERSION.fullmatch(version):
        raise IscError(f'{quoted(version)} is not a version record; write it like "ODTK.V.6.4.0;"')
    if document.version_index is None:
        return with_insertions(document, {0: [version]})
    texts = document.texts()
    entry = document.entries[document.version_index]
    if entry.kind is Kind.BAD_VERSION and entry.comment:
        version += " "
    texts[document.version_index] = entry.text.replace(version_text(document), version, 1)
    return document.with_texts(texts)


def with_comment_above_header(document: Document, comment: str) -> Document:
    return with_insertions(document, {end_of_file_comments(document): [f"// {comment}"]})


def leading_comments(document: Document) -> list[str]:
    """Return the comment lines above the first record, without their slashes."""
    return [text for _, _, text in _leading_comments(document)]


def with_leading_comments(document: Document, comments: Sequence[str]) -> Document:
    """Replace the comments above the first record. Unchanged and blank lines keep their bytes."""
    old = list(_leading_comments(document))
    lines = document.lines()
    after_last = document.first_lines[_header_end(document)] - 1
    if old:
        after_last = document.first_lines[document.index_at_line(old[-1][0] + 1) + 1] - 1
    matcher = SequenceMatcher(None, [text for _, _, text in old], comments, autojunk=False)
    for action, old_start, old_end, new_start, new_end in reversed(matcher.get_opcodes()):
        if action == "equal":
            continue
        before, after = old[old_start:old_end], comments[new_start:new_end]
        added = [f"// {text}" for text in after[len(before) :]]
        _insert(lines, old[old_end][0] if old_end < len(old) else after_last, added, document.ending)
        for offset, (at, prefix, text) in enumerate(before):
            if offset < len(after):
                lines[at] = prefix + after[offset] + lines[at][len(prefix + text) :]
            else:  # with the other lines of a wrapped header
                height = document.entries[document.index_at_line(at + 1)].height
                lines[at : at + height] = [""] * height
    return document.with_texts(lines)


def _header_end(document: Document) -> int:
    return document.record_indexes[0] if document.records else len(document.entries)


def _leading_comments(document: Document) -> Iterator[tuple[int, str, str]]:
    """Yield each comment's place among the lines, its start up to the slashes, and its text."""
    for index, entry in enumerate(document.entries[: _header_end(document)]):
        if entry.kind in (Kind.COMMENT, Kind.HEADER) and entry.comment:
            line = document.first_lines[index]
            body = document.line_text(line)
            if start := _COMMENT_START.match(body):
                yield line - 1, start[0], body[start.end() :]
