"""Text to entries. Any text parses, and joining the entries gives it back."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence

from iscedit.isc.columns import COLUMNS
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.fields import SPACES, Field, spacing_forms, spelling_forms, split_fields
from iscedit.isc.syntax.forms import Form
from iscedit.isc.syntax.headers import header_names, is_header
from iscedit.isc.syntax.numbers import LONE_MINUSES, looks_like_number, number_or_none, svn_or_none

VERSION = re.compile(r"(?ai:ODTK\.V)\.[0-9]++(?:\.[0-9]++)*+;")
_VERSION_LINE = re.compile(f'[{SPACES}"]*+({VERSION.pattern})[{SPACES}",;]*+')
_ATTEMPTED_VERSION = r'(?i)[\s"]*+odtk(\.v|\W*+(v|version)?[\W\d]*+$)'
_PUNCTUATION_FORMS = {'"': Form.QUOTES, ",": Form.COMMAS, ";": Form.SEMICOLONS}


def split_lines(text: str) -> list[str]:
    """With their endings. Unlike `str.splitlines`, only CR and LF end a line."""
    return io.StringIO(text, newline="").readlines()


def parse(text: str, known: Mapping[str, Entry]) -> Iterator[Entry]:
    """Lines that are `known` from the document before an edit are shared, not parsed again."""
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
        return Entry(text, kind, forms=frozenset(_punctuation_forms(data)), comment=comment, names=names)
    trailing = {Form.TRAILING_COMMENT} if comment else set()
    if version := _VERSION_LINE.fullmatch(data):
        forms = trailing | _punctuation_forms(data.replace(";", "", 1))
        if not version[1].isupper():
            forms.add(Form.VERSION_CASE)
        return Entry(text, Kind.VERSION, (Field(version[1], *version.span(1)),), frozenset(forms), comment)
    fields, forms = split_fields(data)
    forms |= spelling_forms(fields) | trailing
    if _is_record(fields):
        return _record(text, fields, forms, comment)
    names = header_names(data)
    if not fields:
        kind = Kind.COMMENT if comment else Kind.BLANK
        forms -= trailing
    elif is_header(names):
        kind = Kind.HEADER
        forms.add(Form.BARE_HEADER)
    else:
        kind = Kind.BAD_VERSION if re.match(_ATTEMPTED_VERSION, data) else Kind.STRAY
    return Entry(text, kind, tuple(fields), frozenset(forms), comment, names)


def _punctuation_forms(text: str) -> set[Form]:
    return spacing_forms(text) | {form for mark, form in _PUNCTUATION_FORMS.items() if mark in text}


def _is_record(fields: list[Field]) -> bool:
    """A damaged record gets a row in the table; a title that starts with a number does not."""
    if not fields:
        return False
    numbers = sum(looks_like_number(field.text) or field.text in LONE_MINUSES for field in fields[1:])
    if fields[0].text.isascii() and fields[0].text.isdigit():
        return len(fields) == 1 or 2 * numbers >= len(fields) or (len(fields) == len(COLUMNS) and numbers > 0)
    return len(fields) >= len(COLUMNS) - 1 and 2 * numbers >= len(fields)


def _record(text: str, fields: list[Field], forms: set[Form], comment: str, height: int = 1) -> Entry:
    values = (None, *(number_or_none(field.text) for field in fields[1 : len(COLUMNS)]))
    svn = svn_or_none(fields[0].text)
    return Entry(text, Kind.RECORD, tuple(fields), frozenset(forms), comment, (), svn, values, height)


def _is_unfinished(fields: Sequence[Field]) -> bool:
    return len(fields) - (fields[-1].text in LONE_MINUSES) < len(COLUMNS)


def _continuations(lines: Sequence[Entry], first: int) -> Iterator[int]:
    """The indexes of the next lines that are not blank, since a page break may fall inside a wrap."""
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
            forms = {Form.WRAPPED_HEADER}.union(*(part.forms - {Form.BARE_HEADER} for part in parts))
            if head.fields:
                forms.add(Form.BARE_HEADER)
            text = "".join(part.text for part in parts)
            return Entry(text, Kind.HEADER, (), frozenset(forms), head.comment, names, height=len(parts))
    return None


def _wrapped_record(lines: Sequence[Entry], first: int) -> Entry | None:
    """Joins only lines that do not start with an SVN, and only into exactly ten fields."""
    head = lines[first]
    if not head.svn or head.comment:
        return None
    fields, forms = list(head.fields), {Form.WRAPPED, *head.forms}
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
            forms.add(Form.STRANDED_MINUS)
        if not any(looks_like_number(each.text) for each in more):
            return None
        fields += more
        text, joined = text + line.text, last + 1
        if len(fields) == len(COLUMNS) and not _is_unfinished(fields):
            forms = forms.union(spelling_forms(fields), *(part.forms for part in lines[first:joined]))
            return _record(text, fields, forms, line.comment, joined - first)
        if len(fields) > len(COLUMNS) or line.comment:
            return None
    return None
