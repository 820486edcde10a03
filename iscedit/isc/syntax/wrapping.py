"""Join the lines of a record or header that is wrapped, as in text that was copied from a PDF."""

from collections.abc import Iterator, Sequence

from iscedit.isc.columns import COLUMNS
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.fields import Field, spelling_quirks
from iscedit.isc.syntax.numbers import LONE_MINUSES, looks_like_number
from iscedit.isc.syntax.quirks import Quirk
from iscedit.isc.syntax.records import make_record


def join_wrapped_lines(lines: Sequence[Entry]) -> Iterator[Entry]:
    """Yield the file's entries, given an entry for each of its lines."""
    index = 0
    while index < len(lines):
        entry = lines[index]
        if entry.names:
            entry = _wrapped_header(lines, index) or entry
        elif entry.svn and _is_unfinished(entry.fields):
            entry = _wrapped_record(lines, index) or entry
        yield entry
        index += entry.height


def _is_unfinished(fields: Sequence[Field]) -> bool:
    """Tell whether a record lacks fields. A minus sign at its end is only the start of one."""
    whole_count = len(fields) - 1 if fields[-1].text in LONE_MINUSES else len(fields)
    return whole_count < len(COLUMNS)


def _continuations(lines: Sequence[Entry], first: int) -> Iterator[int]:
    """Yield the indexes of the next lines that are not blank, since a page may break inside a wrap."""
    return (index for index in range(first + 1, len(lines)) if lines[index].kind is not Kind.BLANK)


def _wrapped_header(lines: Sequence[Entry], first: int) -> Entry | None:
    """Join the lines of a header, if the later ones have no comment and they make ten names."""
    names = lines[first].names
    for last in _continuations(lines, first):
        line = lines[last]
        if len(names) >= len(COLUMNS) or line.comment or not line.names:
            return None
        names += line.names
        if len(names) == len(COLUMNS):
            return _joined_header(lines[first : last + 1], names)
    return None


def _joined_header(lines: Sequence[Entry], names: tuple[str, ...]) -> Entry:
    quirks = {Quirk.WRAPPED_HEADER}
    for line in lines:
        quirks |= line.quirks

    # The later lines never start with //, so only the first tells whether the header is bare.
    quirks.discard(Quirk.BARE_HEADER)
    if lines[0].fields:
        quirks.add(Quirk.BARE_HEADER)

    return Entry(
        "".join(line.text for line in lines),
        Kind.HEADER,
        quirks=frozenset(quirks),
        comment=lines[0].comment,
        names=names,
        height=len(lines),
    )


def _wrapped_record(lines: Sequence[Entry], first: int) -> Entry | None:
    """Join the lines of a record, if no later one starts with an SVN and they make ten fields.

    Only the last of the lines may have a comment.
    """
    if lines[first].comment:
        return None

    fields = list(lines[first].fields)
    for last in _continuations(lines, first):
        line = lines[last]
        if not _can_continue_record(line):
            return None

        # A field's offsets count from the start of the record's first line.
        offset = sum(len(earlier.text) for earlier in lines[first:last])
        new_fields = [Field(field.text, field.start + offset, field.end + offset) for field in line.fields]

        # The line may have been broken between a minus sign and its digits.
        if fields[-1].text in LONE_MINUSES:
            sign = fields.pop()
            digits = new_fields[0]
            new_fields[0] = digits._replace(text=sign.text + digits.text, sign_at=sign.start)

        if not any(looks_like_number(field.text) for field in new_fields):
            return None
        fields += new_fields

        if len(fields) == len(COLUMNS) and not _is_unfinished(fields):
            return _joined_record(lines[first : last + 1], fields)
        if len(fields) > len(COLUMNS) or line.comment:
            return None
    return None


def _can_continue_record(line: Entry) -> bool:
    if line.kind not in (Kind.RECORD, Kind.STRAY):
        return False
    starts_with_svn = line.fields[0].text.lstrip("0").isdigit()  # a plain 0 is a value
    return not starts_with_svn


def _joined_record(lines: Sequence[Entry], fields: list[Field]) -> Entry:
    quirks = {Quirk.WRAPPED} | spelling_quirks(fields)
    for line in lines:
        quirks |= line.quirks
    if any(field.sign_at is not None for field in fields):
        quirks.add(Quirk.STRANDED_MINUS)

    text = "".join(line.text for line in lines)
    return make_record(text, fields, quirks, comment=lines[-1].comment, height=len(lines))
