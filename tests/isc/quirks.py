"""The clean test file, rewritten in each unusual form."""

import re

from iscedit.isc.syntax.quirks import Quirk
from tests.builders import isc_lines


def _records(change):
    return lambda lines: [change(line) if line.lstrip('"')[:2].isdigit() else line for line in lines]


def _wrap(line, stranded):
    """Break before the L5Q5 field, which is negative in every record."""
    start = [match.end() for match in re.finditer("\t", line)][6]
    return line[: start + stranded] + "\n" + line[start + stranded :]


# In an order in which they can be combined.
REWRITES = {
    Quirk.D_EXPONENT: _records(lambda line: line.replace("E", "D")),
    Quirk.UNICODE_MINUS: _records(lambda line: line.replace("-", "\u2212")),
    Quirk.DECIMAL_COMMA: _records(lambda line: line.replace(".", ",")),
    Quirk.QUOTES: _records(lambda line: '"' + line.replace("\t", '"\t"') + '"'),
    Quirk.STRANDED_MINUS: _records(lambda line: _wrap(line, 1)),
    Quirk.WRAPPED: _records(lambda line: _wrap(line, 0)),
    Quirk.COMMAS: _records(lambda line: line.replace("\t", ",")),
    Quirk.SEMICOLONS: _records(lambda line: line.replace("\t", ";")),
    Quirk.ODD_SPACES: _records(lambda line: line.replace("\t", "\xa0", 2)),
    Quirk.TRAILING_COMMENT: _records(lambda line: line + " // checked; twice, 5"),
    Quirk.BARE_HEADER: lambda lines: [line.replace("// SVN", "SVN") for line in lines],
    Quirk.WRAPPED_HEADER: lambda lines: [line.replace("L5I5\t", "L5I5\t\n") for line in lines],
    Quirk.VERSION_CASE: lambda lines: [line.replace("ODTK.V", "odtk.v") for line in lines],
    Quirk.ABOVE_VERSION: lambda lines: ["", "// from the e-mail", *lines],
}
ENCODINGS = {None: "utf-8", Quirk.BOM: "utf-8-sig", Quirk.UTF_16: "utf-16", Quirk.UTF_32: "utf-32"}


def can_combine(forms):
    clashes = [
        {Quirk.STRANDED_MINUS, Quirk.WRAPPED},
        {Quirk.STRANDED_MINUS, Quirk.QUOTES},
        {Quirk.COMMAS, Quirk.SEMICOLONS},
    ]
    is_ambiguous = {Quirk.COMMAS, Quirk.DECIMAL_COMMA} <= forms and Quirk.QUOTES not in forms
    needs_tabs = Quirk.ODD_SPACES in forms and forms & {Quirk.COMMAS, Quirk.SEMICOLONS}
    return not (is_ambiguous or needs_tabs or any(clash <= forms for clash in clashes))


def written_in(forms, encoding="utf-8", ending="\r\n"):
    lines = isc_lines()
    for form, rewrite in REWRITES.items():
        if form in forms:
            lines = rewrite(lines)
    return ("\n".join(lines) + "\n").replace("\n", ending).encode(encoding)
