"""Turn text to entries. Any text parses, and joining the entries gives it back."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence

from iscedit.isc.columns import COLUMNS
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.fields import SPACES, Field, spacing_quirks, spelling_quirks, split_fields
from iscedit.isc.syntax.headers import header_names, is_header
from iscedit.isc.syntax.numbers import LONE_MINUSES, looks_like_number, number_or_none, svn_or_none
from iscedit.isc.syntax.quirks import Quirk

VERSION = re.compile(r"(?ai:ODTK\.V)\.[0-9]++(?:\.[0-9]++)*+;")
_VERSION_LINE = re.compile(f'[{SPACES}"]*+({VERSION.pattern})[{SPACES}",;]*+')
_ATTEMPTED_VERSION = r'(?i)[\s"]*+odtk(\.v|\W*+(v|version)?[\W\d]*+$)'
_PUNCTUATION_QUIRKS = {'"': Quirk.QUOTES, ",": Quirk.COMMAS, ";": Quirk.SEMICOLONS}


def split_lines(text: str) -> list[str]:
    """Split at CR and LF only, unlike `str.splitlines`, and keep the endings."""
    return io.StringIO(text, newline="").readlines()


def parse(text: str, known: Mapping[str, Entry]) -> Iterator[Entry]:
    """Yield the entries. Lines that are `known` from before an edit are shared, not parsed again."""
    seen = dict(known)
    lines = [seen.get(line) or seen.setdefault(line, _parse_line(line)) for line in split_lines(text)]
    index = 0
    while index < len(lines):
        entry = lines[index]
        if entry.names or (entry.svn and _is_unfinished(entry.fields)):
            entry = _wrapped_header(lines, index) or _wrapped_record(lines, index) or entry
        yield entry
        index += entry.height


def _parse_line(text: str) -> Entry:
    data, slashes, remark = text.rstrip("\r\n").partition("//")
    comment = slashes + remark
    if comment and not data.strip(SPACES + '"'):
        names = header_names(remark)
        kind = Kind.HEADER if is_header(names) else Kind.COMMENT
        return Entry(text, kind, quirks=frozenset(_punctuation_quirks(data)), comment=comment, names=names)
    trailing = {Quirk.TRAILING_COMMENT} if comment else set()
    if version := _VERSION_LINE.fullmatch(data):
        quirks = trailing | _punctuation_quirks(data.replace(";", "", 1))
        if not version[1].isupper():
            quirks.add(Quirk.VERSION_CASE)
        return Entry(text, Kind.VERSION, (Field(version[1], *version.span(1)),), frozenset(quirks), comment)
    fields, quirks = split_fields(data)
    quirks |= spelling_quirks(fields) | trailing
    if _is_record(fields):
        return _record(text, fields, quirks, comment)
    names = header_names(data)
    if not fields:
        kind = Kind.COMMENT if comment else Kind.BLANK
        quirks -= trailing
    elif is_header(names):
        kind = Kind.HEADER
        quirks.add(Quirk.BARE_HEADER)
    else:
        kind = Kind.BAD_VERSION if re.match(_ATTEMPTED_VERSION, data) else Kind.STRAY
    return Entry(text, kind, tuple(fields), frozenset(quirks), comment, names)


def _punctuation_quirks(text: str) -> set[Quirk]:
    return spacing_quirks(text) | {quirk for mark, quirk in _PUNCTUATION_QUIRKS.items() if mark in text}


def _is_record(fields: list[Field]) -> bool:
    """Tell whether the line gets a row. A damaged record does, but not a title with a number."""
    if not fields:
        return False
    numbers = sum(looks_like_number(field.text) or field.text in LONE_MINUSES for field in fields[1:])
    if fields[0].text.isascii() and fields[0].text.isdigit():
        return len(fields) == 1 or 2 * numbers >= len(fields) or (len(fields) == len(COLUMNS) and numbers > 0)
    return len(fields) >= len(COLUMNS) - 1 and 2 * numbers >= len(fields)


def _record(text: str, fields: list[Field], quirks: set[Quirk], comment: str, height: int = 1) -> Entry:
    values = (None, *(number_or_none(field.text) for field in fields[1 : len(COLUMNS)]))
    svn = svn_or_none(fields[0].text)
    return Entry(text, Kind.RECORD, tuple(fields), frozenset(quirks), comment, (), svn, values, height)


def _is_unfinished(fields: Sequence[Field]) -> bool:
    return len(fields) - (fields[-1].text in LONE_MINUSES) < len(COLUMNS)


def _continuations(lines: Sequence[Entry], first: int) -> Iterator[int]:
    """Yield the indexes of the next lines that are not blank, since a page may break inside a wrap."""
    return (index for index in range(first + 1, len(lines)) if lines[index].kind is not Kind.BLANK)


def _wrapped_header(lines: Sequence[Entry], first: int) -> Entry | None:
    head = lines[first]
    names = head.names
    for last in _continuations(lines, first):
        line = lines[last]
        if not 0 < len(names) < len(COLUMNS) or line.comment or not line.names:
            return None
        names += line.names
        if len(names) == len(COLUMNS):
            parts = lines[first : last + 1]
            quirks = {Quirk.WRAPPED_HEADER}.union(*(part.quirks - {Quirk.BARE_HEADER} for part in parts))
            if head.fields:
                quirks.add(Quirk.BARE_HEADER)
            text = "".join(part.text for part in parts)
            return Entry(text, Kind.HEADER, (), frozenset(quirks), head.comment, names, height=len(parts))
    return None


def _wrapped_record(lines: Sequence[Entry], first: int) -> Entry | None:
    """Join the lines of a record, if no later one starts with an SVN and they make ten fields."""
    head = lines[first]
    if not head.svn or head.comment:
        return None
    fields, quirks = list(head.fields), {Quirk.WRAPPED, *head.quirks}
    text, joined = head.text, first + 1
    for last in _continuations(lines, first):
        line = lines[last]
        if line.kind not in (Kind.RECORD, Kind.STRAY) or line.fields[0].text.lstrip("0").isdigit():
            return None
        text += "".join(blank.text for blank in lines[joined:last])
        more = [Field(each.text, each.start + len(text), each.end + len(text)) for each in line.fields]
        if fields[-1].text in LONE_MINUSES:
            sign = fields.pop()
            more[0] = more[0]._replace(text=sign.text + more[0].text, sign_at=sign.start)
            quirks.add(Quirk.STRANDED_MINUS)
        if not any(looks_like_number(each.text) for each in more):
            return None
        fields += more
        text, joined = text + line.text, last + 1
        if len(fields) == len(COLUMNS) and not _is_unfinished(fields):
            quirks = quirks.union(spelling_quirks(fields), *(part.quirks for part in lines[first:joined]))
            return _record(text, fields, quirks, line.comment, joined - first)
        if len(fields) > len(COLUMNS) or line.comment:
            return None
    return None
