"""The clean test file, rewritten in each unusual form."""

import re

from iscedit.isc.syntax.quirks import Quirk
from tests.builders import isc_lines


def _in_records(change):
    """Make a rewrite of the file's lines that changes each record, and leaves the other lines."""

    def is_record(line):
        return line.lstrip('"')[:2].isdigit()

    return lambda lines: [change(line) if is_record(line) else line for line in lines]


def _replacing(old, new):
    return lambda lines: [line.replace(old, new) for line in lines]


def _wrap(line, strand_minus):
    """Break before the L5Q5 field, which is negative in every record, or else after its minus sign."""
    starts_of_values = [tab.end() for tab in re.finditer("\t", line)]
    start_of_l5q5 = starts_of_values[6]
    position = start_of_l5q5 + 1 if strand_minus else start_of_l5q5
    return line[:position] + "\n" + line[position:]


# In an order in which they can be combined.
REWRITES = {
    Quirk.D_EXPONENT: _in_records(lambda line: line.replace("E", "D")),
    Quirk.UNICODE_MINUS: _in_records(lambda line: line.replace("-", "\u2212")),
    Quirk.DECIMAL_COMMA: _in_records(lambda line: line.replace(".", ",")),
    Quirk.QUOTES: _in_records(lambda line: '"' + line.replace("\t", '"\t"') + '"'),
    Quirk.STRANDED_MINUS: _in_records(lambda line: _wrap(line, strand_minus=True)),
    Quirk.WRAPPED: _in_records(lambda line: _wrap(line, strand_minus=False)),
    Quirk.COMMAS: _in_records(lambda line: line.replace("\t", ",")),
    Quirk.SEMICOLONS: _in_records(lambda line: line.replace("\t", ";")),
    Quirk.ODD_SPACES: _in_records(lambda line: line.replace("\t", "\xa0", 2)),
    Quirk.TRAILING_COMMENT: _in_records(lambda line: line + " // checked; twice, 5"),
    Quirk.BARE_HEADER: _replacing("// SVN", "SVN"),
    Quirk.WRAPPED_HEADER: _replacing("L5I5\t", "L5I5\t\n"),
    Quirk.VERSION_CASE: _replacing("ODTK.V", "odtk.v"),
    Quirk.ABOVE_VERSION: lambda lines: ["", "// from the e-mail", *lines],
}
ENCODINGS = {None: "utf-8", Quirk.BOM: "utf-8-sig", Quirk.UTF_16: "utf-16", Quirk.UTF_32: "utf-32"}


def can_combine(forms):
    """Tell whether one file can have all these quirks, and still have only one meaning."""
    clashes = [
        {Quirk.STRANDED_MINUS, Quirk.WRAPPED},
        {Quirk.STRANDED_MINUS, Quirk.QUOTES},
        {Quirk.COMMAS, Quirk.SEMICOLONS},
    ]
    is_ambiguous = {Quirk.COMMAS, Quirk.DECIMAL_COMMA} <= forms and Quirk.QUOTES not in forms
    needs_tabs = Quirk.ODD_SPACES in forms and forms & {Quirk.COMMAS, Quirk.SEMICOLONS}
    has_clash = any(clash <= forms for clash in clashes)
    return not (is_ambiguous or needs_tabs or has_clash)


def written_in(forms, encoding="utf-8", ending="\r\n"):
    """Return the bytes of the clean test file, rewritten to have these quirks."""
    lines = isc_lines()
    for form, rewrite in REWRITES.items():
        if form in forms:
            lines = rewrite(lines)
    return ("\n".join(lines) + "\n").replace("\n", ending).encode(encoding)
