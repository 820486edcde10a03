"""Split text whose cells are separated by tabs, commas, semicolons or bars."""

import re

from iscedit.isc.syntax.parser import LINE_BREAK
from iscedit.isc.values.amounts import plain_text
from iscedit.tables import words
from iscedit.tables.grid import Row

DELIMITERS = ("\t", ";", ",", "|")  # in the order in which they are tried
_RUNS_ON = "a quoted text runs on over what looks like a row; check the quote marks"


def delimited_rows(text: str, delimiter: str) -> list[Row]:
    """Split the text, keeping empty rows too."""
    rows = []
    line = 1
    texts: list[str] = []
    continuation_lines: list[str] = []  # of this row's quoted cells
    for field in re.finditer(_field_pattern(delimiter), text, re.VERBOSE):
        content = field["bare"] if field["quoted"] is None else field["quoted"].replace('""', '"')
        texts.append(plain_text(content))
        continuation_lines += re.split(LINE_BREAK, content)[1:]

        is_after_last_line = not field[0] and len(texts) == 1
        if field["end"] == delimiter or is_after_last_line:
            continue

        swallows_a_row = any(_looks_like_a_row(rest, delimiter) for rest in continuation_lines)
        rows.append(Row.of_texts(line, texts, defect=_RUNS_ON if swallows_a_row else ""))
        line += 1 + len(continuation_lines)
        texts = []
        continuation_lines = []
    return rows


def _field_pattern(delimiter: str) -> str:
    """Match one field and what ends it.

    This is CSV, except that a quote mark opens a field only if it closes at a field's end. Python's csv
    module would let a lone ditto mark, or the inch mark of 12", swallow the rows below it.
    """
    never_quoted = delimiter if delimiter == "\t" else ""  # spreadsheets put no tab into a cell
    return rf"""
        (?:
            [ ]*+ =? "                                  # the opening quote, which Excel may write as ="
            (?! (?=[{delimiter}\r\n])                   # but not a quote alone in its cell,
                (?=[^"]*[{delimiter}]) [^"]*[\r\n] )    # if it would run over cells and lines
            (?P<quoted> (?: [^"{never_quoted}] | "" )*+ )
            " [ ]*+
          | (?P<bare> [^{delimiter}\r\n]*+ )
        )
        (?P<end> [{delimiter}] | \r\n? | \n | \Z )
    """


def _looks_like_a_row(line: str, delimiter: str) -> bool:
    """Tell whether a line inside quote marks has a figure beside another, or beside its signal or SVN."""
    texts = [plain_text(text) for text in line.split(delimiter)]
    figure_count = sum(words.is_figure(text) for text in texts)
    name_count = sum(words.is_signal(text) or words.is_satellite(text) for text in texts)
    return figure_count > 0 and figure_count + name_count > 1
