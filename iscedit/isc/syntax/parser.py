"""Turn text to entries. Any text parses, and joining the entries gives it back.

Each line is first parsed on its own. Then the lines of a wrapped record or header are joined.
"""

import io
import re
from collections.abc import Iterator, Mapping

from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.fields import SPACES, Field, spacing_quirks, spelling_quirks, split_fields
from iscedit.isc.syntax.headers import header_names, is_header
from iscedit.isc.syntax.quirks import Quirk
from iscedit.isc.syntax.records import is_record, make_record
from iscedit.isc.syntax.wrapping import join_wrapped_lines

LINE_BREAK = "\r\n|\r|\n"
VERSION = re.compile(r"(?ai:ODTK\.V)\.[0-9]++(?:\.[0-9]++)*+;")  # "ODTK.V.6.4.0;"
# The same, with any spaces, quotes and padding that a spreadsheet has put around it.
_VERSION_LINE = re.compile(f'[{SPACES}"]*+(?P<version>{VERSION.pattern})[{SPACES}",;]*+')
_ATTEMPTED_VERSION = r'(?i)[\s"]*+odtk(\.v|\W*+(v|version)?[\W\d]*+$)'  # "ODTK.V6" or "ODTK version 6.4"
_PUNCTUATION_QUIRKS = {'"': Quirk.QUOTES, ",": Quirk.COMMAS, ";": Quirk.SEMICOLONS}


def split_lines(text: str) -> list[str]:
    """Split at CR and LF only, unlike `str.splitlines`, and keep the endings."""
    return io.StringIO(text, newline="").readlines()


def parse(text: str, parsed_lines: Mapping[str, Entry]) -> Iterator[Entry]:
    """Return the entries. The `parsed_lines` from before an edit are shared, not parsed again."""
    entry_of_line = dict(parsed_lines)
    lines = []
    for line in split_lines(text):
        if line not in entry_of_line:
            entry_of_line[line] = _parse_line(line)
        lines.append(entry_of_line[line])
    return join_wrapped_lines(lines)


def _parse_line(text: str) -> Entry:
    data, slashes, remark = text.rstrip("\r\n").partition("//")
    comment = slashes + remark

    if comment and not data.strip(SPACES + '"'):
        return _comment_line(text, data, comment)
    if version := _VERSION_LINE.fullmatch(data):
        return _version_line(text, version, comment)
    return _data_line(text, data, comment)


def _comment_line(text: str, data: str, comment: str) -> Entry:
    """Parse a line with only spaces or a spreadsheet's quote before its comment, which may be the header."""
    names = header_names(comment.removeprefix("//"))
    kind = Kind.HEADER if is_header(names) else Kind.COMMENT
    return Entry(text, kind, quirks=frozenset(_punctuation_quirks(data)), comment=comment, names=names)


def _version_line(text: str, match: re.Match[str], comment: str) -> Entry:
    version = Field(match["version"], *match.span("version"))

    # The first semicolon belongs to the version record.
    quirks = _punctuation_quirks(match[0].replace(";", "", 1))
    if comment:
        quirks.add(Quirk.TRAILING_COMMENT)
    if not version.text.isupper():
        quirks.add(Quirk.VERSION_CASE)

    return Entry(text, Kind.VERSION, fields=(version,), quirks=frozenset(quirks), comment=comment)


def _data_line(text: str, data: str, comment: str) -> Entry:
    """Parse any other line, by splitting it into fields. Most such lines are records."""
    fields, quirks = split_fields(data)
    quirks |= spelling_quirks(fields)
    if fields and comment:
        quirks.add(Quirk.TRAILING_COMMENT)
    if is_record(fields):
        return make_record(text, fields, quirks, comment)

    names = header_names(data)
    if not fields:
        kind = Kind.COMMENT if comment else Kind.BLANK
    elif is_header(names):
        kind = Kind.HEADER
        quirks.add(Quirk.BARE_HEADER)
    elif re.match(_ATTEMPTED_VERSION, data):
        kind = Kind.BAD_VERSION
    else:
        kind = Kind.STRAY
    return Entry(text, kind, fields=tuple(fields), quirks=frozenset(quirks), comment=comment, names=names)


def _punctuation_quirks(text: str) -> set[Quirk]:
    quirks = {quirk for character, quirk in _PUNCTUATION_QUIRKS.items() if character in text}
    return quirks | spacing_quirks(text)
