"""The clean test file, rewritten in each unusual form."""

import re

from iscedit.isc.syntax.forms import Form
from tests.builders import isc_lines


def _records(change):
    return lambda lines: [change(line) if line.lstrip('"')[:2].isdigit() else line for line in lines]


def _wrap(line, stranded):
    """Break before the L5Q5 field, which is negative in every record."""
    start = [match.end() for match in re.finditer("\t", line)][6]
    return line[: start + stranded] + "\n" + line[start + stranded :]


# In an order in which they can be combined.
REWRITES = {
    Form.D_EXPONENT: _records(lambda line: line.replace("E", "D")),
    Form.UNICODE_MINUS: _records(lambda line: line.replace("-", "\u2212")),
    Form.DECIMAL_COMMA: _records(lambda line: line.replace(".", ",")),
    Form.QUOTES: _records(lambda line: '"' + line.replace("\t", '"\t"') + '"'),
    Form.STRANDED_MINUS: _records(lambda line: _wrap(line, 1)),
    Form.WRAPPED: _records(lambda line: _wrap(line, 0)),
    Form.COMMAS: _records(lambda line: line.replace("\t", ",")),
    Form.SEMICOLONS: _records(lambda line: line.replace("\t", ";")),
    Form.ODD_SPACES: _records(lambda line: line.replace("\t", "\xa0", 2)),
    Form.TRAILING_COMMENT: _records(lambda line: line + " // checked; twice, 5"),
    Form.BARE_HEADER: lambda lines: [line.replace("// SVN", "SVN") for line in lines],
    Form.WRAPPED_HEADER: lambda lines: [line.replace("L5I5\t", "L5I5\t\n") for line in lines],
    Form.VERSION_CASE: lambda lines: [line.replace("ODTK.V", "odtk.v") for line in lines],
    Form.ABOVE_VERSION: lambda lines: ["", "// from the e-mail", *lines],
}
ENCODINGS = {None: "utf-8", Form.BOM: "utf-8-sig", Form.UTF_16: "utf-16", Form.UTF_32: "utf-32"}


def can_combine(forms):
    clashes = [
        {Form.STRANDED_MINUS, Form.WRAPPED},
        {Form.STRANDED_MINUS, Form.QUOTES},
        {Form.COMMAS, Form.SEMICOLONS},
    ]
    is_ambiguous = {Form.COMMAS, Form.DECIMAL_COMMA} <= forms and Form.QUOTES not in forms
    needs_tabs = Form.ODD_SPACES in forms and forms & {Form.COMMAS, Form.SEMICOLONS}
    return not (is_ambiguous or needs_tabs or any(clash <= forms for clash in clashes))


def written_in(forms, encoding="utf-8", ending="\r\n"):
    lines = isc_lines()
    for form, rewrite in REWRITES.items():
        if form in forms:
            lines = rewrite(lines)
    return ("\n".join(lines) + "\n").replace("\n", ending).encode(encoding)
